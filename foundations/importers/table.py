"""Sheets from CSV, xlsx or pasted text. `columns.find_tables` then finds their headers."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from foundations.domain.text import Text, _
from foundations.importers.archive import Allowance, is_zip, refuse_if_large
from foundations.importers.decoding import decode
from foundations.importers.limits import MAX_CELLS, MAX_ROWS
from foundations.importers.reading import UnreadableError, at_line
from foundations.importers.sheet import RowCollector, Sheet, too_large
from foundations.importers.workbook import read_workbook

FORMULA_START = re.compile(r"'*[=+\-@\t\r＝＋－＠]")
_SEPARATORS = ("\t", ";", ",", "|", "，", "、")
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_QUOTED_FORMULA = re.compile(r'="([^"]*)"')
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_LONGEST_LINE = 1_000_000
_SAMPLE_ROWS = 200


def read_sheets(data: bytes | str, allowance: Allowance | None = None) -> list[Sheet]:
    """The sheets that hold anything. Raises `UnreadableError`, an `InputError` that may know its place."""
    refuse_if_large(len(data))
    if isinstance(data, str):
        sheets = [read_text(data)]
    elif is_zip(data):
        sheets = read_workbook(data, allowance or Allowance())
    else:
        refuse_if_old_office(data)
        sheets = [read_text(*decode(data))]
    if not any(sheet.rows for sheet in sheets):
        raise UnreadableError.because(_("The file is empty."))
    return sheets


def refuse_if_old_office(data: bytes) -> None:
    if data.startswith(_OLD_OFFICE):
        raise UnreadableError.because(_("This is an old or password-locked Office file. Save it as xlsx or CSV."))


def read_text(text: str, warning: Text | None = None) -> Sheet:
    if max(text.count("\n"), text.count("\r")) > 6 * MAX_ROWS or max(map(text.count, ",;\t")) > 5 * MAX_CELLS:
        raise too_large()
    text = _INVISIBLE.sub("", text)
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:100_000])
    collector, warnings = RowCollector(), [warning] if warning else []
    for number, cells in records(text, separator):
        if cells is None:
            if len(warnings) < _SAMPLE_ROWS:
                warnings.append(_("A quotation mark is not closed, so {line} is left out.", line=at_line(number)))
        else:
            collector.add(number, [_unguarded(cell.strip()) for cell in cells])
    return Sheet(collector.take(), separator=separator, warnings=tuple(warnings))


def records(text: str, separator: str) -> Iterator[tuple[int, list[str] | None]]:
    """Each record with its first line. A stray quote costs its own line (None), and never swallows those below."""
    lines = [_without_padding(line) for line in io.StringIO(text, newline="")]
    if max(map(len, lines), default=0) > _LONGEST_LINE:
        raise UnreadableError.because(_("A line is longer than {limit} characters.", limit=_LONGEST_LINE))
    if separator == " ":
        lines = [line.strip().replace("\u3000", " ") + "\n" for line in lines]
    start = 0
    while start < len(lines):
        cells, length = _record(lines, start, separator)
        yield start + 1, cells
        start += length


def _without_padding(line: str) -> str:
    """Spaces after a closing quote would otherwise join the value."""
    bare = line.rstrip(" \r\n")
    return bare + "\n" if bare.endswith('"') else line


def _record(lines: list[str], start: int, separator: str) -> tuple[list[str] | None, int]:
    line = lines[start]
    if '"' not in line and separator != " ":
        return line.split(separator), 1
    if line[0] == '"' and line.endswith('"\n'):  # every field quoted, as in AGS: much faster than a reader a line
        cells = line[1:-2].split(f'"{separator}"')
        if line.count('"') == 2 * len(cells):
            return cells, 1
    following = (lines[index] for index in range(start, min(start + _SAMPLE_ROWS, len(lines))))
    reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        if line.count('"') % 2:
            return None, 1
    try:  # such as a space after the closing quote
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True)), 1
    except csv.Error:
        return None, 1


def _separator(sample: str) -> str:
    """The one that splits most rows alike. A decimal comma splits the data but not the header, and so loses."""

    def score(separator: str) -> tuple[bool, int]:
        rows = [cells for _line, cells in islice(records(sample, separator), _SAMPLE_ROWS) if cells and len(cells) > 1]
        has_header = any(sum(bool(re.match(r"\s*[^\W\d]", cell)) for cell in cells) > 1 for cells in rows[:30])
        return has_header, max(Counter(map(len, rows)).values(), default=0) + len(rows)

    best = max((separator for separator in _SEPARATORS if separator in sample), key=score, default=None)
    if best is None:
        return " "
    return " " if not score(best)[0] and best in ",、" and score(" ") > score(best) else best


def _unguarded(cell: str) -> str:
    """Without what keeps a spreadsheet from running text as a formula."""
    if cell.startswith("'") and FORMULA_START.match(cell):
        return cell[1:]
    return quoted[1] if cell.startswith("=") and (quoted := _QUOTED_FORMULA.fullmatch(cell)) else cell
