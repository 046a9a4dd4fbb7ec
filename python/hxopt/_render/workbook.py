"""Writes Excel workbooks, storing text so that Excel never takes it for a formula."""

import math
import re
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any

from hxopt._util.errors import InputError, import_extra
from hxopt._util.files import PathLike, as_path, atomic_write

_MAX_ROWS = 1 << 20  # Excel's limit for a sheet
_ILLEGAL_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def is_workbook_name(path: PathLike) -> bool:
    return as_path("path", path).suffix.lower() == ".xlsx"


def require_openpyxl() -> Any:
    return import_extra("openpyxl", "excel", "a workbook")


def write_workbook(path: PathLike, rows: Iterable[Sequence[object]]) -> None:
    """Writes `rows`, headings first, to a one-sheet workbook. NaN and infinity are left blank."""
    openpyxl = require_openpyxl()
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("hxopt")
    sheet.freeze_panes = "A2"

    def cell(value: object) -> object:
        if value is None or isinstance(value, int | float):
            return value if value is not None and math.isfinite(value) else None
        text = openpyxl.cell.WriteOnlyCell(sheet, _ILLEGAL_IN_XML.sub(" ", str(value)))
        text.data_type = "s"  # or "=1+1" would be a formula, and "#N/A" an error
        return text if value != "" else None

    with atomic_write(path, encoding=None) as file:
        try:
            for count, row in enumerate(rows, 1):
                if count > _MAX_ROWS:
                    raise InputError(f"a workbook holds {_MAX_ROWS:,} rows; write CSV for more")
                sheet.append([cell(value) for value in row])
        finally:
            sheet.close()
        # `book.save` is avoided: on a full disk it leaves its archive open, to fail again at exit.
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            openpyxl.writer.excel.ExcelWriter(book, archive).write_data()
