"""Calculations as rows of `calculations/table.html`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from calculations.cases import Cases
from calculations.methods.core.method import FAMILY_LABELS, Method
from calculations.methods.core.registry import all_methods
from calculations.models import Calculation, Submission, SubmittedRevision
from calculations.presentation.reader import Reader
from calculations.presentation.rows import Value
from calculations.views.showing import headline_of
from foundations.domain.text import Text

Standing = Literal["running", "refused", "current", "out-of-date", "not-run"]


@dataclass(frozen=True)
class Listed:
    calculation: Calculation
    standing: Standing
    headline: list[Value]
    submission: Submission | None  # the last one that holds its latest revision


def standing_of(calculation: Calculation, cases: Cases) -> Standing:
    if cases.is_current(calculation):
        return "current"
    if calculation.job and calculation.job.is_open:
        return "running"
    if calculation.refusal:
        return "refused"
    return "out-of-date" if calculation.latest else "not-run"


def listed(calculations: Iterable[Calculation], reader: Reader) -> list[Listed]:
    """`calculations` should come through `with_inputs`."""
    cases, calculations = Cases(), list(calculations)
    submissions = submissions_of([each.latest_id or 0 for each in calculations])
    return [
        Listed(
            calculation=each,
            standing=standing_of(each, cases),
            headline=headline_of(each.latest, reader) if each.latest else [],
            submission=submissions.get(each.latest_id or 0),
        )
        for each in calculations
    ]


def submissions_of(revision_ids: list[int]) -> dict[int, Submission]:
    items = SubmittedRevision.objects.filter(revision_id__in=revision_ids).order_by("submission_id")
    return {
        item.revision_id: item.submission for item in items.select_related("submission").defer("submission__document")
    }


def methods_by_family() -> list[tuple[Text, list[Method[Any]]]]:
    methods = all_methods().values()
    return [(label, [m for m in methods if m.family == family]) for family, label in FAMILY_LABELS.items()]
