"""Implements the bat algorithm."""

import math

import numpy as np

from hxopt._util.arrays import Array
from hxopt.algorithms._base import Algorithm, parameter, switch


class Bat(Algorithm):
    """The bat algorithm (Tharakeshwar 2016, section 2, with the rules of Yang 2010).

    >>> import hxopt as hx
    >>> hx.optimize(hx.load("plate-fin-cost"), hx.Bat(), seed=1).feasible
    True

    Parameters
    ----------
    population
        The number of bats.
    frequency_min, frequency_max
        The range that each frequency is drawn from.
    loudness
        A0, each bat's first chance to accept a better position.
    pulse_rate
        r0, the pulse rate that a bat tends to. It walks near the best position with chance 1 - r.
    alpha, gamma
        At each move that a bat accepts, A becomes alpha A, and r becomes r0 (1 - exp(-gamma t)).
    walk
        The reach of that walk at loudness 1, as a share of each variable's range.
    literal
        Leave the walk unscaled, as Yang has it. `walk` is then taken as 1.

    Notes
    -----
    Tharakeshwar gives neither equations nor values. The velocity grows by f (x - best), away from
    the best position, as Yang has it. Yang's walk has no scale, so we add `walk`. A bat accepts a
    position that beats its own, and all bats move at once.
    """

    population: int = parameter(50, low=1)
    frequency_min: float = parameter(0.0)
    frequency_max: float = parameter(2.0, high=1000)
    loudness: float = parameter(1.0, high=10, above=True)
    pulse_rate: float = parameter(0.5, high=1)
    alpha: float = parameter(0.9, high=1, above=True)
    gamma: float = parameter(0.9, above=True)
    walk: float = parameter(0.2, high=1, above=True)
    literal: bool = switch()

    def _check(self) -> None:
        super()._check()
        self._require_order("frequency_min", "frequency_max")

    def start(self) -> None:
        self.velocity = np.zeros_like(self.x)
        self.A = np.full_like(self.fitness, self.loudness)  # each bat's loudness
        self.mean_loudness = np.full((len(self.x), 1, 1), self.loudness)
        self.r = np.zeros_like(self.fitness)  # each bat's pulse rate

    def propose(self) -> Array:
        _, n, d = self.x.shape
        best = self.best
        acceleration = self.x - best
        acceleration *= self.random.uniform(n, 1, low=self.frequency_min, high=self.frequency_max)
        self.velocity += acceleration
        x = self.x + self.velocity

        walk_radius = 1 if self.literal else self.walk
        near_best = self.random.uniform(n, d, low=-walk_radius, high=walk_radius)
        near_best *= self.mean_loudness
        near_best += best
        np.copyto(x, near_best, where=(self.random.uniform(n) > self.r)[..., None])
        return x

    def accept(self, x: Array, fitness: Array) -> None:
        moves = (fitness < self.fitness) & (self.random.uniform(self.population) < self.A)
        if np.count_nonzero(moves):
            self.keep_better(x, np.where(moves, fitness, np.inf))
            self.r[moves] = self.pulse_rate * (1 - math.exp(-self.gamma * (self.generation + 1)))
            self.A[moves] *= self.alpha
            self.mean_loudness[:, 0, 0] = np.add.reduce(self.A, axis=1) / self.population
