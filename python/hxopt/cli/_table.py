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
from hxopt._io.tables.rating import Question, Rated, TableRating
from hxopt._public_case import Case
from hxopt._render.workbook import is_workbook_name, write_workbook
from hxopt._tables.reader import open_table
from hxopt._units.display import System
from hxopt._util.errors import InputError, shown
from hxopt._util.files import writing
from hxopt.cli import _app
from hxopt.cli._terminal import complain

_MOST_REPORTED = 100  # bad rows on standard error; the output has them all


def check_table_out(out: Path | None, case: str, table: Path | None, as_json: bool) -> None:
    # A CSV file may be replaced, since its columns are kept. A workbook holds more than that.
    to_workbook = out is not None and is_workbook_name(out)
    _app.check_out(out, case, table if to_workbook else None, text=not to_workbook)
    if to_workbook and as_json:
        raise InputError("--json is given, and --out names a workbook; give one")
    if out is not None and table is None:
        raise InputError(f"--out is {shown(str(out))}, but it is for a table; give a CSV file")


@dataclass(frozen=True)
class TableJob:
    """The table that a command reads, and the options on how to read and write it."""

    table: Path
    decimal: str | None
    encoding: str | None
    out: Path | None
    system: System
    as_json: bool

    def run(self, case: Case, question: Question, outputs: list[str] | None) -> None:
        headings = Headings(case, question.columns, question.names)
        decimal = _app.read_decimal(self.decimal)
        with open_table(self.table, headings, decimal, self.encoding) as reader:
            rating = TableRating(case, reader, headings, outputs, question)
            self._rate(rating, "solved" if question.unknowns else "rated")

    def _rate(self, rating: TableRating, verb: str) -> None:
        rows = bad = outside = 0

        def reported() -> Iterator[Rated]:
            nonlocal rows, bad, outside
            for rated in rating.pieces():
                piece = rated.piece
                for row in sorted(piece.problems)[: max(_MOST_REPORTED - bad, 0)]:
                    complain("error", f"line {piece.lines[row]}: {piece.problems[row]}")
                rows, bad = rows + len(piece.rows), bad + len(piece.problems)
                outside += rated.outside
                yield rated
            if rating.reader.has_skipped:
                self._keep_original()

        self._write(rating, reported())
        if outside:
            complain("warning", f"{outside:,} of {rows:,} rows are outside a range; see 'remark'")
        if bad:
            raise InputError(f"{bad:,} of {rows:,} rows could not be {verb}; 'remark' says why")
        if not rows:
            raise InputError("it has a header and no rows")

    def _keep_original(self) -> None:
        """If the output is about to replace the table, whose skipped lines would then be lost."""
        if self.out is None or not (self.out.is_file() and self.out.samefile(self.table)):
            return
        names = (Path(f"{self.table}.bak{number or ''}") for number in itertools.count())
        copy = next(name for name in names if not os.path.lexists(name))
        shutil.copy2(self.table, copy)
        complain("warning", f"the skipped lines are not in the output; the old table is now {copy}")

    def _write(self, rating: TableRating, pieces: Iterator[Rated]) -> None:
        if self.out is not None and is_workbook_name(self.out):
            write_workbook(self.out, forms.as_cells(rating, pieces, self.system))
            return
        if self.as_json or (self.out is not None and self.out.suffix.lower() == ".json"):
            lines = forms.as_json(rating, pieces)
        else:
            lines = forms.as_csv(rating, pieces, self.system)
        with contextlib.nullcontext(sys.stdout) if self.out is None else writing(self.out) as file:
            file.writelines(lines)
