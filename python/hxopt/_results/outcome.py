"""Defines `Outcome`, the base class that holds the data of a `Result`.

The code that presents a result takes an `Outcome`, so that `Result` can import that code without a
circular import.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxopt._problem.base import BaseProblem, formulation
from hxopt._problem.formulation import Optimality
from hxopt._problem.limits import Margin, margins_of, tightest_margins
from hxopt._units.display import System

#: The dtype of `Result.history`.
HISTORY = np.dtype(
    [("evaluations", np.int64), ("objective", np.float64), ("violation", np.float64)]
)


#: The warning for each value of `stopped_by` that means that the solver hit a cap on its effort.
_CAP_WARNINGS = {
    "branches": "the solver reached its cap on branches before it had ruled out every count and "
    "stock size, so there may be a better design; offer fewer choices, or, if the properties "
    "are fixed, prove the case",
    "iterations": "the solver reached its cap on iterations before the design had settled, so "
    "there may be a better one close by",
    "checks": "the solver found no better design, but reached the cap on its check against bounds "
    "before it had ruled one out; prove the case to be sure",
}


def cap_warnings(stopped_by: str) -> list[str]:
    """Returns a list with a warning if the solver hit a cap on its effort, or an empty list."""
    return [_CAP_WARNINGS[stopped_by]] if stopped_by in _CAP_WARNINGS else []


@dataclass(frozen=True)
class AsSaved:
    """The parts of a saved result that a new result would compute from its model.

    A loaded result reports these as they were saved, since the installed model may differ.
    """

    #: The version of hxopt that saved the result.
    version: str
    margins: tuple[Margin, ...]
    warnings: tuple[str, ...]
    phases: dict[str, str]
    kkt_residual: float | None = None


@dataclass(frozen=True, eq=False)
class Outcome:
    """The fields of a `Result`, which documents them, and the properties that follow from them."""

    case: BaseProblem = field(repr=False)
    design: dict[str, Any]
    rating: dict[str, float] = field(repr=False)
    objective: float
    violation: float
    evaluations: int
    history: NDArray[Any] = field(repr=False)
    seed: int
    algorithm: str
    stopped_by: str
    #: The objective before the local search, if there was one.
    unpolished: float | None = None
    #: With a penalty, the design that the run converged to, with its scores and its rating.
    penalty_optimum: dict[str, Any] | None = field(default=None, repr=False, kw_only=True)
    #: Whether bounds have ruled out a better design. None if that does not apply.
    checked: bool | None = field(default=None, kw_only=True)
    _saved: AsSaved | None = field(default=None, repr=False, kw_only=True)

    @property
    def feasible(self) -> bool:
        """Whether the design keeps every limit."""
        return self.violation == 0

    @property
    def margins(self) -> tuple[Margin, ...]:
        """How the design stands against each limit."""
        if self._saved is not None:
            return self._saved.margins
        problem = formulation(self.case)
        # A result from an earlier release's pickle may lack some outputs of the installed model.
        margins = margins_of((x for x in problem.limits if x.output in self.rating), self.rating)
        if prices := _optimality(self).shadow_prices:
            priced = zip(margins, prices, strict=False)
            if len(margins) == len(problem.limits):
                # A limit that is not active gets the price 0. Adding 0.0 turns -0.0 into 0.0.
                margins = tuple(replace(x, shadow_price=p * x.active + 0.0) for x, p in priced)
        return tightest_margins(margins)

    @property
    def kkt_residual(self) -> float | None:
        """How far the design is from a local optimum, with its counts and stock sizes held.

        It is the largest error in the Karush-Kuhn-Tucker conditions, in the logarithms of the
        variables and outputs. It is None for an infeasible design, for one with no continuous
        variable, and for a `Problem`, whose function would have to be called again.
        """
        return (self._saved or _optimality(self)).kkt_residual

    @property
    def warnings(self) -> tuple[str, ...]:
        """What to be wary of in this design, such as an inlet that is too hot for the metal."""
        return tuple(warnings_of(self, "si"))


def _optimality(result: Outcome) -> Optimality:
    """Returns the KKT residual and the shadow prices, which are None for an infeasible design."""
    if not result.feasible:
        return Optimality()
    return formulation(result.case).optimality(result.design, result.objective)


def as_saved(result: Outcome) -> AsSaved | None:
    """Returns what a result's file recorded, or None if it was not loaded from a file."""
    return result._saved  # noqa: SLF001 (a field of Result, which must not be public)


def warnings_of(result: Outcome, system: System) -> list[str]:
    """Returns a result's warnings in these units. A loaded result's are returned as saved."""
    if (saved := as_saved(result)) is not None:
        return list(saved.warnings)
    diagnostics = formulation(result.case).diagnostics
    return [*cap_warnings(result.stopped_by), *diagnostics.warnings(result.rating, system)]


def phases_of(result: Outcome) -> dict[str, str]:
    """Returns the phase of each stream. A loaded result's are returned as saved."""
    saved = as_saved(result)
    return formulation(result.case).diagnostics.phases() if saved is None else saved.phases


def feasibility_first(result: Outcome) -> tuple[float, float]:
    """Returns a sort key that ranks results by violation and then by objective, best first."""
    return result.violation, formulation(result.case).sign * result.objective
