"""Defines `Formulation`, the interface through which solvers and reports use a problem.

`CompiledModel` implements it for a `Case`, and `FunctionFormulation` for a `Problem`.
"""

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
    """How near a design is to a local optimum. A field is None if it cannot be computed."""

    #: The largest error in the Karush-Kuhn-Tucker conditions.
    kkt_residual: float | None = None
    #: d(objective) / d(bound) for each of the problem's limits, if the design is a local optimum.
    shadow_prices: list[float] | None = None


class Diagnostics:
    """The warnings, notes and hints that accompany results. This base class gives none."""

    def warnings(self, rating: Mapping[str, float], system: System = "si") -> list[str]:
        """Returns the warnings on a rated design, which do not make it infeasible."""
        return []

    def infeasibility_hints(
        self, margin: Margin, rating: Mapping[str, float], system: System
    ) -> list[str]:
        """Returns any known reasons why no design at all could meet a broken limit."""
        return []

    def verification_advice(self) -> str:
        """Returns advice on an optimum that branch and bound has not confirmed as global, or ""."""
        return ""

    def phases(self) -> dict[str, str]:
        """Returns the phase that each stream is taken to have."""
        return {}

    def notes(self, rating: Mapping[str, float], system: System) -> list[str]:
        """Returns notes on the method, and on how inputs such as a gauge pressure were read."""
        return []

    def warn_of_unused_inputs(self) -> None:
        """Warns of inputs that are given but have no effect."""


class Formulation(ABC):
    """An optimisation problem: its variables, objective and limits, and how to score designs.

    Arrays of designs have the shape (n, variables), and are in SI.
    """

    space: Space
    maximize: bool
    #: The evaluations that the default solver spends on differential evolution (DE), unless the
    #: user sets a budget.
    global_budget: int
    #: Whether SQP from a few starts finds the optimum, so that the default solver can skip DE.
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
        """Returns the name of the objective in `rating`. Raises `InputError` if there is none."""

    @abstractmethod
    def score(self, designs: Array, threads: int, penalty: float | None) -> Array:
        """Returns the scores of n designs, as an array of shape (2, n), or (3, n) with a penalty.

        Its rows are the objective, the violation and the penalised objective. The violation sums
        the amounts by which limits are broken, and is infinite if the design cannot be rated.
        """

    @abstractmethod
    def search_locally(self, settings: _core.SolverSettings) -> _core.SolverOutcome:
        """Runs the core's solver on this problem, and returns its best design and its history."""

    @abstractmethod
    def rating(
        self, design: Mapping[str, float], objective: float, violation: float
    ) -> dict[str, float]:
        """Returns the outputs by name that a result shows for a design with these scores."""

    @abstractmethod
    def tables(self) -> dict[str, Any]:
        """Returns the plain data that a saved result keeps, to rebuild the problem from."""

    def entries_as_written(self) -> dict[str, Any]:
        """Returns the values of a case that lose information in SI, by key and as written.

        For example, a price per ft2 must be converted again if the area exponent changes. See
        `Spec.kept_as_written`.
        """
        return {}

    def evaluate(self, designs: Array, threads: int, penalty: float | None) -> Array:
        """Returns the scores for the public ``evaluate``, in the same form as `score`.

        Here a design whose rating would be refused counts as one that cannot be rated. `score`
        gives it a finite violation, which leads a search back to the feasible region.
        """
        return self.score(designs, threads, penalty)

    def violations(self, designs: Array) -> Array | None:
        """Returns the violation of each design, or None if the problem has no limits."""
        return self.score(designs, threads=0, penalty=None)[1] if self.limits else None

    def position_scorer(self, threads: int, penalty: float | None) -> Callable[[Array], Array]:
        """Returns a function like `score` that takes positions in the unit cube, not designs."""
        return lambda positions: self.score(self.space.decode(positions), threads, penalty)

    def penalized(self, objective: Array, excesses: Array, penalty: float) -> Array:
        """Returns each objective, made worse by `penalty` times the sum of its squared excesses.

        `excesses` is (limits, n), and says by how much each limit is broken. The core's scoring
        programs apply the same static penalty themselves.
        """
        with np.errstate(invalid="ignore", over="ignore"):
            charge: Array = penalty * np.square(excesses).sum(axis=0)
            return objective + self.sign * charge

    def optimality(self, design: Mapping[str, float], objective: float) -> Optimality:
        """Returns how near a feasible design is to a local optimum.

        The fields are None if the design does not score `objective`, as when it comes from a
        release with another model.
        """
        return Optimality()

    def idle_variables(self, design: Mapping[str, Any]) -> list[str]:
        """Returns the variables that have no effect with the options that a design has chosen."""
        return []

    def read_target(self, given: object) -> float:
        """Checks the argument ``target``, a value of the objective, and returns it in SI."""
        return check_number("target", given)

    def measure(self, name: str) -> Measure:
        """Returns the `Measure` of an input or an output."""
        return Measure()

    def headline_outputs(self) -> list[str]:
        """Returns the names of the outputs that a summary lists, in order."""
        return []
