"""Checks the tables of a case and turns them into SI."""

import copy
import functools
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hxopt import _core
from hxopt._case.formulas import parameter_units, read_outputs
from hxopt._case.schema import SIDES, Input, Schema, schemas
from hxopt._case.spec import FORMAT_VERSION, Spec
from hxopt._case.surfaces.surface import read_surfaces
from hxopt._case.tables import OTHER_TABLES, TOP_KEYS, table_in
from hxopt._fluids.vendor import Properties, read_properties
from hxopt._problem.variables import Variable, read_variable
from hxopt._units.reading import as_plain_data, unit_of
from hxopt._units.spelling import split_datum
from hxopt._util.errors import InputError, check_count, shown, unknown
from hxopt._util.names import match, tidy
from hxopt._util.strict_json import check_version


def read_input(spec: Input, key: str, given: object, *, rating: bool = False) -> float:
    """One value of an input, in SI. In a `rating`, a count may be a fraction and a flow 0."""
    value, bare = spec.measure.read(key, given)
    if not rating and spec.nonzero_in_case and value <= 0:
        raise InputError(f"{key} is {shown(given)}; it must be above 0")
    if value not in spec.domain:
        if bare and spec.unit == "rad":
            spec.measure.check_plausible(key, value)  # it suggests degrees
        unit = " K" if spec.unit == "K" else ""
        hint = f'. Did you mean "{value:g} degC"?' if unit and bare else ""
        raise InputError(f"{key} is {shown(given)}; it must be {spec.domain.text}{unit}{hint}")
    if bare:
        spec.measure.check_plausible(key, value)
    if not rating and spec.domain.whole and not value.is_integer():
        raise InputError(f"{key} is {shown(given)}; it must be a whole number")
    return value


def _as_choices(spec: Input, given: Any) -> Any:
    """Some inputs, such as the tube passes, have a few values only. A range means those in it."""
    span = read_variable(spec.name, given, functools.partial(check_count, low=1))
    inside = [value for value in spec.domain.only if span.low <= value <= span.high]
    return given if span.choices or not inside else inside


def _standard_sizes(schema: Schema, spec: Input, given: str) -> list[float]:
    if tidy(given) != "standard":
        hint = ', or be "standard"' if spec.standard else ""
        raise InputError(f"{spec.name}.choices is {shown(given)}; it must list values{hint}")
    if not spec.standard:
        stocked = ", ".join(name for name, other in schema.inputs.items() if other.standard)
        others = f". These have them: {stocked}" if stocked else ""
        raise InputError(f"{spec.name} has no standard sizes; list its choices{others}")
    return spec.standard


def _read_variable(schema: Schema, spec: Input, given: Any) -> Variable:
    if isinstance(given, Mapping) and isinstance(given.get("choices"), str):
        given = {**given, "choices": _standard_sizes(schema, spec, given["choices"])}
    if spec.domain.only and not spec.measure.labels:
        given = _as_choices(spec, given)
    read = functools.partial(read_input, spec)
    variable = read_variable(spec.name, given, read, whole=spec.domain.whole)
    return replace(variable, labels=spec.measure.labels)


def _in_context(schema: Schema, spec: Input, entries: dict[str, object], saved: bool) -> Input:
    """With what its reading depends on. The bare numbers of a `saved` case are all believed."""
    spec = copy.copy(spec)
    if saved:
        spec.measure = replace(spec.measure, low=0, high=np.inf)
    if key := spec.measure.area_exponent:
        power = entries.get(key, _core.Model(schema.name).value(key))
        if isinstance(power, int | float | str):
            spec.measure = replace(spec.measure, power=read_input(schema.inputs[key], key, power))
    return spec


def _restated(
    schema: Schema, entries: dict[str, object], fixed: dict[str, float]
) -> dict[str, str]:
    """The text of each input whose value is more than a change of scale away from it."""
    return {
        name: given
        for name, given in entries.items()
        if isinstance(given, str) and name in fixed and (unit := unit_of(given))
        if unit.upper() == "BWG"
        or (schema.inputs[name].measure.absolute and split_datum(unit)[1] == "gauge")
        or (schema.inputs[name].measure.own and schema.inputs[name].unit == "K" and unit != "K")
        or schema.inputs[name].measure.depends_on_exponent(unit)
    }


