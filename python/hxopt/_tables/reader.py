"""Finds the header of a table, and reads the rows below it in pieces.

No row with content is dropped silently. It is either returned, with an error message (called its
"problem") if it is malformed, or skipped with a warning. A "key" is the name of what a column
holds, such as an input of a case. The caller's `Vocabulary` says which headings name keys.
"""

import contextlib
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from hxopt._tables.numbers import decimal_mark
from hxopt._tables.source import HeaderCandidate, Source, Vocabulary
from hxopt._tables.text import TextSource
from hxopt._tables.workbook import WorkbookSource
from hxopt._units.reading import split_heading
from hxopt._util.errors import InputError, error_prefix, short_repr, warn
from hxopt._util.files import PathLike, as_text_file, open_binary

_ROWS_PER_PIECE = 4096
_MAX_LINES_LISTED = 10  # in one warning
# The start of a number. It does not match a unit such as 1/m.
_NUMBER = re.compile(r"\s*[-+.,\u2212]*\d(?!\s*/\s*\D)")
_SPREADSHEET_ERROR = re.compile(r"#[^\sa-z]*[A-Z#А-Я][^\sa-z]*")  # noqa: RUF001 (#N/A, in any language)
# A cell that is empty or a placeholder, such as "-", "n/a" or "tbd".
_NO_VALUE = re.compile(r"(?i)[-\u2013\u2014?]*|n[./]?a\.?|nan|[-+]?inf|none|null|tb[acd]|#.*")
# The label of a row that holds a total or a mean.
_SUMMARY = re.compile(
    r"(?im)^ *(?:grand |sub-?)?"
    r"(?:totals?|sum|summe|gesamt|somme|suma|average|avg|mean)[ :.]*$"
)


@dataclass
class Piece:
    """A batch of consecutive rows of a table."""

    lines: list[int]  # the line of the file on which each row starts
    rows: list[list[str]]  # each as long as the header
    row_errors: dict[int, str]  # what is wrong with each bad row, by its index in this piece


def _content(row: list[str]) -> str:
    """Returns the text of all the cells together, which is "" for a blank row."""
    return "".join(row).strip(" \t\n\x1a\ufeff\u00a0")


def _find_header(candidates: list[HeaderCandidate], vocabulary: Vocabulary) -> HeaderCandidate:
    """Returns the candidate that names the most keys, or the earliest of those that tie.

    An earlier line wins if it also looks like a header: it has no numbers, and there is a number
    directly below one of its keys. The file then holds two tables, and this is the first.
    """
    scores = [vocabulary.count(x.cells) for x in candidates]
    if not any(scores):
        first = next(
            ((x.delimiter or " ").join(x.cells).strip() for x in candidates if any(x.cells)), None
        )
        raise InputError(
            "it is empty"
            if first is None
            else f"no line is a header that names {vocabulary.subject}; the first is "
            f"{short_repr(first)}. Check the headings, and that commas, semicolons or tabs "
            "separate them"
        )
    ranks = [(n, -x.line, len(x.cells)) for n, x in zip(scores, candidates, strict=True)]
    best = candidates[ranks.index(max(ranks))]
    above = [x for x in candidates if x.delimiter == best.delimiter and x.line < best.line]
    above = [x for x in above if _content(x.cells)]
    for earlier, below in itertools.pairwise(above):
        under_keys = [
            b for a, b in zip(earlier.cells, below.cells, strict=False) if vocabulary.key(a)
        ]
        if any(map(_NUMBER.match, under_keys)) and not any(map(_NUMBER.match, earlier.cells)):
            return earlier
    return best


