"""Random numbers with a leading axis of runs."""

import hashlib
from collections.abc import Sequence

import numpy as np

from .. import _core
from .._types import Array, Indices, Mask


def _state(seed: int) -> int:
    """Hashed, so that neighbouring seeds give unrelated streams."""
    return int.from_bytes(hashlib.blake2b(str(seed).encode(), digest_size=8).digest(), "little")


class Random:
    """One stream a run. Each method returns an array of shape (runs, *shape).

    A run's numbers do not depend on the other runs, as long as the shapes asked for do not.
    """

    def __init__(self, seeds: Sequence[int]) -> None:
        self._streams = _core.RandomStreams([_state(seed) for seed in seeds])

    def uniform(self, *shape: int, low: float = 0.0, high: float = 1.0) -> Array:
        """Uniform on [low, high)."""
        return self._streams.uniform(low, high, shape)

    def chance(self, odds: float, *shape: int) -> Mask:
        """True with that probability."""
        return self._streams.chance(odds, shape)

    def integers(self, count: int, *shape: int) -> Indices:
        """Uniform on 0, 1, ..., count - 1."""
        return self._streams.integers(count, shape)

    def roulette(self, weights: Array, *shape: int) -> Indices:
        """Indices with chances in proportion to `weights`, which is (n,) or (runs, n)."""
        return self._streams.roulette(weights, shape)

    def _bits(self, width: int, chance: float, *shape: int) -> Indices:
        """Whole numbers in which each of the `width` lowest bits is set with that chance."""
        return self._streams.bits(width, chance, shape)

    def _deflected(self, vectors: Array, max_angle: float) -> Array:
        """Each vector turned towards a random direction, by an angle uniform within `max_angle`."""
        return self._streams.deflected(vectors, max_angle)

    def normal(self, *shape: int) -> Array:
        """Standard normal, by the method of Box and Muller."""
        radius = np.sqrt(-2 * np.log1p(-self.uniform(*shape)))
        normal: Array = radius * np.cos(2 * np.pi * self.uniform(*shape))
        return normal
