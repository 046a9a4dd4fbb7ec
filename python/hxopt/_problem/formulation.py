"""The side of a `Case` or a `Problem` that the rest of hxopt works with."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from hxopt import _core
from hxopt._problem.limits import Limit, Margin
from hxopt._problem.variables import Space
from hxopt._units.display import System
from hxopt._units.measure import Measure
from hxopt._util.arrays import Array
from hxopt._util.errors import check_number


class Optimality(NamedTuple):
    """Each is None where it cannot be had."""

    kkt_residual: float | None = None
    #: One for each of the problem's limits, if the design is a local optimum.
    shadow_prices: list[float] | None = None


class Diagnostics:
    """What to tell the user beside the numbers. This base class has nothing to tell."""

    def warnings(self, rating: Mapping[str, float], system: System = "si") -> list[str]:
        """What to be wary of in a design, though it breaks no limit."""
        return []

    def infeasibility_hints(
        self, margin: Margin, rating: Mapping[str, float], system: System
    ) -> list[str]:
        """Why no design at all could meet a broken limit, where that is known."""
        return []

    def verification_advice(self) -> str:
        """How to make sure of an optimum that was not checked against bounds, or ""."""
        return ""

    def phases(self) -> dict[str, str]:
        """The phase that each stream is taken to have."""
        return {}

    def notes(self, rating: Mapping[str, float], system: System) -> list[str]:
        """What inputs such as a gauge pressure were turned into, and facts about the method."""
        return []

    def warn_of_unused_inputs(self) -> None:
        """Warns of inputs that are given but have no effect."""


class Formulation(ABC):
    """Variables, an objective, limits, and the means to score designs."""

    space: Space
    maximize: bool
    #: The evaluations that the default solver gives to a population, if it begins with one.
    global_budget: int
    #: Whether descents from a few starts find the optimum, so that it needs no population.
    nearly_convex = False
    #: Whether the scores of the core's solver may differ from `score`'s in the last digits.
    solver_rounding_differs = False
    #: The limits on the values that `rating` gives.
    limits: tuple[Limit, ...] = ()
    diagnostics = Diagnostics()
    #: The best feasible objective, where the user says that it is known. Only studies read it.
    optimum: float | None = None
    title = "Result"
    description = ""

    @property
    def sign(self) -> float:
        """The factor that makes a lower objective the better one."""
        return -1.0 if self.maximize else 1.0

    @abstractmethod
    def goal(self) -> str:
        """The name of the objective in `rating`. Raises `InputError` if there is none."""

    @abstractmethod
    def score(self, designs: Array, threads: int, penalty: float | None) -> Array:
        """The rows objective, violation and, with a penalty, the penalised objective."""

    @abstractmethod
    def search_locally(self, settings: _core.SolverSettings) -> _core.SolverOutcome:
        """Runs the core's solver."""

    @abstractmethod
    def rating(
        self, design: Mapping[str, float], objective: float, violation: float
    ) -> dict[str, float]:
        """The values that a result shows of its design, which has those scores."""

    @abstractmethod
    def tables(self) -> dict[str, Any]:
        """What a saved result keeps, to rebuild the problem from."""

    def typed(self) -> dict[str, Any]:
        """By their keys, the entries that say more as they were typed than `tables` does."""
        return {}

    def evaluate(self, designs: Array, threads: int, penalty: float | None) -> Array:
        """`score` for users, to whom a design is impossible if its rating would be refused."""
        return self.score(designs, threads, penalty)

    def violations(self, designs: Array) -> Array | None:
        """Those of designs whose objective is known already. None if it has no limits."""
        return self.score(designs, 0, None)[1] if self.limits else None

    def position_scorer(self, threads: int, penalty: float | None) -> Callable[[Array], Array]:
        """`score` for positions in the unit cube."""
        return lambda positions: self.score(self.space.decode(positions), threads, penalty)

    def penalized(self, objective: Array, excesses: Array, penalty: float) -> Array:
        """The static penalty for scores from outside the core. `excesses` is (limits, n)."""
        with np.errstate(invalid="ignore", over="ignore"):
            charge: Array = penalty * np.square(excesses).sum(axis=0)
            return objective + self.sign * charge

    def optimality(self, design: Mapping[str, float], objective: float) -> Optimality:
        """How near a feasible design is to a local optimum, if it has this objective today."""
        return Optimality()

    def idle_variables(self, design: Mapping[str, Any]) -> list[str]:
        """Those that have no effect with the options that a design has."""
        return []

    def read_target(self, given: object) -> float:
        """A value of the objective, in SI."""
        return check_number("target", given)

    def measure(self, name: str) -> Measure:
        """That of an input or an output."""
        return Measure()

    def headline_outputs(self) -> list[str]:
        """Those that a summary lists, in order."""
        return []
