"""Reads the j and f of one or more surfaces from a CSV file or a workbook."""

import re

from hxopt._case.surfaces.rows import COLUMNS, Row
from hxopt._tables.numbers import plain_number
from hxopt._tables.reader import open_table
from hxopt._tables.source import Columns, Vocabulary
from hxopt._units.measure import Measure
from hxopt._units.reading import split_heading
from hxopt._util.errors import InputError, error_prefix, short_repr
from hxopt._util.files import PathLike
from hxopt._util.names import normalise

_MAX_LINES = 200_000
#: For each column, a regular expression for its heading, once `normalise` has been applied.
_HEADING_PATTERNS = {
    "reynolds": r"n?_?re|reynolds(_number|_no\.?)?",
    "j": r"(colburn_)?j(_factor)?",
    "f": r"(fanning_)?f(_factor)?",
    "surface": r"surface",
}


class _Headings(Vocabulary):
    """Tells the table reader which headings a file of j and f may have."""

    subject = "reynolds, j and f"

    def key(self, heading: str) -> str | None:
        name = normalise(split_heading(heading[:200])[0])
        return next(
            (key for key, pattern in _HEADING_PATTERNS.items() if re.fullmatch(pattern, name)), None
        )

    def columns(self, headings: list[str]) -> Columns:
        columns: Columns = {}
        for index, heading in enumerate(headings):
            if (key := self.key(heading)) in columns:
                raise InputError(f"two columns give {key}; keep one")
            if key:
                columns[key] = index, split_heading(heading)[1]
        for key in COLUMNS:
            if key not in columns:
                raise InputError(
                    f"no column gives {key}; the table needs {self.subject}, and its header has "
                    + short_repr(", ".join(headings))
                )
        return columns

    def measure(self, key: str) -> Measure | None:
        return None if key == "surface" else Measure()

    def is_unit(self, text: str) -> bool:
        return text == "%"


def rows_by_surface(path: PathLike) -> dict[str | None, list[Row]]:
    """Returns the rows of a file, grouped by the normalised name in its column "surface".

    If the file has no such column, all the rows are under the key None.
    """
    rows: dict[str | None, list[Row]] = {}
    with open_table(path, _Headings(), decimal=None, encoding=None) as reader:

        def cell(key: str, cells: list[str]) -> str:
            index, unit = reader.columns[key]
            text = plain_number(cells[index], reader.decimal)
            return f"{text} {unit}".strip() if text else ""

        for piece in reader.pieces():
            for i, (line, cells) in enumerate(zip(piece.lines, piece.rows, strict=True)):
                with error_prefix(f"line {line}"):
                    if i in piece.row_errors:
                        raise InputError(piece.row_errors[i])
                    if line > _MAX_LINES:
                        raise InputError(f"the table may have at most {_MAX_LINES:,} lines")
                    row = Row(f"line {line}", [cell(key, cells) for key in COLUMNS])
                surface_column = reader.columns.get("surface")
                surface = normalise(cells[surface_column[0]]) if surface_column else None
                rows.setdefault(surface, []).append(row)
    return rows or {None: []}
