"""The sketch of a plate-fin core, with the paths of its streams."""

import numpy as np

from hxopt._exchangers.plate_fin.fin_sketch import fin_panels
from hxopt._exchangers.presentation import SKETCH_LABEL, RatedDesign
from hxopt._render.charts import (
    BLUE,
    GREY,
    RED,
    Arrow,
    Chart,
    Dimension,
    Mark,
    Panel,
    parallelogram,
    stroke,
)

_MOST_LAYERS = 30  # that are drawn


def _path(passes: int, along: complex, across: complex, corner: complex, colour: str) -> list[Mark]:
    """A stream that goes to and fro `along` a face, and moves `across` it from pass to pass."""
    lanes = np.repeat((np.arange(passes) + 0.5) / passes, 2)
    points = corner + lanes * across + np.resize([0.08, 0.92, 0.92, 0.08], 2 * passes) * along
    return [stroke(points, colour, 2), Arrow(points[-2], points[-1], "", colour)]


def _passes(hot: int, cold: int, along: float, back: complex, up: complex) -> list[Mark]:
    """Those within a block on the top, and those from block to block on the front."""
    blocks = min(hot, cold)
    marks: list[Mark] = []
    if max(hot, cold) > blocks:
        marks += _path(hot // blocks, -along, -back, up + along + back, RED)
        marks += _path(cold // blocks, back, along, up, BLUE)
    if blocks > 1:
        levels = np.linspace(0, up, blocks + 1)[1:-1]
        marks += [stroke(x + np.array([0, along, along + back]), "black", 1.5) for x in levels]
        marks += _path(blocks, -along, up, along, RED) + _path(blocks, back, -up, along + up, BLUE)
    return marks


def _core_panel(rated: RatedDesign) -> Panel:
    v, label = rated.values, rated.label
    counterflow = rated.options["arrangement"] == "counterflow"
    first, second = ("length", "width") if counterflow else ("hot_length", "cold_length")
    along, up, back = v[first], 1j * v["stack_height"], v[second] * (0.5 + 0.35j)
    gap = 0.06 * max(along, up.imag, abs(back))
    levels = np.linspace(0, up, min(round(v["hot_layers"]), _MOST_LAYERS) + 1)
    corner, hot_face = along + gap * (1 - 1j), along + (back + up) / 2
    if counterflow:
        above = up + back + 1j * gap
        cold = Arrow(above, above + 5 * gap, "cold", BLUE)
    else:
        cold = Arrow((along + up) / 2 - 4 * gap * (0.8 + 0.56j), (along + up) / 2, "cold", BLUE)
    marks: list[Mark] = [
        parallelogram(0, along, up, (GREY if counterflow else BLUE) + "30"),
        parallelogram(along, back, up, RED + "30"),
        parallelogram(up, along, back, GREY + "40"),
        *(stroke(level + np.array([0, along, along + back]), GREY, 0.4) for level in levels),
        Dimension(-1j * gap, along - 1j * gap, label(first), -1j),
        Dimension(corner, corner + back, label(second), 1 - 1j),
        Dimension(-gap, up - gap, label("stack_height"), -1),
        Arrow(hot_face + back.real / 2 + 4 * gap, hot_face, "hot", RED),
        cold,
    ]
    title = "Counterflow" if counterflow else "Cross-flow"
    passes = [1 if counterflow else round(v.get(f"{side}_passes", 1)) for side in ("hot", "cold")]
    if max(passes) > 1:
        marks += _passes(passes[0], passes[1], along, back, up)
        title += f", with {passes[0]} hot and {passes[1]} cold passes"
    title += f"\n{v['hot_layers']:g} hot and {v['hot_layers'] + 1:g} cold layers"
    return Panel(marks, title, to_scale=True)


def draw_core(rated: RatedDesign) -> Chart:
    return Chart(SKETCH_LABEL, [_core_panel(rated), *fin_panels(rated)], columns=3, height=4.2)
