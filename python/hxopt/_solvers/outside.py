"""Runs a third-party optimiser for `compare`, on an objective that counts its evaluations."""

import contextlib
import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from hxopt import _core
from hxopt._problem.base import BaseProblem, Evaluation, formulation
from hxopt._solvers.incumbent import Incumbent
from hxopt._util.arrays import Array, as_floats
from hxopt._util.errors import InputError, warn

#: The least value that an infeasible point gets without a penalty. It is above any objective, and
#: its square is still finite.
_INFEASIBLE = 1e100
#: A violation is capped at this, so that the value of an infeasible point stays finite.
_MAX_VIOLATION = 1e20
#: A first point further than this from the cube's centre suggests that the wrong bounds were used.
_FAR_OUTSIDE = 4


class _BudgetSpent(BaseException):
    """Raised through the optimiser to stop it.

    It is not an `Exception`, so that an optimiser with ``except Exception`` cannot swallow it.
    """


class CountedObjective:
    """What `compare` hands to an outside optimiser. It is minimised over the unit cube.

    Attributes
    ----------
    dimension
        The number of variables.
    bounds
        A pair (0, 1) for each. A point beyond them is clipped.
    budget
        The evaluations that the run may have. The call that passes it ends the optimiser.
    seed
        For the optimiser's random numbers.
    """

    def __init__(self, case: BaseProblem, budget: int, seed: int, penalty: float | None) -> None:
        problem = formulation(case)
        self.dimension, self.budget, self.seed = len(problem.space), budget, seed
        self.bounds = [(0.0, 1.0)] * self.dimension
        self._sign, self._score = problem.sign, problem.position_scorer(threads=1, penalty=penalty)
        runs, no_target, no_stall = 1, math.nan, 0
        self._tracker = _core.RunTracker(runs, self.dimension, problem.sign, no_target, no_stall)
        self._spent = 0

    @property
    def evaluations(self) -> int:
        """Those so far."""
        return self._spent

    def evaluate(self, X: ArrayLike) -> Evaluation:
        """Score rows of points, for an optimiser that handles constraints itself.

        Returns
        -------
        Evaluation
            With the sign that makes a lower objective better.
        """
        rows = np.atleast_2d(as_floats("x", X))
        if rows.ndim != 2 or rows.shape[1] != self.dimension or not len(rows):
            raise InputError(
                f"x has shape {np.shape(X)}; "
                f"it must be ({self.dimension},) or (n, {self.dimension})"
            )
        if self._spent >= self.budget:
            raise _BudgetSpent
        if (positions := _core.clamp_to_unit_cube(rows[None, : self.budget - self._spent])) is None:
            raise InputError("x holds NaN; it must hold numbers from 0 to 1")
        if not self._spent and abs(rows - 0.5).max() > _FAR_OUTSIDE:
            warn(
                "an optimiser's first point lies far outside the unit cube, and is clipped to it; "
                "give the optimiser objective.bounds, and not the case's"
            )
        scores = self._score(positions[0])
        self._tracker.record(positions, scores)
        self._spent += scores.shape[1]
        if scores.shape[1] < len(rows):
            raise _BudgetSpent
        return Evaluation(self._sign * scores[0], scores[1], *self._sign * scores[2:])

    def __call__(self, x: ArrayLike) -> Any:
        """One number for a point, or an array for rows of points. Without a penalty, an
        infeasible point gets 1e100 times (1 + its violation).
        """
        scores = self.evaluate(x)
        infeasible = _INFEASIBLE * (1 + np.minimum(scores.violation, _MAX_VIOLATION))
        values: Array = np.where(scores.violation == 0, scores.objective, infeasible)
        if scores.penalized is not None:
            values = np.minimum(scores.penalized, infeasible)
        return values if np.ndim(x) == 2 else float(values[0])


#: A user's function that minimises the objective that it is given.
Optimiser: TypeAlias = Callable[[CountedObjective], object]


def optimiser_name(optimiser: Optimiser) -> str:
    """Returns the name of the optimiser's function or class, for labels and messages."""
    inner = getattr(optimiser, "func", optimiser)  # of a functools.partial
    return getattr(inner, "__name__", type(inner).__name__)


def run_outside(
    case: BaseProblem, optimiser: Optimiser, budget: int, seed: int, penalty: float | None
) -> Incumbent:
    """Runs the optimiser until it returns or spends the budget, and returns its best design.

    That is the best design that it evaluated. The optimiser's own return value is ignored.
    """
    objective = CountedObjective(case, budget, seed, penalty)
    with contextlib.suppress(_BudgetSpent):
        optimiser(objective)
    if not objective.evaluations:
        raise InputError(
            f"{optimiser_name(optimiser)} never called the objective that it was handed"
        )
    record = objective._tracker.run(0)  # noqa: SLF001 (the optimiser must not see it)
    return Incumbent.from_record(case, record, penalised=penalty is not None)
