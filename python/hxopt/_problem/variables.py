"""Defines the variables of a search, and maps the unit cube onto their values."""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hxopt import _core
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, short_repr, unknown_name

_KEYS = ("min", "max", "choices")


@dataclass(frozen=True)
class Variable:
    """A searched variable: a range, of integers if `whole`, or `choices` in rising order."""

    name: str
    low: float
    high: float
    whole: bool = False
    choices: tuple[float, ...] = ()
    #: For an option: the names of its values. The numeric value is an index into them.
    labels: tuple[str, ...] = ()

    @property
    def discrete(self) -> bool:
        return self.whole or bool(self.choices)

    @property
    def size(self) -> float:
        """The number of allowed values."""
        return len(self.choices) or (self.high - self.low + 1 if self.whole else math.inf)

    def user_value(self, value: float) -> Any:
        """Returns `value` as users see it: a float, an int for a count, or a name for an option."""
        if self.labels:
            return self.labels[round(value)]
        return round(value) if self.whole else float(value)

    def core(self) -> _core.Range:
        """Returns the allowed values as the core's own type."""
        return _core.Range(self.low, self.high, self.whole, self.choices)


def read_variable(
    name: str, given: object, read: Callable[[str, object], float], *, whole: bool = False
) -> Variable:
    """Reads a variable from ``{"min": .., "max": ..}``, ``{"choices": [..]}`` or a list of choices.

    A min or a max beside the choices leaves out the choices beyond it. ``read(key, value)``
    converts and checks one value.
    """
    if not isinstance(given, Mapping):
        given = {"choices": given}
    for key in given:
        if key not in _KEYS:
            raise unknown_name("key", f"{name}.{key}", (f"{name}.{k}" for k in _KEYS))
    if "choices" in given:
        given_choices = given["choices"]
        if not isinstance(given_choices, list | tuple | np.ndarray) or not len(given_choices):
            raise InputError(
                f"{name}.choices is {short_repr(given_choices)}; it must list at least one value"
            )
        bounds = {end: read(f"{name}.{end}", given[end]) for end in ("min", "max") if end in given}
        lower, upper = bounds.get("min", -math.inf), bounds.get("max", math.inf)
        all_choices = sorted({read(name, choice) for choice in given_choices})
        if not (choices := tuple(x for x in all_choices if lower <= x <= upper)):
            asked = " and ".join(f"{end} = {short_repr(given[end])}" for end in bounds)
            # BWG is the Birmingham wire gauge, in which tube walls are given.
            hint = "; a higher gauge is thinner" if "bwg" in asked.lower() else ""
            raise InputError(
                f"{name} has no choice within {asked}{hint}. "
                f"Its choices are from {all_choices[0]:g} to {all_choices[-1]:g} in SI"
            )
        return Variable(name, choices[0], choices[-1], whole, choices)
    if set(given) != {"min", "max"}:
        raise InputError(f"{name} is {short_repr(dict(given))}; give both min and max, or choices")
    low, high = (read(f"{name}.{end}", given[end]) for end in ("min", "max"))
    if low > high:
        raise InputError(
            f"{name}.min is {short_repr(given['min'])}; it must not be above max, "
            f"{short_repr(given['max'])}"
        )
    return Variable(name, low, high, whole)


class Space:
    """The variables of a search, in order.

    Algorithms work with positions, which lie in [0, 1] along each variable. `decode` turns
    positions into designs, which hold the variables' actual values.
    """

    def __init__(self, variables: Sequence[Variable]) -> None:
        self.variables = tuple(variables)
        self.names = tuple(variable.name for variable in variables)

    def __len__(self) -> int:
        return len(self.variables)

    def __reduce__(self) -> tuple[type["Space"], tuple[Sequence[Variable]]]:
        return Space, (self.variables,)

    @functools.cached_property
    def _decoders(self) -> list[tuple[slice, _core.Program]]:
        """Pairs of a slice of the variables and the compiled program that decodes those columns."""
        step = 256  # this many columns fit on the stack of the core's kernels
        parts = [slice(start, start + step) for start in range(0, len(self), step)]
        return [(p, _core.decoding_program([v.core() for v in self.variables[p]])) for p in parts]

    def decode(self, positions: Array) -> Array:
        """Converts positions (n, variables) in the unit cube to designs of the same shape."""
        designs = np.empty(positions.shape)
        for part, program in self._decoders:
            designs[:, part] = program.matrix(positions[:, part], 1).T  # on 1 thread
        return designs

    def varying_inputs(self) -> list[_core.VaryingInput]:
        """Returns the name and the allowed values of each variable, as the core takes them."""
        return [_core.VaryingInput(variable.name, variable.core()) for variable in self.variables]

    def nearest(self, values: Sequence[float]) -> list[float]:
        """Returns the allowed design nearest to `values`, ignoring surplus values at the end."""
        return [v.core().nearest(x) for v, x in zip(self.variables, values, strict=False)]

    def design(self, values: Sequence[float] | Array) -> dict[str, Any]:
        """Returns one row of values by name, with counts as ints and options as names."""
        return {
            v.name: v.user_value(value) for v, value in zip(self.variables, values, strict=True)
        }

    def numeric_design(self, design: Mapping[str, Any]) -> dict[str, Any]:
        """Returns a copy of `design` in which each option's name is replaced by its index."""
        options = (v for v in self.variables if v.labels and isinstance(design.get(v.name), str))
        return {**design, **{v.name: v.labels.index(design[v.name]) for v in options}}
