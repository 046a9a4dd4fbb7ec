"""Traces the front between two outputs, by the epsilon-constraint method."""

from collections.abc import Iterator, Sequence

import numpy as np

from hxopt._public_case import Case, compiled
from hxopt._results.summary import verdict
from hxopt._solvers.local_search import solver_settings
from hxopt._solvers.runs import solve_quietly
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError
from hxopt.algorithms import Algorithm

_PILOTS = 18  # the fewest points that show the shape of the front
_SAME = 1e-7  # relative differences below this are none


def pilot_count(count: int) -> int:
    """The points of the rough front, along which `count` points are then spaced."""
    return max(count // 4, _PILOTS)


class EpsilonConstraintSolver:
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
        self.found: dict[tuple[float, ...], list[float]] = {}
        self.failure: list[str] = []
        # Some inputs fall back on a limit, as the divisors of relative_pressure_drop do. They must
        # keep their values while the limits move, or each point would have its own objective.
        self.model = model = compiled(case)
        pinned = {
            name: model.core.value(name) or model.core.value(spec.fallback_input)
            for name, spec in model.spec.schema.inputs.items()
            if spec.fallback_limit
        }
        #: For each axis, the case that optimises it.
        self.cases = [
            case.replace(pinned | {"minimize" if sign > 0 else "maximize": name})
            for name, sign in goals
        ]
        self.has_steps = any(variable.choices for variable in model.space.variables)
        #: Each `stopped_by` that has occurred.
        self.endings: set[str] = set()
        self.rater = model.rater(case.variables, tuple(name for name, _ in goals)).program

    def _limit_on(self, axis: int) -> str:
        name, sign = self.goals[axis]
        return f"limits.{name}.{'max' if sign > 0 else 'min'}"

    def _solve_as_a_case(self, axis: int, limit: float | None) -> list[float] | None:
        case, measure = self.cases[axis], self.model.measure(self.goals[1 - axis][0])
        try:
            if limit is not None:
                case = case.replace({self._limit_on(1 - axis): measure.written(limit)})
        except InputError:  # a rounding has put the new limit past the case's own other side
            return None
        (result,) = solve_quietly(case, self.algorithm, [self.seed], self.evaluations)
        self.endings.add(result.stopped_by)
        if not result.feasible:
            self.failure = verdict(result)
        return list(self.model.space.numbers(result.design).values()) if result.feasible else None

    def _solve_compiled(
        self, axis: int, limit: float, near: Sequence[tuple[float, ...]]
    ) -> list[float] | None:
        settings = solver_settings(self.seed, self.evaluations)
        settings.starts = [self.found[values] for values in near]
        optimizer = compiled(self.cases[axis]).optimizer((self._limit_on(1 - axis),))
        found = optimizer.solve([limit], settings)
        if found.stopped_by == "interrupt":
            raise KeyboardInterrupt
        self.endings.add(found.stopped_by)
        return None if found.history[-1][2] else found.design

    def solve(
        self, axis: int, bound: float | None, near: Sequence[tuple[float, ...]] = ()
    ) -> tuple[float, ...] | None:
        """The best on one axis, with the other at most `bound`. It also starts `near` others."""
        limit = None if bound is None else self.goals[1 - axis][1] * bound
        if limit is None or self.algorithm is not None:
            design = self._solve_as_a_case(axis, limit)
        else:
            design = self._solve_compiled(axis, limit, near)
        if design is None:
            return None
        rated = self.rater.matrix([design], 1)[:, 0].tolist()
        values = tuple(sign * x for (_, sign), x in zip(self.goals, rated, strict=False))
        self.found[values] = design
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

    def solve_at(self, front: list[tuple[float, ...]], gap: int, share: float) -> None:
        """Aim between two neighbours, holding the output that changes more between them."""
        a, b = np.array(front[gap : gap + 2])
        held = int(np.argmax(abs((b - a) / np.subtract(front[-1], front[0]))))
        bound = float(a[held] + share * (b[held] - a[held]))
        found = self.solve(1 - held, bound, front[gap : gap + 2])
        # Stock sizes make steps in the front, along which many designs tie.
        if found is not None and self.algorithm is None and self.has_steps:
            self.solve(held, found[1 - held], [found])

    def fill_gaps(self, count: int) -> Iterator[None]:
        """Halves the widest gap until there are `count` points. A gap may hold no design at all."""
        tried: set[object] = set()
        while 1 < len(front := self.front()) < count and len(tried) < 3 * count:
            widest = np.argsort(-np.diff(_arc(front))).tolist()
            gap = next((i for i in widest if tuple(front[i : i + 2]) not in tried), None)
            if gap is None:
                return
            tried.add(tuple(front[gap : gap + 2]))
            self.solve_at(front, gap, 0.5)
            yield

    def trace(self, count: int) -> Iterator[None]:
        """Finds the two ends, then a rough front, then evenly spaced points. Yields after each."""
        for axis in (0, 1):
            if (end := self.solve(axis, None)) is None:
                continue
            self.solve(1 - axis, end[axis], [end])  # of the designs that tie, the best otherwise
            yield
        yield from self.fill_gaps(pilot_count(count))
        if len(pilot := self.front()) > 1:
            arc = _arc(pilot)
            for place in np.interp(np.linspace(0, arc[-1], count)[1:-1], arc, range(len(arc))):
                self.solve_at(pilot, int(place), place % 1)
                yield
        yield from self.fill_gaps(count)

    def evenly(self, count: int) -> list[tuple[float, ...]]:
        """At most `count` points of the front, as evenly spaced as those found allow."""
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
