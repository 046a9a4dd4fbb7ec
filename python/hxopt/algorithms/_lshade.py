"""Implements L-SHADE, an adaptive differential evolution with a shrinking population."""

import numpy as np

from hxopt import _core
from hxopt._util.arrays import Array, Indices, Mask
from hxopt._util.errors import InputError
from hxopt.algorithms._base import Algorithm, parameter

_MIN_POPULATION = 4  # N_min: the target and the three vectors of its mutation


def _rounded(x: float) -> int:
    """Rounds halves up, unlike `round`, which rounds them to the even number."""
    return int(x + 0.5)


class LSHADE(Algorithm):
    """Differential evolution that adapts F and CR from their history of success, and shrinks its
    population as the budget is spent (Tanabe and Fukunaga 2014).

    >>> import hxopt as hx
    >>> round(hx.optimize(hx.load("plate-fin-cost"), hx.LSHADE(), seed=1).objective, 2)
    927.34

    Parameters
    ----------
    population
        N_init, the number of vectors at the start. 0 takes the paper's 18 for each variable.
    memory
        H, the number of means of F and of CR that are remembered.
    greediness
        p, the share of the population from which a mutation takes one of the best.
    archive
        r_arc, the size of the archive of beaten parents, as a multiple of the population.

    Notes
    -----
    The paper has no limits. Improvements are weighed by the costs that the driver gives to
    infeasible members. The best is chosen from at least two, as in the authors' program.
    """

    population: int = parameter(0)
    memory: int = parameter(6, low=1, high=10_000)
    greediness: float = parameter(0.11, high=1, above=True)
    archive: float = parameter(2.6, high=10)

    def _check(self) -> None:
        super()._check()
        if 0 < self.population < _MIN_POPULATION:
            raise InputError(
                f"population is {self.population}; it must be 0, or {_MIN_POPULATION} or more"
            )

    def _first_population(self, variables: int) -> int:
        return self.population or 18 * variables

    def start(self) -> None:
        runs, self.first_size, d = self.x.shape
        # M_CR and M_F are the remembered means of the crossover rate CR and of the step factor F.
        # NaN in M_CR is the paper's terminal value, which holds CR at 0 for good.
        self.M_CR, self.M_F = np.full((2, runs, self.memory), 0.5)
        self.k = np.zeros(runs, dtype=np.intp)  # the slot of each run's memory to write next
        # `beaten` is the archive of replaced parents. Only a run's first `archived` rows count.
        self.beaten = np.empty((runs, 0, d))
        self.archived = np.zeros((runs, 1), dtype=np.intp)

    def propose(self) -> Array:
        _, n, d = self.x.shape
        # Each member draws its CR and F around the means in a random slot r, with a scale of 0.1.
        r = self.random.integers(self.memory, n)
        self.CR = np.nan_to_num(self.pick(self.M_CR, r) + 0.1 * self.random.normal(n)).clip(0, 1)
        # Eq. 2 draws again until F > 0. That is a Cauchy distribution without its part below 0.
        centre = self.pick(self.M_F, r)
        at_zero = np.arctan(-centre / 0.1)
        angle = np.pi / 2 - self.random.uniform(n) * (np.pi / 2 - at_zero)
        self.F = np.minimum(centre + 0.1 * np.tan(angle), 1)

        i, ranked = np.arange(n), self.fitness.argsort(axis=1, kind="stable")
        best = self.pick(ranked, self.random.integers(max(_rounded(self.greediness * n), 2), n))
        # r1 is a member other than the target i. r2 is neither, and may come from the archive.
        r1 = self.random.integers(n - 1, n)
        r1 += r1 >= i
        r2 = (self.random.uniform(n) * (n + self.archived - 2)).astype(np.intp)
        r2 += r2 >= np.minimum(i, r1)
        r2 += r2 >= np.maximum(i, r1)
        x, union = self.x, np.concatenate([self.x, self.beaten], axis=1)
        step = self.pick(x, best) - x + self.pick(x, r1) - self.pick(union, r2)
        v = x + self.F[..., None] * step  # Eq. 3
        v = np.where(v < 0, x / 2, np.where(v > 1, (1 + x) / 2, v))  # Eq. 4

        crossed = self.random.uniform(n, d) < self.CR[..., None]  # Eq. 5
        crossed |= self.random.integers(d, n, 1) == np.arange(d)
        return np.where(crossed, v, x)

    def accept(self, x: Array, fitness: Array) -> None:
        improved = fitness < self.fitness
        # Fitness only ranks the members, and a gain needs magnitudes on one scale.
        before, after = np.split(
            _core.penalised_objectives(np.hstack([self.fitness, fitness])), 2, axis=1
        )
        self._remember(np.where(improved, before - after, 0))
        # Eq. 10: the population shrinks linearly over the budget.
        size = _rounded(self.first_size + (_MIN_POPULATION - self.first_size) * self.progress)
        self._archive_parents(improved, _rounded(self.archive * size))
        self.keep_better(x, fitness)  # Eq. 6
        if size < x.shape[1]:
            kept = self.fitness.argsort(axis=1, kind="stable")[:, :size]
            self.x, self.fitness = self.pick(self.x, kept), self.pick(self.fitness, kept)

    def _remember(self, gains: Array) -> None:
        """Updates the memories of F and CR (Algorithm 1), with the Lehmer means of Eqs. 7-9.

        `gains` holds how much each trial improved on its parent, or 0. They weight the means.
        """
        runs = np.flatnonzero(gains.any(axis=1))
        w, k = gains[runs] / gains[runs].max(axis=1, keepdims=True), self.k[runs]
        with np.errstate(invalid="ignore"):  # 0 / 0 where every successful CR was 0
            F, CR = ((w * S[runs] ** 2).sum(1) / (w * S[runs]).sum(1) for S in (self.F, self.CR))
        self.M_F[runs, k] = F
        self.M_CR[runs, k] = np.where(np.isnan(self.M_CR[runs, k]), np.nan, CR)
        self.k[runs] = (k + 1) % self.memory

    def _archive_parents(self, improved: Mask, capacity: int) -> None:
        """Archives the parents that are about to be replaced, and keeps `capacity` at random."""
        present = np.hstack([np.arange(self.beaten.shape[1]) < self.archived, improved])
        # Random keys below 1 shuffle the entries that are present. The key 2 sorts the rest last.
        sort_keys = np.where(present, self.random.uniform(present.shape[1]), 2)
        kept: Indices = sort_keys.argsort(axis=1)[:, :capacity]
        self.beaten = self.pick(np.concatenate([self.beaten, self.x], axis=1), kept)
        self.archived = np.minimum(present.sum(axis=1, keepdims=True), capacity)
