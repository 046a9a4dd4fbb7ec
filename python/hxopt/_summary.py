"""What to say about a design, as plain text in tables. The terminal and HTML both show these."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._display import System, number, percent, quantity, shown_unit
from ._limits import Margin
from ._target import Target

if TYPE_CHECKING:
    from ._result import Result

_HEADLINE_OUTPUTS = (
    "duty", "effectiveness", "hot_outlet_temperature", "cold_outlet_temperature", "area", "mass",
    "tube_count", "capital_cost", "operating_cost",
)  # fmt: skip


@dataclass(frozen=True)
class Table:
    title: str
    #: A heading that starts with ">" marks a column that is aligned right.
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


def cells(target: Target, name: str, value: float, system: System) -> list[str]:
    unit, convert = shown_unit(name, target._unit(name), system)
    return [name, number(convert.from_si(value)), unit]


def value_table(title: str, target: Target, values: Mapping[str, float], system: System) -> Table:
    rows = [cells(target, name, value, system) for name, value in values.items()]
    return Table(title, ["", ">value", "unit"], rows)


def design_table(target: Target, design: Mapping[str, float], system: System) -> Table:
    rows = []
    for variable in target._space.variables:
        value = design[variable.name]
        edge = {variable.low: "at its minimum", variable.high: "at its maximum"}.get(value, "")
        rows.append([*cells(target, variable.name, value, system), edge])
    return Table("Design", ["", ">value", "unit", ""], rows)


def _headroom(margin: Margin) -> float:
    """The margin on a scale that is the same for both ends of a range."""
    return margin.sign * (margin.value - margin.bound) / (margin.size + abs(margin.value))


def nearest_margins(margins: Iterable[Margin]) -> list[Margin]:
    """Of a range that the model sets, only the nearer end is listed."""
    nearest: dict[tuple[str, str], Margin] = {}
    for margin in margins:
        key = (margin.output, "own" if margin.reason else margin.side)
        if key not in nearest or _headroom(margin) < _headroom(nearest[key]):
            nearest[key] = margin
    return list(nearest.values())


def limit_table(target: Target, margins: Iterable[Margin], system: System) -> Table:
    nearest, rows = nearest_margins(margins), []
    for margin in nearest:
        name, value, unit = cells(target, margin.output, margin.value, system)
        bound = cells(target, name, margin.bound, system)[1]
        state = "active" if margin.active else "" if margin.met else "BROKEN"
        room = percent(0 if margin.active else margin.margin) if margin.margin < 10 else "ample"
        rows.append(
            [name + " *" * bool(margin.reason), value, f"{margin.side} {bound}", unit, room, state]
        )
    title = "Limits (* the model's own)" if any(m.reason for m in nearest) else "Limits"
    return Table(title, ["", ">value", ">limit", "unit", ">margin", ""], rows)


def shortfalls(
    target: Target, margins: Iterable[Margin], rating: Mapping[str, float], system: System
) -> list[str]:
    """A line or two on each broken limit."""
    return [
        f"  {line}"
        for margin in margins
        if not margin.met
        for line in (
            margin._shortfall(target._unit(margin.output), system),
            *target._hopeless(margin, rating, system),
        )
    ]


def verdict(result: "Result", system: System = "si") -> list[str]:
    """The first lines on a result."""
    target = result.case
    if result.feasible:
        name = target._goal_output()
        return [
            f"{name} = {quantity(name, result.objective, target._unit(name), system)}, feasible"
        ]
    broken = shortfalls(target, result.margins, result.rating, system)
    broken = broken or [f"  the violation is {number(result.violation)}"]
    return ["No feasible design was found. In the design that came nearest:", *broken]


def result_tables(result: "Result", system: System = "si") -> list[Table]:
    target = result.case
    headline = {name: result.rating[name] for name in _HEADLINE_OUTPUTS if name in result.rating}
    tables = [
        design_table(target, result.design, system),
        limit_table(target, result.margins, system),
        value_table("Performance", target, headline, system),
    ]
    return [table for table in tables if table.rows]


def provenance(result: "Result") -> str:
    parts = [
        "default solver" if result.algorithm == "default" else result.algorithm,
        f"seed {result.seed}",
        f"{result.evaluations:,} evaluations",
    ]
    if result.unpolished is not None and result.algorithm != "default":
        parts.append(f"{number(result.unpolished, 8)} before the local search")
    if result.stopped_by not in ("evaluations", "converged"):
        parts.append(f"stopped by {result.stopped_by}")
    return ", ".join(parts)


def as_text(table: Table) -> str:
    """Columns are padded and never cut, so that no digit is lost in a narrow terminal."""
    headings = [table.title, *(heading.removeprefix(">") for heading in table.columns[1:])]
    lines = [[f"  {row[0]}", *row[1:]] for row in table.rows]
    if table.columns[0]:
        headings[0] = "  " + table.columns[0].removeprefix(">")
    widths = [max(map(len, column)) for column in zip(headings, *lines, strict=True)]
    aligns = [str.rjust if heading.startswith(">") else str.ljust for heading in table.columns]
    text = [
        "  ".join(
            align(cell, w) for cell, w, align in zip(line, widths, aligns, strict=True)
        ).rstrip()
        for line in (headings, *lines)
    ]
    return "\n".join([table.title, *text] if table.columns[0] else text)
