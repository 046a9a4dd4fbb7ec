"""Places the tubes in a shell's cross-section, for the sketch."""

import itertools

import numpy as np
from numpy.typing import NDArray

#: In pitches: the step along a row, and the step from one row to the next. The flow is vertical.
_STEPS = {
    "triangular": (1, np.exp(1j * np.pi / 3)),
    "square": (1, 1j),
    "rotated-square": (np.sqrt(2), np.exp(1j * np.pi / 4)),
}
#: For each number of passes, the heights of the horizontal lanes (gaps between passes), in radii of
#: the bundle. They divide it into equal parts. From 4 passes on there is a vertical lane too.
_LANES: dict[int, list[float]] = {1: [], 2: [0], 4: [0], 6: [-0.265, 0.265], 8: [-0.404, 0, 0.404]}


def tube_centres(
    layout: str, passes: int, count: int, radius: float, u_tubes: bool
) -> NDArray[np.complex128]:
    """Returns the centres of at most `count` tubes, as complex numbers x + iy in tube pitches.

    They lie within `radius` pitches of the axis, and clear of the lanes between the passes. Of four
    shifts of the lattice, the one that fits the most tubes is used, from the axis outwards.
    """
    along, up = _STEPS[layout]
    indices = np.arange(-2 * int(radius) - 2, 2 * int(radius) + 3)
    lattice = (indices[:, np.newaxis] * along + indices * up).ravel()
    candidates = []
    for shift_along, shift_up in itertools.product((0, 0.5), repeat=2):
        centres = lattice + shift_along * along + shift_up * up
        clear = abs(centres) <= radius
        for height in _LANES[passes]:
            lane = round(height * radius / up.imag) * up.imag
            # The middle lane of a U-tube bundle is wider, to leave room for the bends.
            half_width = 1.19 if u_tubes and not height else 0.6
            clear &= abs(centres.imag - lane) > half_width
        if passes >= 4:
            clear &= abs(centres.real) > 0.6
        candidates.append(centres[clear])
    best: NDArray[np.complex128] = max(candidates, key=len)
    return best[np.argsort(abs(best), kind="stable")[:count]]
