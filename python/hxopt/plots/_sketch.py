"""Dimensioned sketches of a design."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._datasheet import values_of
from .._display import quantity, read_system
from .._result import Result
from ._figure import BLUE, GREY, RED, panels
from ._results import case_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Values: TypeAlias = dict[str, float]
_Label: TypeAlias = Callable[[str], str]


def _dimension(axes: Any, start: complex, end: complex, text: str, side: complex) -> None:
    """Points are complex numbers. The text goes towards `side`."""
    line = np.array([start, end])
    axes.plot(line.real, line.imag, color="black", linewidth=0.7, marker=".", markersize=5)
    axes.annotate(
        text,
        (line.mean().real, line.mean().imag),
        (5 * side.real, 5 * side.imag),
        textcoords="offset points",
        ha=("right", "center", "left")[round(side.real) + 1],
        va=("top", "center", "bottom")[round(side.imag) + 1],
        size=9,
    )


def _shape(axes: Any, points: Any, **style: Any) -> None:
    axes.fill(np.real(points), np.imag(points), **{"edgecolor": "black", "linewidth": 0.7} | style)


def _box(corner: complex, width: complex, height: complex) -> list[complex]:
    return [corner, corner + width, corner + width + height, corner + height]


def _arrow(axes: Any, tip: complex, way: complex, text: str, colour: str) -> None:
    tail = tip - way
    axes.plot(tail.real, tail.imag)
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": 2}
    axes.annotate(
        text,
        (tip.real, tip.imag),
        (tail.real, tail.imag),
        color=colour,
        arrowprops=style,
        ha="center",
        va="center",
    )


def _core(axes: Any, v: _Values, label: _Label) -> None:
    along, up = v["hot_length"], 1j * v["stack_height"]
    back = v["cold_length"] * (0.5 + 0.35j)
    gap = 0.06 * max(along, up.imag, abs(back))
    _shape(axes, _box(0, along, up), facecolor=BLUE + "30")
    _shape(axes, _box(along, back, up), facecolor=RED + "30")
    _shape(axes, _box(up, along, back), facecolor=GREY + "40")
    for level in np.linspace(0, up, min(round(v["hot_layers"]), 30) + 1):
        edge = level + np.array([0, along, along + back])
        axes.plot(edge.real, edge.imag, color=GREY, linewidth=0.4)
    _dimension(axes, -1j * gap, along - 1j * gap, label("hot_length"), -1j)
    _dimension(
        axes, along + gap * (1 - 1j), along + back + gap * (1 - 1j), label("cold_length"), 1 - 1j
    )
    _dimension(axes, -gap, up - gap, label("stack_height"), -1)
    _arrow(axes, along + back / 2 + up / 2, -back.real / 2 - 4 * gap, "hot", RED)
    _arrow(axes, along / 2 + up / 2, 4 * gap * (0.8 + 0.56j), "cold", BLUE)
    axes.set_title(
        f"Core: {v['hot_layers']:g} hot and {v['hot_layers'] + 1:g} cold layers", size=11
    )


def _fin(axes: Any, v: _Values, label: _Label, prefix: str, title: str) -> None:
    keys = ("fin_height", "fin_thickness", "fin_frequency", "strip_length")
    names = [prefix + key if prefix + key in v else key for key in keys]
    H, t, n, l = (v[name] for name in names)
    pitch, plate, count = 1 / n, v["plate_thickness"], 4
    for level in (-plate, H):
        _shape(axes, _box(1j * level - pitch / 2, count * pitch + t, 1j * plate), facecolor=GREY)
    below = -plate - 0.35 * H - 2 * l  # the plan view, under the section
    for i in range(count):
        _shape(axes, _box(i * pitch, t, 1j * H), facecolor="black")
        _shape(
            axes,
            _box(i * pitch + 1j * (H - t) * (i % 2), pitch if i < count - 1 else t, 1j * t),
            facecolor="black",
        )
        for row in (0, 1):
            _shape(
                axes,
                _box((i + row / 2) * pitch + 1j * (below + row * l), t, 1j * l),
                facecolor="black",
            )
    right, top = (count + 0.1) * pitch, 1j * (1.12 * H + plate)
    _dimension(axes, right, right + 1j * H, f"{label(names[0])}\n\n{label(names[1])}", 1)
    _dimension(axes, top, top + pitch, label(names[2]), 1j)
    _dimension(axes, right + 1j * below, right + 1j * (below + l), label(names[3]), 1)
    axes.set_title(f"{title}: section and plan", size=11, pad=28)


def _shell(axes: Any, v: _Values, label: _Label) -> None:
    L, D, B = v["tube_length"], v["shell_diameter"], v["baffle_spacing"]
    _shape(axes, _box(0, L, 1j * D), facecolor=GREY + "30")
    for end in (-0.35 * D, L):
        _shape(axes, _box(end, 0.35 * D, 1j * D), facecolor=GREY + "80")
    axes.hlines(np.linspace(0, D, 9)[1:-1], 0, L, color=GREY, linewidth=0.6)
    for i in range(1, min(math.ceil(L / B), 200)):
        axes.vlines(i * B, D / 4 * (i % 2), D * (0.75 + i % 2 / 4), color="black", linewidth=1)
    gap = 0.03 * max(L, D)
    _dimension(axes, -1j * gap, L - 1j * gap, label("tube_length"), -1j)
    _dimension(axes, 1j * (D + gap), min(B, L) + 1j * (D + gap), label("baffle_spacing"), 1j)
    _dimension(axes, L + 0.35 * D + gap, L + 0.35 * D + gap + 1j * D, label("shell_diameter"), 1)
    axes.set_title(
        f"Shell: {v['tube_count']:g} tubes, tube passes: {v['tube_passes']:g}", size=11, pad=28
    )


def _tubes(axes: Any, v: _Values, label: _Label, layout: str) -> None:
    pitch, d = v["tube_pitch"], v["tube_diameter"]
    circle = np.exp(2j * np.pi * np.linspace(0, 1, 60)) / 2
    step = pitch * (1j if layout == "square" else np.exp(1j * np.pi / 3))
    for centre in (0, pitch, step, step + pitch):
        _shape(axes, centre + d * circle, facecolor=GREY)
        _shape(axes, centre + v["tube_inner_diameter"] * circle, facecolor="white")
    _dimension(axes, step + 0.7j * d, step + pitch + 0.7j * d, label("tube_pitch"), 1j)
    _dimension(axes, -d / 2 - 0.7j * d, d / 2 - 0.7j * d, label("tube_diameter"), -1j)
    axes.set_title(f"Tubes: {layout} layout", size=11, pad=28)


def sketch(result: Result, *, units: str = "si") -> "Figure":
    """The exchanger, and its fins or its tubes, with their dimensions."""
    case, system = case_of(result), read_system(units)
    values = values_of(result)

    def label(name: str) -> str:
        return f"{name}\n{quantity(name, values[name], case._unit(name), system)}"

    two_fins = "cold_alpha" in values
    figure, axes = panels("A dimensioned sketch", 2 + two_fins, 3, height=4.2)
    if case.exchanger == "plate-fin":
        _core(axes[0], values, label)
        _fin(axes[1], values, label, "", "Hot fin" if two_fins else "Fin")
        if two_fins:
            _fin(axes[2], values, label, "cold_", "Cold fin")
    else:
        figure.set_figheight(3)
        axes[0].get_gridspec().set_width_ratios([3, 1])
        _shell(axes[0], values, label)
        _tubes(axes[1], values, label, case._spec.options["layout"])
    for each in axes:
        each.set_aspect("equal")
        each.set_axis_off()
    return figure
