"""Messages that are English strings now and can be read in another language later."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, Self

from foundations.domain.units import format_number

Gettext = Callable[[str], str]


class _Number(float):
    def __format__(self, spec: str) -> str:
        return float.__format__(self, spec) if spec else format_number(self, 5)


class Text(str):
    """An English message that remembers its template and values.

    A value is a string (never translated), a number, another Text, or a list of these (joined by commas).
    """

    template: str
    values: Mapping[str, Any]
    _data: dict[str, Any] | None = None  # a layer's name stands inside dozens of labels, so it is made once

    def __new__(cls, template: str, values: Mapping[str, Any] | None = None) -> Self:
        text = super().__new__(cls, _fill(template, values, str) if values else template)
        text.template = template
        text.values = values or {}
        return text

    def __getnewargs__(self) -> tuple[str, Mapping[str, Any]]:  # type: ignore[override]
        return self.template, self.values

    def translated(self, gettext: Gettext) -> str:
        template = gettext(self.template) if self.template else ""
        return _fill(template, self.values, gettext) if self.values else template

    def to_data(self) -> dict[str, Any]:
        """A JSON form that `from_data` reads back. It is shared, so leave it unchanged."""
        if self._data is None:
            self._data = {"template": self.template, "values": {k: _dump(value) for k, value in self.values.items()}}
        return self._data

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Text":
        return Text(data["template"], {key: _load(value) for key, value in data["values"].items()})


def _(template: str, /, **values: Any) -> Text:
    """Mark a message for translation: `_("Layer {number} has no N-value.", number=3)`."""
    return Text(template, values) if values else _plain(template)


@lru_cache(maxsize=8192)
def _plain(template: str) -> Text:
    return Text(template)


def say_unit(unit: str, gettext: Gettext) -> str:
    """Units are symbols, but for those that hold a word."""
    return gettext(unit) if unit in (_("days"), _("m²/day")) else unit


def _fill(template: str, values: Mapping[str, Any], gettext: Gettext) -> str:
    return template.format_map({key: _show(value, gettext) for key, value in values.items()})


def _show(value: Any, gettext: Gettext) -> Any:
    if isinstance(value, Text):
        return value if gettext is str else value.translated(gettext)
    if isinstance(value, list | tuple):
        return gettext(_(", ").template).join(format(_show(item, gettext)) for item in value)
    return _Number(value) if isinstance(value, float) else value


def _dump(value: Any) -> Any:
    if isinstance(value, Text):
        return value.to_data()
    if isinstance(value, list | tuple):
        return [_dump(item) for item in value]
    return value.item() if hasattr(value, "item") else value


def _load(value: Any) -> Any:
    if isinstance(value, dict):
        return Text.from_data(value)
    return [_load(item) for item in value] if isinstance(value, list) else value
