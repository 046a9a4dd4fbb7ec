"""Finds the SI unit for a unit whose dimension is not known in advance.

User-defined parameters and outputs need that, because they may be any kind of quantity.
"""

import functools
import re
from collections import Counter
from typing import Any

from hxopt._units import ambiguity, everyday, spelling
from hxopt._units.reading import conversion, converts, unit_names_in, unit_registry
from hxopt._util.errors import InputError, short_repr

# The SI units that are tried first, for the unit as a whole. Without Hz and year, a rate is stored
# in 1/s and a time in s.
_EVERYDAY_SI_UNITS = [
    x for x in dict.fromkeys(si for _, si in everyday.CONVERSIONS) if x not in ("Hz", "year")
]
# The SI units that are tried for each factor of a compound unit, before base units are used.
_FACTOR_UNITS = ("m", "kg", "s", "K", "W", "J", "Pa", "N")
_YEAR = re.compile(r"(?<![a-z])(?:years?|yr|a|months?)(?![a-z])", re.IGNORECASE)


def _unit_text(powers: Counter[str]) -> str:
    """Writes units and their powers as text: {"W": 1, "m": -2, "K": -1} gives "W/(m^2*K)"."""

    def product(sign: int) -> list[str]:
        factors = ((name, sign * power) for name, power in powers.items())
        return [name if x == 1 else f"{name}^{x:g}" for name, x in factors if x > 0]

    numerator, denominator = "*".join(product(1)), product(-1)
    if not denominator:
        return numerator
    divisor = denominator[0] if len(denominator) == 1 else "(" + "*".join(denominator) + ")"
    return f"{numerator or 1}/{divisor}"


def _si_unit_by_factor(reading: str) -> str:
    """Converts each factor of a unit separately, so that kW/lb gives W/kg and not m^2/s^3."""
    from pint.util import to_units_container

    registry = unit_registry()
    powers: Counter[str] = Counter()
    for name, power in to_units_container(registry.parse_units(reading)).items():
        one = registry.Quantity(1, name)
        named = (
            "year"
            if name in ("year", "month")
            else next(filter(one.is_compatible_with, _FACTOR_UNITS), None)
        )
        parts: Any = {named: 1} if named else to_units_container(one.to_base_units().units)
        powers.update(
            {f"{x}" if named else registry.get_symbol(x): parts[x] * power for x in parts}
        )
    return _unit_text(powers)


@functools.lru_cache(maxsize=512)
def si_unit_of(unit: str) -> str:
    """Returns the SI unit in which to store a value that was given in `unit`.

    Years and months give "year" and not seconds, to match the model's costs. An `InputError` from
    here names no key: the caller adds that.
    """
    if not unit or unit.startswith("delta_"):
        return "delta_degC" if unit else ""
    has_year = _YEAR.search(unit)
    if not has_year and (
        known := [x for x in _EVERYDAY_SI_UNITS if (unit, x) in everyday.CONVERSIONS]
    ):
        return known[0]
    # 100 is `reading.MAX_LENGTH`. "?" stands for text that is no unit, which is refused below.
    text = spelling.strict_spelling(spelling.split_datum(unit[:100])[0]) or "?"
    for name, _, meaning in unit_names_in(spelling.in_usual_case(text)):
        ambiguity.check_symbol(name, meaning)
    if not has_year and (found := [x for x in _EVERYDAY_SI_UNITS if converts(unit, x)]):
        return found[0]

    import pint

    for reading in spelling.candidate_units(spelling.strict_spelling(unit[:100]) or "?"):
        try:
            si_unit = _si_unit_by_factor(reading)
        except (pint.PintError, ArithmeticError, AssertionError, TypeError, ValueError):
            continue
        conversion(unit, si_unit)  # only for its errors and warnings
        return si_unit
    raise InputError(f"{short_repr(unit)} is not a unit; write one such as W/kg, or none")
