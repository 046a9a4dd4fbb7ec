"""Wraps a case as a problem for pygmo."""

import numpy as np

from hxopt._public_case import Case
from hxopt._util.arrays import Array
from hxopt.adapters._flat import Flat


class PygmoProblem:
    """A user-defined problem for pygmo, which prescribes the names of these methods."""

    def __init__(self, case: Case) -> None:
        self._flat = Flat(case, integers_last=True)
        self.design = self._flat.design

    def batch_fitness(self, designs: Array) -> Array:
        return self._flat.scores(np.reshape(designs, (-1, len(self._flat.low)))).T.ravel()

    def fitness(self, x: Array) -> Array:
        return self._flat.scores([x])[:, 0]

    def get_bounds(self) -> tuple[Array, Array]:
        return self._flat.low, self._flat.high

    def get_nic(self) -> int:
        """The number of inequality constraints."""
        return self._flat.constraints

    def get_nix(self) -> int:
        """The number of integer variables."""
        return int(self._flat.integer.sum())

    def get_name(self) -> str:
        return self._flat.case.name


def to_pygmo(case: Case) -> PygmoProblem:
    """A case for pygmo.

    Returns
    -------
    object
        For ``pygmo.problem``, with ``batch_fitness``. The integers come last, as pygmo has them.
    """
    return PygmoProblem(case)
