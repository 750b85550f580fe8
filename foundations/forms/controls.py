"""A form ready for `templates/forms/`: each control with its value and its errors."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pydantic import BaseModel

from foundations.domain.errors import Problem
from foundations.domain.text import Text
from foundations.forms.paths import name_of_path
from foundations.forms.posted import SWITCH, Posted, join
from foundations.forms.spec import Spec

LEAST_ROWS = 1


@dataclass
class Control:
    spec: Spec
    name: str
    value: Any = None
    placeholder: str = ""
    errors: list[Text] = field(default_factory=list)
    children: list["Control"] = field(default_factory=list)  # fields, variants or rows
    path: str = ""  # in the data; `name` also tells which variant of a union
    blank_row: "Control | None" = None
    row_token: str = ""  # stands for the index in the names of `blank_row`

    @property
    def text(self) -> str:
        if isinstance(self.value, list | tuple):
            return " ".join(as_typed(item) for item in self.value)
        return as_typed(self.value)

    @property
    def shown(self) -> Any:
        """What a choice, a flag or a union stands at."""
        value = self.spec.default if self.value is None else self.value
        if self.spec.kind == "union":
            return value.get("kind") if isinstance(value, Mapping) else getattr(value, "kind", None)
        return value

    @property
    def switch_name(self) -> str:
        return join(self.name, SWITCH)

    @property
    def condition(self) -> str:
        """For the page's script: the values that sibling controls must have for this one to apply."""
        parent = self.name.rpartition(".")[0]
        wanted = {join(parent, key): [as_typed(value) for value in values] for key, values in self.spec.when.items()}
        return json.dumps(wanted) if wanted else ""

    @property
    def usual(self) -> list["Control"]:
        return [child for child in self.children if not child.spec.advanced]

    @property
    def advanced(self) -> list["Control"]:
        return [child for child in self.children if child.spec.advanced]

    @property
    def is_set(self) -> bool:
        """Holds something other than its default, or an error, so it must not be folded away."""
        is_default = self.value in (None, "", [], {}, self.spec.default) or self.spec.kind == "group"
        return bool(self.errors) or not is_default or any(child.is_set for child in self.children)

    @property
    def advanced_is_set(self) -> bool:
        parents = self.children if self.spec.kind == "rows" else [self]
        return any(child.is_set for parent in parents for child in parent.advanced)

    @property
    def has_advanced(self) -> bool:
        return any(child.advanced for child in self.spec.children)


@dataclass(frozen=True)
class Complaint:
    """A problem for the list above a form. `name` is its control's, if it has one."""

    place: Text
    message: Text
    name: str = ""


class SchemaForm:
    """`SchemaForm(spec, initial)` for a GET and `SchemaForm(spec, posted=request.POST)` for a POST.

    Hand `data` to the model or to `foundations.editing`, and any `InputError`'s problems to `refuse`.
    """

    def __init__(
        self,
        spec: Spec,
        initial: Mapping[str, Any] | None = None,
        *,
        posted: Mapping[str, Any] | None = None,
        placeholders: Mapping[str, str] | None = None,
    ) -> None:
        self.spec = spec
        self._posted = None if posted is None else Posted(spec, posted)
        self.data = self._posted.data if self._posted else dict(initial or {})
        self.problems: list[Problem] = []
        self._placeholders = placeholders or {}

    def refuse(self, problems: Iterable[Problem]) -> None:
        self.problems += problems

    @cached_property
    def root(self) -> Control:
        return self._control(self.spec, self.spec.key, self.spec.key, self.data)

    def complaints(self, whole: Spec | None = None, *, as_posted: bool = False) -> list[Complaint]:
        """`whole` names paths beyond this form. `as_posted` points at the controls that were sent, not at new ones."""
        names = self._posted.names if as_posted and self._posted else _names_by_path(self.root)
        whole = whole or (Spec("", "group", Text(""), children=(self.spec,)) if self.spec.key else self.spec)
        return [
            Complaint(name_of_path(whole, problem.path), problem.message, names.get(_control_path(problem.path), ""))
            for problem in self.problems
        ]

    def _control(self, spec: Spec, name: str, path: str, value: Any) -> Control:
        errors = [problem.message for problem in self.problems if path and _control_path(problem.path) == path]
        placeholder = self._placeholders.get(path) or Control(spec, name, spec.default).text
        control = Control(spec, name, value, placeholder, errors, path=path)
        if spec.kind in ("group", "union", "rows") and value is None:
            value = _as_data(spec.default)
        if spec.kind == "group":
            control.children = self._fields(spec, name, path, value)
        elif spec.kind == "union":
            for variant in spec.children:
                is_chosen = variant.key == control.shown
                variant_name = f"{name}@{variant.key}"
                fields = self._fields(variant, variant_name, path if is_chosen else variant_name, is_chosen and value)
                control.children.append(Control(variant, variant_name, children=fields))
        elif spec.kind == "rows":
            rows = list(value) if isinstance(value, list) and value else [{}] * LEAST_ROWS
            control.children = [self._row(spec, name, path, str(index), row) for index, row in enumerate(rows)]
            control.row_token = f"#{name.count('[')}#"
            control.blank_row = self._row(spec, name, path, control.row_token, {})
        return control

    def _row(self, spec: Spec, name: str, path: str, index: str, row: Any) -> Control:
        fields = self._fields(spec, f"{name}[{index}]", f"{path}[{index}]", row)
        return Control(Spec("", "group", spec.label, children=spec.children), f"{name}[{index}]", children=fields)

    def _fields(self, spec: Spec, name: str, path: str, data: Any) -> list[Control]:
        data = data if isinstance(data, Mapping) else {}
        return [self._control(c, join(name, c.key), join(path, c.key), data.get(c.key)) for c in spec.children]


def as_typed(value: Any) -> str:
    """With every digit, so that saving an untouched form changes nothing."""
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def _names_by_path(control: Control) -> dict[str, str]:
    names = {control.path: control.name} if control.path else {}
    for child in control.children:
        names |= _names_by_path(child)
    return names


def _as_data(default: Any) -> Any:
    if isinstance(default, tuple):
        return [_as_data(item) for item in default]
    return default.model_dump(mode="json", exclude_defaults=True) if isinstance(default, BaseModel) else default


def _control_path(path: str) -> str:
    """A problem with an item of a list, or with a union's tag, stands at the list or the union."""
    return re.sub(r"(\[\d+\]|\.kind)$", "", path)
