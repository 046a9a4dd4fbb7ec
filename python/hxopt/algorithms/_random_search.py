"""Implements random search, the baseline for the other algorithms."""

from hxopt._util.arrays import Array
from hxopt.algorithms._base import Algorithm, parameter


class RandomSearch(Algorithm):
    """Uniform random designs: the baseline that any algorithm should beat.

    >>> import hxopt as hx
    >>> hx.optimize(hx.load("plate-fin-cost"), hx.RandomSearch(), seed=1).objective > 1000
    True

    Parameters
    ----------
    population
        How many are drawn at a time.
    """

    population: int = parameter(50, low=1)

    def propose(self) -> Array:
        return self.random.uniform(self.population, self.x.shape[2])
