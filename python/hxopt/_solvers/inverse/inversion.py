"""Solves for n unknown inputs so that n outputs meet their targets, row by row.

Each row is first solved by Newton's method from the initial guess. If that fails, the model is
rated at sample points across the ranges. One unknown is then found by bisecting a sign change, and
several by restarting Newton's method from the best samples.

A "point" here holds the unknowns in the solver's coordinates, asinh(value / scale). See `Unknown`.
"""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from hxopt._case.model import CompiledModel
from hxopt._problem.derivatives import derivative_name
from hxopt._solvers.inverse.newton import Equations, bisect, newton
from hxopt._solvers.inverse.unknowns import Unknown
from hxopt._util.arrays import Array, Indices
from hxopt._util.errors import InputError

_SCAN_POINTS = 129  # sample points if there is one unknown
_RESTARTS = 24  # of Newton's method, if there are several unknowns
_ROWS_PER_CHUNK = 16384  # so that the arrays stay in the cache


@dataclass
class Solutions:
    """The solutions of a batch of rows."""

    values: Array  # (unknowns, rows), NaN for a row with no solution
    #: For each row with no solution, a message that says why.
    failures: dict[int, str] = field(default_factory=dict)


class Inversion:
    """Solves one model for `unknowns`, given targets for as many `outputs`.

    `known` names the other inputs that have a value for each row.
    """

    def __init__(
        self,
        model: CompiledModel,
        unknowns: Sequence[Unknown],
        outputs: Sequence[str],
        known: Sequence[str],
    ) -> None:
        self._model, self.unknowns, self.outputs = model, unknowns, tuple(outputs)
        names = [unknown.name for unknown in unknowns]
        self._inputs = (*names, *known)
        derivatives = [derivative_name(output, name) for output in outputs for name in names]
        self._rater = model.rater(self._inputs, self.outputs)
        sheet = model.sheet(self._inputs, wanted=derivatives)
        #: Gives the outputs and then their derivatives, with NaN in a row that is refused.
        self._linearised = sheet.rating_program_without_status([*outputs, *derivatives])
        for name in names:
            if sheet.are_zero([derivative_name(output, name) for output in outputs]):
                raise InputError(
                    f"{name} has no smooth effect on {' or '.join(outputs)} in this case, so it "
                    "cannot be solved for"
                )
        self._scales = np.array([[x.scale] for x in unknowns])
        self._guess, self._low, self._high = (
            np.arcsinh([[getattr(x, end)] for x in unknowns] / self._scales)
            for end in ("guess", "low", "high")
        )

    def _values(self, points: Array) -> Array:
        """Converts points from the solver's coordinates to values in SI."""
        return np.asarray(self._scales * np.sinh(points))

    def _equations(self, known: Sequence[Array], targets: Array) -> Equations:
        """Returns the equations (output - target) / size = 0, where size is |target| or 1."""
        count, sizes = len(self.unknowns), np.where(targets == 0, 1, abs(targets))

        def linearise(points: Array, rows: Indices) -> tuple[Array, Array]:
            values = self._values(points)
            columns = [*values, *(column[rows] for column in known)]
            table = self._linearised.columns(columns, points.shape[1], threads=1)
            size = sizes[:, rows]
            rates = np.sqrt(values**2 + self._scales**2)  # d(value) / d(point), for the chain rule
            jacobians = table[count:].reshape(count, count, -1) * rates / size[:, None]
            return (table[:count] - targets[:, rows]) / size, jacobians

        return Equations(linearise, self._low, self._high)

    def _rate(self, points: Array, known: Sequence[Array]) -> Array:
        """Rates each row at each point. Returns (outputs, rows, points), NaN where refused."""
        rows, count = len(known[0]) if known else 1, points.shape[1]
        columns = [*np.tile(self._values(points), rows), *(np.repeat(x, count) for x in known)]
        table = self._rater.program.columns(columns, rows * count, threads=1)
        table[:, self._rater.refused(table[-1])] = np.nan  # the last line holds fault codes
        return table[:-1].reshape(-1, rows, count)

    @functools.cached_property
    def _samples(self) -> Array:
        """Points spread across the ranges of the unknowns, with the shape (unknowns, samples)."""
        count = len(self.unknowns)
        offsets = np.linspace(-1, 1, _SCAN_POINTS)[None]
        if count > 1:
            offsets = np.random.default_rng(0).uniform(-1, 1, (count, 8 * _RESTARTS))
        # Cubing the offsets packs the samples near the guess. Even spacing could miss the narrow
        # range of temperature in which a real fluid can be rated.
        distance_to_bound = np.where(offsets < 0, self._guess - self._low, self._high - self._guess)
        return np.asarray(self._guess + offsets**3 * distance_to_bound)

    def _solve_from_samples(self, equations: Equations, rows: Indices, residuals: Array) -> Array:
        """Retries the `rows` for which Newton's method failed. Returns their roots, or NaN.

        `residuals` holds the relative residuals at the samples, (outputs, rows, samples).
        """
        found = np.full((len(self.unknowns), len(rows)), np.nan)
        if len(self.unknowns) == 1:
            # Bisect the sign change that is nearest to the guess, which is the middle sample.
            crosses, samples = residuals[0, :, :-1] * residuals[0, :, 1:] <= 0, self._samples[0]
            distance = np.where(
                crosses, abs(np.arange(_SCAN_POINTS - 1) - _SCAN_POINTS / 2), np.inf
            )
            bracketed = crosses.any(axis=1)
            interval = distance.argmin(axis=1)[bracketed]
            found[0, bracketed] = bisect(
                equations, rows[bracketed], samples[interval], samples[interval + 1]
            )
            return found
        order = np.argsort(np.square(residuals).sum(axis=0), axis=1)
        for rank in range(_RESTARTS):
            unsolved = np.flatnonzero(np.isnan(found[0]))
            found[:, unsolved] = newton(
                equations, rows[unsolved], self._samples[:, order[unsolved, rank]]
            )
        return found

    def _text(self, name: str, value: float) -> str:
        return self._model.measure(name).text(value)

    def _failure_message(self, reached: Array, targets: Array, known: Sequence[float]) -> str:
        """Says why one row has no solution, and what range of outputs can be reached.

        `reached` holds that row's outputs at the samples, (outputs, samples).
        """
        if not np.isfinite(targets).all():
            return f"the given {' or '.join(self.outputs)} is not a finite number"
        usable = np.isfinite(reached[0])
        if not usable.any():
            row = dict(zip(self._inputs, [*(x.guess for x in self.unknowns), *known], strict=True))
            fault = self._rater.program.matrix([[*row.values()]], 1)[-1, 0]  # on 1 thread
            return self._rater.fault_message(fault, row)

        def spans(names: Sequence[str], table: Array, verb: str) -> str:
            return " and ".join(
                f"{name} {verb}from {self._text(name, x.min())} to {self._text(name, x.max())}"
                for name, x in zip(names, table[:, usable], strict=True)
            )

        asked = zip(self.outputs, targets.tolist(), strict=True)
        wanted = " with ".join(f"{name} = {self._text(name, x)}" for name, x in asked)
        tried = self._values(self._samples)
        within = (reached[:, usable].min(1) <= targets) & (targets <= reached[:, usable].max(1))
        hint = ""
        if within.all() and len(targets) == 1:
            hint = ", but it jumps over that value"
        elif within.all():
            hint = ". These values may not go together, or may not tell the unknowns apart"
        names = [x.name for x in self.unknowns]
        return (
            f"no solution was found for {wanted}: with {spans(names, tried, '')}, "
            f"{spans(self.outputs, reached, 'goes ')}{hint}"
        )

    def _solve_chunk(
        self, known: Sequence[Array], targets: Array, solutions: Solutions, start: int
    ) -> None:
        """Solves consecutive rows, and stores them in `solutions` from the row `start` on."""
        count = targets.shape[1]
        equations = self._equations(known, targets)
        points = newton(equations, np.arange(count), np.repeat(self._guess, count, axis=1))
        if len(rows := np.flatnonzero(np.isnan(points[0]))):
            reached = self._rate(self._samples, [x[rows] for x in known])
            reached = np.broadcast_to(reached, (len(targets), len(rows), reached.shape[2]))
            wanted = targets[:, rows, None]
            residuals = (reached - wanted) / np.where(wanted == 0, 1, abs(wanted))
            points[:, rows] = self._solve_from_samples(equations, rows, residuals)
            for i in np.flatnonzero(np.isnan(points[0, rows])).tolist():
                row = int(rows[i])
                row_inputs = [float(x[row]) for x in known]
                solutions.failures[start + row] = self._failure_message(
                    reached[:, i], targets[:, row], row_inputs
                )
        low, high = ([[getattr(x, end)] for x in self.unknowns] for end in ("low", "high"))
        solutions.values[:, start : start + count] = np.clip(self._values(points), low, high)

    def solve(self, known: Mapping[str, Array], targets: Array) -> Solutions:
        """Solves every row.

        `known` has a column for each known input, and `targets` is (outputs, rows).
        """
        solutions = Solutions(np.empty(targets.shape))
        with np.errstate(all="ignore"):
            for start in range(0, targets.shape[1], _ROWS_PER_CHUNK):
                part = slice(start, start + _ROWS_PER_CHUNK)
                self._solve_chunk(
                    [x[part] for x in known.values()], targets[:, part], solutions, start
                )
        return solutions

    def other_solutions(
        self, known: Mapping[str, Array], targets: Array, found: float
    ) -> list[str]:
        """Returns the solutions other than `found` of a single row, formatted with their unit.

        With several unknowns it does not look for any.
        """
        if len(self.unknowns) > 1:
            return []
        columns, samples = list(known.values()), self._samples[0]
        with np.errstate(all="ignore"):
            residuals = self._rate(self._samples, columns)[0, 0] - targets[0, 0]
            intervals = np.flatnonzero(residuals[:-1] * residuals[1:] < 0)
            rows = np.zeros(len(intervals), dtype=np.intp)
            points = bisect(
                self._equations(columns, targets), rows, samples[intervals], samples[intervals + 1]
            )
        others = points[abs(points - np.arcsinh(found / self._scales[0, 0])) > 1e-4]
        return [self._text(self.unknowns[0].name, x) for x in self._values(others)[0].tolist()]
