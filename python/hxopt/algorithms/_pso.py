"""Implements particle swarm optimisation."""

import numpy as np

from hxopt._util.arrays import Array
from hxopt.algorithms._base import Algorithm, parameter


class PSO(Algorithm):
    """Particle swarm optimisation (Mahmoodi et al., Eqs. 1-2).

    >>> import hxopt as hx
    >>> hx.optimize(hx.load("plate-fin-cost"), hx.PSO(population=40), seed=1).feasible
    True

    Parameters
    ----------
    population
        The number of particles.
    inertia
        W, the share of its velocity that a particle keeps.
    cognitive, social
        c1 and c2, the pull of a particle's own best position and of the swarm's.

    Notes
    -----
    Eq. 1 prints a minus before the social term, which would drive particles away from the best
    position; we use a plus. The paper gives ranges for W, c1 and c2 but no values, so the defaults
    are the usual constriction values. It is silent on the rest: particles start at rest, r1 and r2
    are drawn for each variable, and a particle that would leave the bounds stops at them.
    """

    population: int = parameter(50, low=2)
    inertia: float = parameter(0.7298, high=1)
    cognitive: float = parameter(1.49618, high=4)
    social: float = parameter(1.49618, high=4)

    def start(self) -> None:
        # self.x holds each particle's best position, and self.position its current one.
        self.position = self.x.copy()
        self.velocity = np.zeros_like(self.x)
        self.scratch = np.empty_like(self.x)

    def propose(self) -> Array:
        shape = self.x.shape[1:]
        self.velocity *= self.inertia  # Eq. 1, in place
        for goal, pull in ((self.x, self.cognitive), (self.best.repeat(shape[0], 1), self.social)):
            step = self.random.uniform(*shape, high=pull)
            step *= np.subtract(goal, self.position, out=self.scratch)
            self.velocity += step
        np.add(self.position, self.velocity, out=self.scratch)  # Eq. 2
        return self.scratch

    def accept(self, x: Array, fitness: Array) -> None:
        self.position = x
        self.keep_better(x, fitness)
