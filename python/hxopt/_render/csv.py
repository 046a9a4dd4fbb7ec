"""Formats CSV lines, and escapes cells that a spreadsheet would run as formulas."""

import csv
import re
from collections.abc import Iterable, Sequence
from types import SimpleNamespace

#: The characters that can start a formula or precede one. The last four are full-width = + - @.
_FORMULA_STARTS = frozenset("=+-@\t\r\n \uff1d\uff0b\uff0d\uff20")
#: Cells that are safe all the same: a signed number, or ordinary text after leading spaces.
_HARMLESS = re.compile(r" *(?:[-+]?[\d.,]*(?:[eE][-+]?\d+)?|[\w\"'(].*)", re.DOTALL)


def as_text(cell: str) -> str:
    """Returns `cell`, with an apostrophe in front if a spreadsheet could take it for a formula."""
    return f"'{cell}" if cell[:1] in _FORMULA_STARTS and not _HARMLESS.fullmatch(cell) else cell


def csv_lines(rows: Iterable[Sequence[str]], delimiter: str = ",") -> list[str]:
    """Returns each row as a line of CSV, without the line ending."""
    lines: list[str] = []
    writer = csv.writer(SimpleNamespace(write=lines.append), delimiter=delimiter)
    writer.writerows([as_text(c) if c[:1] in _FORMULA_STARTS else c for c in row] for row in rows)
    # The writer ends each line with "\r\n".
    return [line[:-2] for line in lines]
