"""Tabulates the properties of a CoolProp fluid against temperature.

One table covers the whole of the phase in which the stream enters, at its inlet pressure. A "dense"
liquid is one above its critical pressure that is warm enough to be compressible.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from hxopt._fluids.cache import cached
from hxopt._fluids.liquids import boiling_of_liquid
from hxopt._fluids.names import (
    checked_name,
    coolprop,
    failure_reason,
    is_mixture,
    mixing_rules,
    props_si,
)
from hxopt._fluids.phase import Phase, inlet_phase
from hxopt._fluids.saturation import saturation
from hxopt._fluids.table import KNOTS, FluidTable
from hxopt._units.measure import quantity
from hxopt._util.arrays import Array, Mask
from hxopt._util.errors import InputError, short_repr

#: CoolProp refuses states very near saturation, so it is asked only for temperatures that are this
#: fraction inside the ends of the phase.
_END_MARGIN = 1e-5
_MOLAR_GAS_CONSTANT = 8.314462618
_REQUIRED_PROPERTIES = ["Cpmass", "Dmass", "viscosity", "conductivity"]
_MAX_REFINEMENTS = 12  # how often a temperature step may be halved
_MAX_CP_CHANGE = 0.02  # a step is halved if cp changes by more than about this fraction over it


@dataclass(frozen=True)
class _Isobar:
    """One phase of a CoolProp fluid at a constant pressure."""

    name: str
    pressure: float
    phase: Phase
    #: A fingerprint of CoolProp's mixing rules, from `mixing_rules`. Its only use is to make the
    #: cache of `_isobar_table` miss once they change.
    rules: str

    @property
    def temperature_key(self) -> str:
        """CoolProp's input key for the temperature, which for a mixture also imposes the phase.

        Imposing the phase skips CoolProp's own phase test, which is slow and often fails.
        """
        if is_mixture(self.name) and self.phase.saturation is not None:
            return "T|liquid" if self.phase.liquid else "T|gas"
        return "T"

    def properties(self, keys: list[str], temperatures: Array) -> Array:
        """Returns an array of shape (keys, temperatures), with NaN where CoolProp has no value."""
        state = self.temperature_key, temperatures, "P", self.pressure, self.name
        try:
            # Up to CoolProp 7.2, the IF97 backend gives one viscosity for a whole array of states.
            if self.name.startswith("IF97::"):
                table = np.array(
                    [[props_si(x, "T", T, *state[2:]) for T in temperatures] for x in keys]
                )
            else:
                table = np.reshape(coolprop().PropsSI(keys, *state), (-1, len(keys))).T
        except ValueError:
            return np.full((len(keys), len(temperatures)), np.nan)
        physical = np.isfinite(table) & ((table > 0) | np.equal(keys, "Hmass")[:, np.newaxis])
        return np.where(physical, table, np.nan)

    def valid_range(self, low: float, high: float) -> tuple[float, float] | None:
        """Returns the widest range within `low` to `high` that has every required property, or
        None.
        """
        temperatures = np.geomspace(low, high, 256)
        valid = np.isfinite(self.properties(_REQUIRED_PROPERTIES, temperatures)).all(axis=0)
        # Each row is the start and the end index of a run of valid temperatures.
        runs = np.flatnonzero(np.diff(np.concatenate([[0], valid, [0]]))).reshape(-1, 2)
        first, end = max(runs, key=np.ptp, default=(0, 0))
        return (
            (float(temperatures[first]), float(temperatures[end - 1])) if end - first > 1 else None
        )

    def sample(self, ends: list[float], valid: tuple[float, float]) -> Array:
        """Returns the properties at temperatures from ``ends[0]`` to ``ends[1]``.

        The rows are the temperature, the enthalpy, the required properties and, for a gas or a
        dense liquid, the speed of sound. Steps are halved where the specific heat changes fast.
        Outside the `valid` range the properties are held constant, and the enthalpy is
        extrapolated.
        """
        keys = ["Hmass", *_REQUIRED_PROPERTIES]
        if self.phase.dense or not self.phase.liquid:
            keys.append("speed_of_sound")

        def at(temperatures: Array) -> Array:
            inside = temperatures.clip(*valid)
            table = self.properties(keys, inside)
            table[0] += table[1] * (temperatures - inside)
            return np.vstack([temperatures, table])

        temperatures = np.geomspace(ends[0], ends[1], KNOTS)
        table = _fill_bad_points(at(temperatures))
        for _ in range(_MAX_REFINEMENTS):
            T, h, cp = table[:3]
            mean_cp = np.diff(h) / np.diff(T)
            change = abs(mean_cp / cp[1:] - 1) + abs(mean_cp / cp[:-1] - 1)
            if not len(steep := np.flatnonzero(change > _MAX_CP_CHANGE)) or len(T) > 2 * KNOTS:
                break
            table = _fill_bad_points(
                np.insert(table, steep + 1, at((T[steep] + T[steep + 1]) / 2), axis=1)
            )
        return table

    def joule_thomson(self, temperatures: Array, cp: Array, density: Array) -> Array:
        """Returns dT/dp at constant enthalpy, which is (T dv/dT - v) / cp.

        The array is empty for a liquid that is not dense.
        """
        if self.phase.liquid and not self.phase.dense:
            return np.empty(0)
        volume = 1 / density
        return np.asarray((temperatures * np.gradient(volume, temperatures) - volume) / cp)

    def saturation_slope(self) -> float:
        """Returns -d ln(p) / d(1 / T) along a liquid's saturation curve, in K, or else 0."""
        if not self.phase.liquid or self.phase.saturation is None:
            return 0
        lower = saturation(self.name, 0.8 * self.pressure).bubble
        slope = -math.log(0.8) / (1 / lower - 1 / self.phase.saturation)
        return slope if slope > 0 else 0

    def why_coldest(self, coldest: float, where: str) -> str:
        """Returns the phrase that tells the user why the data end at the temperature `coldest`.

        `where` names the fluid and its pressure.
        """
        state = self.temperature_key, coldest * 0.98, "P", self.pressure, self.name
        # If a density exists 2% colder, it is the transport properties that end here.
        if props_si("Dmass", *state) > 0 and coldest > 1.02 * props_si("Tmin", self.name):
            return (
                f"below which CoolProp lacks the viscosity or the conductivity of {where}; a table "
                "of properties can go further"
            )
        may_freeze = self.phase.liquid or not is_mixture(self.name)
        return f"the end of the data for {where}" + (": it may freeze" if may_freeze else "")

    def mixture_caution(self, temperature: float) -> str:
        """Returns a warning on a mixture's transport properties, or "" for a pure fluid."""
        if not is_mixture(self.name):
            return ""
        coolprop().get_global_param_string("warnstring")  # reading it clears it
        props_si("viscosity", self.temperature_key, temperature, "P", self.pressure, self.name)
        message = coolprop().get_global_param_string("warnstring") or "its mixing rules are rough"
        advice = (
            "For a liquid they can be off severalfold: prefer a solution such as INCOMP::MEA-60%, "
            "or a table of properties"
        )
        return (
            f"the viscosity and the conductivity of {self.name} are uncertain. CoolProp says: "
            + " ".join(message.split())
            + (f". {advice}" if self.phase.liquid else "")
        )


