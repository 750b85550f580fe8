"""One calculation of a submission: its whole result with comments, and what has changed since it was last sent."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext as _

from calculations import attention, standing
from calculations.cases import Cases
from calculations.models import Revision, Submission
from calculations.presentation.differences import Difference, outcomes
from calculations.presentation.figures import overlays
from calculations.presentation.input_changes import input_pairs
from calculations.presentation.reader import Reader
from calculations.views.review.parts import Refusal, threads_context, title_of
from calculations.views.showing import reader_for, result_context
from foundations.views.shortcuts import Request, project_page, record_for, whole_number


def item_page(request: Request, submission_id: int, position: int) -> HttpResponse:
    return show_item(request, record_for(request, Submission, submission_id), position)


def show_item(request: Request, submission: Submission, position: int, refusal: Refusal | None = None) -> HttpResponse:
    item = get_object_or_404(standing.items_of(submission), position=position)
    revision, reader = item.revision, reader_for(request.user)
    threads = standing.threads(submission).filter(revision__calculation=item.calculation_id)
    result = revision.result
    context = {
        **_frame(submission, item),
        **result_context(revision.case, result, reader),
        **threads_context(request, submission, threads),
        "refusal": refusal,
        "line_extra": "review/line.html",
        "line_threads": list(
            threads.filter(revision=revision).exclude(step=None).only("step", "resolved_at", "parent")
        ),
        "steps": [attention.text_of(result, step["label"]) for step in result["steps"]],
        "chosen_step": whole_number((request.POST or request.GET).get("step")),
    }
    return project_page(request, submission.project, "review/item.html", context, refused=bool(refusal))


def changes_page(request: Request, submission_id: int, position: int) -> HttpResponse:
    submission = record_for(request, Submission, submission_id)
    item: Any = get_object_or_404(standing.items_of(submission), position=position)
    if item.earlier_revision_id is None:
        raise Http404
    old, new = Revision.objects.get(pk=item.earlier_revision_id), item.revision
    reader = reader_for(request.user)
    names = [_("Submission %(number)s") % {"number": number} for number in (item.earlier_number, submission.number)]
    inputs, results = input_pairs(old.case, new.case, _), outcomes(old.result, new.result)
    context = {
        **_frame(submission, item),
        "old": old,
        "old_title": title_of(old),
        "names": names,
        "changed_inputs": [pair for pair in inputs if pair.is_change],
        "same_inputs": [pair for pair in inputs if not pair.is_change],
        "changed_results": difference_rows([each for each in results if each.is_change], reader),
        "same_results": difference_rows([each for each in results if not each.is_change], reader),
        # The later one first: it takes the solid line, and its plots set the axes.
        "drawings": overlays(new.case, [(names[1], new.result), (names[0], old.result)], reader),
    }
    return project_page(request, submission.project, "review/changes.html", context)


def difference_rows(differences: list[Difference], reader: Reader) -> list[dict[str, Any]]:
    """For `review/differences.html`."""
    return [
        {
            "label": reader.say(each.label),
            "unit": reader.unit(each.unit),
            "old": reader.show(each.old, each.unit, digits),
            "new": reader.show(each.new, each.unit, digits),
            "is_words": isinstance(each.old, str) or isinstance(each.new, str),
            "change": _signed(each.change, each.unit, reader) if each.is_change else "",
            "percent": _signed(each.percent, "", reader, 2) if each.is_change else "",
        }
        for each in differences
        for digits in [8 if each.is_change and abs(each.percent or 100) < 0.1 else 4]  # a small change must show
    ]


def _signed(value: float | None, unit: str, reader: Reader, digits: int = 3) -> str:
    return "" if value is None else ("+" if value > 0 else "") + reader.show(value, unit, digits)


def _frame(submission: Submission, item: Any) -> dict[str, Any]:
    return {
        "tab": "review",
        "submission": submission,
        "item": item,
        "revision": item.revision,
        "title": title_of(item.revision),
        "is_stale": not Cases().is_current(item.calculation, item.revision),
    }


urlpatterns = [
    path("submissions/<int:submission_id>/items/<int:position>/", item_page, name="submitted-item"),
    path("submissions/<int:submission_id>/items/<int:position>/changes/", changes_page, name="submitted-changes"),
]
