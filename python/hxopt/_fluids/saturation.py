"""Finds where a CoolProp fluid starts to boil and to condense, at one pressure.

For a mixture, CoolProp has three answers, and each is wrong at times. A flash at a given vapour
fraction may land on a false root, such as a dew point of 900 degC for natural gas. The phase
envelope may break off. A state at a given temperature may miss a second phase near its edge. So a
flash counts only if the states on its two sides, or the envelope, bear it out.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from hxopt._fluids.names import ask, is_mixture, mixing_rules, parts_of

# These four are shares of the temperature.
_BESIDE = 0.002  # how far to either side of a point it is checked
_AGREEING = 0.01  # two answers that are this near are for the same point
_STEP = 0.04  # of the search for two phases
_PRECISION = 3e-6  # of that search

_DENSITY_JUMP = 1.5  # across the boiling of a blend whose glide is too narrow to be seen


class Saturation(NamedTuple):
    """In K. Each is NaN if there is none."""

    bubble: float
    dew: float


def saturation(name: str, pressure: float) -> Saturation:
    if is_mixture(name):
        return _of_mixture(name, pressure, mixing_rules(name))
    return _flashed(name, pressure)


def _flashed(name: str, pressure: float) -> Saturation:
    return Saturation(*(ask("T", "P", pressure, "Q", quality, name) for quality in (0, 1)))


class _Mixture:
    """At one pressure. A `way` is 1 for the warm edge of the two phases, and -1 for the cold."""

    def __init__(self, name: str, pressure: float) -> None:
        self._name, self._pressure, self._state = name, pressure, parts_of(name)
        # Above the critical temperature of each of its parts, a mixture does not condense.
        self._hottest = max(ask("Tcrit", part) for part in self._state.fluid_names())
        self._coldest = ask("Tmin", name) or self._hottest / 4
        self._flashed = Saturation(*map(self._if_possible, _flashed(name, pressure)))
        self._is_split = functools.cache(lambda T: 0 < self._at("Q", T) < 1)

    def _at(self, key: str, temperature: float) -> float:
        return ask(key, "T", temperature, "P", self._pressure, self._name)

    def _if_possible(self, temperature: float) -> float:
        return temperature if self._coldest < temperature < self._hottest else math.nan

    def _is_split_beside(self, temperature: float, way: int) -> bool:
        return self._is_split(temperature * (1 + way * _BESIDE))

    def _is_borne_out(self, temperature: float, way: int) -> bool:
        """Whether the states on its two sides show an edge at this temperature."""
        if math.isnan(temperature) or self._is_split_beside(temperature, way):
            return False
        if self._is_split_beside(temperature, -way):
            return True
        below, above = (self._at("Dmass", temperature * (1 + x * _BESIDE)) for x in (-1, 1))
        return below > _DENSITY_JUMP * above

    def _is_liquid(self, temperature: float) -> bool:
        return self._at("Dmolar", temperature) > ask("rhomolar_reducing", self._name)

    @functools.cached_property
    def _crossings(self) -> list[float] | None:
        """The temperatures at which the phase envelope has this pressure, from the coldest. None if
        it broke off before it could tell.
        """
        try:
            self._state.build_phase_envelope("")
        except ValueError:
            return None
        envelope = self._state.get_phase_envelope_data()
        with np.errstate(all="ignore"):
            T, excess = np.array(envelope.T), np.log(np.array(envelope.p) / self._pressure)
        i = np.flatnonzero(excess[:-1] * excess[1:] < 0)
        crossings = T[i] + (T[i + 1] - T[i]) * excess[i] / (excess[i] - excess[i + 1])
        came_down_again = len(T) > 2 and excess[-1] < excess.max() - 1
        return sorted(crossings.tolist()) if len(i) or came_down_again else None

    def _on_envelope(self, way: int) -> float:
        crossings = self._crossings or []
        if len(crossings) < (1 if way > 0 else 2):  # it starts along the dew points
            return math.nan
        return self._if_possible(crossings[-1 if way > 0 else 0])

    @functools.cached_property
    def _inside(self) -> float | None:
        """A temperature at which there are two phases."""
        known = (
            self._flashed.dew,
            self._flashed.bubble,
            self._on_envelope(1),
            self._on_envelope(-1),
        )
        candidates = [T * (1 + way * _BESIDE) for T in known for way in (1, -1) if T > 0]
        if self._crossings != []:
            candidates += self._steps(self._hottest, self._coldest)
        return next(filter(self._is_split, candidates), None)

    @staticmethod
    def _steps(start: float, end: float) -> list[float]:
        count = math.ceil(abs(math.log(end / start)) / _STEP)
        return list(np.geomspace(start, end, count + 1)[1:].tolist())

    def _from_states(self, way: int) -> float:
        if (inside := self._inside) is None:
            return math.nan
        for outside in self._steps(inside, self._hottest if way > 0 else self._coldest):
            if not self._is_split(outside):
                while abs(outside / inside - 1) > _PRECISION:
                    middle = (inside + outside) / 2
                    inside, outside = (
                        (middle, outside) if self._is_split(middle) else (inside, middle)
                    )
                return outside if way > 0 or self._is_liquid(outside) else math.nan
            inside = outside
        return inside if way > 0 else math.nan

    def edge(self, way: int) -> float:
        flashed = self._flashed[way > 0]
        if self._is_borne_out(flashed, way):
            return flashed
        found = self._on_envelope(way)
        if math.isnan(found) or self._is_split_beside(found, way):
            found = self._from_states(way)
        return flashed if abs(flashed / found - 1) < _AGREEING else found


@functools.lru_cache(maxsize=256)
def _of_mixture(name: str, pressure: float, _rules: str) -> Saturation:
    return Saturation(*map(_Mixture(name, pressure).edge, (-1, 1)))
