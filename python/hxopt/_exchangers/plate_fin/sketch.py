"""Sketches a plate-fin core in oblique projection, with the paths of its streams.

Points and vectors in the drawing are complex numbers, x + iy, in metres. The vectors `along`, `up`
and `back` are the three edges of the core from its front bottom left corner.
"""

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

_MAX_LAYERS_DRAWN = 30


def _serpentine(
    passes: int, along: complex, across: complex, corner: complex, colour: str
) -> list[Mark]:
    """Draws a stream that runs to and fro `along` a face, and steps `across` it between passes."""
    lanes = np.repeat((np.arange(passes) + 0.5) / passes, 2)
    points = corner + lanes * across + np.resize([0.08, 0.92, 0.92, 0.08], 2 * passes) * along
    return [stroke(points, colour, width=2), Arrow(points[-2], points[-1], "", colour)]


def _pass_marks(
    hot_passes: int, cold_passes: int, along: float, back: complex, up: complex
) -> list[Mark]:
    """Draws the paths of both streams through a core with several passes.

    The core is a stack of blocks, one for each pass of the stream that has fewer. The passes
    within a block are drawn on the top face, and those from block to block on the front and side.
    """
    blocks = min(hot_passes, cold_passes)
    marks: list[Mark] = []
    if max(hot_passes, cold_passes) > blocks:
        marks += _serpentine(hot_passes // blocks, -along, -back, up + along + back, RED)
        marks += _serpentine(cold_passes // blocks, back, along, up, BLUE)
    if blocks > 1:
        levels = np.linspace(0, up, blocks + 1)[1:-1]
        marks += [
            stroke(x + np.array([0, along, along + back]), "black", width=1.5) for x in levels
        ]
        marks += _serpentine(blocks, -along, up, along, RED)
        marks += _serpentine(blocks, back, -up, along + up, BLUE)
    return marks


def _core_panel(rated: RatedDesign) -> Panel:
    values, label = rated.values, rated.label
    counterflow = rated.options["arrangement"] == "counterflow"
    front_edge, side_edge = ("length", "width") if counterflow else ("hot_length", "cold_length")
    along, up, back = (
        values[front_edge],
        1j * values["stack_height"],
        values[side_edge] * (0.5 + 0.35j),
    )
    gap = 0.06 * max(along, up.imag, abs(back))
    levels = np.linspace(0, up, min(round(values["hot_layers"]), _MAX_LAYERS_DRAWN) + 1)
    corner, hot_face = along + gap * (1 - 1j), along + (back + up) / 2
    if counterflow:
        above = up + back + 1j * gap
        cold_arrow = Arrow(above, above + 5 * gap, "cold", BLUE)
    else:
        cold_arrow = Arrow(
            (along + up) / 2 - 4 * gap * (0.8 + 0.56j), (along + up) / 2, "cold", BLUE
        )
    marks: list[Mark] = [
        # The front, side and top faces. Two more hex digits give a colour's opacity.
        parallelogram(0, along, up, (GREY if counterflow else BLUE) + "30"),
        parallelogram(along, back, up, RED + "30"),
        parallelogram(up, along, back, GREY + "40"),
        *(stroke(level + np.array([0, along, along + back]), GREY, width=0.4) for level in levels),
        Dimension(-1j * gap, along - 1j * gap, label(front_edge), -1j),
        Dimension(corner, corner + back, label(side_edge), 1 - 1j),
        Dimension(-gap, up - gap, label("stack_height"), -1),
        Arrow(hot_face + back.real / 2 + 4 * gap, hot_face, "hot", RED),
        cold_arrow,
    ]
    title = "Counterflow" if counterflow else "Cross-flow"
    passes = [
        1 if counterflow else round(values.get(f"{side}_passes", 1)) for side in ("hot", "cold")
    ]
    if max(passes) > 1:
        marks += _pass_marks(passes[0], passes[1], along, back, up)
        title += f", with {passes[0]} hot and {passes[1]} cold passes"
    title += f"\n{values['hot_layers']:g} hot and {values['hot_layers'] + 1:g} cold layers"
    return Panel(marks, title, to_scale=True)


def draw_core(rated: RatedDesign) -> Chart:
    return Chart(SKETCH_LABEL, [_core_panel(rated), *fin_panels(rated)], columns=3, height=4.2)
