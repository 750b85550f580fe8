"""A grid of text cells, and the numbers in it."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from foundations.domain.errors import InputError
from foundations.domain.text import Text, _
from foundations.domain.units import parse_number
from foundations.importers.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from foundations.importers.reading import UnreadableError, at_line

_POINT_DECIMAL = re.compile(r"[+-]?(?:[\d,]*\.(?:\d{1,2}|\d{4,})|(?:0|\d{4,}|\d+,[\d,]+)\.\d+)")
_COMMA_DECIMAL = re.compile(r"[+-]?(?:[\d.]*,(?:\d{1,2}|\d{4,})|(?:0|\d{4,}|\d+\.[\d.]+),\d+)(?:[eE][+-]?\d+)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_SPACED_THOUSANDS = re.compile(r"[+-]?\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?")
_LONGEST_NUMBER = 40
_NO_VALUE = {"", "-", "--", "---", "―", "—", "–", "−", "ー", "‐", "n/a", "na", "null", "none", "nan"}


class Row(NamedTuple):
    """`number` is the line of a text file, or the row of a worksheet. `fields` counts trailing empty cells too."""

    number: int
    cells: tuple[str, ...]
    fields: int = 0

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def is_blank(cell: str) -> bool:
    return len(cell) < 5 and unicodedata.normalize("NFKC", cell).lower() in _NO_VALUE


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty. A text file is one sheet without a title."""

    rows: tuple[Row, ...]
    title: str = ""
    separator: str = ""
    warnings: tuple[Text, ...] = ()

    def place(self, row: Row) -> Text:
        return _("sheet {title}, row {row}", title=self.title, row=row.number) if self.title else at_line(row.number)

    def number(self, cell: str) -> float | None:
        """None for an empty cell. Raises `InputError` for other text, and for a `1,234` that could be two numbers."""
        if is_blank(cell):
            return None
        text = unicodedata.normalize("NFKC", cell[: _LONGEST_NUMBER + 1]).replace("−", "-").strip()
        if _SPACED_THOUSANDS.fullmatch(text):
            text = re.sub("[ '’]", "", text)
        if either := _EITHER.fullmatch(text):
            if either[1] == self._decimal_mark:
                text = text.replace(",", ".")
            elif (either[1], self._decimal_mark) in ((",", ""), (".", ",")):
                message = _("“{text}” could be a decimal or thousands. Write it without grouping.", text=text)
                raise InputError.at("", message)
        elif _COMMA_DECIMAL.fullmatch(text):
            text = text.translate({ord("."): ",", ord(","): "."})
        value = parse_number(text) if len(text) <= _LONGEST_NUMBER else None
        if value is None:
            raise InputError.at("", _("“{text}” is not a number.", text=cell[:_LONGEST_NUMBER]))
        return value

    @cached_property
    def _decimal_mark(self) -> str:
        """As the sheet's unmistakable numbers show it, and empty if they do not."""
        cells = {cell for row in self.rows for cell in row.cells if len(cell) <= _LONGEST_NUMBER}
        point, comma = (any(map(pattern.fullmatch, cells)) for pattern in (_POINT_DECIMAL, _COMMA_DECIMAL))
        if point != comma:
            return "." if point else ","
        marks = {either[1] for cell in cells if (either := _EITHER.fullmatch(cell))}
        return "," if self.separator == ";" and not point and marks == {","} else ""


class RowCollector:
    """Gathers a file's rows within the limits."""

    def __init__(self) -> None:
        self._rows: list[Row] = []
        self._row_count = self._cell_count = 0

    def add(self, number: int, cells: list[str]) -> None:
        fields = len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if not cells:
            return
        self._row_count += 1
        self._cell_count += len(cells)
        if len(cells) > MAX_COLUMNS:
            raise UnreadableError.because(
                _("The row has more than {limit} columns.", limit=MAX_COLUMNS), at_line(number)
            )
        if self._row_count > MAX_ROWS or self._cell_count > MAX_CELLS:
            raise too_large()
        self._rows.append(Row(number, tuple(cells), fields))

    def take(self) -> tuple[Row, ...]:
        rows, self._rows = tuple(self._rows), []
        return rows


def too_large() -> UnreadableError:
    return UnreadableError.because(
        _("The table has more than {rows} rows or {cells} cells.", rows=MAX_ROWS, cells=MAX_CELLS)
    )
