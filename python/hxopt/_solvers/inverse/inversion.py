"""Finds the values of some inputs at which as many outputs have given values, for many rows."""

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

_SCANNED = 129  # values of one unknown, where Newton's method has failed
_RESTARTS = 24  # of several
_ROWS_AT_ONCE = 16384  # so that the arrays stay in the cache


@dataclass
class Answers:
    values: Array  # (unknowns, rows), NaN where there is none
    #: Why, for each of those rows.
    failures: dict[int, str] = field(default_factory=dict)


class Inversion:
    """`known` names the other inputs that are given by row."""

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
        slopes = [derivative_name(output, name) for output in outputs for name in names]
        self._rater = model.rater(self._inputs, self.outputs)
        sheet = model.sheet(self._inputs, wanted=slopes)
        self._linearised = sheet.bare_rating_program([*outputs, *slopes])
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

    def _values(self, places: Array) -> Array:
        return np.asarray(self._scales * np.sinh(places))

    def _equations(self, known: Sequence[Array], targets: Array) -> Equations:
        count, sizes = len(self.unknowns), np.where(targets == 0, 1, abs(targets))

        def linearise(places: Array, rows: Indices) -> tuple[Array, Array]:
            values = self._values(places)
            columns = [*values, *(column[rows] for column in known)]
            table = self._linearised.columns(columns, places.shape[1], 1)
            size, rates = sizes[:, rows], np.sqrt(values**2 + self._scales**2)
            slopes = table[count:].reshape(count, count, -1) * rates / size[:, None]
            return (table[:count] - targets[:, rows]) / size, slopes

        return Equations(linearise, self._low, self._high)

    def _rate(self, places: Array, known: Sequence[Array]) -> Array:
        """(outputs, rows, places), for each row at each of the places."""
        rows, count = len(known[0]) if known else 1, places.shape[1]
        columns = [*np.tile(self._values(places), rows), *(np.repeat(x, count) for x in known)]
        table = self._rater.program.columns(columns, rows * count, 1)
        table[:, self._rater.refused(table[-1])] = np.nan
        return table[:-1].reshape(-1, rows, count)

    @functools.cached_property
    def _trials(self) -> Array:
        """Places all over the ranges, (unknowns, places)."""
        count = len(self.unknowns)
        shares = np.linspace(-1, 1, _SCANNED)[None]
        if count > 1:
            shares = np.random.default_rng(0).uniform(-1, 1, (count, 8 * _RESTARTS))
        # They are closer near the guess, where the narrow range of a real fluid may lie.
        reach = np.where(shares < 0, self._guess - self._low, self._high - self._guess)
        return np.asarray(self._guess + shares**3 * reach)

    def _try_harder(self, equations: Equations, rows: Indices, misses: Array) -> Array:
        """`misses` is the outputs less their targets, at the trials."""
        found = np.full((len(self.unknowns), len(rows)), np.nan)
        if len(self.unknowns) == 1:
            crosses, trials = misses[0, :, :-1] * misses[0, :, 1:] <= 0, self._trials[0]
            distance = np.where(crosses, abs(np.arange(_SCANNED - 1) - _SCANNED / 2), np.inf)
            some = crosses.any(axis=1)
            cell = distance.argmin(axis=1)[some]
            found[0, some] = bisect(equations, rows[some], trials[cell], trials[cell + 1])
            return found
        order = np.argsort(np.square(misses).sum(axis=0), axis=1)
        for rank in range(_RESTARTS):
            left = np.flatnonzero(np.isnan(found[0]))
            found[:, left] = newton(equations, rows[left], self._trials[:, order[left, rank]])
        return found

    def _text(self, name: str, value: float) -> str:
        return self._model.measure(name).text(value)

    def _why_not(self, reached: Array, targets: Array, known: Sequence[float]) -> str:
        """`reached` is (outputs, trials) of one row."""
        if not np.isfinite(targets).all():
            return f"the given {' or '.join(self.outputs)} is not a finite number"
        usable = np.isfinite(reached[0])
        if not usable.any():
            row = dict(zip(self._inputs, [*(x.guess for x in self.unknowns), *known], strict=True))
            return self._rater.cause(self._rater.program.matrix([[*row.values()]], 1)[-1, 0], row)

        def spans(names: Sequence[str], table: Array, verb: str) -> str:
            return " and ".join(
                f"{name} {verb}from {self._text(name, x.min())} to {self._text(name, x.max())}"
                for name, x in zip(names, table[:, usable], strict=True)
            )

        asked = zip(self.outputs, targets.tolist(), strict=True)
        wanted = " with ".join(f"{name} = {self._text(name, x)}" for name, x in asked)
        tried = self._values(self._trials)
        within = (reached[:, usable].min(1) <= targets) & (targets <= reached[:, usable].max(1))
        end = ""
        if within.all() and len(targets) == 1:
            end = ", but it jumps over that value"
        elif within.all():
            end = ". These values may not go together, or may not tell the unknowns apart"
        names = [x.name for x in self.unknowns]
        return (
            f"no solution was found for {wanted}: with {spans(names, tried, '')}, "
            f"{spans(self.outputs, reached, 'goes ')}{end}"
        )

    def _solve_some(
        self, known: Sequence[Array], targets: Array, answers: Answers, start: int
    ) -> None:
        count = targets.shape[1]
        equations = self._equations(known, targets)
        places = newton(equations, np.arange(count), np.repeat(self._guess, count, axis=1))
        if len(rows := np.flatnonzero(np.isnan(places[0]))):
            reached = self._rate(self._trials, [x[rows] for x in known])
            reached = np.broadcast_to(reached, (len(targets), len(rows), reached.shape[2]))
            wanted = targets[:, rows, None]
            misses = (reached - wanted) / np.where(wanted == 0, 1, abs(wanted))
            places[:, rows] = self._try_harder(equations, rows, misses)
            for i in np.flatnonzero(np.isnan(places[0, rows])).tolist():
                row = int(rows[i])
                own = [float(x[row]) for x in known]
                answers.failures[start + row] = self._why_not(reached[:, i], targets[:, row], own)
        low, high = ([[getattr(x, end)] for x in self.unknowns] for end in ("low", "high"))
        answers.values[:, start : start + count] = np.clip(self._values(places), low, high)

    def solve(self, known: Mapping[str, Array], targets: Array) -> Answers:
        """`targets` is (outputs, rows)."""
        answers = Answers(np.empty(targets.shape))
        with np.errstate(all="ignore"):
            for start in range(0, targets.shape[1], _ROWS_AT_ONCE):
                part = slice(start, start + _ROWS_AT_ONCE)
                self._solve_some(
                    [x[part] for x in known.values()], targets[:, part], answers, start
                )
        return answers

    def other_solutions(
        self, known: Mapping[str, Array], targets: Array, found: float
    ) -> list[str]:
        """For one row, as text. They are looked for only if there is one unknown."""
        if len(self.unknowns) > 1:
            return []
        columns, trials = list(known.values()), self._trials[0]
        with np.errstate(all="ignore"):
            misses = self._rate(self._trials, columns)[0, 0] - targets[0, 0]
            cells = np.flatnonzero(misses[:-1] * misses[1:] < 0)
            rows = np.zeros(len(cells), dtype=np.intp)
            places = bisect(
                self._equations(columns, targets), rows, trials[cells], trials[cells + 1]
            )
        others = places[abs(places - np.arcsinh(found / self._scales[0, 0])) > 1e-4]
        return [self._text(self.unknowns[0].name, x) for x in self._values(others)[0].tolist()]
