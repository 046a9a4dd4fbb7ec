"""Reads an Excel workbook as rows of text, like those of a CSV file."""

import io
import itertools
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from hxopt._render.workbook import require_openpyxl
from hxopt._tables.number_format import as_shown, text_as_shown
from hxopt._tables.numbers import WorkbookNumber
from hxopt._tables.source import HEADER_SEARCH_LINES, HeaderCandidate, Record
from hxopt._util.errors import InputError, short_repr, warn

_MAX_COLUMNS = 16384  # as in Excel


def _unreadable(error: Exception) -> InputError:
    return InputError(f"it is not a workbook that can be read ({error}); save it as .xlsx or CSV")


def _cell_text(cell: Any, formula: Any) -> str:
    """Returns a cell as text, with the percent sign or the unit that its format shows.

    `formula` is the same cell from a copy of the workbook that was loaded with its formulas.
    """
    value = cell.value
    if value is None:  # a formula has no value until a spreadsheet program has saved it
        # The type "f" is a formula, and "str" one that was calculated and gave empty text.
        return "#UNCALCULATED" if formula.data_type == "f" and cell.data_type != "str" else ""
    if isinstance(value, str):
        return text_as_shown(value, cell.number_format)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return WorkbookNumber(as_shown(value, cell.number_format))


class WorkbookSource:
    """The `Source` for one sheet of a workbook.

    It reads the first sheet with a row for which `is_header` is true, and prefers visible sheets to
    hidden ones. It warns if other sheets have content.
    """

    def __init__(self, content: bytes, is_header: Callable[[list[str]], bool]) -> None:
        openpyxl = require_openpyxl()
        try:
            with warnings.catch_warnings(action="ignore"):  # openpyxl warns of styles, unused here
                # openpyxl gives either values or formulas, so the workbook is loaded twice.
                books = [
                    openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)
                    for values in (True, False)
                ]
        except MemoryError:
            raise
        except Exception as error:  # a damaged file can fail anywhere in the zip or XML readers
            raise _unreadable(error) from None
        sheets = []
        for values, formulas in zip(*(book.worksheets for book in books), strict=True):
            rows = self._rows(values, formulas)
            head = list(itertools.islice(rows, HEADER_SEARCH_LINES))
            if any(map(any, head)):
                rank = not any(map(is_header, head)), values.sheet_state != "visible"
                sheets.append((rank, values.title, head, rows))
        sheets.sort(key=lambda sheet: sheet[0])
        _, title, self._head, self._rest = sheets[0] if sheets else (None, "", [], iter(()))
        if others := [short_repr(name) for _, name, _, _ in sheets[1:]]:
            warn(f"only sheet {short_repr(title)} is read, and not {', '.join(others)}")

    @staticmethod
    def _rows(*sheets: Any) -> Iterator[list[str]]:
        """Yields a sheet's rows as text. `sheets` is its two copies: values and formulas."""
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs store too small a size
        try:
            for cells, formulas in zip(*(sheet.iter_rows() for sheet in sheets), strict=True):
                row = list(map(_cell_text, cells[:_MAX_COLUMNS], formulas))
                while row and not row[-1]:
                    row.pop()
                yield row
        except MemoryError:
            raise
        except Exception as error:
            raise _unreadable(error) from None

    def header_candidates(self) -> list[HeaderCandidate]:
        return [HeaderCandidate(line, "", cells) for line, cells in enumerate(self._head, 1)]

    def records(
        self, header: HeaderCandidate, is_row: Callable[[list[str]], bool]
    ) -> Iterator[Record]:
        rows = itertools.chain(self._head[header.line :], self._rest)
        return ((line, cells, "") for line, cells in enumerate(rows, header.line + 1))
