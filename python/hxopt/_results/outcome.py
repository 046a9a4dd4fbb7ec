"""The data of a result, apart from the ways in which it is shown and saved."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hxopt._problem.base import BaseProblem, formulation
from hxopt._problem.formulation import Optimality
from hxopt._problem.limits import Margin, margins_of, tightest
from hxopt._units.display import System

HISTORY = np.dtype(
    [("evaluations", np.int64), ("objective", np.float64), ("violation", np.float64)]
)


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
    """A warning if a run was ended by one of the solver's own caps."""
    return [_CAP_WARNINGS[stopped_by]] if stopped_by in _CAP_WARNINGS else []


@dataclass(frozen=True)
class AsSaved:
    """What a saved result said of its design. Today's model may say otherwise."""

    version: str
    margins: tuple[Margin, ...]
    warnings: tuple[str, ...]
    phases: dict[str, str]
    kkt_residual: float | None = None


@dataclass(frozen=True, eq=False)
class Outcome:
    """`Result` documents the fields."""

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
    unpolished: float | None = None
    penalty_optimum: dict[str, Any] | None = field(default=None, repr=False, kw_only=True)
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
        # A pickle of an earlier release may lack outputs, and have other numbers than today's.
        margins = margins_of((x for x in problem.limits if x.output in self.rating), self.rating)
        if prices := _optimality(self).shadow_prices:
            priced = zip(margins, prices, strict=False)
            if len(margins) == len(problem.limits):
                margins = tuple(replace(x, shadow_price=p * x.active + 0.0) for x, p in priced)
        return tightest(margins)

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
    if not result.feasible:
        return Optimality()
    return formulation(result.case).optimality(result.design, result.objective)


def as_saved(result: Outcome) -> AsSaved | None:
    """None unless the result was loaded from a file."""
    return result._saved  # noqa: SLF001 (a field of Result, which must not be public)


def warnings_of(result: Outcome, system: System) -> list[str]:
    if (saved := as_saved(result)) is not None:
        return list(saved.warnings)
    diagnostics = formulation(result.case).diagnostics
    return [*cap_warnings(result.stopped_by), *diagnostics.warnings(result.rating, system)]


def phases_of(result: Outcome) -> dict[str, str]:
    saved = as_saved(result)
    return formulation(result.case).diagnostics.phases() if saved is None else saved.phases


def merit(result: Outcome) -> tuple[float, float]:
    """Orders results feasibility first. Lower is better."""
    return result.violation, formulation(result.case).sign * result.objective
