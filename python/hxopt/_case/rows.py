"""Finds the compiled model that rates each row of a batch as its own case would be rated.

A row is a change to a case, and means what that change means in the file. Compiling a case for each
row would be slow, so one model takes the inputs of many rows as columns. This module alone says
when it may: the rows must agree in everything that is compiled in.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hxopt._case.model import CompiledModel
from hxopt._case.rating import as_rows, row_label
from hxopt._case.reader import read_spec
from hxopt._case.spec import Spec
from hxopt._case.tables import overridden, tidy_tables
from hxopt._fluids.phase import NEAR_SATURATION
from hxopt._util.arrays import Array, Indices, Mask
from hxopt._util.errors import InputError, warn

MAX_MODELS = 1000  # for one call in Python; each takes up to a tenth of a second
KEPT_MODELS = 64


def _temperature_key(spec: Spec, stream: str, keys: Collection[str]) -> str | None:
    """The column that gives a stream's inlet temperature. A point may share the case's."""
    for key in (f"{stream}.inlet_temperature", f"{spec.schema.split(stream)[1]}.inlet_temperature"):
        if key in spec.searched:
            return None  # one phase serves a search, so it serves the ratings of its designs too
        if key in keys:
            return key
        if key in spec.fixed:
            return None
    return None


def _inlet_ranges(
    model: CompiledModel, keys: Collection[str]
) -> Iterator[tuple[str, float, float]]:
    """Each column that could put a fluid in another phase, and the range in which it does not."""
    spec = model.spec
    for stream in spec.schema.sides if model.fluids else ():
        fluid = model.fluids.get(stream) or model.fluids.get(spec.schema.split(stream)[1])
        if fluid and (key := _temperature_key(spec, stream, keys)):
            yield key, fluid.least_inlet, fluid.greatest_inlet


def fits_every_row(model: CompiledModel, columns: Mapping[str, Array]) -> bool:
    """The quick test for the usual batch, which needs no model but the case's own."""
    return not model.compiled_in(columns) and not any(
        ((columns[key] < low) | (columns[key] > high)).any()
        for key, low, high in _inlet_ranges(model, columns)
    )


def _in_phase(model: CompiledModel, columns: Mapping[str, Array], count: int, clear: float) -> Mask:
    """The rows whose inlets are in the model's phases, and `clear` of their ends by that share."""
    outside = np.zeros(count, dtype=bool)
    for key, low, high in _inlet_ranges(model, columns):
        outside |= (columns[key] < low * (1 + clear)) | (columns[key] > high * (1 - clear))
    return ~outside


def _with_values(spec: Spec, row: Mapping[str, float]) -> Spec:
    """A row may have no flow, reversed inlets or a duty out of reach, which a case may not."""
    inputs = spec.schema.inputs
    values = {key: x for key, x in row.items() if key not in spec.searched}
    values = {key: x for key, x in values.items() if x or not inputs[key].nonzero_in_case}
    displaced = {other for key in values for other in spec.schema.other_ways(key)}
    return replace(spec, fixed={k: x for k, x in spec.fixed.items() if k not in displaced} | values)


class RowModels:
    """The models for the rows of one batch, which may arrive in pieces."""

    def __init__(self, model: CompiledModel) -> None:
        self._model = model
        #: With the settings that each was made for, the latest first.
        self._made: list[tuple[Mapping[str, Any], CompiledModel]] = []
        self._warned_of: set[str] = set()

    def _make(self, settings: Mapping[str, Any], row: Mapping[str, float]) -> CompiledModel:
        spec = self._model.spec
        if settings:
            spec = read_spec(tidy_tables(overridden(self._model.typed_tables(), settings)))
        model = CompiledModel(_with_values(spec, row), for_rows=True)
        if not any(key.endswith((".fluid", ".phase")) for key in settings):
            self._warn_of_other_phases(model)
        self._made = [(settings, model), *self._made[: KEPT_MODELS - 1]]
        return model

    def _warn_of_other_phases(self, model: CompiledModel) -> None:
        """A spike in a plant's log would otherwise turn its water into steam unnoticed."""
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
        """Groups of rows, each with its model or with the reason why it has none.

        `settings` are changes that all the rows share, as `Case.replace` takes them.
        """
        # A row that is within a kelvin or so of saturation has the phase of the case that it is a
        # row of. It never takes that of another row, or it would depend on its neighbours.
        known = [(model, NEAR_SATURATION) for theirs, model in self._made if theirs == settings]
        left = np.ones(count, dtype=bool)
        for model, clear in known if settings else [(self._model, 0.0), *known]:
            if (rows := left & _in_phase(model, columns, count, clear)).any():
                left &= ~rows
                yield np.flatnonzero(rows), model
        for first in np.flatnonzero(left).tolist():
            if not left[first]:
                continue
            try:
                model = self._make(settings, {key: float(x[first]) for key, x in columns.items()})
            except InputError as error:
                left[first] = False
                yield np.array([first]), error
                continue
            rows = left & _in_phase(model, columns, count, NEAR_SATURATION)
            rows[first] = True
            left &= ~rows
            yield np.flatnonzero(rows), model


