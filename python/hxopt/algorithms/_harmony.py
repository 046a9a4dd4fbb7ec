"""Implements improved harmony search."""

import numpy as np

from hxopt._util.arrays import Array
from hxopt.algorithms._base import Algorithm, parameter


class HarmonySearch(Algorithm):
    """Improved harmony search (Mahdavi, Fesanghary and Damangir 2007).

    >>> import hxopt as hx
    >>> case = hx.load("plate-fin-cost")
    >>> hx.optimize(case, hx.HarmonySearch(), evaluations=5000, seed=1).feasible
    True

    Parameters
    ----------
    population
        HMS, the size of the harmony memory.
    memory_rate
        HMCR, the chance that a variable is taken from the memory and not drawn anew.
    pitch_min, pitch_max
        PAR, the chance that such a value is adjusted. It rises linearly over the budget.
    bandwidth_max, bandwidth_min
        The greatest adjustment, as a share of the range. It falls exponentially over the budget.

    Notes
    -----
    The source sets its values problem by problem, so the defaults are ours. As published, each
    step evaluates one harmony, which makes one run slow; runs in lock-step share that cost.
    """

    population: int = parameter(10, low=1)
    memory_rate: float = parameter(0.95, high=1)
    pitch_min: float = parameter(0.35)
    pitch_max: float = parameter(0.99, high=1)
    bandwidth_max: float = parameter(0.2, high=1)
    bandwidth_min: float = parameter(1e-4, above=True)

    def _check(self) -> None:
        super()._check()
        self._require_order("pitch_min", "pitch_max")
        self._require_order("bandwidth_min", "bandwidth_max")

    def propose(self) -> Array:
        d = self.x.shape[2]
        pitch = self.pitch_min + (self.pitch_max - self.pitch_min) * self.progress
        bandwidth = self.bandwidth_max * (self.bandwidth_min / self.bandwidth_max) ** self.progress

        x = self.pick(self.x, self.random.integers(self.population, 1, d))
        adjusted = self.random.chance(pitch, 1, d)
        x += adjusted * self.random.uniform(1, d, low=-bandwidth, high=bandwidth)
        return np.where(self.random.chance(self.memory_rate, 1, d), x, self.random.uniform(1, d))

    def accept(self, x: Array, fitness: Array) -> None:
        worst = self.fitness.argmax(axis=1)
        runs = np.flatnonzero(fitness[:, 0] < self.fitness.max(axis=1))
        self.x[runs, worst[runs]] = x[runs, 0]
        self.fitness[runs, worst[runs]] = fitness[runs, 0]
