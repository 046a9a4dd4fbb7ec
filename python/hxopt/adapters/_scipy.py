"""Wraps a case as the functions, bounds and constraints that `scipy.optimize` takes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hxopt._public_case import Case
from hxopt.adapters._flat import Flat


class ScipyProblem:
    """The objective `fun` of a case, its gradient `jac`, and its bounds and constraints."""

    def __init__(self, case: Case) -> None:
        from scipy.optimize import Bounds, NonlinearConstraint

        self._flat = flat = Flat(case)
        self.bounds = Bounds(flat.low, flat.high)
        self.integrality = flat.integer
        self.constraints = NonlinearConstraint(self._excesses, -np.inf, 0, jac=self._excess_slopes)
        self.design = flat.design

    def _scores(self, x: ArrayLike) -> Any:
        """Returns the objective and then the constraints, for one design or a batch in columns."""
        scores = self._flat.scores(np.atleast_2d(np.transpose(x)))
        return scores if np.ndim(x) > 1 else scores[:, 0]

    def fun(self, x: ArrayLike) -> Any:
        return self._scores(x)[0]

    def jac(self, x: ArrayLike) -> Any:
        return self._flat.jacobian(x)[0]

    def _excess_slopes(self, x: ArrayLike) -> Any:
        """Returns the Jacobian of `_excesses` at one design."""
        return self._flat.jacobian(x)[1:]

    def _excesses(self, x: ArrayLike) -> Any:
        """Returns the value of each constraint, which is above 0 if its limit is broken."""
        return self._scores(x)[1:]


def to_scipy(case: Case) -> ScipyProblem:
    """A case for ``scipy.optimize``.

    The functions take one design, or a batch (variables, n) as with ``vectorized=True``. The
    exact gradients, ``jac`` and that of the constraints, take one design.

    Returns
    -------
    object
        With the attributes ``fun``, ``jac``, ``bounds``, ``constraints`` and ``integrality``.
    """
    return ScipyProblem(case)
