"""Bounded, labelled input types. Their JSON Schema drives the forms and the API.

Beside the standard keywords a field may carry `x-unit`, `x-choices` (value to label), `x-advanced` (folded away in
forms) and `x-when` (shown only while sibling fields have one of the listed values).
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from foundations.domain.errors import InputError, Problem
from foundations.domain.text import Text, _

When = Mapping[str, Sequence[str | bool]]
REQUIRED: Any = ...
MAX_PROBLEMS = 200


class Model(BaseModel):
    """Frozen input that refuses unknown keys. A validator raises `InputError` with paths relative to its model."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @classmethod
    def parse(cls, data: object, path: str = "") -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            details = error.errors(include_url=False)[:MAX_PROBLEMS]
            raise InputError(p.under(path) for detail in details for p in _problems(detail, data)) from None

    def to_json(self) -> dict[str, Any]:
        """The case format, with defaults written out and empty values left out."""
        return self.model_dump(mode="json", exclude_none=True)


def field(
    label: Text,
    *,
    default: Any = REQUIRED,
    hint: Text | None = None,
    advanced: bool = False,
    when: When | None = None,
    extra: Mapping[str, Any] | None = None,
    **constraints: Any,
) -> Any:
    """Any labelled field: a nested model, a union told apart by `discriminator="kind"`, or a tuple of rows."""
    keywords = dict(extra or {})
    if advanced:
        keywords["x-advanced"] = True
    if when:
        keywords["x-when"] = {key: list(values) for key, values in when.items()}
    return Field(default, title=label, description=hint, json_schema_extra=keywords or None, **constraints)


def number(label: Text, unit: str = "", **options: Any) -> Any:
    """A number with its unit. Bound it with `ge` or `gt`, and `le` or `lt`."""
    return field(label, extra={"x-unit": unit} if unit else None, strict=True, **options)


def choice(label: Text, choices: Mapping[Any, Text], **options: Any) -> Any:
    """A `Literal` field with a label for each value."""
    return field(label, extra={"x-choices": dict(choices)}, **options)


def flag(label: Text, *, default: bool = False, **options: Any) -> Any:
    return field(label, default=default, strict=True, **options)


def words(label: Text, max_length: int, **options: Any) -> Any:
    """Free text, without the control characters that databases and spreadsheets cannot hold."""
    return field(label, max_length=max_length, pattern=r"^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$", **options)


def _problems(detail: ErrorDetails, data: object) -> Iterator[Problem]:
    path = _path(detail["loc"], data)
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        yield from (problem.under(path) for problem in cause.problems)
    elif detail["type"].startswith("union_tag"):
        yield Problem("kind", _message(detail)).under(path)
    elif not (detail["type"] == "too_short" and detail["input"]):  # a list is not short because its rows are wrong
        yield Problem(path, _message(detail))


def _path(location: Sequence[int | str], data: Any) -> str:
    path = ""
    for part in location:
        if isinstance(part, int):
            path += f"[{part}]"
            data = data[part] if isinstance(data, list | tuple) and part < len(data) else None
        elif not (isinstance(data, Mapping) and part not in data and data.get("kind") == part):  # a union's tag
            path += f".{part}" if path else part
            data = data.get(part) if isinstance(data, Mapping) else None
    return path


_MESSAGES = {
    "missing": _("A value is required."),
    "union_tag_not_found": _("A value is required."),
    "extra_forbidden": _("This key is not known here."),
    "float_type": _("Must be a number."),
    "finite_number": _("Must be a finite number."),
    "int_type": _("Must be a whole number."),
    "bool_type": _("Must be true or false."),
    "string_type": _("Must be text."),
    "string_unicode": _("Must be valid Unicode text."),
    "string_pattern_mismatch": _("Must not contain control characters."),
    "string_too_short": _("A value is required."),
    "tuple_type": _("Must be a list."),
    "list_type": _("Must be a list."),
    "model_type": _("Must be an object."),
    "model_attributes_type": _("Must be an object."),
    "dict_type": _("Must be an object."),
    "greater_than": _("Must be greater than {gt}."),
    "greater_than_equal": _("Must be at least {ge}."),
    "less_than": _("Must be less than {lt}."),
    "less_than_equal": _("Must be at most {le}."),
    "literal_error": _("Must be one of: {expected}."),
    "union_tag_invalid": _("Must be one of: {expected_tags}."),
    "too_short": _("Needs at least {min_length} row(s)."),
    "too_long": _("Takes at most {max_length} rows."),
    "string_too_long": _("Takes at most {max_length} characters."),
}


def _message(detail: ErrorDetails) -> Text:
    known = _MESSAGES.get(detail["type"])
    if known is None:
        return _("This value cannot be used: {cause}", cause=detail["msg"])
    context = detail.get("ctx", {}).items()
    used = {key: value for key, value in context if f"{{{key}}}" in known}
    return Text(known, {k: v.replace(" or ", ", ") if isinstance(v, str) else v for k, v in used.items()})
