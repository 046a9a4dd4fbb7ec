"""Plots of how searches went."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._result import Result
from .._studies._comparison import Comparison, Contest
from .._studies._statistics import quantiles
from .._studies._study import Study
from ._figure import BLUE, RED, expect, in_units, legend, panels, plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FLOOR = 1e-6  # gaps below this share of the optimum are drawn at it


def _style(index: int) -> dict[str, str]:
    return {"color": f"C{index % 10}", "linestyle": ("-", "--", ":")[index // 10 % 3]}


def _one_run(result: Result, units: str) -> "Figure":
    figure, (axes,) = panels("The convergence of the search", height=3)
    history = result.history[(result.history["violation"] == 0) == result.feasible]
    goal = result.case._goal_output()
    label, values = in_units(goal, result.case._unit(goal), history["objective"], units)
    if not result.feasible:
        label, values = "violation [share of the limits]", history["violation"]
    axes.step(
        history["evaluations"], values, ".-", where="post", color=BLUE if result.feasible else RED
    )
    axes.set(xlabel="evaluations", ylabel=label, title="Best design so far", xlim=(0, None))
    return figure


def _bands(axes: Any, contest: Contest, budget: int) -> list[Any]:
    grid = np.linspace(1, budget, 300)
    lines = []
    for i, runs in enumerate(contest.runs.values()):
        with np.errstate(invalid="ignore"):
            bests = quantiles([run.best_by(grid) for run in runs], [0.25, 0.5, 0.75])
            gaps = 100 * np.maximum((bests - contest.optimum) / (abs(contest.optimum) or 1), _FLOOR)
        low, middle, high = np.ma.masked_invalid(gaps)
        lines += axes.plot(grid, middle, **_style(i))
        axes.fill_between(grid, low, high, color=_style(i)["color"], alpha=0.15, linewidth=0)
    if np.isfinite(axes.dataLim.y1):
        axes.set_yscale("log")
    return lines


def convergence(source: Result | Study, *, units: str = "si") -> "Figure":
    """The best design against the evaluations: of one result, or the quartiles of a comparison."""
    if isinstance(source, Result):
        return _one_run(source, units)
    study = expect(source, Comparison, "a Result, or what compare returns")
    figure, all_axes = panels("Convergence bands", len(study._contests))
    for axes, (label, contest) in zip(all_axes, study._contests.items(), strict=True):
        lines = _bands(axes, contest, study._definition["evaluations"])
        title = f"{plain(label)}: median and quartiles"
        axes.set(
            xlabel="evaluations", ylabel=f"{contest.goal}, gap to the optimum [%]", title=title
        )
        legend(axes, lines, list(map(plain, contest.runs)))
    return figure


def ecdf(study: Study) -> "Figure":
    """The share of a comparison's runs that have succeeded, against the evaluations."""
    study = expect(study, Comparison, "what compare returns")
    figure, all_axes = panels("The share of runs that succeed", len(study._contests))
    budget = study._definition["evaluations"]
    for axes, (label, contest) in zip(all_axes, study._contests.items(), strict=True):
        lines = []
        for i, runs in enumerate(contest.runs.values()):
            times = np.sort([run.reaches(contest.target) for run in runs])
            edges = np.array([0, *times[times <= budget], budget])
            shares = 100 * np.searchsorted(times, edges, "right") / len(runs)
            lines += axes.step(edges, shares, where="post", **_style(i))
        axes.set(
            xlabel="evaluations",
            ylabel="runs that have succeeded [%]",
            ylim=(-3, 103),
            title=plain(label),
        )
        legend(axes, lines, list(map(plain, contest.runs)))
    return figure
