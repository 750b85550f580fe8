"""What a report is made of. `typst/blocks.typ` sets each kind of block."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal

from calculations.presentation.reader import NOTHING, Reader
from calculations.report.bundling import bundled
from foundations.domain.text import _
from foundations.forms.sheet import Sheet, Table
from foundations.plots.style import Figure, titled

Block = dict[str, Any]
Cell = str | dict[str, Any]
Tone = Literal["plain", "good", "bad", "warn"]

PAGE_MM = 178.0  # between the margins
NAMES_IN_A_CELL = 6
LEAST_ROWS_TO_FOLD = 8
ROOMY_COLUMN_MM = 28


class Composer:
    """Collects a report's blocks, putting each message into the reader's language. Any other string is data."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.say = reader.say
        self.blocks: list[Block] = []
        self.figures: list[dict[str, Any]] = []

    def add(self, *blocks: Block) -> None:
        self.blocks += blocks

    def figure(self, figure: Figure, width_mm: float, height_mm: float, caption: str = "") -> Block:
        self.figures.append({"figure": figure, "width_mm": width_mm, "height_mm": height_mm})
        return {"kind": "figure", "index": len(self.figures) - 1, "caption": caption}

    def verdict(self, passed: bool | None) -> Cell:
        if passed is None:
            return NOTHING
        return cell(self.say(_("Passes") if passed else _("Fails")), tone="good" if passed else "bad")

    def some(self, names: Iterable[str], most: int = NAMES_IN_A_CELL) -> str:
        distinct = list(dict.fromkeys(names))
        if len(distinct) <= most:
            return ", ".join(distinct)
        return self.say(_("{names} and {count} more", names=distinct[:most], count=len(distinct) - most))


def heading(text: str, level: int, *, anchor: str | None = None, new_page: bool = False) -> Block:
    """Levels 1 and 2 are numbered, and stand in the contents. They, and any with an anchor, head the pages after."""
    return {"kind": "heading", "text": text, "level": level, "anchor": anchor, "new_page": new_page}


def paragraph(text: str, *, quiet: bool = False) -> Block:
    return {"kind": "paragraph", "text": text, "quiet": quiet}


def notice(title: str, lines: Sequence[str], tone: Tone) -> Block:
    return {"kind": "notice", "title": title, "lines": lines, "tone": tone}


def facts(entries: Iterable[tuple[str, str, str]], columns: int = 2) -> Block:
    """Each entry is a label, a value and a unit."""
    return {"kind": "facts", "entries": list(entries), "columns": columns}


def table(heads: Sequence[str], rows: Iterable[Sequence[Cell]], columns: str) -> Block:
    """`columns` has a word for each: `l` or `r`, then a width in mm, or `*` for a share of what is left."""
    words = columns.split()
    share_mm = (PAGE_MM - sum(float(word[1:]) for word in words if "*" not in word)) / max(columns.count("*"), 1)
    widths_mm = [word.count("*") * share_mm or float(word[1:]) for word in words]
    return {"kind": "table", "heads": heads, "rows": list(bundled(list(rows), widths_mm)), "columns": words}


def cell(text: str, *, note: str = "", tone: Tone = "plain") -> Cell:
    return {"text": text, "note": note, "tone": tone} if note or tone != "plain" else text


def page_of(anchor: str) -> Cell:
    return {"page_of": anchor}


def beside(*parts: tuple[float, Sequence[Block]]) -> Block:
    """Each part is a width in mm and its blocks."""
    return {"kind": "beside", "widths_mm": [width for width, _blocks in parts], "parts": [part for _w, part in parts]}


def ratio_text(ratio: float | None) -> str:
    """Two decimals, but a ratio that fails never reads as 1.00."""
    return NOTHING if ratio is None else f"{max(ratio, 1.01) if ratio > 1 else ratio:.2f}"


def sheet_blocks(sheet: Sheet) -> list[Block]:
    """Inputs, without the sheet's own title."""
    blocks = [facts((entry.label, entry.value, entry.unit) for entry in sheet.entries)] if sheet.entries else []
    for each in sheet.tables:
        blocks += [heading(each.title, 4), input_table(each)]
    for part in sheet.parts:
        if inner := sheet_blocks(part):
            blocks += [heading(part.title, 4), *inner]
        elif part.is_variant:  # the choice is an input, even where it has no fields
            blocks.append(paragraph(part.title))
    return blocks


def input_table(inputs: Table, width_mm: float = PAGE_MM) -> Block:
    """Rows are numbered. A long and narrow table is folded into runs side by side."""
    heads = ["#", *(titled(label, unit) for label, unit in inputs.columns)]
    rows = [[str(number), *row] for number, row in enumerate(inputs.rows, 1)]
    columns = ["r8", *(_column([row[index] for row in inputs.rows]) for index in range(len(inputs.columns)))]
    longest = max((len(text) for row in inputs.rows for text in row), default=0)
    run_mm = 8 + len(inputs.columns) * max(15, 3 + 1.5 * longest)
    runs = max(1, min(4, int(width_mm // run_mm))) if len(rows) >= LEAST_ROWS_TO_FOLD else 1
    if runs == 1 and ROOMY_COLUMN_MM * "".join(columns).count("*") < width_mm - 7:
        columns = [f"{each[0]}{ROOMY_COLUMN_MM * each.count('*')}" if "*" in each else each for each in columns]
    length = math.ceil(len(rows) / runs)
    tables = [table(heads, rows[start : start + length], " ".join(columns)) for start in range(0, len(rows), length)]
    return beside(*((width_mm / runs, [each]) for each in tables)) if runs > 1 else tables[0]


def _column(cells: Sequence[str]) -> str:
    if all(not text or text.lstrip("-")[:1].isdigit() for text in cells) and max(map(len, cells)) < 14:
        return "r*"
    return "l" + "*" * min(4, 1 + max(map(len, cells)) // 7)
