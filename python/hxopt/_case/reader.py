"""Checks the tables of a case file, and converts them to a `Spec` in SI.

`read_spec` is the entry point. It first flattens the tables into `entries`, a mapping from dotted
keys such as "hot.mass_flow" to what the user gave. It then takes out the options and the property
tables, and reads the rest as inputs.
"""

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
from hxopt._util.errors import InputError, check_count, short_repr, unknown_name
from hxopt._util.names import match_name, normalise
from hxopt._util.strict_json import check_version


def read_input(input_spec: Input, key: str, given: object, *, rating: bool = False) -> float:
    """Converts one value of an input to SI, and checks it. `key` names it in errors.

    If `rating` is true, the value is for a rating and not for a case. A count may then be a
    fraction, and a flow may be 0.
    """
    value, bare = input_spec.measure.read(key, given)  # `bare`: it was given without a unit
    if not rating and input_spec.nonzero_in_case and value <= 0:
        raise InputError(f"{key} is {short_repr(given)}; it must be above 0")
    if value not in input_spec.domain:
        if bare and input_spec.unit == "rad":
            input_spec.measure.check_plausible(key, value)  # it suggests degrees
        unit = " K" if input_spec.unit == "K" else ""
        hint = f'. Did you mean "{value:g} degC"?' if unit and bare else ""
        raise InputError(
            f"{key} is {short_repr(given)}; it must be {input_spec.domain.text}{unit}{hint}"
        )
    if bare:
        input_spec.measure.check_plausible(key, value)
    if not rating and input_spec.domain.whole and not value.is_integer():
        raise InputError(f"{key} is {short_repr(given)}; it must be a whole number")
    return value


def _range_to_choices(input_spec: Input, given: Any) -> Any:
    """Converts a range to the allowed values within it, for an input such as the tube passes.

    `given` is returned unchanged if it already lists choices, or if no allowed value is in range.
    """
    span = read_variable(input_spec.name, given, functools.partial(check_count, low=1))
    inside = [value for value in input_spec.domain.allowed_values if span.low <= value <= span.high]
    return given if span.choices or not inside else inside


def _standard_sizes(schema: Schema, input_spec: Input, given: str) -> list[float]:
    """Returns the stock sizes that ``choices = "standard"`` stands for, or raises if there are
    none.
    """
    if normalise(given) != "standard":
        hint = ', or be "standard"' if input_spec.stock_sizes else ""
        raise InputError(
            f"{input_spec.name}.choices is {short_repr(given)}; it must list values{hint}"
        )
    if not input_spec.stock_sizes:
        stocked = ", ".join(name for name, other in schema.inputs.items() if other.stock_sizes)
        others = f". These have them: {stocked}" if stocked else ""
        raise InputError(f"{input_spec.name} has no standard sizes; list its choices{others}")
    return input_spec.stock_sizes


def _read_variable(schema: Schema, input_spec: Input, given: Any) -> Variable:
    """Reads the range or the choices of a searched input."""
    if isinstance(given, Mapping) and isinstance(given.get("choices"), str):
        given = {**given, "choices": _standard_sizes(schema, input_spec, given["choices"])}
    if input_spec.domain.allowed_values and not input_spec.measure.labels:
        given = _range_to_choices(input_spec, given)
    read = functools.partial(read_input, input_spec)
    variable = read_variable(input_spec.name, given, read, whole=input_spec.domain.whole)
    return replace(variable, labels=input_spec.measure.labels)


def _with_case_measure(
    schema: Schema, input_spec: Input, entries: dict[str, object], saved: bool
) -> Input:
    """Returns a copy of an input whose measure is adapted to this case.

    In a case that hxopt has `saved`, no number is refused as implausible for lack of a unit. The
    price in cost = price * area ** exponent gets the case's exponent, which converting it needs.
    """
    input_spec = copy.copy(input_spec)
    if saved:
        input_spec.measure = replace(input_spec.measure, low=0, high=np.inf)
    if key := input_spec.measure.area_exponent_key:
        exponent = entries.get(key, _core.Model(schema.name).value(key))
        if isinstance(exponent, int | float | str):
            input_spec.measure = replace(
                input_spec.measure, area_exponent=read_input(schema.inputs[key], key, exponent)
            )
    return input_spec


def _inputs_shown_as_written(
    schema: Schema, entries: dict[str, object], fixed: dict[str, float]
) -> dict[str, str]:
    """Returns the text of each fixed input whose conversion to SI is worth showing to the user.

    Those are wire gauges, gauge pressures, user-defined temperatures that are not in K, and prices
    whose conversion depends on the area exponent.
    """
    return {
        name: given
        for name, given in entries.items()
        if isinstance(given, str) and name in fixed and (unit := unit_of(given))
        if unit.upper() == "BWG"
        or (schema.inputs[name].measure.is_absolute_pressure and split_datum(unit)[1] == "gauge")
        or (
            schema.inputs[name].measure.is_user_defined
            and schema.inputs[name].unit == "K"
            and unit != "K"
        )
        or schema.inputs[name].measure.depends_on_exponent(unit)
    }


