"""Packs a fixed design as an FMI 2.0 FMU, for Model Exchange and for co-simulation."""

import re
import uuid
import zipfile
from collections.abc import Callable, Sequence
from importlib import metadata

from hxopt import _core
from hxopt._case.model import CompiledModel
from hxopt._case.schema import SIDES
from hxopt._export import c_text, fmu_binaries
from hxopt._export.c_source import c_source
from hxopt._export.fmu_description import description
from hxopt._export.fmu_program import program_bytes
from hxopt._export.traced_model import STREAM_INPUTS, TracedModel, usual_outputs
from hxopt._util import installed
from hxopt._util.files import PathLike, atomic_write, check_writable

#: The built-in inputs that an FMU offers as tunable parameters, if its model reads them.
_TUNABLE = [f"{side}.{x}" for x in ("fouling", "h_factor", "f_factor") for side in SIDES]
#: The files of the folder c/ that are copied into the FMU's sources.
_HEADERS = ("compiled_model.h", "fmi2_functions.h", "fmi2_types.h", "fmu_instance.h", "fmu_model.h")


def _parameters(model: CompiledModel) -> list[str]:
    """Returns the FMU's parameters: `_TUNABLE` and the case's ``[parameters]``.

    An input is left out if the model does not read it, or needs it as a constant.
    """
    by_user = [name for name in model.spec.schema.inputs if name.startswith("parameters.")]
    return [
        name for name in (*_TUNABLE, *by_user) if name in model.inputs_read - model.constant_inputs
    ]


def _sources(traced: TracedModel, identifier: str, guid: str) -> dict[str, str]:
    """Returns the text of each file in the FMU's folder sources/, by its name."""
    # FMU_STANDING_WARNINGS counts the warnings that apply even while a stream has no flow.
    main_source = f"""/* The whole FMU: compile this file alone, as C99.
   It needs the FMI 2.0 headers on the include path. Its functions' names start with the model's
   identifier, so that several FMUs can be linked into one program (FMI 2.0.5, 2.1.1). For a shared
   library, whose functions have no prefix, define FMI2_OVERRIDE_FUNCTION_PREFIX. */
#if !defined(FMI2_FUNCTION_PREFIX) && !defined(FMI2_OVERRIDE_FUNCTION_PREFIX)
#define FMI2_FUNCTION_PREFIX {identifier}_
#endif
#define MODEL_API static inline
#include "model.c"

static const char FMU_GUID[] = {c_text.string(guid)};
static const char* const FMU_NAMES[] = {c_text.array(map(c_text.string, traced.inputs))};
enum {{ FMU_STANDING_WARNINGS = {traced.standing_warnings} }};

#include "compiled_model.h"
#include "fmi2_functions.h"
"""
    headers = {name: c_text.read_header(name) for name in _HEADERS}
    return {"all.c": main_source, "model.c": c_source(traced, "model"), **headers}


def _licences() -> dict[str, str]:
    """Returns hxopt's licence by its path in the FMU, or {} if the installation lacks it."""
    text = metadata.distribution("hxopt").read_text("licenses/LICENSE")
    return {"documentation/licenses/license.txt": text} if text else {}


def write_fmu(
    model: CompiledModel,
    path: PathLike,
    platforms: Sequence[str] | None = None,
    report: Callable[[str], None] = lambda _: None,
) -> None:
    """Writes an FMU with a binary compiled for each of `platforms`. `report` gets progress lines.

    Without `platforms`, the FMU holds hxopt's prebuilt interpreter for this platform. Nothing is
    compiled then, and the same case gives the same bytes.
    """
    model.require_fixed("for an FMU")
    to_compile = fmu_binaries.read_platforms(platforms)
    check_writable(path)
    model.diagnostics.warn_of_case()
    outputs = usual_outputs(model)
    # A design that cannot be rated is refused here, and not later in a simulator.
    model.rater((), tuple(outputs)).rate({}, threads=1, strict=True)
    traced = TracedModel(model, [*STREAM_INPUTS, *_parameters(model)], outputs, for_simulator=True)
    text = model.exported_text()
    unique = uuid.uuid5(uuid.NAMESPACE_OID, _core.VERSION + text)
    guid, name = f"{{{unique}}}", re.sub(r"\W+", "_", model.title, flags=re.ASCII)[:60]
    identifier = f"hxopt_{name}_{unique.hex[:8]}"  # two designs of one case must not clash
    sources = _sources(traced, identifier, guid)
    content: dict[str, str | bytes] = {
        "modelDescription.xml": description(traced, identifier, guid),
        **{f"sources/{name}": source for name, source in sources.items()},
        "resources/model.txt": text,
        **_licences(),
    }
    for folder in to_compile:
        binary = fmu_binaries.compile_binary(sources, folder, identifier, report)
        content[fmu_binaries.binary_name(folder, identifier)] = binary
    if not to_compile:
        name = fmu_binaries.binary_name(fmu_binaries.this_platform(), identifier)
        content[name] = installed.FMU_BINARY.read_bytes()
        content["resources/model.bin"] = program_bytes(traced, guid)
    with atomic_write(path, encoding=None) as file, zipfile.ZipFile(file, "w") as archive:
        for name, data in content.items():
            entry = zipfile.ZipInfo(name)  # its date is fixed, so the bytes are reproducible
            # The upper 16 bits are the Unix file mode.
            entry.external_attr = (0o100755 if name.startswith("binaries/") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
