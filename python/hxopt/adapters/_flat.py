"""Defines `Flat`, which presents a case as the arrays that other optimisation libraries take."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from hxopt import _core
from hxopt._io.keys import expose_as_outputs
from hxopt._public_case import Case, compiled
from hxopt._util.arrays import Array, as_floats
from hxopt._util.errors import InputError

#: The score of a design that cannot be rated. NaN or infinity would spoil a library's ranking.
_IMPOSSIBLE = 1e30


class Flat:
    """A case as a vector x within bounds, objectives to minimise, and constraints g(x) <= 0.

    A variable with choices appears in x as an index into them. Each constraint is a limit's excess
    as a share of its bound. With `integers_last`, the discrete variables come after the continuous
    ones. Renaming an attribute of this class would break saved pickles of the adapters.
    """

    def __init__(
        self, case: Case, objectives: Sequence[str] = (), *, integers_last: bool = False
    ) -> None:
        self.case = case = expose_as_outputs(case, *objectives)
        model = compiled(case)
        if not case.variables:
            raise InputError(
                f"{case.name or 'the case'} searches nothing; give a range in [design]"
            )
        # Each goal is (output, sign), with the sign 1 to minimise and -1 to maximise.
        goals = list(map(model.read_goal, objectives or [model.goal()]))
        self._outputs = (*(name for name, _ in goals), *(limit.output for limit in model.limits))
        listed = model.space.variables
        order = sorted(range(len(listed)), key=lambda i: integers_last and listed[i].discrete)
        #: For each variable in the case's order, its column in x.
        self._columns = np.argsort(order)
        self._variables = [listed[i] for i in order]
        ends = [(0, v.size - 1) if v.choices else (v.low, v.high) for v in self._variables]
        self.low, self.high = np.array(ends, dtype=np.float64).T
        self.integer = np.array([v.discrete for v in self._variables])
        #: The number of constraints.
        self.constraints = len(model.limits)

        # Each score is output * slope + offset. The constraints are loosened by half of hxopt's
        # tolerance, so that a design which an optimiser leaves on one is still feasible to hxopt.
        # A limit's `sign` is 1 for a minimum, else -1. Its `size` is |bound|, or 1 if that is 0.
        slopes = [-limit.sign / limit.size for limit in model.limits]
        offsets = [x.sign * x.bound / x.size - _core.TOLERANCE / 2 for x in model.limits]
        self._slopes = np.array([*(sign for _, sign in goals), *slopes])[:, np.newaxis]
        self._offsets = np.array([0] * len(goals) + offsets)[:, np.newaxis]

    def _designs(self, X: ArrayLike) -> Array:
        """Converts rows of x to designs: integers are rounded, and indices become their choices."""
        designs = np.array(as_floats("x", X))
        if designs.ndim != 2 or designs.shape[1] != len(self.low):
            names = ", ".join(variable.name for variable in self._variables)
            raise InputError(f"x has {designs.shape[-1]} values a design; it must have {names}")
        for column, variable, low, high in zip(
            designs.T, self._variables, self.low, self.high, strict=True
        ):
            if variable.discrete:
                column[:] = np.rint(column).clip(low, high)
            if variable.choices:
                column[:] = np.interp(column, range(len(variable.choices)), variable.choices)
        return designs.take(self._columns, axis=1)

    def scores(self, X: ArrayLike) -> Array:
        """Returns the scores of the n rows of X, as (objectives + constraints, n)."""
        program = compiled(self.case).rater(self.case.variables, self._outputs).program
        threads = 0  # the core's default
        # The program's last row holds status codes, and is dropped.
        table: Array = program.matrix(self._designs(X), threads)[:-1] * self._slopes + self._offsets
        table[np.isnan(table)] = _IMPOSSIBLE
        return table

    def jacobian(self, x: ArrayLike) -> Array:
        """Returns the Jacobian of `scores` at one x, as (objectives + constraints, variables).

        The derivatives with respect to a discrete variable are 0.
        """
        design = self._designs(np.reshape(as_floats("x", x), (1, -1)))[0]
        point = dict(zip(self.case.variables, design.tolist(), strict=True))
        smooth = [variable.name for variable in self._variables if not variable.discrete]
        table = np.zeros((len(self._outputs), len(design)))
        table[:, ~self.integer] = compiled(self.case).jacobian(point, self._outputs, smooth)
        table *= self._slopes
        return np.nan_to_num(table)

    def design(self, x: ArrayLike) -> dict[str, float]:
        """Returns the design for one x, by name, as `Case.rate` takes it."""
        if not np.isfinite(row := as_floats("x", x)).all():
            raise InputError("x is not finite; the optimiser has found no solution")
        return compiled(self.case).space.design(self._designs(row.reshape(1, -1))[0])
