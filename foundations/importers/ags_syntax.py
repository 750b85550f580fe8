"""The rows of an AGS 4 or AGS 3 file, whatever they mean."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field

from foundations.domain.errors import InputError
from foundations.domain.text import Text, _
from foundations.domain.units import parse_number
from foundations.importers.header_units import Units, unit_factor
from foundations.importers.limits import MAX_ROWS
from foundations.importers.reading import UnreadableError, at_line
from foundations.importers.sheet import is_blank
from foundations.importers.table import records

_START = re.compile(r'^[ \t]*"?(?:GROUP"? ?([,;\t]) ?"?[A-Z0-9]{4}\b|\*\*\??[A-Z]{4}"?[,;\s]*$)', re.MULTILINE)
_MOST_LINES = 5 * MAX_ROWS
_MOST_HEADINGS = 1000

Warn = Callable[[Text, Text], None]


@dataclass
class Group:
    name: str
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)


@dataclass
class Record:
    group: Group
    line: int
    cells: dict[str, str]

    @property
    def place(self) -> Text:
        return at_line(self.line)

    def text(self, *headings: str) -> str:
        """The first of these that has a value."""
        return next((cell.strip() for name in headings if not is_blank((cell := self.cells.get(name, "")).strip())), "")

    def number(self, heading: str, units: Units | None = None, usual: str = "") -> float | None:
        """In the first of `units`. Without a unit in the file it has the `usual` one. Raises `InputError`."""
        if not (text := self.text(heading)):
            return None
        value = None if "," in text else parse_number(text[:100])
        if value is None or abs(value) > 1e12:
            raise InputError.at("", _("{heading} is “{text}”, which is not a number.", heading=heading, text=text[:40]))
        unit = self.group.units.get(heading) or usual
        factor = unit_factor(unit[:40], units) if units and unit else 1.0
        if factor is None:
            raise InputError.at("", _("{heading} has the unknown unit “{unit}”.", heading=heading, unit=unit[:40]))
        return value if factor == 1 else float(f"{value * factor:.10g}")


def is_ags(text: str) -> bool:
    return bool(_START.search(text[:5000].replace("\r", "\n")))


def read_records(text: str, wanted: Collection[str], warn: Warn) -> dict[str, list[Record]]:
    """The data rows of the wanted groups. A row that does not fit its headings is left out with a warning."""
    if max(text.count("\n"), text.count("\r")) > _MOST_LINES:
        raise UnreadableError.because(_("The file has more than {limit} lines.", limit=_MOST_LINES))
    start = _START.search(text[:5000].replace("\r", "\n"))
    separator = start[1] if start else None
    rows = _filled(records(text, separator or ","), warn)
    found: dict[str, list[Record]] = defaultdict(list)
    group, count = Group(""), 0
    for line, kind, cells in _rows_v4(rows) if separator else _rows_v3(rows):
        if kind == "GROUP":
            group = Group(cells[0].strip().upper() if cells else "")
        elif group.name not in wanted:
            continue
        elif (count := count + 1) > MAX_ROWS:
            raise UnreadableError.because(_("The file has more than {limit} rows of logs and tests.", limit=MAX_ROWS))
        elif kind == "HEADING":
            group.headings = [cell.strip().lstrip("*?").upper() for cell in _trimmed(cells)][:_MOST_HEADINGS]
        elif kind == "UNIT":
            group.units = {name: cell.strip() for name, cell in zip(group.headings, cells, strict=False)}
        elif kind == "DATA" and len(_trimmed(cells)) <= len(group.headings) <= len(cells):
            found[group.name].append(Record(group, line, dict(zip(group.headings, cells, strict=False))))
        elif kind == "DATA":
            message = _(
                "This {group} row has {count} fields for {expected} headings, and is left out.",
                group=group.name,
                count=len(cells),
                expected=len(group.headings),
            )
            warn(at_line(line), message)
        elif kind != "TYPE":
            warn(at_line(line), _("The row begins with “{text}”, and is left out.", text=kind[:40]))
    return found


def _trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def _filled(rows: Iterator[tuple[int, list[str] | None]], warn: Warn) -> Iterator[tuple[int, list[str]]]:
    for line, cells in rows:
        if cells is None:
            warn(at_line(line), _("A quotation mark is not closed, and the row is left out."))
        elif any(cell.strip() for cell in cells):
            yield line, cells


def _rows_v4(rows: Iterator[tuple[int, list[str]]]) -> Iterator[tuple[int, str, list[str]]]:
    return ((line, cells[0].strip().upper(), cells[1:]) for line, cells in rows)


def _rows_v3(rows: Iterator[tuple[int, list[str]]]) -> Iterator[tuple[int, str, list[str]]]:
    """As AGS 4 would have them, with wrapped headings, wrapped units and continued rows joined."""
    line, kind = 0, ""
    pieces: list[list[str]] = []
    headings = 0
    for number, cells in rows:
        first = cells[0].strip()
        if first == "<CONT>" and kind == "DATA":
            for piece, cell in zip(pieces[1:], cells[1:], strict=False):
                piece.append(cell)
            continue
        starts = _kind_v3(first)
        # A wrapped line ends in a comma, which reads as one more empty field.
        wraps_units = (kind, starts) == ("UNIT", "DATA") and len(pieces) + max(len(cells), 2) <= headings + 2
        wraps_units = wraps_units and len(cells) < headings
        if (kind == starts == "HEADING") or wraps_units:
            if not pieces[-1][0].strip():
                pieces.pop()
            pieces += [[cell] for cell in cells]
        else:
            if kind:
                yield line, kind, ["".join(piece) for piece in pieces]
            line, kind, pieces = number, starts, [[cell] for cell in cells]
            if kind in ("GROUP", "UNIT"):
                pieces[0] = [first.lstrip("*?") if kind == "GROUP" else ""]
        headings = len(pieces) if kind == "HEADING" else headings
    if kind:
        yield line, kind, ["".join(piece) for piece in pieces]


def _kind_v3(first: str) -> str:
    if first.startswith("*"):
        return "GROUP" if first.startswith("**") else "HEADING"
    return "UNIT" if first == "<UNITS>" else "DATA"
