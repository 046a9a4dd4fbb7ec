"""Draws charts with matplotlib."""

import functools
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from hxopt._render.charts import (
    GREY,
    RED,
    Arrow,
    Band,
    Bars,
    Chart,
    Circles,
    Crosses,
    Dimension,
    HeatMap,
    Label,
    Line,
    Mark,
    Panel,
    Polygon,
    Shading,
    VerticalLine,
)
from hxopt._util.errors import import_extra

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAX_VECTOR_POINTS = 2000  # more are drawn as an image, which keeps a report small


def _escaped(text: str) -> str:
    """Escapes dollar signs, so that matplotlib does not read a user's text as mathematics."""
    return text.replace("$", r"\$")


@functools.singledispatch
def _draw(mark: Mark, axes: Any) -> None:
    """Draws a mark on matplotlib axes. One function below is registered for each type of mark."""
    raise NotImplementedError(type(mark).__name__)


@_draw.register
def _line(line: Line, axes: Any) -> None:
    axes.plot(
        line.x,
        line.y,
        color=line.colour,
        linestyle=line.dashes,
        linewidth=line.width,
        marker=line.marker,
        markersize=4 if line.marker == "o" or line.dashes == "none" else 6,
        drawstyle="steps-post" if line.steps else "default",
        rasterized=line.dashes == "none" and np.size(line.x) > _MAX_VECTOR_POINTS,
    )


@_draw.register
def _band(band: Band, axes: Any) -> None:
    axes.fill_between(band.x, band.low, band.high, color=band.colour, alpha=0.15, linewidth=0)


@_draw.register
def _bars(bars: Bars, axes: Any) -> None:
    names = list(map(_escaped, bars.names))
    drawn = axes.barh(range(len(names)), bars.values, tick_label=names, color=bars.colours)
    if bars.texts:
        axes.bar_label(drawn, bars.texts, padding=4)
        axes.margins(x=0.12)


@_draw.register
def _vertical_line(line: VerticalLine, axes: Any) -> None:
    axes.axvline(line.x, color=line.colour, linewidth=0.8)


@_draw.register
def _crosses(crosses: Crosses, axes: Any) -> None:
    heights = np.full(np.shape(crosses.x), 0.03)
    axes.plot(crosses.x, heights, "x", color=RED, transform=axes.get_xaxis_transform())
    axes.set_title(crosses.note, loc="left", color=RED, size=10)


@_draw.register
def _shading(shading: Shading, axes: Any) -> None:
    x = shading.x  # each shaded strip reaches halfway to the neighbouring values of x
    axes.fill_between(
        np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]]),
        0,
        np.append(shading.shaded, False),
        step="post",
        color=GREY,
        alpha=0.3,
        linewidth=0,
        transform=axes.get_xaxis_transform(),
    )


@_draw.register
def _heat_map(chart: HeatMap, axes: Any) -> None:
    finite, clear = chart.values[np.isfinite(chart.values)], ~chart.shaded.T
    # Positive values that span more than a factor of 30 get a logarithmic colour scale.
    scale = "log" if len(finite) and 0 < 30 * finite.min() < finite.max() else "linear"
    cells = functools.partial(axes.pcolormesh, chart.x, chart.y, shading="nearest", rasterized=True)
    axes.figure.colorbar(cells(chart.values.T, norm=scale), label=_escaped(chart.label))
    # Veil the shaded cells in translucent white, and outline them.
    cells(np.ma.masked_where(clear, np.zeros(clear.shape)), cmap="binary", alpha=0.6)
    if clear.any() and not clear.all():
        axes.contour(chart.x, chart.y, clear, [0.5], colors="black", linewidths=0.8)
    axes.plot(*chart.marked, "o", color=RED, markeredgecolor="white", clip_on=False)


@_draw.register
def _polygon(polygon: Polygon, axes: Any) -> None:
    corners = np.asarray(polygon.corners)
    axes.fill(corners.real, corners.imag, facecolor=polygon.fill, edgecolor="black", linewidth=0.7)


