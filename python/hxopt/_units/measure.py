"""Defines `Measure`, which reads, checks and displays the values of one quantity.

A "bare" number is one that the user gave without a unit. It is taken to be in SI, but only within a
plausible range: a fin height of 5 was surely meant in mm.
"""

import math
from dataclasses import dataclass
from typing import Self

from hxopt import _core
from hxopt._units.display import System, number, typeset, usual_unit
from hxopt._units.reading import Conversion, Quantity, conversion, converts, read_quantity
from hxopt._units.spelling import is_standard_volume, split_datum
from hxopt._util.errors import InputError, short_repr
from hxopt._util.names import match_name

#: The current name of each field of `Measure` that has another in the pickles of release 0.2.0.
_FIELDS_OF_0_2_0 = {
    "likelier": "likelier_units",
    "absolute": "is_absolute_pressure",
    "area_exponent": "area_exponent_key",
    "power": "area_exponent",
    "own": "is_user_defined",
}


@dataclass(frozen=True)
class Measure:
    """The SI unit of a quantity, its display units, and its plausible range.

    The core gives one for each input and output. See ``cpp/model/measure.hpp``.
    """

    unit: str = ""  # SI
    display_unit: str = ""  # the metric unit to show it in, if not the usual one
    money: bool = False
    #: A bare number outside `low` to `high` was probably meant in one of the `likelier_units`.
    low: float = 0
    high: float = math.inf
    likelier_units: tuple[str, ...] = ()
    #: True for an absolute pressure, to which a gauge unit adds one atmosphere.
    is_absolute_pressure: bool = False
    #: For the price in cost = price * area ** exponent: the key of the input that is the exponent.
    area_exponent_key: str = ""
    #: The value of that exponent, if the case fixes it.
    area_exponent: float | None = None
    #: The inputs that may be given in place of this one, such as a volume flow for a mass flow, as
    #: pairs of (`_unit_kind`, key). If a unit belongs to one of them, the error names that key.
    other_keys: tuple[tuple[str, str], ...] = ()
    us_unit: str = ""  # the US unit to show it in, if not the usual one
    #: For a searched option: the names of its values. The numeric value is an index into them.
    labels: tuple[str, ...] = ()
    #: True for a user-defined parameter or output. It may be negative, and is always written with
    #: its unit.
    is_user_defined: bool = False

    def __setstate__(self, state: dict[str, object]) -> None:
        """Restores a pickle, which has other names for some fields if release 0.2.0 wrote it."""
        names = _FIELDS_OF_0_2_0 if "own" in state else {}
        vars(self).update({names.get(key, key): value for key, value in state.items()})

    @classmethod
    def from_core(cls, measure: _core.Measure) -> Self:
        plausible = measure.plausible
        described = measure.unit, measure.display_unit, measure.money
        return cls(
            *described,
            plausible.low,
            plausible.high,
            tuple(plausible.likelier_units),
            measure.is_absolute_pressure,
            measure.area_exponent_key,
        )

    @classmethod
    def user_defined(cls, si_unit: str, display_unit: str = "") -> Self:
        """Returns the measure of a user-defined parameter or output.

        Kelvin are not converted to degrees for display, since the value may be a temperature or a
        temperature difference.
        """
        kelvin = "K" if (display_unit or si_unit) == "K" else ""
        return cls(
            si_unit, display_unit or kelvin, low=-math.inf, us_unit=kelvin, is_user_defined=True
        )

    def conversion(self, unit: str) -> Conversion:
        """Returns the conversion to SI from a unit that the user gave, or raises if it is
        unsuitable.
        """
        if self.is_user_defined and self.unit == "Pa" and split_datum(unit)[1] == "gauge":
            raise InputError(
                f"{short_repr(unit)} is a gauge pressure, but a pressure that the case defines may "
                "be a difference; give an absolute pressure or a difference, such as in bar or psi"
            )
        if self.other_keys and (key := dict(self.other_keys).get(_unit_kind(unit))):
            raise InputError(f"{short_repr(unit)} is a unit of {key}; give that key in its place")
        if self.area_exponent_key and converts(unit, "1/m^2"):
            scale = conversion(unit, "1/m^2").scale
            if self.area_exponent is None and self.depends_on_exponent(unit):
                raise InputError(
                    f"a price in {short_repr(unit)} depends on {self.area_exponent_key}; give "
                    "both as single values in the case, or give the price per m2"
                )
            try:
                return Conversion(scale ** (self.area_exponent or 1))
            except OverflowError:
                return Conversion(math.inf)  # `read_quantity` refuses a value that is not finite
        return conversion(unit, self.unit, absolute=self.is_absolute_pressure)

    def depends_on_exponent(self, unit: str) -> bool:
        """Whether the SI value of a price in `unit` depends on the area exponent.

        That is so for a price per area in any unit of area but m2, such as $/ft2.
        """
        by_area = bool(self.area_exponent_key) and converts(unit, "1/m^2")
        return by_area and conversion(unit, "1/m^2").scale != 1

    def read(self, key: str, given: object) -> Quantity:
        """Converts what the user gave for `key` to SI, or an option's name to its index."""
        if self.labels and isinstance(given, str):
            text = given.strip()
            # Digits are an index, unless they are themselves one of the labels.
            if text in self.labels or not text.isdigit():
                name = match_name(key, given, list(self.labels))
                return Quantity(float(self.labels.index(name)), bare=False)
        return read_quantity(key, given, self.unit, self.conversion)

    def read_positive(self, key: str, given: object) -> float:
        """Returns an entry of a data table in SI. It must be positive, and plausible if bare."""
        value, bare = self.read(key, given)
        if not 1e-30 < value < 1e30:
            least = f"0 {self.unit}".rstrip()
            raise InputError(
                f"{key} is {short_repr(given)}; it must be above {least}, and below 1e30"
            )
        if bare:
            self.check_plausible(key, value)
        return value

    @classmethod
    def of_derivative(cls, output: Self, by: Self) -> Self:
        """Returns the measure of d(`output`)/d(`by`). Temperatures in it are differences."""
        units = output.unit, by.unit
        us = ("delta_degF" if x == "K" else usual_unit(x, "us") for x in units)
        return cls(_core.derivative_unit(*units), us_unit=_core.derivative_unit(*us))

    def unit_in(self, system: System) -> str:
        """Returns the display unit in the plain form that can be parsed, such as "m^2"."""
        override = self.display_unit if system == "si" else self.us_unit
        return override or usual_unit(self.unit, system)

    def shown_unit(self, system: System = "si") -> tuple[str, Conversion]:
        """Returns the typeset display unit, and the conversion from that unit to SI."""
        unit = self.unit_in(system)
        return typeset(unit), conversion(unit, self.unit)

    def text(self, value: float, system: System = "si") -> str:
        """Formats an SI value in the display unit, followed by that unit."""
        unit, convert = self.shown_unit(system)
        return f"{number(convert.from_si(value))} {unit}".rstrip()

    def is_plausible(self, value: float) -> bool:
        """Whether a bare `value` is accepted as SI. Values up to 0 are left to other checks."""
        return value <= 0 or self.low <= value <= self.high

    def check_plausible(self, key: str, value: float) -> None:
        """Raises if a bare `value` is implausible in SI, and suggests the likelier units."""
        if not self.is_plausible(value):
            options = " or ".join(f'"{value:g} {unit}"' for unit in self.likelier_units)
            if not self.unit:
                raise InputError(
                    f"{key} is {value:g}, and a bare number is a fraction. Did you mean {options}? "
                    f'If it is right, write "{100 * value:g} %"'
                )
            raise InputError(
                f"{key} is {value:g}, and a bare number is in {self.unit}. Did you mean {options}? "
                f'If it is right, write "{value:g} {self.unit}"'
            )

    def for_case_file(self, value: float) -> float | str:
        """Returns an SI value in the form for a case file, so that it is read back as the same
        value.

        That is an option's name, a bare number, or text with the SI unit if the bare number would
        be refused or the quantity is user-defined.
        """
        if self.labels and value in range(len(self.labels)):
            return self.labels[int(value)]
        if self.is_plausible(value) and not (self.is_user_defined and self.unit):
            return value
        return f"{float(value)!r} {self.unit}" if self.unit else f"{100 * float(value)!r} %"


def _unit_kind(unit: str) -> str:
    """Classifies a unit of flow or viscosity, to tell which input it belongs to.

    Returns "standard" for a standard volume flow such as Nm3/h, the SI unit for any other flow or
    viscosity, and "" for anything else.
    """
    if is_standard_volume(unit):
        return "standard"
    return next((x for x in ("kg/s", "m^3/s", "Pa*s", "m^2/s") if converts(unit, x)), "")


def quantity(value: float, si_unit: str, system: System = "si") -> str:
    """Formats a value that has no `Measure` of its own, in the default display unit."""
    return Measure(si_unit).text(value, system)
