"""One pass over a submission's revisions. It keeps a line for each and what they share, never the documents."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from calculations.methods import all_methods
from calculations.methods.core.result import Result
from calculations.presentation.reader import Reader
from calculations.presentation.rows import HEADLINE_LENGTH, Comparison, ResultRows, Value, summary_values
from foundations.domain.hashing import sha256_of, sha256_of_text
from foundations.domain.pile import Placement
from foundations.domain.text import _


@dataclass
class Shared:
    """A boring or a pile type. Two are the same if all their data are."""

    number: int
    data: dict[str, Any]
    subjects: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Entry:
    position: int  # in the submission, from 1
    method: str
    subject: str
    label: str
    sha256: str
    case_sha256: str  # with the engine's version, so that equal hashes mean equal working
    boring: int | None  # the numbers of the `Shared`
    pile_type: int | None
    headline: list[Value]
    ratio: float | None
    passed: bool | None
    failed_checks: list[Comparison]

    @property
    def name(self) -> str:
        return self.subject or self.label or f"#{self.position}"

    @property
    def anchor(self) -> str:
        return f"calculation-{self.position}"


@dataclass
class CheckTally:
    """One check of one method, over all calculations."""

    worst: Comparison
    worst_at: Entry
    count: int = 0
    failures: int = 0


@dataclass
class Coefficient:
    values: dict[float | str | None, None] = field(default_factory=dict)  # an ordered set
    names: list[str] = field(default_factory=list)


class Survey:
    def __init__(self, documents: Iterable[str], reader: Reader) -> None:
        self.reader = reader
        self.entries: list[Entry] = []
        self.checks: dict[str, dict[str, CheckTally]] = {}  # by method, then by key
        self.coefficients: dict[tuple[str, str, str], Coefficient] = {}  # by label, unit and source
        self.sources: dict[str, None] = {}
        self.engine_versions: set[str] = set()
        self._borings: dict[str, Shared] = {}
        self._pile_types: dict[str, Shared] = {}
        for document in documents:
            self._add(json.loads(document), sha256_of_text(document))
        self.borings = list(self._borings.values())
        self.pile_types = list(self._pile_types.values())

    def method_title(self, name: str) -> str:
        return method_title(name, self.reader)

    def boring_name(self, number: int | None) -> str:
        """Two logs of one name are told apart by their numbers."""
        if number is None:
            return ""
        name: str = self.borings[number - 1].data.get("name", "")
        if not name:
            return self.reader.say(_("Boring {number}", number=number))
        return name if sum(each.data.get("name") == name for each in self.borings) == 1 else f"{name} ({number})"

    def _add(self, content: Mapping[str, Any], sha256: str) -> None:
        case, result, about = content["case"], content["result"], content["calculation"]
        rows = ResultRows(result, self.reader)
        make = {key: value for key, value in (case.get("pile") or {}).items() if key not in Placement.model_fields}
        entry = Entry(
            position=len(self.entries) + 1,
            method=result["method"],
            subject=about["subject"],
            label=about["label"],
            sha256=sha256,
            case_sha256=sha256_of([case, content["engine_version"]]),
            boring=_share(self._borings, case.get("boring"), about["subject"]),
            pile_type=_share(self._pile_types, make, about["subject"]),
            headline=summary_values(result["layout"]["summary"][:HEADLINE_LENGTH], result["summary"], rows.reader),
            ratio=rows.ratio,
            passed=not rows.failed_checks if rows.checks else None,
            failed_checks=rows.failed_checks,
        )
        self.entries.append(entry)
        self.sources |= dict.fromkeys(rows.sources)
        self.engine_versions.add(content["engine_version"])
        self._tally(entry, result, rows.checks)
        for step in result["steps"]:
            if step["origin"] == "confirm":
                key = (rows.reader.say(step["label"]), step["unit"], rows.reader.say(step["source"]))
                coefficient = self.coefficients.setdefault(key, Coefficient())
                value = step["value"]
                coefficient.values[rows.reader.say(value) if isinstance(value, str) else value] = None
                coefficient.names.append(entry.name)

    def _tally(self, entry: Entry, result: Result, checks: list[Comparison]) -> None:
        for stored, check in zip(result["checks"], checks, strict=True):
            tally = self.checks.setdefault(entry.method, {}).setdefault(stored["key"], CheckTally(check, entry))
            tally.count += 1
            tally.failures += not check.passes
            if gravity(check.passes, check.ratio) > gravity(tally.worst.passes, tally.worst.ratio):
                tally.worst, tally.worst_at = check, entry


def method_title(name: str, reader: Reader) -> str:
    """A revision may outlive its method."""
    method = all_methods().get(name)
    return reader.say(method.title) if method else name


def gravity(passed: bool | None, ratio: float | None) -> tuple[bool, float]:
    """A failure outranks any pass, even where it has no ratio."""
    return passed is False, -1.0 if ratio is None else ratio


def _share(known: dict[str, Shared], data: dict[str, Any] | None, subject: str) -> int | None:
    if not data:
        return None
    shared = known.setdefault(sha256_of(data), Shared(len(known) + 1, data))
    shared.subjects.append(subject)
    return shared.number