class Reader:
    """Reads a table from a `Source`.

    The constructor finds the header, any row of units, and the decimal mark unless `decimal` gives
    it. `pieces` then yields the data rows.
    """

    def __init__(self, source: Source, vocabulary: Vocabulary, decimal: str | None = None) -> None:
        candidates = source.header_candidates()
        header = _find_header(candidates, vocabulary)
        self._vocabulary, self.delimiter = vocabulary, header.delimiter
        self.headings = [" ".join(heading.split()) for heading in header.cells]
        self._original_headings = list(self.headings)
        #: For each key that the table has, its column and that column's unit.
        self.columns = vocabulary.columns(self.headings)
        self._numeric_columns = [
            i for key, (i, _) in self.columns.items() if vocabulary.measure(key)
        ]
        #: The columns that name no key, such as the user's labels and notes.
        self._extra_columns = sorted(
            {*range(len(self.headings))} - {i for i, _ in self.columns.values()}
        )
        #: For each warning to give at the end: its first few line numbers, and its count of lines.
        self._notes: dict[str, tuple[list[int], int]] = {}
        for x in candidates:
            text = _content(x.cells)
            if (
                x.line < header.line
                and x.delimiter == header.delimiter
                and text
                and text[:4] != "sep="  # Excel's line that names the delimiter
            ):
                self._note("skipped, being above the header", x.line)
        #: While rows are below a second, different header: the problem to report for each.
        self._second_header_problem = ""
        self._records = source.records(header, self._is_row)
        self._first_piece = self._read_piece()
        self._take_row_of_units()
        first = self._first_piece
        good_rows = (row for i, row in enumerate(first.rows) if i not in first.row_errors)
        cells = (row[i] for row in good_rows for i in self._numeric_columns)
        self.decimal = decimal or decimal_mark(cells, self.delimiter)

    def _is_row(self, cells: list[str]) -> bool:
        """Whether `cells` look like a complete data row."""
        return len(cells) >= len(self.headings) and (
            any(_NUMBER.match(cells[i]) for i in self._numeric_columns) or not self._numeric_columns
        )

    def _note(self, what: str, line: int) -> None:
        """Records that the warning `what` applies to a line. `pieces` issues the warnings."""
        lines, count = self._notes.get(what, ([], 0))
        self._notes[what] = [*lines, line][:_MAX_LINES_LISTED], count + 1

    @property
    def has_skipped(self) -> bool:
        """Whether a line with text on it has been left out so far."""
        return any(what.startswith("skipped") for what in self._notes)

    def _take_row_of_units(self) -> None:
        """If the first row holds units, such as "m, m, mm", moves them into the headings."""
        first = self._first_piece
        if not first.rows or 0 in first.row_errors:
            return
        cells = {i: first.rows[0][i].strip() for i in self._numeric_columns}
        units = {
            i: split_heading(cell if cell[0] in "[(" else f"[{cell}]")[1]
            for i, cell in cells.items()
            if not _NO_VALUE.fullmatch(cell)
        }
        has_number = any(map(_NUMBER.match, cells.values()))
        if has_number or not any(map(self._vocabulary.is_unit, units.values())):
            return
        for index, unit in units.items():
            stated = split_heading(self.headings[index])[1]
            if stated and unit and stated != unit:
                raise InputError(
                    f"column {short_repr(self.headings[index])} has {short_repr(unit)} in the row "
                    f"of units, line {first.lines[0]}; give it one unit"
                )
            self.headings[index] += f" [{unit}]" if unit and not stated else ""
        self.columns = self._vocabulary.columns(self.headings)
        row_errors = {i - 1: problem for i, problem in first.row_errors.items()}
        self._first_piece = Piece(first.lines[1:], first.rows[1:], row_errors)

    def _is_skipped(self, line: int, row: list[str]) -> bool:
        """Whether to skip an unusual record: a blank line, a comment or a repeat of the header.

        A different header is not skipped. It marks itself and the rows below it as bad, until the
        original header appears again.
        """
        if not (text := _content(row)):
            return True
        if text[0] == "#" and not any(row[1:]) and not _SPREADSHEET_ERROR.fullmatch(text):
            self._note("skipped as a comment", line)
            return True
        if any(map(_NUMBER.match, row)) or not self._vocabulary.count(row):
            return False
        words = [" ".join(cell.split()) for cell in row]
        padding = [""] * (len(self._original_headings) - len(words))
        if words + padding == self._original_headings:
            self._note("skipped, since it repeats the header", line)
            self._second_header_problem = ""
            return True
        self._second_header_problem = (
            f"line {line} is a second header; give each table a file of its own"
        )
        return False

    def _read_piece(self) -> Piece:
        piece, width = Piece([], [], {}), len(self.headings)
        test_column = self._numeric_columns[0] if self._numeric_columns else 0
        for line, row, problem in self._records:
            # The fast path: a row of the right width with a digit in the test column is data.
            if len(row) != width or not row[test_column][:1].isdigit():
                if not problem and self._is_skipped(line, row):
                    continue
                if any(map(str.strip, row[width:])):
                    problem = problem or f"it has {len(row)} cells, and the header {width}"
                    row[width - 1] = (self.delimiter or " ").join(row[width - 1 :])
                row = row[:width] + [""] * (width - len(row))
            if problem or self._second_header_problem:
                piece.row_errors[len(piece.rows)] = self._second_header_problem or problem
            piece.lines.append(line)
            piece.rows.append(row)
            if len(piece.rows) == _ROWS_PER_PIECE:
                break
        self._note_summaries(piece)
        return piece

    def _note_summaries(self, piece: Piece) -> None:
        """Records a warning for each row with a label such as "Total" or "Average"."""
        for index in self._extra_columns:
            labels = [row[index] for row in piece.rows]
            if _SUMMARY.search("\n".join(labels)):
                for line, label in zip(piece.lines, labels, strict=True):
                    if _SUMMARY.search(label):
                        self._note("taken as a row, though it looks like a total or a mean", line)

    def pieces(self) -> Iterator[Piece]:
        """Yields the data rows in pieces, and then issues the collected warnings."""
        yield self._first_piece
        while (piece := self._read_piece()).rows:
            yield piece
        for what, (lines, count) in self._notes.items():
            more = f" and {count - len(lines):,} more" if count > len(lines) else ""
            warn(f"line{'s' * (count > 1)} {', '.join(map(str, lines))}{more}: {what}")


@contextlib.contextmanager
def open_table(
    path: PathLike, vocabulary: Vocabulary, decimal: str | None, encoding: str | None
) -> Iterator[Reader]:
    """Opens a text file or a workbook, whichever its content shows it to be, as a `Reader`.

    The file's name is prefixed to any `InputError` raised in the block.
    """
    with contextlib.ExitStack() as stack:
        raw = stack.enter_context(open_binary(path))
        is_workbook = raw.peek(4).startswith(b"PK\x03\x04")
        text = None if is_workbook else stack.enter_context(as_text_file(raw, path, encoding))
        with error_prefix(path):
            source: Source = (
                TextSource(text)
                if text
                else WorkbookSource(raw.read(), lambda cells: vocabulary.count(cells) > 0)
            )
            yield Reader(source, vocabulary, decimal)
