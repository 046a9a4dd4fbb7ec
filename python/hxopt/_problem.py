"""A user's own function as something to optimise."""

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._errors import InputError, check_count, check_number, shown, unknown
from ._limits import Limit
from ._space import Space, Variable, read_variable
from ._target import Smooth, Target, as_floats
from ._types import Array

_MAX_WHOLE = 2**53


class Problem(Target):
    """Your own vectorised function, for `optimize`, `optimize_many` and `Search`.

    >>> import hxopt as hx
    >>> problem = hx.Problem(
    ...     lambda X: (X[:, 0] - 0.3) ** 2 + (X[:, 1] - 2.4) ** 2,
    ...     {"x": (-1, 1), "n": (0, 5)},
    ...     integers=["n"],
    ...     constraints=lambda X: 0.5 - X[:, 0],
    ... )
    >>> design = hx.optimize(problem, seed=1).design
    >>> round(design["x"], 6), design["n"]
    (0.5, 2)

    Parameters
    ----------
    function
        From designs (n, variables) to their objectives (n,). NaN marks an impossible design.
    variables
        A ``(low, high)`` pair for each variable, in a list or by name. ``{"min": .., "max": ..}``
        and ``{"choices": [..]}`` may stand for a pair. Unnamed variables are x0, x1 and so on.
    integers
        The names of the variables that take whole numbers. The functions never see other values.
    constraints
        From designs to (n,) or (n, constraints). A design is feasible if none is above 1e-9.
    maximize
        Whether a greater objective is better.
    """

    def __init__(
        self,
        function: Callable[[Array], ArrayLike],
        variables: Mapping[str, Any] | Sequence[Any] | Array,
        *,
        integers: Iterable[str] = (),
        constraints: Callable[[Array], ArrayLike] | None = None,
        maximize: bool = False,
    ) -> None:
        for key, given in (("function", function), ("constraints", constraints)):
            if not callable(given) and (key, given) != ("constraints", None):
                raise InputError(f"{key} is {shown(given)}; it must be a function of an array")
        if not isinstance(maximize, bool):
            raise InputError(f"maximize is {shown(maximize)}; it must be True or False")
        self._function, self._constraints, self._maximize = function, constraints, maximize
        self._space = Space(_read_variables(variables, integers))
        self._scouting = 1000 * max(len(self._space), 5)
        self._constraint_count = 0  # known after the first call

    def __repr__(self) -> str:
        name = getattr(self._function, "__name__", type(self._function).__name__)
        return f"<Problem {name}: {len(self._space)} variables>"

    def _values(self, designs: Array) -> Array:
        """The objective and each constraint, (1 + constraints, n)."""
        n = len(designs)
        objective = as_floats("what function returned", self._function(designs.copy()))
        if objective.shape not in ((n,), (n, 1)):
            raise InputError(
                f"function returned shape {objective.shape} for {n} designs; it must be ({n},)"
            )
        if self._constraints is None:
            return objective.reshape(1, n)
        values = as_floats("what constraints returned", self._constraints(designs.copy()))
        if values.ndim not in (1, 2) or len(values) != n:
            raise InputError(
                f"constraints returned shape {values.shape} for {n} designs; "
                f"it must be ({n},) or ({n}, constraints)"
            )
        table = np.vstack([objective.reshape(1, n), values.T])
        self._constraint_count = len(table) - 1
        return table

    def _score(self, designs: Array, threads: int, penalty: float | None) -> Array:
        values = self._values(designs)
        excesses = np.where(values[1:] <= _core.TOLERANCE, 0, values[1:])
        scores = [values[0], sum(excesses, np.zeros(len(designs)))]
        if penalty is not None:
            scores.append(self._penalized(values[0], excesses, penalty))
        table = np.array(scores)
        impossible = ~np.isfinite(table[:2]).all(axis=0)
        table[:, impossible] = -np.inf if self.maximize else np.inf
        table[1, impossible] = np.inf
        return table

    def _smooth(self) -> Smooth:
        limits = tuple(Limit(f"constraint {i}", "max", 0) for i in range(self._constraint_count))
        return Smooth(self._space.variables, limits, self._values, power_laws=False)

    def _rating(
        self, design: Mapping[str, float], objective: float, violation: float
    ) -> dict[str, float]:
        if violation == np.inf:
            raise InputError(
                f"no design gave finite values, not even {shown(dict(design))}; "
                "check the function and the ranges"
            )
        return {"objective": objective, "violation": violation}

    def _goal_output(self) -> str:
        return "objective"

    def _tables(self) -> dict[str, Any]:
        listed = self._space.variables
        spans = {v.name: {"choices": v.choices} if v.choices else (v.low, v.high) for v in listed}
        whole = [v.name for v in listed if v.whole]
        return {"problem": {"variables": spans, "integers": whole, "maximize": self.maximize}}


def _read_variables(given: object, integers: Iterable[str]) -> list[Variable]:
    if isinstance(given, list | tuple | np.ndarray):
        given = {f"x{i}": entry for i, entry in enumerate(given)}
    if not isinstance(given, Mapping) or not given:
        raise InputError(f"variables is {shown(given)}; give a (low, high) pair for each")
    if not isinstance(integers, Iterable):
        raise InputError(f"integers is {shown(integers)}; it must list names of variables")
    whole = [integers] if isinstance(integers, str) else list(integers)
    for name in whole:
        if name not in given:
            raise unknown("variable in integers", name, map(str, given))

    variables = []
    for name, entry in given.items():
        if isinstance(entry, list | tuple | np.ndarray) and len(entry) == 2:
            entry = {"min": entry[0], "max": entry[1]}
        if not isinstance(entry, Mapping):
            raise InputError(f"{name} is {shown(entry)}; give (low, high) or {{'choices': [..]}}")
        read: Callable[[str, object], float] = functools.partial(
            check_number, low=-1e150, high=1e150
        )
        if name in whole:
            read = functools.partial(check_count, low=-_MAX_WHOLE, high=_MAX_WHOLE)
        variable = read_variable(str(name), entry, read, whole=name in whole)
        variables.append(replace(variable, relaxable=False))
    return variables
