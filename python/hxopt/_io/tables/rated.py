"""Writes a rated table as CSV, workbook cells or JSON.

Each row has the user's own cells, then the outputs, and then whether it is feasible and a remark.
"""

import contextlib
import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from hxopt import _core
from hxopt._io.tables.headings import (
    FIRST_OUTPUT_MARKER,
    RATED_PREFIX,
    STATUS_COLUMNS,
    normalise_heading,
)
from hxopt._io.tables.rating import RatedPiece, TableRating
from hxopt._render.csv import csv_lines
from hxopt._render.document import heading
from hxopt._tables.numbers import plain_number
from hxopt._units.display import System
from hxopt._units.reading import conversion, split_heading
from hxopt._util import strict_json
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError


def _layout(rating: TableRating, system: System) -> tuple[list[str], Array, Array]:
    """Returns all the headings, and the scale and the offset from each output's unit to SI."""
    # Units are written in ASCII, so that the table can be read again.
    us_units = [measure.unit_in("us").replace("°", "deg") for measure in rating.measures]
    units = us_units if system == "us" else rating.units
    scale, offset = np.reshape(list(map(conversion, units, rating.units)), (-1, 2)).T[..., None]
    user_names = {normalise_heading(split_heading(text)[0]) for text in rating.reader.headings}
    output_headings = []
    for name, unit in (
        *zip(rating.outputs, units, strict=True),
        *((x, "") for x in STATUS_COLUMNS),
    ):
        # Prefix the name as often as it takes to differ from all of the user's headings.
        spellings = (RATED_PREFIX * times + name for times in itertools.count())
        output_headings.append(
            heading(next(x for x in spellings if normalise_heading(x) not in user_names), unit)
        )
    headings = [*rating.reader.headings, *output_headings]
    return [*headings, *_marker_heading(rating, headings)], scale, offset


def _marker_heading(rating: TableRating, headings: list[str]) -> list[str]:
    """Returns a list with the heading that marks the first output, or an empty list.

    The marker heads an empty last column. It is needed if rating this table again would take an
    output for an input, or the reverse. The inputs that were solved for do not count as outputs.
    """
    reread, first = rating.reread_headings, len(rating.reader.headings) + rating.unknowns
    actual_outputs = reread.earlier_outputs(rating.reader.headings) | {*range(first, len(headings))}
    misjudged = actual_outputs ^ reread.earlier_outputs(headings)
    if any(reread.key(headings[i]) for i in misjudged):
        return [FIRST_OUTPUT_MARKER + split_heading(headings[first])[0]]
    return []


def as_csv(rating: TableRating, pieces: Iterable[RatedPiece], system: System) -> Iterator[str]:
    """Yields the CSV text in pieces, with the delimiter and the decimal mark of the input.

    If the input was a workbook, those are a comma and a point.
    """
    # The decimal mark can be unknown in a file with semicolons, which usually has commas.
    delimiter, decimal = rating.reader.delimiter, rating.reader.decimal or ","
    if not delimiter:  # it was a workbook
        delimiter, decimal = ",", "."
    headings, scale, offset = _layout(rating, system)
    yield csv_lines([headings], delimiter)[0] + "\n"
    has_marker = headings[-1].startswith(FIRST_OUTPUT_MARKER)
    for rated in pieces:
        flags = np.where(rated.feasible, "true", "false").tolist()
        blanks = [[""] * len(flags)] if has_marker else []
        yield _core.csv_text(
            csv_lines(rated.piece.rows, delimiter),
            (rated.outputs - offset) / scale,
            csv_lines(zip(flags, rated.remarks, *blanks, strict=True), delimiter),
            delimiter,
            decimal,
        )


def _as_number(cell: str, decimal: str, is_input: bool) -> object:
    """Returns a cell as a number for a workbook, or unchanged if it should stay text.

    In a column that is not an input, text is converted only if nothing is lost: 7, but not 007.
    """
    with contextlib.suppress(ValueError, InputError):
        text = plain_number(cell, decimal)
        number = float(text)
        if np.isfinite(number) and (is_input or text in (repr(number), f"{number:.15g}")):
            return number
    return cell


def as_cells(
    rating: TableRating, pieces: Iterable[RatedPiece], system: System
) -> Iterator[list[object]]:
    """Yields the rows of a workbook, starting with the headings."""
    headings, scale, offset = _layout(rating, system)
    inputs, decimal = {i for i, _ in rating.reader.columns.values()}, rating.reader.decimal
    yield [*headings]
    for rated in pieces:
        for row, values in enumerate(((rated.outputs - offset) / scale).T.tolist()):
            user_cells = (
                _as_number(x, decimal, i in inputs) for i, x in enumerate(rated.piece.rows[row])
            )
            yield [*user_cells, *values, bool(rated.feasible[row]), rated.remarks[row]]


def as_json(rating: TableRating, pieces: Iterable[RatedPiece]) -> Iterator[str]:
    """Yields the text of a JSON document in pieces, with the outputs in SI."""
    rows = (
        {
            "line": rated.piece.lines[i],
            "cells": rated.piece.rows[i],
            "rating": dict(zip(rating.outputs, values, strict=True)),
            "feasible": rated.feasible[i],
            "remark": rated.remarks[i],
        }
        for rated in pieces
        for i, values in enumerate(rated.outputs.T.tolist())
    )
    head = strict_json.format_header("ratings") | {"columns": rating.reader.headings}
    return strict_json.stream(head, "rows", rows)
