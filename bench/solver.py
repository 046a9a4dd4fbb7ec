"""Times the default solver against SciPy's optimisers, to the same target."""

import time

import numpy as np

import hxopt as hx

from .peers import with_scipy
from .timing import HEADLINES, figure, table

SEEDS = 15
#: Settings for SciPy's differential evolution that suit this case.
TUNED = {"popsize": 7, "recombination": 0.95, "strategy": "randtobest1bin"}


def run():
    case = hx.load("plate-fin-cost")
    target = hx.prove(case, 1e-7).bound * (1 + 1e-6)

    def ours(seed, stop):
        result = hx.optimize(case, seed=seed, target=stop, threads=1)
        return result.feasible and result.objective <= target

    rivals = {
        "Default solver": lambda seed: ours(seed, target),
        "Default solver, with no target": lambda seed: ours(seed, None),
        "SciPy's differential evolution": lambda seed: with_scipy.evolve(target, seed),
        "The same, tuned": lambda seed: with_scipy.evolve(target, seed, **TUNED),
        "SLSQP from random starts": lambda seed: with_scipy.restart(target, seed),
    }
    runs = {name: [] for name in rivals}
    for seed in range(SEEDS + 1):
        for name, solve in rivals.items():
            solve(seed)  # so that none finds the caches filled by the one before it
            start = time.perf_counter()
            reached = solve(seed)
            runs[name].append((time.perf_counter() - start, reached))
    seconds = {name: np.median([s for s, _ in done[1:]]) for name, done in runs.items()}
    ratios = {name: s / seconds["Default solver"] for name, s in seconds.items()}
    HEADLINES["To the optimum, against SciPy's tuned differential evolution"] = ratios[
        "The same, tuned"
    ]
    HEADLINES["To the optimum, against SLSQP set up by hand"] = ratios["SLSQP from random starts"]
    rows = [
        [name, sum(ok for _, ok in runs[name][1:]), figure(1000 * s), figure(ratios[name])]
        for name, s in seconds.items()
    ]
    return f"""## The default solver

The median time to come within 1e-6 of the optimum of `plate-fin-cost`, over {SEEDS} seeds. Each
method stops at that target. Without one, the default solver goes on to look for other optima.

{table(["Method", "Reached", "Milliseconds", "Ratio"], rows)}

SciPy calls the Numba model. Differential evolution is vectorised, and tuned means
`{", ".join(f"{key}={value!r}" for key, value in TUNED.items())}`. SLSQP is set up by hand as in
hxopt: in logarithms, with compiled gradients, and with the layer count relaxed and then fixed.
"""
