"""Reads what a case is to be solved for: the unknown inputs, and the outputs that are given."""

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
from hxopt._util.errors import InputError, shown
from hxopt._util.names import listed_names

_REACH = 1e4  # an unknown is sought within this factor of the first guess


@dataclass(frozen=True)
class Unknown:
    """It is sought along asinh(value / scale), which is a logarithm that can pass through 0."""

    name: str
    guess: float
    low: float
    high: float
    scale: float

    @classmethod
    def near(cls, entry: Input, guess: float | None, span: tuple[float, float] | None) -> "Unknown":
        """Within `span`, or else within reach of the `guess`."""
        if entry.domain.only:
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
                max(guess / _REACH, entry.domain.low),
                min(guess * _REACH, entry.domain.high),
            )
            return cls(entry.name, guess, low, high, low)
        usual = entry.measure.high / 200 if entry.measure.high < math.inf else 0
        scale = max(abs(guess), usual) or 1
        low, high = max(-scale * _REACH, entry.domain.low), min(scale * _REACH, entry.domain.high)
        return cls(entry.name, guess, low, high, scale)


def read_unknowns(model: CompiledModel, given: object) -> list[Unknown]:
    """A name, a list of names, or a mapping from each to its range or its first guess."""
    spec, unknowns = model.spec, {}
    hints = given if isinstance(given, Mapping) else dict.fromkeys(listed_names("unknown", given))
    for key, hint in hints.items():
        entry = spec.schema.input(spec.schema.key_for(key, hint))
        point, name = spec.schema.split(entry.name)
        guess, span = model.core.value(entry.name), spec.at(point).span(name)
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
    """The value or the values of each given output, in SI."""
    if not isinstance(given, Mapping):
        raise InputError(f"given is {shown(given)}; it must map outputs to their values")
    targets = {}
    for key, value in given.items():
        measure = model.measure(name := model.output_name(key))
        if name in targets:
            raise InputError(f"{name} is given twice; give it once")
        read = functools.partial(read_output, measure=measure)
        targets[name] = read_column(name, value, measure, read)
    return targets


def check_counts(unknowns: Sequence[Unknown], outputs: Collection[str]) -> None:
    if not unknowns or len(unknowns) != len(outputs):
        raise InputError(
            f"the unknowns are {shown([x.name for x in unknowns])} and the given outputs "
            f"{shown(list(outputs))}; there must be as many of each, and at least one"
        )
