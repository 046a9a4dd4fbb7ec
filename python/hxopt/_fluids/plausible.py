"""Checks CoolProp's properties against what real fluids have. Some of its fits are wrong."""

from collections.abc import Iterator

import numpy as np

from hxopt._fluids.table import FluidTable
from hxopt._units.measure import quantity
from hxopt._util.arrays import Array, Mask

#: In W/(m K). Water has 0.7, ammonia up to 0.85, and mercury 8.
_MOST_CONDUCTIVE, LEAST_METAL = 0.9, 3
_LEAST_PRANDTL = 0.1  # helium with xenon has 0.2
_MOST_JUMP = 0.1  # of the viscosity, between two entries that are a fraction of a kelvin apart
#: A fluid above its critical pressure is like a liquid only down to this share of its top density.
_LIQUID_DENSITY = 0.6

_BETTER = {"INCOMP::HFE": "INCOMP::HFE2"}  # the same liquid, with a conductivity 14 times lower


def _oddities(table: FluidTable, rows: Mask) -> Iterator[tuple[Mask, str, Array | None, str]]:
    """Which of the `rows` are odd, in what, with its values if they are worth showing, and why."""
    viscosity, conductivity = table.viscosity[rows], table.conductivity[rows]
    if conductivity.max() > LEAST_METAL:
        return  # its Prandtl number brings a warning of its own
    liquid = table.liquid & (table.density[rows] > _LIQUID_DENSITY * table.density.max())
    prandtl = table.specific_heat[rows] * viscosity / conductivity
    rising = viscosity > (1 + _MOST_JUMP) * np.minimum.accumulate(viscosity)
    rising &= np.diff(viscosity, prepend=np.inf) > 0
    jumping = abs(np.diff(np.log(viscosity), prepend=np.log(viscosity[0]))) > _MOST_JUMP
    yield (
        liquid & (conductivity > _MOST_CONDUCTIVE),
        "conductivity",
        conductivity,
        " W/(m K), and no liquid but a metal conducts much better than water's 0.7",
    )
    yield prandtl < _LEAST_PRANDTL, "Prandtl number", prandtl, ", as only a metal's is"
    yield liquid & rising, "viscosity", None, "rises with the temperature, but a liquid's falls"
    yield jumping, "viscosity", None, "jumps"


def implausible(name: str, table: FluidTable, coldest: float, hottest: float) -> str:
    """A warning on the part of a table that lies between two temperatures, or ""."""
    rows = (coldest <= table.temperature) & (table.temperature <= hottest)
    for odd, what, values, why in _oddities(table, rows) if rows.any() else ():
        if odd.any():
            low, high = (quantity(T, "K") for T in table.temperature[rows][odd][[0, -1]])
            start = "" if values is None else f"is {values[odd].mean():.3g}"
            other = f"{_BETTER[name]}, or " if name in _BETTER else ""
            return (
                f"CoolProp's {what} of {name} is not plausible: from {low} to {high} it "
                f"{start}{why}. Use {other}a table of properties"
            )
    return ""