def _typed(
    schema: Schema, entries: dict[str, object], searched: dict[str, Variable]
) -> dict[str, Any]:
    """See `Spec.typed`."""
    typed = {}
    for key, given in entries.items():
        if key in schema.inputs and not isinstance(given, float | int):
            name, plain = schema.input(schema.key_for(key, given)).name, as_plain_data(given)
            has_ends = isinstance(plain, dict) and ("min" in plain or "max" in plain)
            is_cut = has_ends and searched[name].choices
            if is_cut or schema.inputs[name].measure.depends_on_exponent(unit_of(plain)):
                typed[name] = plain
    return typed


def _read_inputs(
    schema: Schema, entries: dict[str, object], saved: bool
) -> tuple[dict[str, float], dict[str, Variable], dict[str, str]]:
    """The inputs that are fixed, those that are searched, and those that are names."""
    fixed, searched, names = {}, {}, {}
    other_keys = [
        *schema.named_keys,
        *schema.option_keys,
        *(f"{x}.properties" for x in schema.sides),
    ]
    for name, given in entries.items():
        if name in schema.named_keys:
            if not isinstance(given, str) or not given.strip():
                raise InputError(f"{name} is {shown(given)}; it must be a name, in quotes")
            names[name] = given.strip()
            continue
        spec = _in_context(
            schema, schema.input(schema.key_for(name, given), other_keys), entries, saved
        )
        if spec.name in fixed or spec.name in searched:
            raise InputError(f"{spec.name} is given twice; give it once")
        if isinstance(given, tuple):
            raise InputError(
                f"{name} is {shown(given)}, which could be a range or choices; "
                "give {'min': .., 'max': ..} or {'choices': [..]}"
            )
        if isinstance(given, Mapping | list | np.ndarray):
            searched[spec.name] = _read_variable(schema, spec, given)
        elif isinstance(given, str) and tidy(given) == "standard":
            raise InputError(
                f'{name} is "standard"; to search stock sizes, write {{ choices = "standard" }}'
            )
        else:
            fixed[spec.name] = read_input(spec, spec.name, given)
    return fixed, searched, names


def _text(tables: dict[str, Any], key: str) -> str:
    text = tables.get(key, "")
    if not isinstance(text, str):
        raise InputError(f"{key} is {shown(text)}; it must be text")
    return text


def _read_schema(tables: dict[str, Any]) -> Schema:
    """Checks the keys at the top of a case, and returns the schema of its exchanger."""
    check_version("cases", tables.get("format_version", 1), FORMAT_VERSION)
    known = {table for schema in schemas().values() for table in schema.tables}
    allowed = [*TOP_KEYS, "model", *sorted(known), "parameters", *OTHER_TABLES]
    for key in tables:
        if key not in allowed:
            raise unknown("key", key, allowed)
    if "exchanger" not in tables:
        raise InputError(f"exchanger is missing; allowed: {', '.join(schemas())}")
    if "minimize" in tables and "maximize" in tables:
        raise InputError("minimize and maximize are both given; give one")
    return schemas()[match("exchanger", tables["exchanger"], list(schemas()))]


def _option_values(key: str, given: Any, allowed: list[str]) -> list[str]:
    """One value, or the choices to search, in the order of `allowed`."""
    listed = given.get("choices") if isinstance(given, Mapping) and len(given) == 1 else given
    if not isinstance(given, Mapping | list):
        listed = [given]
    elif not isinstance(listed, list | tuple) or not listed:
        raise InputError(
            f"{key} is {shown(given)}; give one of {', '.join(allowed)}, or list choices"
        )
    names = (str(x) if isinstance(x, int | float) else x for x in listed)  # a surface may be 11.1
    return sorted({match(key, name, allowed) for name in names}, key=allowed.index)