def _inputs_kept_as_written(
    schema: Schema, entries: dict[str, object], searched: dict[str, Variable]
) -> dict[str, Any]:
    """Returns the inputs that lose information in SI, as the user wrote them.

    In SI, a list of sizes keeps only those within its min and max, and a price per ft2 holds only
    for one area exponent. A later change to those bounds or that exponent needs the original.
    """
    written = {}
    for key, given in entries.items():
        if key in schema.inputs and not isinstance(given, float | int):
            name, plain = schema.input(schema.key_for_value(key, given)).name, as_plain_data(given)
            has_bounds = isinstance(plain, dict) and ("min" in plain or "max" in plain)
            is_narrowed = has_bounds and searched[name].choices
            if is_narrowed or schema.inputs[name].measure.depends_on_exponent(unit_of(plain)):
                written[name] = plain
    return written


def _read_inputs(
    schema: Schema, entries: dict[str, object], saved: bool
) -> tuple[dict[str, float], dict[str, Variable], dict[str, str]]:
    """Returns the fixed inputs, the searched inputs, and the names of fluids and the material."""
    fixed, searched, names = {}, {}, {}
    other_keys = [
        *schema.material_name_keys,
        *schema.option_keys,
        *(f"{x}.properties" for x in schema.sides),
    ]
    for name, given in entries.items():
        if name in schema.material_name_keys:
            if not isinstance(given, str) or not given.strip():
                raise InputError(f"{name} is {short_repr(given)}; it must be a name, in quotes")
            names[name] = given.strip()
            continue
        input_spec = _with_case_measure(
            schema, schema.input(schema.key_for_value(name, given), other_keys), entries, saved
        )
        if input_spec.name in fixed or input_spec.name in searched:
            raise InputError(f"{input_spec.name} is given twice; give it once")
        if isinstance(given, tuple):
            raise InputError(
                f"{name} is {short_repr(given)}, which could be a range or choices; "
                "give {'min': .., 'max': ..} or {'choices': [..]}"
            )
        if isinstance(given, Mapping | list | np.ndarray):
            searched[input_spec.name] = _read_variable(schema, input_spec, given)
        elif isinstance(given, str) and normalise(given) == "standard":
            raise InputError(
                f'{name} is "standard"; to search stock sizes, write {{ choices = "standard" }}'
            )
        else:
            fixed[input_spec.name] = read_input(input_spec, input_spec.name, given)
    return fixed, searched, names


def _text(tables: dict[str, Any], key: str) -> str:
    text = tables.get(key, "")
    if not isinstance(text, str):
        raise InputError(f"{key} is {short_repr(text)}; it must be text")
    return text


def _read_schema(tables: dict[str, Any]) -> Schema:
    """Checks the keys at the top of a case, and returns the schema of its exchanger."""
    check_version("cases", tables.get("format_version", 1), FORMAT_VERSION)
    known = {table for schema in schemas().values() for table in schema.tables}
    allowed = [*TOP_KEYS, "model", *sorted(known), "parameters", *OTHER_TABLES]
    for key in tables:
        if key not in allowed:
            raise unknown_name("key", key, allowed)
    if "exchanger" not in tables:
        raise InputError(f"exchanger is missing; allowed: {', '.join(schemas())}")
    if "minimize" in tables and "maximize" in tables:
        raise InputError("minimize and maximize are both given; give one")
    return schemas()[match_name("exchanger", tables["exchanger"], list(schemas()))]


def _option_values(key: str, given: Any, allowed: list[str]) -> list[str]:
    """Returns the values given for an option, in the order of `allowed`. Several mean a search."""
    choices = given.get("choices") if isinstance(given, Mapping) and len(given) == 1 else given
    if not isinstance(given, Mapping | list):
        choices = [given]
    elif not isinstance(choices, list | tuple) or not choices:
        raise InputError(
            f"{key} is {short_repr(given)}; give one of {', '.join(allowed)}, or list choices"
        )
    names = (str(x) if isinstance(x, int | float) else x for x in choices)  # a surface named 11.1
    return sorted({match_name(key, name, allowed) for name in names}, key=allowed.index)


