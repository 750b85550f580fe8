"""Which columns of a table hold a load test, and in which units: from the headers, or else by asking."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from foundations.domain.text import Text, _
from foundations.importers.columns import Column, Role, Table
from foundations.importers.header_units import KILONEWTONS, MILLIMETRES, compact
from foundations.importers.reading import Mappings, Question, UnreadableError

LOAD = Role(
    "load",
    _("Load"),
    "(?:pile)?(?:head|top|test|applied|axial|jack|vertical)?(?:load|force)(?:p|q|p0|po)?|p|q|p0|po"
    "|(?:杭頭|載荷|試験|鉛直)?荷重(?:p|p0|po)?",
    {**KILONEWTONS, "short ton": 2 * KILONEWTONS["kip"], "lbf": KILONEWTONS["kip"] / 1000},
)
SETTLEMENT = Role(
    "settlement",
    _("Settlement"),
    "(?:pile)?(?:head|top|mean|average|total|vertical)?(?:settlement|displacement|movement|deflection)(?:s|s0|so|[1-8])?"
    "|s|s0|so|δ|(?:dial|gauge|dialgauge)[1-8]|(?:杭頭|平均|鉛直|累計|累積)?(?:沈下|変位)量?(?:s|s0|so|δ|[1-8])?",
    MILLIMETRES,
)
TEST = Role(
    "test",
    _("Pile"),
    "(?:pile|test|testpile)(?:no|number|id|name|mark)?|mark|(?:試験杭|試験|杭)(?:番号|名|名称|符号|no)|試験杭",
    caption=True,
)
ROLES = (LOAD, SETTLEMENT, TEST)
MEAN, PAIRS = "mean", "pairs"
SHOWN_ROWS = 5


class Curve(NamedTuple):
    """Several settlement columns are gauges on one head, and give their mean."""

    load: Column
    settlements: tuple[Column, ...]


class Interview:
    """Tables with the same headers share their questions."""

    def __init__(self, mappings: Mappings) -> None:
        self.mappings = mappings
        self.asked: dict[str, Question] = {}
        self._layouts: dict[tuple[str, ...], int] = {}

    @property
    def open(self) -> tuple[Question, ...]:
        return tuple(each for key, each in self.asked.items() if self.mappings.get(key) not in each.choices)

    def curves(self, table: Table) -> list[Curve]:
        """Empty while a question about the table is open."""
        if len(table.columns) < 2:
            raise UnreadableError.because(_("A load test needs two columns: the load and the settlement."))
        loads = self._columns(table, LOAD, [])
        settlements = self._columns(table, SETTLEMENT, loads)
        if not (loads and settlements):
            return []
        if len(loads) > 1:
            return [Curve(load, (settlement,)) for load, settlement in zip(loads, settlements, strict=True)]
        return [Curve(loads[0], tuple(settlements))]

    def goes_on(self, table: Table) -> bool:
        message = _("The header comes again. What stands under it?")
        choices = {"same": _("More of the same test"), "new": _("Another test")}
        return self._ask(table, "repeat", message, choices) == "same"

    def turns_sign(self, role: Role) -> bool:
        message = _("{quantity}: the values are negative. Which way is positive in this table?", quantity=role.label)
        choices = {"up": _("Upward: change the sign"), "down": _("Downward: keep the sign")}
        return self._answer(Question(f"{role.key}_sign", "", None, message, choices)) == "up"

    def _columns(self, table: Table, role: Role, loads: list[Column]) -> list[Column]:
        chosen = [self._with_unit(table, role, column) for column in self._choose(table, role, loads)]
        return [column for column in chosen if column] if all(chosen) else []

    def _choose(self, table: Table, role: Role, loads: list[Column]) -> list[Column]:
        named = [column for column in table.columns if column.role is role]
        if len(named) == 1 or len(loads) > 1:
            return named
        taken = {column.index for column in loads}
        free = [c for c in table.columns if c.role in (None, role) and c.index not in taken]
        if not free:
            raise UnreadableError.because(_("No column is left for this: {quantity}.", quantity=role.label))
        choices = {str(column.index + 1): _column_name(column) for column in free}
        keys = [column.key for column in table.columns if column.role in (LOAD, SETTLEMENT)]
        pair = [LOAD.key, SETTLEMENT.key]
        if named and role is LOAD and keys in (pair * len(named), pair[::-1] * len(named)):
            choices[PAIRS] = _("Each pair of columns is a test of its own")
        if named and role is SETTLEMENT:
            choices[MEAN] = _("The mean of {columns}", columns=[column.header for column in named])
        message = _("Which column holds the load?") if role is LOAD else _("Which column holds the settlement?")
        answer = self._ask(table, f"{role.key}_column", message, choices)
        return named if answer in (MEAN, PAIRS) else [c for c in free if str(c.index + 1) == answer]

    def _with_unit(self, table: Table, role: Role, column: Column) -> Column | None:
        if compact(column.unit) in role.factors:
            return replace(column, role=role)
        choices = {unit: Text("{unit}", {"unit": unit}) for unit in role.units}
        message = _("{column}: which unit is it in?", column=_column_name(column))
        unit = self._ask(table, f"{role.key}_unit_{column.index + 1}", message, choices, column.index)
        return replace(column, role=role, unit=unit) if unit else None

    def _ask(self, table: Table, topic: str, message: Text, choices: Mapping[str, Text], column: int = 0) -> str:
        headers = tuple(each.header for each in table.columns)
        layout = self._layouts.setdefault(headers, len(self._layouts) + 1)
        rows = tuple(row.cells for row in table.rows[:SHOWN_ROWS])
        examples = tuple(row.cell(column) for row in table.rows[:SHOWN_ROWS])
        key = topic if layout == 1 else f"{topic}@{layout}"
        place = table.sheet.place(table.header or table.rows[0]) if layout > 1 else None
        return self._answer(Question(key, "", place, message, choices, examples, column, headers, rows))

    def _answer(self, question: Question) -> str:
        question = self.asked.setdefault(question.key, question)
        answer = self.mappings.get(question.key, "")
        return answer if answer in question.choices else ""


def _column_name(column: Column) -> Text:
    if column.header:
        return _("Column {number}, “{header}”", number=column.index + 1, header=column.header[:80])
    return _("Column {number}", number=column.index + 1)
