"""Estimates where CoolProp's incompressible (INCOMP) liquids boil.

CoolProp has no vapour phase for them, and for many of them no vapour pressure either.
"""

import math
from typing import NamedTuple

from hxopt._fluids.names import is_solution, props_si
from hxopt._units.measure import quantity

#: For INCOMP liquids that lack a vapour pressure: the same substance among CoolProp's real fluids.
_REAL_FLUID_NAMES = {
    "Acetone": "Acetone",
    "Ethanol": "Ethanol",
    "Hexane": "n-Hexane",
    "NBS": "Water",
}
#: In W/(m K). A brine conducts better than this, and an organic liquid worse.
_MIN_AQUEOUS_CONDUCTIVITY = 0.3
#: In K. A liquid whose data start above this is taken for a salt, which decomposes before it boils.
_MOLTEN_SALT_TEMPERATURE = 400
_SLOPE_STEP = 5  # K over which the slope of the vapour pressure is taken


class Boiling(NamedTuple):
    """What is known about the boiling of a liquid at one pressure."""

    #: The boiling point in K, or NaN if it is unknown or beyond the liquid's data.
    temperature: float = math.nan
    #: -d ln(p) / d(1 / T) along the saturation curve, in K, or 0 if `temperature` is NaN.
    slope: float = 0
    #: A warning for the user, if the liquid may boil without hxopt detecting it.
    caution: str = ""


def boiling_of_liquid(name: str, pressure: float, hottest: float) -> Boiling:
    """Finds whether an INCOMP liquid boils at `pressure`. Any other fluid gives ``Boiling()``.

    `hottest` is the highest temperature for which CoolProp has the liquid's data at this pressure.
    """
    if not name.startswith("INCOMP::"):
        return Boiling()
    source = _REAL_FLUID_NAMES.get(name.removeprefix("INCOMP::"), name)
    if source != name and (boiling_point := props_si("T", "P", pressure, "Q", 0, source)) < hottest:
        hottest = boiling_point
    p_high, p_low = (
        props_si("P", "T", T, "Q", 0, source) for T in (hottest, hottest - _SLOPE_STEP)
    )
    # If the vapour pressure at `hottest` is near `pressure`, the data end because the liquid boils.
    if p_high > 0.9 * pressure and 0 < p_low < p_high:
        slope = math.log(p_high / p_low) / (1 / (hottest - _SLOPE_STEP) - 1 / hottest)
        return Boiling(hottest, slope)
    has_vapour_pressure = props_si("P", "T", props_si("Tmax", name), "Q", 0, source) > 0
    if has_vapour_pressure or props_si("Tmin", name) > _MOLTEN_SALT_TEMPERATURE:
        return Boiling()

    unknown = f"CoolProp does not know where {name} boils"
    if (
        is_solution(name)
        or props_si("L", "T", hottest, "P", pressure, name) > _MIN_AQUEOUS_CONDUCTIVITY
    ):
        if (boiling_point := props_si("T", "P", pressure, "Q", 0, "Water")) < hottest - 1:
            water = f"at {quantity(pressure, 'Pa')} water does so at {quantity(boiling_point, 'K')}"
            return Boiling(caution=f"{unknown}; {water}")
        return Boiling()
    return Boiling(caution=f"{unknown}, so that is not checked; see its maker's data")
