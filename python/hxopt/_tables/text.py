"""Splits delimited text, such as a CSV file, into records.

A quote that is never closed spoils only its own row. The `csv` module alone would merge the
following rows into it.
"""

import collections
import csv
import itertools
from collections.abc import Callable, Iterator
from typing import TextIO

from hxopt._tables.source import HEADER_SEARCH_LINES, HeaderCandidate, Record
from hxopt._util.errors import InputError

_LONGEST_LINE = 1 << 20
_MAX_HEADER_LINES = 200  # a header spans several lines if its cells have line breaks
_OPEN_QUOTE = "a quote is left open"


def _lines(file: TextIO) -> Iterator[str]:
    while line := file.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            raise InputError(f"a line is over {_LONGEST_LINE:,} characters long; is it a table?")
        yield line


def _split_ignoring_quotes(line: str, delimiter: str) -> list[str]:
    return line.rstrip("\n").replace('"', "").split(delimiter)


class TextSource:
    """The `Source` for delimited text. It keeps only the first lines in memory."""

    def __init__(self, file: TextIO) -> None:
        self._rest = _lines(file)
        self._head = [
            line.lstrip("\ufeff") for line in itertools.islice(self._rest, HEADER_SEARCH_LINES)
        ]

    def _record_at(self, index: int, delimiter: str) -> tuple[list[str], int]:
        """Returns the cells of the record at ``_head[index]``, and how many lines it spans."""
        # Long lines are cut, since this runs for each delimiter on each line of the head.
        lines = [line[:10_000] for line in self._head[index : index + _MAX_HEADER_LINES]]
        reader = csv.reader([*lines, "\n"], delimiter=delimiter, skipinitialspace=True)
        try:
            cells = next(reader)
        except csv.Error:
            return _split_ignoring_quotes(lines[0], delimiter), 1
        # A header that spans several lines has no numeric cell. If the further lines have one, they
        # are data rows that an unclosed quote has swallowed.
        swallowed = lines[1 : reader.line_num]
        if reader.line_num > len(lines) or any(_has_number(x, delimiter) for x in swallowed):
            return _split_ignoring_quotes(lines[0], delimiter), 1
        if reader.line_num == 1 and len(self._head[index]) > len(lines[0]):
            # The line was cut. Read more of it, but stay within csv's limit on the size of a cell.
            cells = next(csv.reader([self._head[index][:100_000]], delimiter=delimiter))
        return cells, reader.line_num

    def header_candidates(self) -> list[HeaderCandidate]:
        return [
            HeaderCandidate(index + 1, delimiter, self._record_at(index, delimiter)[0])
            for index in range(len(self._head))
            for delimiter in ",;\t|"
        ]

    def records(
        self, header: HeaderCandidate, is_row: Callable[[list[str]], bool]
    ) -> Iterator[Record]:
        delimiter = header.delimiter
        line = header.line + self._record_at(header.line - 1, delimiter)[1]
        pending = collections.deque(self._head[line - 1 :])
        # The lines that the csv reader has taken for the current record. "" marks the end of the
        # file.
        record_lines: list[str] = []

        def feed() -> Iterator[str]:
            while pending:
                record_lines.append(pending.popleft())
                yield record_lines[-1]
            for text in self._rest:
                record_lines.append(text)
                yield text
            record_lines.append("")

        reader = csv.reader(feed(), delimiter=delimiter, skipinitialspace=True)
        while True:
            problem = ""
            try:
                if (cells := next(reader, None)) is None:
                    return
            except csv.Error as error:
                problem = _OPEN_QUOTE if len(record_lines) > 1 else str(error)
            else:
                # A quoted cell may span lines, but not up to the end of the file or over several
                # data rows.
                if len(record_lines) > 1 and (
                    not record_lines[-1]
                    or sum(is_row(_split_ignoring_quotes(x, delimiter)) for x in record_lines) > 1
                ):
                    problem = _OPEN_QUOTE
            if problem or cells is None:
                # Keep only the first line as the bad record, and parse the lines after it again.
                pending.extendleft(filter(None, reversed(record_lines[1:])))
                del record_lines[1:]
                cells = _split_ignoring_quotes(record_lines[0][:10_000], delimiter)
                reader = csv.reader(feed(), delimiter=delimiter, skipinitialspace=True)
            yield line, cells, problem
            line += len(record_lines)
            record_lines.clear()


def _has_number(line: str, delimiter: str) -> bool:
    cells = _split_ignoring_quotes(line, delimiter)
    return any(
        cell.strip().lstrip("+-").replace(".", "").replace(",", "").isdigit() for cell in cells
    )
