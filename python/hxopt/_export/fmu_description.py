"""Builds modelDescription.xml, which tells a simulator an FMU's variables and capabilities."""

import re
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from hxopt import _core
from hxopt._export.traced_model import STREAM_INPUTS, TracedModel
from hxopt._units.reading import unit_registry

#: FMI's symbol for each of pint's base units.
_BASE_UNITS = {"kilogram": "kg", "meter": "m", "second": "s", "ampere": "A", "kelvin": "K"}
_BASE_UNITS |= {"mole": "mol", "candela": "cd", "radian": "rad"}
_LOG_CATEGORIES = ("logAll", "logStatusWarning", "logStatusDiscard", "logStatusError")
#: Control characters, and others that XML does not allow.
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def _add(parent: Element, tag: str, **attributes: Any) -> Element:
    """Appends a child element to `parent`, and returns it."""
    texts = {name: _NOT_XML.sub(" ", str(value)) for name, value in attributes.items()}
    return ElementTree.SubElement(parent, tag, texts)


def _base_unit(unit: str) -> dict[str, float]:
    """Returns the attributes of a BaseUnit element: the power of each SI base unit in `unit`.

    A unit that is not coherent SI, such as 1/year, also gets a factor.
    """
    one: Any = unit_registry().Quantity(1.0, unit).to_base_units()
    powers = {_BASE_UNITS[name]: round(power) for name, power in one.unit_items()}
    return powers | ({} if one.magnitude == 1 else {"factor": one.magnitude})


def _variables(traced: TracedModel) -> list[tuple[str, str]]:
    """Returns each variable's name and FMI causality, in the order of their value references."""
    return [
        *((name, "input") for name in STREAM_INPUTS),
        *((name, "output") for name in traced.outputs),
        *((name, "parameter") for name in traced.inputs[len(STREAM_INPUTS) :]),
    ]


def _add_variables(root: Element, traced: TracedModel) -> None:
    model, variables = traced.model, _add(root, "ModelVariables")
    start = dict(zip(traced.inputs, traced.start_values, strict=True))
    for reference, (name, causality) in enumerate(_variables(traced)):
        described = model.outputs[name] if causality == "output" else model.spec.schema.inputs[name]
        variable = _add(
            variables,
            "ScalarVariable",
            name=name,
            valueReference=reference,
            description=described.meaning,
            causality=causality,
            variability="tunable" if causality == "parameter" else "continuous",
        )
        real = _add(variable, "Real")
        if unit := model.measure(name).unit:
            real.set("unit", unit)
        if unit == "delta_degC":
            real.set("relativeQuantity", "true")
        if causality != "output":
            real.set("start", repr(start[name]))
            # A flow gets no minimum, since a simulator may stop if the flow dips below it.
            if not name.endswith("mass_flow") and not model.measure(name).is_user_defined:
                real.set("min", "0")


def _add_structure(root: Element, traced: TracedModel) -> None:
    """Adds ModelStructure, in which each output is declared to depend on every input.

    At initialisation, each depends on every parameter too.
    """
    indices: dict[str, list[str]] = {"input": [], "output": [], "parameter": []}
    for index, (_, causality) in enumerate(_variables(traced), 1):
        indices[causality].append(str(index))
    structure = _add(root, "ModelStructure")
    for tag, knowns in (
        ("Outputs", indices["input"]),
        ("InitialUnknowns", indices["input"] + indices["parameter"]),
    ):
        unknowns = _add(structure, tag)
        for output in indices["output"]:
            _add(unknowns, "Unknown", index=output, dependencies=" ".join(knowns))


def description(traced: TracedModel, identifier: str, guid: str) -> str:
    """Returns the text of modelDescription.xml."""
    model = traced.model
    root = Element(
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName=_NOT_XML.sub(" ", model.title),
        guid=guid,
        description=_NOT_XML.sub(" ", model.description),
        generationTool=f"hxopt {_core.VERSION}",
        variableNamingConvention="structured",
        numberOfEventIndicators="0",
    )
    for mode, own in (
        ("ModelExchange", {}),
        ("CoSimulation", {"canHandleVariableCommunicationStepSize": "true"}),
    ):
        interface = _add(
            root,
            mode,
            modelIdentifier=identifier,
            canNotUseMemoryManagementFunctions="true",
            canGetAndSetFMUstate="true",
            canSerializeFMUstate="true",
            providesDirectionalDerivative="true",
            **own,
        )
        _add(_add(interface, "SourceFiles"), "File", name="all.c")
    units = _add(root, "UnitDefinitions")
    for name in sorted({model.measure(x).unit for x, _ in _variables(traced)} - {""}):
        _add(_add(units, "Unit", name=name), "BaseUnit", **_base_unit(name))
    categories = _add(root, "LogCategories")
    for name in _LOG_CATEGORIES:
        _add(categories, "Category", name=name)
    _add(root, "DefaultExperiment", startTime=0, stopTime=1, stepSize=0.01)
    _add_variables(root, traced)
    _add_structure(root, traced)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
