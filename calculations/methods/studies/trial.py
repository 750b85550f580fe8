"""One candidate pile, put through the capacity, settlement and downdrag methods."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from calculations.methods.core.method import Case, Method
from calculations.methods.core.registry import evaluate
from calculations.methods.core.result import Check, Result, Scalar
from calculations.methods.studies.parts import LOAD_PATH, refusals_under
from foundations.domain.boring import Boring
from foundations.domain.errors import InputError, Problem
from foundations.domain.pile import Pile
from foundations.domain.schema import Model
from foundations.domain.text import Text, _


class Stage(NamedTuple):
    """`key` is the study's option that holds the method's options. A stage that is not `checked` is only plotted."""

    key: str
    method: Method[Any]
    options: Model
    checked: bool = True

    def run(self, boring: Boring, pile: Pile) -> Result:
        with refusals_under(self.key):
            return evaluate(Case[Any](method=self.method.name, boring=boring, pile=pile, options=self.options))


class Verdict(NamedTuple):
    label: Text
    ratio: float | None
    passes: bool


@dataclass
class Trial:
    """Keeps only scalars, so that a long sweep stays small."""

    pile: Pile
    summaries: dict[str, Mapping[str, Scalar]] = field(default_factory=dict)
    verdicts: list[Verdict] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    """Why a check could not be made."""

    @property
    def fails(self) -> bool:
        return not all(verdict.passes for verdict in self.verdicts)

    @property
    def passes(self) -> bool:
        return not (self.fails or self.problems)

    @property
    def governing(self) -> Verdict | None:
        """A failure that has no ratio comes before any that has one."""
        return max(
            self.verdicts, key=lambda v: (not v.passes, not v.passes and v.ratio is None, v.ratio or 0.0), default=None
        )

    @property
    def ratio(self) -> float | None:
        return self.governing.ratio if self.governing and not self.problems else None

    def value(self, stage: str, key: str) -> float | None:
        found = self.summaries.get(stage, {}).get(key)
        return found if isinstance(found, float) else None


def try_pile(boring: Boring, pile: Pile, stages: list[Stage], settlement_limit_mm: float | None) -> Trial:
    trial = Trial(pile)
    for stage in stages:
        try:
            result = stage.run(boring, pile)
        except InputError as error:
            overloads = [problem for problem in error.problems if problem.path == LOAD_PATH]
            if stage.checked:
                trial.verdicts += [Verdict(problem.message, None, False) for problem in overloads]
                trial.problems += [] if overloads else error.problems
            continue
        trial.summaries[stage.key] = result["summary"]
        for label, check in checks_of(stage, result, settlement_limit_mm):
            trial.verdicts.append(Verdict(label, check["ratio"], check["pass"]))
    return trial


def checks_of(stage: Stage, result: Result, settlement_limit_mm: float | None) -> Iterator[tuple[Text, Check]]:
    """The method's own checks, and for downdrag also the settlement, which it may well govern."""
    checks = list(result["checks"]) if stage.checked else []
    settlement_mm = result["summary"].get("head_settlement_mm")
    if stage.key == "downdrag" and settlement_limit_mm and isinstance(settlement_mm, float):
        checks.append(
            {
                "key": "settlement",
                "label": _("Head settlement"),
                "demand": settlement_mm,
                "limit": settlement_limit_mm,
                "unit": "mm",
                "ratio": settlement_mm / settlement_limit_mm,
                "pass": settlement_mm <= settlement_limit_mm,
                "source": "",
                "note": "",
            }
        )
    for check in checks:
        yield _("{method}: {name}", method=stage.method.title, name=text_of(result, check["label"])), check


def text_of(result: Result, english: str) -> Text:
    """One of a result's strings, as a message that can still be translated."""
    data = result["messages"].get(english)
    return Text.from_data(data) if data else Text(english)
