"""Static load tests from CSV, xlsx or pasted text. What a table leaves open is asked, never guessed."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean
from typing import Any, NamedTuple

from foundations.domain.errors import InputError
from foundations.domain.text import Text, _
from foundations.importers.columns import Column, Table, find_tables, recognise
from foundations.importers.header_units import compact
from foundations.importers.limits import MAX_NOTICES
from foundations.importers.load_test_columns import LOAD, ROLES, SETTLEMENT, TEST, Curve, Interview
from foundations.importers.reading import Mappings, Notice, Question, Source, UnreadableError
from foundations.importers.sheet import Row, is_blank
from foundations.importers.table import read_sheets

MAX_TESTS = 200
LONGEST_NAME = 200
LARGEST_VALUE = 1e12
_SUMMARY = re.compile("(?:grand|sub)?totals?|sum|mean|average|[合小総]?計|平均値?")


class Point(NamedTuple):
    load_kn: float
    settlement_mm: float
    place: Text


@dataclass
class ReadLoadTest:
    name: str
    points: list[Point] = field(default_factory=list)

    @property
    def options(self) -> dict[str, Any]:
        """For the method `load-test-fit`."""
        return {"points": [{"load_kn": point.load_kn, "settlement_mm": point.settlement_mm} for point in self.points]}


@dataclass(frozen=True)
class LoadTestReading:
    """`asked` includes the questions that were answered. While any is open there are no tests."""

    tests: tuple[ReadLoadTest, ...] = ()
    warnings: tuple[Text, ...] = ()
    asked: tuple[Question, ...] = ()
    questions: tuple[Question, ...] = ()


def read_load_tests(data: bytes | str, file_name: str = "", mappings: Mappings | None = None) -> LoadTestReading:
    """`mappings` answers the `questions` of an earlier reading. Raises `InputError`, which names the line."""
    try:
        return _Reader(file_name, mappings or {}).read(data)
    except UnreadableError as error:
        raise InputError.at("", Notice("", error.place, error.problems[0].message).placed) from None


class _Reader:
    def __init__(self, file_name: str, mappings: Mappings) -> None:
        self.stem = Source(file_name, b"").stem
        self.interview = Interview(mappings)
        self.tests: dict[tuple[int, int, str], ReadLoadTest] = {}
        self.warnings: list[Text] = []

    def read(self, data: bytes | str) -> LoadTestReading:
        for number, table, title in self._runs(self._tables(data)):
            curves = self.interview.curves(table)
            for index, curve in enumerate(curves):
                name = " ".join(filter(None, (title, str(index + 1)))) if len(curves) > 1 else title
                self._take(table, curve, (number, index), name)
        if not self.interview.open:
            if not self.tests:
                raise UnreadableError.because(_("No row holds both a load and a settlement."))
            self._turn_signs()
        asked, still_open = tuple(self.interview.asked.values()), self.interview.open
        if still_open:
            return LoadTestReading(asked=asked, questions=still_open)
        self._warn_of_restarts()
        return LoadTestReading(tuple(self.tests.values()), tuple(self.warnings[:MAX_NOTICES]), asked)

    def _tables(self, data: bytes | str) -> list[Table]:
        sheets = [sheet for sheet in read_sheets(data) if sheet.rows]
        found = [(sheet, find_tables(sheet, ROLES)) for sheet in sheets]
        known = [
            sheet for sheet, tables in found if any(t.column(LOAD.key) or t.column(SETTLEMENT.key) for t in tables)
        ]
        used: list[Table] = []
        for sheet, tables in found:
            if known and not any(sheet is each for each in known):
                self.warnings.append(
                    _("The sheet “{title}” names no load or settlement, and is left out.", title=sheet.title)
                )
            else:
                self.warnings += sheet.warnings
                used += [table for table in tables if table.rows]
        return used

    def _runs(self, tables: list[Table]) -> list[tuple[int, Table, str]]:
        """Each table with its name. One that goes on under a repeated header shares the number of the one before."""
        runs: list[tuple[int, Table, str]] = []
        has_sheets = len({table.sheet.title for table in tables}) > 1
        for number, table in enumerate(tables):
            title = _title(table)
            is_repeat = bool(runs) and runs[-1][1].sheet is table.sheet and title in ("", runs[-1][2])
            if is_repeat and (table.column(TEST.key) or self.interview.goes_on(table)):
                runs.append((runs[-1][0], table, runs[-1][2]))
            else:
                runs.append((number, table, title or (table.sheet.title if has_sheets else self.stem)))
        return runs

    def _take(self, table: Table, curve: Curve, key: tuple[int, int], title: str) -> None:
        names, name = table.column(TEST.key), ""
        for row in table.rows:
            if point := self._point(table, row, curve):
                name = (row.cell(names.index) if names else "") or name  # a merged cell names its first row only
                test = self.tests.setdefault(
                    (*key, name), ReadLoadTest(" ".join((name or title).split())[:LONGEST_NAME])
                )
                test.points.append(point)
                if len(self.tests) > MAX_TESTS:
                    raise UnreadableError.because(_("The table holds more than {limit} tests.", limit=MAX_TESTS))

    def _point(self, table: Table, row: Row, curve: Curve) -> Point | None:
        columns, place = (curve.load, *curve.settlements), table.sheet.place(row)
        cells = [row.cell(column.index) for column in columns]
        if all(map(is_blank, cells)):
            return None
        if _SUMMARY.fullmatch(compact(row.cell(0))):
            self.warnings.append(_("A total or a mean is no reading, so {line} is left out.", line=place))
            return None
        is_note = not any(cell.lstrip("+-−－.,")[:1].isdigit() for cell in cells)
        values = [] if is_note else [value for c in columns if (value := _number(table, row, c)) is not None]
        if len(values) < len(columns):
            self.warnings.append(_("A load or a settlement is missing, so {line} is left out.", line=place))
            return None
        return Point(values[0], float(f"{fmean(values[1:]):.10g}"), place)

    def _turn_signs(self) -> None:
        """Some loggers count downward and compression as negative."""
        for role, key in ((LOAD, "load_kn"), (SETTLEMENT, "settlement_mm")):
            tests = [t for t in self.tests.values() if max((getattr(p, key) for p in t.points), key=abs) < 0]
            if tests and self.interview.turns_sign(role):
                for test in tests:
                    test.points = [point._replace(**{key: 0.0 - getattr(point, key)}) for point in test.points]

    def _warn_of_restarts(self) -> None:
        """A pile never rebounds all the way, so this is likely a second test in the same columns."""
        for test in self.tests.values():
            for before, point in pairwise(test.points[:-1]):
                if before.load_kn > 0 and before.settlement_mm > 0 and point[:2] == (0, 0):
                    message = _(
                        "Load and settlement both return to zero at {line}. "
                        "If another test starts there, add a column “Pile” that names each row's test.",
                        line=point.place,
                    )
                    self.warnings.append(message)


def _number(table: Table, row: Row, column: Column) -> float | None:
    try:
        value = table.number(row, column)
    except InputError as error:
        raise UnreadableError.because(error.problems[0].message, table.sheet.place(row)) from None
    if value is not None and abs(value) > LARGEST_VALUE:
        message = _("“{text}” is too large to be a reading.", text=row.cell(column.index))
        raise UnreadableError.because(message, table.sheet.place(row))
    return value


def _title(table: Table) -> str:
    """From a caption such as `Pile, T-1`, or else from the nearest line of one cell above the header."""
    lines = [[cell for cell in row.cells if cell] for row in table.above]
    for cells in lines:
        for caption, value in pairwise(cells):
            if recognise(caption, ROLES)[0] is TEST:
                return value
    return next((cells[0] for cells in reversed(lines) if len(cells) == 1), "")
