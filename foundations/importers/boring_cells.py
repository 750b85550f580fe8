"""The cells of a boring's table: depths, quantities and blow counts as people write them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from foundations.domain.boring import STANDARD_PENETRATION_MM
from foundations.domain.errors import InputError
from foundations.domain.spt_notation import BlowCount, parse_spt
from foundations.domain.text import _
from foundations.importers.boring_columns import COUNT
from foundations.importers.columns import Table, quantity
from foundations.importers.draft import Draft
from foundations.importers.header_units import METRES, MILLIMETRES
from foundations.importers.sheet import Row, is_blank

_RANGE = re.compile(r"([\d.,]{1,12}) ?m? ?(?:[~〜–-]|to) ?([\d.,]{1,12} ?m?)")
_BELOW_GROUND = re.compile(r"^G\.?L\.? ?[-−±]? ?", re.IGNORECASE)


class CellReader:
    def __init__(self, table: Table, rows: Sequence[Row], draft: Draft) -> None:
        self.table, self.rows, self.draft = table, rows, draft
        self.columns = {column.key: column for column in reversed(table.columns)}
        self._signs: dict[str, float] = {}

    def _written(self, row: Row, key: str) -> str:
        return row.cell(self.columns[key].index) if key in self.columns else ""

    def _text(self, row: Row, *keys: str) -> str:
        cells = (self._written(row, key) for key in keys)
        return next((cell for cell in cells if not is_blank(cell)), "")

    def _span_m(self, row: Row, key: str) -> tuple[float | None, float | None]:
        """Both ends of `1.15～1.45`, or one depth twice."""
        if not (cell := self._text(row, key)):
            return None, None
        text = _BELOW_GROUND.sub("", unicodedata.normalize("NFKC", cell))
        ends = span.groups() if (span := _RANGE.fullmatch(text)) else (text, text)
        first, last = (quantity(self.table.sheet, end, self.columns[key]) for end in ends)
        sign = self._sign(key)
        return first and first * sign, last and last * sign

    def _sign(self, key: str) -> float:
        if key not in self._signs:
            cells = [unicodedata.normalize("NFKC", cell) for row in self.rows if (cell := self._text(row, key))]
            negative = [cell[0] in "-−" for cell in cells if re.search("[1-9]", cell)]
            self._signs[key] = -1.0 if len(negative) > 1 and all(negative) else 1.0
            if self._signs[key] < 0:
                message = _(
                    "All of “{header}” is negative, and is read as depth below ground.", header=self.columns[key].header
                )
                self.draft.warn(None, message)
        return self._signs[key]

    def _values(self, row: Row, keys: Sequence[str]) -> dict[str, Any]:
        values = {}
        for key in (*keys, "cu_kpa"):
            try:
                values[key] = self.table.number(row, self.columns.get(key))
            except InputError as error:
                self._drop(row, error)
        if (cu_kpa := values.pop("cu_kpa", None)) and values.get("qu_kpa") is None:
            values["qu_kpa"] = 2 * cu_kpa
        return values

    def _drop(self, row: Row, error: InputError) -> None:
        self.draft.warn(self.table.sheet.place(row), _("A value is left out. {cause}", cause=error.problems[0].message))

    def _count(self, row: Row, keys: Sequence[str]) -> BlowCount | None:
        key = next((key for key in keys if self._text(row, key)), None)
        if key is None:
            return None
        cell = self._text(row, key)
        try:
            count = BlowCount(self.table.sheet.number(cell) or 0.0)
        except InputError:
            return parse_spt(re.sub(r"(/\d+),(\d{1,2})$", r"\1.\2", cell), self._fraction_unit_mm(key))
        length_mm = self.table.number(row, self.columns.get("penetration_mm")) if key in COUNT else None
        if length_mm is None or length_mm == STANDARD_PENETRATION_MM:
            return count
        if key == "n" and count.blows not in (0, 50, 60):  # only a test that was stopped gives its blows as N
            message = _(
                "N = {n} is taken as already scaled from {length} mm to 300 mm.", n=count.blows, length=length_mm
            )
            return replace(count, warning=message)
        return replace(count, penetration_mm=length_mm)

    def _fraction_unit_mm(self, key: str) -> float | None:
        """The unit of the 4 in `50/4`: the header's, as in 回/cm, or inches in a log kept in feet."""
        unit = self.columns[key].unit.rpartition("/")[2].strip().lower()
        if unit in ("mm", "cm", "in"):
            return MILLIMETRES[unit]
        in_feet = unit == "ft" or any(column.factor == METRES["ft"] for column in self.table.columns)
        return MILLIMETRES["in"] if in_feet else None
