"""A model as a list of operations on numbers, with the checks that give its status."""

import enum
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hxopt import _core
from hxopt._case.model import CompiledModel
from hxopt._case.reader import read_spec
from hxopt._case.schema import SIDES
from hxopt._case.tables import tidy_tables
from hxopt._problem.derivatives import derivative_name
from hxopt._problem.limits import limits_to_core

STREAM_INPUTS = [f"{side}.{name}" for side in SIDES for name in ("mass_flow", "inlet_temperature")]
_FLOWS = {"mass_flow", "volume_flow", "normal_volume_flow"}
_USUAL_OUTPUTS = [
    "duty",
    *(f"{side}_{name}" for name in ("outlet_temperature", "pressure_drop") for side in SIDES),
]


class Op(enum.IntEnum):
    """In the order of cpp/backend/vector/instruction.hpp, which says what each computes.

    src/fmu/interpreter.c has the same order.
    """

    INPUT = 0
    CONSTANT = enum.auto()
    AFFINE = enum.auto()
    ADD = enum.auto()
    MULTIPLY = enum.auto()
    DIVIDE = enum.auto()
    RECIPROCAL = enum.auto()
    SQRT = enum.auto()
    EXP2 = enum.auto()
    LOG2 = enum.auto()
    EXPM1 = enum.auto()
    EXPREL = enum.auto()
    LOGREL = enum.auto()
    MIN = enum.auto()
    MAX = enum.auto()
    FLOOR = enum.auto()
    SELECT = enum.auto()
    LOOKUP = enum.auto()
    GUARD = enum.auto()
    EXCESS = enum.auto()
    CHAIN = enum.auto()


class Step(NamedTuple):
    node: int
    op: Op
    operands: list[int]
    k: list[float]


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
    return model if tables == model.tables() else CompiledModel(read_spec(tidy_tables(tables)))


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
        slopes = [derivative_name(y, x) for y in outputs for x in inputs] if for_simulator else []
        self._trace = trace = _core.Trace(
            model.checked_core(),
            [_core.Varying(name, None) for name in inputs],
            [*outputs, *slopes],
            limits_to_core(model.stated_limits),
        )
        self.described = {output.name: output for output in trace.sheet.outputs}
        self.output_nodes = [trace.output_node(name) for name in outputs]
        self.derivative_nodes = [trace.output_node(name) for name in slopes]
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
        #: For the nodes that an output is a multiple of: the factor, and the output.
        self.labels = {node: (factor, name) for node, factor, name in reversed(trace.labels())}

    @property
    def checks(self) -> dict[int, Check]:
        """By the status that each gives if it is the first to fail."""
        warnings = {-place: check for place, check in enumerate(self.warnings, 1)}
        return dict(enumerate(self.refusals, 1)) | warnings

    @property
    def rating_nodes(self) -> list[int]:
        return [*self.output_nodes, *(check.node for check in self.checks.values())]

    def steps(self, nodes: Sequence[int]) -> list[Step]:
        """What these nodes need, each step after its operands. An Excess has its tolerance too."""
        return [
            Step(
                node,
                Op(op),
                [x for x in operands if x >= 0],
                [*k[:2], _core.KERNEL_TOLERANCE] if op == Op.EXCESS else k,
            )
            for node, op, operands, k in self._trace.schedule(nodes)
        ]

    def inputs_without_effect(self) -> list[str]:
        """Those that the model reads, but that none of the outputs depends on."""
        steps = self.steps(self.output_nodes)
        needed = {self.inputs[int(step.k[0])] for step in steps if step.op == Op.INPUT}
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
        """Without those on a constant that passes."""
        steps = self.steps([check.node for check in checks])
        constants = {step.node: step.k[0] for step in steps if step.op == Op.CONSTANT}
        return [x for x in checks if not x.low <= constants.get(x.node, math.nan) <= x.high]
