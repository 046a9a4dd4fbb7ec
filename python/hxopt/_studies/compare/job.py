"""Runs one task of a comparison: one algorithm on one case, for a group of seeds."""

import time
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from hxopt._problem.base import BaseProblem
from hxopt._results.result import Result
from hxopt._solvers.local_search import polish, solver_settings
from hxopt._solvers.outside import Optimiser, run_outside
from hxopt._solvers.runs import before_polishing, solve_quietly
from hxopt._studies.compare.statistics import Run
from hxopt.algorithms import Algorithm

#: What can be compared: an `Algorithm`, a user's optimiser function, or None (the default solver).
AlgorithmLike: TypeAlias = Algorithm | Optimiser | None


def _stored_run(result: Result, seconds: float) -> dict[str, Any]:
    """Returns a run's record for the journal: the fields of `Run`, in the objective's true sign."""
    feasible = result.history[result.history["violation"] == 0]
    stored = {
        "objective": result.objective,
        "violation": result.violation,
        "evaluations": result.evaluations,
        "seconds": seconds,
        "at": feasible["evaluations"].tolist(),
        "bests": feasible["objective"].tolist(),
    }
    if result.penalty_optimum:  # with a penalty: the design whose penalised objective is least
        stored["ended_feasible"] = not result.penalty_optimum["violation"]
    return stored


def read_run(stored: dict[str, Any], sign: float) -> Run:
    """Returns the `Run` of a stored record. `sign` multiplies objectives so lower is better."""
    converted = {
        "objective": sign * stored["objective"],
        "at": np.array(stored["at"]),
        "bests": sign * np.array(stored["bests"]),
    }
    return Run(**stored | converted)


@dataclass(frozen=True)
class ComparisonJob:
    """The settings that all runs share. Calling it with a task returns a record for each seed."""

    evaluations: int
    penalty: float | None
    polish: bool

    def _run_outside_optimiser(self, case: BaseProblem, optimiser: Optimiser, seed: int) -> Result:
        """Runs a user's optimiser function, followed by the local search if `polish` is set."""
        budget = before_polishing(self.evaluations) if self.polish else self.evaluations
        incumbent = run_outside(case, optimiser, budget, seed, self.penalty)
        if (
            self.polish
            and polish(incumbent, solver_settings(seed, self.evaluations)) == "interrupt"
        ):
            raise KeyboardInterrupt
        return incumbent.result(seed, "outside", "evaluations")

    def _results(
        self, case: BaseProblem, algorithm: AlgorithmLike, seeds: list[int]
    ) -> list[Result]:
        if algorithm is None:
            return solve_quietly(case, None, seeds, self.evaluations, for_comparison=True)
        if isinstance(algorithm, Algorithm):
            options = {"penalty": self.penalty, "polish": self.polish}
            return solve_quietly(case, algorithm, seeds, self.evaluations, **options)
        return [self._run_outside_optimiser(case, algorithm, seed) for seed in seeds]

    def __call__(self, task: tuple[BaseProblem, AlgorithmLike, list[int]]) -> list[dict[str, Any]]:
        start = time.perf_counter()
        results = self._results(*task)
        seconds = (time.perf_counter() - start) / len(results)
        return [_stored_run(result, seconds) for result in results]
