"""What a checker should look at first, in one result and across a whole submission."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from calculations.methods import Result
from foundations.domain.text import Text, _

KINDS = {
    "failed": _("Failed check"),
    "warning": _("Warning"),
    "overridden": _("Overridden"),
    "assumed": _("Assumed"),
    "confirm": _("To confirm"),
}


class Point(NamedTuple):
    kind: str
    text: Text
    step: int | None = None


def text_of(result: Result, english: str) -> Text:
    data = result["messages"].get(english)
    return Text.from_data(data) if data else Text(english)


def points_of(result: Result) -> Iterator[Point]:
    for check in result["checks"]:
        if not check["pass"]:
            yield Point("failed", text_of(result, check["label"]))
    for warning in result["warnings"]:
        yield Point("warning", text_of(result, warning))
    for index, step in enumerate(result["steps"]):
        if step["origin"] in KINDS:
            yield Point(step["origin"], text_of(result, step["label"]), index)


def gather(results: Iterable[Result]) -> list[dict[str, Any]]:
    """Points of one kind and wording as one group, the gravest first, so that 2,000 piles read as a short list.

    `positions` counts the results from 1. `text` and `step` are those of the first; `varies` says that the values
    in the text differ elsewhere.
    """
    groups: dict[tuple[str, str], dict[str, Any]] = {}
    first_texts: dict[tuple[str, str], Text] = {}
    for position, result in enumerate(results, 1):
        for kind, text, step in points_of(result):
            key = (kind, text.template)
            if key not in groups:
                groups[key] = {"kind": kind, "text": text.to_data(), "step": step, "varies": False, "positions": []}
                first_texts[key] = text
            group = groups[key]
            group["varies"] |= text != first_texts[key]
            if group["positions"][-1:] != [position]:
                group["positions"].append(position)
    return sorted(groups.values(), key=lambda group: list(KINDS).index(group["kind"]))
