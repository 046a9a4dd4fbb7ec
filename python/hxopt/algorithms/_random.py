"""Provides random numbers for many runs at once, with an independent stream for each run."""

import hashlib
from collections.abc import Sequence

import numpy as np

from hxopt import _core
from hxopt._util.arrays import Array, Indices, Mask


def _state(seed: int) -> int:
    """Returns a stream's initial state: a hash, so that neighbouring seeds are unrelated."""
    return int.from_bytes(hashlib.blake2b(str(seed).encode(), digest_size=8).digest(), "little")


class Random:
    """One random stream for each run. Each method returns an array of shape (runs, *shape).

    A run's numbers do not depend on the other runs, as long as the shapes asked for do not.
    """

    def __init__(self, seeds: Sequence[int]) -> None:
        self._streams = _core.RandomStreams([_state(seed) for seed in seeds])

    def uniform(self, *shape: int, low: float = 0.0, high: float = 1.0) -> Array:
        """Uniform on [low, high)."""
        return self._streams.uniform(low, high, shape)

    def chance(self, odds: float, *shape: int) -> Mask:
        """True with the probability `odds`."""
        return self._streams.chance(odds, shape)

    def integers(self, count: int, *shape: int) -> Indices:
        """Uniform on 0, 1, ..., count - 1."""
        return self._streams.integers(count, shape)

    def roulette(self, weights: Array, *shape: int) -> Indices:
        """Indices with chances in proportion to `weights`, which is (n,) or (runs, n)."""
        return self._streams.roulette(weights, shape)

    def normal(self, *shape: int) -> Array:
        """Standard normal, by the method of Box and Muller."""
        radius = np.sqrt(-2 * np.log1p(-self.uniform(*shape)))
        normal: Array = radius * np.cos(2 * np.pi * self.uniform(*shape))
        return normal


def core_streams(random: Random) -> _core.RandomStreams:
    """Returns the core's generator, for the draws that `Random` lacks, such as random bits."""
    return random._streams  # noqa: SLF001 (the only access from outside the class)
