"""Defines `Problem`, which lets hxopt optimise a user's own function, and its `Formulation`."""

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from hxopt import _core
from hxopt._problem.base import BaseProblem
from hxopt._problem.formulation import Formulation
from hxopt._problem.ioh import IohFunction
from hxopt._problem.limits import Limit, holds
from hxopt._problem.variables import Space, Variable, read_variable
from hxopt._util.arrays import Array, as_floats
from hxopt._util.errors import (
    InputError,
    check_count,
    check_number,
    check_switch,
    short_repr,
    unknown_name,
)

#: A float holds every integer up to this one exactly.
_MAX_WHOLE = 2**53


_Function: TypeAlias = Callable[[Array], ArrayLike]


def _constraint_rows(key: str, function: _Function, designs: Array) -> Array:
    """Calls `function`, the argument `key` of `Problem`. Returns its values, (constraints, n)."""
    n, values = len(designs), as_floats(f"what {key} returned", function(designs.copy()))
    if values.ndim not in (1, 2) or len(values) != n:
        raise InputError(
            f"{key} returned shape {values.shape} for {n} designs; "
            f"it must be ({n},) or ({n}, {key})"
        )
    return np.atleast_2d(values.T)


_AT_MOST_ZERO = Limit("constraint", "max", 0)


def _excesses(constraints: Array) -> Array:
    """Returns the values of constraints g <= 0, with 0 for each that holds within the tolerance."""
    return np.where(holds(_AT_MOST_ZERO, constraints), 0, constraints)


@dataclass(eq=False)
class FunctionFormulation(Formulation):
    """The `Formulation` of a `Problem`, which documents the fields. Pickles hold them by name."""

    function: _Function
    constraints: _Function | None
    space: Space
    maximize: bool
    constraint_count: int = 0  # known after the first call
    equalities: _Function | None = None
    equality_tolerance: float = 1e-4
    optimum: float | None = None
    name: str = ""

    def __post_init__(self) -> None:
        self.global_budget = 1000 * max(len(self.space), 5)

    def _values(self, designs: Array) -> Array:
        """Returns the objective and then each constraint, as (1 + constraints, n)."""
        n = len(designs)
        objective = as_floats("what function returned", self.function(designs.copy()))
        if objective.shape not in ((n,), (n, 1)):
            raise InputError(
                f"function returned shape {objective.shape} for {n} designs; it must be ({n},)"
            )
        rows = [objective.reshape(1, n), *self._constraints(designs)]
        table = np.vstack(rows) if len(rows) > 1 else rows[0]
        self.constraint_count = len(table) - 1
        return table

    def _constraints(self, designs: Array) -> list[Array]:
        """Returns blocks of rows of constraints g <= 0. Each equality gives two inequalities."""
        rows = []
        if self.constraints is not None:
            rows.append(_constraint_rows("constraints", self.constraints, designs))
        if self.equalities is not None:
            residuals = _constraint_rows("equalities", self.equalities, designs)
            rows += [residuals - self.equality_tolerance, -residuals - self.equality_tolerance]
        return rows

    def violations(self, designs: Array) -> Array | None:
        rows = self._constraints(designs)
        return _excesses(np.vstack(rows)).sum(axis=0) if rows else None

    def score(self, designs: Array, threads: int, penalty: float | None) -> Array:
        values = self._values(designs)
        excesses = _excesses(values[1:])
        scores = [values[0], sum(excesses, np.zeros(len(designs)))]
        if penalty is not None:
            scores.append(self.penalized(values[0], excesses, penalty))
        table = np.array(scores)
        impossible = ~np.isfinite(table[:2]).all(axis=0)
        table[:, impossible] = -np.inf if self.maximize else np.inf
        table[1, impossible] = np.inf
        return table

    def search_locally(self, settings: _core.SolverSettings) -> _core.SolverOutcome:
        ranges = [variable.core() for variable in self.space.variables]
        return _core.solve_function(
            self._values, ranges, self.constraint_count, self.maximize, settings
        )

    def rating(
        self, design: Mapping[str, float], objective: float, violation: float
    ) -> dict[str, float]:
        if violation == np.inf:
            raise InputError(
                f"no design gave finite values, not even {short_repr(dict(design))}; "
                "check the function and the ranges"
            )
        return {"objective": objective, "violation": violation}

    def goal(self) -> str:
        return "objective"

    def tables(self) -> dict[str, Any]:
        listed = self.space.variables
        spans = {v.name: {"choices": v.choices} if v.choices else (v.low, v.high) for v in listed}
        whole = [v.name for v in listed if v.whole]
        return {"problem": {"variables": spans, "integers": whole, "maximize": self.maximize}}


