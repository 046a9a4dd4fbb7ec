"""Defines `CompiledModel`, which traces a case's model and compiles the programs that run it.

An input is taken "by row" if each design of a batch has its own value. Any other input is "compiled
in": its value is a constant of the program.
"""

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
from hxopt._util.errors import InputError, short_repr
from hxopt._util.names import normalise

#: The most programs that one model keeps. The cache is emptied when it is full.
_CACHED_PROGRAMS = 32

_Program = TypeVar("_Program")


class CompiledModel(Formulation):
    """The `Formulation` of a `Case`. It compiles each program when first needed, and caches it."""

    global_budget = 1000
    nearly_convex = solver_rounding_differs = True
    diagnostics: CaseDiagnostics

    def __init__(self, spec: Spec, *, for_rows: bool = False) -> None:
        """Builds the core's model, and checks the objective and the limits against its outputs.

        `for_rows` marks a model that was made for some rows of a batch. The checks on the case's
        minimum duty are then skipped, since a row need not be able to meet it.
        """
        self.fluids = fluids = read_fluids(spec)
        #: A price per ft2 is converted to SI with the area exponent, so the two cannot vary apart.
        #: This maps the key of each such exponent to the key of its price.
        self._price_by_exponent = {
            exponent: name
            for name in spec.kept_as_written
            if (exponent := spec.schema.inputs[name].measure.area_exponent_key)
        }
        self._init_common(spec, build_model(spec, fluids))
        sheet = self.sheet(self.space.names)
        self.outputs = {output.name: output for output in sheet.outputs}
        self.inputs_read = sheet.inputs_read
        #: The inputs that must be compiled in, and so have one value for the whole case.
        self.constant_inputs = {
            *sheet.constant_inputs,
            *self._price_by_exponent,
            "material.max_temperature",  # it is the bound of a limit
        }
        #: The inputs whose values in the case were used to choose its limits, phases or warnings.
        self.inputs_deciding_limits = sheet.inputs_deciding_limits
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
        """Sets the attributes that need no trace. `RefusedModel` calls it too."""
        self.spec, self.core = spec, core
        self.title, self.description = spec.name or spec.schema.name, spec.description
        self.space = Space(list(spec.searched.values()))
        self.maximize = spec.maximize
        self._programs: dict[object, Any] = {}

    def _set_inputs_that_fall_back_on(self, limit: Limit) -> None:
        """If `limit` is a maximum, gives its value to each unset input that defaults to it."""
        if limit.side == "max" and limit.bound > 0:
            for name, spec in self.spec.schema.inputs.items():
                if spec.default_from_limit == limit.output and self.spec.input_range(name) is None:
                    self.core.set(name, limit.bound)

    # Names, units and values

    def goal(self) -> str:
        if self.spec.objective is None:
            raise InputError('minimize is missing; name an output, as in minimize = "annual_cost"')
        return self.spec.objective

    def output_name(self, given: str) -> str:
        """Returns the canonical name of the output that a user typed. Raises if there is none."""
        if (name := self.spec.schema.canonical_key(given)) not in self.outputs:
            raise unknown_output("output", given, self.outputs)
        return name

    def read_goal(self, given: object) -> tuple[str, float]:
        """Reads "NAME", "min:NAME" or "max:NAME", and returns the output and a sign.

        The sign is 1 to minimise and -1 to maximise. A bare name takes the case's direction if it
        is the case's objective, and otherwise the output's usual one.
        """
        if not isinstance(given, str):
            raise InputError(f"an objective is {short_repr(given)}; it must name an output")
        direction, _, name = given.rpartition(":")
        name = self.output_name(name)
        if direction not in ("", "min", "max"):
            raise InputError(
                f"an objective is {short_repr(given)}; write {name}, min:{name} or max:{name}"
            )
        high = self.maximize if name == self.spec.objective else self.outputs[name].higher_is_better
        return name, -1.0 if direction == "max" or (not direction and high) else 1.0

    def rated_name(self, given: str) -> str:
        """Like `output_name`, but also accepts a derivative, such as "d(duty)/d(hot.fouling)"."""
        if parts := split_derivative(given):
            output, by = parts
            return derivative_name(self.output_name(output), self.spec.schema.input(by).name)
        return self.output_name(given)

    def embedded_name(self, given: str) -> str:
        """Like `rated_name`, but also accepts "violation", which generated C and the C API have."""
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
        """Returns the fixed value of each input that the model reads when `varying` are by row."""
        read = self.sheet(varying).inputs_read
        values = {name: self.core.value(name) for name in self.spec.schema.inputs if name in read}
        return {name: value for name, value in values.items() if value is not None}

    def idle_variables(self, design: Mapping[str, Any]) -> list[str]:
        numeric = {name: x for name, x in self.spec.searched.items() if not x.labels}
        if len(numeric) == len(self.spec.searched):
            return []
        chosen = replace(self.spec, options=self.spec.options_of(design), searched=numeric)
        columns = [_core.VaryingInput(name, None) for name in numeric]  # values, not positions
        sheet = _core.Sheet(
            build_model(chosen, self.fluids), columns, _core.TraceMode.OUTPUTS_ONLY, ()
        )
        return sorted(numeric.keys() - sheet.inputs_read)

    def compile_time_keys(self, keys: Collection[str]) -> list[str]:
        """Returns the `keys` that this model cannot take by row, when all of `keys` vary.

        Those are keys that are not numeric inputs, the pressure at which a fluid is tabulated, and
        `constant_inputs`. An area exponent can be taken by row if its price is too.
        """
        inputs = self.spec.schema.inputs
        sides = [x.split(".")[-2] for x in keys if x.endswith(".fluid")]
        sides += [x.split(".")[-1] for x in self.fluids]
        pressures = tuple(f"{side}.inlet_pressure" for side in sides)  # a table is for one pressure
        return [
            key
            for key in keys
            if key not in inputs
            or key.endswith(pressures)
            or (key in self.constant_inputs and self._price_by_exponent.get(key) not in keys)
        ]

    def require_fixed(self, purpose: str) -> None:
        """Raises if the case searches anything. `purpose`, like "for an FMU", is for the error."""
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
            root, output = self.spec.locate_in(tables, limit.output)
            bound = self.measure(limit.output).for_case_file(limit.bound)
            root.setdefault("limits", {}).setdefault(output, {})[limit.side] = bound
        return tables

    def entries_as_written(self) -> dict[str, Any]:
        written = dict(self.spec.kept_as_written)
        for limit in self.stated_limits:
            if "equal" in self.spec.limits[limit.output]:
                bound = self.measure(limit.output).for_case_file(limit.bound)
                written[f"limits.{limit.output}"] = {"equal": bound}
        return written

    def tables_as_written(self) -> dict[str, Any]:
        """Returns `tables` with `entries_as_written` restored.

        A change that is applied to these tables means what it would in the case's file.
        """
        tables, written = self.tables(), self.entries_as_written()
        return overridden(tables, written) if written else tables

    def exported_text(self) -> str:
        """Returns the model as the text that the C API's ``hxopt_parse`` reads."""
        goal = _core.Goal(
            self.spec.objective or "", self.maximize, limits_to_core(self.stated_limits)
        )
        return self.checked_core().text(goal, self.space.varying_inputs())

    # Programs

    def checked_core(self) -> _core.Model:
        """Returns the core's model, for computing with. `RefusedModel` raises here instead."""
        return self.core

    def sheet(
        self,
        varying: Sequence[str],
        mode: _core.TraceMode = _core.TraceMode.RATING,
        wanted: Sequence[str] = (),
    ) -> _core.Sheet:
        """Returns a new trace of the model, in which the inputs `varying` are taken by row.

        Any derivatives that `wanted` names are added to its outputs.
        """
        core = self.checked_core()
        for exponent, price in self._price_by_exponent.items():
            by = (parts[1] for parts in map(split_derivative, wanted) if parts)
            if exponent in (*varying, *by) and price not in varying:
                raise InputError(
                    f"{exponent} must have one value for the whole case, since {price} is "
                    f"{short_repr(self.spec.kept_as_written[price])}; give the price per m2"
                )
        # With None for its range, a column holds values, not positions in the unit cube.
        columns = [_core.VaryingInput(name, None) for name in varying]
        return _core.Sheet(core, columns, mode, wanted)

    @functools.cached_property
    def core_goal(self) -> _core.Goal:
        """The objective and all the limits, the model's own included, as the core's type."""
        return _core.Goal(self.goal(), self.maximize, limits_to_core(self.limits))

    def _cached(self, key: object, make: Callable[[], _Program]) -> _Program:
        program: _Program | None = self._programs.get(key)
        if program is None:
            if len(self._programs) >= _CACHED_PROGRAMS:
                self._programs.clear()
            program = self._programs[key] = make()
        return program

    def rater(self, inputs: tuple[str, ...], outputs: tuple[str, ...] | None = None) -> Rater:
        """Returns the cached `Rater` from `inputs` to `outputs`, which by default are all."""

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
        """Rates columns for a user, with all warnings and refusals. See `Rater.rate`."""
        wanted = None if outputs is None else tuple(map(self.rated_name, outputs))
        rater = self.rater(tuple(columns), wanted)
        self.diagnostics.warn_of_case(rater.unused_inputs)
        return rater.rate(columns, threads, strict=True, skipped=skipped, row_label=row_label)

    def rate_leniently(self, design: Mapping[str, Any]) -> dict[str, float]:
        """Returns every output, without warning of or refusing a design outside the ranges."""
        columns = {
            name: np.array(value, dtype=np.float64)
            for name, value in self.space.numeric_design(design).items()
        }
        return self.rater(tuple(columns)).rate(columns, threads=1, strict=False)

    def jacobian(
        self,
        point: Mapping[str, Any],
        outputs: Sequence[str],
        inputs: Sequence[str],
        mode: _core.TraceMode = _core.TraceMode.RATING,
    ) -> Array:
        """Returns the derivatives of `outputs` with respect to `inputs` at one point.

        The shape is (outputs, inputs). The row of an output that cannot be differentiated there is
        NaN.
        """

        def program(output: str) -> _core.Program:
            wanted = [derivative_name(output, name) for name in inputs]
            return self.sheet(list(point), mode, wanted).rating_program(wanted)

        key = "jacobian", tuple(point), tuple(outputs), tuple(inputs), mode
        programs = self._cached(key, lambda: list(map(program, outputs)))
        row = list(self.space.numeric_design(point).values())
        # Each program runs on 1 thread. Its last line, the fault code, is dropped.
        return np.array([x.matrix([row], 1)[:-1, 0] for x in programs])

    def rating(
        self, design: Mapping[str, float], objective: float, violation: float
    ) -> dict[str, float]:
        return self.rate_leniently(design)

    def limits_with(self, inputs: tuple[str, ...]) -> list[Limit]:
        """Returns the limits that decide feasibility when `inputs` are taken by row.

        They can differ from `limits`, since an optional input may bring limits of its own.
        """
        return [*self.stated_limits, *_binding_limits(self.rater(inputs).limits)]

    def violation_program(self, inputs: tuple[str, ...]) -> _core.Program:
        """Returns a scoring program that takes `inputs` by row, and works without an objective.

        The second row of its result is the violation. The first is the duty, as a placeholder.
        """
        limits = limits_to_core(self.limits_with(inputs))
        maximize, penalty = False, None
        return self.sheet(inputs).scoring_program(_core.Goal("duty", maximize, limits), penalty)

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
                self.checked_core(), self.space.varying_inputs(), _core.TraceMode.RATING, ()
            )
            return sheet.scoring_program(self.core_goal, penalty)

        run = self._cached(("positions", penalty), make).matrix
        return lambda positions: run(positions, threads)

    def optimizer(self, parameters: tuple[str, ...] = ()) -> _core.Optimizer:
        """Returns the core's default solver, compiled for this case.

        `parameters` names inputs and limits that get a new value for each solve, as in a sweep.
        """

        def make() -> _core.Optimizer:
            varying = Space(
                [v for v in self.space.variables if v.name not in parameters]
            ).varying_inputs()
            limits = [side for x in self.stated_limits for side in limits_to_core([x])]
            goal = _core.Goal(self.goal(), self.maximize, limits)
            return _core.Optimizer(self.checked_core(), varying, goal, parameters)

        return self._cached(("optimizer", parameters), make)

    def search_locally(self, settings: _core.SolverSettings) -> _core.SolverOutcome:
        return self.optimizer().solve((), settings)

    def optimality(self, design: Mapping[str, float], objective: float) -> Optimality:
        numbers = self.space.numeric_design(design)
        row = [numbers[name] for name in self.space.names]
        if not row or not math.isclose(
            self.score(np.array([row]), threads=1, penalty=None)[0, 0], objective
        ):
            return Optimality()
        return Optimality(*self.optimizer().optimality(row))


def _binding_limits(limits: Iterable[_core.Limit]) -> list[Limit]:
    """Returns those of the model's limits that make a design infeasible, and do not just warn."""
    return limits_from_core(limit for limit in limits if not limit.advisory)
