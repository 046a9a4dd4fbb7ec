"""Rates designs whose inputs are given by name, as single values or as arrays.

A "column" is the array of one input's values, and a "row" is one design of the batch.
"""

import functools
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from hxopt import _core
from hxopt._case.reader import read_input
from hxopt._case.schema import Input
from hxopt._case.spec import Spec
from hxopt._problem.limits import broken_limits, limits_from_core, shortfall
from hxopt._units.measure import Measure
from hxopt._util.arrays import Array, Indices, Mask, as_floats
from hxopt._util.errors import InputError, check_threads, error_prefix, short_repr, warn


def read_column(
    name: str, given: Any, measure: Measure, read: Callable[[str, object], float]
) -> Array:
    """Converts one value or many to an array in SI.

    ``read(name, value)`` converts and checks a single value. It is not called for purely numeric
    arrays or lists, which are taken to be in SI.
    """
    if hasattr(given, "magnitude") and np.ndim(given.magnitude):  # a pint array
        with error_prefix(name):
            convert = measure.conversion(f"{given.units:D}")
        return convert.to_si(as_floats(name, given.magnitude))
    if isinstance(given, np.ndarray) and measure.labels:  # an option, whose values may be names
        given = given.tolist()
    if isinstance(given, list | tuple) and any(isinstance(item, str) for item in given):
        return np.array([read(f"{name}[{i}]", x) for i, x in enumerate(given)])
    if isinstance(given, str | float | int) or hasattr(given, "magnitude") or given is None:
        return np.array(read(name, given))
    return as_floats(name, given)


def _warn_if_not_si(spec: Spec, entry: Input, given: object, column: Array) -> None:
    """Warns if an array of bare numbers seems not to be in SI.

    There is no warning if the case's own value is implausible too. Only the first number is
    checked: a wrong unit shows there, and checking them all would slow a large batch.
    """
    plausible = entry.measure.is_plausible
    if not (column.ndim and column.size) or plausible(first := column.item(0)):
        return
    has_units = hasattr(given, "magnitude") or (
        isinstance(given, list | tuple) and isinstance(given[0], str)
    )
    if (
        math.isfinite(first)
        and not has_units
        and all(map(plausible, spec.input_range(entry.name) or ()))
    ):
        warn(
            f"{entry.name} starts with {first:g}, and an array's numbers are in SI. If they are in "
            f"{' or '.join(entry.measure.likelier_units)}, convert them"
        )


def warn_of_fractions(spec: Spec, columns: Mapping[str, Array]) -> None:
    """Warns if a count has a fractional value, such as 1.5 shells.

    A case refuses such a value, but a rating accepts it, for optimisers that relax the counts.
    """
    for name, column in columns.items():
        if (
            spec.schema.inputs[name].domain.whole
            and (fractional := column > np.floor(column)).any()
        ):
            warn(
                f"{name} is {column[fractional].item(0):g}, which is rated as it stands; only a "
                "whole number can be built"
            )


def read_columns(
    spec: Spec, design: Mapping[str, Any] | None, unknown: Collection[str] = ()
) -> dict[str, Array]:
    """Returns the inputs in `design` as arrays in SI, with the searched variables first.

    Those come in the case's order, and each must be given. The inputs named in `unknown` are being
    solved for, and are left out.
    """
    if design is None:
        design = {}
    if not hasattr(design, "items"):
        raise InputError(
            f"design is {short_repr(design)}; it must map names to values: "
            f"{', '.join(spec.searched)}"
        )
    columns: dict[str, Array] = {}
    for key, given in design.items():
        entry = spec.schema.input(spec.schema.key_for_value(key, given))
        if entry.name in columns:
            raise InputError(f"{entry.name} is given twice; give it once")
        if entry.name not in unknown:
            read = functools.partial(read_input, entry, rating=True)
            columns[entry.name] = read_column(entry.name, given, entry.measure, read)
            _warn_if_not_si(spec, entry, given, columns[entry.name])
    searched = [name for name in spec.searched if name not in unknown]
    if missing := [name for name in searched if name not in columns]:
        raise InputError(f"the case searches {', '.join(missing)}; to rate it, give each a value")
    return {name: columns[name] for name in searched} | columns