class Group(NamedTuple):
    """Some rows of a batch, and the model that rates them."""

    model: CompiledModel
    rows: Indices
    #: The inputs that the model takes by row, for these rows.
    columns: dict[str, Array]
    #: The shape of the whole batch.
    shape: tuple[int, ...]

    def place(self, row: int) -> str:
        """The start of a message about one of its rows."""
        return row_label(self.rows[row], self.shape) if len(self.rows) else ""


def groups_of(
    model: CompiledModel, columns: Mapping[str, Array], shape: tuple[int, ...]
) -> Iterator[Group | tuple[int, InputError]]:
    """Splits a batch of flat columns. A row that no model can rate comes with the reason."""
    count, held = math.prod(shape), model.compiled_in(columns)
    if not count or fits_every_row(model, columns):
        varying = {key: x for key, x in columns.items() if key not in held}
        yield Group(model, np.arange(count), varying, shape)
        return
    table = np.reshape([columns[key] for key in held], (len(held), count)).T
    distinct, group_of = np.unique(table, axis=0, return_inverse=True)
    if len(distinct) > MAX_MODELS:
        raise InputError(
            f"there are {len(distinct):,} different values of {' and '.join(held)}, and each needs "
            f"a case of its own; give at most {MAX_MODELS:,} at a time"
        )
    models = RowModels(model)
    for group, values in enumerate(distinct.tolist()):
        rows = np.flatnonzero(group_of.ravel() == group)
        settings = {k: model.measure(k).written(x) for k, x in zip(held, values, strict=True)}
        varying = {key: x[rows] for key, x in columns.items() if key not in held}
        for part, own in models.split(settings, varying, len(rows)):
            if isinstance(own, InputError):
                yield int(rows[part[0]]), own
            else:
                yield Group(own, rows[part], {k: x[part] for k, x in varying.items()}, shape)


def sound_groups(model: CompiledModel, columns: Mapping[str, Array]) -> Iterator[Group]:
    """Splits arrays that broadcast together, and refuses them if any row has no model."""
    shape, flat = as_rows(columns)
    for group in groups_of(model, dict(zip(columns, flat, strict=True)), shape):
        if not isinstance(group, Group):
            raise InputError(row_label(group[0], shape) + str(group[1]))
        yield group


def model_for(
    model: CompiledModel, columns: Mapping[str, Array]
) -> tuple[CompiledModel, dict[str, float]]:
    """For a single row: its model, and the inputs that this takes by row."""
    (group,) = sound_groups(model, columns)
    return group.model, {name: column.item() for name, column in group.columns.items()}


def joined(
    parts: Sequence[tuple[Indices, Mapping[str, Any]]], shape: tuple[int, ...]
) -> dict[str, Any]:
    """The outputs that all the groups of a batch have. A row that is in none of them is NaN."""
    outputs = {}
    for name in parts[0][1]:
        if all(name in rating for _, rating in parts):
            column = np.full(math.prod(shape), np.nan)
            for rows, rating in parts:
                column[rows] = rating[name]
            outputs[name] = column.reshape(shape) if shape else column.item()
    return outputs
