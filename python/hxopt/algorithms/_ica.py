"""The imperialist competitive algorithm."""

import math

import numpy as np

from .. import _core
from .._types import Array, Indices
from ._base import Algorithm, parameter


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
        self.count = m = max(1, int(self.imperialists * n + 1e-9))
        order = self.fitness.argsort(axis=1, kind="stable")
        self.x, self.fitness = self.pick(self.x, order), self.pick(self.fitness, order)
        cost = _core.costs(self.fitness)[:, :m]
        self.countries = np.arange(n)
        self.empire: Indices = np.tile(self.countries % m, (len(order), 1))  # Step 1
        self.empire[:, 2 * m :] = self.random.roulette(cost[:, -1:] - cost, n - 2 * m)
        self.rulers = self.empire[:, :m].copy()

    def propose(self) -> Array:
        _, n, d = self.x.shape
        ruler = self.pick(self.rulers, self.empire)
        line = self.pick(self.x, ruler) - self.x  # Step 2; it is 0 for an imperialist
        reach = self.beta * self.random.uniform(n, 1)  # Eq. 17
        angle = 2 * self.gamma * self.random.uniform(n, 1) - self.gamma  # Eq. 18
        x: Array = self.x + reach * np.cos(angle) * line
        x += reach * np.sin(angle) * self.random._perpendiculars(line)

        revolts = (self.random.uniform(n) < self.revolution) & (ruler != self.countries)  # Step 3
        np.copyto(x, self.random.uniform(n, d), where=revolts[..., None])
        return x

    def accept(self, x: Array, fitness: Array) -> None:
        self.x, self.fitness = x, fitness
        cost = _core.costs(fitness)
        # Step 4: the best country of each empire is its imperialist.
        self.rulers, weakest, size, total = _core.groups(cost, self.empire, self.count)

        own = self.pick(cost, self.rulers)  # Step 5
        standing = size > 0
        burden = own + self.colony_weight * (total - own) / np.maximum(size - 1, 1)
        loser = np.where(standing, burden, -np.inf).argmax(axis=1, keepdims=True)
        power = self.pick(burden, loser) - burden + 1e-300  # equal empires have equal chances
        winner = self.random.roulette(power * standing, 1)
        taken = self.countries == self.pick(weakest, loser)
        # An empire that loses its last colony collapses, and its imperialist goes too.
        taken |= (self.empire == loser) & (self.pick(size, loser) <= 2)
        np.copyto(self.empire, winner, where=taken)
