"""Solves many small systems of equations at once. Each row of a table is one system."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hxopt._util.arrays import Array, Indices

_MOST_STEPS = 60
_LONGEST_STEP = 2.0
_SETTLED = 1e-8  # a step this short leaves an error of about its square
_MET = 1e-10  # a residual, where the steps cannot settle
_SINGULAR = 1e-9  # the determinant of slopes that are scaled to about 1


@dataclass(frozen=True)
class Equations:
    #: From places (n, rows) and their rows' numbers to the residuals (n, rows) and their slopes
    #: (n, n, rows). NaN where there are none.
    linearise: Callable[[Array, Indices], tuple[Array, Array]]
    low: Array  # (n, 1)
    high: Array


def _newton_step(residuals: Array, slopes: Array) -> Array:
    """NaN where the slopes are singular."""
    if len(residuals) == 1:
        return np.asarray(-residuals / slopes[0])
    matrices = np.moveaxis(slopes, 2, 0)
    scaled = matrices / abs(matrices).max(axis=1, keepdims=True)
    scaled /= abs(scaled).max(axis=2, keepdims=True)
    sound = abs(np.linalg.det(np.nan_to_num(scaled))) > _SINGULAR
    step = np.full(residuals.shape, np.nan)
    step[:, sound] = -np.linalg.solve(matrices[sound], residuals.T[sound, :, None])[..., 0].T
    return step


def newton(equations: Equations, rows: Indices, starts: Array) -> Array:
    """The roots, or NaN. A step that does not lower the residuals is halved."""
    roots = np.full(starts.shape, np.nan)
    left, places, before = np.arange(len(rows)), starts, starts
    least = np.full(len(rows), np.inf)
    for _ in range(_MOST_STEPS):
        if not len(left):
            break
        residuals, slopes = equations.linearise(places, rows[left])
        error, step = abs(residuals).max(axis=0), _newton_step(residuals, slopes)
        length = abs(step).max(axis=0)
        step *= np.minimum(_LONGEST_STEP / length, 1)
        following = np.clip(places + step, equations.low, equations.high)
        better = (error < least) & (length < np.inf)
        if not better.all():
            following = np.where(better, following, (before + places) / 2)
            places = np.where(better, places, before)
        least = np.where(better, error, least)
        ended = ~(abs(following - places).max(axis=0) > _SETTLED)
        places, before = following, places
        if ended.any():
            solved = ended & ((better & (length <= _SETTLED)) | (least <= _MET))
            roots[:, left[solved]] = places[:, solved]
            left, least = left[~ended], least[~ended]
            places, before = places[:, ~ended], before[:, ~ended]
    return roots


def bisect(equations: Equations, rows: Indices, low: Array, high: Array) -> Array:
    """For one equation whose residual changes sign in between. NaN where it does so by a jump."""

    def residual(places: Array) -> Array:
        return np.asarray(equations.linearise(places[None], rows)[0][0])

    sign = np.sign(residual(low))
    for _ in range(_MOST_STEPS if len(rows) else 0):
        middle = (low + high) / 2
        beyond = residual(middle) * sign > 0
        low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
    return np.where(abs(residual(low)) <= _MET, low, np.nan)
