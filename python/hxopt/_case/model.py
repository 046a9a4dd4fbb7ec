"""A case's model, traced by the core and compiled for whatever is asked of it."""

import functools
import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from hxopt import _core
from hxopt._case.build import build_model, check_phases, read_fluids
from hxopt._case.diagnostics import CaseDiagnostics, output_measure
from hxopt._case.rating import Rater
from hxopt._case.spec import Spec
from hxopt._case.tables import overridden
from hxopt._problem.derivatives import derivative_name, split_derivative, unknown_output
from hxopt._problem.formulation import Formulation, Optimality
from hxopt._problem.limits import Limit, limits_from_core, limits_to_core, read_limits, read_output
from hxopt._problem.variables import Space
from hxopt._units.measure import Measure
from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, shown
from hxopt._util.names import normalise

_CACHED_PROGRAMS = 32

_Program = TypeVar("_Program")


class CompiledModel(Formulation):
    """Everything behind a `Case`. Programs are compiled when first needed, and then kept."""

    global_budget = 1000
    nearly_convex = solver_rounding_differs = True
    diagnostics: CaseDiagnostics

    def __init__(self, spec: Spec, *, for_rows: bool = False) -> None:
        """A model `for_rows` has the values of one row, and is not refused for that row's duty."""
        self.fluids = fluids = read_fluids(spec)
        #: For a price per ft2: the exponent that it was turned into SI with, and the price's key.
        self._price_by_exponent = {
            exponent: name
            for name in spec.typed
            if (exponent := spec.schema.inputs[name].measure.area_exponent)
        }
        self._init_common(spec, build_model(spec, fluids))
        sheet = self.sheet(self.space.names)
        self.outputs = {output.name: output for output in sheet.outputs}
        self.inputs_read = sheet.inputs_read
        #: The inputs that are compiled in, and so have one value for the whole case.
        self.constants = {*sheet.constants, *self._price_by_exponent, "material.max_temperature"}
        #: The inputs whose values in the case have a say in its limits, phases and warnings.
        self.consulted = sheet.consulted
        if spec.objective is not None and spec.objective not in self.outputs:
            raise unknown_output("output to optimise", spec.objective, self.outputs)
        #: The limits that the case states. `limits` has the model's own too.
        self.stated_limits = read_limits(spec.limits, self.outputs, self.measure)
        self.limits = (*self.stated_limits, *_binding_limits(sheet.limits))
        self.diagnostics = CaseDiagnostics(spec, sheet, self.outputs)
        for limit in self.stated_limits:
            self._set_inputs_that_fall_back_on(limit)
            if (spec.schema.split(limit.output)[1], limit.side) == ("duty", "min") and not for_rows:
                check_phases(spec, fluids, limit.output, limit.bound)
                self.diagnostics.check_duty_unit(limit)

    def _init_common(self, spec: Spec, core: _core.Model) -> None:
        self.spec, self.core = spec, core
        self.title, self.description = spec.name or spec.schema.name, spec.description
        self.space = Space(list(spec.searched.values()))
        self.maximize = spec.maximize
        self._programs: dict[object, Any] = {}

    def _set_inputs_that_fall_back_on(self, limit: Limit) -> None:
        if limit.side == "max" and limit.bound > 0:
            for name, spec in self.spec.schema.inputs.items():
                if spec.fallback_limit == limit.output and self.spec.span(name) is None:
                    self.core.set(name, limit.bound)

    # Names, units and values

    def goal(self) -> str:
        if self.spec.objective is None:
            raise InputError('minimize is missing; name an output, as in minimize = "annual_cost"')
        return self.spec.objective

    def output_name(self, given: str) -> str:
        """The output that `given` spells."""
        if (name := self.spec.schema.plain_key(given)) not in self.outputs:
            raise unknown_output("output", given, self.outputs)
        return name

    def read_goal(self, given: object) -> tuple[str, float]:
        """From "NAME", "min:NAME" or "max:NAME": the output, and the sign of lower is better."""
        if not isinstance(given, str):
            raise InputError(f"an objective is {shown(given)}; it must name an output")
        direction, _, name = given.rpartition(":")
        name = self.output_name(name)
        if direction not in ("", "min", "max"):
            raise InputError(
                f"an objective is {shown(given)}; write {name}, min:{name} or max:{name}"
            )
        high = self.maximize if name == self.spec.objective else self.outputs[name].higher_is_better
        return name, -1.0 if direction == "max" or (not direction and high) else 1.0

    def rated_name(self, given: str) -> str:
        """The output or the derivative that `given` spells."""
        if parts := split_derivative(given):
            output, by = parts
            return derivative_name(self.output_name(output), self.spec.schema.input(by).name)
        return self.output_name(given)

    def embedded_name(self, given: str) -> str:
        """The same for compiled code, which also has the output "violation"."""
        return "violation" if normalise(given) == "violation" else self.rated_name(given)

    def measure(self, name: str) -> Measure:
        if name in self.outputs:
            return output_measure(self.spec, self.outputs[name])
        inputs = self.spec.schema.inputs
        if parts := split_derivative(name):
            return Measure.of_derivative(*map(self.measure, parts))
        return inputs[name].measure if name in inputs else Measure()

    def headline_outputs(self) -> list[str]:
        listed = (name for name, output in self.outputs.items() if output.headline)
        return sorted(listed, key=lambda name: self.outputs[name].headline)

    def read_target(self, given: object) -> float:
        return read_output("target", given, self.measure(self.goal()))

    def fixed_inputs(self, varying: Sequence[str]) -> dict[str, float]:
        """The value of each input that the model reads while `varying` are given by row."""
        read = self.sheet(varying).inputs_read
        values = {name: self.core.value(name) for name in self.spec.schema.inputs if name in read}
        return {name: value for name, value in values.items() if value is not None}

    def idle_variables(self, design: Mapping[str, Any]) -> list[str]:
        numeric = {name: x for name, x in self.spec.searched.items() if not x.labels}
        if len(numeric) == len(self.spec.searched):
            return []
        chosen = replace(self.spec, options=self.spec.options_of(design), searched=numeric)
        columns = [_core.Varying(name, None) for name in numeric]
        sheet = _core.Sheet(
            build_model(chosen, self.fluids), columns, _core.TraceMode.OUTPUTS_ONLY, ()
        )
        return sorted(numeric.keys() - sheet.inputs_read)

    def compiled_in(self, keys: Collection[str]) -> list[str]:
        """Those of some keys that this model cannot take by row, if they all change together."""
        inputs = self.spec.schema.inputs
        sides = [x.split(".")[-2] for x in keys if x.endswith(".fluid")]
        sides += [x.split(".")[-1] for x in self.fluids]
        pressures = tuple(f"{side}.inlet_pressure" for side in sides)  # of the fluids' tables
        return [
            key
            for key in keys
            if key not in inputs
            or key.endswith(pressures)
            or (key in self.constants and self._price_by_exponent.get(key) not in keys)
        ]

    def require_fixed(self, purpose: str) -> None:
        if names := self.space.names:
            raise InputError(
                f"{self.spec.name or 'the case'} searches {', '.join(names)}; {purpose}, "
                f"give a saved result, or fix each, as with --set {names[0]}=VALUE. "
                "In Python, use case.replace(result.design)"
            )

    # Stored forms

    def tables(self) -> dict[str, Any]:
        tables = self.spec.tables()
        tables["limits"] = {}
        for limit in self.stated_limits:
            root, output = self.spec.table_for(tables, limit.output)
            bound = self.measure(limit.output).written(limit.bound)
            root.setdefault("limits", {}).setdefault(output, {})[limit.side] = bound
        return tables

    def typed(self) -> dict[str, Any]:
        typed = dict(self.spec.typed)
        for limit in self.stated_limits:
            if "equal" in self.spec.limits[limit.output]:
                bound = self.measure(limit.output).written(limit.bound)
                typed[f"limits.{limit.output}"] = {"equal": bound}
        return typed

    def typed_tables(self) -> dict[str, Any]:
        """The tables to apply a change to, so that it means what it would in the case's file."""
        tables, typed = self.tables(), self.typed()
        return overridden(tables, typed) if typed else tables

    def exported_text(self) -> str:
        """What ``hxopt_parse`` reads."""
        goal = _core.Goal(
            self.spec.objective or "", self.maximize, limits_to_core(self.stated_limits)
        )
        return self.checked_core().text(goal, self.space.varying())

    # Programs

    def checked_core(self) -> _core.Model:
        """The core's model, to compute with."""
        return self.core

    def sheet(
        self,
        varying: Sequence[str],
        mode: _core.TraceMode = _core.TraceMode.RATING,
        wanted: Sequence[str] = (),
    ) -> _core.Sheet:
        """A trace of the model in which `varying` have a value for each row. It also has the
        derivatives among the `wanted` outputs.
        """
        core = self.checked_core()
        for exponent, price in self._price_by_exponent.items():
            by = (parts[1] for parts in map(split_derivative, wanted) if parts)
            if exponent in (*varying, *by) and price not in varying:
                raise InputError(
                    f"{exponent} must have one value for the whole case, since {price} is "
                    f"{shown(self.spec.typed[price])}; give the price per m2"
                )
        columns = [_core.Varying(name, None) for name in varying]
        return _core.Sheet(core, columns, mode, wanted)

    @functools.cached_property
    def core_goal(self) -> _core.Goal:
        return _core.Goal(self.goal(), self.maximize, limits_to_core(self.limits))

    def _cached(self, key: object, make: Callable[[], _Program]) -> _Program:
        program: _Program | None = self._programs.get(key)
        if program is None:
            if len(self._programs) >= _CACHED_PROGRAMS:
                self._programs.clear()
            program = self._programs[key] = make()
        return program

    def rater(self, inputs: tuple[str, ...], outputs: tuple[str, ...] | None = None) -> Rater:
        def make() -> Rater:
            return Rater(self.spec, self.sheet(inputs, wanted=outputs or ()), inputs, outputs)

        return self._cached((inputs, outputs), make)

    def rate(
        self,
        columns: Mapping[str, Array],
        outputs: Sequence[str] | None,
        threads: int | None,
        skipped: Sequence[int] = (),
        row_label: Callable[[int], str] | None = None,
    ) -> dict[str, Any]:
        """For a user, with warnings and refusals. See `Rater.rate`."""
        wanted = None if outputs is None else tuple(map(self.rated_name, outputs))
        rater = self.rater(tuple(columns), wanted)
        self.diagnostics.warn_of_case(rater.unused)
        return rater.rate(columns, threads, strict=True, skipped=skipped, row_label=row_label)

    def rate_leniently(self, design: Mapping[str, Any]) -> dict[str, float]:
        """Every output, with no warning or refusal for a design outside the model's ranges."""
        columns = {
            name: np.array(value, dtype=np.float64)
            for name, value in self.space.numbers(design).items()
        }
        return self.rater(tuple(columns)).rate(columns, 1, strict=False)

    def jacobian(
        self,
        point: Mapping[str, Any],
        outputs: Sequence[str],
        inputs: Sequence[str],
        mode: _core.TraceMode = _core.TraceMode.RATING,
    ) -> Array:
        """The derivatives at one point, (outputs, inputs). A row that has none is NaN."""

        def program(output: str) -> _core.Program:
            wanted = [derivative_name(output, name) for name in inputs]
            return self.sheet(list(point), mode, wanted).rating_program(wanted)

        key = "jacobian", tuple(point), tuple(outputs), tuple(inputs), mode
        programs = self._cached(key, lambda: list(map(program, outputs)))
        row = list(self.space.numbers(point).values())
        return np.array([x.matrix([row], 1)[:-1, 0] for x in programs])

    def rating(
        self, design: Mapping[str, float], objective: float, violation: float
    ) -> dict[str, float]:
        return self.rate_leniently(design)

    def limits_with(self, inputs: tuple[str, ...]) -> list[Limit]:
        """Those that bind when `inputs` are given by row. An optional input may bring its own."""
        return [*self.stated_limits, *_binding_limits(self.rater(inputs).limits)]

    def violation_program(self, inputs: tuple[str, ...]) -> _core.Program:
        """Its second row is the violation. It takes any inputs by row, and needs no objective."""
        limits = limits_to_core(self.limits_with(inputs))
        return self.sheet(inputs).scoring_program(_core.Goal("duty", False, limits), None)

    def score(self, designs: Array, threads: int, penalty: float | None) -> Array:
        def make() -> _core.Program:
            return self.sheet(self.space.names).scoring_program(self.core_goal, penalty)

        return self._cached(("scores", penalty), make).matrix(designs, threads)

    def evaluate(self, designs: Array, threads: int, penalty: float | None) -> Array:
        # The look-up comes first, so that a small batch does not pay for making the closure.
        program: _core.Program = self._programs.get(penalty) or self._cached(
            penalty,
            lambda: self.sheet(self.space.names).strict_scoring_program(self.core_goal, penalty),
        )
        return program.matrix(designs, threads)

    def position_scorer(self, threads: int, penalty: float | None) -> Callable[[Array], Array]:
        def make() -> _core.Program:
            sheet = _core.Sheet(
                self.checked_core(), self.space.varying(), _core.TraceMode.RATING, ()
            )
            return sheet.scoring_program(self.core_goal, penalty)

        run = self._cached(("positions", penalty), make).matrix
        return lambda positions: run(positions, threads)

    def optimizer(self, parameters: tuple[str, ...] = ()) -> _core.Optimizer:
        """The default solver, for scenarios that give a value to these inputs and limits."""

        def make() -> _core.Optimizer:
            varying = Space([v for v in self.space.variables if v.name not in parameters]).varying()
            limits = [side for x in self.stated_limits for side in limits_to_core([x])]
            goal = _core.Goal(self.goal(), self.maximize, limits)
            return _core.Optimizer(self.checked_core(), varying, goal, parameters)

        return self._cached(("optimizer", parameters), make)

    def search_locally(self, settings: _core.SolverSettings) -> _core.SolverOutcome:
        return self.optimizer().solve((), settings)

    def optimality(self, design: Mapping[str, float], objective: float) -> Optimality:
        numbers = self.space.numbers(design)
        row = [numbers[name] for name in self.space.names]
        if not row or not math.isclose(self.score(np.array([row]), 1, None)[0, 0], objective):
            return Optimality()
        return Optimality(*self.optimizer().optimality(row))


def _binding_limits(limits: Iterable[_core.Limit]) -> list[Limit]:
    """The model's own limits that make a design infeasible."""
    return limits_from_core(limit for limit in limits if not limit.advisory)
