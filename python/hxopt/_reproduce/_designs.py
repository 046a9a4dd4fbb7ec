"""Rates each published design, and judges it."""

import functools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from .._case import Case
from .._display import percent, quantity
from .._load import load
from .._optimize import solve
from .._proof import Proof
from .._prove import prove_in_passing
from .._units import conversion, split_heading

FEASIBLE = "feasible"
ROUNDED = "feasible within the rounding of its digits"
INFEASIBLE = "infeasible"
UNRATED = "not enough printed to rate"


@dataclass(frozen=True)
class Printed:
    """A number as a paper prints it."""

    digits: str
    unit: str
    value: float  # SI
    rounding: float  # how far from it the true value may lie


@dataclass
class Published:
    table: str
    column: str
    case: Case
    convention: dict[str, Any]
    note: str
    design: dict[str, Printed]
    printed: dict[str, Printed]
    rating: dict[str, float] = field(default_factory=dict)
    verdict: str = UNRATED
    #: A sentence on each limit, bound or whole number that the design breaks as printed.
    breaks: list[str] = field(default_factory=list)
    #: For its case, under its convention.
    proof: Proof | None = None

    @property
    def impossible(self) -> bool:
        """Whether no feasible design reaches the printed objective, however that was rounded."""
        printed = self.printed[self.case._goal_output()]
        ends = (printed.value - printed.rounding, printed.value + printed.rounding)
        return self.proof is not None and all(map(self.proof._rules_out, ends))

    @property
    def values(self) -> dict[str, float]:
        return {name: printed.value for name, printed in self.design.items()}


def _column(rows: Mapping[str, str], index: int, case: Case) -> dict[str, Printed]:
    """A number with one significant digit is taken to have lost two zeros: papers print 1 for a
    length that is at its bound of 1 m, and do not mean anything from 0.5 to 1.5.
    """
    column = {}
    for heading, row in rows.items():
        name, unit = split_heading(heading)
        if (digits := row.split()[index]) != "-":
            scale = conversion(unit, case._unit(name)).scale if unit else 1
            places = len(digits.partition(".")[2])
            if re.fullmatch(r"[1-9]0*|0\.0*[1-9]", digits):
                places = max(places, 2 - math.floor(math.log10(float(digits))))
            value = float(f"{float(digits) * scale:.15g}")
            column[name] = Printed(digits, unit, value, scale * 0.5 / 10**places)
    return column


def _misplaced(entry: Published) -> Iterator[str]:
    for variable in entry.case._space.variables:
        name, value = variable.name, entry.design[variable.name].value
        if value != (nearest := variable.nearest(value)):
            ours, bound = (quantity(name, x, entry.case._unit(name)) for x in (value, nearest))
            if variable.low < value < variable.high:
                yield f"{name} is {ours}, not a whole number"
            else:
                excess = percent(abs(value / nearest - 1))
                yield f"{name} is {ours}, {excess} past its bound of {bound}"


def _feasible_within_rounding(entry: Published) -> bool:
    box: dict[str, Any] = {}
    variables = {variable.name: variable for variable in entry.case._space.variables}
    for name, printed in entry.design.items():
        variable = variables.get(name)
        if variable is None or variable.whole:
            box[name] = printed.value
            if variable is not None and variable.nearest(printed.value) != printed.value:
                return False
            continue
        low = max(printed.value - printed.rounding, variable.low)
        high = min(printed.value + printed.rounding, variable.high)
        if low > high:
            return False
        box[name] = {"min": low, "max": high}
    return solve(entry.case.replace(box), None, [0], {"progress": False})[0].feasible


def _judge(entry: Published) -> None:
    case = entry.case
    if not set(case.variables) <= set(entry.design):
        return
    entry.rating = case._rating(entry.values)
    broken = [m._shortfall(case._unit(m.output)) for m in case.margins(entry.values) if not m.met]
    entry.breaks = [*_misplaced(entry), *broken]
    if not entry.breaks:
        entry.verdict = FEASIBLE
    else:
        entry.verdict = ROUNDED if _feasible_within_rounding(entry) else INFEASIBLE


def published(paper: Mapping[str, Any]) -> Iterator[Published]:
    prove = functools.cache(prove_in_passing)
    for table in paper["table"]:
        for index, column in enumerate(table["columns"]):
            convention = table.get("convention", {}).get(column, {})
            case = load(table["case"], convention)
            design, printed = (_column(table[part], index, case) for part in ("design", "printed"))
            note = table.get("notes", {}).get(column, "")
            entry = Published(table["name"], column, case, convention, note, design, printed)
            entry.proof = prove(case)
            _judge(entry)
            yield entry
