"""Defines `Document`: the content of a result or a study, as plain data for any renderer."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

from hxopt._render.charts import Chart
from hxopt._units.display import System, number
from hxopt._units.measure import Measure

#: Whether a note is good or bad news. A terminal colours it accordingly.
Tone: TypeAlias = Literal["plain", "good", "doubtful", "bad"]

_MAX_ROWS_SHOWN = 500  # in a table for people to read; CSV and JSON have all the rows


class Note(NamedTuple):
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Table:
    title: str
    #: A heading that starts with ">" marks a column that is aligned right.
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Form:
    """A ruled block of a printed form, such as an exchanger's data sheet.

    With `headings`, each row is a label followed by values, which share the rest of the width
    equally. Without `headings`, the cells of a row alternate between label and value.
    """

    title: str
    headings: Sequence[Sequence[str]]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Document:
    title: str
    description: str = ""
    notes: Sequence[Note] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    #: How the numbers were found.
    provenance: str = ""
    #: Only HTML shows the warnings. A caller has already received them as `ModelWarning`s.
    warnings: Sequence[str] = ()
    #: An HTML page shows the form blocks, the first `leading_chart_count` charts, the tables, and
    #: then the other charts.
    form_blocks: Sequence[Form] = ()
    leading_chart_count: int = 1
    #: Further documents, which a page has as its sections.
    parts: Sequence["Document"] = ()


def heading(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def cell_text(value: Any) -> str:
    """Returns a value as text with all its digits, or "" for None and NaN."""
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None or value != value else str(value)


def readable_table(
    title: str, rows: Iterable[Mapping[str, Any]], measures: Mapping[str, Measure], system: System
) -> Table:
    """Returns a table of the columns that `measures` names, converted from SI to display units."""
    shown_as = {name: measure.shown_unit(system) for name, measure in measures.items()}
    numeric = set()

    def cell(name: str, value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, int | float) and value == value:
            numeric.add(name)
            return number(shown_as[name][1].from_si(value), digits=6)
        return cell_text(value)

    rest = iter(rows)
    cells = [
        [cell(n, row.get(n)) for n in measures] for row in itertools.islice(rest, _MAX_ROWS_SHOWN)
    ]
    if more := sum(1 for _ in rest):
        title += f" (the first {_MAX_ROWS_SHOWN}; CSV and JSON have {more:,} more)"
    headings = [
        (">" if name in numeric else "") + heading(name, shown_as[name][0]) for name in measures
    ]
    return Table(title, headings, cells)
