"""Inputs for reading: every value with its label and unit, for pages, reports and comparisons."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from foundations.domain.text import Gettext, Text, _, say_unit
from foundations.forms.spec import Spec

INPUT_DIGITS = 10


@dataclass(frozen=True)
class Entry:
    key: str
    label: str
    value: str
    unit: str


@dataclass(frozen=True)
class Table:
    """Columns that are empty throughout are left out. `columns` holds the label and the unit."""

    key: str
    title: str
    columns: list[tuple[str, str]]
    rows: list[list[str]]

    @property
    def rows_with_units(self) -> list[list[tuple[str, str]]]:
        return [[(cell, unit) for cell, (_label, unit) in zip(row, self.columns, strict=True)] for row in self.rows]


@dataclass
class Sheet:
    key: str
    title: str
    entries: list[Entry] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    parts: list["Sheet"] = field(default_factory=list)
    is_variant: bool = False  # its title says which of several was chosen


def describe(spec: Spec, data: Mapping[str, Any], gettext: Gettext, title: Text | None = None) -> Sheet:
    """Keys that `spec` does not know are shown under their own names, so nothing stored is ever hidden."""
    sheet = Sheet(spec.key, (title or spec.label).translated(gettext))
    for child, value in _members(spec, data):
        if child.kind == "rows" and child.is_table:
            sheet.tables.append(_table(child, value, gettext))
        elif child.kind == "rows":
            for number, row in enumerate(value, start=1):
                sheet.parts.append(
                    describe(child, row, gettext, Text("{name} {n}", {"name": child.label, "n": number}))
                )
        elif child.kind == "union" and (variant := child.child(value.get("kind"))):
            fields = {key: item for key, item in value.items() if key != "kind"}
            heading = _("{where}: {message}", where=child.label, message=variant.label)
            sheet.parts.append(replace(describe(variant, fields, gettext, heading), is_variant=True))
        elif child.kind == "group":
            sheet.parts.append(describe(child, value, gettext))
        else:
            sheet.entries.append(
                Entry(
                    child.key,
                    child.label.translated(gettext),
                    show(child, value, gettext),
                    say_unit(child.unit, gettext),
                )
            )
    return sheet


def show(spec: Spec, value: Any, gettext: Gettext) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return ", ".join(show(spec, item, gettext) for item in value)
    if isinstance(value, bool):
        return (_("Yes") if value else _("No")).translated(gettext)
    if isinstance(value, str | int) and value in spec.choices:
        return spec.choices[value].translated(gettext)
    return f"{value:.{INPUT_DIGITS}g}" if isinstance(value, float) else str(value)


def _members(spec: Spec, data: Mapping[str, Any]) -> Iterator[tuple[Spec, Any]]:
    for child in spec.children:
        value = data.get(child.key)
        if value not in (None, "", []) and not _is_idle(spec, child, data):
            yield child, value
    for key in data:
        if not spec.child(key):
            yield Spec(key, "text", Text("{key}", {"key": key})), data[key]


def _is_idle(spec: Spec, child: Spec, data: Mapping[str, Any]) -> bool:
    """A default for an option that does not apply to the choices made."""
    defaults = {sibling.key: sibling.default for sibling in spec.children}
    applies = all(data.get(key, defaults.get(key)) in values for key, values in child.when.items())
    return not applies and data[child.key] == child.default


def _table(spec: Spec, rows: list[dict[str, Any]], gettext: Gettext) -> Table:
    used = [child for child in spec.children if any(_is_telling(child, row.get(child.key)) for row in rows)]
    return Table(
        spec.key,
        spec.label.translated(gettext),
        [(child.label.translated(gettext), say_unit(child.unit, gettext)) for child in used],
        [[show(child, row.get(child.key), gettext) for child in used] for row in rows],
    )


def _is_telling(column: Spec, value: Any) -> bool:
    is_quiet_default = (column.advanced or column.kind == "flag") and value == column.default and not value
    return value not in (None, "", []) and not is_quiet_default
