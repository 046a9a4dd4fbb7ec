"""Sketches a shell-and-tube exchanger to scale: a side view and the tube layout.

Points and vectors in the drawing are complex numbers, x + iy, in metres.
"""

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

# At most this many baffles are drawn. Tubes are left out if the shell is this many pitches wide.
_MAX_BAFFLES, _MAX_PITCHES = 200, 250
_KERNS_CUT = 0.25  # the baffle cut that Kern's method assumes, as a fraction of the diameter


def _baffle_positions(rated: RatedDesign) -> list[float]:
    """Returns the distance of each baffle from the shell side's inlet end."""
    values = rated.values
    spacing = values["baffle_spacing"]
    count = round(values.get("baffle_count", math.ceil(values["tube_length"] / spacing) - 1))
    first = values.get("inlet_baffle_spacing", spacing)
    return [first + i * spacing for i in range(min(count, _MAX_BAFFLES))]


def _nozzles(rated: RatedDesign, baffles: list[float], head: float) -> list[Mark]:
    """Draws the nozzles whose diameters are known. `head` is the length of a head.

    The shell-side stream enters at the top, and leaves opposite the last baffle's window.
    """
    values = rated.values
    L, D = values["tube_length"], values["shell_diameter"]
    nozzles = []  # for each: the x of its centre, whether it is on top, and its bore
    if baffles and (bore := values.get("shell_nozzle_diameter")):
        nozzles += [(baffles[0] / 2, True, bore), ((baffles[-1] + L) / 2, len(baffles) % 2, bore)]
    if bore := values.get("tube_nozzle_diameter"):
        inlet = L + head / 2 if values["tube_passes"] == 1 else -head / 2
        nozzles += [(inlet, False, bore), (-head / 2, True, bore)]
    return [
        parallelogram(x - bore / 2 + 1j * D * top, bore, 0.25j * D * (1 if top else -1), "white")
        for x, top, bore in nozzles
    ]


def _shell_panel(rated: RatedDesign) -> Panel:
    """Draws one shell from the side, with its heads, baffles and nozzles."""
    values, label = rated.values, rated.label
    L, D = values["tube_length"], values["shell_diameter"]
    cut = values.get("baffle_cut", _KERNS_CUT)
    head, gap, baffles = 0.6 * D, 0.3 * D + 0.02 * L, _baffle_positions(rated)
    angles = np.linspace(-1, 1, 15) * np.pi / 2
    dome = head * (0.6 + 0.4 * np.cos(angles))
    head_outline = np.array([0, *(dome + 0.5j * D * (1 + np.sin(angles))), 1j * D])
    marks: list[Mark] = [
        *_nozzles(rated, baffles, head),
        parallelogram(0, L, 1j * D, GREY + "30"),
        Polygon(-head_outline.conj(), "#c5cad0"),
        Polygon(L + head_outline, "#c5cad0"),
        *(stroke([1j * y, L + 1j * y], GREY, width=0.6) for y in np.linspace(0, D, 9)[1:-1]),
        *(
            # The baffles hang from the top and stand on the bottom in turn.
            stroke(x + 1j * D * (np.array([0, 1 - cut]) + cut * (i % 2 == 0)), "black", width=1)
            for i, x in enumerate(baffles)
        ),
        Dimension(-1j * gap, L - 1j * gap, label("tube_length"), -1j),
        Dimension(L + head + gap / 2, L + head + gap / 2 + 1j * D, label("shell_diameter"), side=1),
    ]
    if len(baffles) > 1:
        start, end = np.array(baffles[len(baffles) // 2 - 1 :][:2]) + 1j * (D + gap / 2)
        marks.append(Dimension(start, end, label("baffle_spacing"), 1j))
    baffle_text = f"{values['baffle_count']:g} baffles, " if "baffle_count" in values else ""
    return Panel(marks, f"One shell: {baffle_text}cut {100 * cut:.3g}%", to_scale=True)


def _tubes_panel(rated: RatedDesign) -> Panel:
    """Draws the shell's cross-section, with the tubes and the edges of the baffles."""
    values, layout = rated.values, rated.options["layout"]
    D, d, pitch = values["shell_diameter"], values["tube_diameter"], values["tube_pitch"]
    count, passes = round(values["tube_count"]), round(values["tube_passes"])
    marks: list[Mark] = [Polygon(D / 2 * np.exp(2j * np.pi * np.linspace(0, 1, 120)), "white")]
    title = f"{count:,} tubes in {passes} {'pass' if passes == 1 else 'passes'},\n{layout}"
    if _MAX_PITCHES * pitch > D:
        radius = max(D - values.get("shell_clearance", 0) - d, 0) / 2 / pitch
        u_tubes = rated.options["rear_head"] == "u-tube"
        centres = pitch * tube_centres(layout, passes, count, radius, u_tubes)
        marks += [
            Circles(centres, d, "#566272"),
            Circles(centres, values["tube_inner_diameter"], "white"),
        ]
        title += f"\n({len(centres):,} fit this drawing)" if len(centres) < count else ""
    edge_height = D * (0.5 - values.get("baffle_cut", _KERNS_CUT))
    edge_end = math.sqrt(D**2 / 4 - edge_height**2) + 1j * edge_height
    marks += [
        stroke([side * edge_end, -side * edge_end.conjugate()], BLUE, width=1.2) for side in (1, -1)
    ]
    marks.append(
        Dimension(-D / 2 - 0.54j * D, D / 2 - 0.54j * D, rated.label("shell_diameter"), -1j)
    )
    return Panel(marks, title, to_scale=True)


def draw_shell(rated: RatedDesign) -> Chart:
    panels = [_shell_panel(rated), _tubes_panel(rated)]
    return Chart(SKETCH_LABEL, panels, columns=2, height=3.8, widths=(5, 2))
