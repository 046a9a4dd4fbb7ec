"""Redraws a paper's figures from our runs and ratings, with the printed values for comparison.

Each panel function takes the paper's results and one ``[[figure]]`` section of its TOML file.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from hxopt._io.load import load
from hxopt._papers.designs import INFEASIBLE
from hxopt._papers.experiments import Experiments
from hxopt._papers.runs import SEEDS
from hxopt._public_case import Case, compiled
from hxopt._render.charts import (
    AMBER,
    BLUE,
    GREY,
    RED,
    Band,
    Bars,
    Chart,
    Line,
    Mark,
    Panel,
    axis_in_units,
)
from hxopt._studies.compare.statistics import quantiles
from hxopt._studies.pareto.run import pareto
from hxopt._units.display import number
from hxopt._util.arrays import Array

_Settings = Mapping[str, Any]


def _axis(case: Case, name: str, values: Any) -> tuple[str, Array]:
    """Returns the axis label for the quantity `name`, and `values` in that label's unit."""
    return axis_in_units(name, compiled(case).measure(name), values, "si")


def _reference_lines(x: Any, printed: str | None, optimum: float) -> list[Mark]:
    """Returns horizontal lines across `x` at the printed objective and at the optimum.

    A printed value that is far off the scale appears only in the legend.
    """
    ends, marks = [min(x), max(x)], []
    if printed:
        level = float(printed) if 0.3 < float(printed) / optimum < 3 else np.nan
        marks.append(Line(ends, [level] * 2, RED, "--", label=f"printed: {printed}"))
    return [*marks, Line(ends, [optimum] * 2, "black", ":", label=f"optimum: {number(optimum)}")]


def _convergence_panel(experiments: Experiments, settings: _Settings) -> Panel:
    """Plots the objective against the iteration: the range, median and best of the seeds."""
    run = experiments.runs[settings["run"]]
    goal, sign = compiled(run.case).goal(), compiled(run.case).sign
    # A seed that has nothing feasible yet counts as infinitely bad.
    curves = np.nan_to_num([x.curve for x in run.seed_results], nan=np.inf)
    low, middle, high = sign * np.ma.masked_invalid(quantiles(curves, [0, 0.5, 1]))
    x = np.arange(1, len(middle) + 1)
    marks = [
        Band(x, low, high, BLUE),
        Line(x, middle, BLUE, label=f"{run.label}, median of {SEEDS}"),
        Line(
            x,
            sign * run.best_result.curve,
            AMBER,
            label=f"best: {number(run.best_result.objective)}",
        ),
        *_reference_lines(x, run.settings.get("printed"), run.optimum),
    ]
    y_label, top = _axis(run.case, goal, [])[0], min(1.05 * high.max(), 1.2 * middle.max())
    return Panel(marks, "", "iteration", y_label, y_limits=(None, top), grid=True)


def _study_panel(experiments: Experiments, settings: _Settings) -> Panel:
    """Plots the median and the best objective against the setting that a study varies."""
    runs = experiments.studies[settings["study"]]
    first, statistics = runs[0], [run.statistics() for run in runs]
    x = [run.settings[first.settings["vary"]] for run in runs]
    marks = [
        Line(x, [row[key] for row in statistics], colour, marker="o", label=f"{key} of {SEEDS}")
        for key, colour in (("median", BLUE), ("best", AMBER))
    ]
    y_label = _axis(first.case, compiled(first.case).goal(), [])[0]
    return Panel(
        [*marks, *_reference_lines(x, settings["printed"], first.optimum)],
        "",
        first.settings["vary"],
        y_label,
        grid=True,
    )


def _bars_panel(experiments: Experiments, settings: _Settings) -> Panel:
    """Plots an output as bars: for published designs as printed and as rated, and for our run."""
    run, bars = experiments.runs[settings["run"]], []
    goal = compiled(run.case).goal()
    name = settings.get("output", goal)
    for entry in map(experiments.design, settings["designs"]):
        bars.append((f"{entry.column}, as printed", entry.printed[name].value, GREY))
        if entry.rating:
            infeasible = entry.verdict == INFEASIBLE
            label = f"{entry.column}, rated{' (infeasible)' if infeasible else ''}"
            bars.append((label, entry.rating[name], RED if infeasible else BLUE))
    bars.append((f"our {run.label}, best of {SEEDS}", run.best_result.values[name], AMBER))
    bars += [("the optimum", run.optimum, "black")] if name == goal else []
    names, values, colours = zip(*reversed(bars), strict=True)
    label, scaled = _axis(run.case, name, values)
    return Panel([Bars(names, scaled, colours, list(map(number, scaled)))], x_label=label)


def _fins_panel(experiments: Experiments, settings: _Settings) -> Panel:
    """Plots an output against fin frequency, for several fin heights, around a published design."""
    entry, name = experiments.design(settings["design"]), settings["output"]
    frequencies, marks = np.linspace(200, 1000, 81), []
    for height in (2, 4, 6, 8, 10):
        design = entry.values | {"fin_frequency": frequencies, "fin_height": height / 1000}
        label, values = _axis(entry.case, name, compiled(entry.case).rate_leniently(design)[name])
        marks.append(Line(frequencies, values, label=f"fins of {height} mm"))
    value = entry.printed[name].value if name in entry.printed else entry.rating[name]
    point = [entry.values["fin_frequency"]], _axis(entry.case, name, [value])[1]
    marks.append(Line(*point, "black", "none", "o", label="the printed design"))
    spans_decades = name in ("annual_cost", "relative_pressure_drop")
    return Panel(marks, "", "fin_frequency [/m]", label, log_y=spans_decades, grid=True)


def _front_panel(experiments: Experiments, settings: _Settings) -> Panel:
    """Plots our Pareto front, with the published designs marked as we rate them."""
    case = load(settings["case"], settings["convention"])
    rows = pareto(case, *settings["goals"], points=25, progress=False).rows
    # A goal may have a prefix, as in "max:duty".
    names = [goal.rpartition(":")[2] for goal in settings["goals"]]
    (x_label, x), (y_label, y) = (_axis(case, n, [row[n] for row in rows]) for n in names)
    marks = [Line(x, y, BLUE, marker="o", label="the default solver")]
    for entry, colour in zip(
        map(experiments.design, settings["designs"]), (RED, AMBER), strict=False
    ):
        at_x, at_y = (_axis(case, n, [entry.rating[n]])[1] for n in names)
        marks.append(Line(at_x, at_y, colour, "none", "o", label=f"{entry.table}, {entry.column}"))
    return Panel(marks, "", x_label, y_label, log_y=True, grid=True)


_PANEL_BY_KIND: dict[str, Callable[[Experiments, _Settings], Panel]] = {
    "convergence": _convergence_panel,
    "study": _study_panel,
    "bars": _bars_panel,
    "fins": _fins_panel,
    "front": _front_panel,
}


def paper_charts(experiments: Experiments) -> list[Chart]:
    charts = []
    for settings in experiments.paper["figure"]:
        title = f"{experiments.title}, {settings['name']}"
        panel = _PANEL_BY_KIND[settings["kind"]](experiments, settings)
        charts.append(Chart(title, [panel], height=3.2, title=title))
    return charts
