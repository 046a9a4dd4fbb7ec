"""Describes charts as plain data, without matplotlib. The module `figures` draws them.

A `Chart` is a grid of panels, and a `Panel` is a pair of axes with marks, such as lines and bars.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from hxopt._units.display import System
from hxopt._units.measure import Measure
from hxopt._util.arrays import Array, Mask

BLUE, RED, AMBER, GREY = "#2a6fb0", "#c8452f", "#e0a030", "#8a94a0"


@dataclass(frozen=True)
class Line:
    x: ArrayLike
    y: ArrayLike
    colour: str | None = None  # None takes the next colour of matplotlib's cycle
    dashes: Literal["-", "--", ":", "none"] = "-"
    marker: Literal["", ".", "o"] = ""
    width: float = 1.5
    #: Hold each y until the next x.
    steps: bool = False
    #: The line's name in the legend. None leaves it out of the legend.
    label: str | None = None


@dataclass(frozen=True)
class Band:
    """A shaded area between the curves `low` and `high`."""

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    colour: str


@dataclass(frozen=True)
class Bars:
    """Horizontal bars, listed from the bottom up. `texts` are written at the ends of the bars."""

    names: Sequence[str]
    values: ArrayLike
    colours: Sequence[str]
    texts: Sequence[str] = ()


@dataclass(frozen=True)
class VerticalLine:
    """A vertical line across the panel."""

    x: float
    colour: str = "black"


@dataclass(frozen=True)
class Crosses:
    """Crosses along the x axis, with a note above the panel on what they mean."""

    x: ArrayLike
    note: str


@dataclass(frozen=True)
class Shading:
    """Shades the panel around each of `x` at which `shaded` is true."""

    x: Array
    shaded: Mask


@dataclass(frozen=True)
class HeatMap:
    """Colours `values` on a grid, veils the `shaded` cells, and puts a dot at `marked`.

    `values` and `shaded` have the shape (len(x), len(y)). `label` names the colour bar.
    """

    x: Array
    y: Array
    values: Array
    label: str
    shaded: Mask
    marked: tuple[float, float]


# The marks below are for scale drawings. Their points and directions are complex numbers, x + iy.


@dataclass(frozen=True)
class Polygon:
    corners: ArrayLike
    fill: str


@dataclass(frozen=True)
class Circles:
    centres: ArrayLike
    diameter: float
    fill: str


@dataclass(frozen=True)
class Dimension:
    """A dimension line. Its text is offset from the midpoint in the direction `side`."""

    start: complex
    end: complex
    text: str
    side: complex


@dataclass(frozen=True)
class Label:
    """Text that is offset from `point` in the direction `side`: 1j is above, and -1 is left."""

    point: complex
    text: str
    side: complex


@dataclass(frozen=True)
class Arrow:
    """An arrow, with its text at the tail."""

    tail: complex
    tip: complex
    text: str
    colour: str


Mark: TypeAlias = (
    Line
    | Band
    | Bars
    | VerticalLine
    | Crosses
    | Shading
    | HeatMap
    | Polygon
    | Circles
    | Dimension
    | Label
    | Arrow
)


@dataclass(frozen=True)
class Panel:
    """One pair of axes, and the marks that are drawn on it."""

    marks: Sequence[Mark]
    title: str = ""
    x_label: str = ""
    y_label: str = ""
    x_limits: tuple[float | None, float | None] = (None, None)
    y_limits: tuple[float | None, float | None] = (None, None)
    log_x: bool = False
    log_y: bool = False
    grid: bool = False
    legend_title: str | None = None
    #: Whether the panel is a scale drawing, with equal scales in x and y and no visible axes.
    to_scale: bool = False


@dataclass(frozen=True)
class Chart:
    """One figure: its panels fill a grid with `columns` columns, row by row."""

    #: The alternative text, for a reader who cannot see the figure.
    label: str
    panels: Sequence[Panel]
    columns: int = 1
    height: float = 4  # of one row of panels, in inches; the figure is 10 inches wide
    title: str = ""
    #: The relative widths of the columns, if they differ.
    widths: Sequence[float] = ()


def axis_in_units(name: str, measure: Measure, values: Any, system: System) -> tuple[str, Array]:
    """Returns an axis's label, and the SI `values` converted to the unit that the label shows."""
    unit, convert = measure.shown_unit(system)
    if measure.money:
        unit = f"money{unit}"
    return f"{name} [{unit}]" if unit else name, convert.from_si(np.array(values, dtype=np.float64))


def short_label(text: object) -> str:
    """Returns a user's text on one line, cut short enough to fit beside a chart."""
    words = "".join(c if c.isprintable() else " " for c in str(text))
    return words if len(words) <= 60 else words[:57] + "..."


def stroke(points: ArrayLike, colour: str, width: float) -> Line:
    """A line of a drawing, through points that are complex numbers."""
    through = np.asarray(points)
    return Line(through.real, through.imag, colour, width=width)


def parallelogram(corner: complex, width: complex, height: complex, fill: str) -> Polygon:
    return Polygon([corner, corner + width, corner + width + height, corner + height], fill)
