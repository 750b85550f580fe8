import re
import shutil

import polib
import pytest
from django.utils import translation

from calculations.methods import evaluate
from calculations.presentation.figures import drawings
from calculations.presentation.reader import Reader
from calculations.presentation.rows import ResultRows
from tests import catalogues
from tests.conftest import skip_without
from tests.worked_cases import ENTRIES

PLACEHOLDER = re.compile(r"\{[^{}]*\}|%\(\w+\)[sd]|%[sd]|</?\w+>")
# Two English words in a row are a sentence that was never marked; a lone one may be a symbol, a unit or a name.
ENGLISH_PHRASE = re.compile(r"\b[A-Za-z][a-z]{2,} [a-z]{2,}\b")
COMMITTED = [catalogues.ROOT / catalogues.FOLDER / f"{domain}.po" for domain in catalogues.DOMAINS]


def test_every_marked_message_is_translated(tmp_path):
    if not shutil.which("xgettext"):
        skip_without("GNU gettext")
    for name in catalogues.SOURCES:
        shutil.copytree(catalogues.ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(catalogues.ROOT / "manage.py", tmp_path)
    assert [message for path in catalogues.gather(tmp_path) for message in catalogues.untranslated(path)] == []


@pytest.mark.parametrize("path", COMMITTED, ids=lambda path: path.name)
def test_a_translation_keeps_its_placeholders(path):
    for entry in polib.pofile(str(path)):
        english, japanese = (
            (entry.msgid_plural, entry.msgstr_plural[0]) if entry.msgid_plural else (entry.msgid, entry.msgstr)
        )
        assert set(PLACEHOLDER.findall(japanese)) == set(PLACEHOLDER.findall(english)), english


@pytest.mark.parametrize("path", COMMITTED, ids=lambda path: path.name)
def test_the_compiled_catalogue_is_up_to_date(path):
    def pairs(catalogue):
        return {(each.msgctxt, each.msgid): each.msgstr or each.msgstr_plural for each in catalogue}

    assert pairs(polib.mofile(str(path.with_suffix(".mo")))) == pairs(polib.pofile(str(path)))


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["name"])
def test_a_result_computed_in_english_reads_wholly_in_japanese(entry):
    result = evaluate(entry["case"])
    with translation.override("ja"):
        reader = Reader(translation.gettext)
        rows = ResultRows(result, reader)
        lines = [line for _title, lines in rows.working for line in lines]
        texts = [
            *rows.warnings,
            *(title for title, _lines in rows.working),
            *(drawing.title for drawing in drawings(entry["case"], result, reader)),
            *(text for row in (*rows.summary, *lines) for text in (row.label, row.value, row.unit)),
            *(text for row in (*rows.checks, *rows.second_opinions, *lines) for text in (row.label, row.note)),
        ]
    assert [text for text in texts if ENGLISH_PHRASE.search(text)] == []
