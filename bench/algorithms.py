"""Compares the speed and the results of hxopt's algorithms with those of pygmo and mealpy."""

import functools
import json
import subprocess
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import hxopt as hx
from hxopt.algorithms._registry import ALGORITHMS

from .peers import with_numba, with_pygmo
from .timing import HEADLINES, figure, population, race, table

ROOT = Path(__file__).parent.parent
#: mealpy pins an old NumPy, so it gets a virtual environment of its own, in this folder.
MEALPY = ROOT / "build" / "mealpy"
#: The algorithms that are compared with mealpy's.
SHARED = ("PSO", "BBO", "GOA", "ICA", "Bat", "GA")
BUDGET, SEEDS = 20_000, 30


@functools.cache
def mealpy_python():
    """Installs mealpy in its own environment, and returns that environment's Python."""
    python = MEALPY / "bin" / "python"
    if not python.exists():
        venv.create(MEALPY, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "-q", "mealpy", "numba"], check=True)
    return python


def mealpy(*arguments):
    """Runs peers/with_mealpy.py with these arguments, and returns the list that it prints."""
    command = [mealpy_python(), "-m", "bench.peers.with_mealpy", *map(str, arguments)]
    return json.loads(subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)


def mealpy_version():
    command = [mealpy_python(), "-c", "import mealpy; print(mealpy.__version__)"]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def mealpy_cells(name):
    """Returns two table cells for an algorithm of mealpy: its median cost, and its crashes."""
    runs = mealpy(name, getattr(hx, name).population, BUDGET, SEEDS)
    costs = [cost or np.inf for cost, _ in filter(None, runs)]
    return [f"{np.median(costs):.2f}", f"{runs.count(None)} of {len(runs)}"]


def quality(case):
    """Returns a table of the costs that each algorithm reaches, in hxopt and in mealpy."""

    def costs_of(rule):
        results = hx.optimize_many(case, rule, seeds=range(SEEDS), evaluations=BUDGET)
        return [result.objective if result.feasible else np.inf for result in results]

    mealpy_python()
    with ThreadPoolExecutor(2) as pool:
        theirs = dict(zip(SHARED, pool.map(mealpy_cells, SHARED), strict=True))
    rows = []
    for kind in ALGORITHMS.values():
        costs = costs_of(kind())
        literal = (
            f"{np.median(costs_of(kind(literal=True))):.2f}" if hasattr(kind, "literal") else ""
        )
        ours = [np.isfinite(costs).sum(), f"{min(costs):.2f}", f"{np.median(costs):.2f}", literal]
        rows.append([kind.__name__, *ours, *theirs.get(kind.__name__, ["", ""])])
    headings = ["Algorithm", "Feasible", "Best", "Median", "In its literal form"]
    return table([*headings, "mealpy's median", "Its seeds that crashed"], rows)


def against_mealpy(case):
    """Returns a table of nanoseconds per evaluation, for each algorithm in both libraries."""
    rows = []
    for name in SHARED:
        solve = functools.partial(hx.optimize, case, getattr(hx, name)(population=50), seed=1)
        ours = theirs = np.inf
        for _ in range(3):
            ours = min(ours, race({name: solve})[name] / BUDGET)
            theirs = min(
                theirs, *(seconds for _, seconds in filter(None, mealpy(name, 50, 1000, 5)))
            )
        rows.append([name, figure(1e9 * ours), figure(1e9 * theirs), figure(theirs / ours)])
    return table(["Algorithm", "hxopt", "mealpy", "Ratio"], rows)


def against_pygmo(case):
    """Returns a table of nanoseconds per evaluation of PSO, in hxopt and in pygmo."""

    def runs(count):
        return lambda: hx.optimize_many(case, hx.PSO(), seeds=range(count), threads=1)

    seconds = race({"pygmo": lambda: with_pygmo.pso(50, BUDGET), 1: runs(1), 64: runs(64)})
    theirs = seconds.pop("pygmo") / BUDGET
    HEADLINES["64 PSO runs in lock-step, against pygmo"] = theirs * 64 * BUDGET / seconds[64]
    rows = [
        [count, *map(figure, (1e9 * ours, 1e9 * theirs, theirs / ours))]
        for count, total in seconds.items()
        for ours in [total / count / BUDGET]
    ]
    return table(["PSO runs in lock-step", "hxopt", "pygmo", "Ratio"], rows)


def run():
    case = hx.load("plate-fin-cost")
    X = population(case, 2000)
    scores = case.evaluate(X)
    ranked = np.where(
        scores.violation, with_numba.WORST_COST * (1 + scores.violation), scores.objective
    )
    np.testing.assert_allclose([with_numba.ranked_cost(x) for x in X], ranked, rtol=1e-10)
    return f"""## Algorithms

Nanoseconds per evaluation over a whole search of `plate-fin-cost`, at population 50 on one core.
The peers call the Numba model, and rank designs feasibility first as hxopt does.

{against_pygmo(case)}

{against_mealpy(case)}

The cost that each algorithm reaches with its defaults in {BUDGET:,} evaluations, over {SEEDS}
seeds. The optimum is {hx.optimize(case).objective:.2f}. mealpy {mealpy_version()} has the same
population, and its own defaults otherwise. A further seed makes up for each that crashes.

{quality(case)}
"""
