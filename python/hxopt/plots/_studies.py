"""Plots of sweeps, fronts and sensitivities."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._display import number
from .._studies._pareto import Front
from .._studies._sensitivity import Sensitivity
from .._studies._study import Study
from .._studies._sweep import Sweep
from ._figure import BLUE, GREY, RED, expect, in_units, legend, panels, plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_LINES = 10


def front(study: Study, *, units: str = "si") -> "Figure":
    """The designs of a Pareto front."""
    study = expect(study, Front, "what pareto returns")
    figure, (axes,) = panels("The Pareto front", height=4.5)
    (x_label, x), (y_label, y) = (
        in_units(name, study._units[name], [row[name] for row in study._points], units)
        for name in study._goals
    )
    axes.plot(x, y, "o-", color=BLUE, markersize=4, linewidth=0.8)
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.grid(alpha=0.25)
    return figure


def sweep(study: Study, *, units: str = "si") -> "Figure":
    """The optimum against each numeric key of a sweep, with a line for each value of the others."""
    study = expect(study, Sweep, "what sweep returns")
    scenarios, keys = list(study._scenarios), study._scenarios.units
    numeric = [key for key in keys if all(isinstance(s.get(key, 0.0), float) for s in scenarios)]
    figure, all_axes = panels("The optimum of each scenario", len(numeric) or 1)
    y_label, y = in_units(
        study._goal, study._units["objective"], study._columns["objective"], units
    )
    y = np.where(study._feasible, y, np.nan)

    def name_of(key: str, value: Any) -> str:
        return (
            number(in_units(key, keys[key] or "", value, units)[1].item())
            if isinstance(value, float)
            else plain(value)
        )

    for axes, key in zip(all_axes, numeric or [""], strict=True):
        x_label, x = "scenario", np.arange(1.0, len(y) + 1)
        groups: dict[tuple[str, ...], list[int]] = {}
        others = [other for other in keys if other != key]
        if key:
            x_label, x = in_units(key, keys[key] or "", [s.get(key) for s in scenarios], units)
        for i, scenario in enumerate(scenarios):
            groups.setdefault(tuple(name_of(k, scenario.get(k)) for k in others), []).append(i)
        if len(groups) > _MOST_LINES:
            axes.plot(x, y, ".", color=BLUE, markersize=4, rasterized=len(y) > 2000)
        else:
            orders = (sorted(rows, key=x.item) for rows in groups.values())
            lines = [axes.plot(x[order], y[order], ".-")[0] for order in orders]
            if others:
                title = ",\n".join(in_units(k, keys[k] or "", 0, units)[0] for k in others)
                legend(axes, lines, [", ".join(names) for names in groups], title)
        if len(failed := np.unique(x[~study._feasible])):
            axes.plot(
                failed, 0 * failed + 0.03, "x", color=RED, transform=axes.get_xaxis_transform()
            )
            axes.set_title(
                "x marks a scenario with no feasible design", loc="left", color=RED, size=10
            )
        axes.set(xlabel=x_label, ylabel=y_label)
        axes.grid(alpha=0.25)
    return figure


def elasticities(study: Study) -> "Figure":
    """For each output, the ten inputs that move it most."""
    study = expect(study, Sensitivity, "what sensitivity returns")
    figure, all_axes = panels("Elasticities", len(study._outputs), 2, height=3)
    names, table = list(study._elasticities), np.nan_to_num(list(study._elasticities.values()))
    for axes, output, slopes in zip(all_axes, study._outputs, table.T, strict=True):
        top = [i for i in np.argsort(abs(slopes), kind="stable")[-10:] if abs(slopes[i]) > 1e-6]
        axes.barh(
            [names[i] for i in top],
            slopes[top],
            color=[BLUE if slopes[i] > 0 else RED for i in top],
        )
        axes.axvline(0, color="black", linewidth=0.8)
        axes.set(title=output, xlabel="elasticity [% for 1%]")
    return figure


def maps(study: Study, *, units: str = "si") -> "Figure":
    """Each output over one or two inputs, with the infeasible region shaded."""
    study = expect(
        study if getattr(study, "_axes", None) else None,
        Sensitivity,
        "what sensitivity returns when it is given over",
    )
    figure, all_axes = panels("Maps of the outputs", len(study._outputs), 2, height=3.6)
    figure.suptitle("Shaded: infeasible. The mark is the design.", size=10)
    unit = study._case._unit
    labels, places = zip(
        *(in_units(n, unit(n), x, units) for n, x in study._axes.items()), strict=True
    )
    here = [in_units(n, unit(n), study._base.get(n), units)[1] for n in study._axes]
    for axes, (output, table) in zip(all_axes, study._maps.items(), strict=True):
        label, values = in_units(output, unit(output), table, units)
        if len(places) == 1:
            axes.plot(places[0], values, color=BLUE)
            edges = np.concatenate(
                [places[0][:1], (places[0][1:] + places[0][:-1]) / 2, places[0][-1:]]
            )
            shade = np.append(~study._feasible, False)
            axes.fill_between(
                edges,
                0,
                shade,
                step="post",
                color=GREY,
                alpha=0.3,
                linewidth=0,
                transform=axes.get_xaxis_transform(),
            )
            axes.axvline(here[0], color=RED, linewidth=1)
            axes.set(xlabel=labels[0], ylabel=label)
            continue
        finite = values[np.isfinite(values)]
        scale = "log" if len(finite) and 0 < 30 * finite.min() < finite.max() else "linear"
        mesh = axes.pcolormesh(*places, values.T, norm=scale, shading="nearest", rasterized=True)
        figure.colorbar(mesh, label=label)
        shade = np.ma.masked_where(study._feasible.T, np.zeros(values.T.shape))
        axes.pcolormesh(
            *places, shade, cmap="binary", alpha=0.6, shading="nearest", rasterized=True
        )
        if study._feasible.any() and not study._feasible.all():
            axes.contour(*places, study._feasible.T, [0.5], colors="black", linewidths=0.8)
        axes.plot(*here, "o", color=RED, markeredgecolor="white", clip_on=False)
        axes.set(xlabel=labels[0], ylabel=labels[1])
    return figure
