"""CSV and xlsx files in which text stays text and numbers stay numbers."""

import csv
import io
import math
import numbers
import re
import unicodedata
from collections.abc import Iterable, Mapping

from foundations.importers.table import FORMULA_START

Rows = Iterable[Iterable[object]]

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LONGEST_TITLE = 31
_WIDEST_COLUMN = 60
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def csv_bytes(rows: Rows) -> bytes:
    """UTF-8 with the byte-order mark that Excel needs.

    Text that a spreadsheet would run as a formula gets a leading apostrophe, which `read_sheets` takes off again.
    """
    out = io.StringIO()
    writer = csv.writer(out)
    for row in rows:
        cells = map(_plain, row)
        writer.writerow("'" + cell if isinstance(cell, str) and FORMULA_START.match(cell) else cell for cell in cells)
    return out.getvalue().encode("utf-8-sig")


def xlsx_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """A workbook with a sheet for each title, and columns as wide as their contents."""
    from openpyxl import Workbook  # slow to import
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in (sheets or {"": ()}).items():
        sheet = book.create_sheet(_safe_title(str(title), book.sheetnames))
        widths: dict[int, int] = {}
        for row_number, row in enumerate(rows, start=1):
            for column, value in enumerate(map(_plain, row), start=1):
                if value is None or value == "":
                    continue
                cell = sheet.cell(row_number, column, value)
                if isinstance(value, str):
                    cell.data_type = "s"
                    cell.quotePrefix = bool(FORMULA_START.match(value))  # still text after an edit
                widths[column] = max(widths.get(column, 8), _width(value))
        for column, width in widths.items():
            sheet.column_dimensions[get_column_letter(column)].width = width + 2
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _plain(value: object) -> str | float | None:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value) if math.isfinite(value) else None
    return _NOT_IN_XML.sub("", str(value))


def _width(value: str | float) -> int:
    text = value[:_WIDEST_COLUMN] if isinstance(value, str) else f"{value:.8g}"
    return min(_WIDEST_COLUMN, sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text))


def _safe_title(title: str, taken: Iterable[str]) -> str:
    used = {name.casefold() for name in taken} | {"history"}  # Excel keeps that name for itself
    base = re.sub(r"[\[\]:*?/\\\s]+", " ", _NOT_IN_XML.sub("", title))[:_LONGEST_TITLE].strip("' ") or "Sheet"
    candidate, count = base, 1
    while candidate.casefold() in used:
        count += 1
        suffix = f" ({count})"
        candidate = base[: _LONGEST_TITLE - len(suffix)] + suffix
    return candidate
