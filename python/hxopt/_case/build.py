"""Turns a case's content into the core's model, with its names replaced by numbers."""

import itertools
from dataclasses import replace

from hxopt import _core
from hxopt._case.schema import SIDES
from hxopt._case.spec import Spec
from hxopt._fluids.coolprop import tabulate
from hxopt._fluids.names import mixing_rules
from hxopt._fluids.plausible import implausible
from hxopt._fluids.table import FluidTable
from hxopt._fluids.vendor import interpolate_properties
from hxopt._units.measure import quantity
from hxopt._util.errors import InputError, error_prefix
from hxopt._util.names import ascii_name, match, normalise

_PHASE_MARGIN = 10  # K from a change of phase, beyond which an inlet's phase is in no doubt

_METAL_SPELLINGS = {
    "aluminum": "aluminium",
    "stainless": "stainless-steel",
    "nickel": "nickel-alloy",
    "mild_steel": "carbon-steel",
}


def _metal(spec: Spec, assumed: str) -> dict[str, float]:
    """The figures of the named metal, or of the `assumed` one if the case describes none."""
    name = spec.names.get("material.name")
    if name is None:
        described = any(key.startswith("material.") for key in (*spec.fixed, *spec.searched))
        if described or not assumed:
            return {}
        name = assumed
    metals = {metal.name: metal for metal in _core.metals()}
    metal = metals[
        match("material.name", _METAL_SPELLINGS.get(normalise(name), name), list(metals))
    ]
    figures = ("density", "conductivity", "max_temperature", "elastic_modulus")
    return {
        key: getattr(metal, x) for x in figures if (key := f"material.{x}") in spec.schema.inputs
    }


def _read_fluid(spec: Spec, side: str) -> FluidTable | None:
    phase = spec.options[f"{side}.phase"]
    if side in spec.properties:
        return interpolate_properties(side, spec.properties[side], phase)
    if (name := spec.names.get(f"{side}.fluid")) is None:
        return None
    pressure, inlet = (spec.span(f"{side}.inlet_{x}") for x in ("pressure", "temperature"))
    if pressure is None or inlet is None:
        key = "inlet_pressure" if pressure is None else "inlet_temperature"
        raise InputError(f"{side}.{key} is missing; {side}.fluid needs it")
    table = tabulate(side, name, pressure[0], inlet, phase, mixing_rules(name))
    ends = [
        *inlet,
        *(T for x in spec.schema.sides for T in spec.span(f"{x}.inlet_temperature") or ()),
    ]
    if warning := implausible(name, table, min(ends), max(ends)):
        return replace(table, caution=". ".join(filter(None, (warning, table.caution))))
    return table


def _can_share_table(table: FluidTable | None, spec: Spec, point: str, side: str) -> bool:
    """Whether the case's table of a side is that of a point too."""
    if spec.varying_fluid(f"{point}.{side}"):
        return False
    if table is None or side in spec.properties:
        return True
    low, high = spec.at(point).span(f"{side}.inlet_temperature") or (0, 0)
    inside = (
        table.temperature[0] + _PHASE_MARGIN < low and high < table.temperature[-1] - _PHASE_MARGIN
    )
    in_phase = table.least_inlet <= low and high <= table.greatest_inlet
    return bool(inside) and in_phase and spec.span(f"{point}.{side}.inlet_pressure") is None


def read_fluids(spec: Spec) -> dict[str, FluidTable]:
    """The table of each side whose properties vary, and of each point that needs its own."""
    fluids = {side: _read_fluid(spec, side) for side in SIDES}
    for point, side in itertools.product(spec.schema.points, SIDES):
        if not _can_share_table(fluids[side], spec, point, side):
            with error_prefix(f"points.{point}"):
                fluids[f"{point}.{side}"] = _read_fluid(spec.at(point), side)
    return {side: table for side, table in fluids.items() if table is not None}


def model_with_options(spec: Spec) -> _core.Model:
    model = spec.schema.core_model([surface.core() for surface in spec.surfaces.values()])
    for name, output in spec.formulas.items():
        model.define(ascii_name(name), output.measure.unit, output.formula)
    for name in spec.schema.inputs.keys() & {spec.objective, *spec.limits}:
        model.echo(str(name))
    for option, choice in spec.options.items():
        model.choose(option, choice)
    for name, variable in spec.searched.items():
        model.search(name)
        if variable.labels:
            model.offer(name, variable.choices)
    return model


def build_model(spec: Spec, fluids: dict[str, FluidTable]) -> _core.Model:
    model = model_with_options(spec)
    implied = _metal(spec, model.assumed_metal())
    for side, fluid in fluids.items():
        model.set_fluid(side, fluid.core)
        if fluid.gas_constant is not None:
            point, stream = spec.schema.split(side)
            if not point or f"{stream}.gas_constant" not in spec.fixed:
                implied[f"{side}.gas_constant"] = fluid.gas_constant
    for name, value in {**implied, **spec.fixed}.items():
        model.set(name, value)
    return model


def check_phases(case: Spec, fluids: dict[str, FluidTable], output: str, duty: float) -> None:
    """Refuses a required duty that would take a stream out of its phase in any design."""
    point = case.schema.split(output)[0]
    spec = case.at(point)
    for side in SIDES:
        if (fluid := fluids.get(f"{point}.{side}", fluids.get(side))) is None:
            continue
        if spec.span(f"{side}.mass_flow") is None:
            continue  # with a volume flow, the limit on the outlet does the same
        heated = side == "cold"
        flow, inlet, other = (
            spec.span(key) or (0, 0)
            for key in (
                f"{side}.mass_flow",
                f"{side}.inlet_temperature",
                f"{'hot' if heated else 'cold'}.inlet_temperature",
            )
        )
        end = fluid.temperature[-1 if heated else 0]
        reachable = end < other[1] if heated else end > other[0]
        most = flow[1] * fluid.heat_to_end(inlet[not heated], heated)
        if reachable and duty > most:
            why = fluid.why_hottest if heated else fluid.why_coldest
            raise InputError(
                f"limits.{output}.min is {quantity(duty, 'W')}, but {quantity(most, 'W')} "
                f"takes the {side} stream to {why}. hxopt is for one phase only"
            )
