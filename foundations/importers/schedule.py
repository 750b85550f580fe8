"""A pile schedule from CSV, xlsx or pasted text."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

from foundations.domain.errors import InputError
from foundations.domain.schedule import MAX_PILES
from foundations.domain.text import Text, _
from foundations.domain.units import TF
from foundations.importers.columns import Column, Role, Table, find_tables, quantity
from foundations.importers.header_units import DEGREES, KILONEWTONS, METRES, Units, compact
from foundations.importers.limits import MEGABYTE
from foundations.importers.sheet import Row, is_blank
from foundations.importers.table import read_sheets

MAX_SCHEDULE_BYTES = 6 * MEGABYTE
MOMENTS: Units = {"kN·m": 1, "MN·m": 1000, "tf·m": TF, "t·m": TF}
_TOTAL = re.compile("(?:sub|grand)?totals?|sum|[合小総]?計")
_LIKE_A_MARK = re.compile(r"(?=.*\d)\S{1,16}|\w{1,2}")
_LOAD = "(?:設計)?(?:杭頭)?(?:鉛直)?(?:軸力|荷重)"
_FORCE = "(?:head|axial|vertical)?(?:load|force)"

ROLES = (
    Role("mark", _("Mark"), "(?:pile)?(?:mark|name|id)|pile(?:no|number)?|杭(?:番号|no|名|名称|id)?"),
    Role("pile_type", _("Pile type"), "(?:pile)?type|杭(?:種|種別|種類|タイプ|仕様)|種別|タイプ"),
    Role(
        "boring", _("Boring"), "(?:boring|borehole|hole|bh)(?:no|name|id)?|(?:ボーリング|柱状図)(?:名|番号|no)?|孔番?"
    ),
    Role("x_m", _("X (east)"), "x(?:coord|coordinate|座標)?|[xy]?(?:east|easting|東)", METRES),
    Role("y_m", _("Y (north)"), "y(?:coord|coordinate|座標)?|[xy]?(?:north|northing|北)", METRES),
    Role("head_depth_m", _("Head depth"), "(?:pile)?headdepth|cutoffdepth|杭頭(?:深さ|深度)", METRES),
    Role("batter_deg", _("Batter"), "batter(?:angle)?|rakeangle|傾斜角|斜角", DEGREES),
    Role("friction_cut_m", _("Friction cut"), "frictioncut(?:length)?|(?:フリクション|摩擦)カット(?:長|長さ)?", METRES),
    Role(
        "head_load_kn",
        _("Long-term load"),
        f"(?:longterm)?{_FORCE}|{_FORCE}longterm|longterm|(?:長期|常時)?{_LOAD}|{_LOAD}(?:長期|常時)|長期",
        KILONEWTONS,
    ),
    Role(
        "short_term_load_kn",
        _("Short-term load"),
        f"(?:shortterm|seismic){_FORCE}|{_FORCE}shortterm|shortterm|(?:短期|地震時){_LOAD}|{_LOAD}(?:短期|地震時)|短期",
        KILONEWTONS,
    ),
    Role(
        "head_shear_kn",
        _("Head shear"),
        "(?:head)?shear(?:force)?|(?:horizontal|lateral)(?:load|force)|(?:杭頭)?(?:水平力|水平荷重|せん断力)",
        KILONEWTONS,
    ),
    Role("head_moment_kn_m", _("Head moment"), "(?:head)?(?:bending)?moment|(?:杭頭)?(?:曲げ)?モーメント", MOMENTS),
)
BY_KEY = {role.key: role for role in ROLES}
# On drawings these are a pile's mark, or its type, or only a count of the rows.
_SYMBOL, _NUMBER = Role("symbol", _("Mark"), "杭?(?:符号|記号)"), Role("number", _("Mark"), "no|number|番号")


@dataclass(frozen=True)
class Fault:
    """`column` is a header as the table has it, or a label where the table has no such column."""

    place: Text
    column: str
    message: Text
    order: tuple[int, int]  # of the table, and of the row in it

    @property
    def text(self) -> Text:
        return _("{where}: {message}", where=[self.place, *filter(None, [self.column])], message=self.message)


@dataclass(frozen=True)
class Line:
    """`values` has a key for each column of the table, with None for an empty cell."""

    place: Text
    values: dict[str, Any]
    headers: dict[str, str]
    order: tuple[int, int]

    def fault(self, key: str, message: Text) -> Fault:
        column = self.headers.get(key) or (BY_KEY[key].label if key in BY_KEY else "")
        return Fault(self.place, column, message, self.order)


@dataclass
class Schedule:
    """A row with a fault is not among the `lines`."""

    lines: list[Line] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)


def read_schedule(data: bytes | str) -> Schedule:
    """Raises `InputError` if there is no table of piles at all."""
    if len(data) > MAX_SCHEDULE_BYTES:
        raise InputError.at("", _("A schedule takes at most {size} MB.", size=MAX_SCHEDULE_BYTES // MEGABYTE))
    schedule, tables = Schedule(), []
    for sheet in read_sheets(data):
        schedule.warnings += sheet.warnings
        for table in find_tables(sheet, (*ROLES, _SYMBOL, _NUMBER)):
            _settle_the_mark(table)
            if table.column("mark"):
                tables.append(table)
            elif table.rows:
                message = _(
                    "The table at {place} has no column of marks, and is not read.", place=sheet.place(table.rows[0])
                )
                schedule.warnings.append(message)
    if not tables:
        raise InputError.at(
            "", _("No column is headed “Mark” or “杭番号”. Include the header row, as in the template.")
        )
    count = sum(len(table.rows) for table in tables)
    if not count:
        raise InputError.at("", _("The table has a header but no piles."))
    if count > MAX_PILES:
        message = _(
            "The schedule has {count:,} piles, and a project takes at most {most:,}.", count=count, most=MAX_PILES
        )
        raise InputError.at("", message)
    for index, table in enumerate(tables):
        _read_table(table, index, schedule)
    return schedule


def _settle_the_mark(table: Table) -> None:
    def give(column: Column | None, key: str) -> None:
        if column and not table.column(key):
            table.columns[column.index] = replace(column, role=BY_KEY[key])

    symbol = table.column("symbol")
    if symbol and len({row.cell(symbol.index) for row in table.rows}) == len(table.rows):
        give(symbol, "mark")
    give(table.column("number"), "mark")
    give(table.column("symbol"), "mark")
    give(table.column("symbol"), "pile_type")
    table.columns[:] = [each if each.key in BY_KEY else replace(each, role=None) for each in table.columns]


def _read_table(table: Table, index: int, schedule: Schedule) -> None:
    columns = [column for column in table.columns if column.role]
    seen = {(column.header, column.key) for column in schedule.columns}
    schedule.columns += [each for each in table.columns if each.header and (each.header, each.key) not in seen]
    if faults := _header_faults(table, index, columns):
        schedule.faults += faults
        return
    headers = {column.key: column.header for column in columns}
    skipped = []
    for row in table.rows:
        line = Line(table.sheet.place(row), {}, headers, (index, row.number))
        if _is_no_pile(row, columns):
            skipped.append(line.place)
        elif faults := _read_row(table, row, columns, line):
            schedule.faults += faults
        else:
            schedule.lines.append(line)
    if skipped:
        message = _(
            "{count} row(s) hold a total or a lone remark, and are not read: {places}.",
            count=len(skipped),
            places=skipped[:10],
        )
        schedule.warnings.append(message)


def _is_no_pile(row: Row, columns: list[Column]) -> bool:
    filled = [cell for cell in row.cells if cell]
    is_remark = len(filled) == 1 and len(columns) > 1 and not _LIKE_A_MARK.fullmatch(filled[0])
    return is_remark or bool(_TOTAL.fullmatch(compact(filled[0])))


def _header_faults(table: Table, index: int, columns: list[Column]) -> list[Fault]:
    assert table.header
    place, counts, faults = table.sheet.place(table.header), Counter(column.key for column in columns), []
    for column in columns:
        role = BY_KEY[column.key]
        if counts[column.key] > 1:
            faults.append(
                Fault(place, column.header, _("More than one column gives “{name}”.", name=role.label), (index, 0))
            )
        elif column.factor is None:
            message = _(
                "The unit “{unit}” is not known. Use one of: {units}.", unit=column.unit, units=list(role.units)
            )
            faults.append(Fault(place, column.header, message, (index, 0)))
    return faults


def _read_row(table: Table, row: Row, columns: list[Column], line: Line) -> list[Fault]:
    try:
        table.refuse_if_split(row)
    except InputError as error:
        return [line.fault("", problem.message) for problem in error.problems]
    faults = []
    for column in columns:
        cell = row.cell(column.index)
        if not BY_KEY[column.key].units:
            line.values[column.key] = None if is_blank(cell) else cell
            continue
        try:
            line.values[column.key] = quantity(table.sheet, cell, column)
        except InputError as error:
            faults += [line.fault(column.key, problem.message) for problem in error.problems]
    return faults
