"""Splits a batch of rows into groups that one compiled model can rate.

A row overrides some inputs of a case, and must be rated exactly as if the case file had those
values. Compiling a model for each row would be slow, so one model takes many rows as columns. That
is valid only if the rows agree in everything that is compiled into the model, such as a fluid's
pressure and phase. This module alone decides which rows may share a model.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hxopt._case.model import CompiledModel
from hxopt._case.rating import as_rows, format_row_label
from hxopt._case.reader import read_spec
from hxopt._case.spec import Spec
from hxopt._case.tables import normalise_tables, overridden
from hxopt._fluids.phase import NEAR_SATURATION
from hxopt._util.arrays import Array, Indices, Mask
from hxopt._util.errors import InputError, warn

#: The most combinations of compiled-in values, such as a fluid's pressure, that `groups_of` takes.
#: Each needs a model, which takes up to a tenth of a second to compile.
MAX_MODELS = 1000
#: How many compiled models are cached while a batch is rated.
KEPT_MODELS = 64


def _temperature_key(spec: Spec, stream: str, keys: Collection[str]) -> str | None:
    """Returns which of the columns `keys` gives a stream's inlet temperature, or None.

    The stream of an operating point uses the base case's temperature unless it has its own.
    """
    for key in (f"{stream}.inlet_temperature", f"{spec.schema.split(stream)[1]}.inlet_temperature"):
        if key in spec.searched:
            return None  # the search uses one phase for the whole range, so ratings must too
        if key in keys:
            return key
        if key in spec.fixed:
            return None
    return None


def _inlet_ranges(
    model: CompiledModel, keys: Collection[str]
) -> Iterator[tuple[str, float, float]]:
    """Yields (key, low, high) for each column of inlet temperatures that could change a phase.

    From `low` to `high`, the fluid is in the phase that the model was compiled for.
    """
    spec = model.spec
    for stream in spec.schema.sides if model.fluids else ():
        fluid = model.fluids.get(stream) or model.fluids.get(spec.schema.split(stream)[1])
        if fluid and (key := _temperature_key(spec, stream, keys)):
            yield key, fluid.least_inlet, fluid.greatest_inlet


def fits_every_row(model: CompiledModel, columns: Mapping[str, Array]) -> bool:
    """Whether the case's own model can rate the whole batch, as it usually can."""
    return not model.compile_time_keys(columns) and not any(
        ((columns[key] < low) | (columns[key] > high)).any()
        for key, low, high in _inlet_ranges(model, columns)
    )


def _rows_in_phase(
    model: CompiledModel, columns: Mapping[str, Array], count: int, margin: float
) -> Mask:
    """Returns a mask of the rows whose fluids enter in the phases that `model` was compiled for.

    An inlet temperature must be inside its phase's range by the fraction `margin`.
    """
    outside = np.zeros(count, dtype=bool)
    for key, low, high in _inlet_ranges(model, columns):
        outside |= (columns[key] < low * (1 + margin)) | (columns[key] > high * (1 - margin))
    return ~outside


def _with_values(spec: Spec, row: Mapping[str, float]) -> Spec:
    """Returns `spec` with the values of one row as fixed inputs.

    It bypasses the checks of `read_spec`, because a row may have no flow or reversed inlets, which
    a case may not. Searched inputs, and zeros that a case does not allow, are not copied.
    """
    inputs = spec.schema.inputs
    values = {key: x for key, x in row.items() if key not in spec.searched}
    values = {key: x for key, x in values.items() if x or not inputs[key].nonzero_in_case}
    displaced = {other for key in values for other in spec.schema.alternatives(key)}
    return replace(spec, fixed={k: x for k, x in spec.fixed.items() if k not in displaced} | values)


