"""Compiles the equations of plate_fin.py and shell_and_tube.py with Numba, with fastmath."""

import numba
import numpy as np

from . import plate_fin, shell_and_tube

#: The bounds of the variables of `plate-fin-cost`.
LOW = 0.1, 0.1, 2e-3, 1e-4, 100.0, 1e-3, 1.0
HIGH = 1.0, 1.0, 1e-2, 2e-4, 1000.0, 1e-2, 200.0
WORST_COST = 2e4  # above that of any feasible design

_jit = numba.njit(fastmath=True, error_model="numpy")
_inline = numba.njit(fastmath=True, error_model="numpy", inline="always")
rate_plate_fin, _score = _inline(plate_fin.rate), _inline(plate_fin.score)
_shell_and_tube = _jit(shell_and_tube.equations)


@_jit
def plate_fin_row(x):
    return _score(rate_plate_fin(x[0], x[1], x[2], x[3], x[4], x[5], x[6]))


@_jit
def shell_and_tube_row(x):
    return _shell_and_tube(x[0], x[1], x[2], x[3])


@_jit
def ranked_cost(x):
    """One number that ranks designs feasibility first, for optimisers that take no limits."""
    cost, violation = _score(rate_plate_fin(x[0], x[1], x[2], x[3], x[4], x[5], np.rint(x[6])))
    return cost if violation == 0 else WORST_COST * (1 + violation)


def batched(row):
    """Returns a function ``score(X, threads)`` that applies `row` to each design of X."""

    def loop(X):
        scores = np.empty((2, len(X)))
        for i in numba.prange(len(X)):
            scores[0, i], scores[1, i] = row(X[i])
        return scores

    serial = _jit(loop)
    parallel = numba.njit(fastmath=True, error_model="numpy", parallel=True)(loop)

    def score(X, threads):
        if threads == 1 or len(X) < 200:  # where the parallel loop would be the slower one
            return serial(X)
        numba.set_num_threads(threads)
        return parallel(X)

    return score
