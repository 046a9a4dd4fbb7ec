"""Warns of CoolProp properties that no real fluid has, since some of its fits are wrong."""

from collections.abc import Iterator

import numpy as np

from hxopt._fluids.table import FluidTable
from hxopt._units.measure import quantity
from hxopt._util.arrays import Array, Mask

#: In W/(m K). Water has 0.7, ammonia up to 0.85, and mercury 8.
_MAX_LIQUID_CONDUCTIVITY, MIN_METAL_CONDUCTIVITY = 0.9, 3
_MIN_PRANDTL = 0.1  # helium with xenon has 0.2
_MAX_VISCOSITY_JUMP = 0.1  # relative, between entries that are a fraction of a kelvin apart
#: The checks for liquids apply only where the density is above this fraction of the table's
#: highest. A supercritical fluid that is lighter than that behaves like a gas.
_LIQUID_DENSITY = 0.6

#: Better fits of the same liquid. The conductivity of HFE2 is 14 times lower than that of HFE.
_REPLACEMENTS = {"INCOMP::HFE": "INCOMP::HFE2"}


def _checks(table: FluidTable, rows: Mask) -> Iterator[tuple[Mask, str, Array | None, str]]:
    """Runs each check on the table's entries that `rows` selects, and yields its result.

    A result is a mask of the entries that fail, the property's name, its values if the warning
    should quote them, and the text that ends the warning.
    """
    viscosity, conductivity = table.viscosity[rows], table.conductivity[rows]
    if conductivity.max() > MIN_METAL_CONDUCTIVITY:
        return  # a liquid metal, whose low Prandtl number is warned of elsewhere
    liquid = table.liquid & (table.density[rows] > _LIQUID_DENSITY * table.density.max())
    prandtl = table.specific_heat[rows] * viscosity / conductivity
    rising = viscosity > (1 + _MAX_VISCOSITY_JUMP) * np.minimum.accumulate(viscosity)
    rising &= np.diff(viscosity, prepend=np.inf) > 0
    jumping = abs(np.diff(np.log(viscosity), prepend=np.log(viscosity[0]))) > _MAX_VISCOSITY_JUMP
    yield (
        liquid & (conductivity > _MAX_LIQUID_CONDUCTIVITY),
        "conductivity",
        conductivity,
        " W/(m K), and no liquid but a metal conducts much better than water's 0.7",
    )
    yield prandtl < _MIN_PRANDTL, "Prandtl number", prandtl, ", as only a metal's is"
    yield liquid & rising, "viscosity", None, "rises with the temperature, but a liquid's falls"
    yield jumping, "viscosity", None, "jumps"


def implausibility_warning(name: str, table: FluidTable, coldest: float, hottest: float) -> str:
    """Returns a warning if the table is implausible between two temperatures, or else ""."""
    rows = (coldest <= table.temperature) & (table.temperature <= hottest)
    for failed, property_name, values, why in _checks(table, rows) if rows.any() else ():
        if failed.any():
            low, high = (quantity(T, "K") for T in table.temperature[rows][failed][[0, -1]])
            start = "" if values is None else f"is {values[failed].mean():.3g}"
            other = f"{_REPLACEMENTS[name]}, or " if name in _REPLACEMENTS else ""
            return (
                f"CoolProp's {property_name} of {name} is not plausible: from {low} to {high} it "
                f"{start}{why}. Use {other}a table of properties"
            )
    return ""
