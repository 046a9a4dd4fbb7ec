"""Holds the runs of all algorithms on one case, and computes their statistics."""

import math
from dataclasses import dataclass
from statistics import fmean, stdev
from typing import Any

import numpy as np

from hxopt._problem.base import BaseProblem, formulation
from hxopt._public_case import Case
from hxopt._render.document import Table
from hxopt._results.proof import rules_out
from hxopt._solvers.prove import quick_proof
from hxopt._solvers.runs import solve_quietly
from hxopt._studies.compare.statistics import (
    Run,
    expected_evaluations,
    pairwise_tests,
    quantiles,
    ranks,
)
from hxopt._units.display import System, number, percent
from hxopt._units.measure import Measure
from hxopt._util.arrays import Array

SIGNIFICANCE = 0.05
#: The gaps to the optimum that serve as targets in the chart of targets reached: five per decade.
GAPS = np.logspace(0, -6, 31)
_QUANTILE_NAMES = ("best", "lower_quartile", "median", "upper_quartile", "worst")


@dataclass(frozen=True)
class Success:
    """The criteria for a successful run. Each field is the argument of `compare` of that name."""

    tolerance: float
    precision: float
    target: float | None


class Contest:
    """The runs of every algorithm on one case, with the optimum that they are judged against.

    If no optimum is given, it is the best objective that the default solver, a quick proof or any
    of the runs has found. A run succeeds once it reaches `target`. The `optimum`, the `target` and
    the runs' objectives are multiplied by `sign`, so that lower is better.

    `runs` is keyed by the algorithm's name, and `goal` is the name of the objective.
    """

    # These defaults serve the pickles of 0.1.0, which lack the attributes.
    #: Whether the optimum was given: by the user, or by a suite with its proof.
    known = False
    #: Runs that come this near to the optimum are all equally good.
    precision = 0.0
    #: Whether gaps are absolute, because the optimum is too near to 0 for relative ones.
    absolute = False

    def __init__(
        self, case: BaseProblem, runs: dict[str, list[Run]], success: Success, optimum: float | None
    ) -> None:
        self.case, self.runs, problem = case, runs, formulation(case)
        self.sign, self.goal = problem.sign, problem.goal()
        optimum = problem.optimum if optimum is None else optimum
        self.known = optimum is not None
        self.proof = None if self.known else quick_proof(case)
        if optimum is None:
            solved = self.proof.result if self.proof else solve_quietly(case)[0]
            scores = [run.score for group in runs.values() for run in group]
            self.optimum = min(
                *scores, self.sign * solved.objective if solved.feasible else math.inf
            )
        else:
            self.optimum = self.sign * optimum
        # The precision applies only to a `Problem`. A `Case` has outputs with units, which may be
        # far smaller than any fixed precision.
        self.precision = 0 if isinstance(case, Case) else success.precision
        self.absolute = abs(self.optimum) <= 100 * self.precision
        self.target = self.optimum + max(success.tolerance * abs(self.optimum), self.precision)
        if success.target is not None:
            self.target = self.sign * success.target
        self.ranks = ranks(runs)
        self.tests = pairwise_tests(self.ranks)

    @property
    def measure(self) -> Measure:
        return formulation(self.case).measure(self.goal)

    def gap(self, objective: Any) -> Any:
        """Returns how far `objective` is above the optimum: relative to it, unless `absolute`."""
        with np.errstate(invalid="ignore"):
            gap = np.maximum(objective - self.optimum, 0) / (
                1 if self.absolute else abs(self.optimum)
            )
        return np.where(np.isnan(gap), math.inf, gap)

    def times_to_targets(self, name: str) -> Array:
        """Returns the evaluations that each run of an algorithm took to reach each of `GAPS`.

        The shape is (runs, gaps). A gap that was never reached has infinity.
        """
        times = []
        for run in self.runs[name]:
            first_within_gap = np.searchsorted(-self.gap(run.bests), -GAPS)
            times.append(np.append(run.at, math.inf)[first_within_gap])
        return np.array(times)

    def row(self, name: str) -> dict[str, Any]:
        """Returns the statistics of the algorithm `name`, with objectives in their true sign."""
        runs = self.runs[name]
        objective_quantiles = self.sign * quantiles(
            [r.score for r in runs], [0, 0.25, 0.5, 0.75, 1]
        )
        beaten = [
            t["worse"] for t in self.tests if t["better"] == name and t["p_holm"] < SIGNIFICANCE
        ]
        feasible_objectives = [self.sign * run.objective for run in runs if not run.violation]
        ended_feasible = [run.ended_feasible for run in runs if run.ended_feasible is not None]
        return dict(zip(_QUANTILE_NAMES, objective_quantiles.tolist(), strict=True)) | {
            "feasible_rate": sum(not run.violation for run in runs) / len(runs),
            "success_rate": sum(run.evaluations_to_reach(self.target) < math.inf for run in runs)
            / len(runs),
            "expected_evaluations": expected_evaluations(runs, self.target),
            "seconds": float(np.mean([run.seconds for run in runs])),
            "mean_rank": float(self.ranks[name].mean()),
            "beats": ", ".join(beaten),
            "mean": fmean(feasible_objectives) if feasible_objectives else math.nan,
            "standard_deviation": stdev(feasible_objectives)
            if len(feasible_objectives) > 1
            else math.nan,
            "targets_reached": float(np.isfinite(self.times_to_targets(name)).mean()),
            "converged_feasible_rate": fmean(ended_feasible) if ended_feasible else None,
        }

    def note(self, system: System = "si") -> str:
        """Returns a phrase that states the optimum, and the objective that counts as a success."""
        if math.isinf(self.optimum):
            proved = self.proof is not None and self.proof.proved
            return "there is no feasible design" if proved else "no feasible design was found"
        optimum, target = (
            self.measure.text(self.sign * x, system) for x in (self.optimum, self.target)
        )
        best = "optimum" if self.known or (self.proof and self.proof.proved) else "best known"
        impossible = self.proof and rules_out(self.proof, self.sign * self.target)
        note = f"the {best} {self.goal} is {optimum}, and a success reaches {target}"
        return f"{note}, which is impossible" if impossible else note

    def table(self, label: str, system: System) -> Table:
        """Returns the table of statistics for the case `label`, with the best algorithm first."""
        convert = self.measure.shown_unit(system)[1]

        def cell(value: float, digits: int = 6) -> str:
            return number(value, digits) if math.isfinite(value) else "none"

        rows = [
            [
                name,
                *(cell(convert.from_si(row[key])) for key in ("best", "median", "worst")),
                cell(convert.from_si(row["mean"])),
                cell(row["standard_deviation"] / convert.scale, 3),
                cell(abs(row["upper_quartile"] - row["lower_quartile"]) / convert.scale, 3),
                percent(row["feasible_rate"]),
                percent(row["success_rate"]),
                cell(row["expected_evaluations"], 3),
                number(1000 * row["seconds"], digits=3),
                row["beats"],
            ]
            for name in sorted(self.runs, key=lambda name: self.ranks[name].mean())
            for row in [self.row(name)]
        ]
        # ">" aligns a column right. ERT, the expected running time, is `expected_evaluations`.
        spread = [">best", ">median", ">worst", ">mean", ">SD", ">IQR"]
        columns = ["algorithm", *spread, ">feasible", ">success", ">ERT", ">ms per run", "beats"]
        return Table(f"{label}: {self.note(system)}", columns, rows)
