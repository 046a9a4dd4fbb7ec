"""Benchmarks Bell-Delaware: its rating against Numba, and its search against enumeration."""

import functools
import itertools
import math

import numpy as np

import hxopt as hx
from hxopt._public_case import compiled

from .timing import HEADLINES, check_peer, figure, population, race, table

SERVICES = [f"bell-delaware-{name}" for name in ("methanol", "kerosene", "water")]
ROWS = 1_000_000


def enumerated(case):
    """Rates every design of an all-discrete case, and returns the least feasible objective."""
    values = [v.choices or np.arange(v.low, v.high + 1) for v in compiled(case).space.variables]
    grid = np.meshgrid(*values[2:], indexing="ij")
    X = np.empty((grid[0].size, len(values)), order="F")
    X[:, 2:] = np.column_stack([axis.ravel() for axis in grid])
    best = math.inf
    for X[:, :2] in itertools.product(*values[:2]):
        scores = case.evaluate(X, 1)
        best = scores.objective[scores.violation == 0].min(initial=best)
    return best


def rating_rows():
    from .peers import bell_delaware, with_numba

    case = hx.load(SERVICES[0], bell_delaware.HELD)
    numba = with_numba.batched(bell_delaware.row)
    check_peer(case, "Numba", lambda X: numba(X, 1))
    X = population(case, ROWS)
    seconds = race({"hxopt": lambda: case.evaluate(X, 1), "Numba": lambda: numba(X, 1)})
    HEADLINES["A million Bell-Delaware designs, against Numba"] = (
        seconds["Numba"] / seconds["hxopt"]
    )
    return [
        [name, figure(1e9 * s / ROWS), figure(s / seconds["hxopt"])] for name, s in seconds.items()
    ]


def search_row(name):
    case = hx.load(name)
    best = enumerated(case)
    results, proof = hx.optimize_many(case, seeds=range(20)), hx.prove(case, threads=1)
    assert proof.proved
    assert proof.bound <= best
    seconds = race(
        {
            "solver": functools.partial(hx.optimize, case, seed=0),
            "proof": functools.partial(hx.prove, case, threads=1),
            "all": functools.partial(enumerated, case),
        },
        rounds=3,
    )
    count = math.prod(variable.size for variable in compiled(case).space.variables)
    agreeing = sum(math.isclose(result.objective, best, rel_tol=1e-12) for result in results)
    return [f"`{name}`", f"{count:,.0f}", f"{agreeing} of 20", *map(figure, seconds.values())]


def run():
    headings = [
        "Case",
        "Designs",
        "Seeds that find the best",
        "Solver, s",
        "Proof, s",
        "Rating all, s",
    ]
    return f"""## Bell-Delaware

`case.evaluate` on {ROWS:,} designs of `{SERVICES[0]}`, in the triangular layout and with
every rule as a limit, on one core. Numba computes only the regimes that a design is in.

{table(["Tool", "ns per design", "Ratio"], rating_rows())}

Every variable of these cases is discrete, so the best design is known from a rating of them all.

{table(headings, list(map(search_row, SERVICES)))}
"""
