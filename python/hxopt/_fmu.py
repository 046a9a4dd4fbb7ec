"""Packs a fixed design as an FMI 2.0 co-simulation FMU, around a binary that is already built."""

import re
import sys
import uuid
import zipfile
from importlib import metadata
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

from . import _core, _installed
from ._files import PathLike, writing

if TYPE_CHECKING:
    from ._case import Case

_SIDES = ("hot", "cold")
_INPUTS = [f"{side}.{name}" for side in _SIDES for name in ("mass_flow", "inlet_temperature")]
_OUTPUTS = [
    "duty",
    *(f"{side}_{name}" for name in ("outlet_temperature", "pressure_drop") for side in _SIDES),
]
_BASE_UNITS = {
    "kg/s": {"kg": 1, "s": -1},
    "K": {"K": 1},
    "W": {"kg": 1, "m": 2, "s": -3},
    "Pa": {"kg": 1, "m": -1, "s": -2},
}
_PLATFORM = {"win32": "win64", "darwin": "darwin64"}.get(sys.platform, "linux64")
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def _add(parent: ElementTree.Element, tag: str, **attributes: Any) -> ElementTree.Element:
    return ElementTree.SubElement(parent, tag, {k: str(v) for k, v in attributes.items()})


def _add_variables(root: ElementTree.Element, case: "Case") -> None:
    variables = _add(root, "ModelVariables")
    meanings = {output.name: output.meaning for output in case._sheet(()).outputs}
    meanings |= {name: case._spec.schema.inputs[name].meaning for name in _INPUTS}
    for reference, name in enumerate(_INPUTS + _OUTPUTS):
        variable = _add(
            variables,
            "ScalarVariable",
            name=name,
            valueReference=reference,
            description=meanings[name],
            causality="input" if name in _INPUTS else "output",
            variability="continuous",
        )
        start = {"min": 0, "start": case._model.value(name)} if name in _INPUTS else {}
        _add(variable, "Real", unit=case._unit(name), **start)

    structure = _add(root, "ModelStructure")
    every_input = " ".join(str(index + 1) for index in range(len(_INPUTS)))
    for tag in ("Outputs", "InitialUnknowns"):
        unknowns = _add(structure, tag)
        for index in range(len(_INPUTS), len(_INPUTS) + len(_OUTPUTS)):
            _add(unknowns, "Unknown", index=index + 1, dependencies=every_input)


def _description(case: "Case", identifier: str, guid: str) -> str:
    root = ElementTree.Element(
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName=_NOT_XML.sub(" ", case.name or case.exchanger),
        guid=guid,
        description=_NOT_XML.sub(" ", case.description),
        generationTool=f"hxopt {_core.VERSION}",
        variableNamingConvention="structured",
    )
    _add(
        root,
        "CoSimulation",
        modelIdentifier=identifier,
        canHandleVariableCommunicationStepSize="true",
        canNotUseMemoryManagementFunctions="true",
        canGetAndSetFMUstate="true",
        canSerializeFMUstate="true",
    )
    units = _add(root, "UnitDefinitions")
    for name, exponents in _BASE_UNITS.items():
        _add(_add(units, "Unit", name=name), "BaseUnit", **exponents)
    categories = _add(root, "LogCategories")
    for name in ("logStatusWarning", "logStatusError"):
        _add(categories, "Category", name=name)
    _add(root, "DefaultExperiment", startTime=0, stopTime=1, stepSize=0.01)
    _add_variables(root, case)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _licences() -> dict[str, str]:
    package = metadata.distribution("hxopt")
    texts = {name: package.read_text(f"licenses/{name}") for name in ("LICENSE", "NOTICE")}
    return {f"documentation/licenses/{name}.txt": text for name, text in texts.items() if text}


def write_fmu(case: "Case", path: PathLike) -> None:
    """The same case gives the same bytes."""
    case._require_fixed("for an FMU")
    case.rate(outputs=_OUTPUTS)  # a design that cannot be rated is refused here, not in a simulator
    model = case._model_text()
    guid = f"{{{uuid.uuid5(uuid.NAMESPACE_OID, _core.VERSION + model)}}}"
    identifier = "hxopt_" + re.sub(r"\W+", "_", case.name or case.exchanger, flags=re.ASCII)[:60]
    binary = f"binaries/{_PLATFORM}/{identifier}{_installed.SUFFIX}"
    content: dict[str, str | bytes] = {
        "modelDescription.xml": _description(case, identifier, guid),
        binary: _installed.FMU_BINARY.read_bytes(),
        "resources/model.txt": model,
        "resources/ports.txt": f"{guid}\n{' '.join(_INPUTS)}\n{' '.join(_OUTPUTS)}\n",
        **_licences(),
    }
    with writing(path, None) as file, zipfile.ZipFile(file, "w") as archive:
        for name, data in content.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name == binary else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
