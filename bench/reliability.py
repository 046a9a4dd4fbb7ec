"""Counts how often the default solver misses the optimum, or a proof fails, on random cases."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from .random_cases import BELL_DELAWARE, BUDGETS, PATHS, check_case
from .timing import figure, table

SEEDS = range(20_000, 22_000)  # the solver was tuned on lower ones
BELL_DELAWARE_SEEDS = range(BELL_DELAWARE + 10_000, BELL_DELAWARE + 10_200)
#: Only one Bell-Delaware case in ten has tables, since ten seeds of it take half a minute.
BELL_DELAWARE_PATHS = (*["plain", "budget"] * 4, "plain", "tables")
LABELS = {"plain": "No budget", "budget": "With a budget", "tables": "With property tables"}
MISS, SECONDS = 1e-4, 10


def milliseconds(seconds):
    """Returns the median and the 99th percentile of some times, as text in milliseconds."""
    return " / ".join(map(figure, np.percentile(1000 * np.array(seconds), [50, 99])))


def row(label, cases):
    with_proof = [x for x in cases if x.proved is not None]
    proofs = ["", "", ""]
    if with_proof:
        proofs = [
            sum(not x.sound for x in with_proof),
            sum(not x.proved or x.proof_seconds > SECONDS for x in with_proof),
            milliseconds([x.proof_seconds for x in with_proof]),
        ]
    return [
        label,
        f"{len(cases):,}",
        sum(x.checked for x in cases),
        sum(x.miss > MISS and x.checked for x in cases),
        sum(x.miss > MISS and not x.checked for x in cases),
        sum(x.capped for x in cases),
        milliseconds([x.solver_seconds for x in cases]),
        *proofs,
    ]


def rows_by_path(prefix, cases):
    return [row(prefix + LABELS[path], [x for x in cases if x.path == path]) for path in PATHS]


def run():
    spawn = multiprocessing.get_context("spawn")  # a fork can deadlock once JAX has its threads
    with ProcessPoolExecutor(len(os.sched_getaffinity(0)), spawn) as pool:
        checked, shells = (
            list(pool.map(check_case, seeds, [paths[seed % len(paths)] for seed in seeds]))
            for seeds, paths in ((SEEDS, PATHS), (BELL_DELAWARE_SEEDS, BELL_DELAWARE_PATHS))
        )
    rows = [*rows_by_path("", checked), row("All of those", checked)]
    rows += rows_by_path("Bell-Delaware: ", shells)
    headings = ["Run", "Cases", "Checked against bounds", "Missed, though checked"]
    headings += ["Missed, and said to be unchecked", "Reached a cap or the budget", "Solver, ms"]
    headings += ["Unsound proofs", f"Open after {SECONDS} s", "Proof, ms"]
    return f"""## Random cases

Seeded cases of both exchangers and both levels, with up to 11 variables, stock sizes, two fins and
eight objectives (`bench/random_cases.py`). Their limits are loose, tight, equalities or impossible.
The budgets are from {min(BUDGETS):,} to {max(BUDGETS):,} evaluations. Each case is solved once,
and then proved on one core. With property tables there is no proof, and nine more seeds stand in.

A miss is a run that ends more than {MISS:g} from the best design known. A proof is unsound if
another search finds a feasible design beyond its bound. Times are the median and the 99th
percentile.

{table(headings, rows)}
"""
