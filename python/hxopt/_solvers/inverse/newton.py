"""Solves many small systems of equations at once, by Newton's method or bisection.

Each row of the caller's batch is one system of n equations in n unknowns. In the arrays here, the
last axis runs over those rows.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hxopt._util.arrays import Array, Indices

_MAX_ITERATIONS = 60
_MAX_STEP = 2.0  # the most that one step may change any unknown
_STEP_TOLERANCE = 1e-8  # a step this short leaves an error of about its square
_RESIDUAL_TOLERANCE = 1e-10  # a point with a residual this small is a root, whatever its step
_MIN_DETERMINANT = 1e-9  # below this, a Jacobian with entries scaled to about 1 is singular


@dataclass(frozen=True)
class Equations:
    """A batch of systems of equations, with bounds on their unknowns."""

    #: Takes points (n, rows) and the indices of their rows in the batch. Returns the residuals
    #: (n, rows) and the Jacobians (n, n, rows), with NaN where they cannot be computed.
    linearise: Callable[[Array, Indices], tuple[Array, Array]]
    low: Array  # (n, 1)
    high: Array  # (n, 1)


def _newton_step(residuals: Array, jacobians: Array) -> Array:
    """Returns the Newton step of each system. It is not finite where the Jacobian is singular."""
    if len(residuals) == 1:
        return np.asarray(-residuals / jacobians[0])
    matrices = np.moveaxis(jacobians, 2, 0)
    scaled = matrices / abs(matrices).max(axis=1, keepdims=True)
    scaled /= abs(scaled).max(axis=2, keepdims=True)
    regular = abs(np.linalg.det(np.nan_to_num(scaled))) > _MIN_DETERMINANT
    step = np.full(residuals.shape, np.nan)
    step[:, regular] = -np.linalg.solve(matrices[regular], residuals.T[regular, :, None])[..., 0].T
    return step


def newton(equations: Equations, rows: Indices, starts: Array) -> Array:
    """Returns a root (n, rows) of each of the systems `rows`, or NaN where none is found.

    This is a damped Newton's method from the points `starts`. A step is capped in length, clipped
    to the bounds, and halved if it does not lower the largest residual.
    """
    roots = np.full(starts.shape, np.nan)
    # `active` indexes the systems that are still iterating, and the other arrays hold only those.
    active, points, previous = np.arange(len(rows)), starts, starts
    best_error = np.full(len(rows), np.inf)
    for _ in range(_MAX_ITERATIONS):
        if not len(active):
            break
        residuals, jacobians = equations.linearise(points, rows[active])
        error, step = abs(residuals).max(axis=0), _newton_step(residuals, jacobians)
        step_length = abs(step).max(axis=0)
        step *= np.minimum(_MAX_STEP / step_length, 1)
        next_points = np.clip(points + step, equations.low, equations.high)
        improved = (error < best_error) & (step_length < np.inf)
        if not improved.all():
            # Backtrack: try half way to the last accepted point, and keep that as the base.
            next_points = np.where(improved, next_points, (previous + points) / 2)
            points = np.where(improved, points, previous)
        best_error = np.where(improved, error, best_error)
        # Negated, so that a system with a NaN step ends too.
        ended = ~(abs(next_points - points).max(axis=0) > _STEP_TOLERANCE)
        points, previous = next_points, points
        if ended.any():
            converged = improved & (step_length <= _STEP_TOLERANCE)
            solved = ended & (converged | (best_error <= _RESIDUAL_TOLERANCE))
            roots[:, active[solved]] = points[:, solved]
            active, best_error = active[~ended], best_error[~ended]
            points, previous = points[:, ~ended], previous[:, ~ended]
    return roots


def bisect(equations: Equations, rows: Indices, low: Array, high: Array) -> Array:
    """Returns a root of each one-equation system, whose residual changes sign from `low` to `high`.

    The result is NaN where the residual jumps across 0 without reaching it.
    """

    def residual(points: Array) -> Array:
        return np.asarray(equations.linearise(points[None], rows)[0][0])

    sign = np.sign(residual(low))
    for _ in range(_MAX_ITERATIONS if len(rows) else 0):
        middle = (low + high) / 2
        root_is_above = residual(middle) * sign > 0
        low, high = np.where(root_is_above, middle, low), np.where(root_is_above, high, middle)
    return np.where(abs(residual(low)) <= _RESIDUAL_TOLERANCE, low, np.nan)
