"""Defines `Driver`, which runs an algorithm: it counts evaluations, ranks designs and stops runs.

A run is the search of one seed. Several runs advance in lock-step: each generation of all of them
is proposed and scored as one array.
"""

import itertools
import math
import secrets
from collections.abc import Callable, Iterable, Sized

import numpy as np

from hxopt import _core
from hxopt._problem.base import BaseProblem, formulation
from hxopt._results.result import Result
from hxopt._solvers.incumbent import Incumbent
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, check_count, check_penalty, short_repr
from hxopt._util.memory import check_memory
from hxopt.algorithms import Algorithm
from hxopt.algorithms._base import check_algorithm, first_population, memory_needed, start_rule

DEFAULT_EVALUATIONS = 20_000
#: The largest budget, which also stands for no budget at all.
MAX_EVALUATIONS = 2**53
_MAX_SEEDS = 10**7
#: An estimate, used to refuse more seeds than there is memory for.
_BYTES_PER_RESULT = 20_000


def check_budget(evaluations: object) -> int:
    return check_count("evaluations", evaluations, low=1, high=MAX_EVALUATIONS)


def _check_seed(seed: object) -> int:
    return check_count("seed", seed, low=0, high=2**128)


def draw_seed(seed: int | None) -> int:
    """Returns `seed` after checking it, or a random seed if it is None."""
    return secrets.randbits(32) if seed is None else _check_seed(seed)


def check_seeds(seeds: Iterable[int]) -> list[int]:
    """Returns the seeds as a list. Raises if one is invalid, or there are none or too many."""
    if not isinstance(seeds, Iterable) or isinstance(seeds, str):
        raise InputError(
            f"seeds is {short_repr(seeds)}; it must list whole numbers, as range(10) does"
        )
    if isinstance(seeds, Sized):
        # len() overflows on a longer range.
        count = len(seeds[: 2**62]) if isinstance(seeds, range) else len(seeds)
        check_memory(f"{count:,} seeds", count * _BYTES_PER_RESULT)
    listed = [_check_seed(seed) for seed in itertools.islice(seeds, _MAX_SEEDS + 1)]
    check_count("the number of seeds", len(listed), low=1, high=_MAX_SEEDS)
    return listed


class Driver:
    """The state behind a `Search`: an algorithm's runs, their budget and their best designs.

    Each generation is one call of `propose` and one of `record`. Positions lie in the unit cube, in
    arrays of shape (runs, n, variables). A run stops early once it reaches the objective `target`,
    or after `stall` evaluations without improvement.

    Pickles of a `Search` hold the attributes of this class by name.
    """

    def __init__(
        self,
        case: BaseProblem,
        algorithm: Algorithm,
        budget: int,
        seeds: list[int],
        penalty: float | None,
        target: float | str | None,
        stall: int | None,
    ) -> None:
        problem = formulation(case)
        self.case, self.seeds = case, seeds
        self.label = repr(check_algorithm(algorithm))
        self.budget = check_budget(budget)
        self.penalty = check_penalty(penalty)
        self.variables = len(problem.space)
        if not self.variables:
            raise InputError("the case has no variable; give at least one input a range or choices")
        check_memory(
            f"population {algorithm.population:,} in {len(seeds):,} runs",
            len(seeds) * memory_needed(algorithm, self.variables),
        )
        self.target = None if target is None else problem.read_target(target)
        #: Keeps each run's best design, and turns scores into fitness, by which designs are ranked.
        self.tracker = _core.RunTracker(
            len(seeds),
            self.variables,
            problem.sign,
            math.nan if self.target is None else self.target,
            0 if stall is None else check_count("stall", stall, low=1, high=MAX_EVALUATIONS),
        )
        #: The running algorithm, which holds the population.
        self.rule = start_rule(algorithm, self.tracker, seeds)
        self.stops_early = target is not None or stall is not None
        #: The indices of the runs that have not met their target or stalled.
        self.running = list(range(len(seeds)))
        self.spent = 0  # evaluations of each run that is still going
        #: Whether the first population has been scored and handed to the algorithm.
        self.started = False
        #: The positions that were proposed and have no scores yet.
        self.pending: Array | None = None

    @property
    def done(self) -> bool:
        return self.spent >= self.budget or not self.running

    def step(self, score: Callable[[Array], Array]) -> None:
        """Advances one generation. `score` maps positions, (rows, variables), to their scores."""
        positions = self.propose()
        self.record(positions, score(self.rows(positions)))

    def propose(self) -> Array:
        """Returns the positions to score next, which stay the same until `record` is called.

        They are clipped to the unit cube, and cut short if the budget does not cover them all.
        """
        if self.pending is not None:
            return self.pending
        rule, runs, variables = self.rule, len(self.seeds), self.variables
        proposal = (
            rule.propose()
            if self.started
            else rule.random.uniform(first_population(rule, variables), variables)
        )
        shape: tuple[int, ...] = getattr(proposal, "shape", ())
        if len(shape) != 3 or shape[0] != runs or shape[2] != variables or not shape[1]:
            raise InputError(
                f"{type(rule).__name__}.propose gave shape {shape}; "
                f"it must be ({runs}, n, {variables})"
            )
        if shape[1] > self.budget - self.spent:
            proposal = proposal[:, : self.budget - self.spent]
        self.pending = _core.clamp_to_unit_cube(proposal)
        if self.pending is None:
            raise InputError(f"{type(rule).__name__}.propose gave NaN; positions must be numbers")
        return self.pending

    def rows(self, positions: Array) -> Array:
        """Returns the positions of the runs that are still going, as (rows, variables)."""
        if len(self.running) < len(self.seeds):
            positions = positions[self.running]
        return positions.reshape(-1, positions.shape[2])

    def record(self, positions: Array, scores: Array) -> None:
        """Records the scores of the proposed positions, and lets the algorithm update itself.

        `scores` is as `Formulation.score` returns it, for ``rows(positions)``.
        """
        runs, count, _ = positions.shape
        if len(self.running) < runs:
            # The tracker takes scores for every run, and ignores those of a stopped one.
            padded = np.zeros((len(scores), runs, count))
            padded[:, self.running] = scores.reshape(len(scores), -1, count)
            scores = padded.reshape(len(scores), -1)
        fitness = self.tracker.record(positions, scores)
        self.pending = None
        self.spent += count
        if self.stops_early:
            self.running = self.tracker.running()
        if self.spent >= self.budget:
            return  # the last proposal may have been cut short, and nothing follows it
        rule = self.rule
        if self.budget < MAX_EVALUATIONS:  # a run with no budget gets its progress from the clock
            rule.progress = self.spent / self.budget
        if self.started:
            rule.accept(positions, fitness)
            rule.generation += 1
        else:
            rule.x, rule.fitness = positions, fitness
            rule.start()
            self.started = True

    def incumbent(self, run: int) -> Incumbent:
        """Returns the best design so far of the run with this index."""
        record = self.tracker.run(run)
        if not record.evaluations:
            raise InputError("nothing has been evaluated yet; call ask and tell first")
        return Incumbent.from_record(self.case, record, penalised=self.penalty is not None)

    def stopped_by(self, run: int, otherwise: str) -> str:
        """Returns "target", "stall" or "evaluations" if that ended the run, or else `otherwise`."""
        spent = "evaluations" if self.spent >= self.budget else None
        return self.tracker.stopped_by(run) or spent or otherwise

    def result(self, run: int) -> Result:
        stopped_by = self.stopped_by(run, "running")
        return self.incumbent(run).result(self.seeds[run], self.label, stopped_by)
