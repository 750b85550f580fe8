"""Two results of one method, value by value."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from calculations.attention import text_of
from calculations.methods.core.result import Result, Scalar
from foundations.domain.text import Text, _

# Another processor or linear-algebra library moves the last digits; that is no difference.
RELATIVE_TOLERANCE = 1e-6
ABSOLUTE_TOLERANCE = 1e-9

Values = dict[str, tuple[Text, str, Scalar]]  # the label, unit and value at each path


@dataclass(frozen=True)
class Difference:
    """`old` or `new` is None where that result lacks the value."""

    path: str
    label: Text
    unit: str
    old: Scalar
    new: Scalar

    @property
    def is_change(self) -> bool:
        if (change := self.change) is None:
            return self.old != self.new
        return abs(change) > max(RELATIVE_TOLERANCE * abs(float(self.old or 0)), ABSOLUTE_TOLERANCE)

    @property
    def change(self) -> float | None:
        old, new = _number(self.old), _number(self.new)
        return None if old is None or new is None else new - old

    @property
    def percent(self) -> float | None:
        old = _number(self.old)
        return 100 * self.change / abs(old) if old and self.change is not None else None


def outcomes(old: Result, new: Result) -> list[Difference]:
    """The checks, the summary and the warnings side by side, changed or not."""
    return _pair(_outcome_values(old), _outcome_values(new))


def differences(old: Result, new: Result) -> list[Difference]:
    """Whatever differs, down to the lines of the working and the profiles."""
    pairs = [*outcomes(old, new), *_pair(_working_values(old), _working_values(new))]
    return [*(pair for pair in pairs if pair.is_change), *_profile_differences(old, new)]


def _pair(old: Values, new: Values) -> list[Difference]:
    return [
        Difference(path, label, unit, old[path][2] if path in old else None, new[path][2] if path in new else None)
        for path, (label, unit, _value) in (new | {path: old[path] for path in old if path not in new}).items()
    ]


def _outcome_values(result: Result) -> Values:
    values: Values = {}
    for check in result["checks"]:
        path, label = f"checks.{check['key']}", text_of(result, check["label"])
        values[f"{path}.pass"] = (label, "", _("Passes") if check["pass"] else _("Fails"))
        values[f"{path}.demand"] = (_("{check}: demand", check=label), check["unit"], check["demand"])
        values[f"{path}.limit"] = (_("{check}: limit", check=label), check["unit"], check["limit"])
        values[f"{path}.ratio"] = (_("{check}: ratio", check=label), "", check["ratio"])
    for quantity in result["layout"]["summary"]:
        value = _readable(result, result["summary"][quantity["key"]])
        values[f"summary.{quantity['key']}"] = (text_of(result, quantity["label"]), quantity["unit"], value)
    for warning in result["warnings"]:
        values[f"warnings[{warning}]"] = (_("Warning"), "", text_of(result, warning))
    return values


def _working_values(result: Result) -> Values:
    """A line is known by its symbol and its turn, so that an added line or a reworded label shifts no other."""
    values: Values = {}
    seen: Counter[str] = Counter()
    for step in result["steps"]:
        path = f"steps.{step['symbol']}[{seen[step['symbol']]}]"
        values[path] = (text_of(result, step["label"]), step["unit"], _readable(result, step["value"]))
        seen[step["symbol"]] += 1
    compared = [opinion for opinion in result["second_opinions"] if opinion["reference"] is not None]
    for index, opinion in enumerate(compared):  # the others are residuals, which are rounding noise
        values[f"second_opinions[{index}]"] = (text_of(result, opinion["label"]), "", opinion["ratio"])
    return values


def _profile_differences(old: Result, new: Result) -> Iterator[Difference]:
    """For each column, the point at which it differs most."""
    columns = {
        (profile["key"], column["key"]): (text_of(each, profile["title"]), text_of(each, column["label"]), column)
        for each in (old, new)
        for profile in each["layout"]["profiles"]
        for column in profile["columns"]
    }
    for (profile, key), (title, name, column) in columns.items():
        before, after = (each["profiles"].get(profile, {}).get(key, []) for each in (old, new))
        path, label = f"profiles.{profile}.{key}", _("{where}: {message}", where=title, message=name)
        if len(before) != len(after):
            yield Difference(path, _("{column}: number of points", column=label), "", len(before), len(after))
        elif before != after:
            gaps = [_gap(*pair) for pair in zip(before, after, strict=True)]
            scale = max(abs(value or 0) for value in before)
            if max(gaps) > max(RELATIVE_TOLERANCE * scale, ABSOLUTE_TOLERANCE):
                index = gaps.index(max(gaps))
                yield Difference(f"{path}[{index}]", label, column["unit"], before[index], after[index])


def _gap(old: float | None, new: float | None) -> float:
    if old is None or new is None:
        return 0 if old is new else math.inf
    return abs(new - old)


def _readable(result: Result, value: Scalar) -> Scalar:
    return text_of(result, value) if isinstance(value, str) else value


def _number(value: Any) -> float | None:
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None
