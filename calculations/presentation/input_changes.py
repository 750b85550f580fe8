"""The inputs of two cases, side by side."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from calculations.presentation.inputs import case_spec
from foundations.domain.text import Gettext, Text, _
from foundations.forms.sheet import show
from foundations.forms.spec import Spec


@dataclass(frozen=True)
class InputPair:
    path: str
    label: str
    unit: str
    old: str
    new: str
    is_change: bool


def input_pairs(old: Mapping[str, Any], new: Mapping[str, Any], gettext: Gettext) -> list[InputPair]:
    """Every value of either case. The data is walked, not the form, so no change can go unseen."""
    return list(_pairs(case_spec(new["method"]), old, new, "", [], gettext))


def _pairs(spec: Spec, old: Any, new: Any, path: str, place: list[Text], gettext: Gettext) -> Iterator[InputPair]:
    given = [value for value in (old, new) if value not in (None, "", [], {})]
    if not given:
        return
    if all(isinstance(value, Mapping) for value in given):
        old, new = old or {}, new or {}
        children = _children(spec, given)
        for key in dict.fromkeys([*children, *new, *old]):
            child = children.get(key) or Spec(key, "text", Text("{key}", {"key": key}))
            below = [*place, child.label] if child.label else place
            yield from _pairs(child, old.get(key), new.get(key), f"{path}.{key}".lstrip("."), below, gettext)
    elif all(isinstance(value, list) and isinstance(value[0], Mapping) for value in given):
        for index, (before, after) in enumerate(zip_longest(old or [], new or [])):
            row = _("row {number}", number=index + 1)
            yield from _pairs(spec, before, after, f"{path}[{index}]", [*place, row], gettext)
    else:
        label = " › ".join(part.translated(gettext) for part in place)
        yield InputPair(path, label, spec.unit, show(spec, old, gettext), show(spec, new, gettext), old != new)


def _children(spec: Spec, given: list[Mapping[str, Any]]) -> dict[str, Spec]:
    if spec.kind != "union":
        return {child.key: child for child in spec.children}
    kind = Spec("kind", "choice", Text(""), choices={variant.key: variant.label for variant in spec.children})
    variants = [variant for data in given if (variant := spec.child(data.get("kind")))]
    return {"kind": kind} | {child.key: child for variant in variants for child in variant.children}
