"""From a submitted form to data in the case format. What is no number stays text, for the model to refuse."""

import re
from collections.abc import Mapping
from typing import Any

from foundations.domain.units import parse_number
from foundations.forms.spec import Spec

SWITCH = "@on"  # the checkbox of an optional group
_SEPARATORS = re.compile(r"[\s;、；]+|[,，](?=\s)")


def join(parent: str, key: str) -> str:
    return f"{parent}.{key}" if parent else key


class Posted:
    """Empty controls, blank rows and values left at their default are omitted.

    `names` maps each path of the data to its control, since rows move up when blank ones are dropped.
    """

    def __init__(self, spec: Spec, values: Mapping[str, Any]) -> None:
        self._values = values
        self.names: dict[str, str] = {}
        self._row_names: dict[str, dict[str, None]] = {}
        for name in values:
            for bracket in re.finditer(r"\[\d+\]", name[:400]):
                self._row_names.setdefault(name[: bracket.start()], {})[name[: bracket.end()]] = None
        self.data: dict[str, Any] = self._fields(spec, spec.key, spec.key)

    def _fields(self, spec: Spec, name: str, path: str) -> dict[str, Any]:
        found = {child.key: self._read(child, join(name, child.key), join(path, child.key)) for child in spec.children}
        return {key: value for key, value in found.items() if value is not None}

    def _read(self, spec: Spec, name: str, path: str) -> Any:
        self.names[path] = name
        if spec.kind == "group":
            if spec.nullable and self._typed(join(name, SWITCH)) != "1":
                return None
            fields = self._fields(spec, name, path)
            return fields if fields or spec.nullable or spec.required else None
        if spec.kind == "union":
            variant = spec.child(self._typed(join(name, "kind")))
            return variant and {"kind": variant.key, **self._fields(variant, f"{name}@{variant.key}", path)}
        if spec.kind == "rows":
            return self._rows(spec, name, path)
        if spec.kind == "choices":
            ticked = [value for value in spec.choices if self._typed(f"{name}@{value}") == "1"]
            return ticked if name in self._values and tuple(ticked) != spec.default else None
        value = _value(spec, self._typed(name))
        return None if spec.kind in ("choice", "flag") and value == spec.default else value

    def _rows(self, spec: Spec, name: str, path: str) -> list[dict[str, Any]] | None:
        rows: list[dict[str, Any]] = []
        for row_name in self._row_names.get(name, ()):
            row = self._fields(spec, row_name, f"{path}[{len(rows)}]")
            if any(row.values()) or any(value == 0 for value in row.values()):
                rows.append(row)
        return rows or ([] if spec.default and name in self._values else None)

    def _typed(self, name: str) -> str:
        return str(self._values.get(name, "")).replace("\r\n", "\n").strip()


def _value(spec: Spec, typed: str) -> Any:
    if not typed:
        return None
    if spec.kind == "flag":
        return typed == "1"
    if spec.kind == "choice":
        return next((value for value in spec.choices if str(value) == typed), typed)
    if spec.kind == "numbers":
        # 100,200 could be one number or two, so it is refused.
        return [word if "," in word or "，" in word else _number(word) for word in _SEPARATORS.split(typed) if word]
    return typed if spec.kind == "text" else _number(typed)


def _number(typed: str) -> float | str:
    number = parse_number(typed)
    if number is None:
        return typed
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
