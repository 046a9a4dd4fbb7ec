"""How a quantity is shown, and which values of it are believed without a unit."""

import math
from dataclasses import dataclass
from typing import Self

from hxopt import _core
from hxopt._units.display import System, number, typeset, usual_unit
from hxopt._units.reading import Conversion, Quantity, conversion, converts, read_quantity
from hxopt._units.spelling import is_standard_volume, split_datum
from hxopt._util.errors import InputError, shown
from hxopt._util.names import match


@dataclass(frozen=True)
class Measure:
    """The core describes each input and output with one. See ``cpp/model/measure.hpp``."""

    unit: str = ""  # SI
    display_unit: str = ""  # the metric unit to show it in, if not the usual one
    money: bool = False
    #: A bare number outside `low` to `high` was probably meant in one of the `likelier` units.
    low: float = 0
    high: float = math.inf
    likelier: tuple[str, ...] = ()
    absolute: bool = False
    #: For a price of the area to some power: the input that is this power, and its value if known.
    area_exponent: str = ""
    power: float | None = None
    #: The other ways to give the same thing, as (the `kind_of` their units, their key).
    other_keys: tuple[tuple[str, str], ...] = ()
    us_unit: str = ""  # if not the usual one
    #: For a searched option: its values. The number is then a place in this list.
    labels: tuple[str, ...] = ()
    #: A user's own quantity may be negative, and is always written with its unit.
    own: bool = False

    @classmethod
    def from_core(cls, measure: _core.Measure) -> Self:
        span = measure.plausible
        described = measure.unit, measure.display_unit, measure.money
        return cls(
            *described,
            span.low,
            span.high,
            tuple(span.likelier),
            measure.absolute,
            measure.area_exponent,
        )

    @classmethod
    def of_own(cls, si_unit: str, display_unit: str = "") -> Self:
        """Kelvin are shown as they are, since they may be a temperature or a difference."""
        kelvin = "K" if (display_unit or si_unit) == "K" else ""
        return cls(si_unit, display_unit or kelvin, low=-math.inf, us_unit=kelvin, own=True)

    def conversion(self, unit: str) -> Conversion:
        """From a unit that the user gave."""
        if self.own and self.unit == "Pa" and split_datum(unit)[1] == "gauge":
            raise InputError(
                f"{shown(unit)} is a gauge pressure, and one of your own may be a difference; "
                "give it as an absolute pressure or a difference, such as in bar or psi"
            )
        if self.other_keys and (key := dict(self.other_keys).get(kind_of(unit))):
            raise InputError(f"{shown(unit)} is a unit of {key}; give that key in its place")
        if self.area_exponent and converts(unit, "1/m^2"):
            scale = conversion(unit, "1/m^2").scale
            if self.power is None and self.depends_on_exponent(unit):
                raise InputError(
                    f"a price in {shown(unit)} depends on {self.area_exponent}; give both as "
                    "single values in the case, or give the price per m2"
                )
            try:
                return Conversion(scale ** (self.power or 1))
            except OverflowError:
                return Conversion(math.inf)  # which the reader refuses
        return conversion(unit, self.unit, absolute=self.absolute)

    def depends_on_exponent(self, unit: str) -> bool:
        """Whether this is a price by area in a unit such as $/ft2, whose SI value does."""
        by_area = bool(self.area_exponent) and converts(unit, "1/m^2")
        return by_area and conversion(unit, "1/m^2").scale != 1

    def read(self, key: str, given: object) -> Quantity:
        if self.labels and isinstance(given, str):
            text = given.strip()
            if text in self.labels or not text.isdigit():  # other digits are a place
                name = match(key, given, list(self.labels))
                return Quantity(float(self.labels.index(name)), bare=False)
        return read_quantity(key, given, self.unit, self.conversion)

    def read_positive(self, key: str, given: object) -> float:
        """For an entry of a table of data."""
        value, bare = self.read(key, given)
        if not 1e-30 < value < 1e30:
            least = f"0 {self.unit}".rstrip()
            raise InputError(f"{key} is {shown(given)}; it must be above {least}, and below 1e30")
        if bare:
            self.check_plausible(key, value)
        return value

    @classmethod
    def of_derivative(cls, output: Self, by: Self) -> Self:
        units = output.unit, by.unit
        us = ("delta_degF" if x == "K" else usual_unit(x, "us") for x in units)
        return cls(_core.derivative_unit(*units), us_unit=_core.derivative_unit(*us))

    def unit_in(self, system: System) -> str:
        own = self.display_unit if system == "si" else self.us_unit
        return own or usual_unit(self.unit, system)

    def shown_unit(self, system: System = "si") -> tuple[str, Conversion]:
        """The unit to show it in, typeset, and the conversion from that unit."""
        unit = self.unit_in(system)
        return typeset(unit), conversion(unit, self.unit)

    def text(self, value: float, system: System = "si") -> str:
        """An SI value as people read it, with its unit."""
        unit, convert = self.shown_unit(system)
        return f"{number(convert.from_si(value))} {unit}".rstrip()

    def is_plausible(self, value: float) -> bool:
        return value <= 0 or self.low <= value <= self.high

    def check_plausible(self, key: str, value: float) -> None:
        """For a value that came without a unit."""
        if not self.is_plausible(value):
            options = " or ".join(f'"{value:g} {unit}"' for unit in self.likelier)
            if not self.unit:
                raise InputError(
                    f"{key} is {value:g}, and a bare number is a fraction. Did you mean {options}? "
                    f'If it is right, write "{100 * value:g} %"'
                )
            raise InputError(
                f"{key} is {value:g}, and a bare number is in {self.unit}. Did you mean {options}? "
                f'If it is right, write "{value:g} {self.unit}"'
            )

    def written(self, value: float) -> float | str:
        """An SI value in a form that reads back: with its unit if it would not be believed bare."""
        if self.labels and value in range(len(self.labels)):
            return self.labels[int(value)]
        if self.is_plausible(value) and not (self.own and self.unit):
            return value
        return f"{float(value)!r} {self.unit}" if self.unit else f"{100 * float(value)!r} %"


def kind_of(unit: str) -> str:
    """What tells the ways to give a flow or a viscosity apart: an SI unit, "standard" or ""."""
    if is_standard_volume(unit):
        return "standard"
    return next((x for x in ("kg/s", "m^3/s", "Pa*s", "m^2/s") if converts(unit, x)), "")


def quantity(value: float, si_unit: str, system: System = "si") -> str:
    """`Measure.text` for a value that is no input or output."""
    return Measure(si_unit).text(value, system)
