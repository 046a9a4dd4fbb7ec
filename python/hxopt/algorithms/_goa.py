"""Implements the grasshopper optimisation algorithm."""

import math

from hxopt import _core
from hxopt._util.arrays import Array
from hxopt.algorithms._base import Algorithm, parameter, switch


class GOA(Algorithm):
    """The grasshopper optimisation algorithm (Farzin 2023, Eqs. 25, 29 and 30).

    >>> import hxopt as hx
    >>> hx.optimize(hx.load("plate-fin-cost"), hx.GOA(), seed=1).feasible
    True

    Parameters
    ----------
    population
        The number of grasshoppers.
    c_max, c_min
        The factor c, which shrinks the swarm, at the start and at the end of the budget.
    intensity, length
        f and l of the social force s(r) = f exp(-r / l) - exp(-r).
    literal
        Take each variable's r from the distance along that variable alone, as Eq. 29 has it. By
        default it is the Euclidean distance, as in Eq. 24.

    Notes
    -----
    The paper gives no f and l; the defaults are those of Saremi, Mirjalili and Lewis 2017. Nor
    does it give a unit for r, though s(r) is 0 at r = 2.079 whatever the unit. As in that source,
    distances are mapped onto [1, 4]: from 0 to the diagonal of the box, or to its edge, with each
    variable scaled to its range. Eq. 29 has no random term, so a run depends on its first
    population alone.
    """

    population: int = parameter(18, low=2)
    c_max: float = parameter(1.0, high=100, above=True)
    c_min: float = parameter(1e-5)
    intensity: float = parameter(0.5, high=100)
    length: float = parameter(1.5, above=True)
    literal: bool = switch()

    def _check(self) -> None:
        super()._check()
        self._require_order("c_min", "c_max")

    def propose(self) -> Array:
        c = self.c_max - self.progress * (self.c_max - self.c_min)  # Eq. 30
        # The social force takes r = offset + stretch * distance, which maps distances onto [1, 4].
        stretch = 3 if self.literal else 3 / math.sqrt(self.x.shape[2])
        offset = 1
        forces = _core.social_forces(
            self.x, self.intensity, self.length, offset, stretch, self.literal
        )
        return self.best + c * c / 2 * forces  # Eq. 29, in which ub - lb is 1