@_draw.register
def _circles(circles: Circles, axes: Any) -> None:
    from matplotlib.collections import EllipseCollection

    centres, size = np.asarray(circles.centres), circles.diameter
    placed = {
        "offsets": np.column_stack([centres.real, centres.imag]),
        "offset_transform": axes.transData,
    }
    drawn = EllipseCollection(
        size, size, 0, units="xy", facecolors=circles.fill, linewidths=0, **placed
    )
    drawn.set_rasterized(len(centres) > _MAX_VECTOR_POINTS)
    axes.add_collection(drawn)


@_draw.register
def _dimension(dimension: Dimension, axes: Any) -> None:
    line = np.array([dimension.start, dimension.end])
    axes.plot(line.real, line.imag, color="black", linewidth=0.7, marker=".", markersize=5)
    _label(Label(line.mean(), dimension.text, dimension.side), axes)


@_draw.register
def _label(label: Label, axes: Any) -> None:
    side = label.side
    axes.annotate(
        _escaped(label.text),
        (label.point.real, label.point.imag),
        (5 * side.real, 5 * side.imag),
        textcoords="offset points",
        ha=("right", "center", "left")[round(side.real) + 1],
        va=("top", "center", "bottom")[round(side.imag) + 1],
        size=9,
    )


@_draw.register
def _arrow(arrow: Arrow, axes: Any) -> None:
    tail, tip = ((point.real, point.imag) for point in (arrow.tail, arrow.tip))
    axes.update_datalim([tail])
    style = {"arrowstyle": "-|>", "color": arrow.colour, "linewidth": 2}
    axes.annotate(
        _escaped(arrow.text),
        tip,
        tail,
        color=arrow.colour,
        arrowprops=style,
        ha="center",
        va="center",
    )


def _log_x(axes: Any) -> None:
    """Makes the x axis logarithmic.

    Each logarithmic axis that spans less than three decades gets plain numbers at 1, 2 and 5, as is
    usual in charts of Colburn and friction factors.
    """
    from matplotlib.ticker import LogLocator, NullFormatter

    axes.set_xscale("log")
    for axis in (axes.xaxis, axes.yaxis):
        low, high = axis.get_view_interval()
        if axis.get_scale() == "log" and high < 1000 * low:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(NullFormatter())


def _draw_panel(panel: Panel, axes: Any) -> None:
    legend_labels = {}
    for mark in panel.marks:
        _draw(mark, axes)
        if isinstance(mark, Line) and mark.label is not None:
            legend_labels[axes.lines[-1]] = _escaped(mark.label)
    if panel.to_scale:
        axes.set_title(_escaped(panel.title), size=11, pad=28)
        axes.set_aspect("equal")
        axes.set_axis_off()
        return
    axes.spines[["top", "right"]].set_visible(False)
    axes.set(
        title=_escaped(panel.title), xlabel=_escaped(panel.x_label), ylabel=_escaped(panel.y_label)
    )
    if panel.log_y and np.isfinite(axes.dataLim.y1):
        axes.set_yscale("log")
    if panel.log_x:
        _log_x(axes)
    axes.set_xlim(*panel.x_limits, auto=None if panel.x_limits == (None, None) else False)
    axes.set_ylim(*panel.y_limits, auto=None if panel.y_limits == (None, None) else False)
    if panel.grid:
        axes.grid(alpha=0.25)
    if legend_labels:
        axes.legend(
            list(legend_labels),
            list(legend_labels.values()),
            title=panel.legend_title and _escaped(panel.legend_title),
            loc="upper left",
            bbox_to_anchor=(1.01, 1),
            frameon=False,
        )


def draw(chart: Chart) -> "Figure":
    """Returns the chart as a figure. It bypasses pyplot, so nothing is shown or kept alive."""
    columns = min(chart.columns, len(chart.panels))
    rows = math.ceil(len(chart.panels) / columns)
    figure: Figure = import_extra("matplotlib.figure", "report", "a plot").Figure(
        (10, rows * chart.height), layout="constrained", label=chart.label
    )
    grid = figure.add_gridspec(rows, columns, width_ratios=chart.widths or None)
    if chart.title:
        figure.suptitle(_escaped(chart.title), size=10)
    for index, panel in enumerate(chart.panels):
        _draw_panel(panel, figure.add_subplot(grid[index]))
    return figure
