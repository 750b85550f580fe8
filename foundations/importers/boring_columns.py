"""Settling what each column of a boring's table holds, and asking where the table does not say."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

from foundations.domain.errors import InputError
from foundations.domain.text import Text, _
from foundations.importers.boring_roles import BY_KEY, ROLES, SAMPLE_VALUES
from foundations.importers.columns import Column, Table
from foundations.importers.header_units import METRES, compact
from foundations.importers.reading import Mappings, Question

IGNORE = "ignore"
SOIL = ("description", "soil")
COUNT = ("n", "blows")
LAYER_DEPTH = ("bottom_m", "thickness_m", "top_m")
LABORATORY = ("sample", "cu_kpa", *SAMPLE_VALUES)
_ANY_DEPTH = ("depth", "test_depth_m", *LAYER_DEPTH)
_OFFERED = [role.key for role in ROLES if role.key not in ("depth", "level")]
_MOST_QUESTIONS = 30
_SAMPLE_ROWS = 5
# A header is matched without its signs and brackets, and these can make it another quantity: γ′, Bottom (T.P. m).
_OTHER_QUANTITY = {
    "unit_weight_kn_m3": "['′’]|dry|effective|submerged|buoyant|particle|乾燥|有効|水中|土粒子",
    **dict.fromkeys(("qu_kpa", "cu_kpa"), "['′’]|remou?ld|residual|練り?返|残留"),
    **dict.fromkeys(_ANY_DEPTH, r"elev|標高|(?<![a-z])m?(?:t\.?p|e\.?l|a?od|rl)m?(?![a-z])"),
}
_OTHER_LENGTH_UNIT = re.compile(r"(?<![a-z])(?:feet|ft)(?![a-z])|(?:単位|units?|depths?|深度)\D{0,12}[cm]m(?![a-z])")


class ColumnSettler:
    """Changes the table's columns in place. The table can be read once there are no `questions`."""

    def __init__(self, table: Table, file: str, mappings: Mappings) -> None:
        self.table, self.file, self.mappings = table, file, mappings
        self.questions: list[Question] = []
        self.warnings: list[Text] = []

    def has(self, *keys: str) -> bool:
        return any(column.key in keys for column in self.table.columns)

    @property
    def is_log(self) -> bool:
        return self.has(*_ANY_DEPTH) and self.has(*SOIL, *COUNT, *LABORATORY)

    @property
    def is_list_of_holes(self) -> bool:
        known = [column.role for column in self.table.columns if column.role]
        return self.has("name") and len(known) > 1 and all(role.caption for role in known)

    def settle(self) -> None:
        for column in self._filled():
            answer = self.mappings.get(self._key(column))
            if answer in BY_KEY or answer == IGNORE:
                self._assign(column, answer)
            elif column.key in _OTHER_QUANTITY and re.search(_OTHER_QUANTITY[column.key], _folded(column.header)):
                self._assign(column, IGNORE)
        for step in (self._ask_missing, self._place_depths, self._ask_repeated, self._settle_units):
            if not self.questions:
                step()
        unused = [column.header or str(column.index + 1) for column in self._filled() if not column.role]
        if unused:
            self.warnings.append(_("These columns are not used: {names}.", names=[name[:40] for name in unused[:30]]))

    def _filled(self) -> list[Column]:
        used = {index for row in self.table.rows for index, cell in enumerate(row.cells) if cell}
        return [column for column in self.table.columns if column.index in used]

    def _key(self, column: Column) -> str:
        line = self.table.header.number if self.table.header else 0
        return f"{self.file}|{self.table.sheet.title}|{line}|{column.index + 1}"

    def _assign(self, column: Column, key: str) -> None:
        self.table.columns[column.index] = replace(column, role=BY_KEY.get(key))

    def _ask(self, column: Column, message: Text, choices: Mapping[str, Text], suffix: str = "") -> None:
        table = self.table
        rows = table.rows[:_SAMPLE_ROWS]
        examples = [cell[:60] for row in table.rows[:200] if (cell := row.cell(column.index))][:_SAMPLE_ROWS]
        question = Question(
            self._key(column) + suffix,
            self.file,
            table.sheet.place(table.header or rows[0]),
            message,
            choices,
            tuple(examples),
            column.index,
            tuple(other.header[:60] for other in table.columns),
            tuple(tuple(row.cell(other.index)[:60] for other in table.columns) for row in rows),
        )
        self.questions.append(question)

    def _ask_role(self, column: Column, keys: Iterable[str]) -> None:
        choices = {key: BY_KEY[key].label for key in keys} | {IGNORE: _("Do not use this column")}
        message = (
            _("What does column {number}, “{header}”, hold?", number=column.index + 1, header=column.header[:60])
            if column.header
            else _("Column {number} has no header. What does it hold?", number=column.index + 1)
        )
        self._ask(column, message, choices)

    def _ask_missing(self) -> None:
        """Unknown headers are asked about only while the table lacks something that they might be."""
        lacks_count = self.has("test_depth_m", "penetration_mm") and not self.has(*COUNT)
        if (self.is_log and not lacks_count) or self.is_list_of_holes:
            return
        for column in self._filled()[:_MOST_QUESTIONS]:
            if not column.role and self.mappings.get(self._key(column)) != IGNORE:
                self._ask_role(column, _OFFERED)

    def _numbers(self, column: Column | None) -> list[float]:
        values = []
        for row in self.table.rows[:2000] if column else ():
            with suppress(InputError):
                if (value := self.table.number(row, column)) is not None:
                    values.append(value)
        return values

    def _place_depths(self) -> None:
        """A plain "depth" can be a layer's bottom, its top or a test's start."""
        plain = [column for column in self.table.columns if column.key == "depth"]
        for column in plain:
            key = self._by_neighbour(column) if len(plain) > 1 else self._lone_depth(column)
            if key:
                self._assign(column, key)
            else:
                self._ask_role(column, ["bottom_m", "top_m", *(["test_depth_m"] if self.has(*COUNT) else [])])
        if self.questions or not self.has(*COUNT) or self.has(*SOIL, "test_depth_m"):
            return
        if top := self.table.column("top_m"):  # tests given as from and to
            self._assign(top, "test_depth_m")
        elif (other := self.table.column("bottom_m")) and self._key(other) not in self.mappings:
            self._ask_role(other, ["test_depth_m", "bottom_m"])

    def _by_neighbour(self, column: Column) -> str | None:
        following = (other.key for other in self.table.columns[column.index + 1 :] if other.key not in ("", "level"))
        key = next(following, "")
        if key in COUNT:
            return "test_depth_m"
        return self._as_bottom(column) if key in (*SOIL, "thickness_m") else None

    def _lone_depth(self, column: Column) -> str | None:
        tests_need_depth = self.has(*COUNT) and not self.has("test_depth_m")
        if not self.has(*SOIL):
            return "test_depth_m" if tests_need_depth else "top_m"
        if self.has("bottom_m"):
            return "test_depth_m" if tests_need_depth else None
        summed = list(accumulate(self._numbers(self.table.column("thickness_m"))))
        depths = [abs(depth) for depth in self._numbers(column)]
        if (
            summed
            and len(summed) == len(depths)
            and all(abs(a - b) < 0.02 for a, b in zip(summed, depths, strict=True))
        ):
            return "bottom_m"
        return None if tests_need_depth or summed else self._as_bottom(column)

    def _as_bottom(self, column: Column) -> str | None:
        if 0 in self._numbers(column):
            return None
        self.warnings.append(_("“{header}” is taken as the depth of each layer's bottom.", header=column.header))
        return "bottom_m"

    def _ask_repeated(self) -> None:
        names = [column for column in self._filled() if column.key == "description"]
        plain = [c for c in names if compact(c.header) in ("soil", "土質") and self._key(c) not in self.mappings]
        if len(names) == 2 and len(plain) == 1 and not self.has("soil"):  # beside a description, "Soil" is the class
            self._assign(plain[0], "soil")
        filled = self._filled()
        counts = Counter(column.key for column in filled)
        for column in list(self.table.columns):
            if column.role and counts[column.key] and column not in filled:
                self._assign(column, IGNORE)
        for column in filled:
            if column.key not in ("", "level") and counts[column.key] > 1 and len(self.questions) < _MOST_QUESTIONS:
                self._ask_role(column, dict.fromkeys([column.key, *_OFFERED]))

    def _settle_units(self) -> None:
        for column in self._filled():
            if not column.role or not column.role.units or column.key == "level":
                continue
            answer = self.mappings.get(self._key(column) + "|unit", "")
            unit = answer if answer in column.role.units else self._unit(column)
            if unit is None:
                message = _("In which unit is the column “{header}”?", header=column.header[:60] or column.index + 1)
                self._ask(column, message, {name: Text(name) for name in column.role.units}, "|unit")
            else:
                self.table.columns[column.index] = replace(column, unit=unit)

    def _unit(self, column: Column) -> str | None:
        """The header's unit, or the only one that the values allow. None where the user must say."""
        if column.unit:
            return column.unit if column.factor else None
        cells = [unicodedata.normalize("NFKC", row.cell(column.index)) for row in self.table.rows]
        values = [value for value in self._numbers(column) if value > 0]
        if not values or all(cell[-1].isalpha() or "/" in cell for cell in cells if cell):
            return ""
        if column.key in _ANY_DEPTH:
            others = [other for other in self.table.columns if other.key in _ANY_DEPTH and other.unit]
            titles = (_folded(" ".join(row.cells)) for row in self.table.above)
            in_doubt = any(other.factor != 1 for other in others) or any(map(_OTHER_LENGTH_UNIT.search, titles))
            return None if in_doubt or min(values) > 50 else ""
        if column.role and column.role.caption:
            return ""
        unit = _plausible_unit(column.key, values)
        if unit:
            self.warnings.append(_("“{header}” has no unit, and is read in {unit}.", header=column.header, unit=unit))
        return unit


def is_in_feet(table: Table) -> bool:
    return any(column.key in _ANY_DEPTH and column.factor == METRES["ft"] for column in table.columns)


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _plausible_unit(key: str, values: Sequence[float]) -> str | None:
    low, high = min(values), max(values)
    if key == "penetration_mm":
        return "mm" if 300 in values else "cm" if 30 in values and high <= 100 else None
    if key == "unit_weight_kn_m3":
        return "g/cm³" if high < 3.5 else "kN/m³" if low >= 5 and high <= 35 else None
    if key in ("qu_kpa", "cu_kpa", "yield_stress_kpa", "friction_kpa", "drag_friction_kpa"):
        return "kPa" if high >= 20 else None
    return None
