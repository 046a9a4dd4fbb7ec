"""Defines `Schema`, which lists the inputs and options that a case may give, and resolves keys."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from hxopt import _core
from hxopt._units.measure import Measure
from hxopt._units.reading import unit_of
from hxopt._units.spelling import is_standard_volume
from hxopt._util.errors import InputError, unknown_name
from hxopt._util.names import ascii_name, normalise

SIDES = ("hot", "cold")

#: The input for a volume flow in standard volumes, such as Nm3/h.
_NORMAL_FLOW = "normal_volume_flow"


def table_and_key(name: str) -> tuple[str, str]:
    """Returns the table and the key of an input in a case file. A bare name is in [design]."""
    table, _, key = name.rpartition(".")
    return table or "design", key


def table_of(name: str) -> str:
    """Returns the table of a case file that holds an input."""
    return table_and_key(name)[0]


def output_for_input(name: str) -> str:
    """Returns the name of the output that repeats an input: hot_mass_flow for hot.mass_flow.

    Inputs have such an output if they can be given in another form, such as a volume flow.
    """
    return "_".join(name.rsplit(".", 1))


def option_key(name: str) -> str:
    """Returns the dotted key of an option, which is in [model] unless its name has a table."""
    return name if "." in name else f"model.{name}"


class Input:
    """The description of a numeric input. See ``InputSpec`` in ``cpp/model/exchanger.hpp``."""

    def __init__(self, spec: _core.InputSpec) -> None:
        self.name, self.meaning, self.domain = spec.name, spec.meaning, spec.domain
        self.measure = Measure.from_core(spec.measure)
        if "parameters" in self.name.split("."):
            self.measure = Measure.user_defined(self.measure.unit)
        self.unit = self.measure.unit
        self.default_from_limit, self.default_from_input = (
            spec.default_from_limit,
            spec.default_from_input,
        )
        self.may_be_unused, self.nonzero_in_case = spec.may_be_unused, spec.nonzero_in_case
        self.alternative_to, self.since_format = spec.alternative_to or spec.name, spec.since_format
        # The stock sizes are rounded to 15 digits, so that each equals what "3/4 in" is read as.
        self.stock_sizes = [float(f"{size:.15g}") for size in spec.stock_sizes]


@dataclass(frozen=True)
class Schema:
    """The inputs and options of one kind of exchanger, with any that a case has added."""

    name: str
    inputs: dict[str, Input]
    options: dict[str, _core.OptionSpec]
    #: For each option that can be searched, by its dotted key: the input that it then becomes.
    searchable_options: dict[str, Input]
    #: The SI unit of each entry of the case's ``[parameters]``.
    parameters: Mapping[str, str] = field(default_factory=dict)
    #: The names of the case's operating points, apart from the base case.
    points: tuple[str, ...] = ()

    def core_model(self, surfaces: Sequence[_core.SurfaceData]) -> _core.Model:
        """Returns a new model of the core that has these inputs and options, and no values yet."""
        model = _core.Model(self.name)
        model.add_surfaces(surfaces)
        model.add_parameters([(ascii_name(x), unit) for x, unit in self.parameters.items()])
        model.add_points(list(map(ascii_name, self.points)))
        return model

    def extended(
        self,
        surfaces: Sequence[_core.SurfaceData],
        parameters: Mapping[str, str],
        points: tuple[str, ...],
    ) -> "Schema":
        """Returns the schema for a case that has these surfaces, parameters and operating points.

        Parameters and points add inputs. Surfaces add values to the options that choose a fin.
        """
        if not (surfaces or parameters or points):
            return self
        own = replace(self, parameters=parameters, points=points)
        schema = _completed_from_core(own, own.core_model(surfaces).exchanger)
        for key, entry in schema.searchable_options.items():
            names = [normalise(name) for name in entry.measure.labels]
            for name, label in zip(names, entry.measure.labels, strict=True):
                if names.count(name) > 1:
                    raise InputError(
                        f"a surface is named like '{label}', which {key} has already; give it "
                        "another name"
                    )
        return schema

    def with_searched_options(self, keys: Iterable[str]) -> "Schema":
        """Returns the schema in which the options with these keys are inputs, to be searched."""
        more = {key: self.searchable_options[key] for key in keys}
        return replace(self, inputs=self.inputs | more) if more else self

    @functools.cached_property
    def tables(self) -> list[str]:
        """The names of the tables that hold inputs, such as "hot" and "design"."""
        return list(dict.fromkeys(table_of(name) for name in self.inputs))

    @functools.cached_property
    def option_keys(self) -> dict[str, str]:
        """The name of each option that is not searched, by its dotted key."""
        return {key: name for name in self.options if (key := option_key(name)) not in self.inputs}

    @functools.cached_property
    def sides(self) -> list[str]:
        """The names of the streams: "hot", "cold", and each point's, such as "summer.hot"."""
        return [*SIDES, *(f"{point}.{side}" for point in self.points for side in SIDES)]

    @functools.cached_property
    def material_name_keys(self) -> list[str]:
        """The keys whose value is the name of a fluid or a metal, and not a number."""
        return [*(f"{side}.fluid" for side in self.sides), "material.name"]

    @functools.cached_property
    def _by_quantity(self) -> dict[str, list[str]]:
        """For each quantity, such as hot.mass_flow, all the inputs that can give it."""
        by_quantity: dict[str, list[str]] = {}
        for entry in self.inputs.values():
            by_quantity.setdefault(entry.alternative_to, []).append(entry.name)
        return by_quantity

    def measure(self, name: str) -> Measure:
        """Returns the measure of an input."""
        return self.inputs[name].measure

    def alternatives(self, name: str) -> list[str]:
        """Returns the other inputs for the same quantity, such as volume_flow for mass_flow."""
        return [
            other for other in self._by_quantity[self.inputs[name].alternative_to] if other != name
        ]

    def split(self, name: str) -> tuple[str, str]:
        """Splits "summer.duty" into its operating point and the rest. The base case is ""."""
        point, dot, rest = name.partition(".")
        return (point, rest) if dot and point in self.points else ("", name)

    def point_of(self, name: str) -> str:
        """Returns the operating point of an input or output, or "" for the base case."""
        return self.split(name)[0]

    def canonical_key(self, given: object) -> str:
        """Returns the canonical spelling of an input, an output or a limit, which need not exist.

        For example, "design.Fin Height" becomes "fin_height", and "points.summer.limits.duty.min"
        becomes "limits.summer.duty.min".
        """
        point, name = self.split(normalise(given).removeprefix("points.").removeprefix("base."))
        prefix, name = point and f"{point}.", name.removeprefix("design.")
        if name.startswith("limits."):
            return "limits." + self.canonical_key(prefix + name.removeprefix("limits."))
        is_parameter = name.partition(".")[0] in self.parameters
        return f"{prefix}parameters.{name}" if is_parameter else prefix + name

    def key_for_value(self, key: str, given: object) -> str:
        """Returns the key under which to read the value `given`. See `key_for_unit`."""
        return self.key_for_unit(key, unit_of(given)) if "volume" in str(key).lower() else key

    def key_for_unit(self, key: str, unit: str) -> str:
        """Returns `key`, or normal_volume_flow for a volume_flow in a unit such as Nm3/h."""
        normal = self.canonical_key(key).replace(".volume_flow", "." + _NORMAL_FLOW)
        return normal if normal in self.inputs and is_standard_volume(unit) else key

    def input(self, given: object, also: Iterable[str] = ()) -> Input:
        """Returns the input that a user's key names, or raises with a suggestion.

        `also` lists keys that are not inputs, but may be suggested too.
        """
        name = given if given in self.inputs else self.canonical_key(given)
        if name not in self.inputs:
            if name in (*self.option_keys, *self.material_name_keys) or str(name).startswith(
                "limits."
            ):
                kind = "is a limit" if str(name).startswith("limits.") else "takes a name"
                raise InputError(
                    f"{name} {kind}, and only a numeric input is allowed here; change it in the "
                    "case, with --set or case.replace"
                )
            table = table_and_key(str(name))[0]
            near = [other for other in (*self.inputs, *also) if table_of(other) == table]
            elsewhere = [
                n
                for n in (*self.inputs, *also)
                if table_and_key(n)[1] == table_and_key(str(name))[1]
            ]
            if elsewhere and not self.split(str(name))[0]:
                raise InputError(f"unknown key '{given}'. Did you mean '{elsewhere[0]}'?")
            raise unknown_name("key", name, near or self.inputs)
        return self.inputs[str(name)]


