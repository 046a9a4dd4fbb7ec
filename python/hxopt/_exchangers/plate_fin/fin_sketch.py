"""Sketches a fin: its section across the flow and, below that, its plan view.

Points and vectors in the drawing are complex numbers, x + iy, in metres. In the plan view the flow
runs down the page from the point `top`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from hxopt._case.surfaces.surface import Surface
from hxopt._exchangers.presentation import RatedDesign
from hxopt._render.charts import GREY, Dimension, Mark, Panel, parallelogram, stroke

_FINS = 4  # how many are drawn side by side
_LOUVRES = 3  # how many are drawn on each side of the turning louvre in the middle


@dataclass(frozen=True)
class _Fin:
    """The dimensions of one side's fin, by name. `prefix` is "cold_" for the cold side, or ""."""

    rated: RatedDesign
    prefix: str

    def key(self, name: str) -> str:
        """Returns this side's name for an input: the prefixed name if it has a value, or else
        `name`.
        """
        return self.prefix + name if self.prefix + name in self.rated.values else name

    def __getitem__(self, name: str) -> float:
        return self.rated.values[self.key(name)]

    def label(self, *names: str) -> str:
        return "\n\n".join(self.rated.label(self.key(name)) for name in names)

    @property
    def pitch(self) -> float:
        return 1 / self["fin_frequency"]

    def repeated(self, shape: np.ndarray, width: float = 1.5) -> list[Mark]:
        """Draws the polyline `shape` once for each fin, one pitch apart."""
        return [stroke(i * self.pitch + shape, "black", width) for i in range(_FINS)]

    def flow_dimension(self, start: complex, length: str, *more: str) -> Dimension:
        """Marks the input `length` along the flow, beside the fins. The label also lists `more`."""
        right = start + (_FINS + 0.1) * self.pitch
        return Dimension(right, right - 1j * self[length], self.label(length, *more), side=1)


def _offset_strip_plan(fin: _Fin, top: complex) -> list[Mark]:
    strip, t = -1j * fin["strip_length"], fin["fin_thickness"]
    corners = (
        top + (i + row / 2) * fin.pitch + (1 - row) * strip for i in range(_FINS) for row in (0, 1)
    )
    return [
        *(parallelogram(x, t, strip, "black") for x in corners),
        fin.flow_dimension(top, "strip_length"),
    ]


def _plain_plan(fin: _Fin, top: complex) -> list[Mark]:
    return fin.repeated(top - np.array([0, 1j]) * max(fin["fin_height"], 2 * fin.pitch))


def _wavy_plan(fin: _Fin, top: complex) -> list[Mark]:
    wavelengths = np.linspace(0, 1.5, 61)
    shape = (
        fin["wave_height"] / 2 * np.sin(2 * np.pi * wavelengths)
        - 1j * fin["wave_length"] * wavelengths
    )
    return [*fin.repeated(top + shape), fin.flow_dimension(top, "wave_length", "wave_height")]


def _louvred_plan(fin: _Fin, top: complex) -> list[Mark]:
    step, marks = -1j * fin["louvre_pitch"], []
    for i in range(-_LOUVRES, _LOUVRES + 1):
        slat = step * np.exp(1j * np.sign(i) * fin["louvre_angle"]) * np.array([-0.5, 0.5])
        marks += fin.repeated(top + (i + _LOUVRES + 0.5) * step + slat)
    middle = top + _LOUVRES * step
    return [*marks, fin.flow_dimension(middle, "louvre_pitch", "louvre_angle")]


#: The function that draws the plan view of each built-in kind of fin.
_PLANS: dict[str, Callable[[_Fin, complex], list[Mark]]] = {
    "offset-strip": _offset_strip_plan,
    "plain": _plain_plan,
    "wavy": _wavy_plan,
    "louvred": _louvred_plan,
}


def _section(H: float, t: float, pitch: float, plate: float, label: str) -> list[Mark]:
    """Draws fins of height `H` and thickness `t` between two plates of thickness `plate`."""
    marks: list[Mark] = [
        parallelogram(1j * level - pitch / 2, _FINS * pitch + t, 1j * plate, GREY)
        for level in (-plate, H)
    ]
    for i in range(_FINS):
        fold = i * pitch + 1j * (H - t) * (i % 2)
        marks += [
            parallelogram(i * pitch, t, 1j * H, "black"),
            parallelogram(fold, pitch if i < _FINS - 1 else t, 1j * t, "black"),
        ]
    right = (_FINS + 0.1) * pitch
    return [*marks, Dimension(right, right + 1j * H, label, side=1)]


def _built_in_panel(fin: _Fin, kind: str, title: str) -> Panel:
    """Draws the section of a fin of a built-in `kind`, with its plan view below."""
    H, plate = fin["fin_height"], fin["plate_thickness"]
    sizes = fin.label("fin_height", "fin_thickness")
    top = 1j * (1.12 * H + plate)
    marks = _section(H, fin["fin_thickness"], fin.pitch, plate, sizes)
    marks.append(Dimension(top, top + fin.pitch, fin.label("fin_frequency"), 1j))
    if kind in _PLANS:
        marks += _PLANS[kind](fin, -1j * (plate + 0.35 * H))
    return Panel(marks, f"{title}: {kind}\nsection and plan", to_scale=True)


def _measured_panel(rated: RatedDesign, surface: Surface, title: str) -> Panel:
    """Draws a surface that is given by measured data, as plain fins with the same fin area."""
    sizes = surface.sizes
    H, t = sizes["fin_height"], sizes["fin_thickness"]
    # Plain fins have the area 2 (H - t) / (pitch H) per volume. Match that to the surface's.
    pitch = 2 * (H - t) / (sizes["fin_area_ratio"] * sizes["area_density"] * H)
    label = "\n\n".join(rated.label(key, sizes[key]) for key in ("fin_height", "fin_thickness"))
    marks = _section(H, t, pitch, rated.values["plate_thickness"], label)
    return Panel(
        marks, f"{title}: {surface.name}\nas plain fins with the same fin area", to_scale=True
    )


def fins_of(options: Mapping[str, str]) -> dict[str, str]:
    """Returns the kind of fin, or the name of the measured surface, for "hot" and "cold"."""
    hot, cold = options["fin"], options["cold_fin"]
    return {"hot": hot, "cold": hot if cold == "same" else cold}


def fin_panels(rated: RatedDesign) -> list[Panel]:
    """Returns one panel if both sides have the same fin, or else one for each side."""

    def panel(kind: str, prefix: str, title: str) -> Panel:
        if kind in rated.model.spec.surfaces:
            return _measured_panel(rated, rated.model.spec.surfaces[kind], title)
        return _built_in_panel(_Fin(rated, prefix), kind, title)

    fins = fins_of(rated.options)
    # The core writes the cold fin's outputs only if that fin differs from the hot side's.
    same_fin = "cold_hydraulic_diameter" not in rated.values
    if same_fin:
        return [panel(fins["hot"], "", "Fin")]
    return [panel(fins["hot"], "", "Hot fin"), panel(fins["cold"], "cold_", "Cold fin")]
