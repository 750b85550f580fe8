"""Finding a sheet's tables by their headers, and each column's role and unit.

roles = [Role("load", _("Load"), "load|荷重", KILONEWTONS), Role("mark", _("Mark"), "mark|杭番号")]
for table in find_tables(read_sheets(data)[0], roles):
    load = table.column("load")
    loads_kn = [table.number(row, load) for row in table.rows]
"""

import itertools
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from foundations.domain.errors import InputError
from foundations.domain.text import Text, _
from foundations.importers.header_units import Units, compact, spellings
from foundations.importers.sheet import Row, Sheet

_BRACKETS = re.compile(r"[(\[【〔<{]([^()\[\]]*)[)\]】〕>}]")
_NUMERIC = re.compile(r"[+\-−]?[.,]?\d[\d.,/]*(?:[eE][+-]?\d+)?")
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d][\w/]*)")
_LONGEST_HEADER = 80
_TITLE_ROWS = 50


@dataclass(frozen=True, eq=False)
class Role:
    """What a column can hold. `names` is a pattern for its header in lower case, with only letters and digits left.

    A `caption` can also stand above a table as a name followed by its value.
    """

    key: str
    label: Text
    names: str
    units: Units = field(default_factory=dict)
    caption: bool = False

    @cached_property
    def factors(self) -> dict[str, float]:
        return spellings(self.units)

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(
            f"(?:{self.names})" + (f"(?:(?:in)?(?P<unit>{'|'.join(self.factors)}))?" if self.units else "")
        )


@dataclass(frozen=True)
class Column:
    """`unit` is as the header has it, and empty if it has none."""

    index: int
    header: str
    role: Role | None = None
    unit: str = ""

    @property
    def key(self) -> str:
        return self.role.key if self.role else ""

    @property
    def factor(self) -> float | None:
        """To the role's first unit, which a header without a unit is taken to have. None for an unknown unit."""
        return self.role.factors.get(compact(self.unit)) if self.role and self.role.units and self.unit else 1.0


@dataclass
class Table:
    """`header` is None where the data start at once. `above` are the title rows."""

    sheet: Sheet
    header: Row | None
    columns: list[Column]
    rows: list[Row]
    above: list[Row]

    def column(self, key: str) -> Column | None:
        return next((column for column in self.columns if column.key == key), None)

    def number(self, row: Row, column: Column | None) -> float | None:
        """The cell in its role's first unit, or None if it is empty. Raises `InputError`."""
        self.refuse_if_split(row)
        return quantity(self.sheet, row.cell(column.index), column) if column else None

    def refuse_if_split(self, row: Row) -> None:
        """A separator inside a value, such as a decimal comma, moves every later cell into the wrong column."""
        if self.header and self.sheet.separator in (",", " ") and len(row.cells) > self.header.fields:
            message = _("The row has more cells than the header. Put quotes round values that hold the separator.")
            raise InputError.at("", message)


def quantity(sheet: Sheet, cell: str, column: Column) -> float | None:
    """A unit in the cell, as in `150 cm`, overrules the header's."""
    factor = column.factor
    match = _WITH_UNIT.fullmatch(unicodedata.normalize("NFKC", cell)) if len(cell) < _LONGEST_HEADER else None
    if match and column.role and (own := column.role.factors.get(compact(match[2]))):
        cell, factor = match[1], own
    if (value := sheet.number(cell)) is None:
        return None
    if factor is None:
        raise InputError.at("", _("The unit “{unit}” is not known.", unit=column.unit))
    return value if factor == 1 else float(f"{value * factor:.10g}")


@lru_cache(maxsize=4096)
def recognise(header: str, roles: tuple[Role, ...]) -> tuple[Role | None, str]:
    """A header's role and unit. The first role that fits is taken."""
    if not header or len(header) > _LONGEST_HEADER:
        return None, ""
    text = unicodedata.normalize("NFKC", header)
    bracketed = [part.strip() for part in _BRACKETS.findall(text)]
    unit = bracketed[-1] if bracketed and compact(bracketed[-1]) else ""
    for name, rest in ((compact(text), ""), (compact(_BRACKETS.sub("", text)), unit)):
        for role in roles:
            if match := role.pattern.fullmatch(name):
                return role, rest or match.groupdict().get("unit") or ""
    return None, unit


