"""Defines the command `solve`, which finds the inputs that give certain outputs."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from hxopt._io.tables.rating import SolveRequest
from hxopt._public_case import compiled
from hxopt._render.document import Note
from hxopt._solvers.inverse.solve import solve as solve_for
from hxopt._solvers.inverse.unknowns import check_counts, read_targets, read_unknowns
from hxopt._units.display import read_system
from hxopt._units.reading import unit_of
from hxopt._util.errors import InputError, short_repr
from hxopt.cli import _app, _options
from hxopt.cli._rate import show_rating
from hxopt.cli._table import TableJob, check_table_out


def _read_names(option: str, entries: Sequence[str]) -> dict[str, Any]:
    """Parses the arguments of --for or --given into a value, or None, for each name.

    Each entry is NAME,NAME or NAME=VALUE. A value may be a range, LOW..HIGH.
    """
    pairs: list[tuple[str, Any]] = []
    for entry in entries:
        if "=" not in entry:
            pairs += [(name.strip(), None) for name in entry.split(",")]
            continue
        name, text = _app.split_setting(option, entry)
        ends = [_app.read_value(end) for end in text.split("..", 1)]
        if isinstance(ends[0], int | float) and (unit := unit_of(ends[-1])):
            ends[0] = f"{ends[0]} {unit}"  # as in 3..9kg/s
        value = {"min": ends[0], "max": ends[1]} if len(ends) == 2 else ends[0]
        pairs.append((name, value))
    if len(dict(pairs)) < len(pairs):
        raise InputError(
            f"{option} names a key twice, in {short_repr(list(entries))}; give each once"
        )
    return dict(pairs)


@click.command()
@_options.case
@_options.table("A CSV file or a workbook, with a row for each reading.")
@click.option(
    "--for",
    "unknown",
    multiple=True,
    required=True,
    metavar="INPUT[=LOW..HIGH]",
    help="An unknown, perhaps with its range or a first guess.",
)
@click.option(
    "--given",
    multiple=True,
    required=True,
    metavar="OUTPUT[=VALUE]",
    help="One for each unknown. Without a value, it is a column of the table.",
)
@_options.out("Write the table here: CSV, or .xlsx.")
@_options.names("--outputs", "Those to give beside the unknowns. By default all.")
@_options.table_format
@_options.settings
@_options.units
@_options.as_json
def solve(
    case: str,
    table: Path | None,
    unknown: Sequence[str],
    given: Sequence[str],
    out: Path | None,
    outputs: list[str] | None,
    decimal: str | None,
    encoding: str | None,
    settings: Sequence[str],
    units: str,
    as_json: bool,
) -> None:
    """Find the inputs that give certain outputs, for one design or for each row of a table.

    CASE may be a saved result, whose design is then the one that is used.
    """
    system = read_system(units)
    loaded = _app.open_design(case, settings)
    check_table_out(out, case, table, as_json)
    model, guesses_or_ranges = compiled(loaded), _read_names("--for", unknown)
    wanted = outputs and list(map(model.rated_name, outputs))
    targets = {model.output_name(name): x for name, x in _read_names("--given", given).items()}
    unknowns = read_unknowns(model, guesses_or_ranges)
    check_counts(unknowns, targets)
    values = read_targets(model, {name: x for name, x in targets.items() if x is not None})
    if lists := [name for name, x in values.items() if x.ndim]:
        raise InputError(f"--given lists several values of {lists[0]}; put them in a table")
    request = SolveRequest(
        unknowns, {x: float(values[x]) if x in values else None for x in targets}
    )
    if table is not None:
        TableJob(table, decimal, encoding, out, system, as_json).run(loaded, request, wanted)
        return
    if columns := request.target_columns:
        raise InputError(
            f"--given has no value for {columns[0]}; write {columns[0]}=VALUE, or name a table"
        )
    rating = solve_for(loaded, guesses_or_ranges, targets, outputs=wanted)
    design = {
        name: model.measure(name).for_case_file(rating[name]) for name in request.unknown_names
    }
    solution_notes = [
        Note(f"{x} = {model.measure(x).text(rating[x], system)}", "good") for x in design
    ]
    show_rating(loaded, design, rating, system, as_json, solution_notes)
