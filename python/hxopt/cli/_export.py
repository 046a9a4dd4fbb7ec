"""Defines the commands `export` and `fmu`, which write a case for use outside Python."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from hxopt._export.fmu import write_fmu
from hxopt._export.fmu_binaries import PLATFORMS
from hxopt._public_case import Case, compiled
from hxopt._results.summary import shortfalls
from hxopt.cli import _app, _options
from hxopt.cli._terminal import complain, say


def _write(
    source: str,
    out: Path | None,
    settings: Sequence[str],
    suffix: str,
    write: Callable[[Case, Path], None],
) -> None:
    """Opens the case `source`, exports it with `write`, and warns if its design is infeasible.

    Without `out`, the file is named after `source`, with `suffix`.
    """
    case = _app.open_design(source, settings)
    path = out or Path(re.sub(r"[^\w.-]+", "_", Path(source).stem) + suffix)
    _app.check_out(path, source, text=False)
    # The broken limits, in words. A case that still searches inputs has no design to check.
    broken = [] if case.variables else shortfalls(compiled(case), case.margins(), {}, "si")
    write(case, path)
    say(f"Wrote {path}")
    if case.variables:
        say(f"To rate it, the caller must give what it searches: {', '.join(case.variables)}")
    if broken:
        complain("warning", "\n".join(["this design is infeasible:", *broken]))


@click.command()
@_options.case
@_options.out("The file to write. By default NAME.model. A name that ends in .c gives C.")
@_options.names("--inputs", "For C: those that vary. By default the streams'.")
@_options.names("--outputs", "For C: outputs and derivatives to give.")
@_options.settings
def export(
    case: str,
    out: Path | None,
    inputs: list[str] | None,
    outputs: list[str] | None,
    settings: Sequence[str],
) -> None:
    """Write a case for hxopt_load in the C API, or as one C file that needs only math.h.

    Either holds its fluid tables. A saved result comes with its design.
    """

    def write(design: Case, path: Path) -> None:
        design.export(path, inputs=inputs, outputs=outputs)

    _write(case, out, settings, ".model", write)


@click.command()
@_options.case
@_options.out("The file to write. By default NAME.fmu.")
@_options.names(
    "--platforms",
    f"Compile it for these, with the extra 'fmu': {', '.join(PLATFORMS)}.",
)
@_options.settings
def fmu(case: str, out: Path | None, platforms: list[str] | None, settings: Sequence[str]) -> None:
    """Write an FMI 2.0 FMU of a fixed design, or of a saved result's.

    It serves for Model Exchange and for co-simulation, and holds its C sources.
    """

    def write(design: Case, path: Path) -> None:
        write_fmu(compiled(design), path, platforms, lambda x: click.echo(x, err=True))
        if path.suffix.lower() != ".fmu":
            complain("warning", f"{path.name} is an FMU, which simulators know by the ending .fmu")

    _write(case, out, settings, ".fmu", write)
