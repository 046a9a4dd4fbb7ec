"""Defines `Incumbent`, the best design of a run so far, from which its `Result` is made."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from hxopt import _core
from hxopt._problem.base import BaseProblem, formulation
from hxopt._results.outcome import HISTORY
from hxopt._results.result import Result
from hxopt._util.arrays import Array


@dataclass
class Incumbent:
    """The best design of a run, and the history of improvements that led to it.

    Objectives in `steps` are multiplied by `Formulation.sign`, so that lower is always better.
    """

    case: BaseProblem
    design: Array
    #: The evaluations so far, the objective and the violation at each improvement. The last entry
    #: belongs to `design`.
    steps: list[tuple[float, float, float]]
    evaluations: int
    #: With a penalty, the design that the run converged to, with its scores and its rating.
    penalty_optimum: dict[str, Any] | None = None
    #: Whether branch and bound has ruled out a better design. See `Result`.
    checked: bool = False

    def __post_init__(self) -> None:
        self.problem = formulation(self.case)

    @classmethod
    def from_design(cls, case: BaseProblem, design: Sequence[float]) -> Self:
        """Evaluates one design, and returns it as the incumbent of a run of one evaluation."""
        incumbent = cls(case, np.array(design, np.float64), [(1, math.inf, math.inf)], 1)
        incumbent.rescore()
        return incumbent

    @classmethod
    def from_record(cls, case: BaseProblem, record: _core.RunRecord, *, penalised: bool) -> Self:
        """Returns the incumbent of a run that a `RunTracker` has recorded.

        If the run was `penalised`, the design with the best penalised objective is kept too, as
        `penalty_optimum`.
        """
        problem = formulation(case)
        best, leader = problem.space.decode(np.array([record.best, record.fittest]))
        found = cls(case, best, list(map(tuple, record.history.tolist())), record.evaluations)
        objective, violation = record.fittest_scores
        if penalised and math.isfinite(objective + violation):
            design, objective = problem.space.design(leader), problem.sign * objective
            scores = {"objective": objective, "violation": violation}
            rating = problem.rating(design, objective, violation)
            found.penalty_optimum = {"design": design, **scores, "rating": rating}
        return found

    @classmethod
    def from_outcome(cls, case: BaseProblem, found: _core.SolverOutcome) -> Self:
        """Returns the incumbent of a run of the core's solver."""
        incumbent = cls(case, np.array(found.design), found.history, found.evaluations)
        incumbent.checked = found.checked
        incumbent.rescore()
        return incumbent

    @property
    def violation_and_objective(self) -> tuple[float, float]:
        """The design's violation and objective. As a sort key, it ranks feasibility first."""
        return self.steps[-1][2], self.steps[-1][1]

    def rescore(self) -> None:
        """Replaces the design's scores with those that `Formulation.score` gives.

        The core's solver may round differently, and a result must agree with a later evaluation.
        """
        scores = self.problem.score(self.design[np.newaxis], threads=1, penalty=None)
        objective, violation = scores[:, 0].tolist()
        self.steps[-1] = self.steps[-1][0], self.problem.sign * objective, violation

    def result(
        self, seed: int, algorithm: str, stopped_by: str, unpolished: float | None = None
    ) -> Result:
        """Returns the run's `Result`, in which objectives have their true sign.

        `unpolished` is the objective before the local search, and already has its true sign.
        """
        violation, objective = self.violation_and_objective
        steps = list(self.steps)
        if steps[-1][0] < self.evaluations:
            steps.append((self.evaluations, objective, violation))
        history = np.array(steps, dtype=HISTORY)
        history["objective"] *= self.problem.sign
        objective *= self.problem.sign
        design = self.problem.space.design(self.design)
        return Result(
            case=self.case,
            design=design,
            rating=self.problem.rating(design, objective, violation),
            objective=objective,
            violation=violation,
            evaluations=self.evaluations,
            history=history,
            seed=seed,
            algorithm=algorithm,
            stopped_by=stopped_by,
            unpolished=unpolished,
            penalty_optimum=self.penalty_optimum,
            checked=self.checked if design else None,
        )
