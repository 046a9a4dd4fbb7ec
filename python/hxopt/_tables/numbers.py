"""Parses numbers with a decimal point or comma, and with thousands separators.

Throughout, `mark` is a table's decimal mark: ".", ",", or "" if it is not known.
"""

import contextlib
import re
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

from hxopt._util.arrays import Array
from hxopt._util.errors import InputError, short_repr

# A number such as 1,234 or 1.234, whose mark may separate either decimals or thousands.
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
# A number with thousands separators. Group 1 is the separator, and group 2 the decimal part.
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,'\u2019 ])\d{3}(?:\1\d{3})*([.,]\d+)?")
# A number with a decimal mark, which is group 1, and no thousands separators.
_UNGROUPED = re.compile(r"[-+]?\d*([.,])\d*(?:[eE][-+]?\d+)?")
_LEADING_NUMBER = re.compile(r"[-+]?[\d.,]+(?:['\u2019 ]\d{3}(?!/)[\d.,]*)*(?:[eE][-+]?\d+)?")
_MARK_NAMES = {".": "point", ",": "comma"}


class WorkbookNumber(str):
    """The text of a numeric workbook cell. It has a decimal point, whatever text cells use."""


def _split_number(cell: str) -> tuple[str, str]:
    """Returns the number at the start of a cell, and the rest of the cell, such as a unit."""
    text = cell.strip()
    if not text.isascii():  # normalise full-width digits and special spaces, but keep ½ and ³
        text = "".join(
            x if unicodedata.category(x) == "No" else unicodedata.normalize("NFKC", x) for x in text
        )
        text = text.replace("\N{MINUS SIGN}", "-")
    number = _LEADING_NUMBER.match(text)
    return (number[0], text[number.end() :]) if number else ("", text)


def decimal_mark(cells: Iterable[str], delimiter: str) -> str:
    """Returns the decimal mark that most of the unambiguous cells use.

    If there are none, the delimiter decides. A semicolon, or a workbook's empty delimiter, gives ""
    for unknown, and any other gives ".".
    """
    votes = dict.fromkeys(".,", 0)
    for cell, _ in (_split_number(x) for x in cells if not isinstance(x, WorkbookNumber)):
        if _AMBIGUOUS.fullmatch(cell):
            continue
        if plain := _UNGROUPED.fullmatch(cell):
            votes[plain[1]] += 1
        elif (grouped := _GROUPED.fullmatch(cell)) and grouped[2]:
            votes[grouped[2][0]] += 1
    if any(votes.values()):
        return max(votes, key=votes.__getitem__)
    return "" if delimiter in (";", "") else "."


def plain_number(cell: str, mark: str) -> str:
    """Rewrites the number in a cell with a decimal point and without thousands separators.

    Any text after the number is kept. Raises if the number is ambiguous or contradicts `mark`.
    """
    if isinstance(cell, WorkbookNumber):
        return cell
    text, rest = _split_number(cell)
    if _AMBIGUOUS.fullmatch(text) and text[-4] != mark:
        raise InputError(
            f"{short_repr(text)} has a {_MARK_NAMES[text[-4]]} that may mark decimals or "
            "thousands; save the numbers without separators, or give --decimal"
        )
    if (grouped := _GROUPED.fullmatch(text)) and grouped[1] != mark:
        text = text.replace(grouped[1], "")
    if plain := _UNGROUPED.match(text):
        if mark and plain[1] != mark:
            raise InputError(
                f"{short_repr(cell)} has a {_MARK_NAMES[plain[1]]}, but the file has "
                f"decimal {_MARK_NAMES[mark]}s"
            )
        text = text.replace(",", ".", 1) if plain[1] == "," else text
    return text + rest


def parse_column(cells: Sequence[str], mark: str) -> Array | None:
    """Parses a whole column of plain numbers at once, which is the fast path.

    Returns None if any cell must be parsed on its own, for instance because it has a unit.
    """
    if "_" in (joined := "\0".join(cells)):  # float() would read 1_0 as 10
        return None
    if mark != ".":
        # The last test finds a NUL inside a cell, which would spoil the split below.
        if "." in joined or (not mark and "," in joined) or joined.count("\0") >= len(cells):
            return None
        cells = joined.replace(",", ".").split("\0")
    with contextlib.suppress(ValueError):
        return np.fromiter(map(float, cells), np.float64, len(cells))
    return None
