"""Implements differential evolution."""

import numpy as np

from hxopt._util.arrays import Array
from hxopt.algorithms._base import Algorithm, parameter


class DE(Algorithm):
    """Differential evolution, DE/rand/1/bin (Storn and Price 1997).

    >>> import hxopt as hx
    >>> round(hx.optimize(hx.load("plate-fin-cost"), hx.DE(), seed=1).objective)
    927

    Parameters
    ----------
    population
        The number of vectors.
    weight
        F, the factor on the difference of two vectors.
    crossover
        CR, the chance that a variable is taken from the mutant.

    Notes
    -----
    A trial that leaves the bounds is put back on them.
    """

    population: int = parameter(50, low=4)
    weight: float = parameter(0.7, high=2, above=True)
    crossover: float = parameter(0.9, high=1)

    def propose(self) -> Array:
        _, n, d = self.x.shape
        # Three different offsets from 1 to n - 1 give three members, none of them the target.
        # Each has one value fewer to draw from than the last, and skips those already taken.
        a, b, c = (self.random.integers(n - k, n) + 1 for k in (1, 2, 3))
        b += b >= a
        c += c >= np.minimum(a, b)
        c += c >= np.maximum(a, b)
        base, plus, minus = (self.pick(self.x, (np.arange(n) + k) % n) for k in (a, b, c))
        mutant = base + self.weight * (plus - minus)

        crossed = self.random.chance(self.crossover, n, d)
        crossed |= self.random.integers(d, n, 1) == np.arange(d)  # at least one variable
        return np.where(crossed, mutant, self.x)

    def accept(self, x: Array, fitness: Array) -> None:
        self.keep_better(x, fitness)
