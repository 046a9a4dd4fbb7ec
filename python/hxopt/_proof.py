"""What a proof hands back."""

import math
from dataclasses import dataclass, field
from typing import Any

from . import _json
from ._display import System, number, shown_unit
from ._result import Result

_ENDINGS = {
    "seconds": "the time ran out",
    "interrupt": "it was interrupted",
    "boxes": "it needs too many boxes",
    "rounding": "rounding hides the rest",
}


@dataclass(frozen=True, eq=False)
class Proof:
    """The best design that was found, and how good any design can be.

    Attributes
    ----------
    bound
        No feasible design in the case's ranges has a better objective. It holds whether or not
        the gap was closed, and it is infinitely bad if there is no feasible design.
    result
        The best feasible design or, failing that, the nearest.
    proved
        Whether that design is within the requested gap of the bound, or no design is feasible.
    boxes
        How many parts of the ranges were examined.
    stopped_by
        "proved", "seconds", "interrupt", "boxes" (too many were open at once) or "rounding".
    """

    bound: float
    result: Result = field(repr=False)
    proved: bool
    boxes: int
    stopped_by: str

    @property
    def gap(self) -> float:
        """From the result to the bound, as a share of the result. Infinite if it is infeasible."""
        distance = abs(self.result.objective - self.bound)
        if not self.result.feasible or (distance and not self.result.objective):
            return math.inf
        return distance and distance / abs(self.result.objective)

    def to_dict(self) -> dict[str, Any]:
        """Everything as plain data in SI."""
        facts = ("proved", "bound", "gap", "boxes", "stopped_by")
        return (
            _json.headed("proof")
            | {name: getattr(self, name) for name in facts}
            | {"statement": self._statement(), "result": self.result.to_dict()}
        )

    def __str__(self) -> str:
        return f"{self._statement()}\n{self.result}"

    def _rules_out(self, objective: float) -> bool:
        return objective > self.bound if self.result.case.maximize else objective < self.bound

    def _claim(self, system: System = "si") -> str:
        case = self.result.case
        if math.isinf(self.bound):
            return "no design in the ranges is feasible" if self.proved else "no bound is known"
        goal = case._goal_output()
        unit, convert = shown_unit(goal, case._unit(goal), system)
        value = convert.from_si(self.bound)
        # Rounded to the safe side, so that what is printed is true.
        step = 10.0 ** (math.floor(math.log10(abs(value) or 1)) - 7)
        value = (math.ceil if case.maximize else math.floor)(value / step) * step
        side = "above" if case.maximize else "below"
        return f"no feasible design has {goal} {side} {number(value, 8)} {unit}".rstrip()

    def _statement(self, system: System = "si") -> str:
        effort = f"{self.boxes:,} box{'es' * (self.boxes != 1)}"
        if self.result.feasible:
            effort = f"gap {self.gap:.2g}, {effort}"
        start = "Proved:" if self.proved else f"Not proved, as {_ENDINGS[self.stopped_by]}. So far,"
        return f"{start} {self._claim(system)} ({effort})."
