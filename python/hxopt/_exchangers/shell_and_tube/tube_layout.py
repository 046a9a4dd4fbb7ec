"""Where the tubes lie in the shell, for a drawing."""

import itertools

import numpy as np
from numpy.typing import NDArray

#: In pitches: the step along a row, and the step from one row to the next. The flow is vertical.
_STEPS = {
    "triangular": (1, np.exp(1j * np.pi / 3)),
    "square": (1, 1j),
    "rotated-square": (np.sqrt(2), np.exp(1j * np.pi / 4)),
}
#: For each number of passes, the heights of the horizontal lanes, in radii of the bundle. They
#: divide it into equal parts. From 4 passes on there is a vertical lane too.
_LANES: dict[int, list[float]] = {1: [], 2: [0], 4: [0], 6: [-0.265, 0.265], 8: [-0.404, 0, 0.404]}


def tube_centres(
    layout: str, passes: int, count: int, radius: float, u_tubes: bool
) -> NDArray[np.complex128]:
    """At most `count`, within `radius` of the axis. Lengths are in pitches."""
    along, up = _STEPS[layout]
    reach = np.arange(-2 * int(radius) - 2, 2 * int(radius) + 3)
    lattice = (reach[:, np.newaxis] * along + reach * up).ravel()
    fitting = []
    for shift_along, shift_up in itertools.product((0, 0.5), repeat=2):
        centres = lattice + shift_along * along + shift_up * up
        clear = abs(centres) <= radius
        for height in _LANES[passes]:
            lane = round(height * radius / up.imag) * up.imag
            clear &= abs(centres.imag - lane) > (1.19 if u_tubes and not height else 0.6)
        if passes >= 4:
            clear &= abs(centres.real) > 0.6
        fitting.append(centres[clear])
    most: NDArray[np.complex128] = max(fitting, key=len)
    return most[np.argsort(abs(most), kind="stable")[:count]]
