"""The specification of a shell-and-tube exchanger, laid out as TEMA's data sheet is."""

from collections.abc import Mapping

import numpy as np

from hxopt._exchangers.presentation import RatedDesign
from hxopt._render.document import Form, heading
from hxopt._units.display import number, percent
from hxopt._units.measure import Measure

#: The front head is not modelled. These are the types that usually go with each rear head.
_TYPES = {"fixed": "BEM", "u-tube": "BEU", "split-ring": "AES", "pull-through": "AET"}
_ANGLES = {"triangular": 30, "square": 90, "rotated-square": 45}
_PROPERTIES = {
    "density": "Density",
    "viscosity": "Viscosity",
    "specific_heat": "Specific heat",
    "conductivity": "Thermal conductivity",
}


class TemaSheet:
    """An entry is left out if the result lacks its value, as one of an earlier release may."""

    def __init__(self, rated: RatedDesign) -> None:
        self.model, self.values = rated.model, rated.values
        self.options, self.system = rated.options, rated.system

    @property
    def _sides(self) -> tuple[str, str]:
        """The stream in the shell, and that in the tubes."""
        return ("hot", "cold") if self.options["shell_side"] == "hot" else ("cold", "hot")

    def _text(self, name: str) -> str:
        if name not in self.values:
            return ""
        return self.model.measure(name).text(self.values[name], self.system)

    def _row(self, label: str, measure: Measure, values: list[float | None]) -> list[list[str]]:
        unit, convert = measure.shown_unit(self.system)
        cells = ["" if x is None else number(convert.from_si(x)) for x in values]
        return [[heading(label, unit), *cells]] if any(cells) else []

    def _by_side(self, label: str, *endings: str) -> list[list[str]]:
        """A row with a value for each side, or for its inlet and its outlet."""
        names = [side + ending for side in self._sides for ending in endings]
        values = [self.values.get(name) for name in names]
        return self._row(label, self.model.measure(names[0]), values)

    def _property_rows(self, key: str) -> list[list[str]]:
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
        most = {x.output: x.bound for x in self.model.stated_limits if x.side == "max"}
        values = [
            most.get(f"{place}_pressure_drop", most.get(f"{side}_pressure_drop"))
            for place, side in zip(("shell", "tube"), self._sides, strict=True)
        ]
        return self._row("Pressure drop, allowed", Measure("Pa"), values)

    def _fluid(self, side: str) -> str:
        name = self.model.spec.names.get(f"{side}.fluid")
        return f"{side} stream: {name}" if name else f"{side} stream"

    def _pairs(self, entries: Mapping[str, str]) -> list[list[str]]:
        """Two labels with their values to a row."""
        cells = [cell for label, text in entries.items() if text for cell in (label, text)]
        return [[*cells[i : i + 4], "", ""][:4] for i in range(0, len(cells), 4)]

    def _unit(self) -> Form:
        v, text = self.values, self._text
        series, parallel = (v.get(f"shells_in_{way}", 1) for way in ("series", "parallel"))
        entries = {
            "Service": self.model.description or self.model.title,
            "Type": _TYPES[self.options["rear_head"]],
            "Size": f"{text('shell_diameter')} by {text('tube_length')}",
            "Shells": f"{series:g} in series, {parallel:g} in parallel",
            "Surface of the unit": text("area"),
            "Surface of a shell": Measure("m^2").text(v["area"] / series / parallel, self.system),
        }
        return Form("Heat exchanger specification sheet", [], self._pairs(entries))

    def _streams(self) -> Form:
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

    def _heat(self) -> Form:
        v, text = self.values, self._text
        corrected = Measure("delta_degC").text(v["lmtd"] * v["lmtd_correction"], self.system)
        entries = {
            "Heat exchanged": text("duty"),
            "MTD, corrected": f"{corrected} (F = {v['lmtd_correction']:.3f})",
            "Transfer rate, service": text("overall_coefficient"),
            "Transfer rate, clean": text("clean_coefficient"),
        }
        if margin := v.get("area_margin"):
            service = v["overall_coefficient"] / (1 + margin)
            entries["Transfer rate, service"] = Measure("W/(m^2*K)").text(service, self.system)
            entries["Transfer rate, fouled"] = text("overall_coefficient")
            entries["Area margin"] = percent(margin)
        return Form("", [], self._pairs(entries))

    def _construction(self) -> Form:
        v, text, layout = self.values, self._text, self.options["layout"]
        wall = (v["tube_diameter"] - v["tube_inner_diameter"]) / 2
        ends = filter(None, (text(f"{end}_baffle_spacing") for end in ("inlet", "outlet")))
        spec, bent = self.model.spec, self.options["rear_head"] == "u-tube"
        has_lane = v["tube_passes"] >= 4 and "jb" in v
        metal = spec.names.get("material.name") or (
            "as stated"
            if "material.conductivity" in spec.fixed
            else self.model.core.assumed_metal()
        )
        entries = {
            "Passes, shell and tube side": f"1 and {v['tube_passes']:g}",
            "Material": metal,
            "Shell nozzles": text("shell_nozzle_diameter"),
            "Tube nozzles": text("tube_nozzle_diameter"),
            "Tubes": f"{v['tube_count'] / 2:g} U-tubes" if bent else text("tube_count"),
            "Tube length": text("tube_length"),
            "Tube outer diameter": text("tube_diameter"),
            "Tube wall": self.model.measure("tube_thickness").text(wall, self.system),
            "Pitch": text("tube_pitch"),
            "Layout": f"{_ANGLES[layout]}°, {layout}",
            "Shell inner diameter": text("shell_diameter"),
            "Rear head": self.options["rear_head"],
            "Baffles, single segmental": text("baffle_count"),
            "Cut": f"{100 * v['baffle_cut']:.3g}% of the diameter" if "baffle_cut" in v else "",
            "Spacing": text("baffle_spacing"),
            "Spacing, inlet and outlet": " and ".join(ends),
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
        return Form("Construction of one shell", [], self._pairs(entries))

    def forms(self) -> list[Form]:
        return [self._unit(), self._streams(), self._heat(), self._construction()]
