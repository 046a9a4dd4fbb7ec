"""Defines `Spec`, the content of a case after it has been checked and converted to SI."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from hxopt import _core
from hxopt._case.formulas import FormulaOutput
from hxopt._case.schema import SIDES, Schema, option_key, table_and_key
from hxopt._case.surfaces.surface import Surface
from hxopt._fluids.vendor import Properties, properties_for_case_file
from hxopt._problem.variables import Variable

#: The newest version of the case format. Version 2 adds tables of properties, surfaces, formulas
#: and points, and 3 adds model.friction. Each input, option and function of a formula records the
#: version that introduced it.
FORMAT_VERSION = 3

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Spec:
    """The frozen content of a case, as `read_spec` returns it.

    The objective and the limits are not checked yet, since that needs the compiled model's outputs.
    """

    schema: Schema
    name: str
    description: str
    objective: str | None
    maximize: bool
    #: The value of each option. A searched option has the first of its choices here.
    options: Mapping[str, str]
    fixed: Mapping[str, float]
    searched: Mapping[str, Variable]
    #: The fluids and the metal that the case names, by their keys in `Schema.material_name_keys`.
    named_materials: Mapping[str, str]
    #: The entry in ``[limits]`` of each limited output, as it was written.
    limits: Mapping[str, Any]
    #: The table of properties against temperature, for each side that gives one.
    properties: Mapping[str, Properties]
    #: What the user wrote for each input, such as a gauge pressure, whose conversion is reported.
    shown_as_written: Mapping[str, str]
    #: What the user wrote for each input that loses information in SI. A later change may need it:
    #: raising ``max`` brings back the sizes that it cut from a list, and a price per ft2 must be
    #: converted again if the exponent in cost = price * area ** exponent changes.
    kept_as_written: Mapping[str, Any]
    surfaces: Mapping[str, Surface]
    formulas: Mapping[str, FormulaOutput]

    def at_point(self, point: str) -> "Spec":
        """Returns the spec with an operating point's inputs in place of the base case's.

        The point "" is the base case itself.
        """
        if not point:
            return self
        prefix = f"{point}."
        keys = [x for x in (*self.fixed, *self.searched) if x.startswith(prefix)]
        replaced = {x.removeprefix(prefix) for k in keys for x in (k, *self.schema.alternatives(k))}
        for side in SIDES:
            # A point's own fluid or table replaces both the base case's table and its fluid.
            if self.varying_fluid(prefix + side):
                replaced |= {side, f"{side}.fluid"}

        def merged(table: Mapping[str, _Value]) -> dict[str, _Value]:
            own = {k.removeprefix(prefix): x for k, x in table.items() if k.startswith(prefix)}
            return {k: x for k, x in table.items() if k not in replaced} | own

        return replace(
            self,
            fixed=merged(self.fixed),
            searched=merged(self.searched),
            named_materials=merged(self.named_materials),
            properties=merged(self.properties),
        )

    def locate_in(self, tables: dict[str, Any], name: str) -> tuple[dict[str, Any], str]:
        """Returns the part of `tables` in which a name belongs, and its name within that part.

        For "summer.hot.mass_flow", those are ``tables["points"]["summer"]`` and "hot.mass_flow".
        """
        point, name = self.schema.split(name)
        return tables["points"][point] if point else tables, name

    def input_range(self, name: str) -> tuple[float, float] | None:
        """Returns the least and the greatest value of an input, or None if the case lacks it."""
        if name in self.searched:
            return self.searched[name].low, self.searched[name].high
        return (self.fixed[name],) * 2 if name in self.fixed else None

    def options_of(self, design: Mapping[str, Any]) -> dict[str, str]:
        """Returns the value of each option, taking those of searched options from `design`."""
        return {name: design.get(option_key(name), x) for name, x in self.options.items()}

    def varying_fluid(self, side: str) -> str | None:
        """Returns the key that makes a side's properties vary with temperature, or None."""
        if side in self.properties:
            return f"{side}.properties"
        return f"{side}.fluid" if f"{side}.fluid" in self.named_materials else None

    def tables(self) -> dict[str, Any]:
        """Returns the case as the tables that `read_spec` takes, apart from its limits.

        Their format_version is the earliest that can hold them, so that older releases can read
        them.
        """
        tables: dict[str, Any] = {"format_version": 1, "name": self.name}
        tables |= {"description": self.description, "exchanger": self.schema.name}
        if self.objective:
            tables["maximize" if self.maximize else "minimize"] = self.objective
        tables["model"] = {}
        if self.schema.points:
            tables["points"] = {point: {} for point in self.schema.points}
        for name in (*self.searched, *self.fixed, *self.named_materials):
            root, own = self.locate_in(tables, name)
            table, key = table_and_key(own)
            root.setdefault(table, {})[key] = self.named_materials.get(name) or self._written(name)
            if name in self.schema.inputs:
                since = self.schema.inputs[name].since_format
                tables["format_version"] = max(tables["format_version"], since)
        for name in self.schema.option_keys.values():
            option, choice = self.schema.options[name], self.options[name]
            # A newer option is left out at its default, its first value, to keep the version low.
            if option.since_format == 1 or choice != option.allowed[0]:
                table, key = table_and_key(option_key(name))
                tables.setdefault(table, {})[key] = choice
                since = 2 if choice in option.values_since_format_2 else option.since_format
                tables["format_version"] = max(tables["format_version"], since)
        for side, properties in self.properties.items():
            written = properties_for_case_file(self.schema.measure, side, properties)
            root, own = self.locate_in(tables, side)
            root.setdefault(own, {})["properties"] = written
        if self.surfaces:
            tables["surfaces"] = {name: x.for_case_file() for name, x in self.surfaces.items()}
        if self.formulas:
            tables["outputs"] = {name: x.for_case_file() for name, x in self.formulas.items()}
        if self.properties or self.surfaces or self.formulas or self.schema.points:
            tables["format_version"] = max(tables["format_version"], 2)
        formulas = [output.formula for output in self.formulas.values()]
        formulas += [text for x in self.surfaces.values() for text in x.formulas.values()]
        tables["format_version"] = max(
            [tables["format_version"], *map(_core.formula_since_format, formulas)]
        )
        return tables

    def _written(self, name: str) -> Any:
        """Returns an input's value, range or choices in the form for a case file."""
        spec = self.schema.inputs[name]

        def write(value: float) -> float | str:
            return (
                int(value)
                if spec.domain.whole and not spec.measure.labels
                else spec.measure.for_case_file(value)
            )

        if name in self.fixed:
            return write(self.fixed[name])
        variable = self.searched[name]
        if variable.choices:
            return {"choices": [write(choice) for choice in variable.choices]}
        return {"min": write(variable.low), "max": write(variable.high)}
