"""Reads a table, rates or solves each row, and writes it out, for `rate` and `solve`."""

import contextlib
import itertools
import os
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from hxopt._io.tables import rated as forms
from hxopt._io.tables.headings import Headings
from hxopt._io.tables.rating import RatedPiece, SolveRequest, TableRating
from hxopt._public_case import Case
from hxopt._render.workbook import is_workbook_name, write_workbook
from hxopt._tables.reader import open_table
from hxopt._units.display import System
from hxopt._util.errors import InputError, short_repr
from hxopt._util.files import atomic_write
from hxopt.cli import _app
from hxopt.cli._terminal import complain

_MAX_ERRORS_PRINTED = 100  # bad rows that are named on standard error; the output marks them all


def check_table_out(out: Path | None, case: str, table: Path | None, as_json: bool) -> None:
    """Checks --out for a command that may read a table."""
    # The output may replace an input CSV file, whose columns it repeats. It must not replace an
    # input workbook, which holds more than those columns.
    to_workbook = out is not None and is_workbook_name(out)
    _app.check_out(out, case, table if to_workbook else None, text=not to_workbook)
    if to_workbook and as_json:
        raise InputError("--json is given, and --out names a workbook; give one")
    if out is not None and table is None:
        raise InputError(f"--out is {short_repr(str(out))}, but it is for a table; give a CSV file")


@dataclass(frozen=True)
class TableJob:
    """The table that a command reads, and the options on how to read and write it."""

    table: Path
    decimal: str | None
    encoding: str | None
    out: Path | None
    system: System
    as_json: bool

    def run(self, case: Case, request: SolveRequest, outputs: list[str] | None) -> None:
        """Rates each row and writes the result, after solving for any unknowns in `request`."""
        headings = Headings(case, request.target_columns, request.unknown_names)
        decimal = _app.read_decimal(self.decimal)
        with open_table(self.table, headings, decimal, self.encoding) as reader:
            rating = TableRating(case, reader, headings, outputs, request)
            self._rate(rating, "solved" if request.unknowns else "rated")

    def _rate(self, rating: TableRating, verb: str) -> None:
        """Writes the rated rows, and reports bad ones. `verb` is "rated" or "solved"."""
        rows = bad = out_of_range = 0

        def reported() -> Iterator[RatedPiece]:
            """Yields the rated rows in batches, while counting them and printing their errors."""
            nonlocal rows, bad, out_of_range
            for rated in rating.pieces():
                piece = rated.piece
                for row in sorted(piece.row_errors)[: max(_MAX_ERRORS_PRINTED - bad, 0)]:
                    complain("error", f"line {piece.lines[row]}: {piece.row_errors[row]}")
                rows, bad = rows + len(piece.rows), bad + len(piece.row_errors)
                out_of_range += rated.out_of_range_count
                yield rated
            if rating.reader.has_skipped:
                self._keep_original()

        self._write(rating, reported())
        if out_of_range:
            complain(
                "warning", f"{out_of_range:,} of {rows:,} rows are outside a range; see 'remark'"
            )
        if bad:
            raise InputError(f"{bad:,} of {rows:,} rows could not be {verb}; 'remark' says why")
        if not rows:
            raise InputError("it has a header and no rows")

    def _keep_original(self) -> None:
        """Backs up the input table if --out replaces it, since lines that the reader skipped would
        be lost.
        """
        if self.out is None or not (self.out.is_file() and self.out.samefile(self.table)):
            return
        names = (Path(f"{self.table}.bak{number or ''}") for number in itertools.count())
        copy = next(name for name in names if not os.path.lexists(name))
        shutil.copy2(self.table, copy)
        complain("warning", f"the skipped lines are not in the output; the old table is now {copy}")

    def _write(self, rating: TableRating, pieces: Iterator[RatedPiece]) -> None:
        if self.out is not None and is_workbook_name(self.out):
            write_workbook(self.out, forms.as_cells(rating, pieces, self.system))
            return
        if self.as_json or (self.out is not None and self.out.suffix.lower() == ".json"):
            lines = forms.as_json(rating, pieces)
        else:
            lines = forms.as_csv(rating, pieces, self.system)
        with (
            contextlib.nullcontext(sys.stdout)
            if self.out is None
            else atomic_write(self.out) as file
        ):
            file.writelines(lines)
