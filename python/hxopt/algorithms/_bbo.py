"""Implements biogeography-based optimisation."""

import numpy as np

from hxopt import _core
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError
from hxopt.algorithms._base import Algorithm, parameter, switch


class BBO(Algorithm):
    """Biogeography-based optimisation (Hadidi 2015, section 2 and steps 1-11).

    >>> import hxopt as hx
    >>> hx.optimize(hx.load("plate-fin-cost"), hx.BBO(population=50), seed=1).feasible
    True

    Parameters
    ----------
    population
        The number of habitats.
    immigration, emigration
        I and E, the greatest rates.
    mutation
        m_max, the greatest chance that a variable mutates.
    elites
        How many of the best habitats are kept from migration and mutation.
    literal
        Follow the paper's checks of feasibility. Random habitats are drawn until all are feasible
        (step 2), and a migration or a mutation that leaves a habitat infeasible is undone (steps 7
        and 9). The draws count as evaluations, and an iteration takes two generations.

    Notes
    -----
    Eq. 4 prints m_max (1 - P) / P_max, which can exceed m_max; we use m_max (1 - P / P_max). The
    paper gives no m_max and no number of elites. Where it is silent we follow the usual form: the
    species count is the habitat's rank, from 0 for the worst; Eq. 1 advances by one unit of time a
    generation, from equal probabilities; a mutation redraws the variable uniformly. By
    default the driver's ranking takes the place of the checks of feasibility.
    """

    population: int = parameter(50, low=2)
    immigration: float = parameter(1.0, high=1, above=True)
    emigration: float = parameter(1.0, high=1, above=True)
    mutation: float = parameter(0.2, high=1)
    elites: int = parameter(2)
    literal: bool = switch()

    def _check(self) -> None:
        super()._check()
        if self.elites >= self.population:
            raise InputError(
                f"elites is {self.elites}; it must be below population, {self.population}"
            )

    def start(self) -> None:
        # Habitats are kept in order, the worst first, so that the index is the species count S.
        share = np.linspace(0, 1, self.population)
        self.lam = self.immigration * (1 - share)  # Eq. 2: lambda, the immigration rates
        self.mu = self.emigration * share  # Eq. 3: the emigration rates
        # P, the probability of each species count.
        self.probability = np.full(self.population, 1 / self.population)
        self._sort()

    def _mutation_chances(self) -> Array:
        """Advances the species-count probabilities by one step, and returns the mutation rates."""
        P = self.probability
        arriving, leaving = self.lam * P, self.mu * P
        P -= arriving + leaving  # Eq. 1
        P[1:] += arriving[:-1]
        P[:-1] += leaving[1:]
        chances: Array = self.mutation * (1 - P / P.max())  # Eq. 4
        return chances

    def _migrated(self, x: Array) -> Array:
        """Returns `x` with each variable, at its habitat's immigration rate, copied from a habitat
        that is drawn by the emigration rates.
        """
        _, n, d = x.shape
        migrants = self.pick(self.x, self.random.roulette(self.mu, n, d))
        return np.where(self.random.uniform(n, d) < self.lam[:n, None], migrants, x)

    def _mutated(self, x: Array) -> Array:
        _, n, d = x.shape
        mutates = self.random.uniform(n, d) < self._mutation_chances()[:n, None]
        return np.where(mutates, self.random.uniform(n, d), x)

    def propose(self) -> Array:
        x = self.x[:, : self.population - self.elites]
        if not self.literal:
            return self._mutated(self._migrated(x))
        x = self._mutated(x) if self.generation % 2 else self._migrated(x)
        # A run whose worst habitat is infeasible is still at step 2, and draws random habitats.
        # Any fitness of `INFEASIBLE` or more is that of an infeasible design.
        self.unsettled = self.fitness[:, 0] >= _core.INFEASIBLE
        return np.where(self.unsettled[:, None, None], self.random.uniform(*x.shape[1:]), x)

    def accept(self, x: Array, fitness: Array) -> None:
        n = x.shape[1]
        if self.literal:
            # At step 2, the feasible draws are moved to the front, to replace infeasible habitats.
            # After step 2, a changed habitat replaces its original if it is feasible.
            feasible, drawing = fitness < _core.INFEASIBLE, self.unsettled[:, None]
            order = np.where(drawing, (~feasible).argsort(axis=1, kind="stable"), np.arange(n))
            x, fitness = self.pick(x, order), self.pick(fitness, order)
            replaceable = ~drawing | (self.fitness[:, :n] >= _core.INFEASIBLE)
            accepted = (fitness < _core.INFEASIBLE) & replaceable
            x = np.where(accepted[..., None], x, self.x[:, :n])
            fitness = np.where(accepted, fitness, self.fitness[:, :n])
        self.x[:, :n], self.fitness[:, :n] = x, fitness
        self._sort()

    def _sort(self) -> None:
        """Sorts each run's habitats from the worst to the best."""
        order = (-self.fitness).argsort(axis=1, kind="stable")
        self.x, self.fitness = self.pick(self.x, order), self.pick(self.fitness, order)
