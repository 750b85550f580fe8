"""Sending each file, loose or zipped, to the reader of its format. The contents decide, not the name."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.importers import archive, boring_xml, soil_test_xml
from foundations.importers.ags import read_ags
from foundations.importers.ags_syntax import is_ags
from foundations.importers.boring_tables import TableReader
from foundations.importers.decoding import decode
from foundations.importers.draft import Batch
from foundations.importers.limits import MAX_ZIP_NESTING
from foundations.importers.reading import Mappings, Reading, Source, UnreadableError
from foundations.importers.table import read_sheets, read_text, refuse_if_old_office
from foundations.importers.xml_document import parse_xml

_READ_IN_A_ZIP = {".xml", ".ags", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".zip"}
_XML_START = re.compile(r"\s*<[?!\w]")
_NAMES_LISTED = 10


def read_delivery(files: Sequence[tuple[str, bytes]], mappings: Mappings) -> Reading:
    delivery = _Delivery(mappings)
    for name, data in files:
        delivery.read(Source(name, data))
    return delivery.finish()


class _Delivery:
    def __init__(self, mappings: Mappings) -> None:
        self.batch = Batch()
        self.allowance = archive.Allowance()
        self.tables = TableReader(self.batch, mappings)

    def read(self, source: Source, nesting: int = 0) -> bool:
        """False for a file in a zip that is about something else, as most of a delivery is."""
        try:
            return self._read(source, nesting)
        except InputError as error:
            self.batch.refuse(source.name, error)
            return True

    def finish(self) -> Reading:
        batch, borings = self.batch, []
        self.tables.finish()
        soil_test_xml.attach_samples(batch)
        for draft in batch.drafts:
            try:
                borings.append(draft.finish())
            except InputError as error:
                batch.refuse(draft.source.name, error, draft.name)
        return Reading(tuple(borings), tuple(batch.warnings), tuple(batch.refusals), tuple(batch.questions))

    def _read(self, source: Source, nesting: int) -> bool:
        archive.refuse_if_large(len(source.data))
        if archive.is_zip(source.data):
            if archive.is_workbook(archive.open_zip(source.data)):
                return self.tables.read(source, read_sheets(source.data, self.allowance), zipped=nesting > 0)
            return self._read_zip(source, nesting)
        refuse_if_old_office(source.data)
        if source.data.startswith(b"%PDF"):
            raise UnreadableError.because(
                _("A PDF cannot be read. Ask for the boring XML or AGS file, or type the log.")
            )
        text, warning = decode(source.data)
        if not text.strip():
            if nesting:
                return False
            raise UnreadableError.because(_("The file is empty."))
        if is_ags(text):
            self.batch.warn(source, None, warning)
            read_ags(text, source, self.batch)
            return True
        if _XML_START.match(text) and ("</" in text or "/>" in text or "<?xml" in text):
            self.batch.warn(source, None, warning)
            return self._read_xml(text, source, nesting)
        return self.tables.read(source, [read_text(text, warning)], zipped=nesting > 0)

    def _read_xml(self, text: str, source: Source, nesting: int) -> bool:
        if nesting and boring_xml.ROOT not in text and soil_test_xml.ROOT not in text:
            return False
        root = parse_xml(text)
        if root.tag == boring_xml.ROOT:
            boring_xml.read_boring_xml(root, source, self.batch)
        elif root.tag == soil_test_xml.ROOT:
            soil_test_xml.read_soil_test_xml(root, source, self.batch)
        elif nesting:
            return False
        else:
            message = _(
                "This XML is neither a boring log nor a soil-test list. Its root is “{tag}”.", tag=root.tag[:60]
            )
            raise UnreadableError.because(message)
        return True

    def _read_zip(self, source: Source, nesting: int) -> bool:
        if nesting >= MAX_ZIP_NESTING:
            raise UnreadableError.because(_("Zips are nested more than {limit} deep.", limit=MAX_ZIP_NESTING))
        opened = archive.open_zip(source.data)
        if "mimetype" in opened.NameToInfo or "[Content_Types].xml" in opened.NameToInfo:
            raise UnreadableError.because(_("This is not an xlsx workbook. Save it as xlsx or CSV."))
        skipped, found = [], False
        for entry in archive.entries(opened, self.allowance):
            path = PurePosixPath(archive.entry_name(entry))
            if "__MACOSX" in path.parts or path.name.startswith((".", "~$")):
                continue
            name = f"{source.name}/{path}"
            try:
                wanted = path.suffix.lower() in _READ_IN_A_ZIP
                used = wanted and self.read(Source(name, archive.unpack(opened, entry)), nesting + 1)
            except InputError as error:
                self.batch.refuse(name, error)
                used = True
            found |= used
            skipped += [] if used else [path.name]
        if not found and not nesting:
            raise UnreadableError.because(_("The zip holds no boring XML, AGS file or table of a boring."))
        if found and skipped:
            message = _(
                "Files that are not boring logs are passed over ({count}), such as {names}.",
                count=len(skipped),
                names=skipped[:_NAMES_LISTED],
            )
            self.batch.warn(source, None, message)
        return found
