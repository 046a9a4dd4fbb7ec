"""Implements a binary genetic algorithm."""

import numpy as np

from hxopt import _core
from hxopt._util.arrays import Array, Indices
from hxopt.algorithms._base import Algorithm, parameter, switch
from hxopt.algorithms._random import core_streams


class GA(Algorithm):
    """The conventional genetic algorithm that Yousefi 2012 compares with (section 7.4).

    >>> import hxopt as hx
    >>> hx.optimize(hx.load("plate-fin-cost"), hx.GA(), seed=1).feasible
    True

    Parameters
    ----------
    population
        The number of chromosomes.
    crossover
        The chance that a child mixes the bits of two parents, and does not copy one.
    mutation
        The chance that a bit flips.
    bits
        The bits of one variable.
    literal
        The plain form: binary code, a roulette on how far each cost lies below the worst, and
        crossover at one point.

    Notes
    -----
    The paper gives the first three values and nothing else. By default we use Gray code,
    tournaments of two and uniform crossover, which do better than the plain form. Both forms keep
    the best chromosome.
    """

    population: int = parameter(100, low=2)
    crossover: float = parameter(0.5, high=1)
    mutation: float = parameter(0.005, high=1)
    bits: int = parameter(16, low=1, high=32)
    literal: bool = switch()

    def start(self) -> None:
        # A gene is one variable as an integer of `bits` bits, in Gray code unless `literal`.
        levels = np.rint(self.x * (2**self.bits - 1)).astype(np.int64)
        self.genes: Indices = levels if self.literal else levels ^ (levels >> 1)

    def _choose_parents(self, count: int) -> Indices:
        """Returns the indices of `count` parents: by roulette if `literal`, else by tournament."""
        if self.literal:
            # Fitness only ranks the chromosomes, and the roulette needs magnitudes.
            cost = _core.penalised_objectives(self.fitness)
            return self.random.roulette(cost.max(axis=1, keepdims=True) - cost, count)
        a, b = (self.random.integers(self.population, count) for _ in range(2))
        return np.where(self.pick(self.fitness, a) <= self.pick(self.fitness, b), a, b)

    def _choose_bits(self, n: int, d: int) -> Indices:
        """Returns, for `n` children of `d` genes, masks of the bits that come from the father."""
        if not self.literal:
            return self.random.integers(2**self.bits, n, d)
        # The genes form one string of bits, and the father gives those after a random cut.
        cut = self.random.integers(max(d * self.bits - 1, 1), n, 1) + 1
        beyond_cut = np.clip(self.bits * np.arange(1, d + 1) - cut, 0, self.bits)
        return np.asarray((1 << beyond_cut) - 1)

    def propose(self) -> Array:
        n, d = self.population - 1, self.x.shape[2]  # the best chromosome is kept, unchanged
        parents = self.pick(self.genes, self._choose_parents(2 * n))
        mother, father = parents[:, :n], parents[:, n:]

        from_father = self._choose_bits(n, d)
        from_father *= self.random.chance(self.crossover, n, 1)
        self.children = mother ^ ((mother ^ father) & from_father)
        # Mutation flips each bit with the chance `mutation`.
        self.children ^= core_streams(self.random).bits(self.bits, self.mutation, (n, d))

        levels = self.children.copy()  # the loop decodes Gray code
        for step in range(0 if self.literal else (self.bits - 1).bit_length()):
            levels ^= levels >> (1 << step)
        x: Array = levels / (2**self.bits - 1)
        return x

    def accept(self, x: Array, fitness: Array) -> None:
        elite = self.fitness.argmin(axis=1, keepdims=True)
        self.genes = np.concatenate([self.pick(self.genes, elite), self.children], axis=1)
        self.x = np.concatenate([self.pick(self.x, elite), x], axis=1)
        self.fitness = np.concatenate([self.pick(self.fitness, elite), fitness], axis=1)
