"""Traces the front between two outputs, by the epsilon-constraint method."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .. import _summary
from .._case import Case
from .._errors import InputError
from .._plausible import written
from .._polish import polish
from .._result import Trail
from .._search import MAX_EVALUATIONS
from .._types import Array
from ..algorithms import Algorithm
from ._tasks import solve_whole

PILOTS = 9  # points from the whole solver, which show the shape of the front
_SAME = 1e-7  # relative differences below this are none


class Tracer:
    """Collects feasible designs. Their values have the signs that make lower better."""

    def __init__(
        self,
        case: Case,
        goals: list[tuple[str, float]],
        algorithm: Algorithm | None,
        evaluations: int | None,
        seed: int,
    ) -> None:
        self.case, self.goals = case, goals
        self.algorithm, self.evaluations, self.seed = algorithm, evaluations, seed
        self.found: dict[tuple[float, ...], dict[str, float]] = {}
        self.failure: list[str] = []
        # A new limit on a pressure drop must not become the divisor of relative_pressure_drop.
        self.pinned = {
            f"{side}.reference_pressure_drop": case._model.value(f"{side}.reference_pressure_drop")
            or case._model.value(f"{side}.inlet_pressure")
            for side in ("hot", "cold")
            if "relative_pressure_drop" in case.outputs
        }

    def solve(
        self, axis: int, bound: float | None, near: Sequence[tuple[float, ...]] = ()
    ) -> tuple[float, ...] | None:
        """The best on one axis, with the other at most `bound`. It may start `near` others."""
        (name, sign), (other, other_sign) = self.goals[axis], self.goals[1 - axis]
        changes: dict[str, Any] = self.pinned | {"minimize" if sign > 0 else "maximize": name}
        if bound is not None:
            limit = other_sign * bound
            side = "max" if other_sign > 0 else "min"
            changes[f"limits.{other}.{side}"] = (
                written(other, limit) if self.case.outputs[other] == "K" else limit
            )
        try:
            case = self.case.replace(changes)
        except InputError:  # a rounding has put the new limit past the case's own other side
            return None
        if near and self.algorithm is None:
            trail = Trail(case, np.empty(0), [(0, math.inf, math.inf)], 0)
            for values in near:
                trail.offer(np.array(list(self.found[values].values()), dtype=np.float64))
            polish(trail, self.evaluations or MAX_EVALUATIONS, math.inf, np.empty((0, 0)))
            result = trail.result(self.seed, "default", "converged")
        else:
            (result,) = solve_whole(
                case, self.algorithm, [self.seed], {"evaluations": self.evaluations}
            )
        if not result.feasible:
            self.failure = _summary.verdict(result)
            return None
        values = tuple(sign * result.rating[name] for name, sign in self.goals)
        self.found[values] = result.design
        return values

    def front(self) -> list[tuple[float, ...]]:
        """The values that no other dominates, along the first axis."""
        kept: list[tuple[float, ...]] = []
        for values in sorted(self.found):
            if not kept or values[1] < kept[-1][1] - _SAME * abs(values[1]):
                if kept and values[0] < kept[-1][0] + _SAME * abs(values[0]):
                    kept.pop()
                kept.append(values)
        return kept

    def solve_at(
        self, front: list[tuple[float, ...]], gap: int, share: float, *, whole: bool
    ) -> None:
        """Aim between two neighbours, holding the output that changes more between them."""
        a, b = np.array(front[gap : gap + 2])
        held = int(np.argmax(abs(b - a) / np.ptp(front, axis=0)))
        bound = float(a[held] + share * (b[held] - a[held]))
        self.solve(1 - held, bound, () if whole else front[gap : gap + 2])

    def fill_gaps(self, count: int, *, whole: bool) -> Iterator[None]:
        """Halve the widest gap until there are `count` points. Some gaps are the front's own."""
        tried: set[object] = set()
        while 1 < len(front := self.front()) < count and len(tried) < 3 * count:
            widest = np.argsort(-np.diff(_arc(front))).tolist()
            gap = next((i for i in widest if tuple(front[i : i + 2]) not in tried), None)
            if gap is None:
                return
            tried.add(tuple(front[gap : gap + 2]))
            self.solve_at(front, gap, 0.5, whole=whole)
            yield

    def trace(self, count: int) -> Iterator[None]:
        for axis in (0, 1):
            if (end := self.solve(axis, None)) is None:
                continue
            self.solve(1 - axis, end[axis], [end])  # of the designs that tie, the best otherwise
            yield
        yield from self.fill_gaps(min(PILOTS, count), whole=True)
        yield from self.fill_gaps(max(count // 4, 2 * PILOTS), whole=False)
        if len(pilot := self.front()) > 1:
            arc = _arc(pilot)
            for place in np.interp(np.linspace(0, arc[-1], count)[1:-1], arc, range(len(arc))):
                self.solve_at(pilot, int(place), place % 1, whole=False)
                yield
        yield from self.fill_gaps(count, whole=False)

    def evenly(self, count: int) -> list[tuple[float, ...]]:
        front = self.front()
        if len(front) <= count:
            return front
        arc, chosen = _arc(front), [-1]
        for i, place in enumerate(np.linspace(0, arc[-1], count)):
            nearest = int(np.argmin(abs(arc - place)))
            chosen.append(min(max(nearest, chosen[-1] + 1), len(front) - count + i))
        return [front[i] for i in chosen[1:]]


def _arc(front: list[tuple[float, ...]]) -> Array:
    """The distance along the front to each point, with both axes scaled to their span."""
    steps = np.diff(front, axis=0) / np.ptp(front, axis=0)
    return np.append(0, np.hypot(*steps.T).cumsum())
