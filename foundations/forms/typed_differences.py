"""Where two versions of a log differ, for the one who must choose between them."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple

from foundations.domain.text import Gettext, _
from foundations.forms.spec import Spec
from foundations.forms.typed_log import HOLE, TABLES, Cells, TypedLog, choices_of


class Difference(NamedTuple):
    """`theirs` or `yours` is empty where that version lacks the value or the row."""

    place: str
    theirs: str
    yours: str


def differences(theirs: TypedLog, yours: TypedLog, gettext: Gettext) -> Iterator[Difference]:
    yield from _of_cells([], HOLE, theirs.hole, yours.hole, gettext)
    for table, spec in TABLES.items():
        left, right = (dict(enumerate(log.rows(table))) for log in (theirs, yours))
        their_rows, your_rows = ([frozenset(row.items()) for row in rows.values()] for rows in (left, right))
        matcher = SequenceMatcher(None, their_rows, your_rows)
        for kind, left_from, left_to, right_from, right_to in matcher.get_opcodes():
            pairs = zip_longest(range(left_from, left_to), range(right_from, right_to), fillvalue=-1)
            for their_row, your_row in pairs if kind != "equal" else ():
                number = _("row {number}", number=(their_row if your_row < 0 else your_row) + 1)
                place = [spec.label.translated(gettext), number.translated(gettext)]
                rows = left.get(their_row, {}), right.get(your_row, {})
                if all(rows):
                    yield from _of_cells(place, spec.children, *rows, gettext)
                elif any(rows):
                    yield Difference(", ".join(place), *(_whole_row(spec, row, gettext) for row in rows))


def _of_cells(
    place: list[str], columns: Sequence[Spec], theirs: Cells, yours: Cells, gettext: Gettext
) -> Iterator[Difference]:
    for column in columns:
        shown = _shown(column, theirs, gettext), _shown(column, yours, gettext)
        if shown[0] != shown[1]:
            yield Difference(", ".join([*place, column.label.translated(gettext)]), *shown)


def _whole_row(table: Spec, cells: Cells, gettext: Gettext) -> str:
    return " · ".join(filter(None, (_shown(column, cells, gettext) for column in table.children)))


def _shown(column: Spec, cells: Cells, gettext: Gettext) -> str:
    text = cells.get(column.key, "")
    label = choices_of(column).get(text)
    return label.translated(gettext) if label else text
