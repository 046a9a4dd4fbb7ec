"""Parses quantities such as "900 degC", and converts them to SI.

Common units are looked up in `everyday`. Any other unit is normalised by `spelling`, converted by
pint and checked by `ambiguity`. pint is imported only then. A "reading" is one of the ways in which
a typed unit may be meant, written in pint's syntax: "J/kg K" has "J/kg*K" and "J/(kg*K)".
"""

import contextlib
import functools
import math
import numbers
import re
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

import numpy as np

from hxopt._units import ambiguity, everyday, spelling
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, check_number, short_repr, warn

if TYPE_CHECKING:
    import pint

MAX_LENGTH = 100  # characters in the text of a quantity or a unit
ATMOSPHERE = 101325.0  # Pa, from which gauge pressures are measured

# The exceptions that pint raises for a logarithmic unit, such as dB or 1/octave.
_LOGARITHMIC_FAILURES = ArithmeticError, AssertionError, AttributeError, TypeError, ValueError

_Values = TypeVar("_Values", float, Array)

# A decimal number or a fraction such as "15 1/4", followed by an optional unit.
_QUANTITY = re.compile(
    r"(?P<sign>[-+]?)(?:(?P<whole>[0-9]+)[ -](?=[0-9]+/[1-9]))?"
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"(?:/(?P<divisor>[1-9][0-9]*))?\s*(?P<unit>.*)",
    re.DOTALL,
)
_FRACTIONS = str.maketrans(
    {"\N{MINUS SIGN}": "-", "\N{FRACTION SLASH}": "/", "\N{NO-BREAK SPACE}": " "}
    | {"¼": " 1/4", "½": " 1/2", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
)
# The Birmingham wire gauges 7 to 26, in thousandths of an inch.
_THOU = 180, 165, 148, 134, 120, 109, 95, 83, 72, 65, 58, 49, 42, 35, 32, 28, 25, 22, 20, 18
_GAUGES = dict(enumerate(_THOU, 7))


class Conversion(NamedTuple):
    """SI value = scale * value + offset."""

    scale: float = 1.0
    offset: float = 0.0

    def to_si(self, value: _Values) -> _Values:
        return self.scale * value + self.offset

    def from_si(self, value: _Values) -> _Values:
        return (value - self.offset) / self.scale


class _WireGauge(Conversion):
    """Converts a Birmingham wire gauge (BWG) to metres. A number that is not a gauge gives NaN."""

    def to_si(self, value: _Values) -> _Values:
        metres = np.vectorize(lambda x: _GAUGES.get(x, math.nan) * 25.4e-6, otypes=[float])
        return cast(_Values, metres(value)[()])


@functools.cache
def unit_registry() -> "pint.UnitRegistry[Any]":
    import pint

    registry: pint.UnitRegistry[Any] = pint.UnitRegistry()
    for definition in spelling.DEFINITIONS:
        registry.define(definition)
    return registry


def _pint_conversion(reading: str, si_unit: str) -> Conversion:
    """Returns pint's conversion from `reading`, a unit in its own syntax, to `si_unit`."""
    registry = unit_registry()
    parsed = registry.parse_units(reading)
    zero, one = (registry.Quantity(x, parsed) for x in (0.0, 1.0))
    if (one.to_root_units().units == registry.radian) != (si_unit == "rad"):
        raise ValueError(reading)  # pint would convert between angles and pure numbers
    scale = float((one - zero).to(si_unit).magnitude)
    offset = 0.0 if si_unit.startswith("delta_") else float(zero.to(si_unit).magnitude)
    if not (0 < scale < math.inf and math.isfinite(offset)):
        raise ValueError(reading)
    return Conversion(scale, offset)


def unit_names_in(reading: str) -> Iterator[tuple[str, str, str]]:
    """Yields (name, prefix, unit) for each name in the unit `reading` that pint can parse."""
    for name in spelling.NAME.findall(reading):
        parses = sorted((prefix, unit) for prefix, unit, _ in unit_registry().parse_unit_name(name))
        if parses:
            yield name, *parses[0]  # a parse without a prefix sorts first


def _read_unit(unit: str, si_unit: str) -> tuple[Conversion, str]:
    """Returns the conversion to `si_unit`, and a warning if `unit` is ambiguous, or else ""."""
    if known := everyday.CONVERSIONS.get((unit, si_unit)):
        return Conversion(*known), ""
    return read_with_pint(unit, si_unit)


@functools.lru_cache(maxsize=512)
def read_with_pint(unit: str, si_unit: str) -> tuple[Conversion, str]:
    """Like `_read_unit`, but always uses pint. It takes the first reading that fits `si_unit`."""
    wanted = f"a unit that converts to {si_unit}" if si_unit else "a pure number"
    if (text := spelling.strict_spelling(unit)) is None:
        raise InputError(f"{short_repr(unit)} is not a unit; expected {wanted}")
    for name in spelling.NAME.findall(text):
        ambiguity.refuse_ambiguous(name)

    import pint

    problem = f"{short_repr(unit)} measures something else"
    for reading in spelling.candidate_units(text):
        try:
            found = _pint_conversion(reading, si_unit)
        except pint.UndefinedUnitError as error:
            problem = f"unknown unit '{error.unit_names[0]}'"
        except (pint.PintError, *_LOGARITHMIC_FAILURES):
            continue
        else:
            for parts in unit_names_in(reading):
                ambiguity.check_prefix(*parts, si_unit)
            return found, ambiguity.ambiguity_warning(reading, si_unit)
    raise InputError(f"{problem}; expected {wanted}")


def conversion(unit: str, si_unit: str, *, absolute: bool = False) -> Conversion:
    """Returns the conversion from `unit` to `si_unit`, and warns if `unit` is ambiguous.

    `absolute` says that the quantity is an absolute pressure, so that a gauge unit adds one
    atmosphere. An `InputError` from here names no key: the caller adds that.
    """
    if unit == si_unit:
        return Conversion()
    if len(unit) > MAX_LENGTH:
        raise InputError(f"a unit may have at most {MAX_LENGTH} characters")
    if unit.upper() == "BWG" and si_unit == "m":
        return _WireGauge()
    plain, datum = spelling.split_datum(unit) if si_unit == "Pa" else (unit, "")
    found, warning = _read_unit(plain, si_unit)
    if absolute and datum == "difference":
        raise InputError(
            f"{short_repr(unit)} is a difference; give an absolute or a gauge pressure"
        )
    if absolute and not datum and "water" in plain:
        warning = "it is read as an absolute pressure; write wg for a column above the atmosphere"
    if warning:
        warn(f"{short_repr(unit)} is ambiguous: {warning}")
    return Conversion(found.scale, ATMOSPHERE) if absolute and datum == "gauge" else found


@functools.lru_cache(maxsize=512)  # the cache of `read_with_pint` does not keep failures
def converts(unit: str, si_unit: str) -> bool:
    """Whether `unit` can be converted to `si_unit`. Unlike `conversion`, it never warns."""
    plain = spelling.split_datum(unit[:MAX_LENGTH])[0]
    if everyday.measures_something_else(plain, si_unit):
        return False
    try:
        _read_unit(plain, si_unit)
    except InputError:
        return unit.upper() == "BWG" and si_unit == "m"
    return True


def split_quantity(text: str) -> tuple[float, str]:
    """Returns the number and the unit of text such as "2 kg/s", "15 1/4 in" or "$90/m2"."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"a quantity may have at most {MAX_LENGTH} characters")
    text = " ".join(text.translate(_FRACTIONS).split())
    # Move a leading currency sign or BWG behind the number.
    text = re.sub(r"^([$€£¥]|(?i:BWG)) ?([0-9.]+)(?![0-9.,eE])", r"\2 \1", text)
    match = _QUANTITY.fullmatch(text)
    if match is None:
        raise InputError(
            'expected a number, or a number and its unit, such as "2.5 mm" or "40 degC"'
        )
    if re.match(r"[,'_]?\d", match["unit"]) and not re.match(r"1\s*/\s*\D", match["unit"]):
        raise InputError("write the number with a decimal point and no separators, as in 1234.5")
    number = float(match["number"]) / float(match["divisor"] or 1)
    if match["whole"] and number >= 1:
        raise InputError("the fraction after a whole number must be less than 1, as in 15 1/4")
    return float(match["sign"] + "1") * (float(match["whole"] or 0) + number), match["unit"]


def as_plain_data(given: Any) -> Any:
    """Returns `given` with pint quantities as text, and NumPy values as Python values.

    Mappings, lists and tuples are converted recursively.
    """
    if isinstance(given, Mapping):
        return {key: as_plain_data(value) for key, value in given.items()}
    if isinstance(given, list | tuple):
        return list(map(as_plain_data, given))
    if hasattr(given, "magnitude") and hasattr(given, "units"):
        return f"{given.magnitude} {given.units:D}"
    return given.tolist() if isinstance(given, np.ndarray | np.generic) else given


def unit_of(given: object) -> str:
    """Returns the unit in a quantity's text, or the first unit in a range or list, or else ""."""
    if isinstance(given, Mapping | list | tuple):
        items = given.values() if isinstance(given, Mapping) else given
        return next(filter(None, map(unit_of, items)), "")
    with contextlib.suppress(InputError):
        return split_quantity(given)[1] if isinstance(given, str) else ""
    return ""


def split_heading(heading: str) -> tuple[str, str]:
    """Returns the name and the unit of a heading such as "fin_height [mm]" or "fin_height (mm)".

    The unit is "" if the heading has none, or has "[-]".
    """
    heading = " ".join(heading.split())  # a cell may be wrapped
    found = re.fullmatch(r"([^\[(]*)(?:\[(.*)\]|\((.*)\))", heading.strip(), re.DOTALL)
    if found is None:
        return heading.strip(), ""
    unit = (found[2] or found[3] or "").strip()
    return found[1].strip(), "" if unit == "-" else unit


class Quantity(NamedTuple):
    value: float  # SI
    bare: bool  # True if the user gave no unit


def read_quantity(
    key: str, given: object, si_unit: str, convert: Callable[[str], Conversion] | None = None
) -> Quantity:
    """Converts a bare number (taken as SI), a string with a unit or a pint quantity to SI.

    `key` names the value in errors. `convert`, if given, is called with the unit instead of
    `conversion`.
    """
    if isinstance(given, numbers.Real) and not isinstance(given, bool):
        return Quantity(check_number(key, given), bare=True)
    try:
        if hasattr(given, "magnitude"):
            given = as_plain_data(given)
        number, unit = split_quantity(given if isinstance(given, str) else "")
        if unit and unit != si_unit:
            # 15 digits, so that "0.15 mm" is the same double as 0.00015.
            found = convert(unit) if convert else conversion(unit, si_unit)
            number = float(f"{found.to_si(number):.15g}")
            if math.isnan(number) and isinstance(found, _WireGauge):
                raise InputError(f"BWG is a whole number from {min(_GAUGES)} to {max(_GAUGES)}")
        if not math.isfinite(number):
            raise InputError("it must be finite")
    except InputError as error:
        raise InputError(f"{key} is {short_repr(given)}: {error}") from None
    return Quantity(number, bare=not unit)
