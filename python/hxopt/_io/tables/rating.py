"""Rates each row of a table of designs or operating points, after solving for any unknowns.

The table is read in pieces, so the memory that this takes does not grow with its length.
"""

import functools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from hxopt._case.model import CompiledModel
from hxopt._case.rows import KEPT_MODELS, RowModels
from hxopt._io.keys import as_changes
from hxopt._io.tables.headings import Headings, normalise_heading
from hxopt._io.tables.inputs import InputReader
from hxopt._problem.derivatives import split_derivative
from hxopt._problem.limits import holds, limits_from_core
from hxopt._public_case import Case, compiled
from hxopt._solvers.inverse.inversion import Inversion, Solutions
from hxopt._solvers.inverse.unknowns import Unknown
from hxopt._tables.reader import Piece, Reader
from hxopt._units.measure import Measure
from hxopt._units.reading import split_heading
from hxopt._util.arrays import Array, Indices, Mask
from hxopt._util.errors import InputError, warn

#: A row's settings: its values for the keys that are compiled into the model, such as options.
_Settings = tuple[float | str, ...]
_Texts = NDArray[np.object_]


@dataclass
class RatedPiece:
    """One piece of a table, with the ratings of its rows."""

    piece: Piece
    outputs: Array  # (outputs, rows), NaN in a bad row
    feasible: Mask
    #: For each row, the first of these that applies: why it could not be rated, a range of the
    #: model that it is outside, a limit of the case that it breaks, or "".
    remarks: list[str]
    #: How many rows are rated, but outside a range.
    out_of_range_count: int


@dataclass(frozen=True)
class SolveRequest:
    """The inputs to solve each row for, and the outputs that they must give. Both may be empty."""

    unknowns: Sequence[Unknown] = ()
    #: The target of each given output, or None if a column of the table holds its targets.
    given: Mapping[str, float | None] = field(default_factory=dict)

    @property
    def unknown_names(self) -> list[str]:
        """The names of the unknown inputs."""
        return [unknown.name for unknown in self.unknowns]

    @property
    def target_columns(self) -> list[str]:
        """The given outputs whose targets are read from the table."""
        return [name for name, value in self.given.items() if value is None]


_NO_UNKNOWNS = SolveRequest()


