"""The review page: where a submission stands, what needs attention, its calculations and the comments."""

from collections.abc import Iterator
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, F, Max, Q
from django.http import HttpResponse
from django.urls import path

from calculations import attention, review, standing
from calculations.models import Calculation, Submission
from calculations.presentation.reader import Reader
from calculations.views.review.parts import Refusal, threads_context, title_of
from calculations.views.showing import headline_of, reader_for
from foundations.domain.text import Text
from foundations.views.shortcuts import Request, project_page, record_for, whole_number

ITEMS_A_PAGE = 50
NAMES_SHOWN = 3
POINTS_UNFOLDED = 8


def submission_page(request: Request, submission_id: int) -> HttpResponse:
    return show_submission(request, record_for(request, Submission, submission_id))


def show_submission(request: Request, submission: Submission, refusal: Refusal | None = None) -> HttpResponse:
    reader, stale = reader_for(request.user), standing.out_of_date(submission)
    points = list(_points(submission, reader))
    context = {
        "tab": "review",
        "submission": submission,
        "refusal": refusal,
        "approvals": list(submission.approvals.all()),
        "is_author": request.user.pk in submission.author_ids,
        "obstacles": review.obstacles(submission, request.user, stale) if submission.is_waiting else [],
        "stale_count": len(stale),
        "open_count": standing.open_threads(submission).count(),
        "resubmission": submission.resubmissions.first(),
        "left_out": _left_out(submission),
        "attention": [
            {
                "kind": kind,
                "label": label,
                "points": found,
                "is_open": len(found) <= POINTS_UNFOLDED or kind == "failed",
            }
            for kind, label in attention.KINDS.items()
            if (found := [point for point in points if point["kind"] == kind])
        ],
        "totals": standing.items_of(submission).aggregate(
            failed=Count("pk", filter=Q(revision__passed=False)),
            unchecked=Count("pk", filter=Q(revision__passed=None)),
            ratio=Max("revision__ratio"),
            changed=Count("pk", filter=~Q(earlier_revision_id=F("revision")) & Q(earlier_revision_id__isnull=False)),
            new=Count("pk", filter=Q(earlier_revision_id__isnull=True)),
            replaced=Count("pk", filter=Q(replaced_by_number__isnull=False)),
        ),
        **_items(request, submission, points, stale, reader),
        **threads_context(request, submission, standing.threads(submission)),
    }
    return project_page(request, submission.project, "review/submission.html", context, refused=bool(refusal))


def _points(submission: Submission, reader: Reader) -> Iterator[dict[str, Any]]:
    groups = submission.content["attention"]
    named = {position for group in groups for position in group["positions"][:NAMES_SHOWN]}
    items = submission.items.filter(position__in=named).select_related("revision").defer("revision__document")
    titles = {item.position: title_of(item.revision) for item in items}
    for index, group in enumerate(groups):
        value, unit = group.get("value"), group.get("unit", "")
        yield group | {
            "index": index,
            "text": Text.from_data(group["text"]),
            "shown": "" if value is None else f"{reader.show(value, unit)} {reader.unit(unit)}",
            "named": [(position, titles.get(position)) for position in group["positions"][:NAMES_SHOWN]],
            "has_more": len(group["positions"]) > NAMES_SHOWN,
        }


def _items(
    request: Request, submission: Submission, points: list[dict[str, Any]], stale: list[Calculation], reader: Reader
) -> dict[str, Any]:
    items: Any = standing.items_of(submission)
    stale_ids = {calculation.pk for calculation in stale}
    index, only = whole_number(request.GET.get("point")), request.GET.get("only")
    point = points[index] if index is not None and index < len(points) else None
    narrowed = {
        "changed": ~Q(earlier_revision_id=F("revision")) | Q(earlier_revision_id__isnull=True),
        "failed": Q(revision__passed=False),
        "out-of-date": Q(calculation__in=stale_ids),
    }.get(only or "")
    if point:
        narrowed = Q(position__in=point["positions"])
    page = Paginator(items.filter(narrowed or Q()), ITEMS_A_PAGE).get_page(request.GET.get("page"))
    rows = [
        {
            "item": item,
            "title": title_of(item.revision),
            "headline": headline_of(item.revision, reader)[:2],
            "is_stale": item.calculation_id in stale_ids,
        }
        for item in page
    ]
    return {"page": page, "items": rows, "point": point, "is_narrowed": bool(narrowed)}


def _left_out(submission: Submission) -> dict[str, Any]:
    """What a returned or withdrawn attempt held and this one does not: a failing pile must not just drop from sight."""
    previous = submission.previous
    if previous is None or previous.is_signed:
        return {}
    items = previous.items.exclude(calculation__in=submission.items.values("calculation"))
    worst_first = items.select_related("revision").defer("revision__document")
    worst_first = worst_first.order_by(F("revision__passed").asc(nulls_last=True), "position")
    first = [(item, title_of(item.revision)) for item in worst_first[:POINTS_UNFOLDED]]
    return {"count": items.count(), "first": first}


urlpatterns = [path("submissions/<int:submission_id>/", submission_page, name="submission")]