def _take_options(schema: Schema, entries: dict[str, object]) -> tuple[Schema, dict[str, str]]:
    """Reads the options, and removes the fixed ones from `entries`.

    Returns the schema with the searched options added to its inputs, and the value of each option.
    For a searched option, that value is its first choice.
    """
    options = {}
    for key, name in schema.option_keys.items():
        allowed = schema.options[name].allowed
        values = _option_values(key, entries.get(key, allowed[0]), allowed)
        options[name] = values[0]
        if len(values) == 1:
            entries.pop(key, None)
        elif key in schema.searchable_options:
            entries[key] = values
        else:
            raise InputError(
                f"{key} lists {short_repr(values)}; it describes the stream and cannot be "
                "searched, so give one value"
            )
    for key in entries:
        if key.startswith("model.") and key not in schema.searchable_options:
            raise unknown_name("key", key, schema.option_keys)
    return schema.with_searched_options(key for key in entries if key.startswith("model.")), options


def _take_properties(schema: Schema, entries: dict[str, object]) -> dict[str, Properties]:
    """Removes each stream's table of properties from `entries`, and returns the tables in SI."""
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


def _flatten(tables: Mapping[str, Any], path: str = "", prefix: str = "") -> dict[str, Any]:
    """Returns the inputs and options of a case or an operating point, by their dotted keys.

    For an operating point, `prefix` ("summer.") goes before each key, and `path` ("points.summer.")
    before a table's name in errors.
    """
    return {
        prefix + (key if table == "design" else f"{table}.{key}"): given
        for table in tables
        if table not in ((*TOP_KEYS, *OTHER_TABLES) if not prefix else ("limits",))
        for key, given in table_in(tables, table, path).items()
    }


def _point_entries(schema: Schema, point: str, tables: Mapping[str, Any]) -> dict[str, Any]:
    """Flattens the tables of an operating point. Raises for a key that all points must share."""
    entries = _flatten(tables, f"points.{point}.", f"{point}.")
    for key in entries:
        name = key.removeprefix(f"{point}.")
        is_known = name in (*schema.inputs, *schema.option_keys, *schema.material_name_keys)
        if is_known and key not in (*schema.inputs, *schema.material_name_keys):
            raise InputError(
                f"points.{key} is given, but all the points have the same {name}. A point can give "
                "the streams, parameters, area_margin, and the operating_time, electricity_price "
                "and pump_efficiency of [economics]"
            )
    return entries


def _check_inlets(spec: Spec, prefix: str) -> None:
    """Raises unless the hot inlet is always above the cold. `prefix` names the operating point."""
    hot, cold = (spec.input_range(f"{side}.inlet_temperature") for side in SIDES)
    if hot and cold and hot[0] <= cold[1]:
        raise InputError(
            f"{prefix}hot.inlet_temperature is {hot[0]:g} K; it must be above "
            f"{prefix}cold.inlet_temperature, {cold[1]:g} K"
        )


def read_spec(tables: dict[str, Any], *, saved: bool = False) -> Spec:
    """Checks the tables of a case, as `normalise_tables` returns them, and returns its `Spec`.

    `saved` says that hxopt wrote the tables itself, so that bare numbers are known to be in SI.
    """
    schema, maximize = _read_schema(tables), "maximize" in tables
    surfaces, points = read_surfaces(table_in(tables, "surfaces")), table_in(tables, "points")
    schema = schema.extended(
        [surface.core() for surface in surfaces.values()],
        parameter_units(table_in(tables, "parameters")),
        tuple(points),
    )
    entries, limits = _flatten(tables), dict(table_in(tables, "limits"))
    for point, point_tables in points.items():
        entries |= _point_entries(schema, point, point_tables)
        limits |= {
            f"{point}.{k}": x
            for k, x in table_in(point_tables, "limits", f"points.{point}.").items()
        }
    objective = _text(tables, "maximize" if maximize else "minimize")
    schema, options = _take_options(schema, entries)
    properties = _take_properties(schema, entries)
    fixed, searched, names = _read_inputs(schema, entries, saved)
    spec = Spec(
        schema,
        _text(tables, "name"),
        _text(tables, "description"),
        schema.canonical_key(objective) or None,
        maximize,
        options,
        fixed,
        searched,
        names,
        {schema.canonical_key(name): given for name, given in limits.items()},
        properties,
        _inputs_shown_as_written(schema, entries, fixed),
        _inputs_kept_as_written(schema, entries, searched),
        surfaces,
        read_outputs(table_in(tables, "outputs")),
    )
    for name in (*fixed, *searched):
        if both := [other for other in schema.alternatives(name) if spec.input_range(other)]:
            raise InputError(f"{name} and {both[0]} are both given; give one")
    _check_inlets(spec, "")
    for point in points:
        _check_inlets(spec.at_point(point), f"{point}.")
    return spec
