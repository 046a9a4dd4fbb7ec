"""Defines `BaseProblem`, the base class of `Case` and `Problem`, and `Evaluation`."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hxopt._problem.formulation import Formulation
from hxopt._util.arrays import Array, as_floats
from hxopt._util.errors import InputError, check_penalty, check_threads, short_repr

_FLOAT64 = np.dtype(np.float64)


@dataclass(slots=True)
class Evaluation:
    """The scores of a population, one value a row.

    Attributes
    ----------
    objective
        The objective's own value, also when it is maximised. Infinitely bad for an impossible row.
    violation
        The sum of each limit's excess as a share of its size: 0 for a feasible row, and infinite
        for an impossible one, which is one that `Case.rate` refuses.
    penalized
        The objective made worse by the static penalty, if one was asked for.
    """

    objective: Array
    violation: Array
    penalized: Array | None = None


class BaseProblem:
    """The public part that `Case` and `Problem` share."""

    _formulation: Formulation

    @property
    def variables(self) -> tuple[str, ...]:
        """The searched names, in the order of the columns of `evaluate`."""
        return self._formulation.space.names

    @property
    def bounds(self) -> Array:
        """The least and the greatest value of each variable, (variables, 2)."""
        return np.array([(v.low, v.high) for v in self._formulation.space.variables]).reshape(-1, 2)

    @property
    def maximize(self) -> bool:
        """Whether a greater objective is better."""
        return self._formulation.maximize

    def evaluate(
        self, X: ArrayLike, threads: int | None = None, *, penalty: float | None = None
    ) -> Evaluation:
        """Score a population.

        Parameters
        ----------
        X
            One design a row, (n, len(variables)), in SI. A float64 array is read in place, in any
            memory order. Values are taken as they are: neither clipped nor rounded.
        threads
            At most this many. By default ``HXOPT_THREADS``, or every CPU that the process may use.
            The result does not depend on it.
        penalty
            R in ``objective + R * sum(excess**2)``, which comes back as ``penalized``.

        Returns
        -------
        Evaluation
            The objective and the violation of each row.
        """
        problem = self._formulation
        rows = X if type(X) is np.ndarray and X.dtype is _FLOAT64 else as_floats("X", X)
        if rows.ndim != 2 or rows.shape[1] != len(problem.space.names):
            raise InputError(
                f"X has shape {rows.shape}; it must be (n, {len(problem.space)}), "
                f"with the columns {', '.join(self.variables)}"
            )
        if penalty is not None:
            return Evaluation(
                *problem.evaluate(rows, check_threads(threads), check_penalty(penalty))
            )
        scores = problem.evaluate(rows, check_threads(threads), penalty=None)
        return Evaluation(scores[0], scores[1])


def formulation(case: object) -> Formulation:
    """Returns the `Formulation` of a `Case` or a `Problem`, which is what the solvers work on.

    Raises an `InputError` for any other object.
    """
    if not isinstance(case, BaseProblem):
        raise InputError(
            f"case is {short_repr(case)}; it must be a Case (see hxopt.load) or a Problem"
        )
    return case._formulation  # noqa: SLF001 (other modules read it only through here)