def _take_options(schema: Schema, entries: dict[str, object]) -> tuple[Schema, dict[str, str]]:
    """Removes those that are fixed from `entries`. Those that are searched become inputs."""
    options = {}
    for key, name in schema.option_keys.items():
        allowed = schema.options[name].allowed
        values = _option_values(key, entries.get(key, allowed[0]), allowed)
        options[name] = values[0]
        if len(values) == 1:
            entries.pop(key, None)
        elif key in schema.option_inputs:
            entries[key] = values
        else:
            raise InputError(
                f"{key} lists {shown(values)}; it is a fact about the stream, so give one"
            )
    for key in entries:
        if key.startswith("model.") and key not in schema.option_inputs:
            raise unknown("key", key, schema.option_keys)
    return schema.searching(key for key in entries if key.startswith("model.")), options


def _take_properties(schema: Schema, entries: dict[str, object]) -> dict[str, Properties]:
    """Removes them from `entries`."""
    tables = {}
    for side in schema.sides:
        if (key := f"{side}.properties") in entries:
            for name in (
                "fluid",
                "specific_heat",
                "density",
                "viscosity",
                "kinematic_viscosity",
                "prandtl",
                "conductivity",
            ):
                if f"{side}.{name}" in entries:
                    raise InputError(f"{side}.{name} and {key} are both given; give one")
            tables[side] = read_properties(schema.measure, side, entries.pop(key))
    return tables


def _entries(tables: Mapping[str, Any], path: str = "", prefix: str = "") -> dict[str, Any]:
    """The inputs and options of a case or of one of its points, by their names."""
    return {
        prefix + (key if table == "design" else f"{table}.{key}"): given
        for table in tables
        if table not in ((*TOP_KEYS, *OTHER_TABLES) if not prefix else ("limits",))
        for key, given in table_in(tables, table, path).items()
    }


def _point_entries(schema: Schema, point: str, tables: Mapping[str, Any]) -> dict[str, Any]:
    entries = _entries(tables, f"points.{point}.", f"{point}.")
    for key in entries:
        name = key.removeprefix(f"{point}.")
        is_known = name in (*schema.inputs, *schema.option_keys, *schema.named_keys)
        if is_known and key not in (*schema.inputs, *schema.named_keys):
            raise InputError(
                f"points.{key} is given, but all the points have the same {name}. A point can give "
                "the streams, parameters, area_margin, and the operating_time, electricity_price "
                "and pump_efficiency of [economics]"
            )
    return entries


def _check_inlets(spec: Spec, prefix: str) -> None:
    hot, cold = (spec.span(f"{side}.inlet_temperature") for side in SIDES)
    if hot and cold and hot[0] <= cold[1]:
        raise InputError(
            f"{prefix}hot.inlet_temperature is {hot[0]:g} K; it must be above "
            f"{prefix}cold.inlet_temperature, {cold[1]:g} K"
        )


def read_spec(tables: dict[str, Any], *, saved: bool = False) -> Spec:
    """`tables` comes from `tidy_tables`."""
    schema, maximize = _read_schema(tables), "maximize" in tables
    surfaces, points = read_surfaces(table_in(tables, "surfaces")), table_in(tables, "points")
    schema = schema.widened(
        [surface.core() for surface in surfaces.values()],
        parameter_units(table_in(tables, "parameters")),
        tuple(points),
    )
    entries, limits = _entries(tables), dict(table_in(tables, "limits"))
    for point, own in points.items():
        entries |= _point_entries(schema, point, own)
        limits |= {
            f"{point}.{k}": x for k, x in table_in(own, "limits", f"points.{point}.").items()
        }
    objective = _text(tables, "maximize" if maximize else "minimize")
    schema, options = _take_options(schema, entries)
    properties = _take_properties(schema, entries)
    fixed, searched, names = _read_inputs(schema, entries, saved)
    spec = Spec(
        schema,
        _text(tables, "name"),
        _text(tables, "description"),
        schema.plain_key(objective) or None,
        maximize,
        options,
        fixed,
        searched,
        names,
        {schema.plain_key(name): given for name, given in limits.items()},
        properties,
        _restated(schema, entries, fixed),
        _typed(schema, entries, searched),
        surfaces,
        read_outputs(table_in(tables, "outputs")),
    )
    for name in (*fixed, *searched):
        if both := [other for other in schema.other_ways(name) if spec.span(other)]:
            raise InputError(f"{name} and {both[0]} are both given; give one")
    _check_inlets(spec, "")
    for point in points:
        _check_inlets(spec.at(point), f"{point}.")
    return spec
