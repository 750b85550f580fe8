"""Borings from tables. One hole's layers, tests and samples may lie in several tables, sheets or files."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.importers.boring_captions import Caption, captions_above, captions_in_columns, read_captions
from foundations.importers.boring_columns import ColumnSettler, is_in_feet
from foundations.importers.boring_roles import ROLES
from foundations.importers.boring_rows import RowReader, kinds_in
from foundations.importers.columns import Table, find_tables
from foundations.importers.draft import Batch, hole_key
from foundations.importers.limits import MAX_HOLES
from foundations.importers.reading import Mappings, Notice, Source, UnreadableError
from foundations.importers.sheet import Row, Sheet

_SUMMARY = re.compile(r"(?:(?:sub|grand )?totals?|sum|mean|average|[合小総]?\s?計|平\s?均値?):?", re.IGNORECASE)
_MOST_TABLES = 4 * MAX_HOLES


@dataclass
class _Part:
    """One hole's rows of one table."""

    source: Source
    table: Table
    rows: list[Row]
    name: str
    captions: list[Caption]
    kinds: set[str]


@dataclass
class _Hole:
    name: str
    parts: list[_Part] = field(default_factory=list)
    sources: dict[str, str] = field(default_factory=dict)  # the file that gave each kind

    def add(self, part: _Part) -> None:
        self.parts.append(part)
        self.sources |= dict.fromkeys(part.kinds, part.source.name)


class TableReader:
    def __init__(self, batch: Batch, mappings: Mappings) -> None:
        self.batch, self.mappings = batch, mappings
        self._parts: list[_Part] = []

    def read(self, source: Source, sheets: Sequence[Sheet], zipped: bool) -> bool:
        """False for a table from a zip that shows no sign of being a boring's."""
        tables = [table for sheet in sheets for table in find_tables(sheet, ROLES)]
        if len(tables) > _MOST_TABLES:
            raise UnreadableError.because(_("The file has more than {limit} tables.", limit=_MOST_TABLES))
        settlers = [
            ColumnSettler(table, source.name, self.mappings) for table in tables if table.rows or _is_export(table)
        ]
        known = [
            s for s in settlers if s.is_log or s.is_list_of_holes or sum(bool(c.role) for c in s.table.columns) > 1
        ]
        if zipped and not any(settler.is_log or settler.is_list_of_holes for settler in settlers):
            return False
        for sheet in sheets:
            for warning in sheet.warnings:
                self.batch.warn(source, None, warning)
        chosen = known or [settler for settler in settlers if len(settler.table.columns) > 1]
        parts = self._settled_parts(source, tables, chosen)
        if parts is None:
            return True
        if not parts:
            raise UnreadableError.because(
                _("No table of layers or tests was found. It needs rows with a depth, and a soil name or an N-value.")
            )
        read_sheets = {id(part.table.sheet) for part in parts}
        for sheet in sheets:
            if id(sheet) not in read_sheets and sheet.title:
                self.batch.warn(source, None, _("The sheet {title} holds no layers or tests.", title=sheet.title))
        self._parts += _named(parts)
        return True

    def _settled_parts(self, source: Source, tables: list[Table], chosen: list[ColumnSettler]) -> list[_Part] | None:
        """None while a question about the file is open, since half a log must not pass for the whole."""
        for settler in chosen:
            settler.settle()
        if questions := [question for settler in chosen for question in settler.questions]:
            self.batch.questions += questions[:100]
            return None
        usable = {id(s.table): s for s in chosen if kinds_in(s.table) or s.is_list_of_holes}
        parts: list[_Part] = []
        for table in tables if usable else ():
            place = table.sheet.place(table.header) if table.header else None
            if id(table) in usable:
                for warning in usable[id(table)].warnings:
                    self.batch.warn(source, place, warning)
                self._drop_summaries(source, table)
                parts += _split(source, table)
                continue
            if not table.header or not any(column.role and not column.role.caption for column in table.columns):
                table.above = list(table.sheet.rows) if len(table.sheet.rows) < 100 else []  # a cover sheet
            elif table.rows:
                self.batch.warn(source, place, _("This table lacks a depth, or a soil name or N, and is left out."))
            if captions := list(captions_above(table)):
                parts.append(_Part(source, table, [], _name_in(captions), captions, set()))
        return parts

    def _drop_summaries(self, source: Source, table: Table) -> None:
        summaries = {row.number: row for row in table.rows if any(map(_SUMMARY.fullmatch, row.cells))}
        for row in summaries.values():
            self.batch.warn(source, table.sheet.place(row), _("This row is a total or a mean, and is left out."))
        table.rows = [row for row in table.rows if row.number not in summaries]

    def finish(self) -> None:
        for hole in self._holes():
            main = next((part for part in hole.parts if "layers" in part.kinds), hole.parts[0])
            try:
                draft = self.batch.new_draft(main.source, hole.name or main.source.stem)
            except InputError as error:
                self.batch.refuse(main.source.name, error)
                return
            draft.is_finished_log = _is_export(main.table)
            in_feet = any(is_in_feet(part.table) for part in hole.parts)
            for part in hole.parts:
                draft.source = part.source
                read_captions(part.captions, draft, in_feet)
            for part in hole.parts:
                draft.source = part.source
                RowReader(part.table, part.rows, draft).read()
            draft.source = main.source
            if draft.is_empty and draft.warnings and any(part.kinds for part in hole.parts):
                self.batch.drafts.pop()
                self.batch.refusals += draft.warnings[:5]
                message = _("No row of the table could be read.")
                self.batch.refusals.append(Notice(main.source.name, None, message, draft.name))

    def _holes(self) -> list[_Hole]:
        """Files in one folder complete each other's holes. Two that both give a hole's layers give two holes."""
        found: dict[tuple[str, str], list[_Hole]] = defaultdict(list)
        own: dict[tuple[str, str], _Hole] = {}
        for part in self._parts:
            own.setdefault((part.source.name, hole_key(part.name)), _Hole(part.name)).add(part)
        for (file, key), hole in own.items():
            found[file.replace("\\", "/").rpartition("/")[0], key].append(hole)
        holes = []
        for (_folder, key), alike in found.items():
            kinds = [kind for hole in alike for kind in hole.sources]
            if len(kinds) != len(set(kinds)):
                holes += alike
                continue
            holes.append(_Hole(alike[0].name, [part for hole in alike for part in hole.parts]))
            if len(alike) > 1 and not key:
                files = [hole.parts[0].source.name for hole in alike]
                message = _("{files} name no hole, and are read as one.", files=files)
                self.batch.warn(alike[0].parts[0].source, None, message)
        return holes


