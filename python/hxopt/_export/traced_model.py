"""Defines `TracedModel`, from which both C and FMUs are written."""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hxopt import _core
from hxopt._case.model import CompiledModel
from hxopt._case.reader import read_spec
from hxopt._case.schema import SIDES
from hxopt._case.tables import normalise_tables
from hxopt._problem.derivatives import derivative_name
from hxopt._problem.limits import limits_to_core

#: The inputs of an FMU, in the order that c/fmu_model.h expects, and the default ones of a C file.
STREAM_INPUTS = [f"{side}.{name}" for side in SIDES for name in ("mass_flow", "inlet_temperature")]
#: The keys that can give a stream's flow.
_FLOWS = {"mass_flow", "volume_flow", "normal_volume_flow"}
_USUAL_OUTPUTS = [
    "duty",
    *(f"{side}_{name}" for name in ("outlet_temperature", "pressure_drop") for side in SIDES),
]


class Operation(NamedTuple):
    """One node of the model's graph."""

    node: int
    #: The operation's index in ``cpp/ir/operations.hpp``, which says what its operands and
    #: constants mean.
    kind: int
    operands: list[int]
    constants: list[float]


class Statement(NamedTuple):
    """One assignment in C. Statement n gives the variable vn the expression `value`."""

    value: str
    #: The name of the input or the output that the variable holds, for a comment; or "".
    label: str


class CCode(NamedTuple):
    """Straight-line C code that computes some nodes of the graph."""

    statements: list[Statement]
    #: A C expression for each of the wanted nodes, which is valid after the statements.
    results: list[str]
    #: The definitions of the helper functions that the code calls, apart from those of math.h.
    functions: set[str]


@dataclass(frozen=True)
class Check:
    """A range check on a node of the graph, which passes if `low` <= its value <= `high`."""

    node: int
    low: float
    high: float
    message: str


def usual_outputs(model: CompiledModel) -> list[str]:
    """Returns the outputs that are exported by default: `_USUAL_OUTPUTS` and the case's formulas.

    The base case's outputs come first, and then those of each operating point.
    """
    prefixes = ["", *(f"{point}." for point in model.spec.schema.points)]
    names = (x + name for x in prefixes for name in (*_USUAL_OUTPUTS, *model.spec.formulas))
    return [name for name in names if name in model.outputs]


def _label(output: str, factor: float) -> str:
    """Returns the comment for a node whose value, times `factor`, is the named output."""
    if abs(factor) == 1:
        return output if factor > 0 else f"-{output}"
    return f"{output} / {factor:.6g}"


def _start_value(model: CompiledModel, name: str) -> float:
    """Returns an input's value in the case, or NaN if it is searched or has none."""
    if name in model.space.names:
        return math.nan
    if (value := model.core.value(name)) is not None:
        return value
    # A mass flow that the case gives as a volume flow is among its outputs.
    output = name.replace(".", "_")
    if output in model.outputs and not model.space.names:
        return model.rate_leniently({})[output]
    return math.nan


def _with_flows_at_points(model: CompiledModel, inputs: Sequence[str]) -> CompiledModel:
    """Returns the model, with inherited volume flows copied into the points that inherit them.

    An operating point that inherits a volume flow converts it with its own density. If the base
    case's mass flow becomes one of the `inputs`, the point would inherit that instead, and change.
    """
    tables = model.tables()
    for side in SIDES:
        flows = {key: x for key, x in tables[side].items() if key in _FLOWS}
        if f"{side}.mass_flow" in inputs and "mass_flow" not in flows:
            for point in tables.get("points", {}).values():
                if not _FLOWS & point.setdefault(side, {}).keys():
                    point[side] |= flows
    return model if tables == model.tables() else CompiledModel(read_spec(normalise_tables(tables)))


