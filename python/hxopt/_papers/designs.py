"""Rates each design that a paper prints, and judges whether it is feasible."""

import functools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from hxopt._io.load import load
from hxopt._problem.limits import shortfall
from hxopt._public_case import Case, compiled
from hxopt._results.proof import Proof, rules_out
from hxopt._solvers.prove import quick_proof
from hxopt._solvers.runs import solve_quietly
from hxopt._units.display import percent
from hxopt._units.reading import conversion, split_heading

# The verdicts on a published design.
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
    rounding: float  # how far the unrounded value may lie from `value`, in SI


@dataclass
class PublishedDesign:
    """One column of a paper's table: a design, its printed outputs, and our verdict on it."""

    table: str
    column: str
    case: Case
    #: The changes that were applied to `case` so that it computes as the paper did.
    convention: dict[str, Any]
    note: str
    #: The design's inputs, as printed.
    design: dict[str, Printed]
    #: The design's outputs, as printed.
    printed: dict[str, Printed]
    #: The outputs that hxopt computes. It is empty if the paper omits a variable.
    rating: dict[str, float] = field(default_factory=dict)
    verdict: str = UNRATED
    #: A sentence on each broken limit, variable out of bounds, or fractional count, as printed.
    violations: list[str] = field(default_factory=list)
    #: A proved bound on the objective of `case`, if there can be one.
    proof: Proof | None = None

    @property
    def impossible(self) -> bool:
        """Whether no feasible design reaches the printed objective, however that was rounded."""
        printed = self.printed[compiled(self.case).goal()]
        ends = (printed.value - printed.rounding, printed.value + printed.rounding)
        return self.proof is not None and all(rules_out(self.proof, end) for end in ends)

    @property
    def values(self) -> dict[str, float]:
        """The design's printed inputs, in SI."""
        return {name: printed.value for name, printed in self.design.items()}


def _read_column(rows: Mapping[str, str], index: int, case: Case) -> dict[str, Printed]:
    """Returns the numbers in column `index` of a printed table, by the quantity's name.

    A number with one significant digit is taken to be accurate to three. Papers print 1 for a
    length that is at its bound of 1 m, and do not mean anything from 0.5 to 1.5.
    """
    column = {}
    for heading, row in rows.items():
        name, unit = split_heading(heading)
        if (digits := row.split()[index]) != "-":
            scale = conversion(unit, compiled(case).measure(name).unit).scale if unit else 1
            decimals = len(digits.partition(".")[2])
            if re.fullmatch(r"[1-9]0*|0\.0*[1-9]", digits):  # one significant digit
                decimals = max(decimals, 2 - math.floor(math.log10(float(digits))))
            value = float(f"{float(digits) * scale:.15g}")
            column[name] = Printed(digits, unit, value, scale * 0.5 / 10**decimals)
    return column


def _variable_violations(entry: PublishedDesign) -> Iterator[str]:
    """Yields a sentence for each variable that is out of bounds, or is a fractional count."""
    for variable in compiled(entry.case).space.variables:
        name, value = variable.name, entry.design[variable.name].value
        if value != (nearest := variable.core().nearest(value)):
            value_text, bound = (
                compiled(entry.case).measure(name).text(x) for x in (value, nearest)
            )
            if variable.low < value < variable.high:
                yield f"{name} is {value_text}, not a whole number"
            else:
                excess = percent(abs(value / nearest - 1))
                yield f"{name} is {value_text}, {excess} past its bound of {bound}"


def _feasible_within_rounding(entry: PublishedDesign) -> bool:
    """Whether the solver finds a feasible design that rounds to the printed digits."""
    box: dict[str, Any] = {}
    variables = {variable.name: variable for variable in compiled(entry.case).space.variables}
    for name, printed in entry.design.items():
        variable = variables.get(name)
        if variable is None or variable.whole:
            box[name] = printed.value
            if variable is not None and variable.core().nearest(printed.value) != printed.value:
                return False
            continue
        low = max(printed.value - printed.rounding, variable.low)
        high = min(printed.value + printed.rounding, variable.high)
        if low > high:
            return False
        box[name] = {"min": low, "max": high}
    return solve_quietly(entry.case.replace(box))[0].feasible


def _give_verdict(entry: PublishedDesign) -> None:
    """Fills in the `rating`, `violations` and `verdict`, if all the variables are printed."""
    case = entry.case
    if not set(case.variables) <= set(entry.design):
        return
    model = compiled(case)
    entry.rating = model.rate_leniently(entry.values)
    broken = [
        shortfall(m, model.measure(m.output)) for m in case.margins(entry.values) if not m.met
    ]
    entry.violations = [*_variable_violations(entry), *broken]
    if not entry.violations:
        entry.verdict = FEASIBLE
    else:
        entry.verdict = ROUNDED if _feasible_within_rounding(entry) else INFEASIBLE


def published_designs(paper: Mapping[str, Any]) -> Iterator[PublishedDesign]:
    """Yields every design in a paper's tables, rated and judged."""
    prove = functools.cache(quick_proof)
    for table in paper["table"]:
        for index, column in enumerate(table["columns"]):
            convention = table.get("convention", {}).get(column, {})
            case = load(table["case"], convention)
            design, printed = (
                _read_column(table[part], index, case) for part in ("design", "printed")
            )
            note = table.get("notes", {}).get(column, "")
            entry = PublishedDesign(table["name"], column, case, convention, note, design, printed)
            entry.proof = prove(case)
            _give_verdict(entry)
            yield entry
