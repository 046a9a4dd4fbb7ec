"""Implements the imperialist competitive algorithm."""

import math

import numpy as np

from hxopt import _core
from hxopt._util.arrays import Array, Indices
from hxopt.algorithms._base import Algorithm, parameter
from hxopt.algorithms._random import core_streams


class ICA(Algorithm):
    """The imperialist competitive algorithm (Yousefi 2012, section 3).

    >>> import hxopt as hx
    >>> hx.optimize(hx.load("plate-fin-cost"), hx.ICA(), seed=1).feasible
    True

    Parameters
    ----------
    population
        The number of countries.
    imperialists
        The share of them that start as imperialists.
    beta
        How far a colony may move, as a multiple of its distance from its imperialist.
    gamma
        The greatest angle between its move and the line to its imperialist, in radians.
    revolution
        The chance that a colony is replaced by a random country.
    colony_weight
        The weight of the colonies' mean cost in an empire's cost.

    Notes
    -----
    The paper calls `colony_weight` arbitrary, and draws the angle in two dimensions only; we turn
    each move towards a random direction. An empire's power is how far its cost lies below the
    weakest's. Each empire starts with one colony, and the rest are dealt by roulette. Imperialists
    are evaluated again with their colonies, so that a decade costs `population` evaluations in
    every run.
    """

    population: int = parameter(100, low=2)
    imperialists: float = parameter(0.1, high=0.5, above=True)
    beta: float = parameter(2.0, high=100, above=True)
    gamma: float = parameter(math.pi / 4, high=math.pi)
    revolution: float = parameter(0.1, high=1)
    colony_weight: float = parameter(0.1, high=1)

    def start(self) -> None:
        n = self.population
        # The number of empires. The 1e-9 keeps 0.29 * 100, which is 28.999..., from giving 28.
        self.count = m = max(1, int(self.imperialists * n + 1e-9))
        order = self.fitness.argsort(axis=1, kind="stable")
        self.x, self.fitness = self.pick(self.x, order), self.pick(self.fitness, order)
        # Fitness only ranks the countries, and the roulette needs magnitudes.
        cost = _core.penalised_objectives(self.fitness)[:, :m]
        self.countries = np.tile(np.arange(n), (len(order), 1))
        self.empire: Indices = self.countries % m  # Step 1: the empire of each country
        self.empire[:, 2 * m :] = self.random.roulette(cost[:, -1:] - cost, n - 2 * m)
        self.rulers = self.empire[:, :m].copy()  # the index of each empire's imperialist

    def propose(self) -> Array:
        _, n, d = self.x.shape
        ruler = self.pick(self.rulers, self.empire)
        to_ruler = self.pick(self.x, ruler) - self.x  # Step 2; it is 0 for an imperialist
        x = core_streams(self.random).rotated_randomly(to_ruler, self.gamma)  # Eq. 18
        x *= self.random.uniform(n, 1, high=self.beta)  # Eq. 17
        x += self.x

        revolts = self.random.chance(self.revolution, n) & (ruler != self.countries)  # Step 3
        np.copyto(x, self.random.uniform(n, d), where=revolts[..., None])
        return x

    def accept(self, x: Array, fitness: Array) -> None:
        self.x, self.fitness = x, fitness
        # Step 4: the best country of each empire is its imperialist. For each empire, `weakest` is
        # its worst country, `size` includes the imperialist, and `colony_cost` is a mean.
        self.rulers, weakest, size, ruler_cost, colony_cost = _core.summarise_groups(
            _core.penalised_objectives(fitness), self.empire, self.count
        )
        if np.count_nonzero(size) == len(size):  # Step 6: every run is down to one empire
            # Draw the number that the roulette below would use, so that a run's random stream
            # does not depend on the state of the other runs.
            self.random.uniform(1)
            return

        cost = ruler_cost + self.colony_weight * colony_cost  # Step 5; -inf for a fallen empire
        loser = cost.argmax(axis=1, keepdims=True)
        winner = self.random.roulette(self.pick(cost, loser) - cost, 1)
        # The weakest empire loses its weakest colony to the winner. If that was its last colony,
        # it collapses, and its imperialist is transferred too.
        transferred = self.countries == self.pick(weakest, loser)
        collapses = self.pick(size, loser) <= 2
        if np.count_nonzero(collapses):
            transferred |= collapses & (self.empire == loser)
        np.copyto(self.empire, winner, where=transferred)
