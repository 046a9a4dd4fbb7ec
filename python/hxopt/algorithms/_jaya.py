"""Implements the Jaya algorithm."""

from hxopt._util.arrays import Array
from hxopt.algorithms._base import Algorithm, parameter


class Jaya(Algorithm):
    """Jaya (Rao 2016): move towards the best member and away from the worst.

    >>> import hxopt as hx
    >>> hx.optimize(hx.load("plate-fin-cost"), hx.Jaya(), seed=1).feasible
    True

    Parameters
    ----------
    population
        The number of candidates. It is the algorithm's only parameter.

    Notes
    -----
    Rao's rule has |x| in place of x, which is the same here, since positions lie in [0, 1]. r1 and
    r2 are drawn for each candidate and variable.
    """

    population: int = parameter(50, low=2)

    def propose(self) -> Array:
        shape = self.x.shape[1:]
        worst = self.pick(self.x, self.fitness.argmax(axis=1, keepdims=True))
        towards = self.random.uniform(*shape) * (self.best - self.x)
        return self.x + towards - self.random.uniform(*shape) * (worst - self.x)

    def accept(self, x: Array, fitness: Array) -> None:
        self.keep_better(x, fitness)
