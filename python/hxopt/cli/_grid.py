"""Reads the values of `--vary` and `--over`: KEY=A,B,C or KEY=LOW..HIGH:COUNT."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from hxopt._io.keys import read_key, read_value
from hxopt._public_case import Case, compiled
from hxopt._studies.sweep.scenarios import check_scenario_count
from hxopt._units.measure import Measure
from hxopt._units.reading import unit_of
from hxopt._util.errors import InputError, check_count, short_repr, warn
from hxopt.cli import _app


def _warn_of_bare_numbers(key: str, measure: Measure | None, texts: Sequence[str]) -> None:
    """Warns of a list such as "5,10,15 kPa", whose last unit may have been meant for all."""
    bare = [x for x in map(_app.read_value, texts) if isinstance(x, int | float) and x]
    if bare and measure is not None and (unit := unit_of(texts[-1])) not in ("", measure.unit):
        warn(f"{key}: {bare[0]} has no unit, so it is in SI and not in {unit}; give each one")


def _read_values(case: Case, key: str, text: str) -> list[Any]:
    """Returns the values of a list, A,B,C, or of an evenly spaced range, LOW..HIGH:COUNT."""
    key, measure = read_key(case, key)
    if ".." not in text:
        _warn_of_bare_numbers(key, measure, text.split(","))
        return [_app.read_value(item) for item in text.split(",")]
    spaced = re.fullmatch(r"(.+?)\.\.(.+):\s*(\d{1,9})\s*", text)
    if spaced is None or measure is None:
        raise InputError(f"{key} is {short_repr(text)}; write numbers as A,B,C or LOW..HIGH:COUNT")
    _warn_of_bare_numbers(key, measure, spaced.group(1, 2))
    low, high = (read_value(key, measure, end) for end in spaced.group(1, 2))
    count = check_count(f"the count of {key}", int(spaced[3]), low=2, high=10**6)
    # With its unit written out, a value is not refused as an implausible bare number.
    return [f"{value:.15g} {measure.unit}" for value in np.linspace(low, high, count)]


def read_grid(case: Case, option: str, settings: Sequence[str]) -> dict[str, Any]:
    """Returns the list of values for each key. `option` is the option's name in error messages."""
    pairs = [_app.split_setting(option, setting) for setting in settings]
    if len(dict(pairs)) < len(pairs):
        raise InputError(
            f"{option} names a key twice, in {short_repr(list(settings))}; give each once"
        )
    schema = compiled(case).spec.schema
    # The unit of the values tells a standard volume flow from an actual one, whose key differs.
    resolved = [
        (schema.key_for_value(key, text.partition("..")[0].split(",")), text) for key, text in pairs
    ]
    return {key: _read_values(case, key, text) for key, text in resolved}


def check_grid_size(settings: Sequence[str]) -> None:
    """Refuses a grid that is too large from its COUNTs alone, before the slow work of making it."""
    counts = (re.search(r"\.\..+:\s*(\d{1,9})\s*$", setting) for setting in settings)
    # A COUNT of 0 or of over 10**6 is clamped here, and refused by `_read_values`.
    check_scenario_count(math.prod(min(int(x[1]), 10**6) or 1 for x in counts if x))
