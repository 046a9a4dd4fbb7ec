"""Where CoolProp's INCOMP liquids boil. They have no vapour, and many no vapour pressure."""

import math
from typing import NamedTuple

from hxopt._fluids.names import ask, is_solution
from hxopt._units.measure import quantity

#: Those without a vapour pressure that CoolProp also has as real fluids.
_REAL = {"Acetone": "Acetone", "Ethanol": "Ethanol", "Hexane": "n-Hexane", "NBS": "Water"}
_LEAST_AQUEOUS = 0.3  # W/(m K): a brine conducts better than this, and an organic liquid worse
_MOLTEN = 400  # K: a liquid that starts above this is a salt, which decomposes before it boils
_SPAN = 5  # K over which the slope of the vapour pressure is taken


class Boiling(NamedTuple):
    """It has a `slope` if the liquid boils within its data. See `Fluid::saturation_slope`."""

    temperature: float = math.nan
    slope: float = 0
    #: A warning, if it may boil unnoticed.
    caution: str = ""


def boiling_of_liquid(name: str, pressure: float, hottest: float) -> Boiling:
    """`hottest` is where its data end at this pressure."""
    if not name.startswith("INCOMP::"):
        return Boiling()
    source = _REAL.get(name.removeprefix("INCOMP::"), name)
    if source != name and (boils := ask("T", "P", pressure, "Q", 0, source)) < hottest:
        hottest = boils
    high, low = (ask("P", "T", T, "Q", 0, source) for T in (hottest, hottest - _SPAN))
    if high > 0.9 * pressure and 0 < low < high:
        return Boiling(hottest, math.log(high / low) / (1 / (hottest - _SPAN) - 1 / hottest))
    if ask("P", "T", ask("Tmax", name), "Q", 0, source) > 0 or ask("Tmin", name) > _MOLTEN:
        return Boiling()

    unknown = f"CoolProp does not know where {name} boils"
    if is_solution(name) or ask("L", "T", hottest, "P", pressure, name) > _LEAST_AQUEOUS:
        if (boils := ask("T", "P", pressure, "Q", 0, "Water")) < hottest - 1:
            water = f"at {quantity(pressure, 'Pa')} water does so at {quantity(boils, 'K')}"
            return Boiling(caution=f"{unknown}; {water}")
        return Boiling()
    return Boiling(caution=f"{unknown}, so that is not checked; see its maker's data")
