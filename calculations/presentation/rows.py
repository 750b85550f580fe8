"""The verdict, the checks and the working of a result, as rows of text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from calculations.methods.core.result import Check, Origin, Quantity, Result, Step
from calculations.presentation import typeset
from calculations.presentation.reader import Reader
from calculations.presentation.typeset import Box
from foundations.domain.text import Text, _, say_unit

HEADLINE_LENGTH = 3
ORIGIN_LABELS: dict[Origin, Text] = {
    "given": _("Given"),
    "derived": _("Derived"),
    "solved": _("Solved numerically"),
    "assumed": _("Assumed"),
    "overridden": _("Overridden"),
    "confirm": _("To confirm"),
}
ORIGINS_TO_LOOK_AT = ("assumed", "overridden", "confirm")


@dataclass(frozen=True)
class Value:
    key: str
    label: str
    value: str
    unit: str


@dataclass(frozen=True)
class Comparison:
    """A check (`value` is the demand, `other` the limit) or a second opinion (`other` is the reference)."""

    label: str
    value: str
    other: str
    unit: str
    ratio: float | None
    source: str
    note: str
    passes: bool | None = None


@dataclass(frozen=True)
class Line:
    """A step. The arithmetic stays in SI units, so that it can be followed; `also` repeats the value in tf."""

    index: int  # in the result's `steps`
    label: str
    symbol: Box | None
    formula: Box | None
    numbers: Box | None
    value: str
    unit: str
    also: str
    replaced: str  # what the formula gave, where the user overrode it
    origin: Origin
    origin_label: str
    source: str
    note: str

    @property
    def needs_a_look(self) -> bool:
        return self.origin in ORIGINS_TO_LOOK_AT


class ResultRows:
    def __init__(self, result: Result, reader: Reader) -> None:
        self.result = result
        self.reader = reader.of(result)

    @cached_property
    def summary(self) -> list[Value]:
        return summary_values(self.result["layout"]["summary"], self.result["summary"], self.reader)

    @property
    def headline(self) -> list[Value]:
        return self.summary[:HEADLINE_LENGTH]

    @cached_property
    def checks(self) -> list[Comparison]:
        return [self._compare(check, "demand", "limit") for check in self.result["checks"]]

    @property
    def failed_checks(self) -> list[Comparison]:
        return [check for check in self.checks if not check.passes]

    @property
    def ratio(self) -> float | None:
        return governing_ratio(self.result["checks"])

    @cached_property
    def second_opinions(self) -> list[Comparison]:
        return [self._compare(opinion, "value", "reference") for opinion in self.result["second_opinions"]]

    @property
    def warnings(self) -> list[str]:
        """Warnings that differ only in the layer that they name are said once, with all the layers."""
        alike: dict[tuple[str, str], list[Text]] = {}
        for text in map(self.reader.text, self.result["warnings"]):
            others = repr([pair for pair in text.values.items() if pair[0] != "layer"])
            alike.setdefault((text.template, others), []).append(text)
        return [self.reader.say(_for_all_layers(texts)) for texts in alike.values()]

    @property
    def sources(self) -> list[str]:
        return [self.reader.say(source) for source in self.result["sources"]]

    @property
    def profiles(self) -> list[tuple[str, str]]:
        """The key and the title of each."""
        return [(profile["key"], self.reader.say(profile["title"])) for profile in self.result["layout"]["profiles"]]

    @cached_property
    def working(self) -> list[tuple[str, list[Line]]]:
        """Each heading with its lines."""
        sections = groupby(enumerate(self.result["steps"]), key=lambda pair: pair[1]["section"])
        return [(self.reader.say(title), [self._line(*pair) for pair in steps]) for title, steps in sections]

    def _compare(self, row: Mapping[str, Any], value_key: str, other_key: str) -> Comparison:
        say, show, unit = self.reader.say, self.reader.show, row["unit"]
        return Comparison(
            label=say(row["label"]),
            value=show(row[value_key], unit),
            other=show(row[other_key], unit),
            unit=self.reader.unit(unit),
            ratio=row["ratio"],
            source=say(row["source"]),
            note=say(row["note"]),
            passes=row.get("pass"),
        )

    def _line(self, index: int, step: Step) -> Line:
        reader, value, unit = self.reader, step["value"], step["unit"]
        formula = typeset.in_symbols(step["formula"]) if step["formula"] else None
        numbers = typeset.in_numbers(step["formula"], step["inputs"]) if formula and step["inputs"] else None
        return Line(
            index=index,
            label=reader.say(step["label"]),
            symbol=typeset.symbol(step["symbol"]) if step["symbol"] else None,
            formula=formula,
            numbers=None if numbers and numbers[0] == "num" else numbers,
            value=reader.show(value),
            unit=say_unit(unit, reader.gettext),
            also=f"{reader.show(value, unit)} {reader.unit(unit)}" if reader.converts(unit) else "",
            replaced=reader.show(step["replaced"]) if "replaced" in step else "",
            origin=step["origin"],
            origin_label=reader.say(ORIGIN_LABELS[step["origin"]]),
            source=reader.say(step["source"]),
            note=reader.say(step.get("note", "")),
        )


def governing_ratio(checks: Sequence[Check]) -> float | None:
    """The highest, unless all that fails is a check without a ratio: a low one would seem to be the failing one."""
    failed = [check for check in checks if not check["pass"]]
    return max((check["ratio"] for check in failed or checks if check["ratio"] is not None), default=None)


def _for_all_layers(texts: Sequence[Text]) -> Text:
    if len(texts) == 1:
        return texts[0]
    return Text(texts[0].template, {**texts[0].values, "layer": [text.values["layer"] for text in texts]})


def summary_values(quantities: Sequence[Quantity], summary: Mapping[str, Any], reader: Reader) -> list[Value]:
    return [
        Value(
            key=quantity["key"],
            label=reader.say(quantity["label"]),
            value=reader.show(summary[quantity["key"]], quantity["unit"]),
            unit="" if summary[quantity["key"]] is None else reader.unit(quantity["unit"]),
        )
        for quantity in quantities
    ]


def profile_table(result: Result, key: str, reader: Reader) -> list[list[Any]]:
    """For export: a row of labels with units, then the numbers."""
    reader = reader.of(result)
    [columns] = [profile["columns"] for profile in result["layout"]["profiles"] if profile["key"] == key]
    heads = [reader.say(c["label"]) + (f" ({reader.unit(c['unit'])})" if c["unit"] else "") for c in columns]
    arrays = [
        [None if value is None else reader.convert(value, c["unit"]) for value in result["profiles"][key][c["key"]]]
        for c in columns
    ]
    return [heads, *map(list, zip(*arrays, strict=True))]
