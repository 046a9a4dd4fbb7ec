"""A model with each input fixed or searched, an objective and limits."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _core, _limits
from ._errors import InputError, shown, unknown
from ._limits import Limit, Margin
from ._rating import Rater, read_columns
from ._schema import tidy
from ._space import Space
from ._spec import overridden, read_spec, tidy_tables
from ._target import Smooth, Target
from ._types import Array

_CACHED_PROGRAMS = 32


class Case(Target):
    """An exchanger to rate or optimise. Immutable, safe to share between threads, and it pickles.

    It takes the tables of a case file, as one mapping or as keywords. `hxopt.load` reads a file.

    Examples
    --------
    >>> import hxopt as hx
    >>> case = hx.load("plate-fin-cost").replace({"hot.mass_flow": "2 kg/s", "hot_layers": 70})
    >>> len(case.variables)
    6
    >>> hx.Case(case.to_dict()) == case
    True
    """

    _scouting = 1000

    def __init__(self, tables: Mapping[str, Any] | None = None, /, **more: Any) -> None:
        if not isinstance(tables, Mapping | None):
            raise InputError(
                f"Case takes a mapping of tables, not {shown(tables)}; hxopt.load reads a file"
            )
        self._spec = spec = read_spec(tidy_tables({**(tables or {}), **more}))
        self._space = Space(list(spec.searched.values()))
        self._maximize = spec.maximize
        self._model = _core.Model(spec.schema.name)
        for option, choice in spec.options.items():
            self._model.choose(option, choice)
        for name, value in spec.fixed.items():
            self._model.set(name, value)

        sheet = self._sheet(self.variables)
        self._units = {output.name: output.unit for output in sheet.outputs}
        if spec.objective is not None and spec.objective not in self._units:
            raise unknown("output to optimise", spec.objective, self._units)
        self._limits = (
            *_limits.read_limits(spec.limits, self._units),
            *_limits.from_core(sheet.limits),
        )
        self._refer_pressure_drops_to_limits()
        self._programs: dict[object, Any] = {}

    def _refer_pressure_drops_to_limits(self) -> None:
        for limit in self._limits:
            name = limit.output.replace("_pressure_drop", ".reference_pressure_drop")
            unset = name in self._spec.schema.inputs and self._spec.span(name) is None
            if unset and limit.side == "max" and limit.bound > 0:
                self._model.set(name, limit.bound)

    @property
    def name(self) -> str:
        return self._spec.name

    @property
    def description(self) -> str:
        return self._spec.description

    @property
    def exchanger(self) -> str:
        return self._spec.schema.name

    @property
    def objective(self) -> str | None:
        """The output to optimise. A case that is only rated needs none."""
        return self._spec.objective

    @property
    def outputs(self) -> dict[str, str]:
        """The name and the SI unit of each output."""
        return dict(self._units)

    def rate(
        self,
        design: Mapping[str, Any] | None = None,
        *,
        outputs: Sequence[str] | None = None,
        threads: int | None = None,
    ) -> dict[str, Any]:
        """Compute the outputs of one design or of many.

        Parameters
        ----------
        design
            A value for each searched variable, and for any other input that is to differ from the
            case's, such as ``"hot.mass_flow"``. Each is an SI number, a string with a unit, or an
            array of SI numbers. Arrays are broadcast together.
        outputs
            The outputs to compute. By default all.
        threads
            As for `evaluate`.

        Returns
        -------
        dict
            Each output in SI: a float, or an array if any input was one.

        Raises
        ------
        InputError
            For a design that cannot exist, with its row and the cause.
        """
        columns = read_columns(self._spec, design)
        if isinstance(outputs, str):
            outputs = [outputs]
        wanted = None if outputs is None else tuple(self._output(name) for name in outputs)
        return self._rater(tuple(columns), wanted).rate(columns, threads)

    def margins(self, design: Mapping[str, Any] | None = None) -> tuple[Margin, ...]:
        """How one design stands against each limit, the correlations' ranges included."""
        rating = self._rating(design or {})
        if np.ndim(rating["duty"]):
            raise InputError("design holds arrays; margins takes one value for each input")
        return _limits.margins(self._limits, rating)

    def replace(self, changes: Mapping[str, Any]) -> "Case":
        """A copy with some keys changed.

        Keys are paths such as ``"hot.mass_flow"``, ``"limits.duty.min"`` or ``"minimize"``; design
        keys need no table. Values are as in a case file, and None removes a key.
        """
        return Case(overridden(self.to_dict(), changes))

    def to_dict(self) -> dict[str, Any]:
        """The case's tables in SI, which `Case` takes back."""
        limits: dict[str, dict[str, float]] = {}
        for limit in self._limits:
            if not limit.reason:
                limits.setdefault(limit.output, {})[limit.side] = limit.bound
        return self._spec.tables() | {"limits": limits}

    def __reduce__(self) -> tuple[type["Case"], tuple[dict[str, Any]]]:
        return Case, (self.to_dict(),)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Case):
            return NotImplemented
        return self.variables == other.variables and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.exchanger, self.variables, self.objective))

    def __repr__(self) -> str:
        goal = f", {'maximize' if self.maximize else 'minimize'} {self.objective}"
        return (
            f"<Case {self.name!r}: {self.exchanger}, {len(self.variables)} variables"
            f"{goal if self.objective else ''}>"
        )

    def _output(self, name: str) -> str:
        if tidy(name) not in self._units:
            raise unknown("output", name, self._units)
        return tidy(name)

    def _unit(self, name: str) -> str:
        return self._units[name] if name in self._units else self._spec.schema.inputs[name].unit

    def _sheet(self, varying: Sequence[str]) -> _core.Sheet:
        return _core.Sheet(self._model, [_core.Varying(name, None) for name in varying])

    def _cached(self, key: object, make: Callable[[], Any]) -> Any:
        program = self._programs.get(key)
        if program is None:
            if len(self._programs) >= _CACHED_PROGRAMS:
                self._programs.clear()
            program = self._programs[key] = make()
        return program

    def _rater(self, inputs: tuple[str, ...], outputs: tuple[str, ...] | None = None) -> Rater:
        names = tuple(self._units) if outputs is None else outputs
        rater: Rater = self._cached(
            (inputs, outputs), lambda: Rater(self._spec, self._sheet(inputs), names)
        )
        return rater

    def _goal_output(self) -> str:
        if self.objective is None:
            raise InputError('minimize is missing; name an output, as in minimize = "annual_cost"')
        return self.objective

    @functools.cached_property
    def _goal(self) -> _core.Goal:
        return _core.Goal(self._goal_output(), self.maximize, _limits.to_core(self._limits))

    def _score(self, designs: Array, threads: int, penalty: float | None) -> Array:
        program: _core.Program = self._programs.get(penalty) or self._cached(
            penalty, lambda: self._sheet(self.variables).scoring_program(self._goal, penalty)
        )
        return program.matrix(designs, threads)

    def _position_scorer(self, threads: int, penalty: float | None) -> Callable[[Array], Array]:
        def make() -> _core.Program:
            varying = [_core.Varying(v.name, v.core()) for v in self._space.variables]
            return _core.Sheet(self._model, varying).scoring_program(self._goal, penalty)

        run = self._cached(("positions", penalty), make).matrix
        return lambda positions: run(positions, threads)

    def _smooth(self, design: Array) -> Smooth:
        outputs = (self._goal_output(), *(limit.output for limit in self._limits))
        run = self._rater(self.variables, outputs).program.matrix
        return Smooth(
            self._space.variables, self._limits, lambda designs: run(designs, 1)[:-1], True
        )

    def _rating(self, design: Mapping[str, float], *scores: float) -> dict[str, float]:
        columns = read_columns(self._spec, design)
        return self._rater(tuple(columns)).rate(columns, 1)

    def _tables(self) -> dict[str, Any]:
        return self.to_dict()

    def _all_limits(self) -> tuple[Limit, ...]:
        return self._limits
