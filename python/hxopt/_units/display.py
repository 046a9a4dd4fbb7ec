"""Formats numbers, and chooses the metric or US units in which to display them."""

import math
from typing import Literal, TypeAlias

from hxopt._util.names import match_name

System: TypeAlias = Literal["si", "us"]

# For each SI unit, the units to display in the systems "si" and "us".
_DISPLAY_UNITS = {
    "m": ("m", "in"),
    "1/m": ("1/m", "1/in"),
    "m^2": ("m^2", "ft^2"),
    "m^3": ("m^3", "ft^3"),
    "m/s": ("m/s", "ft/s"),
    "kg": ("kg", "lb"),
    "kg/s": ("kg/s", "lb/h"),
    "m^3/s": ("m^3/h", "ft^3/min"),
    "m^2/s": ("mm^2/s", "cSt"),
    "kg/m^3": ("kg/m^3", "lb/ft^3"),
    "kg/(m^2*s)": ("kg/(m^2*s)", "lb/(h*ft^2)"),
    "K": ("°C", "°F"),
    "Pa": ("kPa", "psi"),
    "kg/(m*s^2)": ("kg/(m*s^2)", "lb/(ft*s^2)"),
    "Pa*s": ("mPa*s", "cP"),
    "W": ("kW", "Btu/h"),
    "W/K": ("W/K", "Btu/(h*°F)"),
    "W/(m*K)": ("W/(m*K)", "Btu/(h*ft*°F)"),
    "W/(m^2*K)": ("W/(m^2*K)", "Btu/(h*ft^2*°F)"),
    "m^2*K/W": ("m^2*K/W", "h*ft^2*°F/Btu"),
    "J/(kg*K)": ("J/(kg*K)", "Btu/(lb*°F)"),
    "delta_degC": ("delta_degC", "delta_degF"),
    "1/J": ("1/kWh", "1/kWh"),
    "s": ("h", "h"),
    "rad": ("deg", "deg"),
}
_TYPESET = {"^2": "²", "^3": "³", "*": " ", "1/": "/", "delta_degC": "K", "delta_degF": "°F"}


def read_system(text: str) -> System:
    return "us" if match_name("units", text, ["si", "us"]) == "us" else "si"


def typeset(unit: str) -> str:
    """Returns a unit as it is printed for people: "W/(m^2*K)" becomes "W/(m² K)"."""
    for plain, printed in _TYPESET.items():
        unit = unit.replace(plain, printed)
    return unit


def usual_unit(si_unit: str, system: System) -> str:
    """Returns the default display unit for `si_unit`. A `Measure` may override it."""
    return _DISPLAY_UNITS.get(si_unit, (si_unit, si_unit))[system == "us"]


def number(value: float, digits: int = 5) -> str:
    """Formats `value` to `digits` significant digits.

    A value with more digits before the point is written in full, without an exponent, up to 1e12.
    """
    if math.isfinite(value) and 10**digits <= abs(value) + 0.5 < 1e12:
        return f"{value:.0f}"
    return f"{value:.{digits}g}"


def percent(fraction: float) -> str:
    return f"{number(100 * fraction, digits=3)}%"
