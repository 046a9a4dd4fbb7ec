"""Lays out a shell-and-tube design like TEMA's specification sheet.

TEMA is the Tubular Exchanger Manufacturers Association.
"""

from collections.abc import Mapping

import numpy as np

from hxopt._exchangers.presentation import RatedDesign
from hxopt._render.document import Form, heading
from hxopt._units.display import number, percent
from hxopt._units.measure import Measure

#: TEMA's letters for the front head, shell and rear head, by the option rear_head. The front head
#: is not modelled, so each has the one that usually goes with it.
_TEMA_TYPES = {"fixed": "BEM", "u-tube": "BEU", "split-ring": "AES", "pull-through": "AET"}
_LAYOUT_ANGLES = {"triangular": 30, "square": 90, "rotated-square": 45}
_PROPERTIES = {
    "density": "Density",
    "viscosity": "Viscosity",
    "specific_heat": "Specific heat",
    "conductivity": "Thermal conductivity",
}


class TemaSheet:
    """Builds the blocks of the specification sheet for one design.

    An entry is left out if the result lacks its value, as a result saved by an earlier release may.
    """

    def __init__(self, rated: RatedDesign) -> None:
        self.model, self.values = rated.model, rated.values
        self.options, self.system = rated.options, rated.system

    @property
    def _sides(self) -> tuple[str, str]:
        """The streams, "hot" and "cold", in the order (shell side, tube side)."""
        return ("hot", "cold") if self.options["shell_side"] == "hot" else ("cold", "hot")

    def _text(self, name: str) -> str:
        """Formats an input or an output with its unit. Returns "" if the result lacks it."""
        if name not in self.values:
            return ""
        return self.model.measure(name).text(self.values[name], self.system)

    def _row(self, label: str, measure: Measure, values: list[float | None]) -> list[list[str]]:
        """Returns a list of one row, in display units, or an empty list if every value is None."""
        unit, convert = measure.shown_unit(self.system)
        cells = ["" if x is None else number(convert.from_si(x)) for x in values]
        return [[heading(label, unit), *cells]] if any(cells) else []

    def _by_side(self, label: str, *suffixes: str) -> list[list[str]]:
        """Like `_row`, for the values named by a stream and a suffix, such as "hot" + "_h"."""
        names = [side + suffix for side in self._sides for suffix in suffixes]
        values = [self.values.get(name) for name in names]
        return self._row(label, self.model.measure(names[0]), values)

    def _property_rows(self, key: str) -> list[list[str]]:
        """Like `_row`, for a fluid property at the inlet and the outlet of each side."""
        values: list[float | None] = []
        for side in self._sides:
            ends = (
                self.values[side + end] for end in (".inlet_temperature", "_outlet_temperature")
            )
            if table := self.model.fluids.get(side):
                values += np.interp(list(ends), table.temperature, getattr(table, key)).tolist()
            else:
                values += [self.values.get(f"{side}.{key}", self.values.get(f"{side}_{key}"))] * 2
        return self._row(_PROPERTIES[key], self.model.measure(f"hot.{key}"), values)

    def _allowed_drops(self) -> list[list[str]]:
        """Like `_row`, for the case's upper limit on the pressure drop of each side."""
        maxima = {x.output: x.bound for x in self.model.stated_limits if x.side == "max"}
        values = [
            maxima.get(f"{location}_pressure_drop", maxima.get(f"{side}_pressure_drop"))
            for location, side in zip(("shell", "tube"), self._sides, strict=True)
        ]
        return self._row("Pressure drop, allowed", Measure("Pa"), values)

    def _fluid(self, side: str) -> str:
        name = self.model.spec.named_materials.get(f"{side}.fluid")
        return f"{side} stream: {name}" if name else f"{side} stream"

    def _label_value_rows(self, entries: Mapping[str, str]) -> list[list[str]]:
        """Arranges the entries that have a value two to a row: label, value, label, value."""
        cells = [cell for label, text in entries.items() if text for cell in (label, text)]
        return [[*cells[i : i + 4], "", ""][:4] for i in range(0, len(cells), 4)]

    def _general_form(self) -> Form:
        values, text = self.values, self._text
        series, parallel = values.get("shells_in_series", 1), values.get("shells_in_parallel", 1)
        area_per_shell = values["area"] / series / parallel
        entries = {
            "Service": self.model.description or self.model.title,
            "Type": _TEMA_TYPES[self.options["rear_head"]],
            "Size": f"{text('shell_diameter')} by {text('tube_length')}",
            "Shells": f"{series:g} in series, {parallel:g} in parallel",
            "Surface of the unit": text("area"),
            "Surface of a shell": Measure("m^2").text(area_per_shell, self.system),
        }
        return Form("Heat exchanger specification sheet", [], self._label_value_rows(entries))

    def _streams_form(self) -> Form:
        flows = [
            self.values.get(f"{x}.mass_flow", self.values.get(f"{x}_mass_flow"))
            for x in self._sides
        ]
        rows = [
            ["Fluid", *map(self._fluid, self._sides)],
            *self._row("Flow, total", Measure("kg/s"), flows),
            *self._by_side("Temperature", ".inlet_temperature", "_outlet_temperature"),
            *(row for key in _PROPERTIES for row in self._property_rows(key)),
            *self._by_side("Inlet pressure, absolute", ".inlet_pressure"),
            *self._by_side("Velocity", "_velocity"),
            *self._allowed_drops(),
            *self._by_side("Pressure drop, calculated", "_pressure_drop"),
            *self._by_side("Fouling resistance", ".fouling"),
            *self._by_side("Film coefficient", "_h"),
        ]
        headings = [["", "Shell side", "Tube side"], ["", "In", "Out", "In", "Out"]]
        return Form("Performance of one unit", headings, rows)

    def _heat_transfer_form(self) -> Form:
        values, text = self.values, self._text
        corrected = Measure("delta_degC").text(
            values["lmtd"] * values["lmtd_correction"], self.system
        )
        entries = {
            "Heat exchanged": text("duty"),
            "MTD, corrected": f"{corrected} (F = {values['lmtd_correction']:.3f})",
            "Transfer rate, service": text("overall_coefficient"),
            "Transfer rate, clean": text("clean_coefficient"),
        }
        if margin := values.get("area_margin"):
            service = values["overall_coefficient"] / (1 + margin)
            entries["Transfer rate, service"] = Measure("W/(m^2*K)").text(service, self.system)
            entries["Transfer rate, fouled"] = text("overall_coefficient")
            entries["Area margin"] = percent(margin)
        return Form("", [], self._label_value_rows(entries))

    def _construction_form(self) -> Form:
        values, text, layout = self.values, self._text, self.options["layout"]
        wall = (values["tube_diameter"] - values["tube_inner_diameter"]) / 2
        end_spacings = filter(None, (text(f"{end}_baffle_spacing") for end in ("inlet", "outlet")))
        spec, u_tubes = self.model.spec, self.options["rear_head"] == "u-tube"
        cut = values.get("baffle_cut")
        # Only the Bell-Delaware method, which has the output jb, accounts for bypass lanes.
        has_lane = values["tube_passes"] >= 4 and "jb" in values
        metal = spec.named_materials.get("material.name") or (
            "as stated"
            if "material.conductivity" in spec.fixed
            else self.model.core.assumed_metal()
        )
        entries = {
            "Passes, shell and tube side": f"1 and {values['tube_passes']:g}",
            "Material": metal,
            "Shell nozzles": text("shell_nozzle_diameter"),
            "Tube nozzles": text("tube_nozzle_diameter"),
            "Tubes": f"{values['tube_count'] / 2:g} U-tubes" if u_tubes else text("tube_count"),
            "Tube length": text("tube_length"),
            "Tube outer diameter": text("tube_diameter"),
            "Tube wall": self.model.measure("tube_thickness").text(wall, self.system),
            "Pitch": text("tube_pitch"),
            "Layout": f"{_LAYOUT_ANGLES[layout]}°, {layout}",
            "Shell inner diameter": text("shell_diameter"),
            "Rear head": self.options["rear_head"],
            "Baffles, single segmental": text("baffle_count"),
            "Cut": "" if cut is None else f"{100 * cut:.3g}% of the diameter",
            "Spacing": text("baffle_spacing"),
            "Spacing, inlet and outlet": " and ".join(end_spacings),
            "Sealing strips, pairs": text("sealing_strips"),
            "Pass lanes along the flow": text("pass_lane_width")
            or ("to be blocked" if has_lane else ""),
            "Unsupported span": text("unsupported_span"),
            "\N{GREEK SMALL LETTER RHO}v², shell nozzle": text("shell_nozzle_rho_v2"),
            "\N{GREEK SMALL LETTER RHO}v², bundle entry": text("bundle_entry_rho_v2"),
            "\N{GREEK SMALL LETTER RHO}v², tube nozzle": text("tube_nozzle_rho_v2"),
            "Velocity over the critical one": text("vibration_ratio"),
            "Shell wall, estimated": text("shell_thickness"),
            "Empty weight of the unit, estimated": text("mass"),
        }
        return Form("Construction of one shell", [], self._label_value_rows(entries))

    def form_blocks(self) -> list[Form]:
        return [
            self._general_form(),
            self._streams_form(),
            self._heat_transfer_form(),
            self._construction_form(),
        ]
