"""Builds the charts of a comparison: convergence, success rates and mean ranks."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from hxopt._render.charts import Band, Chart, Label, Line, Mark, Panel, short_label, stroke
from hxopt._studies.compare.contest import GAPS, Contest
from hxopt._studies.compare.ranking import Ranking
from hxopt._studies.compare.statistics import quantiles
from hxopt._util.arrays import Array

_MIN_PLOTTED_GAP = 1e-6  # a smaller gap to the optimum is drawn as this, to fit a log axis


def _line(index: int, name: str, x: Array, y: Array, *, steps: bool = False) -> Line:
    """Returns the line of the algorithm at `index`, whose colour and dashes that index picks."""
    dashes: tuple[Literal["-", "--", ":"], ...] = ("-", "--", ":")
    return Line(
        x, y, f"C{index % 10}", dashes[index // 10 % 3], steps=steps, label=short_label(name)
    )


def _quartiles_panel(label: str, contest: Contest, budget: int) -> Panel:
    """Plots the median and quartiles of each algorithm's gap against the evaluations."""
    grid = np.linspace(1, budget, 300)
    marks: list[Mark] = []
    for i, (name, runs) in enumerate(contest.runs.items()):
        with np.errstate(invalid="ignore"):
            bests = quantiles([run.best_after(grid) for run in runs], [0.25, 0.5, 0.75])
        scale = 1 if contest.absolute else 100  # a relative gap is shown in percent
        gaps = np.maximum(contest.gap(bests), _MIN_PLOTTED_GAP) * scale
        low, middle, high = np.ma.masked_invalid(gaps)
        marks += [_line(i, name, grid, middle), Band(grid, low, high, f"C{i % 10}")]
    title = f"{short_label(label)}: median and quartiles"
    y_label = f"{contest.goal}, gap to the optimum{'' if contest.absolute else ' [%]'}"
    return Panel(marks, title, "evaluations", y_label, log_y=True)


def _success_panel(label: str, contest: Contest, budget: int) -> Panel:
    """Plots the share of each algorithm's runs that have succeeded against the evaluations."""
    lines = []
    for i, (name, runs) in enumerate(contest.runs.items()):
        times = np.sort([run.evaluations_to_reach(contest.target) for run in runs])
        edges = np.array([0, *times[times <= budget], budget])
        shares = 100 * np.searchsorted(times, edges, "right") / len(runs)
        lines.append(_line(i, name, edges, shares, steps=True))
    y_label = "runs that have succeeded [%]"
    return Panel(lines, short_label(label), "evaluations", y_label, y_limits=(-3, 103))


def case_charts(contests: Mapping[str, Contest], budget: int) -> dict[str, Chart]:
    """Returns the convergence chart and the success chart, each with one panel per case."""
    return {
        "convergence": Chart(
            "Convergence bands", [_quartiles_panel(*each, budget) for each in contests.items()]
        ),
        "ecdf": Chart(
            "The share of runs that succeed",
            [_success_panel(*each, budget) for each in contests.items()],
        ),
    }


def targets_chart(contests: Mapping[str, Contest], budget: int) -> Chart:
    """Returns the empirical distribution (ECDF) of the evaluations needed to reach a target.

    Each algorithm has one line, which pools every case, run and target gap.
    """
    grid, lines = np.geomspace(1, max(budget, 2), 400), []
    for i, name in enumerate(next(iter(contests.values())).runs):
        times = np.sort(
            np.concatenate([x.times_to_targets(name).ravel() for x in contests.values()])
        )
        # The factor keeps rounding from putting a grid point just below a whole count.
        shares = 100 * np.searchsorted(times, grid * (1 + 1e-12), "right") / len(times)
        lines.append(_line(i, name, grid, shares))
    title = f"{len(GAPS)} targets, at gaps from {GAPS[0]:g} down to {GAPS[-1]:g}, on each case"
    panel = Panel(
        lines, title, "evaluations", "targets reached [%]", y_limits=(0, 100), log_x=True, grid=True
    )
    return Chart("The share of targets that the runs have reached", [panel])


def rank_chart(ranking: Ranking) -> Chart:
    """Returns the critical-difference diagram of Demšar 2006.

    Each algorithm is marked on an axis of mean rank, and a thick bar joins algorithms that do not
    differ significantly. Points of the drawing are complex numbers, x + iy.
    """
    test, count = ranking.test, len(ranking.names)
    step = max(count - 1, test.critical_difference) / 22  # the distance between two labels
    marks: list[Mark] = [stroke([1, count], "black", width=1)]
    for rank in range(1, count + 1):
        marks += [
            stroke([rank, rank + 0.3j * step], "black", width=1),
            Label(rank + 0.3j * step, str(rank), 1j),
        ]
    bar = np.array([1, 1 + test.critical_difference]) + 2j * step
    marks += [stroke(bar, "black", width=2), Label(bar.mean(), "critical difference", 1j)]
    groups = test.groups()
    for row, (low, high) in enumerate(groups, 1):
        marks.append(stroke(np.array([low, high]) - 0.45j * step * row, "black", width=4))
    # The better half of the algorithms is labelled on the left, and the rest on the right.
    for position, i in enumerate(np.argsort(test.mean_ranks, kind="stable").tolist()):
        rank, left = test.mean_ranks[i], position < count / 2
        label_row = position if left else count - 1 - position
        depth = -1j * step * (0.45 * len(groups) + 1 + label_row)
        end = (1 - step if left else count + step) + depth
        marks.append(stroke([rank, rank + depth, end], f"C{i % 10}", width=1.2))
        marks.append(Label(end, f"{short_label(ranking.names[i])} ({rank:.2f})", -1 if left else 1))
    panel = Panel(
        marks, "Mean rank; a bar joins algorithms that do not differ significantly", to_scale=True
    )
    return Chart("The critical-difference diagram", [panel], height=2 + 0.2 * count)
