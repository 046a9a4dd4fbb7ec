"""Computes statistics on the runs of algorithms: quantiles, ranks and significance tests."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hxopt._util.arrays import Array


@dataclass(frozen=True)
class Run:
    """The record of one run of an algorithm. Objectives are signed so that lower is better."""

    objective: float
    violation: float
    evaluations: int
    seconds: float
    #: At each feasible improvement: the evaluations used so far (`at`), and the new objective.
    at: Array
    bests: Array
    #: Whether the point that the run converged to is feasible. None for a run without a penalty.
    ended_feasible: bool | None = None

    @property
    def score(self) -> float:
        """The final objective, or infinity if the run found no feasible design."""
        return math.inf if self.violation else self.objective

    def best_after(self, evaluations: Array) -> Array:
        """Returns the best feasible objective after each count of evaluations, or infinity."""
        return np.append(math.inf, self.bests)[np.searchsorted(self.at, evaluations, "right")]

    def evaluations_to_reach(self, target: float) -> float:
        """Returns the evaluations that the run took to reach `target`, or infinity."""
        return float(np.append(self.at[self.bests <= target], math.inf)[0])


def quantiles(values: Any, shares: Sequence[float]) -> Array:
    """Returns the quantiles of `values` along the first axis, by linear interpolation.

    Infinite values, which stand for runs without a feasible design, are counted. A quantile that is
    interpolated towards one is infinite.
    """
    ordered = np.sort(values, axis=0)
    positions = np.multiply(shares, len(ordered) - 1)
    below, above = ordered[np.floor(positions).astype(int)], ordered[np.ceil(positions).astype(int)]
    weight = (positions % 1).reshape(-1, *[1] * (ordered.ndim - 1))
    with np.errstate(invalid="ignore"):
        between: Array = np.where(np.isinf(above), above, below + weight * (above - below))
    return between


def expected_evaluations(runs: Sequence[Run], target: float) -> float:
    """Returns the expected running time (ERT) to reach `target`, if failed runs are restarted.

    It is the evaluations that all runs used until they succeeded or ended, divided by the number of
    successes.
    """
    times = [run.evaluations_to_reach(target) for run in runs]
    total = sum(min(time, run.evaluations) for time, run in zip(times, runs, strict=True))
    successes = sum(map(math.isfinite, times))
    return total / successes if successes else math.inf


def ranks(groups: Mapping[str, Sequence[Run]]) -> dict[str, Array]:
    """Returns the ranks of each group's runs among the runs of all groups.

    A group is one algorithm's runs, and all groups must be equally large. Runs are ordered by
    violation and then by objective. Objectives that agree to 9 digits are tied.
    """
    from scipy.stats import rankdata

    sort_keys = [
        (r.violation, float(f"{r.objective:.9g}")) for runs in groups.values() for r in runs
    ]
    order = {key: index for index, key in enumerate(sorted(set(sort_keys)))}
    parts = np.split(rankdata([order[key] for key in sort_keys]), len(groups))
    return dict(zip(groups, parts, strict=True))


def holm(p_values: Sequence[float]) -> Array:
    """Returns the p-values with Holm's correction for multiple comparisons."""
    order = np.argsort(p_values)
    steps = np.take(p_values, order) * np.arange(len(order), 0, -1)
    corrected: Array = np.minimum(np.maximum.accumulate(steps), 1)[np.argsort(order)]
    return corrected


def pairwise_tests(ranked: Mapping[str, Array]) -> list[dict[str, Any]]:
    """Returns a two-sided Mann-Whitney U test for each pair of algorithms.

    `ranked` holds the ranks of each algorithm's runs. A test calls the algorithm whose runs win
    more often "better", and gives the p-value before and after Holm's correction.
    """
    from scipy.stats import mannwhitneyu

    tests: list[dict[str, Any]] = []
    for pair in itertools.combinations(ranked, 2):
        a, b = (ranked[name] for name in pair)
        all_tied = len({*a, *b}) == 1
        wins = np.mean((a[:, None] < b) + (a[:, None] == b) / 2)
        better, worse = pair if wins >= 0.5 else pair[::-1]
        p = 1.0 if all_tied else float(mannwhitneyu(a, b).pvalue)
        tests.append(
            {"better": better, "worse": worse, "win_rate": float(max(wins, 1 - wins)), "p": p}
        )
    corrected = holm([test["p"] for test in tests]).tolist()
    return [test | {"p_holm": p} for test, p in zip(tests, corrected, strict=True)]


def median_ranks(groups: Mapping[str, Sequence[Run]], floor: float) -> Array:
    """Returns the rank of each group's median run, ordered by violation and then by objective.

    Objectives that agree to 9 digits are tied, as are all objectives below `floor`.
    """
    from scipy.stats import rankdata

    def median(runs: Sequence[Run]) -> tuple[float, float]:
        ordered = sorted((run.violation, max(run.objective, floor)) for run in runs)
        violation, objective = np.mean([ordered[len(runs) // 2], ordered[(len(runs) - 1) // 2]], 0)
        return violation, float(f"{objective:.9g}")

    medians = [median(runs) for runs in groups.values()]
    return np.asarray(rankdata([sorted(medians).index(x) for x in medians]))


@dataclass(frozen=True)
class Friedman:
    """Friedman's test of several algorithms on several cases, with Nemenyi's test of each pair, as
    Demšar 2006 describes them.
    """

    mean_ranks: Array
    #: Friedman's chi-squared statistic, with the correction for ties.
    statistic: float
    p: float
    #: Two algorithms differ if their mean ranks are further apart than this.
    critical_difference: float

    @classmethod
    def of(cls, ranks: Array, significance: float) -> "Friedman":
        """Runs the test on `ranks`, whose shape is (cases, algorithms)."""
        from scipy.stats import chi2, studentized_range

        N, k = ranks.shape
        means, middle = ranks.mean(axis=0), (k + 1) / 2
        spread = np.square(ranks - middle).sum() / (k - 1)
        statistic = float(N**2 * np.square(means - middle).sum() / spread) if spread else 0.0
        q = studentized_range.ppf(1 - significance, k, np.inf) / math.sqrt(2)
        difference = float(q * math.sqrt(k * (k + 1) / (6 * N)))
        return cls(means, statistic, float(chi2.sf(statistic, k - 1)), difference)

    def groups(self) -> list[tuple[float, float]]:
        """Returns the lowest and highest mean rank of each group of algorithms that do not differ.

        A group has at least two algorithms, and is not contained in another group.
        """
        ranks = np.sort(self.mean_ranks)
        spans = {}  # from the high end of each span to its lowest low end
        for low in ranks[::-1].tolist():
            high = ranks[ranks - low <= self.critical_difference].max().item()
            spans[high] = low
        several = (np.count_nonzero((ranks >= a) & (ranks <= b)) > 1 for b, a in spans.items())
        return sorted((low, high) for high, low in itertools.compress(spans.items(), several))
