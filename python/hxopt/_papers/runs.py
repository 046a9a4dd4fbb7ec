"""Runs a paper's algorithm with the paper's settings, in the literal form that the paper gives.

Fitness is the one number by which an algorithm ranks designs, and lower is better. Without a
penalty, an infeasible design's is at least `_core.INFEASIBLE`. In biogeography-based optimisation
(BBO), a habitat is a member of the population.
"""

import itertools
import math
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hxopt import _core
from hxopt._io.load import load
from hxopt._public_case import Case, compiled
from hxopt._solvers.runs import Settings, solve_seeds
from hxopt._solvers.search import Search, driver_of
from hxopt._util.arrays import Array
from hxopt.algorithms import BBO, Algorithm
from hxopt.algorithms._registry import ALGORITHMS

SEEDS = 10
_CONVERGED_WITHIN = 0.01  # a run has converged once it is within this share of its final value
_MAX_BBO_DRAWS = 10**6  # extra evaluations that BBO may use to draw feasible first habitats


@dataclass(frozen=True)
class SeedResult:
    """One seed's final design: with a penalty, the point it converged to, feasible or not."""

    objective: float
    feasible: bool
    #: The design and its outputs.
    values: dict[str, float]
    #: The best fitness after each iteration. Without a penalty, it is NaN until one is feasible.
    curve: Array
    seconds: float


@dataclass(frozen=True)
class Run:
    """One experiment of a paper, repeated for `SEEDS` seeds. `settings` is its TOML section."""

    settings: Mapping[str, Any]
    case: Case
    rule: Algorithm
    seed_results: list[SeedResult]
    optimum: float  # from the default solver

    @property
    def penalty(self) -> float | None:
        """The factor R of the static penalty, or None if designs are ranked feasibility first."""
        return self.settings.get("penalty")

    @property
    def label(self) -> str:
        return type(self.rule).__name__ + (f", R = {self.penalty:g}" if self.penalty else "")

    @property
    def best_result(self) -> SeedResult:
        """The best seed that ends feasible or, if none does, the one with the least fitness."""
        return min(
            self.seed_results,
            key=lambda x: (not x.feasible, np.nan_to_num(x.curve[-1], nan=np.inf)),
        )

    def statistics(self) -> dict[str, Any]:
        """Returns the run's statistics. "best" and "median" count an infeasible seed as worst."""
        sign = compiled(self.case).sign
        values = [sign * x.objective if x.feasible else math.inf for x in self.seed_results]
        curves = (x.curve for x in self.seed_results)
        converged = (abs(x - x[-1]) <= _CONVERGED_WITHIN * abs(x[-1]) for x in curves)
        return {
            "case": self.case.name,
            "algorithm": type(self.rule).__name__,
            "population": self.rule.population,
            "generations": self.settings["generations"],
            "penalty": self.penalty,
            "feasible": sum(x.feasible for x in self.seed_results),
            "best": sign * min(values),
            "median": sign * float(np.median(values)),
            "optimum": self.optimum,
            "printed": self.settings.get("printed"),
            "seconds": float(np.mean([x.seconds for x in self.seed_results])),
            "iterations_to_converge": float(np.median([x.argmax() + 1 for x in converged])),
            "best_ending": {
                key: getattr(self.best_result, key) for key in ("objective", "feasible")
            },
        }


def _run_seed(
    case: Case, rule: Algorithm, iterations: int, penalty: float | None, seed: int
) -> SeedResult:
    """Runs one seed for the paper's number of `iterations`, recording its convergence curve."""
    # BBO's iterations begin once its habitats are feasible, and each takes two generations.
    is_bbo = isinstance(rule, BBO)
    stride = 2 if is_bbo else 1
    generations = stride * iterations
    fitness = []

    def record_fitness(search: Search) -> bool:
        """Records a generation's best fitness, and returns True when the run should stop."""
        running = driver_of(search).rule
        if not is_bbo or running.fitness.max() < _core.INFEASIBLE:
            fitness.append(running.best_fitness.item())
        # BBO's first entry is its starting population, which the curve leaves out.
        return len(fitness) >= generations + (1 if is_bbo else 0)

    budget = rule.population * generations + (_MAX_BBO_DRAWS if is_bbo else 0)
    settings = Settings(budget, penalty=penalty, callback=record_fitness, threads=1)
    start = time.perf_counter()
    (result,) = solve_seeds(case, rule, [seed], settings)
    seconds = time.perf_counter() - start
    if result.stopped_by == "interrupt":
        raise KeyboardInterrupt
    curve = np.array(fitness[stride::stride] if is_bbo else fitness)
    curve[curve >= _core.INFEASIBLE] = np.nan
    # With a penalty, report the design that the run converged to, not the best feasible one.
    end = result.penalty_optimum or vars(result)
    return SeedResult(
        end["objective"], not end["violation"], end["rating"] | end["design"], curve, seconds
    )


def run(settings: Mapping[str, Any]) -> Run:
    """Runs the experiment that a ``[run.NAME]`` section describes."""
    case = load(settings["case"], settings.get("convention"))
    kind = ALGORITHMS[settings["algorithm"]]
    literal = {"literal": True} if hasattr(kind, "literal") else {}
    rule = kind(population=settings.get("population", kind.population), **literal)
    iterations, penalty = settings["generations"], settings.get("penalty")
    seed_results = [_run_seed(case, rule, iterations, penalty, seed) for seed in range(SEEDS)]
    (optimum,) = solve_seeds(case, algorithm=None, seeds=[0], settings=Settings())
    return Run(settings, case, rule, seed_results, optimum.objective)


def study(settings: Mapping[str, Any]) -> list[Run]:
    """Runs a ``[study.NAME]`` section: one experiment for each value of the setting it varies."""
    pairs = itertools.zip_longest(settings["values"], settings.get("printed", ()))
    return [run({**settings, settings["vary"]: x, "printed": printed}) for x, printed in pairs]
