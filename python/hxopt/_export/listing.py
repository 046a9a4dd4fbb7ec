"""A model as a list of operations on numbers, with the checks that give its status."""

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

STREAM_INPUTS = [f"{side}.{name}" for side in SIDES for name in ("mass_flow", "inlet_temperature")]
_FLOWS = {"mass_flow", "volume_flow", "normal_volume_flow"}
_USUAL_OUTPUTS = [
    "duty",
    *(f"{side}_{name}" for name in ("outlet_temperature", "pressure_drop") for side in SIDES),
]


class Operation(NamedTuple):
    """One node of the model's graph."""

    node: int
    #: Its index in the core's table of operations, which says what the rest means.
    kind: int
    operands: list[int]
    constants: list[float]


class Statement(NamedTuple):
    """A C expression. The one at index n is assigned to the variable vn."""

    value: str
    #: The input or the output that it is, for a comment; or "".
    label: str


class CCode(NamedTuple):
    statements: list[Statement]
    #: An expression for each of the wanted nodes, which holds after the statements.
    results: list[str]
    #: The definitions of the functions that they call, apart from those of math.h.
    functions: set[str]


@dataclass(frozen=True)
class Check:
    """It passes if `low` <= the node's value <= `high`."""

    node: int
    low: float
    high: float
    message: str


def usual_outputs(model: CompiledModel) -> list[str]:
    """The main ones and the case's own, for the case itself and then for each point."""
    prefixes = ["", *(f"{point}." for point in model.spec.schema.points)]
    names = (x + name for x in prefixes for name in (*_USUAL_OUTPUTS, *model.spec.formulas))
    return [name for name in names if name in model.outputs]


def _label(output: str, factor: float) -> str:
    """Describes a node that gives this output when it is multiplied by `factor`."""
    if abs(factor) == 1:
        return output if factor > 0 else f"-{output}"
    return f"{output} / {factor:.6g}"


def _start_value(model: CompiledModel, name: str) -> float:
    """An input's value in the case, or NaN if it has none."""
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
    """A point that inherits a volume flow has a mass flow of its own. So where the case's mass flow
    becomes an input, such a point gets the volume flow for itself.
    """
    tables = model.tables()
    for side in SIDES:
        flows = {key: x for key, x in tables[side].items() if key in _FLOWS}
        if f"{side}.mass_flow" in inputs and "mass_flow" not in flows:
            for point in tables.get("points", {}).values():
                if not _FLOWS & point.setdefault(side, {}).keys():
                    point[side] |= flows
    return model if tables == model.tables() else CompiledModel(read_spec(normalise_tables(tables)))


class Listing:
    """With `for_simulator`, it also has every output's derivative by every input, and a formula
    that has no value only warns, since a simulation may pass through such a point.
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
        self.start = [_start_value(model, name) for name in inputs]
        derivatives = (
            [derivative_name(y, x) for y in outputs for x in inputs] if for_simulator else []
        )
        self._trace = trace = _core.Trace(
            model.checked_core(),
            [_core.Varying(name, None) for name in inputs],
            [*outputs, *derivatives],
            limits_to_core(model.stated_limits),
        )
        self.described = {output.name: output for output in trace.sheet.outputs}
        self.output_nodes = [trace.output_node(name) for name in outputs]
        self.derivative_nodes = [trace.output_node(name) for name in derivatives]
        self.unused = [name for name in inputs if name not in trace.sheet.inputs_read]
        self.cautions = trace.sheet.cautions

        of_formulas = self._requirements(of_formula=True)
        wants_formulas = any(self.described[name].from_formula for name in outputs)
        must_be_finite = [
            Check(node, -sys.float_info.max, sys.float_info.max, f"{name} is too large to compute")
            for name, node in zip(outputs, self.output_nodes, strict=True)
            if not (for_simulator and self.described[name].from_formula)
        ]
        #: If one fails, there is no rating.
        self.refusals = self._that_can_fail(
            self._requirements(of_formula=False)
            + (of_formulas if wants_formulas and not for_simulator else [])
            + self._limits(refusing=True)
            + must_be_finite
        )
        self.warnings = self._that_can_fail(of_formulas if for_simulator else [])
        #: The first so many of them matter even while a stream stands still.
        self.standing_warnings = len(self.warnings)
        self.warnings += self._that_can_fail(self._limits(refusing=False))

        self.tables = trace.tables

    @property
    def checks(self) -> dict[int, Check]:
        """By the status that each gives if it is the first to fail."""
        warnings = {-number: check for number, check in enumerate(self.warnings, 1)}
        return dict(enumerate(self.refusals, 1)) | warnings

    @property
    def rating_nodes(self) -> list[int]:
        return [*self.output_nodes, *(check.node for check in self.checks.values())]

    def operations(self, nodes: Sequence[int]) -> list[Operation]:
        """All that these nodes depend on, each after its operands."""
        return [
            Operation(node, kind, [x for x in operands if x >= 0], constants)
            for node, kind, operands, constants in self._trace.schedule(nodes)
        ]

    def c_code(self, nodes: Sequence[int], tables: str) -> CCode:
        """The C that computes these nodes. `tables` names the array that holds `self.tables`."""
        labels = {node: _label(name, factor) for node, factor, name in self._trace.labels()[::-1]}
        labels |= {node: self.inputs[column] for node, column in self._trace.inputs_behind(nodes)}
        assignments, results, functions = self._trace.c_statements(nodes, list(labels), tables)
        statements = [Statement(value, labels.get(node, "")) for node, value in assignments]
        return CCode(statements, results, functions)

    def inputs_without_effect(self) -> list[str]:
        """The inputs that the model reads, but that none of the outputs depends on."""
        needed = {self.inputs[column] for _, column in self._trace.inputs_behind(self.output_nodes)}
        return [name for name in self.inputs if name not in needed and name not in self.unused]

    def _requirements(self, *, of_formula: bool) -> list[Check]:
        pairs = zip(self._trace.requirement_nodes(), self._trace.sheet.requirements, strict=True)
        return [
            Check(node, needed.low, needed.high, needed.message)
            for node, needed in pairs
            if needed.of_formula == of_formula
        ]

    def _limits(self, *, refusing: bool) -> list[Check]:
        return [
            Check(self._trace.output_node(x.output), x.least, x.most, self._limit_message(x))
            for x in self._trace.sheet.limits
            if x.refusing == refusing
        ]

    def _limit_message(self, limit: _core.Limit) -> str:
        unit = self.described[limit.output].measure.unit
        sides = [
            f"{side} {bound:g} {unit}".strip()
            for side, bound in (("below", limit.low), ("above", limit.high))
            if math.isfinite(bound)
        ]
        message = f"{limit.output} is {' or '.join(sides)}"
        return f"{message} ({limit.reason})" if limit.reason else message

    def _that_can_fail(self, checks: list[Check]) -> list[Check]:
        """Leaves out the checks on a constant that passes."""

        def always_passes(check: Check) -> bool:
            value = self._trace.constant(check.node)
            return value is not None and check.low <= value <= check.high

        return [check for check in checks if not always_passes(check)]
