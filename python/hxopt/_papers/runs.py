"""Runs a paper's algorithm at the paper's settings, and in the paper's own form."""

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
_SETTLED = 0.01  # a run has converged once it is this near to where it ends
_MOST_DRAWS = 10**6  # for BBO's first habitats


@dataclass(frozen=True)
class Ending:
    """Where one seed ended. With a penalty that is the point it converged to, feasible or not."""

    objective: float
    feasible: bool
    #: The design and its outputs.
    values: dict[str, float]
    #: What the algorithm minimised, after each iteration. NaN while it has nothing feasible.
    curve: Array
    seconds: float


@dataclass(frozen=True)
class Run:
    settings: Mapping[str, Any]
    case: Case
    rule: Algorithm
    endings: list[Ending]
    optimum: float  # from the default solver

    @property
    def penalty(self) -> float | None:
        return self.settings.get("penalty")

    @property
    def label(self) -> str:
        return type(self.rule).__name__ + (f", R = {self.penalty:g}" if self.penalty else "")

    @property
    def leader(self) -> Ending:
        """The best that is feasible, or else the one with the least penalised objective."""
        return min(
            self.endings, key=lambda x: (not x.feasible, np.nan_to_num(x.curve[-1], nan=np.inf))
        )

    def facts(self) -> dict[str, Any]:
        """`best` and `median` count a seed that ends infeasible as infinitely bad."""
        sign = compiled(self.case).sign
        values = [sign * x.objective if x.feasible else math.inf for x in self.endings]
        near = (abs(x.curve - x.curve[-1]) <= _SETTLED * abs(x.curve[-1]) for x in self.endings)
        return {
            "case": self.case.name,
            "algorithm": type(self.rule).__name__,
            "population": self.rule.population,
            "generations": self.settings["generations"],
            "penalty": self.penalty,
            "feasible": sum(x.feasible for x in self.endings),
            "best": sign * min(values),
            "median": sign * float(np.median(values)),
            "optimum": self.optimum,
            "printed": self.settings.get("printed"),
            "seconds": float(np.mean([x.seconds for x in self.endings])),
            "iterations_to_converge": float(np.median([x.argmax() + 1 for x in near])),
            "best_ending": {key: getattr(self.leader, key) for key in ("objective", "feasible")},
        }


def _run_seed(
    case: Case, rule: Algorithm, iterations: int, penalty: float | None, seed: int
) -> Ending:
    # BBO's iterations begin once its habitats are feasible, and each takes two generations.
    is_bbo = isinstance(rule, BBO)
    stride = 2 if is_bbo else 1
    generations = stride * iterations
    fitness = []

    def follow(search: Search) -> bool:
        running = driver_of(search).rule
        if not is_bbo or running.fitness.max() < _core.INFEASIBLE:
            fitness.append(running.best_fitness.item())
        return len(fitness) >= generations + (1 if is_bbo else 0)

    budget = rule.population * generations + (_MOST_DRAWS if is_bbo else 0)
    settings = Settings(budget, penalty=penalty, callback=follow, threads=1)
    start = time.perf_counter()
    (result,) = solve_seeds(case, rule, [seed], settings)
    seconds = time.perf_counter() - start
    if result.stopped_by == "interrupt":
        raise KeyboardInterrupt
    curve = np.array(fitness[stride::stride] if is_bbo else fitness)
    curve[curve >= _core.INFEASIBLE] = np.nan
    end = result.penalty_optimum or vars(result)
    return Ending(
        end["objective"], not end["violation"], end["rating"] | end["design"], curve, seconds
    )


def run(settings: Mapping[str, Any]) -> Run:
    case = load(settings["case"], settings.get("convention"))
    kind = ALGORITHMS[settings["algorithm"]]
    literal = {"literal": True} if hasattr(kind, "literal") else {}
    rule = kind(population=settings.get("population", kind.population), **literal)
    iterations, penalty = settings["generations"], settings.get("penalty")
    endings = [_run_seed(case, rule, iterations, penalty, seed) for seed in range(SEEDS)]
    (optimum,) = solve_seeds(case, None, [0], Settings())
    return Run(settings, case, rule, endings, optimum.objective)


def study(settings: Mapping[str, Any]) -> list[Run]:
    pairs = itertools.zip_longest(settings["values"], settings.get("printed", ()))
    return [run({**settings, settings["vary"]: x, "printed": printed}) for x, printed in pairs]