def _fill_bad_points(table: Array) -> Array:
    """Returns a table from `_Isobar.sample` with its bad points replaced by interpolation.

    CoolProp's solver sometimes fails at an isolated state, or converges to the wrong root. A point
    is bad if it has a NaN, or if its enthalpy is not above all the earlier ones.
    """
    T, h = table[:2]
    good: Mask = np.all(np.isfinite(table), axis=0)
    good[good] = np.diff(np.maximum.accumulate(h[good]), prepend=-np.inf) > 0
    filled = np.array([T, *(np.interp(T, T[good], row[good]) for row in table[1:])])
    # Beyond the first and the last good point, extrapolate the enthalpy with the specific heat.
    filled[1] += filled[2] * (T - T.clip(T[good][0], T[good][-1]))
    return filled


@functools.lru_cache(maxsize=64)
def _isobar_table(isobar: _Isobar) -> FluidTable | None:
    """Builds the table for an isobar. Returns None if CoolProp lacks the required properties."""
    name, phase = isobar.name, isobar.phase
    where = f"{name} at {quantity(isobar.pressure, 'Pa')}"
    # `ends` and `end_reasons` are [cold, hot]. Indexing them with `phase.liquid` selects the end at
    # which the phase saturates: the hot end for a liquid, and the cold end for a gas.
    ends = [props_si("Tmin", name), props_si("Tmax", name)]
    if phase.saturation is not None:
        ends[phase.liquid] = phase.saturation
    inset = ends[0] * (1 + _END_MARGIN), ends[1] * (1 - _END_MARGIN)
    if not inset[0] < inset[1] or (valid := isobar.valid_range(*inset)) is None:
        return None
    # Move an end inwards only if CoolProp's data stop short of it.
    ends = [end if k == i else k for end, k, i in zip(ends, valid, inset, strict=True)]
    end_reasons = [
        isobar.why_coldest(ends[0], where),
        f"the end of the data for {where}; a table of properties can go further",
    ]
    saturates = phase.table_end is not None and ends[phase.liquid] == phase.saturation
    if phase.table_end is not None and saturates:
        point, change = "saturation temperature", "boil" if phase.liquid else "condense"
        if is_mixture(name):
            point = "bubble point" if phase.liquid else "dew point"
        at = quantity(ends[phase.liquid], "K")
        end_reasons[phase.liquid] = f"the {point} of {where}, {at}: it would {change}"
        ends[phase.liquid] = phase.table_end

    boiling = boiling_of_liquid(name, isobar.pressure, ends[1])
    # An INCOMP liquid has no `phase.saturation`. It has a slope if it boils within its data.
    if boiling.slope:
        if (hottest := boiling.temperature) <= ends[0]:
            raise InputError(f"{where} boils at {quantity(hottest, 'K')}, below all of its data")
        ends[1] = hottest
        end_reasons[1] = (
            f"the saturation temperature of {where}, {quantity(ends[1], 'K')}: it would boil"
        )

    molar_mass = math.nan if phase.liquid else props_si("molar_mass", name)
    T, h, cp, density, viscosity, conductivity, *sound_speed = isobar.sample(ends, valid)
    return FluidTable(
        phase.liquid,
        end_reasons[0],
        end_reasons[1],
        T,
        h,
        cp,
        density,
        viscosity,
        conductivity,
        sound_speed=np.ravel(sound_speed),
        joule_thomson=isobar.joule_thomson(T, cp, density),
        dense=phase.dense,
        saturation_slope=isobar.saturation_slope() if saturates else boiling.slope,
        caution=isobar.mixture_caution(sum(valid) / 2) or boiling.caution,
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
    """Returns the table of the fluid named `given`, for the phase in which it enters.

    `side` names the stream in errors. `inlets` holds the lowest and the highest inlet temperature.
    `stated` is the case's option ``phase``. `rules` is the current result of `mixing_rules`, which
    keeps a table that was made with other mixing rules from being reused.
    """
    make = functools.partial(_tabulate, side, given, pressure, inlets, stated)
    # The disk cache is keyed on CoolProp's version. So it cannot be used for another backend, such
    # as REFPROP, or for a mixture once the program may have changed the mixing rules.
    if rules or ("::" in given and not given.startswith(("INCOMP::", "HEOS::"))):
        return make()
    return cached((given, pressure, inlets, stated), make)


def _tabulate(
    side: str, given: str, pressure: float, inlets: tuple[float, float], stated_phase: str
) -> FluidTable:
    """Does the work of `tabulate` without the disk cache. Raises if no table can be built."""
    name = checked_name(f"{side}.fluid", given)
    phase = inlet_phase(side, name, pressure, inlets, stated_phase)
    isobar = _Isobar(name, pressure, phase, mixing_rules(name))
    if (table := _isobar_table(isobar)) is not None:
        return table
    state = isobar.temperature_key, sum(inlets) / 2, "P", pressure, name
    if reason := failure_reason("Dmass", *state):
        raise InputError(f"{side}.fluid is {short_repr(given)}, which CoolProp refuses: {reason}")
    reason = failure_reason("viscosity", *state) or failure_reason("conductivity", *state)
    raise InputError(
        f"{side}.fluid is {short_repr(given)}, but CoolProp lacks its viscosity or its "
        f"conductivity at {quantity(pressure, 'Pa')}{f' ({reason})' if reason else ''}; give the "
        f"four properties, or a table of them in [{side}.properties]"
    )
