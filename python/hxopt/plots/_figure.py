"""What the plots share."""

import math
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from .._display import read_system, shown_unit
from .._errors import InputError, import_extra, shown
from .._tables._writer import heading
from .._types import Array

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Kind = TypeVar("_Kind")

BLUE, RED, AMBER, GREY = "#2a6fb0", "#c8452f", "#e0a030", "#8a94a0"


def expect(given: object, kind: type[_Kind], source: str) -> _Kind:
    if not isinstance(given, kind):
        raise InputError(f"this plot takes {source}, not {shown(given)}")
    return given


def plain(text: object) -> str:
    """Users' text, with no formula for matplotlib to find in it, and short enough to fit."""
    words = "".join(c if c.isprintable() else " " for c in str(text))
    return (words if len(words) <= 60 else words[:57] + "...").replace("$", r"\$")


def panels(
    label: str, count: int = 1, columns: int = 1, height: float = 4
) -> tuple["Figure", list[Any]]:
    """A figure that pyplot does not know of, so that nothing is shown or kept alive."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure: Figure = import_extra("matplotlib.figure", "report", "a plot").Figure(
        (10, rows * height), layout="constrained", label=label
    )
    axes = [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
    for each in axes:
        each.spines[["top", "right"]].set_visible(False)
    return figure, axes


def in_units(name: str, si_unit: str, values: Any, units: str) -> tuple[str, Array]:
    """An axis's label and its values."""
    unit, convert = shown_unit(name, si_unit, read_system(units))
    if name.endswith(("cost", "price")):
        unit = f"money{unit}"
    return heading(name, unit), convert.from_si(np.array(values, dtype=np.float64))


def legend(axes: Any, lines: list[Any], labels: list[str], title: str | None = None) -> None:
    axes.legend(
        lines, labels, title=title, loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False
    )
