"""Implements the artificial bee colony algorithm."""

import numpy as np

from hxopt import _core
from hxopt._util.arrays import Array, Indices
from hxopt.algorithms._base import Algorithm, parameter


class ABC(Algorithm):
    """The artificial bee colony (Karaboga 2005).

    >>> import hxopt as hx
    >>> hx.optimize(hx.load("plate-fin-cost"), hx.ABC(), seed=1).feasible
    True

    Parameters
    ----------
    population
        The number of food sources. There are as many employed bees, and as many onlookers.
    limit
        The failed trials after which a source is abandoned.

    Notes
    -----
    The employed bees and the onlookers fly in alternate generations. The bees of one generation
    fly at once, so a source keeps the best of its onlookers' trials. A scout's flight takes the
    place of that bee's trial, so that every run has the same number of evaluations.
    """

    population: int = parameter(25, low=2)
    limit: int = parameter(100, low=1, high=10**15)

    def start(self) -> None:
        # For each food source, the number of trials since it last improved.
        self.failures = np.zeros(self.fitness.shape, dtype=np.int64)
        self.sources = np.arange(self.population)

    def propose(self) -> Array:
        runs, n, d = self.x.shape
        if self.generation % 2 == 0:  # employed bees; the one with the most failures may scout
            self.visited: Indices = np.tile(self.sources, (runs, 1))
            most_failed = self.sources == self.failures.argmax(axis=1, keepdims=True)
            self.scout = most_failed & (self.failures >= self.limit)
        else:  # onlookers
            # Fitness only ranks the sources, and the roulette needs magnitudes.
            cost = _core.penalised_objectives(self.fitness)
            nectar = np.where(cost >= 0, 1 / (1 + abs(cost)), 1 + abs(cost))
            self.visited = self.random.roulette(nectar, n)
            self.scout = np.zeros((runs, n), dtype=bool)

        # A trial moves one variable of its source, towards or away from another random source.
        source = self.pick(self.x, self.visited)
        partner = self.pick(self.x, (self.visited + 1 + self.random.integers(n - 1, n)) % n)
        one_variable = self.random.integers(d, n, 1) == np.arange(d)
        trial = source + one_variable * self.random.uniform(n, 1, low=-1) * (source - partner)
        return np.where(self.scout[..., None], self.random.uniform(1, d), trial)

    def accept(self, x: Array, fitness: Array) -> None:
        self.fitness[self.scout] = np.inf  # an abandoned source takes whatever its scout found
        # Group the trials by the source that they visited, and offer each source its best trial.
        best_trial, _, trials, best_fitness, _ = _core.summarise_groups(
            fitness, self.visited, self.population
        )
        offered = np.where(trials > 0, best_fitness, np.inf)
        self.failures = np.where(offered < self.fitness, 0, self.failures + trials)
        self.keep_better(self.pick(x, best_trial), offered)
