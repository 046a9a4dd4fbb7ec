"""Ranks the algorithms of a comparison across all its cases.

A `Contest` holds the runs of every algorithm on one case. A run's `score` is its objective, signed
so that lower is better.
"""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from hxopt._render.document import Table
from hxopt._studies.compare.contest import SIGNIFICANCE, Contest
from hxopt._studies.compare.statistics import Friedman, median_ranks, quantiles
from hxopt._units.display import number, percent

#: A relative gap this small counts as none: the feasibility tolerance alone can account for it.
_NEGLIGIBLE_GAP = 1e-8


def _tie_threshold(contest: Contest) -> float:
    """Returns the objective below which all runs count as having reached the optimum, and tie."""
    if math.isinf(contest.optimum):
        return -math.inf
    # `precision` is an absolute tolerance on the objective.
    return contest.optimum + max(contest.precision, _NEGLIGIBLE_GAP * abs(contest.optimum))


class Ranking:
    """The algorithms' ranks over the cases, by their median runs, with Friedman's test on them.

    It needs at least two cases and two algorithms.
    """

    def __init__(self, contests: Mapping[str, Contest]) -> None:
        self._contests = contests
        self.names = list(next(iter(contests.values())).runs)
        self._ranks = np.array([median_ranks(x.runs, _tie_threshold(x)) for x in contests.values()])
        self.test = Friedman.of(self._ranks, SIGNIFICANCE)

    def rows(self) -> list[dict[str, Any]]:
        """Returns each algorithm's statistics across the cases, with the best algorithm first."""
        rows, test = [], self.test
        for i in np.argsort(test.mean_ranks, kind="stable").tolist():
            case_rows = [contest.row(self.names[i]) for contest in self._contests.values()]
            ranked_far_worse = test.mean_ranks - test.mean_ranks[i] > test.critical_difference
            beaten = ranked_far_worse & (test.p < SIGNIFICANCE)
            # The targets are ever smaller gaps to the optimum. `targets_reached` is the share of
            # them that a run reached, averaged over the runs.
            rates = ("feasible_rate", "success_rate", "targets_reached")
            rows.append(
                {
                    "algorithm": self.names[i],
                    "mean_rank": float(test.mean_ranks[i]),
                    "rank_deviation": float(self._ranks[:, i].std(ddof=1)),
                    **{key: float(np.mean([row[key] for row in case_rows])) for key in rates},
                    "beats": [self.names[j] for j in np.flatnonzero(beaten)],
                }
            )
        return rows

    def json_entries(self) -> dict[str, Any]:
        test = {key: getattr(self.test, key) for key in ("statistic", "p", "critical_difference")}
        return {"friedman": test, "algorithms": self.rows()}

    def note(self) -> str:
        test = self.test
        return (
            "Across the cases, Friedman's test on the median runs gives "
            f"χ² = {number(test.statistic, digits=4)} and p = {test.p:.2g}. One algorithm beats "
            f"another if p < {SIGNIFICANCE} and their mean ranks differ by more than Nemenyi's "
            f"{number(test.critical_difference, digits=3)}."
        )

    def table(self) -> Table:
        rows = [
            [
                row["algorithm"],
                *(f"{row[key]:.2f}" for key in ("mean_rank", "rank_deviation")),
                *(percent(row[x]) for x in ("feasible_rate", "success_rate", "targets_reached")),
                ", ".join(row["beats"]),
            ]
            for row in self.rows()
        ]
        # ">" aligns a column right.
        headings = ["algorithm", ">mean rank", ">SD", ">feasible", ">success", ">targets", "beats"]
        return Table(f"Across {len(self._contests)} cases", headings, rows)


def gap_table(contests: Mapping[str, Contest]) -> Table:
    """Returns one table of each algorithm's median gap to the optimum on each case.

    A report with many cases shows this instead of a table for each case.
    """

    def cell(contest: Contest, name: str) -> str:
        gap = contest.gap(quantiles([run.score for run in contest.runs[name]], [0.5])[0])
        return "none" if gap == math.inf else "0" if gap < _NEGLIGIBLE_GAP else f"{gap:.1e}"

    names = list(next(iter(contests.values())).runs)
    rows = [[label, *(cell(x, name) for name in names)] for label, x in contests.items()]
    has_absolute_gaps = any(x.absolute for x in contests.values())
    unless = " unless it is near 0" if has_absolute_gaps else ""
    title = f"The median gap to the optimum, as a share of it{unless}; CSV and JSON have the rest"
    return Table(title, ["case", *(f">{name}" for name in names)], rows)
