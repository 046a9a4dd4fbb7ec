"""Finds the phase, liquid or gas, in which a CoolProp fluid enters the exchanger."""

import math
from typing import NamedTuple

from hxopt._fluids.names import is_mixture, props_si
from hxopt._fluids.saturation import saturation
from hxopt._units.measure import quantity
from hxopt._util.errors import InputError, short_repr

#: An inlet within this fraction of the saturation temperature may be meant as either phase. That is
#: about 1 K for steam, which covers the rounding in a steam table.
NEAR_SATURATION = 0.003
#: Above its critical pressure, a liquid counts as compressible from this fraction of its critical
#: temperature upwards.
_COMPRESSIBLE_FROM = 0.9


class Phase(NamedTuple):
    """The phase of a stream at its inlet pressure. Temperatures are in K."""

    liquid: bool
    #: The bubble point of a liquid or the dew point of a gas, or None if there is none.
    saturation: float | None = None
    #: The temperature to which the property table extends: `saturation`, or the inlet temperature
    #: if that is slightly beyond it.
    table_end: float | None = None
    #: True for a liquid above its critical pressure that is warm enough to be compressible.
    dense: bool = False
    #: The least and the greatest inlet temperature that give this phase.
    inlets: tuple[float, float] = (0, math.inf)


def _without_saturation(name: str, pressure: float, inlet: float, stated_phase: str) -> Phase:
    """Returns the phase of a fluid that neither boils nor condenses at this pressure.

    Such a fluid is above its critical pressure, below its triple point, or one of CoolProp's
    incompressible (INCOMP) liquids.
    """
    if name.startswith("INCOMP::"):
        return Phase(liquid=True)
    if is_mixture(name):  # use the reducing temperature: the critical point is slow to find
        critical = props_si("T_reducing", name)
    elif pressure < props_si("pcrit", name):
        return Phase(liquid=False)
    else:
        critical = props_si("Tcrit", name)
    if stated_phase == "liquid":
        return Phase(liquid=True)
    if inlet > critical:
        return Phase(liquid=False, inlets=(math.nextafter(critical, math.inf), math.inf))
    compressible = 0 if stated_phase == "gas" else _COMPRESSIBLE_FROM * critical
    if inlet > compressible:
        return Phase(
            liquid=True, dense=True, inlets=(math.nextafter(compressible, math.inf), critical)
        )
    return Phase(liquid=True, inlets=(0, compressible))


def inlet_phase(
    side: str, name: str, pressure: float, inlets: tuple[float, float], stated_phase: str
) -> Phase:
    """Returns the phase of a stream at its inlet. Raises if it is mixed, unclear or not as stated.

    `inlets` holds the lowest and the highest inlet temperature, and their mean decides.
    `stated_phase` is the case's option ``phase``: "liquid", "gas" or "inferred".
    """
    inlet, where = sum(inlets) / 2, f"{name} at {quantity(pressure, 'Pa')}"
    bubble, dew = saturation(name, pressure)
    if not dew > props_si("Tmin", name):  # also true if `dew` is NaN
        phase = _without_saturation(name, pressure, inlet, stated_phase)
        # A dense liquid is compressible, and so counts as "gas" for the option.
        actual_phase = "liquid" if phase.liquid and not phase.dense else "gas"
        if stated_phase not in ("inferred", actual_phase):
            raise InputError(f"{side}.phase is {short_repr(stated_phase)}, which {where} cannot be")
        return phase

    boils = f"boils at {quantity(dew, 'K')}"
    if not math.isclose(bubble, dew, rel_tol=1e-6):
        boils = f"has its dew point at {quantity(dew, 'K')}"
        boils += f" and its bubble point at {quantity(bubble, 'K')}" if bubble < dew else ""
    situation = f"{side}.inlet_temperature is {quantity(inlet, 'K')}, and {where} {boils}"
    may_be = {
        "liquid": inlet < bubble * (1 + NEAR_SATURATION),
        "gas": inlet > dew * (1 - NEAR_SATURATION),
    }
    if not any(may_be.values()):
        raise InputError(f"{situation}, so it enters in two phases. hxopt is for one phase only")
    if stated_phase == "inferred":
        if bubble * (1 - NEAR_SATURATION) < inlet < dew * (1 + NEAR_SATURATION):
            raise InputError(
                f'{situation}, so it may be a liquid or a vapour. Give {side}.phase = "liquid" or '
                '"gas". hxopt is for one phase only: it cannot rate condensing or boiling'
            )
        stated_phase = "liquid" if may_be["liquid"] else "gas"
    if not may_be[stated_phase]:
        raise InputError(f"{situation}, so {side}.phase cannot be {short_repr(stated_phase)}")
    if stated_phase == "liquid":
        return Phase(
            liquid=True,
            saturation=bubble,
            table_end=max(bubble, inlet),
            inlets=(0, max(bubble, inlet)),
        )
    return Phase(
        liquid=False, saturation=dew, table_end=min(dew, inlet), inlets=(min(dew, inlet), math.inf)
    )
