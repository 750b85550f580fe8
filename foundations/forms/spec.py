"""A typed model, seen as the tree of controls that it takes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from foundations.domain.text import Text

Kind = Literal["number", "whole", "text", "choice", "flag", "numbers", "choices", "group", "union", "rows"]
CELL_KINDS = frozenset({"number", "whole", "text", "choice", "flag", "numbers"})
LONG_TEXT = 1000


@dataclass(frozen=True)
class Spec:
    """`children` are a group's fields, a row's cells, or a union's variants (groups keyed by their `kind`)."""

    key: str
    kind: Kind
    label: Text
    hint: Text | None = None
    unit: str = ""
    default: Any = None
    required: bool = False
    nullable: bool = False
    advanced: bool = False
    long: bool = False
    when: Mapping[str, list[Any]] = field(default_factory=dict)
    choices: Mapping[Any, Text] = field(default_factory=dict)
    children: tuple["Spec", ...] = ()

    @property
    def is_table(self) -> bool:
        return self.kind == "rows" and all(child.kind in CELL_KINDS for child in self.children)

    @property
    def explained_children(self) -> list["Spec"]:
        return [child for child in self.children if child.hint]

    def child(self, key: object) -> "Spec | None":
        return next((child for child in self.children if child.key == key), None)

    def without(self, *keys: str) -> "Spec":
        return replace(self, children=tuple(child for child in self.children if child.key not in keys))


def spec_of(model: type[BaseModel], key: str = "") -> Spec:
    children = tuple(_field_spec(name, info) for name, info in model.model_fields.items())
    return Spec(key, "group", _text(model.model_config.get("title") or ""), required=True, children=children)


def record_choice(key: str, label: Text, records: Iterable[tuple[int, str]], *, required: bool = False) -> Spec:
    """A choice among stored records, by id and name. The names are users' text, so they are never translated."""
    choices = {record_id: Text("{name}", {"name": name}) for record_id, name in records}
    return Spec(key, "choice", label, required=required, nullable=not required, choices=choices)


def _field_spec(key: str, info: FieldInfo) -> Spec:
    extra: dict[str, Any] = dict(info.json_schema_extra) if isinstance(info.json_schema_extra, dict) else {}
    types = _alternatives(info.annotation)
    kind, children, values = _shape([each for each in types if each is not NoneType])
    labels = extra.get("x-choices", {})
    default = None if info.is_required() else info.get_default(call_default_factory=True)
    return Spec(
        key=key,
        kind=kind,
        label=_text(info.title or key),
        hint=_text(info.description) if info.description else None,
        unit=extra.get("x-unit", ""),
        default=default,
        required=info.is_required(),
        nullable=NoneType in types,
        advanced=extra.get("x-advanced", False),
        long=any(getattr(limit, "max_length", 0) > LONG_TEXT for limit in info.metadata),
        when=extra.get("x-when", {}),
        choices={value: _text(labels.get(value, str(value))) for value in values},
        children=children,
    )


def _alternatives(annotation: Any) -> list[Any]:
    if get_origin(annotation) is Annotated:
        return _alternatives(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [each for member in get_args(annotation) for each in _alternatives(member)]
    return [annotation]


def _shape(types: list[Any]) -> tuple[Kind, tuple[Spec, ...], tuple[Any, ...]]:
    """The kind, the children and the values to choose from."""
    first = types[0]
    if get_origin(first) is Literal:
        return "choice", (), tuple(value for each in types for value in get_args(each))
    if get_origin(first) in (tuple, list):
        item_kind, children, values = _shape(_alternatives(get_args(first)[0]))
        many: dict[Kind, Kind] = {"group": "rows", "number": "numbers", "whole": "numbers", "choice": "choices"}
        return many[item_kind], children, values
    if issubclass(first, BaseModel) and len(types) > 1:
        return "union", tuple(_variant(each) for each in types), ()
    if issubclass(first, BaseModel):
        return "group", spec_of(first).children, ()
    scalars: dict[type, Kind] = {float: "number", int: "whole", str: "text", bool: "flag"}
    return scalars[first], (), ()


def _variant(model: type[BaseModel]) -> Spec:
    spec = spec_of(model)
    [(tag, label)] = next(child for child in spec.children if child.key == "kind").choices.items()
    return replace(spec.without("kind"), key=tag, label=spec.label or label)


def _text(value: str) -> Text:
    return value if isinstance(value, Text) else Text(value)
