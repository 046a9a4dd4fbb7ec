"""Finds the phase that a CoolProp fluid has at its inlet."""

import math
from typing import NamedTuple

from hxopt._fluids.names import ask, is_mixture
from hxopt._fluids.saturation import saturation
from hxopt._units.measure import quantity
from hxopt._util.errors import InputError, shown

#: An inlet within this share of the saturation temperature may be meant as either phase. It is
#: about 1 K for steam, which covers the rounding of a steam table.
NEAR_SATURATION = 0.003
#: Above the critical pressure, a fluid is compressible from this share of the critical temperature.
_COMPRESSIBLE = 0.9


class Phase(NamedTuple):
    liquid: bool
    #: The temperature at which the phase ends, if it does.
    saturation: float | None = None
    #: How far the phase is taken to go: to that, or to an inlet that was typed just beyond it.
    reach: float | None = None
    dense: bool = False
    #: The least and the greatest inlet temperature that give this phase.
    inlets: tuple[float, float] = (0, math.inf)


def _without_saturation(name: str, pressure: float, inlet: float, stated: str) -> Phase:
    """Above the critical pressure, below the triple point, or one of CoolProp's liquids."""
    if name.startswith("INCOMP::"):
        return Phase(liquid=True)
    if is_mixture(name):  # its critical point takes seconds to find, where it can be found at all
        critical = ask("T_reducing", name)
    elif pressure < ask("pcrit", name):
        return Phase(liquid=False)
    else:
        critical = ask("Tcrit", name)
    if stated == "liquid":
        return Phase(liquid=True)
    if inlet > critical:
        return Phase(liquid=False, inlets=(math.nextafter(critical, math.inf), math.inf))
    compressible = 0 if stated == "gas" else _COMPRESSIBLE * critical
    if inlet > compressible:
        return Phase(True, dense=True, inlets=(math.nextafter(compressible, math.inf), critical))
    return Phase(liquid=True, inlets=(0, compressible))


def inlet_phase(
    side: str, name: str, pressure: float, inlets: tuple[float, float], stated: str
) -> Phase:
    """`inlets` are the least and the greatest inlet temperature, and `stated` is the key phase."""
    inlet, where = sum(inlets) / 2, f"{name} at {quantity(pressure, 'Pa')}"
    bubble, dew = saturation(name, pressure)
    if not dew > ask("Tmin", name):
        phase = _without_saturation(name, pressure, inlet, stated)
        if stated not in ("inferred", "liquid" if phase.liquid and not phase.dense else "gas"):
            raise InputError(f"{side}.phase is {shown(stated)}, which {where} cannot be")
        return phase

    boils = f"boils at {quantity(dew, 'K')}"
    if not math.isclose(bubble, dew, rel_tol=1e-6):
        boils = f"has its dew point at {quantity(dew, 'K')}"
        boils += f" and its bubble point at {quantity(bubble, 'K')}" if bubble < dew else ""
    start = f"{side}.inlet_temperature is {quantity(inlet, 'K')}, and {where} {boils}"
    may_be = {
        "liquid": inlet < bubble * (1 + NEAR_SATURATION),
        "gas": inlet > dew * (1 - NEAR_SATURATION),
    }
    if not any(may_be.values()):
        raise InputError(f"{start}, so it enters in two phases. hxopt is for one phase only")
    if stated == "inferred":
        if bubble * (1 - NEAR_SATURATION) < inlet < dew * (1 + NEAR_SATURATION):
            raise InputError(
                f'{start}, so it may be a liquid or a vapour. Give {side}.phase = "liquid" or '
                '"gas". hxopt is for one phase only: it cannot rate condensing or boiling'
            )
        stated = "liquid" if may_be["liquid"] else "gas"
    if not may_be[stated]:
        raise InputError(f"{start}, so {side}.phase cannot be {shown(stated)}")
    if stated == "liquid":
        return Phase(True, bubble, max(bubble, inlet), inlets=(0, max(bubble, inlet)))
    return Phase(False, dew, min(dew, inlet), inlets=(min(dew, inlet), math.inf))