class _Variant:
    """The programs that solve and rate the rows that share one compiled model.

    `known` names the inputs that the table gives by row, and `outputs` all the columns to compute.
    """

    def __init__(
        self,
        model: CompiledModel,
        known: tuple[str, ...],
        outputs: list[str],
        request: SolveRequest,
    ) -> None:
        self._request, varying = request, (*request.unknown_names, *known)
        self._inversion = None
        if request.unknowns:
            self._inversion = Inversion(model, request.unknowns, list(request.given), known)
        self._model, full_rater = model, model.rater(varying)
        # A variant may lack some outputs. It has a derivative if it has the differentiated output.
        sources = ((split_derivative(name) or (name,))[0] for name in outputs)
        #: The index in `outputs` of each output that this variant has.
        self.output_indices = [i for i, name in enumerate(sources) if name in full_rater.outputs]
        wanted = [outputs[i] for i in self.output_indices]
        # The remarks need the duty and every limited output. The model's limits are read from a
        # trace that includes the wanted derivatives, since there an operating point may get its
        # own copy of a limit that it otherwise shares with the base point.
        limited = [limit.output for limit in model.sheet(varying, wanted=wanted).limits]
        watched = ["duty", *(limit.output for limit in model.stated_limits)]
        rated = (*wanted, *limited, *watched)
        self._rater = model.rater(varying, rated)
        self._row_of = {name: row for row, name in enumerate(rated)}
        self._scorer = model.violation_program(varying)
        model.diagnostics.warn_of_case(self._rater.unused_inputs)

    def _range_remarks(self, table: Array) -> _Texts:
        """Returns, for each row, which of the model's ranges it is outside and by how much, or "".

        `table` is the result of the rating program, (outputs + 1, rows). Its last line holds the
        fault codes, where -(i + 1) means that the row breaks the model's limit i.
        """
        remarks = np.full(table.shape[1], "", dtype=object)
        remarks[table[self._row_of["duty"]] < 0] = "the hot inlet is colder than the cold one"
        for i, limit in enumerate(self._rater.limits):
            values = table[self._row_of[limit.output]]
            for side in limits_from_core([limit]):
                in_kelvin = self._model.measure(side.output).unit in ("K", "delta_degC")
                excess = side.sign * (side.bound - values) * (1 if in_kelvin else 100 / side.size)
                rows = np.flatnonzero((table[-1] == -(i + 1)) & (excess > 0))
                word = "below" if side.side == "min" else "above"
                end = f" K {word} {side.bound:g} K" if in_kelvin else f"% {word} {side.bound:g}"
                remarks[rows] = [
                    f"{side.output} is {x:.3g}{end} ({side.reason})" for x in excess[rows].tolist()
                ]
        return remarks

    def _limit_remarks(self, table: Array) -> _Texts:
        """Returns, for each row, the first of the case's limits that it breaks, or ""."""
        remarks = np.full(table.shape[1], "", dtype=object)
        for limit in reversed(self._model.stated_limits):
            values = table[self._row_of[limit.output]]
            word = "below its minimum" if limit.side == "min" else "above its maximum"
            remarks[~holds(limit, values) & ~np.isnan(values)] = f"{limit.output} is {word}"
        return remarks

    def solve(self, columns: Mapping[str, Array], count: int) -> Solutions:
        """Solves `count` rows for the unknowns. `columns` holds known inputs and any targets."""
        if self._inversion is None:
            return Solutions(np.empty((0, count)))
        given = self._request.given
        targets = np.array(
            [columns[name] if x is None else np.full(count, x) for name, x in given.items()]
        )
        return self._inversion.solve({k: x for k, x in columns.items() if k not in given}, targets)

    def rate(
        self, columns: Mapping[str, Array], count: int, unsolved: Mapping[int, str]
    ) -> tuple[Array, Mask, Mask, _Texts, dict[int, str]]:
        """Rates `count` rows. `unsolved` says, by row, why `solve` found no solution.

        Returns the outputs, a mask of the feasible rows, a mask of the rows outside a range, each
        row's remark, and the reason for each refused row.
        """
        table = self._rater.program.columns(list(columns.values()), count, threads=1)
        violation = self._scorer.columns(list(columns.values()), count, threads=1)[1]
        refusals = {
            row: unsolved.get(row)
            or self._rater.fault_message(
                table[-1, row], {name: x[row] for name, x in columns.items()}
            )
            for row in np.flatnonzero(self._rater.refused(table[-1])).tolist()
        }
        ranges = self._range_remarks(table)
        outside = ranges != ""
        remarks = np.where(outside, ranges, self._limit_remarks(table))
        return table[: len(self.output_indices)], violation == 0, outside, remarks, refusals


