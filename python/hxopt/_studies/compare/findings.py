"""Presents the findings of `compare` as rows, notes, tables and charts."""

import functools
import math
from collections.abc import Iterator
from typing import Any

from hxopt._render.charts import Chart
from hxopt._render.document import Table
from hxopt._results.proof import bound_statement
from hxopt._studies.compare.charts import case_charts, rank_chart, targets_chart
from hxopt._studies.compare.contest import SIGNIFICANCE, Contest
from hxopt._studies.compare.ranking import Ranking, gap_table
from hxopt._studies.study import Findings
from hxopt._units.display import System, percent

_MAX_DETAILED_CASES = 6  # with more cases, a report shows only summaries across them


class Comparison(Findings):
    """The findings of `compare`: a `Contest` for each case, by the case's label.

    `definition` holds the settings of the study: its cases, algorithms, seeds and budget.
    """

    kind = "comparison"

    def __init__(self, contests: dict[str, Contest], definition: dict[str, Any]) -> None:
        self.contests, self.definition = contests, definition
        case_names = f"{len(contests)} cases" if self._has_many_cases else ", ".join(contests)
        self.title = f"Algorithms on {definition.get('suite', case_names)}"
        self.units = dict.fromkeys(next(self.rows()), "")

    @property
    def _has_many_cases(self) -> bool:
        return len(self.contests) > _MAX_DETAILED_CASES

    @functools.cached_property
    def _ranking(self) -> Ranking | None:
        """The ranking across cases, or None if there is only one case or one algorithm."""
        several = len(self.contests) > 1 and len(self.definition["algorithms"]) > 1
        return Ranking(self.contests) if several else None

    def _caveats(self) -> Iterator[str]:
        """Yields a note on each stated optimum that a run beat, and one on runs with a penalty."""
        for label, contest in self.contests.items():
            best = min(run.score for runs in contest.runs.values() for run in runs)
            if best < contest.optimum - max(1e-6 * abs(contest.optimum), contest.precision):
                yield f"Warning: {contest.sign * best:g} beats the stated optimum of {label}."
        rates = [row["converged_feasible_rate"] for row in self.rows()]
        if rates := [rate for rate in rates if rate is not None]:
            yield (
                f"With the penalty, {percent(sum(rates) / len(rates))} of the runs converged to a "
                "feasible design. Each is scored by the best feasible design that it passed."
            )

    def rows(self) -> Iterator[dict[str, Any]]:
        for label, contest in self.contests.items():
            for name in contest.runs:
                yield {"case": label, "algorithm": name} | contest.row(name)

    def notes(self, system: System) -> list[str]:
        seeds, budget = len(self.definition["seeds"]), self.definition["evaluations"]
        effort = f"{seeds:,} seeds of {budget:,} evaluations each."
        across = [self._ranking.note()] if self._ranking else []
        if self._has_many_cases:
            return [effort, *across, *self._caveats()]
        return [
            *(
                f"Proved for {label}: {bound_statement(contest.proof, system)}."
                for label, contest in self.contests.items()
                if contest.proof and math.isfinite(contest.proof.bound)
            ),
            effort,
            "ERT is the expected number of evaluations to a success, with restarts.",
            f"One algorithm beats another where a Mann-Whitney U test gives p < {SIGNIFICANCE} "
            "after Holm's correction.",
            *across,
            *self._caveats(),
        ]

    def tables(self, system: System) -> list[Table]:
        across = [self._ranking.table()] if self._ranking else []
        if self._has_many_cases:
            return [*across, gap_table(self.contests)]
        return [*across, *(x.table(label, system) for label, x in self.contests.items())]

    def json_entries(self) -> dict[str, Any]:
        findings = {
            label: {
                "optimum": contest.sign * contest.optimum,
                "bound": contest.proof.bound if contest.proof else None,
                "target": contest.sign * contest.target,
                "tests": contest.tests,
                "objectives": {
                    name: [contest.sign * run.score for run in runs]
                    for name, runs in contest.runs.items()
                },
            }
            for label, contest in self.contests.items()
        }
        across = {"ranking": self._ranking.json_entries()} if self._ranking else {}
        return self.definition | {"findings": findings} | across

    def charts(self, system: System) -> dict[str, Chart]:
        budget = self.definition["evaluations"]
        ranks = {"critical_difference": rank_chart(self._ranking)} if self._ranking else {}
        return (
            ranks
            | {"targets": targets_chart(self.contests, budget)}
            | case_charts(self.contests, budget)
        )

    def charts_to_show(self, system: System) -> list[Chart]:
        hidden = ("convergence", "ecdf") if self._has_many_cases else ()
        return [chart for name, chart in self.charts(system).items() if name not in hidden]
