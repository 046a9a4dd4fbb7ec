"""Tabulates a CoolProp fluid once, over the whole of one phase at the inlet pressure."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from hxopt._fluids.cache import cached
from hxopt._fluids.liquids import boiling_of_liquid
from hxopt._fluids.names import (
    ask,
    checked_name,
    coolprop,
    is_mixture,
    mixing_rules,
    reason_for_no,
)
from hxopt._fluids.phase import Phase, inlet_phase
from hxopt._fluids.saturation import saturation
from hxopt._fluids.table import KNOTS, FluidTable
from hxopt._units.measure import quantity
from hxopt._util.arrays import Array, Mask
from hxopt._util.errors import InputError, shown

_INSET = 1e-5  # CoolProp refuses states this near to saturation, as a share of the temperature
_MOLAR_GAS_CONSTANT = 8.314462618
_NEEDED = ["Cpmass", "Dmass", "viscosity", "conductivity"]
_MOST_HALVINGS = 12  # of a step in temperature, at the peak of the specific heat
_MOST_CHANGE = 0.02  # of the specific heat over a step


@dataclass(frozen=True)
class _Isobar:
    name: str
    pressure: float
    phase: Phase
    rules: str  # see `mixing_rules`

    @property
    def temperature_key(self) -> str:
        """Telling CoolProp a mixture's phase spares it a slow test that often fails."""
        if is_mixture(self.name) and self.phase.saturation is not None:
            return "T|liquid" if self.phase.liquid else "T|gas"
        return "T"

    def columns(self, keys: list[str], temperatures: Array) -> Array:
        """(keys, temperatures), with NaN where CoolProp has no answer."""
        state = self.temperature_key, temperatures, "P", self.pressure, self.name
        try:
            if self.name.startswith("IF97::"):  # up to CoolProp 7.2, arrays get one viscosity
                table = np.array([[ask(x, "T", T, *state[2:]) for T in temperatures] for x in keys])
            else:
                table = np.reshape(coolprop().PropsSI(keys, *state), (-1, len(keys))).T
        except ValueError:
            return np.full((len(keys), len(temperatures)), np.nan)
        sound = np.isfinite(table) & ((table > 0) | np.equal(keys, "Hmass")[:, np.newaxis])
        return np.where(sound, table, np.nan)

    def known_span(self, low: float, high: float) -> tuple[float, float] | None:
        """The widest part of a range in which all the properties are known."""
        span = np.geomspace(low, high, 256)
        known = np.isfinite(self.columns(_NEEDED, span)).all(axis=0)
        edges = np.flatnonzero(np.diff(np.concatenate([[0], known, [0]]))).reshape(-1, 2)
        first, end = max(edges, key=np.ptp, default=(0, 0))
        return (float(span[first]), float(span[end - 1])) if end - first > 1 else None

    def sampled(self, ends: list[float], known: tuple[float, float]) -> Array:
        """Rows of temperature, enthalpy, the needed properties and, unless it is a plain liquid,
        the speed of sound. The steps are halved where the specific heat changes fast.
        """
        keys = ["Hmass", *_NEEDED]
        if self.phase.dense or not self.phase.liquid:
            keys.append("speed_of_sound")

        def at(temperatures: Array) -> Array:
            inside = temperatures.clip(*known)
            table = self.columns(keys, inside)
            table[0] += table[1] * (temperatures - inside)
            return np.vstack([temperatures, table])

        temperatures = np.geomspace(ends[0], ends[1], KNOTS)
        table = _mended(at(temperatures))
        for _ in range(_MOST_HALVINGS):
            T, h, cp = table[:3]
            mean_cp = np.diff(h) / np.diff(T)
            change = abs(mean_cp / cp[1:] - 1) + abs(mean_cp / cp[:-1] - 1)
            if not len(steep := np.flatnonzero(change > _MOST_CHANGE)) or len(T) > 2 * KNOTS:
                break
            table = _mended(np.insert(table, steep + 1, at((T[steep] + T[steep + 1]) / 2), axis=1))
        return table

    def joule_thomson(self, temperatures: Array, cp: Array, density: Array) -> Array:
        """dT/dp at constant enthalpy, which is (T dv/dT - v) / cp. Empty for a plain liquid."""
        if self.phase.liquid and not self.phase.dense:
            return np.empty(0)
        volume = 1 / density
        return np.asarray((temperatures * np.gradient(volume, temperatures) - volume) / cp)

    def saturation_slope(self) -> float:
        if not self.phase.liquid or self.phase.saturation is None:
            return 0
        lower = saturation(self.name, 0.8 * self.pressure).bubble
        slope = -math.log(0.8) / (1 / lower - 1 / self.phase.saturation)
        return slope if slope > 0 else 0

    def why_coldest(self, coldest: float, where: str) -> str:
        """Why its data end there."""
        state = self.temperature_key, coldest * 0.98, "P", self.pressure, self.name
        if ask("Dmass", *state) > 0 and coldest > 1.02 * ask("Tmin", self.name):
            return (
                f"below which CoolProp lacks the viscosity or the conductivity of {where}; a table "
                "of properties can go further"
            )
        may_freeze = self.phase.liquid or not is_mixture(self.name)
        return f"the end of the data for {where}" + (": it may freeze" if may_freeze else "")

    def mixture_caution(self, temperature: float) -> str:
        if not is_mixture(self.name):
            return ""
        coolprop().get_global_param_string("warnstring")  # reading it clears it
        ask("viscosity", self.temperature_key, temperature, "P", self.pressure, self.name)
        said = coolprop().get_global_param_string("warnstring") or "its mixing rules are rough"
        advice = (
            "For a liquid they can be off severalfold: prefer a solution such as INCOMP::MEA-60%, "
            "or a table of properties"
        )
        return (
            f"the viscosity and the conductivity of {self.name} are uncertain. CoolProp says: "
            + " ".join(said.split())
            + (f". {advice}" if self.phase.liquid else "")
        )


