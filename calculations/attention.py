"""What a checker should look at first, in one result and across a whole submission."""

from collections import defaultdict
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
MOST_WORDINGS = 6


class Point(NamedTuple):
    kind: str
    text: Text
    step: int | None = None
    value: float | None = None  # a step's value, or a failed check's ratio
    unit: str = ""


Found = list[tuple[int, Point]]  # with the position of its result


def text_of(result: Result, english: str) -> Text:
    data = result["messages"].get(english)
    return Text.from_data(data) if data else Text(english)


def points_of(result: Result) -> Iterator[Point]:
    for check in result["checks"]:
        if not check["pass"]:
            yield Point("failed", text_of(result, check["label"]), value=check["ratio"])
    for warning in result["warnings"]:
        yield Point("warning", text_of(result, warning))
    for index, step in enumerate(result["steps"]):
        if step["origin"] in KINDS:
            value = None if isinstance(step["value"], str) else step["value"]
            yield Point(step["origin"], text_of(result, step["label"]), index, value, step["unit"])


def gather(results: Iterable[Result]) -> list[dict[str, Any]]:
    """Equal points as one group, the gravest first, so that 2,000 piles read as a short list.

    `positions` counts the results from 1, and `step` is that of the first. A sentence that comes with many different
    values makes one group, marked `varies`. `value` is the highest ratio of a check, or a step's value if all agree.
    """
    by_sentence: dict[tuple[str, str], Found] = defaultdict(list)
    for position, result in enumerate(results, 1):
        for point in points_of(result):
            by_sentence[point.kind, point.text.template].append((position, point))
    groups: list[dict[str, Any]] = []
    for found in by_sentence.values():
        by_wording: dict[str, Found] = defaultdict(list)
        for position, point in found:
            by_wording[point.text].append((position, point))
        groups += [_group(found)] if len(by_wording) > MOST_WORDINGS else map(_group, by_wording.values())
    return sorted(groups, key=lambda group: list(KINDS).index(group["kind"]))


def _group(found: Found) -> dict[str, Any]:
    first = found[0][1]
    values = {point.value for _position, point in found}
    highest = max((value for value in values if value is not None), default=None)
    return {
        "kind": first.kind,
        "text": first.text.to_data(),
        "varies": any(point.text != first.text for _position, point in found),
        "step": first.step,
        "value": highest if first.kind == "failed" or len(values) == 1 else None,
        "unit": first.unit,
        "positions": sorted({position for position, _point in found}),
    }
