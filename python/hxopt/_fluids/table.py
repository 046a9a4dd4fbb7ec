"""Defines the table of a fluid's properties that the core interpolates in."""

import dataclasses
import functools
import math
from dataclasses import dataclass, field

import numpy as np

from hxopt import _core
from hxopt._util.arrays import Array

#: The usual number of temperatures in a table. Linear interpolation is then good to about 1e-6.
KNOTS = 2048
_NOT_IN_THE_CORE = {"gas_constant", "least_inlet", "greatest_inlet"}


@dataclass(frozen=True, eq=False)
class FluidTable:
    """The properties of one phase at one pressure, in SI, against temperature.

    ``cpp/physics/fluids/fluid.hpp`` describes the fields that have no comment here.
    """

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
    #: The specific gas constant in J/(kg K), if it is known.
    gas_constant: float | None = None
    #: A stream that enters outside these temperatures is in another phase, with another table.
    least_inlet: float = 0
    greatest_inlet: float = math.inf

    @functools.cached_property
    def core(self) -> _core.Fluid:
        """The same table as the core's own type."""
        fluid = _core.Fluid()
        fluid.coldest, fluid.hottest = self.temperature[[0, -1]]
        for name in {x.name for x in dataclasses.fields(self)} - _NOT_IN_THE_CORE:
            value = getattr(self, name)
            setattr(fluid, name, value.tolist() if isinstance(value, np.ndarray) else value)
        return fluid

    @functools.cached_property
    def fingerprint(self) -> int:
        """A hash of the content, which is the same whether the table was computed or cached."""
        values = (getattr(self, x.name) for x in dataclasses.fields(self))
        return hash(tuple(x.tobytes() if isinstance(x, np.ndarray) else x for x in values))

    def heat_to_end(self, inlet: float, heated: bool) -> float:
        """Returns the heat, in J/kg, that takes the fluid from `inlet` to the end of the table.

        That is the hot end if the fluid is `heated`, and the cold end otherwise.
        """
        start = np.interp(inlet, self.temperature, self.enthalpy)
        return float(abs(self.enthalpy[-1 if heated else 0] - start))
