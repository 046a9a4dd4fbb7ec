"""Finds the bubble point and the dew point of a CoolProp fluid at one pressure.

For a mixture, CoolProp offers three methods, and each is sometimes wrong. A flash at a given vapour
fraction may converge to a false root, such as a dew point of 900 degC for natural gas. The phase
envelope may be incomplete. A state at a given temperature may miss the second phase near the
boundary. So the result of a flash is accepted only if another method confirms it.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from hxopt._fluids.names import is_mixture, mixing_rules, mixture_state, props_si

# These four are fractions of the temperature.
_PROBE_OFFSET = 0.002  # how far to either side of a point it is checked
_AGREEMENT_TOLERANCE = 0.01  # two methods whose results are this close have found the same point
_SCAN_STEP = 0.04  # between the temperatures that are tested for two phases
_BISECTION_TOLERANCE = 3e-6

# A density ratio above this also shows boiling, in a blend whose temperature glide is too narrow
# for the probes to land in.
_DENSITY_JUMP = 1.5


class Saturation(NamedTuple):
    """The bubble point and the dew point, in K. Each is NaN if it does not exist."""

    bubble: float
    dew: float


def saturation(name: str, pressure: float) -> Saturation:
    if is_mixture(name):
        return _of_mixture(name, pressure, mixing_rules(name))
    return _flash(name, pressure)


def _flash(name: str, pressure: float) -> Saturation:
    """Returns the temperatures from CoolProp's flashes at the vapour fractions 0 and 1."""
    return Saturation(*(props_si("T", "P", pressure, "Q", quality, name) for quality in (0, 1)))


class _Mixture:
    """Finds the boundaries of a mixture's two-phase region at one pressure.

    `direction` is 1 for the warm boundary (the dew point), and -1 for the cold (the bubble point).
    """

    def __init__(self, name: str, pressure: float) -> None:
        self._name, self._pressure, self._state = name, pressure, mixture_state(name)
        # Above the critical temperature of all its components, a mixture does not condense.
        self._hottest = max(props_si("Tcrit", part) for part in self._state.fluid_names())
        coldest = props_si("Tmin", name)  # NaN or 0 if CoolProp does not know it
        self._coldest = coldest if coldest > 0 else self._hottest / 4
        self._flashed = Saturation(*map(self._nan_if_out_of_range, _flash(name, pressure)))
        self._is_two_phase = functools.cache(lambda T: 0 < self._property("Q", T) < 1)

    def _property(self, key: str, temperature: float) -> float:
        return props_si(key, "T", temperature, "P", self._pressure, self._name)

    def _nan_if_out_of_range(self, temperature: float) -> float:
        return temperature if self._coldest < temperature < self._hottest else math.nan

    def _is_two_phase_beside(self, temperature: float, direction: int) -> bool:
        """Whether there are two phases just above (`direction` 1) or below (-1) `temperature`."""
        return self._is_two_phase(temperature * (1 + direction * _PROBE_OFFSET))

    def _is_confirmed(self, temperature: float, direction: int) -> bool:
        """Whether the states just above and below `temperature` show a phase boundary there."""
        if math.isnan(temperature) or self._is_two_phase_beside(temperature, direction):
            return False
        if self._is_two_phase_beside(temperature, -direction):
            return True
        below, above = (
            self._property("Dmass", temperature * (1 + x * _PROBE_OFFSET)) for x in (-1, 1)
        )
        return below > _DENSITY_JUMP * above

    def _is_liquid(self, temperature: float) -> bool:
        """Whether it is denser than CoolProp's reducing density, a stand-in for the critical."""
        return self._property("Dmolar", temperature) > props_si("rhomolar_reducing", self._name)

    @functools.cached_property
    def _envelope_crossings(self) -> list[float] | None:
        """The temperatures at which the phase envelope crosses this pressure, in rising order.

        The list is empty if the envelope does not reach the pressure. The result is None if
        CoolProp's envelope is too incomplete to tell.
        """
        try:
            self._state.build_phase_envelope("")
        except ValueError:
            return None
        envelope = self._state.get_phase_envelope_data()
        with np.errstate(all="ignore"):
            T, log_ratio = np.array(envelope.T), np.log(np.array(envelope.p) / self._pressure)
        i = np.flatnonzero(log_ratio[:-1] * log_ratio[1:] < 0)
        crossings = T[i] + (T[i + 1] - T[i]) * log_ratio[i] / (log_ratio[i] - log_ratio[i + 1])
        # With no crossing, trust the envelope only if its pressure has fallen well past its peak.
        passed_its_peak = len(T) > 2 and log_ratio[-1] < log_ratio.max() - 1
        return sorted(crossings.tolist()) if len(i) or passed_its_peak else None

    def _from_envelope(self, direction: int) -> float:
        """Returns the boundary according to the phase envelope, or NaN."""
        crossings = self._envelope_crossings or []
        if len(crossings) < (1 if direction > 0 else 2):  # the dew line is traced first
            return math.nan
        return self._nan_if_out_of_range(crossings[-1 if direction > 0 else 0])

    @functools.cached_property
    def _two_phase_temperature(self) -> float | None:
        """Any temperature at which the mixture has two phases, or None if none is found."""
        known = (
            self._flashed.dew,
            self._flashed.bubble,
            self._from_envelope(direction=1),
            self._from_envelope(-1),
        )
        candidates = [
            T * (1 + direction * _PROBE_OFFSET) for T in known for direction in (1, -1) if T > 0
        ]
        # Scan too, unless the envelope shows that there is only one phase at this pressure.
        if self._envelope_crossings != []:
            candidates += self._scan_temperatures(self._hottest, self._coldest)
        return next(filter(self._is_two_phase, candidates), None)

    @staticmethod
    def _scan_temperatures(start: float, end: float) -> list[float]:
        """Returns temperatures in geometric steps from `start`, which is left out, to `end`."""
        count = math.ceil(abs(math.log(end / start)) / _SCAN_STEP)
        return list(np.geomspace(start, end, count + 1)[1:].tolist())

    def _from_states(self, direction: int) -> float:
        """Returns the boundary by stepping out of the two-phase region and bisecting, or NaN."""
        if (inside := self._two_phase_temperature) is None:
            return math.nan
        scan_end = self._hottest if direction > 0 else self._coldest
        for outside in self._scan_temperatures(inside, scan_end):
            if not self._is_two_phase(outside):
                while abs(outside / inside - 1) > _BISECTION_TOLERANCE:
                    middle = (inside + outside) / 2
                    inside, outside = (
                        (middle, outside) if self._is_two_phase(middle) else (inside, middle)
                    )
                return outside if direction > 0 or self._is_liquid(outside) else math.nan
            inside = outside
        return inside if direction > 0 else math.nan

    def boundary(self, direction: int) -> float:
        """Returns the dew point (`direction` 1) or the bubble point (-1), or else NaN."""
        flashed = self._flashed[direction > 0]
        if self._is_confirmed(flashed, direction):
            return flashed
        found = self._from_envelope(direction)
        if math.isnan(found) or self._is_two_phase_beside(found, direction):
            found = self._from_states(direction)
        return flashed if abs(flashed / found - 1) < _AGREEMENT_TOLERANCE else found


@functools.lru_cache(maxsize=256)
def _of_mixture(name: str, pressure: float, _rules: str) -> Saturation:
    """Returns a mixture's bubble and dew points. `_rules` is only part of the cache key."""
    return Saturation(*map(_Mixture(name, pressure).boundary, (-1, 1)))
