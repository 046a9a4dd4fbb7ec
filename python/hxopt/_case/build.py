"""Builds the core's model from a `Spec`, looking up the data of its named fluids and metal."""

import itertools
from dataclasses import replace

from hxopt import _core
from hxopt._case.schema import SIDES
from hxopt._case.spec import Spec
from hxopt._fluids.coolprop import tabulate
from hxopt._fluids.names import mixing_rules
from hxopt._fluids.plausible import implausibility_warning
from hxopt._fluids.table import FluidTable
from hxopt._fluids.vendor import interpolate_properties
from hxopt._units.measure import quantity
from hxopt._util.errors import InputError, error_prefix
from hxopt._util.names import ascii_name, match_name, normalise

#: An operating point shares the base case's CoolProp table only if its inlet temperature is more
#: than this many K inside the table's ends, where the phase may change.
_PHASE_MARGIN = 10

#: Other names that users give to the core's metals.
_METAL_SPELLINGS = {
    "aluminum": "aluminium",
    "stainless": "stainless-steel",
    "nickel": "nickel-alloy",
    "mild_steel": "carbon-steel",
}


def _metal(spec: Spec, assumed: str) -> dict[str, float]:
    """Returns the properties of the case's named metal, as ``material.*`` inputs.

    If the case says nothing of its material, they are those of the metal `assumed`. The result is
    empty if there is no metal to look up.
    """
    name = spec.named_materials.get("material.name")
    if name is None:
        described = any(key.startswith("material.") for key in (*spec.fixed, *spec.searched))
        if described or not assumed:
            return {}
        name = assumed
    metals = {metal.name: metal for metal in _core.metals()}
    metal = metals[
        match_name("material.name", _METAL_SPELLINGS.get(normalise(name), name), list(metals))
    ]
    figures = ("density", "conductivity", "max_temperature", "elastic_modulus")
    return {
        key: getattr(metal, x) for x in figures if (key := f"material.{x}") in spec.schema.inputs
    }


def _read_fluid(spec: Spec, side: str) -> FluidTable | None:
    """Returns a side's table of properties against temperature, or None if they are constant."""
    phase = spec.options[f"{side}.phase"]
    if side in spec.properties:
        return interpolate_properties(side, spec.properties[side], phase)
    if (name := spec.named_materials.get(f"{side}.fluid")) is None:
        return None
    pressure, inlet = (spec.input_range(f"{side}.inlet_{x}") for x in ("pressure", "temperature"))
    if pressure is None or inlet is None:
        key = "inlet_pressure" if pressure is None else "inlet_temperature"
        raise InputError(f"{side}.{key} is missing; {side}.fluid needs it")
    table = tabulate(side, name, pressure[0], inlet, phase, mixing_rules(name))
    ends = [
        *inlet,
        *(T for x in spec.schema.sides for T in spec.input_range(f"{x}.inlet_temperature") or ()),
    ]
    if warning := implausibility_warning(name, table, min(ends), max(ends)):
        return replace(table, caution=". ".join(filter(None, (warning, table.caution))))
    return table


def _can_share_table(table: FluidTable | None, spec: Spec, point: str, side: str) -> bool:
    """Whether an operating point can use `table`, the base case's fluid table for this side."""
    if spec.varying_fluid(f"{point}.{side}"):
        return False
    if table is None or side in spec.properties:
        return True
    low, high = spec.at_point(point).input_range(f"{side}.inlet_temperature") or (0, 0)
    inside = (
        table.temperature[0] + _PHASE_MARGIN < low and high < table.temperature[-1] - _PHASE_MARGIN
    )
    in_phase = table.least_inlet <= low and high <= table.greatest_inlet
    return bool(inside) and in_phase and spec.input_range(f"{point}.{side}.inlet_pressure") is None


def read_fluids(spec: Spec) -> dict[str, FluidTable]:
    """Returns the fluid table of each stream whose properties vary, by a key such as "hot".

    An operating point has an entry, such as "summer.hot", only if it cannot share the base case's.
    """
    fluids = {side: _read_fluid(spec, side) for side in SIDES}
    for point, side in itertools.product(spec.schema.points, SIDES):
        if not _can_share_table(fluids[side], spec, point, side):
            with error_prefix(f"points.{point}"):
                fluids[f"{point}.{side}"] = _read_fluid(spec.at_point(point), side)
    return {side: table for side, table in fluids.items() if table is not None}


def model_with_options(spec: Spec) -> _core.Model:
    """Returns the core's model with the case's options, formulas and variables, but no values."""
    model = spec.schema.core_model([surface.core() for surface in spec.surfaces.values()])
    for name, output in spec.formulas.items():
        model.add_formula_output(ascii_name(name), output.measure.unit, output.formula)
    # An input that is optimised or limited must be an output too.
    for name in spec.schema.inputs.keys() & {spec.objective, *spec.limits}:
        model.add_input_as_output(str(name))
    for option, choice in spec.options.items():
        model.choose(option, choice)
    for name, variable in spec.searched.items():
        model.mark_searched(name)
        if variable.labels:
            model.restrict_option(name, variable.choices)
    return model


def build_model(spec: Spec, fluids: dict[str, FluidTable]) -> _core.Model:
    """Returns the core's complete model. The case's values override the looked-up ones."""
    model = model_with_options(spec)
    implied = _metal(spec, model.assumed_metal())
    for side, fluid in fluids.items():
        model.set_fluid(side, fluid.core)
        if fluid.gas_constant is not None:
            point, stream = spec.schema.split(side)
            # An operating point keeps a gas constant that the base case states.
            if not point or f"{stream}.gas_constant" not in spec.fixed:
                implied[f"{side}.gas_constant"] = fluid.gas_constant
    for name, value in {**implied, **spec.fixed}.items():
        model.set(name, value)
    return model


def check_phases(case: Spec, fluids: dict[str, FluidTable], output: str, duty: float) -> None:
    """Raises if a minimum duty would take a stream out of its phase, whatever the design.

    `output` is the limited output, such as "duty" or "summer.duty", and `duty` is its minimum.
    """
    point = case.schema.point_of(output)
    spec = case.at_point(point)
    for side in SIDES:
        if (fluid := fluids.get(f"{point}.{side}", fluids.get(side))) is None:
            continue
        if spec.input_range(f"{side}.mass_flow") is None:
            continue  # for a volume flow, the model's limit on the outlet catches this
        heated = side == "cold"
        flow, inlet, other = (
            spec.input_range(key) or (0, 0)
            for key in (
                f"{side}.mass_flow",
                f"{side}.inlet_temperature",
                f"{'hot' if heated else 'cold'}.inlet_temperature",
            )
        )
        # The table ends where the phase does. The stream can get there only if the other stream's
        # inlet temperature lies beyond that end.
        end = fluid.temperature[-1 if heated else 0]
        reachable = end < other[1] if heated else end > other[0]
        # Each range is (least, greatest). Take the most flow, and the inlet furthest from that end.
        most = flow[1] * fluid.heat_to_end(inlet[not heated], heated)
        if reachable and duty > most:
            why = fluid.why_hottest if heated else fluid.why_coldest
            raise InputError(
                f"limits.{output}.min is {quantity(duty, 'W')}, but {quantity(most, 'W')} "
                f"takes the {side} stream to {why}. hxopt is for one phase only"
            )
