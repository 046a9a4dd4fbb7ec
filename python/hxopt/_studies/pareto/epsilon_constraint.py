"""Traces the Pareto front between two outputs, by the epsilon-constraint method.

Each point is found by optimising one output with a limit on the other. The two outputs are called
axis 0 and axis 1. A first, rough front of a few points shows where to space the final ones.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from hxopt._public_case import Case, compiled
from hxopt._results.summary import verdict
from hxopt._solvers.local_search import solver_settings
from hxopt._solvers.runs import solve_quietly
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError
from hxopt.algorithms import Algorithm

_MIN_ROUGH_POINTS = 18  # the fewest points that show the shape of the front
_RELATIVE_TOLERANCE = 1e-7  # two values that differ by less count as equal


def rough_point_count(count: int) -> int:
    """Returns how many points the rough front gets, if the final front is to have `count`."""
    return max(count // 4, _MIN_ROUGH_POINTS)


class EpsilonConstraintSolver:
    """Solves a case under a series of limits, and collects the feasible designs that it finds.

    `goals` holds the name and the sign of each output. A point of the front is the pair of outputs,
    multiplied by those signs so that lower is better.
    """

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
        #: The design of each point that has been found.
        self.found: dict[tuple[float, ...], list[float]] = {}
        #: The explanation of the last infeasible result, to show if no point is found.
        self.failure: list[str] = []
        # Some inputs default to the bound of a limit, as the divisors of relative_pressure_drop do.
        # They are pinned while the limits move, or each point would have a different objective.
        self.model = model = compiled(case)
        pinned = {
            name: model.core.value(name) or model.core.value(spec.default_from_input)
            for name, spec in model.spec.schema.inputs.items()
            if spec.default_from_limit
        }
        #: For each axis, the case that optimises it.
        self.cases = [
            case.replace(pinned | {"minimize" if sign > 0 else "maximize": name})
            for name, sign in goals
        ]
        self.has_stock_sizes = any(variable.choices for variable in model.space.variables)
        #: Every value of `stopped_by` that a solve has ended with.
        self.stop_reasons: set[str] = set()
        #: The compiled program that computes the two outputs of a design.
        self.rater = model.rater(case.variables, tuple(name for name, _ in goals)).program

    def _limit_on(self, axis: int) -> str:
        """Returns the key of the limit that keeps the output on `axis` from getting worse."""
        name, sign = self.goals[axis]
        return f"limits.{name}.{'max' if sign > 0 else 'min'}"

    def _solve_as_a_case(self, axis: int, limit: float | None) -> list[float] | None:
        """Optimises `axis` in a new case that has `limit` on the other output.

        Returns the best design, or None if no feasible one is found.
        """
        case, measure = self.cases[axis], self.model.measure(self.goals[1 - axis][0])
        try:
            if limit is not None:
                case = case.replace({self._limit_on(1 - axis): measure.for_case_file(limit)})
        except InputError:  # rounding has put the new limit past the case's opposite limit
            return None
        (result,) = solve_quietly(case, self.algorithm, [self.seed], self.evaluations)
        self.stop_reasons.add(result.stopped_by)
        if not result.feasible:
            self.failure = verdict(result)
        return (
            list(self.model.space.numeric_design(result.design).values())
            if result.feasible
            else None
        )

    def _solve_compiled(
        self, axis: int, limit: float, near: Sequence[tuple[float, ...]]
    ) -> list[float] | None:
        """Optimises `axis` with the default solver, passing `limit` to the compiled case.

        This avoids building a new case. Returns the best design, or None if it is infeasible.
        """
        settings = solver_settings(self.seed, self.evaluations)
        settings.starts = [self.found[values] for values in near]
        optimizer = compiled(self.cases[axis]).optimizer((self._limit_on(1 - axis),))
        found = optimizer.solve([limit], settings)
        if found.stopped_by == "interrupt":
            raise KeyboardInterrupt
        self.stop_reasons.add(found.stopped_by)
        violation = found.history[-1][2]  # each entry is (evaluations, objective, violation)
        return None if violation else found.design

    def solve(
        self, axis: int, bound: float | None, near: Sequence[tuple[float, ...]] = ()
    ) -> tuple[float, ...] | None:
        """Optimises `axis` with the other axis at most `bound`, and records the design.

        Returns the new point, or None if no feasible design is found. With a bound, the default
        solver also starts from the designs of the points in `near`.
        """
        limit = None if bound is None else self.goals[1 - axis][1] * bound
        if limit is None or self.algorithm is not None:
            design = self._solve_as_a_case(axis, limit)
        else:
            design = self._solve_compiled(axis, limit, near)
        if design is None:
            return None
        rated = self.rater.matrix([design], 1)[:, 0].tolist()  # on 1 thread
        values = tuple(sign * x for (_, sign), x in zip(self.goals, rated, strict=False))
        self.found[values] = design
        return values

    def front(self) -> list[tuple[float, ...]]:
        """Returns the points found that no other point dominates, sorted along the first axis."""
        kept: list[tuple[float, ...]] = []
        for values in sorted(self.found):
            if not kept or values[1] < kept[-1][1] - _RELATIVE_TOLERANCE * abs(values[1]):
                if kept and values[0] < kept[-1][0] + _RELATIVE_TOLERANCE * abs(values[0]):
                    kept.pop()
                kept.append(values)
        return kept

    def solve_at(self, front: list[tuple[float, ...]], gap: int, share: float) -> None:
        """Seeks a point `share` of the way from `front[gap]` to `front[gap + 1]`.

        The limit is put on the output that changes more between them, relative to its span.
        """
        a, b = np.array(front[gap : gap + 2])
        held = int(np.argmax(abs((b - a) / np.subtract(front[-1], front[0]))))
        bound = float(a[held] + share * (b[held] - a[held]))
        found = self.solve(1 - held, bound, front[gap : gap + 2])
        # Stock sizes make steps in the front, along which many designs tie. A second solve, with
        # the axes swapped, finds the best of them.
        if found is not None and self.algorithm is None and self.has_stock_sizes:
            self.solve(held, found[1 - held], [found])

    def fill_gaps(self, count: int) -> Iterator[None]:
        """Bisects the widest gap in the front until it has `count` points. Yields after each try.

        A gap may hold no design, so each is tried only once, and the number of tries is capped.
        """
        tried: set[object] = set()
        while 1 < len(front := self.front()) < count and len(tried) < 3 * count:
            widest = np.argsort(-np.diff(_arc_lengths(front))).tolist()
            gap = next((i for i in widest if tuple(front[i : i + 2]) not in tried), None)
            if gap is None:
                return
            tried.add(tuple(front[gap : gap + 2]))
            self.solve_at(front, gap, share=0.5)
            yield

    def trace(self, count: int) -> Iterator[None]:
        """Finds the two ends, then a rough front, then `count` evenly spaced points along that.

        Yields after each point, so that the caller can show progress.
        """
        for axis in (0, 1):
            if (end := self.solve(axis, bound=None)) is None:
                continue
            self.solve(1 - axis, end[axis], [end])  # break ties by the other output
            yield
        yield from self.fill_gaps(rough_point_count(count))
        if len(rough := self.front()) > 1:
            arc = _arc_lengths(rough)
            inner_distances = np.linspace(0, arc[-1], count)[1:-1]
            for fractional_index in np.interp(inner_distances, arc, range(len(arc))):
                self.solve_at(rough, int(fractional_index), fractional_index % 1)
                yield
        yield from self.fill_gaps(count)

    def evenly_spaced(self, count: int) -> list[tuple[float, ...]]:
        """Returns at most `count` points of the front, as evenly spaced as those found allow."""
        front = self.front()
        if len(front) <= count:
            return front
        arc, chosen = _arc_lengths(front), [-1]
        for i, distance in enumerate(np.linspace(0, arc[-1], count)):
            nearest = int(np.argmin(abs(arc - distance)))
            # Choose no point twice, and leave enough points for the choices that follow.
            chosen.append(min(max(nearest, chosen[-1] + 1), len(front) - count + i))
        return [front[i] for i in chosen[1:]]


def _arc_lengths(front: list[tuple[float, ...]]) -> Array:
    """The distance along the front to each point, with both axes scaled to their span."""
    steps = np.diff(front, axis=0) / np.ptp(front, axis=0)
    return np.append(0, np.hypot(*steps.T).cumsum())