class Problem(BaseProblem):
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
    equalities
        As `constraints`, for values that must be 0.
    equality_tolerance
        How far from 0 they may be. The default is that of the CEC benchmarks.
    optimum
        The best feasible objective, if it is known. `compare` measures success from it, and no
        search sees it.
    name
        What `compare` calls it.
    """

    _formulation: FunctionFormulation

    def __init__(
        self,
        function: Callable[[Array], ArrayLike],
        variables: Mapping[str, Any] | Sequence[Any] | Array,
        *,
        integers: Iterable[str] = (),
        constraints: Callable[[Array], ArrayLike] | None = None,
        maximize: bool = False,
        equalities: Callable[[Array], ArrayLike] | None = None,
        equality_tolerance: float = 1e-4,
        optimum: float | None = None,
        name: str = "",
    ) -> None:
        functions = {"function": function, "constraints": constraints, "equalities": equalities}
        for key, given in functions.items():
            if not callable(given) and (key == "function" or given is not None):
                raise InputError(f"{key} is {short_repr(given)}; it must be a function of an array")
        check_switch("maximize", maximize)
        if not isinstance(name, str):
            raise InputError(f"name is {short_repr(name)}; it must be text")
        self._formulation = FunctionFormulation(
            function,
            constraints,
            Space(_read_variables(variables, integers)),
            maximize,
            equalities=equalities,
            equality_tolerance=check_number("equality_tolerance", equality_tolerance, low=0),
            optimum=None if optimum is None else check_number("optimum", optimum),
            name=name,
        )

    @classmethod
    def from_ioh(cls, problem: Any) -> "Problem":
        """Wrap a problem of IOHexperimenter, as ``ioh.get_problem`` returns it.

        Returns
        -------
        Problem
            With its bounds, its direction, its name and its optimum.
        """
        function = IohFunction(problem)
        metadata, bounds, optimum = problem.meta_data, problem.bounds, float(problem.optimum.y)
        return cls(
            function,
            list(zip(bounds.lb.tolist(), bounds.ub.tolist(), strict=True)),
            integers=[f"x{i}" for i in range(metadata.n_variables) if function.whole],
            maximize=metadata.optimization_type.name == "MAX",
            # An infinite or huge optimum is taken as unknown.
            optimum=optimum if abs(optimum) < 1e300 else None,
            name=f"{metadata.name}, instance {metadata.instance}, {metadata.n_variables} variables",
        )

    @property
    def name(self) -> str:
        """As it was given, or empty."""
        return self._formulation.name

    def __repr__(self) -> str:
        function = self._formulation.function
        name = self.name or getattr(function, "__name__", type(function).__name__)
        return f"<Problem {name}: {len(self.variables)} variables>"


def _read_variables(given: object, integers: Iterable[str]) -> list[Variable]:
    """Checks the arguments ``variables`` and ``integers``, and returns the variables."""
    if isinstance(given, list | tuple | np.ndarray):
        given = {f"x{i}": entry for i, entry in enumerate(given)}
    if not isinstance(given, Mapping) or not given:
        raise InputError(f"variables is {short_repr(given)}; give a (low, high) pair for each")
    if not isinstance(integers, Iterable):
        raise InputError(f"integers is {short_repr(integers)}; it must list names of variables")
    whole = [integers] if isinstance(integers, str) else list(integers)
    for name in whole:
        if name not in given:
            raise unknown_name("variable in integers", name, map(str, given))

    variables = []
    for name, entry in given.items():
        if isinstance(entry, list | tuple | np.ndarray) and len(entry) == 2:
            entry = {"min": entry[0], "max": entry[1]}
        if not isinstance(entry, Mapping):
            raise InputError(
                f"{name} is {short_repr(entry)}; give (low, high) or {{'choices': [..]}}"
            )
        read: Callable[[str, object], float] = functools.partial(
            check_number, low=-1e150, high=1e150
        )
        if name in whole:
            read = functools.partial(check_count, low=-_MAX_WHOLE, high=_MAX_WHOLE)
        variable = read_variable(str(name), entry, read, whole=name in whole)
        variables.append(variable)
    return variables
