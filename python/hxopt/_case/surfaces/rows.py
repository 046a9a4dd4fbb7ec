"""Checks a surface's table of j and f against Re, from a case or from a data file."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from hxopt._units.measure import Measure
from hxopt._util.errors import InputError, short_repr

COLUMNS = ("reynolds", "j", "f")
_MAX_ROWS = 1000
_MIN_STEP = 1e-3  # the least relative difference between consecutive Reynolds numbers


class Row(NamedTuple):
    """One row of the table as the user gave it."""

    location: str  # for messages, such as "row 3" or "line 7"
    cells: Sequence[object]  # in the order of `COLUMNS`


class Point(NamedTuple):
    """One row of the table as numbers."""

    location: str
    reynolds: float
    j: float
    f: float


def _is_blank(cell: object) -> bool:
    if isinstance(cell, str):
        return not cell.strip(" -\N{EN DASH}\N{EM DASH}")
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


def _read_row(row: Row) -> Point:
    """Converts a row to numbers. A blank j or f becomes NaN."""
    values = (
        math.nan
        if key != "reynolds" and _is_blank(cell)
        else Measure().read_positive(f"{key} in {row.location}", cell)
        for key, cell in zip(COLUMNS, row.cells, strict=True)
    )
    return Point(row.location, *values)


def _check_order(points: list[Point]) -> None:
    """Raises unless Re rises throughout the table, or falls throughout it."""
    steps = [math.log(b.reynolds / a.reynolds) for a, b in itertools.pairwise(points)]
    direction = -1 if sum(step < 0 for step in steps) > len(steps) / 2 else 1
    for (before, point), step in zip(itertools.pairwise(points), steps, strict=True):
        if direction * step < _MIN_STEP:
            raise InputError(
                f"reynolds in {point.location} is {point.reynolds:g}, after {before.reynolds:g} in "
                f"{before.location}; it must {'rise' if direction > 0 else 'fall'} from each row "
                f"to the next, by {_MIN_STEP:.1%} or more"
            )


def read_points(rows: Sequence[Row]) -> list[Point]:
    """Checks the rows, and returns them as points in order of rising Re.

    Rows at either end that lack j or f, as is common in published data, are left out.
    """
    if len(rows) > _MAX_ROWS:
        raise InputError(f"the table has {len(rows):,} rows; it may have {_MAX_ROWS:,}")
    points = list(map(_read_row, rows))
    _check_order(points)
    complete = [i for i, point in enumerate(points) if not math.isnan(point.j + point.f)]
    if len(complete) < 2:
        found = f"only {points[complete[0]].location} has" if complete else "no row has"
        raise InputError(f"{found} {', '.join(COLUMNS)}; the table needs at least two such rows")
    for i in range(complete[0], complete[-1]):
        for key, value, cell in zip(COLUMNS, points[i][1:], rows[i].cells, strict=True):
            if math.isnan(value):
                raise InputError(
                    f"{key} in {points[i].location} is {short_repr(cell)}; give it a number, or "
                    "remove the row. Only rows at the ends of the table may lack one"
                )
    return sorted(points[complete[0] : complete[-1] + 1], key=lambda point: point.reynolds)
