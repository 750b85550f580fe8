"""Who is reading: their language, and whether they think in kN or tf."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from foundations.domain.text import Gettext, Text, _, say_unit
from foundations.domain.units import GRAVITATIONAL_UNITS, TF, format_number

NOTHING = "–"
LEAST_PERCENT = 0.01  # no scatter is known well enough to tell smaller chances apart


@dataclass(frozen=True)
class Reader:
    gettext: Gettext = str
    force_unit: str = "kN"
    messages: Mapping[str, Any] = field(default_factory=dict)

    def of(self, result: Mapping[str, Any]) -> "Reader":
        """The same reader, knowing the templates behind this result's sentences."""
        return replace(self, messages=result["messages"])

    def text(self, english: str) -> Text:
        """One of the result's English strings, with its template and values again."""
        if isinstance(english, Text):
            return english
        data = self.messages.get(english)
        return Text.from_data(data) if data else Text(english)

    def say(self, english: str) -> str:
        return self.text(english).translated(self.gettext)

    def unit(self, unit: str) -> str:
        return GRAVITATIONAL_UNITS[unit] if self.converts(unit) else say_unit(unit, self.gettext)

    def converts(self, unit: str) -> bool:
        return self.force_unit == "tf" and unit in GRAVITATIONAL_UNITS

    def convert(self, value: float, unit: str) -> float:
        return value / TF if self.converts(unit) else value

    def show(self, value: float | str | bool | None, unit: str = "", digits: int = 4) -> str:
        """The value alone, in `self.unit(unit)`."""
        if value is None:
            return NOTHING
        if isinstance(value, bool):
            return self.say(_("Yes") if value else _("No"))
        if isinstance(value, str):
            return self.say(value)
        if unit == "%" and 0 < value < LEAST_PERCENT:
            return f"< {LEAST_PERCENT}"
        return format_number(self.convert(value, unit), digits, grouped=True)
