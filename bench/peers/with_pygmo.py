"""pygmo's PSO, driving the Numba model."""

import pygmo

from .with_numba import HIGH, LOW, ranked_cost


class _Cost:
    def fitness(self, x):
        return (ranked_cost(x),)

    def get_bounds(self):
        return LOW, HIGH


def pso(population, evaluations, seed=1):
    """Runs pygmo's PSO, and returns the best cost. Variant 1 with topology 1 matches hxopt's."""
    swarm = pygmo.population(_Cost(), population, seed=seed)
    generations = evaluations // population - 1
    rule = pygmo.pso(generations, 0.7298, 1.49618, 1.49618, variant=1, neighb_type=1, seed=seed)
    swarm = pygmo.algorithm(rule).evolve(swarm)
    assert swarm.problem.get_fevals() == evaluations
    return swarm.champion_f[0]
