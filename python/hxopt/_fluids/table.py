"""A fluid's properties against temperature, which the core interpolates in."""

import dataclasses
import functools
import math
from dataclasses import dataclass, field

import numpy as np

from hxopt import _core
from hxopt._util.arrays import Array

KNOTS = 2048  # linear interpolation between so many is good to about 1e-6
_NOT_IN_THE_CORE = {"gas_constant", "least_inlet", "greatest_inlet"}


@dataclass(frozen=True, eq=False)
class FluidTable:
    """One phase at one pressure. ``cpp/physics/fluids/fluid.hpp`` says what each field means."""

    liquid: bool
    why_coldest: str
    why_hottest: str
    temperature: Array
    enthalpy: Array
    specific_heat: Array
    density: Array
    viscosity: Array
    conductivity: Array
    sound_speed: Array = field(default_factory=lambda: np.empty(0))
    joule_thomson: Array = field(default_factory=lambda: np.empty(0))
    dense: bool = False
    saturation_slope: float = 0
    caution: str = ""
    #: That of the ideal gas, where it is known.
    gas_constant: float | None = None
    #: A stream that enters outside these temperatures is in another phase, with another table.
    least_inlet: float = 0
    greatest_inlet: float = math.inf

    @functools.cached_property
    def core(self) -> _core.Fluid:
        fluid = _core.Fluid()
        fluid.coldest, fluid.hottest = self.temperature[[0, -1]]
        for name in {x.name for x in dataclasses.fields(self)} - _NOT_IN_THE_CORE:
            value = getattr(self, name)
            setattr(fluid, name, value.tolist() if isinstance(value, np.ndarray) else value)
        return fluid

    @functools.cached_property
    def fingerprint(self) -> int:
        """Equal for equal tables, whether they were computed or read from the cache."""
        values = (getattr(self, x.name) for x in dataclasses.fields(self))
        return hash(tuple(x.tobytes() if isinstance(x, np.ndarray) else x for x in values))

    def heat_to_end(self, inlet: float, heated: bool) -> float:
        """J/kg that take it from `inlet` to the end of its phase or of its data."""
        start = np.interp(inlet, self.temperature, self.enthalpy)
        return float(abs(self.enthalpy[-1 if heated else 0] - start))
