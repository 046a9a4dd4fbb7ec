"""Produces the warnings, notes and hints that accompany the results of a case."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from hxopt import _core
from hxopt._case.schema import SIDES, output_for_input
from hxopt._case.spec import Spec
from hxopt._problem.formulation import Diagnostics
from hxopt._problem.limits import Limit, Margin, broken_limits, holds, limits_from_core, shortfall
from hxopt._units.display import System
from hxopt._units.measure import Measure
from hxopt._util.arrays import Array, Mask
from hxopt._util.errors import warn


def output_measure(spec: Spec, output: _core.Output) -> Measure:
    """Returns the measure of an output.

    A user's formula has its own, and an output that repeats an input has that input's.
    """
    if formula := spec.formulas.get(spec.schema.split(output.name)[1]):
        return formula.measure
    if "." in output.name and output.name in spec.schema.inputs:
        return spec.schema.inputs[output.name].measure
    return Measure.from_core(output.measure)


class CaseDiagnostics(Diagnostics):
    """The `Diagnostics` of an exchanger case, taken from `sheet`, one trace of its model."""

    def __init__(self, spec: Spec, sheet: _core.Sheet, outputs: Mapping[str, _core.Output]) -> None:
        self._spec, self._outputs = spec, outputs
        #: The limits that only cause a warning when broken, such as the ranges of correlations.
        self._advice = limits_from_core(limit for limit in sheet.limits if limit.advisory)
        #: Each ceiling states that its `output` is the most that `capped_output` can be, at any
        #: size of the exchanger.
        self._ceilings = sheet.attainable_maxima
        #: Warnings that hold for every design.
        self.cautions = sheet.cautions
        goal = outputs.get(spec.objective or "")
        if goal is not None and goal.fixed_value is not None and spec.searched:
            self.cautions.append(
                f"{goal.name} is the same for every design, so any feasible one is optimal; give "
                "it a range, or name another objective"
            )
        self._assumed, self._notes = sheet.assumed, sorted(sheet.notes)
        unread = {*spec.fixed, *spec.searched} - sheet.inputs_read
        #: The inputs that are given but have no effect.
        self.unused_inputs = sorted(
            name for name in unread if not spec.schema.inputs[name].may_be_unused
        )

    def check_duty_unit(self, limit: Limit) -> None:
        """Adds a caution if a minimum duty seems to be a number in kW that was read as W.

        The sign of that is a limit below a thousandth of the ideal duty.
        """
        ideal = self._outputs[limit.output.removesuffix("duty") + "ideal_duty"].fixed_value
        if ideal is not None and 0 < limit.bound < ideal / 1000:
            text = self._measure(limit.output).text
            self.cautions.append(
                f"limits.{limit.output}.min is {text(limit.bound)}, where the streams could "
                f'exchange {text(ideal)}. A bare number is in W. Did you mean "{limit.bound:g} kW"?'
            )

    def warn_of_unused_inputs(self, more: Iterable[str] = ()) -> None:
        """Warns of inputs that have no effect.

        `more` names further such inputs from outside the case, such as the columns of a batch.
        """
        if unused := list(dict.fromkeys([*self.unused_inputs, *more])):
            fidelity = "".join(
                f", at the {self._spec.options[name]} {name}"
                for name, option in self._spec.schema.options.items()
                if option.sets_fidelity
            )
            warn(f"no effect in this case{fidelity}: {', '.join(unused)}")

    def warn_of_case(self, more_unused: Iterable[str] = ()) -> None:
        """Issues the cautions and unused inputs as warnings, for calls that return no `Result`."""
        self.warn_of_unused_inputs(more_unused)
        for caution in self.cautions:
            warn(caution)

    def verification_advice(self) -> str:
        # The advice follows the words "not checked against bounds", so "none" means no bounds.
        if any(map(self._spec.varying_fluid, self._spec.schema.sides)):
            return "there are none for properties that vary, so compare a few seeds"
        return "to be sure, prove the case"

    def phases(self) -> dict[str, str]:
        """Returns each stream's phase. An operating point's is listed only if it differs from the
        base.
        """
        phases = {side: self._assumed[f"{side}.phase"] for side in self._spec.schema.sides}
        return {k: x for k, x in phases.items() if k in SIDES or x != phases[k.split(".")[1]]}

    def notes(self, rating: Mapping[str, float], system: System) -> list[str]:
        """Returns notes on how inputs were converted, and then the model's own notes."""
        inputs, notes = self._spec.schema.inputs, []
        for name, text in self._spec.shown_as_written.items():
            measure = inputs[name].measure
            basis = (
                " absolute"
                if measure.is_absolute_pressure
                else " per m²"
                if measure.area_exponent_key
                else ""
            )
            notes.append(f"{name}: {text} is {measure.text(self._spec.fixed[name], system)}{basis}")
        # An alternative input, such as a volume flow, is shown with the input that it replaces.
        for name in (*self._spec.fixed, *self._spec.searched):
            target = inputs[name].alternative_to
            if target != name and (output := output_for_input(target)) in rating:
                value = inputs[target].measure.text(rating[output], system)
                notes.append(f"{name} gives {target} = {value}")
        # A formula shown in degrees, but far colder than the cold inlet, is probably a difference.
        coldest = (self._spec.input_range("cold.inlet_temperature") or (0, 0))[0]
        for name, formula in self._spec.formulas.items():
            in_degrees = formula.measure.unit == "K" and formula.measure.shown_unit()[1].offset
            if in_degrees and rating.get(name, math.inf) < coldest / 2:
                notes.append(
                    f'{name} is shown as a temperature; for a difference, give it the unit "K"'
                )
        return notes + self._notes

    def warnings(self, rating: Mapping[str, float], system: System = "si") -> list[str]:
        broken = broken_limits((x for x in self._advice if x.output in rating), rating)
        return [*self.cautions, *(shortfall(x, self._measure(x.output), system) for x in broken)]

    def in_range(self, ratings: Mapping[str, Array]) -> Mask:
        """Returns a mask of the rows that meet every advisory limit.

        For those rows, `warnings` would return only the cautions.
        """
        inside = np.ones(len(next(iter(ratings.values()))), dtype=bool)
        for limit in self._advice:
            inside &= holds(limit, ratings[limit.output])
        return inside

    def infeasibility_hints(
        self, margin: Margin, rating: Mapping[str, float], system: System
    ) -> list[str]:
        """Returns a hint for each ceiling that keeps every design below a required minimum."""
        too_low = {
            rating[ceiling.output]: ceiling.output
            for ceiling in reversed(self._ceilings)  # of equal ceilings, the first is named
            if (ceiling.capped_output, "min") == (margin.output, margin.side)
            and self._holds_for_every_design(ceiling)
            and rating.get(ceiling.output, math.inf) <= margin.bound
        }
        return [
            f"that {margin.output} cannot be had at any size: {self._outputs[name].meaning} is "
            + self._measure(name).text(value, system)
            for value, name in sorted(too_low.items(), reverse=True)
        ]

    def _holds_for_every_design(self, ceiling: _core.AttainableMax) -> bool:
        """Whether a ceiling has the same value for every design that the case allows."""
        searched = self._spec.searched
        # It varies if an input that it depends on is searched, and can fall below a threshold.
        return not any(
            x.input in searched and searched[x.input].low < x.below for x in ceiling.dependencies
        )

    def _measure(self, output: str) -> Measure:
        return output_measure(self._spec, self._outputs[output])
