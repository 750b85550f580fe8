"""The value that one cell's text stands for. Each function raises `InputError` where it stands for none."""

import unicodedata
from collections.abc import Iterable
from typing import Any

from foundations.domain.errors import InputError
from foundations.domain.soil_names import classify
from foundations.domain.spt_notation import BlowCount, parse_spt
from foundations.domain.text import Gettext, _
from foundations.forms.spec import Spec
from foundations.importers.sheet import Row, Sheet, is_blank

# What the point and slash keys give while Japanese input is on.
_JAPANESE_KEYS = str.maketrans("。・", "./")
_YES = {"yes", "y", "true", "1", "○", "〇", "✓", "はい"}
_NO = {"no", "n", "false", "0", "いいえ"}
_GROUP_NAMES = {"砂質土": "sandy", "粘性土": "clayey", "有機質土": "organic", "盛土": "fill"}


class CellReader:
    def __init__(self, numbers: Iterable[str], gettext: Gettext) -> None:
        """`numbers` are all the log's numeric cells, which show whether its decimal mark is a comma."""
        self._sheet = Sheet((Row(1, tuple(map(_plain, numbers))),))
        self._gettext = gettext

    def value(self, column: Spec, text: str) -> Any:
        if column.kind == "text":
            return text.strip()
        if column.kind == "numbers":
            return [number for word in text.split() if (number := self._sheet.number(_plain(word))) is not None]
        text = _plain(text)
        if is_blank(text):
            return None
        if column.kind == "flag":
            return self._flag(text.casefold())
        return self._choice(column, text) if column.kind == "choice" else self._sheet.number(text)

    def _flag(self, text: str) -> bool:
        if text in _YES or text == _("Yes").translated(self._gettext).casefold():
            return True
        if text in _NO:
            return False
        raise InputError.at("", _("Write yes, or leave it empty."))

    def _choice(self, column: Spec, text: str) -> Any:
        """A value or its label, the start of only one of them, or a soil name."""
        labels = {value: label.translated(self._gettext) for value, label in column.choices.items()}
        names = {name.casefold(): value for value, label in labels.items() for name in (value, label)}
        names |= _GROUP_NAMES if column.key == "behaves_as" else {}
        if text.casefold() in names:
            return names[text.casefold()]
        if column.key == "soil" and not (named := classify(text)).warning:
            return named.soil
        if len(begun := {value for name, value in names.items() if name.startswith(text.casefold())}) == 1:
            return begun.pop()
        raise InputError.at("", _("Must be one of: {expected}.", expected=list(column.choices.values())))


def penetration_unit_mm(cells: Iterable[str]) -> float | None:
    """Logs give the penetration in cm or in mm. A column's full drives, 30 or 300, show which."""
    texts = {_plain(cell).partition(".")[0] for cell in cells}
    return 1.0 if "300" in texts else 10.0 if "30" in texts else None


def blow_count(result: str, penetration: str, unit_mm: float | None) -> BlowCount | None:
    """Without `unit_mm`, a bare penetration is read like the 12 of 50/12."""
    result, penetration = _plain(result), _plain(penetration)
    count = parse_spt(result)
    if count is None or is_blank(penetration):
        return count
    if count.blows and not result.replace(".", "").isdecimal():
        raise InputError.at("penetration_mm", _("Leave this empty, or write only the blows as the result."))
    try:
        return parse_spt(f"{count.blows:.10g}/{penetration}", unit_mm)
    except InputError:
        message = _("Write the penetration with its unit, such as 12 cm or 120 mm.")
        raise InputError.at("penetration_mm", message) from None


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).translate(_JAPANESE_KEYS).strip()
