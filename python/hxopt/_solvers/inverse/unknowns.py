"""Reads the arguments of `hxopt.solve`: the unknown inputs and the target outputs."""

import functools
import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from hxopt._case.model import CompiledModel
from hxopt._case.rating import read_column
from hxopt._case.reader import read_input
from hxopt._case.schema import Input
from hxopt._problem.limits import read_output
from hxopt._problem.variables import read_variable
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, short_repr
from hxopt._util.names import listed_names

_SEARCH_FACTOR = 1e4  # without a range, an unknown is sought within this factor of its guess


@dataclass(frozen=True)
class Unknown:
    """An input to solve for, with its first guess and its bounds, in SI.

    The solver works in the coordinate asinh(value / scale). That is like a logarithm for values
    well above `scale`, but can also pass through 0.
    """

    name: str
    guess: float
    low: float
    high: float
    scale: float

    @classmethod
    def near(cls, entry: Input, guess: float | None, span: tuple[float, float] | None) -> "Unknown":
        """Returns the unknown for the input `entry`, with bounds and a scale.

        The bounds are `span` if it is given. Otherwise they lie `_SEARCH_FACTOR` either side of
        `guess`, within the input's domain.
        """
        if entry.domain.allowed_values:
            raise InputError(
                f"{entry.name} cannot be solved for, since it must be {entry.domain.text}"
            )
        if span is not None:
            low, high = span
            if guess is None or not low <= guess <= high:
                guess = math.sqrt(low * high) if low > 0 else (low + high) / 2
            return cls(entry.name, guess, low, high, low if low > 0 else (high - low) / 100)
        if guess is None or (guess == 0 and entry.nonzero_in_case):
            raise InputError(f"{entry.name} has no value to start from; give it a first guess")
        if entry.domain.low > 0 or entry.nonzero_in_case:
            low, high = (
                max(guess / _SEARCH_FACTOR, entry.domain.low),
                min(guess * _SEARCH_FACTOR, entry.domain.high),
            )
            return cls(entry.name, guess, low, high, low)
        # This input may be 0, as a fouling resistance may, so the guess alone gives no scale.
        # A small share of its largest plausible value stands for a typical one.
        typical = entry.measure.high / 200 if entry.measure.high < math.inf else 0
        scale = max(abs(guess), typical) or 1
        low, high = (
            max(-scale * _SEARCH_FACTOR, entry.domain.low),
            min(scale * _SEARCH_FACTOR, entry.domain.high),
        )
        return cls(entry.name, guess, low, high, scale)


def read_unknowns(model: CompiledModel, given: object) -> list[Unknown]:
    """Reads the argument ``unknown`` of `hxopt.solve`.

    It is a name, a list of names, or a mapping from each name to its range or its first guess.
    """
    spec, unknowns = model.spec, {}
    hints = given if isinstance(given, Mapping) else dict.fromkeys(listed_names("unknown", given))
    for key, hint in hints.items():
        entry = spec.schema.input(spec.schema.key_for_value(key, hint))
        point, name = spec.schema.split(entry.name)
        # An operating point without a value of its own starts from the base point's.
        guess, span = model.core.value(entry.name), spec.at_point(point).input_range(name)
        guess = model.core.value(name) if guess is None else guess
        read = functools.partial(read_input, entry, rating=True)
        if isinstance(hint, Mapping):
            variable = read_variable(entry.name, hint, read)
            span = variable.low, variable.high
        elif hint is not None:
            guess, span = read(entry.name, hint), None
        if entry.name in unknowns:
            raise InputError(f"{entry.name} is unknown twice; name it once")
        unknowns[entry.name] = Unknown.near(
            entry, guess, span if span and span[0] < span[1] else None
        )
    return list(unknowns.values())


def read_targets(model: CompiledModel, given: object) -> dict[str, Array]:
    """Reads the argument ``given`` of `hxopt.solve`. Returns each output's targets, in SI."""
    if not isinstance(given, Mapping):
        raise InputError(f"given is {short_repr(given)}; it must map outputs to their values")
    targets = {}
    for key, value in given.items():
        measure = model.measure(name := model.output_name(key))
        if name in targets:
            raise InputError(f"{name} is given twice; give it once")
        read = functools.partial(read_output, measure=measure)
        targets[name] = read_column(name, value, measure, read)
    return targets


def check_counts(unknowns: Sequence[Unknown], outputs: Collection[str]) -> None:
    """Raises unless there are as many unknowns as target outputs, and at least one."""
    if not unknowns or len(unknowns) != len(outputs):
        raise InputError(
            f"the unknowns are {short_repr([x.name for x in unknowns])} and the given outputs "
            f"{short_repr(list(outputs))}; there must be as many of each, and at least one"
        )
