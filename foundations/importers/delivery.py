from collections.abc import Sequence

from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.importers import boring_xml, soil_test_xml
from foundations.importers.decoding import decode
from foundations.importers.draft import Batch
from foundations.importers.reading import Mappings, Reading, Source, UnreadableError
from foundations.importers.xml_document import parse_xml


def read_delivery(files: Sequence[tuple[str, bytes]], mappings: Mappings) -> Reading:
    batch = Batch()
    for name, data in files:
        try:
            root = parse_xml(decode(data)[0])
            if root.tag == boring_xml.ROOT:
                boring_xml.read_boring_xml(root, Source(name, data), batch)
            elif root.tag == soil_test_xml.ROOT:
                soil_test_xml.read_soil_test_xml(root, Source(name, data), batch)
            else:
                raise UnreadableError.because(_("This XML is neither a boring log nor a soil-test list."))
        except InputError as error:
            batch.refuse(name, error)
    soil_test_xml.attach_samples(batch)
    borings = []
    for draft in batch.drafts:
        try:
            borings.append(draft.finish())
        except InputError as error:
            batch.refuse(draft.source.name, error, draft.name)
    return Reading(tuple(borings), tuple(batch.warnings), tuple(batch.refusals), tuple(batch.questions))
