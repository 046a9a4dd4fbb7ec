"""Defines `RefusedModel`, which lets a saved result open even if its case cannot be compiled.

That happens if CoolProp is missing, or if this release refuses a case that an earlier one accepted.
"""

import copy
from collections.abc import Mapping, Sequence
from typing import Any

from hxopt import _core
from hxopt._case.build import model_with_options
from hxopt._case.diagnostics import CaseDiagnostics
from hxopt._case.model import CompiledModel
from hxopt._case.spec import Spec
from hxopt._problem.formulation import Optimality
from hxopt._util.errors import InputError


class RefusedModel(CompiledModel):
    """A model that has its case's names, units and tables, but cannot compute.

    Any attempt to rate or optimise it raises an `InputError` with `reason`.
    """

    def __init__(self, spec: Spec, tables: dict[str, Any], reason: str) -> None:
        self._tables, self._reason = tables, reason
        core = model_with_options(spec)
        # This trace serves only to list the outputs, and the inputs that the model reads.
        outline = _core.Sheet(core, (), _core.TraceMode.OUTPUTS_ONLY, ())
        self._init_common(spec, core)
        self.outputs = {output.name: output for output in outline.outputs}
        self.stated_limits = []
        self.diagnostics = CaseDiagnostics(spec, outline, self.outputs)
        self.fluids, self.inputs_deciding_limits, self._price_by_exponent = {}, set(), {}
        self.inputs_read, self.constant_inputs = outline.inputs_read, outline.constant_inputs

    def checked_core(self) -> _core.Model:
        raise InputError(self._reason)

    def optimality(self, design: Mapping[str, float], objective: float) -> Optimality:
        return Optimality()

    def idle_variables(self, design: Mapping[str, Any]) -> list[str]:
        return []

    def tables(self) -> dict[str, Any]:
        return copy.deepcopy(self._tables)

    def fixed_inputs(self, varying: Sequence[str]) -> dict[str, float]:
        defaults = {name: self.core.value(name) for name in self.inputs_read}
        return {n: x for n, x in sorted(defaults.items()) if x is not None} | dict(self.spec.fixed)