def find_tables(sheet: Sheet, roles: Sequence[Role]) -> list[Table]:
    """One table for each header row, and always at least one, whose columns may then have no roles."""
    known, rows = tuple(roles), sheet.rows
    starts = [index for index, row in enumerate(rows) if _is_header(row, known)]
    if not starts:
        first = _likely_header(rows, known)
        if first is None:
            width = max((len(row.cells) for row in rows), default=0)
            return [Table(sheet, None, [Column(index, "") for index in range(width)], list(rows), [])]
        starts = [first]
    # A header that has another right under it is the upper half of one header.
    lower = {b for a, b in itertools.pairwise(starts) if b == a + 1 and _continues(rows[a], rows[b], known)}
    starts = [start for start in starts if start not in lower]
    tables: list[Table] = []
    above = list(rows[: starts[0]])
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        header, body = rows[start], list(rows[start + 1 : end])
        headers = list(header.cells)
        if not tables and above and _is_upper_half(above[-1], header, known):
            header = header._replace(fields=max(header.fields, above[-1].fields))
            headers = _merged(list(above.pop().cells), header, known)
        while body and len(body) > end - start - 3 and _continues(header, body[0], known):
            header = header._replace(fields=max(header.fields, body[0].fields))
            headers = _merged(headers, body.pop(0), known)
        titles: list[Row] = []
        while body and (_is_caption(body[-1], known) or (end < len(rows) and _is_title(body[-1]))):
            titles.append(body.pop())
        headers += [""] * (max((len(row.cells) for row in body), default=0) - len(headers))
        columns = [Column(index, text, *recognise(text, known)) for index, text in enumerate(headers)]
        tables.append(Table(sheet, header, columns, body, above))
        above = titles[::-1]
    tables[-1].above += above
    return tables


def _has_number(row: Row) -> bool:
    return any(_NUMERIC.fullmatch(unicodedata.normalize("NFKC", cell[:40])) for cell in row.cells)


def _is_title(row: Row) -> bool:
    return sum(map(bool, row.cells)) == 1 and not _has_number(row)


def _is_caption(row: Row, roles: tuple[Role, ...]) -> bool:
    """Such as `Hole, B-1, Water level, none`."""
    found = [recognise(cell, roles)[0] for cell in row.cells if cell]
    return all(role and role.caption for role in found[::2]) and (len(found) == 2 or not any(found[1::2]))


def _is_header(row: Row, roles: tuple[Role, ...]) -> bool:
    if _has_number(row):
        return False
    found = [role for cell in row.cells if (role := recognise(cell, roles)[0])]
    if all(role.caption for role in found) and not any(
        recognise(a, roles)[0] and recognise(b, roles)[0] for a, b in zip(row.cells, row.cells[1:], strict=False)
    ):
        return False
    return len(found) > 1 and not _is_caption(row, roles)


def _likely_header(rows: Sequence[Row], roles: tuple[Role, ...]) -> int | None:
    """Of the rows of words near the top, the fullest, with a known name if there is one."""
    scores = {
        index: (any(recognise(cell, roles)[0] for cell in row.cells), sum(map(bool, row.cells)))
        for index, row in enumerate(rows[:-1][:_TITLE_ROWS])
        if not _has_number(row) and 2 * len(row.cells) > len(rows[index + 1].cells)
        if not _is_caption(row, roles) or index + 2 > len(rows) or _has_number(rows[index + 1])
    }
    return max(scores, key=lambda index: scores[index], default=None)


def _is_unit(cell: str, roles: tuple[Role, ...]) -> bool:
    if len(cell) > _LONGEST_HEADER:
        return False
    unit = compact(cell)
    bracketed = _BRACKETS.fullmatch(unicodedata.normalize("NFKC", cell))
    return bool(bracketed) or unit in ("回", "blows") or any(unit in role.factors for role in roles)


def _continues(header: Row, row: Row, roles: tuple[Role, ...]) -> bool:
    """Whether the row holds the header's units, or the names under its merged cells."""
    if _has_number(row) or row.number > header.number + 2:
        return False
    if _is_header(row, roles):
        return _is_upper_half(header, row, roles)
    return any(_is_unit(cell, roles) for cell in row.cells)


def _is_upper_half(upper: Row, lower: Row, roles: tuple[Role, ...]) -> bool:
    if _has_number(upper) or upper.number + 1 != lower.number:
        return False
    named = [(index, recognise(cell, roles)[0]) for index, cell in enumerate(upper.cells)]
    return any(role and not role.caption and not lower.cell(index) for index, role in named)


def _merged(headers: list[str], row: Row, roles: tuple[Role, ...]) -> list[str]:
    merged, spanning = [], ""
    for index in range(max(len(headers), len(row.cells))):
        upper, lower = headers[index] if index < len(headers) else "", row.cell(index)
        upper = upper or (spanning if lower else "")
        role, unit = recognise(upper, roles)
        # "Top" and "Bottom" under a merged "Elevation" are no depths.
        spanning = upper if role and role.caption and role.units and recognise(lower, roles)[0] else ""
        if not compact(lower) or compact(lower) == compact(unit):
            merged.append(upper)
        elif role and compact(unit) in role.factors and _is_unit(lower, roles):  # two units make an unknown one
            merged.append(f"{upper} ({unit} or {lower.strip('()[]（）')})")
        elif recognise(f"{upper} {lower}", roles)[0]:
            merged.append(f"{upper} {lower}".strip())
        elif recognise(lower, roles)[0] and not spanning and not (role and compact(lower) in role.factors):
            merged.append(lower)
        else:
            merged.append(f"{upper} ({lower.strip('()[]（）')})")
    return merged