def _is_export(table: Table) -> bool:
    return all(table.column(key) for key in ("bottom_m", "soil", "behaves_as", "no_support"))


def _name_in(captions: Sequence[Caption]) -> str:
    return next((caption.cell for caption in captions if caption.column.key == "name" and caption.cell), "")


def _split(source: Source, table: Table) -> list[_Part]:
    above, kinds, column = list(captions_above(table)), kinds_in(table), table.column("name")
    name = _name_in(above)
    holes: dict[str, list[Row]] = defaultdict(list, {} if table.rows else {name: []})
    for row in table.rows:
        name = (row.cell(column.index) if column else "") or name  # merged cells name the hole only once
        if not (column and kinds and row.cell(column.index) and sum(map(bool, row.cells)) == 1):  # a heading or note
            holes[name].append(row)
        if len(holes) > MAX_HOLES:
            raise UnreadableError.because(_("No more than {limit} holes are read at once.", limit=MAX_HOLES))
    shared = above if len(holes) == 1 else []
    return [
        _Part(source, table, rows, name, [*shared, *captions_in_columns(table, rows, not kinds)], kinds)
        for name, rows in holes.items()
    ]


def _name_by_titles(parts: list[_Part]) -> None:
    """Like tables, one under another and each with a title of its own, are different holes."""
    alike = [part for part in parts if part.kinds == parts[0].kinds and part.table.sheet is parts[0].table.sheet]
    titles = ["".join(part.table.above[-1].cells) if part.table.above else "" for part in alike]
    if len(set(titles)) > 1 and all(titles) and not any(part.name for part in parts):
        for part, title in zip(alike, titles, strict=True):
            part.name = title


def _named(parts: list[_Part]) -> list[_Part]:
    """Give a file's nameless tables their hole: the file's only one, the one above, or the sheet's own."""
    parts = [part for part in parts if part.kinds or part.rows or part.captions]
    _name_by_titles(parts)
    names = {hole_key(part.name): part.name for part in parts if part.name}
    repeats = any(sum(kind in part.kinds for part in parts) > 1 for kind in ("layers", "tests"))
    sheets = {part.table.sheet.title for part in parts if part.kinds}
    above: dict[str, str] = {}
    for part in parts:
        title = part.table.sheet.title
        if not part.name and len(names) == 1 and not (repeats and len(sheets) > 1):
            part.name = next(iter(names.values()))
        elif not part.name and (names or (repeats and len(sheets) > 1)):
            part.name = above.get(title, title)
        if not part.table.column("name"):
            above[title] = part.name
    with_rows = {hole_key(part.name) for part in parts if part.rows or part.kinds}
    return [part for part in parts if hole_key(part.name) in with_rows]
