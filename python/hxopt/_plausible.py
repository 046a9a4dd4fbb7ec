"""Catches bare numbers that were surely meant in another unit than SI."""

import math
from typing import NamedTuple

from ._errors import InputError


class Plausible(NamedTuple):
    low: float  # 0 itself is always plausible
    high: float
    si_unit: str
    likelier: tuple[str, ...]


def _millimetres(high: float) -> Plausible:
    return Plausible(0, high, "m", ("mm", "in"))


# By the end of the key. Only the side on which a mistaken unit would land is closed.
_RANGES = {
    "fin_height": _millimetres(0.1),
    "fin_thickness": _millimetres(0.01),
    "thickness": _millimetres(0.05),
    "strip_length": _millimetres(0.5),
    "tube_diameter": _millimetres(0.3),
    "clearance": _millimetres(0.5),
    "shell_diameter": _millimetres(10),
    "baffle_spacing": _millimetres(10),
    "length": _millimetres(50),
    "fin_frequency": Plausible(40, math.inf, "1/m", ("fins/in",)),
    "temperature": Plausible(200, math.inf, "K", ("degC", "degF")),
    "inlet_pressure": Plausible(5000, math.inf, "Pa", ("kPa", "bar", "psi")),
    "specific_heat": Plausible(50, math.inf, "J/(kg*K)", ("kJ/(kg*K)", "Btu/(lb*degF)")),
    "electricity_price": Plausible(0, 1e-5, "1/J", ("/kWh", "/MWh")),
    "operating_time": Plausible(8785, math.inf, "s", ("h",)),
}


def plausible_range(name: str) -> Plausible:
    found = (span for end, span in _RANGES.items() if name.endswith(end))
    return next(found, Plausible(0, math.inf, "", ()))


def is_plausible(name: str, value: float) -> bool:
    span = plausible_range(name)
    return value <= 0 or span.low <= value <= span.high


def check_plausible(key: str, name: str, value: float) -> None:
    """`value` came without a unit."""
    if not is_plausible(name, value):
        span = plausible_range(name)
        options = " or ".join(f'"{value:g} {unit}"' for unit in span.likelier)
        raise InputError(
            f"{key} is {value:g}, and a bare number is in {span.si_unit}. Did you mean {options}? "
            f'If it is right, write "{value:g} {span.si_unit}"'
        )


def written(name: str, value: float) -> float | str:
    """An SI value in a form that reads back."""
    return value if is_plausible(name, value) else f"{value!r} {plausible_range(name).si_unit}"
