"""The visible worksheets of an xlsx file, as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from datetime import date

from foundations.domain.errors import InputError
from foundations.domain.text import Text, _
from foundations.importers.archive import Allowance, entries, is_workbook, open_zip, unpack
from foundations.importers.limits import MAX_CELLS
from foundations.importers.reading import UnreadableError
from foundations.importers.sheet import RowCollector, Sheet, too_large

_LAST_ROW = 1_048_576
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def read_workbook(data: bytes, allowance: Allowance) -> list[Sheet]:
    from openpyxl import load_workbook  # slow to import

    notes = _inspect(open_zip(data), allowance)
    sheets, collector = [], RowCollector()
    scanned = 0
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            for sheet in book.worksheets:
                if sheet.sheet_state != "visible":
                    notes.append(_("The hidden sheet {title} is not read.", title=sheet.title))
                    continue
                sheet.reset_dimensions()  # some programs write wrong ones
                scanned = _collect(sheet.iter_rows(values_only=True), collector, scanned)
                sheets.append((sheet.title, collector.take()))
    except InputError:
        raise
    except Exception:  # openpyxl raises anything at all on a damaged part
        raise UnreadableError.because(_("The workbook is damaged. Open it and save it again as xlsx.")) from None
    filled = [(title, rows) for title, rows in sheets if rows]
    return [Sheet(rows, title, warnings=() if index else tuple(notes)) for index, (title, rows) in enumerate(filled)]


def _inspect(archive: zipfile.ZipFile, allowance: Allowance) -> list[Text]:
    if not is_workbook(archive):
        raise UnreadableError.because(_("This is not an xlsx workbook. Save it as xlsx or CSV."))
    uncalculated, tags = False, 0
    for entry in entries(archive, allowance):
        part = unpack(archive, entry)
        if not entry.filename.endswith((".xml", ".rels")):
            continue
        if b"<!ENTITY" in part:
            raise UnreadableError.because(_("The XML declares or uses an entity, which is not allowed."))
        if (tags := tags + part.count(b"<")) > 4 * MAX_CELLS:
            raise too_large()
        uncalculated |= bool(_UNCALCULATED.search(part))
    if uncalculated:
        return [_("Some formulas have no stored result, and are read as empty. Open the workbook and save it again.")]
    return []


def _collect(rows: Iterable[tuple[object, ...]], collector: RowCollector, scanned: int) -> int:
    for number, values in enumerate(rows, start=1):
        scanned += len(values) + 1
        if number > _LAST_ROW or scanned > 5 * MAX_CELLS:  # formatted cells count, though they are empty
            raise too_large()
        collector.add(number, [_text(value) for value in values])
    return scanned


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        text = repr(value)
        return text + "0" if re.search(r"\.\d{3}$", text) else text  # 1.234 could pass for thousands
    return f"{value:%Y-%m-%d}" if isinstance(value, date) else str(value).strip()
