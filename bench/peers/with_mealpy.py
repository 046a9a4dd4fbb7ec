"""mealpy's algorithms on the Numba model. It runs in an environment of its own, without hxopt.

``python -m bench.peers.with_mealpy NAME POPULATION EVALUATIONS SEEDS`` prints a JSON list that has
the best cost (null if infeasible) and the seconds per evaluation for each seed, or null for a seed
that crashes. Further seeds make up for those.
"""

import json
import sys
import time
import warnings

import mealpy
import numpy as np

from .with_numba import HIGH, LOW, WORST_COST, ranked_cost

RULES = {
    "PSO": mealpy.PSO.OriginalPSO,
    "BBO": mealpy.BBO.OriginalBBO,
    "GOA": mealpy.GOA.OriginalGOA,
    "ICA": mealpy.ICA.OriginalICA,
    "Bat": mealpy.BA.OriginalBA,
    "GA": mealpy.GA.BaseGA,
}


def solve(name, population, evaluations, seed):
    """Returns one run's best cost, or None if it is infeasible, and its seconds per evaluation."""
    costs = []

    def objective(x):
        costs.append(ranked_cost(x))
        return costs[-1]

    problem = {"obj_func": objective, "bounds": mealpy.FloatVar(LOW, HIGH), "log_to": None}
    rule = RULES[name](epoch=evaluations // population, pop_size=population)
    start = time.perf_counter()
    rule.solve(problem | {"minmax": "min"}, seed=seed, termination={"max_fe": evaluations})
    seconds = (time.perf_counter() - start) / len(costs)
    best = min(costs[:evaluations])
    return (best if best < WORST_COST else None), seconds


def runs(count, *settings):
    """Calls `solve` with successive seeds until `count` succeed. A crash is listed as None."""
    done = []
    while len(done) - done.count(None) < count:
        try:
            with warnings.catch_warnings(action="ignore"):
                done.append(solve(*settings, len(done)))
        except IndexError:  # its ICA fails when an empire starts without colonies
            done.append(None)
    return done


if __name__ == "__main__":
    ranked_cost(np.array(HIGH))
    population, evaluations, seeds = map(int, sys.argv[2:])
    print(json.dumps(runs(seeds, sys.argv[1], population, evaluations)))
