"""What the driver needs from the thing that it optimises."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._display import System
from ._errors import InputError, check_count, check_number, shown
from ._limits import Limit, Margin
from ._space import Space, Variable
from ._types import Array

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
        for an impossible one.
    penalized
        The objective made worse by the static penalty, if one was asked for.
    """

    objective: Array
    violation: Array
    penalized: Array | None = None


@dataclass(frozen=True)
class Smooth:
    """A problem as a gradient method needs it."""

    variables: tuple[Variable, ...]
    limits: tuple[Limit, ...]
    #: From designs (n, variables) to the objective and each limit's output, (1 + limits, n).
    values: Callable[[Array], Array]
    #: Whether those are positive and close to power laws, and so best handled in logarithms.
    power_laws: bool
    #: Adds to a design the values of the variables that only this form has.
    extend: Callable[[Array], Array] = np.copy


def check_threads(threads: object) -> int:
    """A thread count for the core, which takes 0 for the default."""
    return 0 if threads is None else check_count("threads", threads, 1, _core.MAX_THREADS)


def check_penalty(penalty: object) -> float | None:
    return None if penalty is None else check_number("penalty", penalty, 0, above=True)


def as_floats(key: str, given: object) -> Array:
    """An array of float64, not copied if it is one. Masked values become NaN."""
    try:
        array = np.asanyarray(given)
        if array.dtype.kind in "fiuO":
            return np.asarray(np.ma.filled(array.astype(np.float64, copy=False), np.nan))
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{key} is {shown(given)}; it must be an array of real numbers")


class Target(ABC):
    """The part that `Case` and `Problem` share."""

    _space: Space
    _maximize: bool
    #: The evaluations that the default solver gives to its population search.
    _scouting: int

    @property
    def variables(self) -> tuple[str, ...]:
        """The searched names, in the order of the columns of `evaluate`."""
        return self._space.names

    @property
    def bounds(self) -> Array:
        """The least and the greatest value of each variable, (variables, 2)."""
        return np.array([(v.low, v.high) for v in self._space.variables]).reshape(-1, 2)

    @property
    def maximize(self) -> bool:
        return self._maximize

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
        """
        rows = X if type(X) is np.ndarray and X.dtype is _FLOAT64 else as_floats("X", X)
        if rows.ndim != 2 or rows.shape[1] != len(self._space.names):
            raise InputError(
                f"X has shape {rows.shape}; it must be (n, {len(self._space)}), "
                f"with the columns {', '.join(self.variables)}"
            )
        if penalty is not None:
            return Evaluation(*self._score(rows, check_threads(threads), check_penalty(penalty)))
        scores = self._score(rows, check_threads(threads), None)
        return Evaluation(scores[0], scores[1])

    @abstractmethod
    def _score(self, designs: Array, threads: int, penalty: float | None) -> Array:
        """The rows objective, violation and, with a penalty, penalized."""

    def _penalized(self, objective: Array, excesses: Array, penalty: float) -> Array:
        """The static penalty for scores from outside the core. `excesses` is (limits, n)."""
        with np.errstate(invalid="ignore", over="ignore"):
            charge: Array = penalty * np.square(excesses).sum(axis=0)
            return objective - charge if self._maximize else objective + charge

    def _position_scorer(self, threads: int, penalty: float | None) -> Callable[[Array], Array]:
        """`_score` for positions in the unit cube."""
        return lambda positions: self._score(self._space.decode(positions), threads, penalty)

    @abstractmethod
    def _smooth(self) -> Smooth:
        """The problem for a local search."""

    @abstractmethod
    def _rating(
        self, design: Mapping[str, float], objective: float, violation: float
    ) -> dict[str, float]:
        """What a result shows of its design, which has those scores."""

    @abstractmethod
    def _goal_output(self) -> str:
        """The name of the objective in `_rating`."""

    def _read_target(self, given: object) -> float:
        """A value of the objective, in SI."""
        return check_number("target", given)

    def _unit(self, name: str) -> str:
        """The SI unit of an input or an output."""
        return ""

    @abstractmethod
    def _tables(self) -> dict[str, Any]:
        """What a stored result keeps, to rebuild this from."""

    def _all_limits(self) -> tuple[Limit, ...]:
        """The limits on the values in `_rating`."""
        return ()

    def _warnings(self, rating: Mapping[str, float], system: System = "si") -> list[str]:
        """What to be wary of in a design, though it breaks no limit."""
        return []

    def _hopeless(self, margin: Margin, rating: Mapping[str, float], system: System) -> list[str]:
        """Why no design at all could meet a broken limit, where that is known."""
        return []

    def _warn_of_idle_inputs(self) -> None:  # noqa: B027
        """Warns of inputs that are given but have no effect."""