def _mended(table: Array) -> Array:
    """CoolProp's solver fails at a stray state now and then, or lands on the wrong root."""
    T, h = table[:2]
    good: Mask = np.all(np.isfinite(table), axis=0)
    good[good] = np.diff(np.maximum.accumulate(h[good]), prepend=-np.inf) > 0
    filled = np.array([T, *(np.interp(T, T[good], row[good]) for row in table[1:])])
    filled[1] += filled[2] * (T - T.clip(T[good][0], T[good][-1]))
    return filled


@functools.lru_cache(maxsize=64)
def _table(isobar: _Isobar) -> FluidTable | None:
    name, phase = isobar.name, isobar.phase
    where = f"{name} at {quantity(isobar.pressure, 'Pa')}"
    ends = [ask("Tmin", name), ask("Tmax", name)]
    if phase.saturation is not None:
        ends[phase.liquid] = phase.saturation
    inset = ends[0] * (1 + _INSET), ends[1] * (1 - _INSET)
    if not inset[0] < inset[1] or (known := isobar.known_span(*inset)) is None:
        return None
    ends = [end if k == i else k for end, k, i in zip(ends, known, inset, strict=True)]
    why = [
        isobar.why_coldest(ends[0], where),
        f"the end of the data for {where}; a table of properties can go further",
    ]
    saturates = phase.reach is not None and ends[phase.liquid] == phase.saturation
    if phase.reach is not None and saturates:
        point, change = "saturation temperature", "boil" if phase.liquid else "condense"
        if is_mixture(name):
            point = "bubble point" if phase.liquid else "dew point"
        at = quantity(ends[phase.liquid], "K")
        why[phase.liquid] = f"the {point} of {where}, {at}: it would {change}"
        ends[phase.liquid] = phase.reach

    boiling = boiling_of_liquid(name, isobar.pressure, ends[1])
    if boiling.slope:
        if (hottest := boiling.temperature) <= ends[0]:
            raise InputError(f"{where} boils at {quantity(hottest, 'K')}, below all of its data")
        ends[1] = hottest
        why[1] = f"the saturation temperature of {where}, {quantity(ends[1], 'K')}: it would boil"

    molar_mass = math.nan if phase.liquid else ask("molar_mass", name)
    T, h, cp, density, viscosity, conductivity, *sound = isobar.sampled(ends, known)
    return FluidTable(
        phase.liquid,
        why[0],
        why[1],
        T,
        h,
        cp,
        density,
        viscosity,
        conductivity,
        sound_speed=np.ravel(sound),
        joule_thomson=isobar.joule_thomson(T, cp, density),
        dense=phase.dense,
        saturation_slope=isobar.saturation_slope() if saturates else boiling.slope,
        caution=isobar.mixture_caution(sum(known) / 2) or boiling.caution,
        gas_constant=None if math.isnan(molar_mass) else _MOLAR_GAS_CONSTANT / molar_mass,
        least_inlet=phase.inlets[0],
        greatest_inlet=phase.inlets[1],
    )


@functools.lru_cache(maxsize=256)
def tabulate(
    side: str,
    given: str,
    pressure: float,
    inlets: tuple[float, float],
    stated: str,
    rules: str = "",
) -> FluidTable:
    """The phase that a fluid has at its inlet, whose least and greatest temperature are given.
    `stated` is the key phase, and `rules` is what `mixing_rules` gives now.
    """
    make = functools.partial(_tabulate, side, given, pressure, inlets, stated)
    # Another library, such as REFPROP, may change while CoolProp does not. So may the mixing rules,
    # once a program has loaded CoolProp.
    if rules or ("::" in given and not given.startswith(("INCOMP::", "HEOS::"))):
        return make()
    return cached((given, pressure, inlets, stated), make)


def _tabulate(
    side: str, given: str, pressure: float, inlets: tuple[float, float], stated_phase: str
) -> FluidTable:
    name = checked_name(f"{side}.fluid", given)
    phase = inlet_phase(side, name, pressure, inlets, stated_phase)
    isobar = _Isobar(name, pressure, phase, mixing_rules(name))
    if (table := _table(isobar)) is not None:
        return table
    state = isobar.temperature_key, sum(inlets) / 2, "P", pressure, name
    if reason := reason_for_no("Dmass", *state):
        raise InputError(f"{side}.fluid is {shown(given)}, which CoolProp refuses: {reason}")
    reason = reason_for_no("viscosity", *state) or reason_for_no("conductivity", *state)
    raise InputError(
        f"{side}.fluid is {shown(given)}, but CoolProp lacks its viscosity or its conductivity at "
        f"{quantity(pressure, 'Pa')}{f' ({reason})' if reason else ''}; give the four properties, "
        f"or a table of them in [{side}.properties]"
    )
