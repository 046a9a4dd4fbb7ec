"""Implements `Case.export`, which picks the kind of export from the file's suffix."""

from collections.abc import Sequence
from pathlib import Path

from hxopt._case.model import CompiledModel
from hxopt._export.c_source import write_c
from hxopt._export.fmu import write_fmu
from hxopt._util.errors import InputError, short_repr, warn
from hxopt._util.files import write_text

#: A user who gives one of these suffixes probably expects source code, and is warned.
_SOURCE_SUFFIXES = (".h", ".hpp", ".cpp", ".cc", ".cxx", ".f90")


def export(
    model: CompiledModel,
    path: Path,
    inputs: Sequence[str] | None,
    outputs: Sequence[str] | None,
    platforms: Sequence[str] | None,
) -> None:
    """Writes C for ".c", an FMU for ".fmu", and otherwise text for the C API's ``hxopt_load``."""
    suffix = path.suffix.lower()
    options = ("inputs", inputs, ".c"), ("outputs", outputs, ".c"), ("platforms", platforms, ".fmu")
    for key, given, needed in options:
        if given is not None and suffix != needed:
            raise InputError(
                f"{key} is for a file whose name ends in {needed}, and this is "
                f"{short_repr(path.name)}"
            )
    if suffix == ".c":
        write_c(model, path, inputs, outputs)
    elif suffix == ".fmu":
        write_fmu(model, path, platforms)
    else:
        write_text(path, model.exported_text())
        if suffix in _SOURCE_SUFFIXES:
            warn(f"{path.name} holds a model for hxopt_load, not code; for C, end the name in .c")
