"""Defines the two interfaces on which the table reader depends.

A `Source` supplies the cells of a text file or a workbook. A `Vocabulary`, which the caller
supplies, says what the column headings mean.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from hxopt._units.measure import Measure

HEADER_SEARCH_LINES = 200  # the header must be within this many lines of the top

#: One row of a file: the line on which it starts, its cells, and what is wrong with it or "".
Record = tuple[int, list[str], str]


#: For each key, the index of its column and that column's unit.
Columns = dict[str, tuple[int, str]]


class HeaderCandidate(NamedTuple):
    """A line near the top of a file, split at one possible delimiter. It may be the header."""

    line: int
    delimiter: str  # empty in a workbook
    cells: list[str]


class Source(Protocol):
    """A text file or a workbook, from which cells are read."""

    def header_candidates(self) -> list[HeaderCandidate]:
        """Returns the candidates for the header, in the order of their lines."""

    def records(
        self, header: HeaderCandidate, is_row: Callable[[list[str]], bool]
    ) -> Iterator[Record]:
        """Yields the records below `header`. `is_row` says whether cells look like a data row."""


class Vocabulary(Protocol):
    """The keys that a table's columns may hold, and the headings that name them."""

    subject: str  # completes "a header that names ..."

    def key(self, heading: str) -> str | None:
        """Returns the key that a heading names, or None if it names none."""

    def columns(self, headings: list[str]) -> Columns:
        """Returns the column index and the unit of each key that a header names."""

    def measure(self, key: str) -> Measure | None:
        """Returns the measure of a key's values, or None if they are words and not numbers."""

    def is_unit(self, text: str) -> bool:
        """Whether `text` looks like a unit, as in a row of units below the header."""

    def count(self, cells: list[str]) -> int:
        """Returns how many of the cells name a key."""
        return sum(self.key(cell) is not None for cell in cells)