class TableRating:
    """Rates the table that `reader` reads, on `case`. `pieces` yields the results.

    If `outputs` is None, it computes every output that is not already a column of the table.
    """

    def __init__(
        self,
        case: Case,
        reader: Reader,
        headings: Headings,
        outputs: Sequence[str] | None,
        request: SolveRequest = _NO_UNKNOWNS,
    ) -> None:
        self.reader, self._request, model = reader, request, compiled(case)
        headings.warn_of_near_misses(reader.headings, reader.columns, case.outputs)
        column_names = {normalise_heading(split_heading(heading)[0]) for heading in reader.headings}
        for name in request.given.keys() - request.target_columns:
            if normalise_heading(name) in column_names:
                warn(f"the column {name} is not read, since --given has a value for every row")
        if missing := [name for name in request.target_columns if name not in reader.columns]:
            raise InputError(
                f"no column gives {missing[0]}; add one, or give a value for every row with "
                f"--given {missing[0]}=VALUE"
            )
        if missing := [
            x for x in case.variables if x not in (*reader.columns, *request.unknown_names)
        ]:
            raise InputError(
                f"the case searches {', '.join(missing)}, and the table has no such column; "
                f"add each, or fix it with --set {missing[0]}=VALUE"
            )
        self._inputs = InputReader(reader, headings)
        keys = [key for key in reader.columns if key not in request.given]
        #: The columns that are compiled into the model. The other inputs, `_varying`, are not.
        self._settings = model.compile_time_keys(keys)
        self._varying = tuple(key for key in keys if key not in self._settings)
        self._models = RowModels(model)
        self._variant = functools.lru_cache(maxsize=KEPT_MODELS)(self._make_variant)

        # A column such as a volume flow brings an output of its own.
        sheet = model.sheet((*request.unknown_names, *self._varying))
        more = {
            x.name: Measure(x.measure.unit) for x in sheet.outputs if x.name not in model.outputs
        }
        everything = [name for name in (*model.outputs, *more) if name not in reader.columns]
        wanted = everything if outputs is None else list(map(model.rated_name, outputs))
        self.outputs = [
            *request.unknown_names,
            *(x for x in wanted if x not in request.unknown_names),
        ]
        self.measures = [more.get(x) or model.measure(x) for x in self.outputs]
        #: How many of the outputs are inputs that were solved for. They come first.
        self.unknowns = len(request.unknown_names)
        #: How the written table's headings would be read if it were rated again on the same case.
        self.reread_headings = Headings(case)
        self.units = [measure.unit for measure in self.measures]
        if not self._settings:
            self._variant(model)  # so that errors and warnings come before any row

    def _make_variant(self, model: CompiledModel) -> _Variant:
        return _Variant(model, self._varying, self.outputs, self._request)

    def _groups(self, piece: Piece) -> dict[_Settings, list[int]]:
        """Returns the indices of the good rows of a piece, grouped by their settings.

        A row whose settings cannot be read is added to `piece.row_errors`.
        """
        if not self._settings:
            return {(): [row for row in range(len(piece.rows)) if row not in piece.row_errors]}
        groups: dict[_Settings, list[int]] = {}
        for row, cells in enumerate(piece.rows):
            try:
                settings = tuple(self._inputs.value(key, cells) for key in self._settings)
            except InputError as error:
                piece.row_errors.setdefault(row, str(error))
            if row not in piece.row_errors:
                groups.setdefault(settings, []).append(row)
        return groups

    def _variants(
        self, piece: Piece, columns: Mapping[str, Array]
    ) -> Iterator[tuple[Indices, _Variant]]:
        """Yields the indices of each group of rows, with the variant that rates them.

        Rows whose model cannot be compiled are added to `piece.row_errors` instead.
        """
        for settings, listed in self._groups(piece).items():
            values = dict(zip(self._settings, settings, strict=True))
            changes, rows = as_changes(values, self._inputs.measures), np.array(listed, np.intp)
            varying = {name: columns[name][rows] for name in self._varying}
            for part, model in self._models.split(changes, varying, len(rows)):
                try:
                    if isinstance(model, InputError):
                        raise model
                    variant = self._variant(model)
                except InputError as error:
                    piece.row_errors |= dict.fromkeys(rows[part].tolist(), str(error))
                else:
                    yield rows[part], variant

    def _rate(self, piece: Piece) -> RatedPiece:
        columns = self._inputs.read(piece, (*self._varying, *self._request.target_columns))
        count, unknowns = len(piece.rows), self._request.unknown_names
        outputs = np.full((len(self.outputs), count), np.nan)
        feasible, outside = np.zeros((2, count), dtype=bool)
        remarks = np.full(count, "", dtype=object)
        for index, variant in self._variants(piece, columns):
            rows = index.tolist()
            group_columns = {name: column[index] for name, column in columns.items()}
            solutions = variant.solve(group_columns, len(rows))
            inputs = dict(zip(unknowns, solutions.values, strict=True)) | {
                x: group_columns[x] for x in self._varying
            }
            table, feasible[index], outside[index], remarks[index], refusals = variant.rate(
                inputs, len(rows), solutions.failures
            )
            outputs[: len(unknowns), index] = solutions.values
            outputs[np.ix_(np.array(variant.output_indices, dtype=np.intp), index)] = table
            piece.row_errors |= {rows[row]: cause for row, cause in refusals.items()}
        for row, problem in piece.row_errors.items():
            outputs[:, row], remarks[row] = np.nan, problem
            feasible[row] = outside[row] = False
        return RatedPiece(piece, outputs, feasible, list(remarks), int(outside.sum()))

    def pieces(self) -> Iterator[RatedPiece]:
        return map(self._rate, self.reader.pieces())
