"""What a case says, checked and in SI."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from hxopt import _core
from hxopt._case.formulas import FormulaOutput
from hxopt._case.schema import SIDES, Schema, option_key, path_of
from hxopt._case.surfaces.surface import Surface
from hxopt._fluids.vendor import Properties, written_properties
from hxopt._problem.variables import Variable

#: Version 2 adds tables of properties, surfaces, formulas and points, and 3 adds model.friction.
#: Each input, option and function of a formula says which version it came with.
FORMAT_VERSION = 3

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Spec:
    """Its objective and its limits are checked later, against the compiled model's outputs."""

    schema: Schema
    name: str
    description: str
    objective: str | None
    maximize: bool
    #: The value of each option; for one that is searched, its first.
    options: Mapping[str, str]
    fixed: Mapping[str, float]
    searched: Mapping[str, Variable]
    #: The values of the schema's `named_keys` that are given.
    names: Mapping[str, str]
    limits: Mapping[str, Any]
    #: The table of each side that has one.
    properties: Mapping[str, Properties]
    #: As they were typed: the inputs, such as gauge pressures, whose reading is worth showing.
    shown_as_typed: Mapping[str, str]
    #: As they were typed: the inputs that say more than their values in SI do, and so respond to a
    #: later change. A list of sizes that `max` cuts can be widened, and a price per ft2 follows its
    #: exponent.
    typed: Mapping[str, Any]
    surfaces: Mapping[str, Surface]
    formulas: Mapping[str, FormulaOutput]

    def at(self, point: str) -> "Spec":
        """With the inputs of that operating point in place of the case's. "" is the case's own."""
        if not point:
            return self
        prefix = f"{point}."
        keys = [x for x in (*self.fixed, *self.searched) if x.startswith(prefix)]
        replaced = {x.removeprefix(prefix) for k in keys for x in (k, *self.schema.alternatives(k))}
        for side in SIDES:
            if self.varying_fluid(prefix + side):
                replaced |= {side, f"{side}.fluid"}

        def merged(table: Mapping[str, _Value]) -> dict[str, _Value]:
            own = {k.removeprefix(prefix): x for k, x in table.items() if k.startswith(prefix)}
            return {k: x for k, x in table.items() if k not in replaced} | own

        return replace(
            self,
            fixed=merged(self.fixed),
            searched=merged(self.searched),
            names=merged(self.names),
            properties=merged(self.properties),
        )

    def table_for(self, tables: dict[str, Any], name: str) -> tuple[dict[str, Any], str]:
        """Within `tables`, those of the point that a name belongs to; and its name there."""
        point, name = self.schema.split(name)
        return tables["points"][point] if point else tables, name

    def span(self, name: str) -> tuple[float, float] | None:
        """The least and the greatest value of an input, if the case gives it."""
        if name in self.searched:
            return self.searched[name].low, self.searched[name].high
        return (self.fixed[name],) * 2 if name in self.fixed else None

    def options_of(self, design: Mapping[str, Any]) -> dict[str, str]:
        """The value of each option, with those that are searched as the design has them."""
        return {name: design.get(option_key(name), x) for name, x in self.options.items()}

    def varying_fluid(self, side: str) -> str | None:
        """The key that gives a side properties that vary with temperature, if one does."""
        if side in self.properties:
            return f"{side}.properties"
        return f"{side}.fluid" if f"{side}.fluid" in self.names else None

    def tables(self) -> dict[str, Any]:
        """All but the limits, as `read_spec` takes it, in the earliest format that holds them."""
        tables: dict[str, Any] = {"format_version": 1, "name": self.name}
        tables |= {"description": self.description, "exchanger": self.schema.name}
        if self.objective:
            tables["maximize" if self.maximize else "minimize"] = self.objective
        tables["model"] = {}
        if self.schema.points:
            tables["points"] = {point: {} for point in self.schema.points}
        for name in (*self.searched, *self.fixed, *self.names):
            root, own = self.table_for(tables, name)
            table, key = path_of(own)
            root.setdefault(table, {})[key] = self.names.get(name) or self._written(name)
            if name in self.schema.inputs:
                since = self.schema.inputs[name].since_format
                tables["format_version"] = max(tables["format_version"], since)
        for name in self.schema.option_keys.values():
            option, choice = self.schema.options[name], self.options[name]
            if option.since_format == 1 or choice != option.allowed[0]:
                table, key = path_of(option_key(name))
                tables.setdefault(table, {})[key] = choice
                since = 2 if choice in option.later_values else option.since_format
                tables["format_version"] = max(tables["format_version"], since)
        for side, properties in self.properties.items():
            written = written_properties(self.schema.measure, side, properties)
            root, own = self.table_for(tables, side)
            root.setdefault(own, {})["properties"] = written
        if self.surfaces:
            tables["surfaces"] = {name: x.written() for name, x in self.surfaces.items()}
        if self.formulas:
            tables["outputs"] = {name: x.written() for name, x in self.formulas.items()}
        if self.properties or self.surfaces or self.formulas or self.schema.points:
            tables["format_version"] = max(tables["format_version"], 2)
        formulas = [output.formula for output in self.formulas.values()]
        formulas += [text for x in self.surfaces.values() for text in x.formulas.values()]
        tables["format_version"] = max(
            [tables["format_version"], *map(_core.formula_format, formulas)]
        )
        return tables

    def _written(self, name: str) -> Any:
        spec = self.schema.inputs[name]

        def write(value: float) -> float | str:
            return (
                int(value)
                if spec.domain.whole and not spec.measure.labels
                else spec.measure.written(value)
            )

        if name in self.fixed:
            return write(self.fixed[name])
        variable = self.searched[name]
        if variable.choices:
            return {"choices": [write(choice) for choice in variable.choices]}
        return {"min": write(variable.low), "max": write(variable.high)}
