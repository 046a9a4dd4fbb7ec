"""Rates designs that are given by name."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._errors import InputError, shown
from ._spec import Spec, read_input
from ._target import as_floats, check_threads
from ._types import Array
from ._units import conversion


def _column(spec: _core.InputSpec, given: Any) -> Array:
    if hasattr(given, "magnitude") and np.ndim(given.magnitude):  # a pint array
        try:
            convert = conversion(f"{given.units:D}", spec.unit)
        except InputError as error:
            raise InputError(f"{spec.name}: {error}") from None
        return convert.to_si(as_floats(spec.name, given.magnitude))
    if isinstance(given, list | tuple) and any(isinstance(item, str) for item in given):
        items = enumerate(given)
        return np.array([read_input(spec, f"{spec.name}[{i}]", x, whole=False) for i, x in items])
    if isinstance(given, str | float | int) or hasattr(given, "magnitude") or given is None:
        return np.array(read_input(spec, spec.name, given, whole=False))
    return as_floats(spec.name, given)


def read_columns(spec: Spec, design: Mapping[str, Any] | None) -> dict[str, Array]:
    """The inputs in `design`, in SI, with the searched variables first and in the case's order."""
    if design is None:
        design = {}
    if not hasattr(design, "items"):
        raise InputError(
            f"design is {shown(design)}; it must map names to values: {', '.join(spec.searched)}"
        )
    columns: dict[str, Array] = {}
    for key, given in design.items():
        entry = spec.schema.input(key)
        if entry.name in columns:
            raise InputError(f"{entry.name} is given twice; give it once")
        columns[entry.name] = _column(entry, given)
    if missing := [name for name in spec.searched if name not in columns]:
        raise InputError(f"the case searches {', '.join(missing)}; to rate it, give each a value")
    return {name: columns[name] for name in spec.searched} | columns


class Rater:
    """Computes certain outputs from certain per-row inputs."""

    def __init__(self, spec: Spec, sheet: _core.Sheet, outputs: Sequence[str]) -> None:
        self.outputs = outputs
        #: Its rows are the outputs and then the fault code, which is 0 for a sound design.
        self.program = sheet.rating_program(outputs)
        self._spec = spec
        self._requirements = sheet.requirements

    def cause(self, fault: float, row: Mapping[str, float]) -> str:
        """Why a row cannot be rated."""
        if fault > len(self._requirements):
            message, names = "the values are too extreme to compute with", list(row)
        else:
            requirement = self._requirements[int(fault) - 1]
            message, names = requirement.message, requirement.inputs
        values = {**self._spec.fixed, **row}
        inputs = self._spec.schema.inputs
        given = (f"{n} = {values[n]:g} {inputs[n].unit}".strip() for n in names if n in values)
        return f"{message} ({', '.join(given)})"

    def rate(self, columns: Mapping[str, Array], threads: int | None) -> dict[str, Any]:
        try:
            shape = np.broadcast_shapes(*(column.shape for column in columns.values()))
        except ValueError:
            shapes = ", ".join(f"{name} {c.shape}" for name, c in columns.items() if c.ndim)
            raise InputError(f"the arrays' shapes do not broadcast together: {shapes}") from None
        flat = [
            (c if c.shape == shape else np.broadcast_to(c, shape)).reshape(-1)
            for c in columns.values()
        ]
        table = self.program.columns(flat, math.prod(shape), check_threads(threads))
        faults = table[-1]
        if faults.any():
            rows = np.flatnonzero(faults)
            cause = self.cause(
                faults[rows[0]], {n: c[rows[0]] for n, c in zip(columns, flat, strict=True)}
            )
            where = ", ".join(map(str, np.unravel_index(rows[0], shape))) if shape else ""
            more = f"; {len(rows)} rows in all cannot be rated" if len(rows) > 1 else ""
            raise InputError(f"row {where}: {cause}{more}" if shape else cause)
        values = table[:-1].reshape(len(self.outputs), *shape)
        return dict(zip(self.outputs, values if shape else values.tolist(), strict=True))
