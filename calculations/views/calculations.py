"""The list of calculations, one calculation with its latest result, and running them again."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculations.cases import Cases, with_inputs
from calculations.jobs import queue
from calculations.methods import all_methods
from calculations.models import Calculation
from calculations.views.actions import actions_context
from calculations.views.listing import listed, standing_of
from calculations.views.revisions import revision_context
from calculations.views.showing import reader_for, refusal_complaints
from foundations.access import Right
from foundations.views.shortcuts import Request, delete_and_leave, project_for, project_page, record_for

CALCULATIONS_A_PAGE = 100


def calculation_list(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    found = project.calculations.all()
    used = set(found.values_list("method", flat=True).order_by().distinct())
    if (method := request.GET.get("method")) in used:
        found = found.filter(method=method)
    if search := request.GET.get("q", "").replace("\0", "").strip():
        found = found.filter(
            Q(pile__mark__icontains=search) | Q(subject__icontains=search) | Q(label__icontains=search)
        )
    if request.GET.get("failing"):
        found = found.filter(Q(latest__passed=False) | ~Q(refusal=[]))
    page = Paginator(with_inputs(found), CALCULATIONS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "tab": "calculations",
        "page": page,
        "listed": listed(page, reader_for(request.user)),
        "methods": [method for method in all_methods().values() if method.name in used],
    }
    return project_page(request, project, "calculations/list.html", context)


def calculation_page(request: Request, calculation_id: int) -> HttpResponse:
    calculation = record_for(request, Calculation, calculation_id)
    context = {
        **(revision_context(calculation.latest, request.user) if calculation.latest else {}),
        "tab": "calculations",
        "calculation": calculation,
        "standing": standing_of(calculation, Cases()),
        "complaints": refusal_complaints(calculation),
        "revisions": calculation.revisions.only("number", "calculation", "project").order_by("-number")[:30],
    }
    if context["standing"] == "current":
        context |= actions_context(calculation)
    return project_page(request, calculation.project, "calculations/calculation.html", context)


@require_POST
def run_calculation(request: Request, calculation_id: int) -> HttpResponse:
    calculation = record_for(request, Calculation, calculation_id, Right.EDIT)
    queue.queue(calculation.project, request.user, [calculation.pk])
    return redirect(calculation)


@require_POST
def run_out_of_date(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    if stale := Cases().out_of_date(with_inputs(project.calculations.all())):
        return redirect(queue.queue(project, request.user, [calculation.pk for calculation in stale]))
    messages.success(request, _("Every calculation is up to date."))
    return redirect("calculations", project.pk)


@require_POST
def delete_calculation(request: Request, calculation_id: int) -> HttpResponse:
    return delete_and_leave(request, record_for(request, Calculation, calculation_id, Right.EDIT), "calculations")


urlpatterns = [
    path("projects/<int:project_id>/calculations/", calculation_list, name="calculations"),
    path("projects/<int:project_id>/calculations/run/", run_out_of_date, name="run-out-of-date"),
    path("calculations/<int:calculation_id>/", calculation_page, name="calculation"),
    path("calculations/<int:calculation_id>/run/", run_calculation, name="run-calculation"),
    path("calculations/<int:calculation_id>/delete/", delete_calculation, name="delete-calculation"),
]