def as_rows(columns: Mapping[str, Array]) -> tuple[tuple[int, ...], list[Array]]:
    """Returns the shape that the columns broadcast to, and each column broadcast and flattened."""
    try:
        shape = np.broadcast_shapes(*(column.shape for column in columns.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {c.shape}" for name, c in columns.items() if c.ndim)
        raise InputError(f"the arrays' shapes do not broadcast together: {shapes}") from None
    return shape, [
        (c if c.shape == shape else np.broadcast_to(c, shape)).reshape(-1) for c in columns.values()
    ]


def format_row_label(row: int, shape: tuple[int, ...]) -> str:
    """Returns the prefix of a message about one row, such as "row 3: ", or "" for single values."""
    return f"row {', '.join(map(str, np.unravel_index(row, shape)))}: " if shape else ""


class Rater:
    """A compiled program that computes `outputs` from columns of `inputs`, and explains bad rows.

    If `outputs` is None, it computes every output of `sheet`, the trace of the model.
    """

    def __init__(
        self, spec: Spec, sheet: _core.Sheet, inputs: Sequence[str], outputs: Sequence[str] | None
    ) -> None:
        self.outputs = [output.name for output in sheet.outputs] if outputs is None else outputs
        #: The program returns an array with one line for each output, and a last line of fault
        #: codes. A code is 0 for a good design, above 0 for one that cannot be rated, and -(i + 1)
        #: for one that is outside `limits[i]`.
        self.program = sheet.rating_program(self.outputs)
        self.limits = sheet.limits
        #: The inputs that the model does not read.
        self.unused_inputs = [name for name in inputs if name not in sheet.inputs_read]
        self._spec = spec
        self._requirements = sheet.requirements
        self._outputs = {output.name: output for output in sheet.outputs}
        #: The output of each limit. A message needs their values, which `program` may leave out.
        self._limited = [limit.output for limit in self.limits]
        self._limited_program = sheet.rating_program(self._limited)
        #: The fault codes of the limits outside which a design is refused, and not just warned of.
        self._refusals = [-(i + 1) for i, limit in enumerate(self.limits) if limit.refusing]

    def refused(self, faults: Array) -> Mask:
        """Returns a mask of the rows whose fault codes mean that their rating is refused."""
        return (faults > 0) | np.isin(faults, self._refusals) if self._refusals else faults > 0

    def fault_message(self, fault: float, row: Mapping[str, float]) -> str:
        """Returns the message for a fault code. `row` holds the faulty design's inputs."""
        if fault < 0:
            values = self._limited_program.matrix([list(row.values())], 1)[:-1, 0]  # on 1 thread
            rating = dict(zip(self._limited, values.tolist(), strict=True))
            limits = [x for x in self.limits if x.refusing == (fault in self._refusals)]
            broken = broken_limits(limits_from_core(limits), rating)
            return "; ".join(
                shortfall(margin, Measure.from_core(self._outputs[margin.output].measure))
                for margin in broken
            )
        # Code i + 1 means that requirement i, a `sheet.require` of the model, is not met.
        if fault > len(self._requirements):
            message, names = "the values are too extreme to compute with", list(row)
        else:
            requirement = self._requirements[int(fault) - 1]
            message, names = requirement.message, requirement.inputs
        given = {**self._spec.fixed, **row}
        inputs = self._spec.schema.inputs
        input_texts = [f"{n} = {given[n]:g} {inputs[n].unit}".strip() for n in names if n in given]
        return f"{message} ({', '.join(input_texts)})" if input_texts else message

    def rate(
        self,
        columns: Mapping[str, Array],
        threads: int | None,
        *,
        strict: bool,
        skipped: Sequence[int] = (),
        row_label: Callable[[int], str] | None = None,
    ) -> dict[str, Any]:
        """Returns each output by name, in the shape that the columns broadcast to.

        A design that cannot be rated raises an `InputError`. If `strict`, a design outside the
        model's own limits also causes a warning or an error. Faults in the `skipped` rows are
        ignored. If the rows are part of a larger batch, `row_label` gives the prefix that names a
        row in messages.
        """
        shape, flat = as_rows(columns)
        table = self.program.columns(flat, math.prod(shape), check_threads(threads))

        if skipped:
            table[-1, skipped] = 0

        def report(rows: Indices, problem: str) -> str:
            first = {name: c[rows[0]] for name, c in zip(columns, flat, strict=True)}
            cause = self.fault_message(table[-1, rows[0]], first)
            more = f"; {len(rows)} rows in all {problem}" if len(rows) > 1 else ""
            label = row_label(rows[0]) if row_label else format_row_label(rows[0], shape)
            return label + cause + more

        if np.count_nonzero(faults := table[-1]):
            if len(refused := np.flatnonzero(self.refused(faults) if strict else faults > 0)):
                raise InputError(report(refused, "cannot be rated"))
            if strict:
                warn(report(np.flatnonzero(faults), "are outside a range"))
        values = table[:-1].reshape(len(self.outputs), *shape)
        return dict(zip(self.outputs, values if shape else values.tolist(), strict=True))
