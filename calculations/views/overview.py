"""A project's first page: where it stands, and what to do next."""

from collections import Counter

from django.http import HttpResponse
from django.urls import path

from calculations.cases import Cases, with_inputs
from calculations.models import Job, Submission
from calculations.standing import approved_items
from calculations.views.listing import listed, standing_of
from calculations.views.showing import reader_for
from foundations.views.shortcuts import Request, project_for, project_page

SHOWN = 8


def overview(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    calculations = list(with_inputs(project.calculations.all()).defer("latest__summary", "latest__headline"))
    cases = Cases()
    standings = {calculation: standing_of(calculation, cases) for calculation in calculations}
    current = [calculation for calculation, standing in standings.items() if standing == "current"]
    failing = [calculation for calculation in current if calculation.latest and calculation.latest.passed is False]
    refused = [calculation for calculation, standing in standings.items() if standing == "refused"]
    approved = set(approved_items().filter(submission__project=project).values_list("revision_id", flat=True))
    urgent = project.calculations.filter(pk__in=[calculation.pk for calculation in (failing + refused)[:SHOWN]])
    counts = Counter(standings.values())
    context = {
        "tab": "overview",
        "boring_count": project.borings.count(),
        "pile_count": project.piles.count(),
        "first_pile": project.piles.first(),
        "calculation_count": len(calculations),
        "failing_count": len(failing) + len(refused),
        "out_of_date_count": counts["out-of-date"] + counts["not-run"],
        "approved_count": sum(calculation.latest_id in approved for calculation in current),
        "listed": listed(with_inputs(urgent), reader_for(request.user)),
        "submissions": project.submissions.all()[:SHOWN],
        "waiting_count": project.submissions.filter(state=Submission.State.SUBMITTED).count(),
        "job": project.jobs.filter(state__in=Job.OPEN_STATES).defer("calculation_ids").last(),
        "events": project.events.defer("data").order_by("-sequence")[:SHOWN],
    }
    return project_page(request, project, "projects/overview.html", context)


urlpatterns = [path("projects/<int:project_id>/", overview, name="project")]