def _set_other_keys(schema: Schema, entries: Iterable[Input]) -> None:
    """Tells the measure of each entry which units belong to its alternatives.

    An error for a mass flow in m3/h can then name the right key. See `Measure.other_keys`.
    """
    for entry in entries:
        others = [schema.inputs[name] for name in schema.alternatives(entry.name)]
        # A kind of unit is named by its SI unit, or is "standard" for one such as Nm3/h.
        kinds = (("standard" if x.name.endswith(_NORMAL_FLOW) else x.unit, x.name) for x in others)
        own = entry.unit if entry.name.endswith(_NORMAL_FLOW) else None  # a normal flow takes m3/h
        # For a mass flow in Nm3/h the error names volume_flow, which takes that unit too.
        keys = tuple(
            (kind, key.replace(_NORMAL_FLOW, "volume_flow") if entry.unit == "kg/s" else key)
            for kind, key in kinds
            if kind and kind != own
        )
        entry.measure = replace(entry.measure, other_keys=keys)


def _completed_from_core(known: Schema, kind: _core.Exchanger) -> Schema:
    """Returns `known` with the options of the core's `kind`, and any inputs that it lacked."""
    options = {option.name: option for option in kind.options}
    searched = {spec.name: Input(spec) for spec in kind.option_inputs}
    for key, entry in searched.items():
        entry.measure = Measure(labels=tuple(options[table_and_key(key)[1]].allowed))
    more = {spec.name: Input(spec) for spec in kind.inputs[len(known.inputs) :]}
    schema = replace(
        known, inputs=known.inputs | more, options=options, searchable_options=searched
    )
    _set_other_keys(schema, more.values())
    return schema


_SCHEMAS: dict[str, Schema] = {}


def schemas() -> Mapping[str, Schema]:
    """Returns the schema of each exchanger by its name, including any registered since import."""
    for kind in _core.exchangers():
        if kind.name not in _SCHEMAS:
            _SCHEMAS[kind.name] = _completed_from_core(Schema(kind.name, {}, {}, {}), kind)
    return _SCHEMAS
