"""Reads the keys and values with which a study or a table varies a case."""

from collections.abc import Mapping
from typing import Any

from hxopt._problem.limits import LIMIT_SIDES, read_output
from hxopt._public_case import Case, compiled
from hxopt._units.measure import Measure
from hxopt._util.errors import InputError


def read_key(case: Case, given: object) -> tuple[str, Measure | None]:
    """Returns the canonical spelling of a key, and its measure, or None if its value is a word.

    Raises if the key does not name a single value that the case can be given.
    """
    model = compiled(case)
    schema = model.spec.schema
    key = schema.canonical_key(given)
    if key in (*schema.material_name_keys, "minimize", "maximize", *schema.option_keys):
        return key, None
    stem, _, end = key.rpartition(".")
    if key.startswith("limits."):
        if end not in LIMIT_SIDES:
            raise InputError(f"{key} names no single value; write {key}.min or {key}.max")
        return key, model.measure(model.output_name(stem.removeprefix("limits.")))
    if key in model.outputs and key not in schema.inputs:
        raise InputError(
            f"{key} is an output; to vary a limit on it, write limits.{key}.min or limits.{key}.max"
        )
    return key, schema.input(
        stem if end in ("min", "max") else key, schema.material_name_keys
    ).measure


def read_value(key: str, measure: Measure | None, given: Any) -> Any:
    """Converts a quantity to SI.

    A word, a range, a list of choices or None is returned unchanged, for the case to check.
    """
    if measure is not None and type(given) is float and measure.low <= given < measure.high:
        return given  # the fast path, for long lists of plausible floats
    if measure is None or given is None or isinstance(given, Mapping | list):
        return given
    return read_output(key, given, measure)


def as_changes(values: Mapping[str, Any], measures: Mapping[str, Measure | None]) -> dict[str, Any]:
    """Converts values from `read_value` into changes for `Case.replace`.

    A number gets its SI unit if the case would refuse it as implausible without one.
    """
    return {
        key: measure.for_case_file(x) if isinstance(x, float) and (measure := measures[key]) else x
        for key, x in values.items()
    }


def expose_as_outputs(case: Case, *goals: object) -> Case:
    """Returns a case in which each searched input that `goals` name is also an output.

    Only outputs can be objectives, and an input becomes an output when it has a limit. So each such
    input is given a limit at its own upper bound, which excludes no design. A goal is a name, which
    may have a prefix such as "max:".
    """
    model, limits = compiled(case), {}
    for goal in goals:
        name = model.spec.schema.canonical_key(str(goal).rpartition(":")[2])
        if name not in model.outputs and (x := model.spec.searched.get(name)) and not x.labels:
            limits[f"limits.{name}.max"] = model.measure(name).for_case_file(x.high)
    return case.replace(limits) if limits else case
