"""What the review page and the page of one submitted calculation share."""

from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.utils.translation import gettext

from calculations import comments
from calculations.models import Comment, Revision, Submission
from calculations.views.showing import method_title
from foundations.access import Right, require
from foundations.domain.errors import InputError
from foundations.views.shortcuts import Request

THREADS_A_PAGE = 50


@dataclass(frozen=True)
class Refusal:
    """Why the form named `form` was refused. The page shows it at that form, with what was typed."""

    form: str
    error: InputError
    typed: str = ""

    @property
    def messages(self) -> list[str]:
        return [problem.message.translated(gettext) for problem in self.error.problems]


def title_of(revision: Revision) -> str:
    """As it was when it was computed."""
    return " · ".join(part for part in (revision.subject, method_title(revision.method), revision.label) if part)


def threads_context(request: Request, submission: Submission, threads: QuerySet[Comment]) -> dict[str, Any]:
    """For `review/threads.html`. The open ones come first."""
    role = require(request.user, submission.project, Right.VIEW)
    position = submission.items.filter(calculation=OuterRef("revision__calculation")).values("position")
    found = (
        threads.select_related("revision", "submission")
        .defer("revision__document", "submission__document")
        .prefetch_related("replies")
        .annotate(position=Subquery(position))
        .order_by(F("resolved_at").desc(nulls_first=True), "id")
    )
    page = Paginator(found, THREADS_A_PAGE).get_page(request.GET.get("comments"))
    rows = [
        {
            "thread": thread,
            "about": thread.revision and title_of(thread.revision),
            "form": f"reply-{thread.pk}",
            "may_resolve": comments.may_resolve(thread, submission, request.user, role),
        }
        for thread in page
    ]
    return {"threads": rows, "threads_page": page}
