"""Sets a very long table with several rows to a cell. Typst's memory grows with the cells, not with the text."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

LEAST_ROWS = 300
ROWS_IN_A_BUNDLE = 10
EM_MM, PADDING_MM = 2.54, 2.2


def bundled(rows: Sequence[Sequence[Any]], widths_mm: Sequence[float]) -> Iterator[Any]:
    """A row with a note or with text that must wrap stays a row. A bundle holds a list of lines for each column."""
    if len(rows) < LEAST_ROWS:
        yield from rows
        return
    for is_lean, group in groupby(rows, lambda row: len(row) == len(widths_mm) and all(map(_fits, row, widths_mm))):
        run = list(group)
        if not is_lean:
            yield from run
            continue
        for start in range(0, len(run), ROWS_IN_A_BUNDLE):
            yield {"bundle": list(zip(*run[start : start + ROWS_IN_A_BUNDLE], strict=True))}


def _fits(cell: Any, width_mm: float) -> bool:
    if isinstance(cell, dict) and cell.get("note"):
        return False
    text = cell if isinstance(cell, str) else cell.get("text", "")
    return text.isprintable() and sum(map(_ems, text)) * EM_MM <= width_mm - PADDING_MM


def _ems(letter: str) -> float:
    if not letter.isascii():
        return 5 if unicodedata.category(letter)[0] in "SC" else 1  # a symbol may be spelled out
    return 0.85 if letter in "MWmw@%" else 0.35 if letter in " .,:-fijlrt" else 0.7 if letter.isupper() else 0.58