class RowModels:
    """Compiles and caches the models for the rows of one batch, which may arrive in pieces."""

    def __init__(self, model: CompiledModel) -> None:
        self._model = model
        #: Pairs of `settings` (see `split`) and the model compiled for them, the latest first.
        self._cache: list[tuple[Mapping[str, Any], CompiledModel]] = []
        self._warned_of: set[str] = set()

    def _compile(self, settings: Mapping[str, Any], row: Mapping[str, float]) -> CompiledModel:
        """Compiles and caches a model for the case with `settings` and one row's values applied."""
        spec = self._model.spec
        if settings:
            spec = read_spec(
                normalise_tables(overridden(self._model.tables_as_written(), settings))
            )
        model = CompiledModel(_with_values(spec, row), for_rows=True)
        if not any(key.endswith((".fluid", ".phase")) for key in settings):
            self._warn_of_other_phases(model)
        self._cache = [(settings, model), *self._cache[: KEPT_MODELS - 1]]
        return model

    def _warn_of_other_phases(self, model: CompiledModel) -> None:
        """Warns once for each stream whose phase in `model` differs from its phase in the case.

        A spike in a plant's log would otherwise turn its water into steam unnoticed.
        """
        usual, found = self._model.diagnostics.phases(), model.diagnostics.phases()
        for side in model.fluids.keys() & usual.keys() & found.keys():
            if found[side] != usual[side] and side not in self._warned_of:
                self._warned_of.add(side)
                warn(
                    f"the {side} stream is a {usual[side]} in the case, but enters as a "
                    f"{found[side]} in some rows, which are rated so; give {side}.phase to keep "
                    "to one phase"
                )

    def split(
        self, settings: Mapping[str, Any], columns: Mapping[str, Array], count: int
    ) -> Iterator[tuple[Indices, CompiledModel | InputError]]:
        """Yields the indices of each group of rows, with its model or the error from compiling one.

        `settings` are changes that all the `count` rows share, as `Case.replace` takes them.
        """
        # A row within a kelvin or so of saturation may use the case's model, but never one that was
        # compiled for another row. Otherwise its phase would depend on the other rows of the batch.
        cached = [
            (model, NEAR_SATURATION)
            for model_settings, model in self._cache
            if model_settings == settings
        ]
        remaining = np.ones(count, dtype=bool)
        for model, margin in cached if settings else [(self._model, 0.0), *cached]:
            if (rows := remaining & _rows_in_phase(model, columns, count, margin)).any():
                remaining &= ~rows
                yield np.flatnonzero(rows), model
        for first in np.flatnonzero(remaining).tolist():
            if not remaining[first]:
                continue
            try:
                model = self._compile(
                    settings, {key: float(x[first]) for key, x in columns.items()}
                )
            except InputError as error:
                remaining[first] = False
                yield np.array([first]), error
                continue
            rows = remaining & _rows_in_phase(model, columns, count, NEAR_SATURATION)
            rows[first] = True
            remaining &= ~rows
            yield np.flatnonzero(rows), model


class RowGroup(NamedTuple):
    """Some rows of a batch, and the model that rates them."""

    model: CompiledModel
    rows: Indices
    #: The inputs that the model takes by row, for these rows.
    columns: dict[str, Array]
    #: The shape of the whole batch.
    shape: tuple[int, ...]

    def row_label(self, row: int) -> str:
        """Returns the prefix of a message about this group's `row`, numbered as in the batch."""
        return format_row_label(self.rows[row], self.shape) if len(self.rows) else ""


def groups_of(
    model: CompiledModel, columns: Mapping[str, Array], shape: tuple[int, ...]
) -> Iterator[RowGroup | tuple[int, InputError]]:
    """Splits flat columns into groups that share a model. `shape` is that of the whole batch.

    For a row whose model cannot be compiled, it yields the row's index and the error.
    """
    count, compile_time_keys = math.prod(shape), model.compile_time_keys(columns)
    if not count or fits_every_row(model, columns):
        varying = {key: x for key, x in columns.items() if key not in compile_time_keys}
        yield RowGroup(model, np.arange(count), varying, shape)
        return
    table = np.reshape(
        [columns[key] for key in compile_time_keys], (len(compile_time_keys), count)
    ).T
    distinct, group_of = np.unique(table, axis=0, return_inverse=True)
    if len(distinct) > MAX_MODELS:
        raise InputError(
            f"there are {len(distinct):,} different values of {' and '.join(compile_time_keys)}, "
            f"and each needs a case of its own; give at most {MAX_MODELS:,} at a time"
        )
    models = RowModels(model)
    for group, values in enumerate(distinct.tolist()):
        rows = np.flatnonzero(group_of.ravel() == group)
        settings = {
            k: model.measure(k).for_case_file(x)
            for k, x in zip(compile_time_keys, values, strict=True)
        }
        varying = {key: x[rows] for key, x in columns.items() if key not in compile_time_keys}
        for part, part_model in models.split(settings, varying, len(rows)):
            if isinstance(part_model, InputError):
                yield int(rows[part[0]]), part_model
            else:
                yield RowGroup(
                    part_model, rows[part], {k: x[part] for k, x in varying.items()}, shape
                )


def checked_groups(model: CompiledModel, columns: Mapping[str, Array]) -> Iterator[RowGroup]:
    """Like `groups_of`, but broadcasts the columns first, and raises if any row has no model."""
    shape, flat = as_rows(columns)
    for group in groups_of(model, dict(zip(columns, flat, strict=True)), shape):
        if not isinstance(group, RowGroup):
            raise InputError(format_row_label(group[0], shape) + str(group[1]))
        yield group


def model_for(
    model: CompiledModel, columns: Mapping[str, Array]
) -> tuple[CompiledModel, dict[str, float]]:
    """Returns the model for a single row, and the inputs that are not compiled into it."""
    (group,) = checked_groups(model, columns)
    return group.model, {name: column.item() for name, column in group.columns.items()}


def merge_ratings(
    parts: Sequence[tuple[Indices, Mapping[str, Any]]], shape: tuple[int, ...]
) -> dict[str, Any]:
    """Merges the ratings of groups, given as (row indices, outputs), into arrays of `shape`.

    Only outputs that every group has are kept. A row that is in no group is NaN.
    """
    outputs = {}
    for name in parts[0][1]:
        if all(name in rating for _, rating in parts):
            column = np.full(math.prod(shape), np.nan)
            for rows, rating in parts:
                column[rows] = rating[name]
            outputs[name] = column.reshape(shape) if shape else column.item()
    return outputs
