"""SciPy's optimisers on the Numba model. Each stops as soon as it reaches `target`."""

import numba
import numpy as np
from scipy.optimize import differential_evolution, minimize

from .with_numba import HIGH, LOW, ranked_cost, rate_plate_fin

_BOTTOM, _TOP = np.log(LOW), np.log(HIGH)
_jit = numba.njit(fastmath=True, error_model="numpy")


@_jit
def _ranked_costs(X):
    return np.array([ranked_cost(X[:, i]) for i in range(X.shape[1])])


def evolve(target, seed, **settings):
    """Whether the vectorised differential evolution reached `target`."""
    found = differential_evolution(
        _ranked_costs,
        list(zip(LOW, HIGH, strict=True)),
        vectorized=True,
        updating="deferred",
        maxiter=3000,
        tol=0,
        polish=False,
        callback=lambda intermediate_result: intermediate_result.fun <= target,
        seed=seed,
        **settings,
    )
    return found.fun <= target


@_jit
def _rows(z):
    """Returns the log of the cost, and then constraints that must be >= 0. `z` is log(design)."""
    x = np.exp(z)
    cost, duty, dp_hot, dp_cold, stack, re_hot, re_cold, alpha, delta, gamma = rate_plate_fin(
        x[0], x[1], x[2], x[3], x[4], x[5], x[6]
    )
    ratios = [cost, duty / 1069.8e3, 9500 / dp_hot, 8000 / dp_cold, 1.5 / stack]
    for value, low, high in (
        (re_hot, 120.0, 1e4),
        (re_cold, 120.0, 1e4),
        (alpha, 0.134, 0.997),
        (delta, 0.012, 0.048),
        (gamma, 0.041, 0.121),
    ):
        ratios += [value / low, high / value]
    return np.log(np.array(ratios))


@_jit
def _slopes(z):
    """Returns the Jacobian of `_rows`, by forward differences."""
    here = _rows(z)
    slopes = np.empty((len(here), len(z)))
    for i in range(len(z)):
        moved = z.copy()
        moved[i] += 1e-7
        slopes[:, i] = (_rows(moved) - here) / 1e-7
    return slopes


def _descend(z, bottom, top):
    return minimize(
        lambda z: _rows(z)[0],
        z,
        jac=lambda z: _slopes(z)[0].copy(),
        method="SLSQP",
        bounds=np.column_stack([bottom, top]),
        constraints={
            "type": "ineq",
            "fun": lambda z: _rows(z)[1:],
            "jac": lambda z: _slopes(z)[1:],
        },
        options={"ftol": 1e-11},
    ).x


def restart(target, seed):
    """Whether multi-start SLSQP in logarithms reached `target`.

    The layer count is first continuous, and is then rounded each way.
    """
    random = np.random.default_rng(seed)
    for _ in range(200):
        z = _descend(np.log(random.uniform(LOW, HIGH)), _BOTTOM, _TOP)
        layers = np.exp(z[6])
        for whole in sorted({np.floor(layers), np.ceil(layers)}, key=lambda n: abs(n - layers)):
            z[6] = np.log(max(whole, 1))
            held = _descend(z, [*_BOTTOM[:6], z[6]], [*_TOP[:6], z[6]])
            if ranked_cost(np.exp(held)) <= target:
                return True
    return False