class TracedModel:
    """A model traced for export: the graph from `inputs` to `outputs`, and the checks on it.

    The checks give the exported code its status: 0 if all pass, i + 1 if `refusals[i]` fails, and
    -(i + 1) if `warnings[i]` fails.

    With `for_simulator`, the graph also has the derivative of every output with respect to every
    input. A user's formula that is undefined at some inputs then only warns there, since a
    simulation may pass through them.
    """

    def __init__(
        self,
        model: CompiledModel,
        inputs: Sequence[str],
        outputs: Sequence[str],
        *,
        for_simulator: bool = False,
    ) -> None:
        model = _with_flows_at_points(model, inputs)
        self.model, self.inputs, self.outputs = model, list(inputs), list(outputs)
        #: The value of each input in the case, or NaN.
        self.start_values = [_start_value(model, name) for name in inputs]
        derivatives = (
            [derivative_name(y, x) for y in outputs for x in inputs] if for_simulator else []
        )
        self._trace = trace = _core.Trace(
            model.checked_core(),
            [_core.VaryingInput(name, None) for name in inputs],  # None: in SI, not scaled to 0..1
            [*outputs, *derivatives],
            limits_to_core(model.stated_limits),
        )
        #: The core's description of every output of the model, by name.
        self.output_descriptions = {output.name: output for output in trace.sheet.outputs}
        self.output_nodes = [trace.output_node(name) for name in outputs]
        self.derivative_nodes = [trace.output_node(name) for name in derivatives]
        #: The inputs that the model does not read.
        self.unused_inputs = [name for name in inputs if name not in trace.sheet.inputs_read]
        self.cautions = trace.sheet.cautions

        of_formulas = self._requirements(of_formula=True)
        wants_formulas = any(self.output_descriptions[name].from_formula for name in outputs)
        must_be_finite = [
            Check(node, -sys.float_info.max, sys.float_info.max, f"{name} is too large to compute")
            for name, node in zip(outputs, self.output_nodes, strict=True)
            if not (for_simulator and self.output_descriptions[name].from_formula)
        ]
        #: The checks that a design must pass to be rated at all.
        self.refusals = self._that_can_fail(
            self._requirements(of_formula=False)
            + (of_formulas if wants_formulas and not for_simulator else [])
            + self._limits(refusing=True)
            + must_be_finite
        )
        #: The checks whose failure only brings a warning.
        self.warnings = self._that_can_fail(of_formulas if for_simulator else [])
        #: How many of the warnings, from the first, apply even while a stream has no flow.
        self.standing_warnings = len(self.warnings)
        self.warnings += self._that_can_fail(self._limits(refusing=False))

        #: The numbers of all the model's lookup tables, one table after another.
        self.tables = trace.tables

    @property
    def checks(self) -> dict[int, Check]:
        """Every check, by the status that it gives if it is the first to fail."""
        warnings = {-number: check for number, check in enumerate(self.warnings, 1)}
        return dict(enumerate(self.refusals, 1)) | warnings

    @property
    def rating_nodes(self) -> list[int]:
        """The nodes that a rating needs: the outputs, and then the value of each check."""
        return [*self.output_nodes, *(check.node for check in self.checks.values())]

    def operations(self, nodes: Sequence[int]) -> list[Operation]:
        """Returns the operations that compute `nodes`, each after its operands."""
        return [
            Operation(node, kind, [x for x in operands if x >= 0], constants)
            for node, kind, operands, constants in self._trace.schedule(nodes)
        ]

    def c_code(self, nodes: Sequence[int], tables: str) -> CCode:
        """Returns the C code that computes `nodes`. `tables` is the C name of `self.tables`."""
        labels = {node: _label(name, factor) for node, factor, name in self._trace.labels()[::-1]}
        labels |= {node: self.inputs[column] for node, column in self._trace.inputs_behind(nodes)}
        assignments, results, functions = self._trace.c_statements(nodes, list(labels), tables)
        statements = [Statement(value, labels.get(node, "")) for node, value in assignments]
        return CCode(statements, results, functions)

    def inputs_without_effect(self) -> list[str]:
        """Returns the inputs that the model reads, but that no exported output depends on."""
        needed = {self.inputs[column] for _, column in self._trace.inputs_behind(self.output_nodes)}
        return [
            name for name in self.inputs if name not in needed and name not in self.unused_inputs
        ]

    def _requirements(self, *, of_formula: bool) -> list[Check]:
        """Returns a check for each condition without which there is no rating (``sheet.require``).

        `of_formula` selects the conditions of the user's formulas, instead of the model's own.
        """
        pairs = zip(self._trace.requirement_nodes(), self._trace.sheet.requirements, strict=True)
        return [
            Check(node, needed.low, needed.high, needed.message)
            for node, needed in pairs
            if needed.of_formula == of_formula
        ]

    def _limits(self, *, refusing: bool) -> list[Check]:
        """Returns checks for the model's limits that refuse a rating, or else for its others."""
        return [
            Check(
                self._trace.output_node(x.output),
                x.low_with_tolerance,
                x.high_with_tolerance,
                self._limit_message(x),
            )
            for x in self._trace.sheet.limits
            if x.refusing == refusing
        ]

    def _limit_message(self, limit: _core.Limit) -> str:
        unit = self.output_descriptions[limit.output].measure.unit
        sides = [
            f"{side} {bound:g} {unit}".strip()
            for side, bound in (("below", limit.low), ("above", limit.high))
            if math.isfinite(bound)
        ]
        message = f"{limit.output} is {' or '.join(sides)}"
        return f"{message} ({limit.reason})" if limit.reason else message

    def _that_can_fail(self, checks: list[Check]) -> list[Check]:
        """Returns `checks` without those whose node is a constant within its bounds."""

        def always_passes(check: Check) -> bool:
            value = self._trace.constant(check.node)
            return value is not None and check.low <= value <= check.high

        return [check for check in checks if not always_passes(check)]
