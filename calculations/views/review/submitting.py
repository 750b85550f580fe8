"""Choosing calculations and sending them to the checkers."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _

from calculations import review, standing
from calculations.cases import Cases, with_inputs
from calculations.models import Calculation
from foundations.access import Right
from foundations.domain.errors import InputError
from foundations.forms.controls import SchemaForm
from foundations.forms.spec import spec_of
from foundations.models import Project
from foundations.views.shortcuts import Request, project_for, project_page, whole_number

COVER = spec_of(review.Cover)
ROWS_SHOWN = 100
NAMES_SHOWN = 10


def new_submission(request: Request, project_id: int) -> HttpResponse:
    """Other pages preselect with `calculation` ids, or `previous`, by GET or POST. Only this page's `send` submits."""
    project = project_for(request, project_id, Right.EDIT)
    asked = request.POST if request.method == "POST" else request.GET
    chosen = _chosen_ids(asked)
    previous = project.submissions.filter(pk=whole_number(asked.get("previous")) or 0).first()
    if previous:
        chosen |= set(previous.items.values_list("calculation", flat=True))
    form = SchemaForm(COVER, {"title": previous.title} if previous else None)
    refusals = []
    if is_sent := "send" in request.POST:
        form = SchemaForm(COVER, posted=request.POST)
        try:
            submission = review.submit(project, request.user, chosen, **form.data)
        except InputError as error:
            form.refuse(problem for problem in error.problems if COVER.child(problem.path))
            refusals = [problem.message for problem in error.problems if not COVER.child(problem.path)]
        else:
            messages.success(request, _("Submitted for checking."))
            return redirect(submission)
    choice = _choice(project, chosen if chosen or is_sent else None)
    context = {"tab": "review", "form": form, "refusals": refusals, **choice}
    return project_page(request, project, "review/new.html", context, refused=is_sent)


def _chosen_ids(asked: QueryDict) -> set[int]:
    """One value may hold many ids, joined by commas."""
    typed = (part for value in asked.getlist("calculation") for part in value.split(","))
    return {pk for pk in map(whole_number, typed) if pk}


def _choice(project: Project, chosen: set[int] | None) -> dict[str, Any]:
    """Without a choice, all that is ready and not yet approved is ticked."""
    calculations = list(with_inputs(project.calculations.all()).defer("latest__summary", "latest__headline"))
    waiting = set(standing.waiting_items().filter(submission__project=project).values_list("calculation", flat=True))
    approved = set(standing.approved_items().filter(submission__project=project).values_list("revision", flat=True))
    if chosen is None:
        chosen = {each.pk for each in calculations if each.latest_id not in approved and each.pk not in waiting}
    stale = {each.pk for each in Cases().out_of_date(calculations)}
    ready = [each for each in calculations if each.pk not in stale and each.pk not in waiting]
    ready.sort(key=lambda each: each.pk not in chosen)
    rest = ready[ROWS_SHOWN:]
    return {
        "ready": ready[:ROWS_SHOWN],
        "more_chosen": [each.pk for each in rest if each.pk in chosen],
        "more_others": [each.pk for each in rest if each.pk not in chosen],
        "chosen": chosen,
        "approved": approved,
        "stale": _some(calculations, chosen & stale),
        "waiting": _some(calculations, chosen & waiting - stale),
    }


def _some(calculations: list[Calculation], ids: set[int]) -> dict[str, Any]:
    return {"count": len(ids), "first": [each for each in calculations if each.pk in ids][:NAMES_SHOWN]}


urlpatterns = [path("projects/<int:project_id>/submissions/new/", new_submission, name="new-submission")]
