import re
from pathlib import Path
from typing import Annotated

import typer

from .._fmu import write_fmu
from . import _app
from ._terminal import say


def export(
    case: _app.CaseName,
    out: Annotated[Path, typer.Argument(help="The file to write.")],
    settings: _app.Settings = None,
) -> None:
    """Write a case, with its fluid tables, for hxopt_load in the C API.

    A saved result comes with its design.
    """
    _app.open_design(case, settings).export(out)


def fmu(
    case: _app.CaseName,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="The file to write. By default NAME.fmu.")
    ] = None,
    settings: _app.Settings = None,
) -> None:
    """Write an FMI 2.0 co-simulation FMU of a fixed design, or of a saved result's."""
    design = _app.open_design(case, settings)
    name = re.sub(r"[^\w.-]+", "_", Path(case).stem)
    path = out or Path(f"{name}.fmu")
    write_fmu(design, path)
    say(f"Wrote {path}")
