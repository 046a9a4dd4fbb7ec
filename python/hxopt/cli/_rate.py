"""Defines the command `rate`, which computes the outputs of a design or of each row of a table."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from hxopt._case.rating import read_columns
from hxopt._io.tables.rating import SolveRequest
from hxopt._problem.limits import margin_dict
from hxopt._public_case import Case, compiled
from hxopt._render.document import Document, Note
from hxopt._results.points import operating_points
from hxopt._results.summary import limit_table, phase_notes, shortfalls, value_table
from hxopt._units.display import System, read_system
from hxopt.cli import _app, _options
from hxopt.cli._table import TableJob, check_table_out
from hxopt.cli._terminal import print_json, show_document


def show_rating(
    case: Case,
    design: Mapping[str, Any],
    rating: Mapping[str, float],
    system: System,
    as_json: bool,
    first_notes: Sequence[Note] = (),
) -> None:
    """Prints the outputs in `rating` with the design's limits and notes, as text or as JSON.

    `design` holds the inputs that differ from the case. In text, `first_notes` precede the others.
    """
    model, margins = compiled(case), case.margins(design)
    feasible = all(margin.met for margin in margins)
    all_outputs = model.rate_leniently(read_columns(model.spec, design))
    if as_json:
        limits = [margin_dict(margin) for margin in margins]
        warnings = model.diagnostics.warnings(all_outputs)
        document = {"rating": rating, "feasible": feasible, "limits": limits}
        print_json("rating", document | {"phases": case.phases, "warnings": warnings})
        return
    notes = [
        *shortfalls(model, margins, rating, system),
        *model.diagnostics.notes(all_outputs, system),
    ]
    points = operating_points(model, {**all_outputs, **rating}, margins)
    if points and len(rating) >= len(all_outputs):  # --outputs has not narrowed the rating
        # Every output at every operating point would be too many, so list only the main point's.
        rating = {
            name: x
            for name, x in rating.items()
            if name not in all_outputs or not model.spec.schema.point_of(name)
        }
    show_document(
        Document(
            model.title,
            "feasible" if feasible else "infeasible",
            [
                *first_notes,
                *map(Note, notes),
                *(points.notes() if points else ()),
                *phase_notes(case.phases),
            ],
            [
                value_table("Rating", model, rating, system),
                *(points.tables(system) if points else ()),
                limit_table(model, margins, system),
            ],
        )
    )


@click.command()
@_options.case
@_options.table("A CSV file or a workbook of designs or operating points.")
@_options.out("Write the table here: CSV, or .xlsx.")
@_options.names("--outputs", "The outputs to give. By default all.")
@_options.table_format
@_options.settings
@_options.units
@_options.as_json
def rate(
    case: str,
    table: Path | None,
    out: Path | None,
    outputs: list[str] | None,
    decimal: str | None,
    encoding: str | None,
    settings: Sequence[str],
    units: str,
    as_json: bool,
) -> None:
    """Compute the outputs of one design, or of each row of a table.

    CASE may be a saved result, whose design is then the one that is rated.
    """
    system = read_system(units)
    loaded = _app.open_design(case, settings)
    check_table_out(out, case, table, as_json)
    model = compiled(loaded)
    wanted = outputs and list(map(model.rated_name, outputs))
    if table is None:
        model.require_fixed("to rate a design")
        show_rating(loaded, {}, loaded.rate(outputs=wanted), system, as_json)
    else:
        # An empty `SolveRequest` has no unknowns, so the rows are only rated.
        TableJob(table, decimal, encoding, out, system, as_json).run(loaded, SolveRequest(), wanted)
