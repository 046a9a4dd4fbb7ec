"""The keys of a case that a study or a table can vary."""

from collections.abc import Mapping
from typing import Any

from hxopt._problem.limits import LIMIT_SIDES, read_output
from hxopt._public_case import Case, compiled
from hxopt._units.measure import Measure
from hxopt._util.errors import InputError


def read_key(case: Case, given: object) -> tuple[str, Measure | None]:
    """A key in its plain spelling, and its measure, or None if its value is a word."""
    model = compiled(case)
    schema = model.spec.schema
    key = schema.plain_key(given)
    if key in (*schema.named_keys, "minimize", "maximize", *schema.option_keys):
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
    return key, schema.input(stem if end in ("min", "max") else key, schema.named_keys).measure


def read_value(key: str, measure: Measure | None, given: Any) -> Any:
    """A quantity in SI. A word, a range, choices or None are left for the case to check."""
    if measure is not None and type(given) is float and measure.low <= given < measure.high:
        return given  # the short way, for long lists
    if measure is None or given is None or isinstance(given, Mapping | list):
        return given
    return read_output(key, given, measure)


def as_changes(values: Mapping[str, Any], measures: Mapping[str, Measure | None]) -> dict[str, Any]:
    """Values that were read already, in a form that a case believes again."""
    return {
        key: measure.written(x) if isinstance(x, float) and (measure := measures[key]) else x
        for key, x in values.items()
    }


def with_outputs_for(case: Case, *goals: object) -> Case:
    """A searched input becomes an output once it has a limit. It is given its own upper bound."""
    model, limits = compiled(case), {}
    for goal in goals:
        name = model.spec.schema.plain_key(str(goal).rpartition(":")[2])
        if name not in model.outputs and (x := model.spec.searched.get(name)) and not x.labels:
            limits[f"limits.{name}.max"] = model.measure(name).written(x.high)
    return case.replace(limits) if limits else case
