"""The sketch of a shell and of its tubes, to scale."""

import math

import numpy as np

from hxopt._exchangers.presentation import SKETCH_LABEL, RatedDesign
from hxopt._exchangers.shell_and_tube.tube_layout import tube_centres
from hxopt._render.charts import (
    BLUE,
    GREY,
    Chart,
    Circles,
    Dimension,
    Mark,
    Panel,
    Polygon,
    parallelogram,
    stroke,
)

_MOST_BAFFLES, _MOST_PITCHES = 200, 250  # that are drawn, along the shell and across it
_KERNS_CUT = 0.25


def _baffle_places(rated: RatedDesign) -> list[float]:
    v = rated.values
    spacing = v["baffle_spacing"]
    count = round(v.get("baffle_count", math.ceil(v["tube_length"] / spacing) - 1))
    first = v.get("inlet_baffle_spacing", spacing)
    return [first + i * spacing for i in range(min(count, _MOST_BAFFLES))]


def _nozzles(rated: RatedDesign, baffles: list[float], head: float) -> list[Mark]:
    """The shell's stream enters at the top, and leaves away from the last baffle's window."""
    v = rated.values
    L, D = v["tube_length"], v["shell_diameter"]
    places = []  # the middle, whether it is on top, and the bore
    if baffles and (bore := v.get("shell_nozzle_diameter")):
        places += [(baffles[0] / 2, True, bore), ((baffles[-1] + L) / 2, len(baffles) % 2, bore)]
    if bore := v.get("tube_nozzle_diameter"):
        inlet = L + head / 2 if v["tube_passes"] == 1 else -head / 2
        places += [(inlet, False, bore), (-head / 2, True, bore)]
    return [
        parallelogram(x - bore / 2 + 1j * D * top, bore, 0.25j * D * (1 if top else -1), "white")
        for x, top, bore in places
    ]


def _shell_panel(rated: RatedDesign) -> Panel:
    v, label = rated.values, rated.label
    L, D, cut = v["tube_length"], v["shell_diameter"], v.get("baffle_cut", _KERNS_CUT)
    head, gap, baffles = 0.6 * D, 0.3 * D + 0.02 * L, _baffle_places(rated)
    dome = head * (0.6 + 0.4 * np.cos(angles := np.linspace(-1, 1, 15) * np.pi / 2))
    outline = np.array([0, *(dome + 0.5j * D * (1 + np.sin(angles))), 1j * D])
    marks: list[Mark] = [
        *_nozzles(rated, baffles, head),
        parallelogram(0, L, 1j * D, GREY + "30"),
        Polygon(-outline.conj(), "#c5cad0"),
        Polygon(L + outline, "#c5cad0"),
        *(stroke([1j * y, L + 1j * y], GREY, 0.6) for y in np.linspace(0, D, 9)[1:-1]),
        *(
            stroke(x + 1j * D * (np.array([0, 1 - cut]) + cut * (i % 2 == 0)), "black", 1)
            for i, x in enumerate(baffles)
        ),
        Dimension(-1j * gap, L - 1j * gap, label("tube_length"), -1j),
        Dimension(L + head + gap / 2, L + head + gap / 2 + 1j * D, label("shell_diameter"), 1),
    ]
    if len(baffles) > 1:
        start, end = np.array(baffles[len(baffles) // 2 - 1 :][:2]) + 1j * (D + gap / 2)
        marks.append(Dimension(start, end, label("baffle_spacing"), 1j))
    counted = f"{v['baffle_count']:g} baffles, " if "baffle_count" in v else ""
    return Panel(marks, f"One shell: {counted}cut {100 * cut:.3g}%", to_scale=True)


def _tubes_panel(rated: RatedDesign) -> Panel:
    v, layout = rated.values, rated.options["layout"]
    D, d, pitch = v["shell_diameter"], v["tube_diameter"], v["tube_pitch"]
    count, passes = round(v["tube_count"]), round(v["tube_passes"])
    marks: list[Mark] = [Polygon(D / 2 * np.exp(2j * np.pi * np.linspace(0, 1, 120)), "white")]
    title = f"{count:,} tubes in {passes} {'pass' if passes == 1 else 'passes'},\n{layout}"
    if _MOST_PITCHES * pitch > D:
        radius = max(D - v.get("shell_clearance", 0) - d, 0) / 2 / pitch
        u_tubes = rated.options["rear_head"] == "u-tube"
        centres = pitch * tube_centres(layout, passes, count, radius, u_tubes)
        marks += [
            Circles(centres, d, "#566272"),
            Circles(centres, v["tube_inner_diameter"], "white"),
        ]
        title += f"\n({len(centres):,} fit this drawing)" if len(centres) < count else ""
    height = D * (0.5 - v.get("baffle_cut", _KERNS_CUT))
    tip = math.sqrt(D**2 / 4 - height**2) + 1j * height
    marks += [stroke([side * tip, -side * tip.conjugate()], BLUE, 1.2) for side in (1, -1)]
    marks.append(
        Dimension(-D / 2 - 0.54j * D, D / 2 - 0.54j * D, rated.label("shell_diameter"), -1j)
    )
    return Panel(marks, title, to_scale=True)


def draw_shell(rated: RatedDesign) -> Chart:
    panels = [_shell_panel(rated), _tubes_panel(rated)]
    return Chart(SKETCH_LABEL, panels, columns=2, height=3.8, widths=(5, 2))
