"""Wraps a benchmark problem of IOHexperimenter (``ioh``) as an objective function."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, import_extra, short_repr


class IohFunction:
    """A callable that evaluates an ioh problem for each row of a population.

    Unlike the ioh problem itself it can be pickled, so that a study can send it to other processes.
    """

    def __init__(self, problem: Any) -> None:
        kinds = import_extra("ioh", "ioh", "Problem.from_ioh").problem
        if not isinstance(problem, kinds.RealSingleObjective | kinds.IntegerSingleObjective):
            raise InputError(f"problem is {short_repr(problem)}; it must come from ioh.get_problem")
        self._problem = problem
        #: Whether the variables are integers.
        self.whole = isinstance(problem, kinds.IntegerSingleObjective)

    def __call__(self, X: Array) -> Array:
        return np.array(self._problem((X.astype(int) if self.whole else X).tolist()))

    def __reduce__(self) -> tuple[Callable[..., "IohFunction"], tuple[Any, ...]]:
        metadata = self._problem.meta_data
        key = metadata.problem_id, metadata.instance, metadata.n_variables
        ioh = import_extra("ioh", "ioh", "Problem.from_ioh")
        # ioh's benchmark suites, whose problems can be created again from `key`.
        for family in ("BBOB", "SBOX", "PBO", "CEC2013", "CEC2022"):
            if isinstance(self._problem, getattr(ioh.problem, family, ())):
                return _rebuilt, (family, *key)
        raise InputError(
            f"ioh's problem {metadata.name} cannot be sent to another process; give workers=1"
        )


def _rebuilt(family: str, number: int, instance: int, variables: int) -> IohFunction:
    """Recreates an `IohFunction` when it is unpickled. Pickles refer to this function by name."""
    ioh = import_extra("ioh", "ioh", "Problem.from_ioh")
    return IohFunction(getattr(ioh.problem, family).create(number, instance, variables))
