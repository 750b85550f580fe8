"""A project's submissions, and the inbox of what waits across all projects."""

from django.core.paginator import Paginator
from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path

from calculations import standing
from calculations.models import Submission, SubmittedRevision
from foundations.views.shortcuts import Request, project_for, project_page

State = Submission.State
SUBMISSIONS_A_PAGE = 50


def submission_list(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    state = request.GET.get("state") if request.GET.get("state") in State.values else None
    submissions = project.submissions.filter(state=state) if state else project.submissions.all()
    page = Paginator(_for_table(submissions), SUBMISSIONS_A_PAGE).get_page(request.GET.get("page"))
    context = {"tab": "review", "page": page, "state": state, "states": State.choices}
    return project_page(request, project, "review/list.html", context)


def inbox(request: Request) -> HttpResponse:
    user = request.user
    visible = _for_table(Submission.objects.visible_to(user).select_related("project")).order_by("id")
    sent_again = SubmittedRevision.objects.filter(
        submission_id__gt=OuterRef("pk"), calculation__submitted_items__submission=OuterRef("pk")
    )
    mine = visible.filter(submitter_id=user.pk)
    context = {
        "to_check": visible.filter(pk__in=standing.ids_to_check(user)),
        "returned": mine.filter(~Exists(sent_again), state=State.RETURNED, project__is_archived=False),
        "waiting": mine.filter(state=State.SUBMITTED),
    }
    return render(request, "review/inbox.html", context)


def _for_table(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    failed = Count("items", filter=Q(items__revision__passed=False))
    return submissions.annotate(failed_count=failed).prefetch_related("approvals").order_by("-id")


urlpatterns = [
    path("inbox/", inbox, name="inbox"),
    path("projects/<int:project_id>/submissions/", submission_list, name="submissions"),
]
