"""A project's curve set: its constants, where they came from, and the way to use them."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from calculations.measured.curve_sets import differs_from_source
from calculations.methods import all_methods
from calculations.methods.settlement.custom_curves import CurveSet
from calculations.models import ProjectCurveSet
from calculations.presentation.rows import ResultRows
from calculations.views.showing import reader_for
from foundations import editing
from foundations.access import Right
from foundations.domain.errors import InputError
from foundations.forms.controls import SchemaForm
from foundations.forms.sheet import describe
from foundations.forms.spec import Spec, spec_of
from foundations.views.shortcuts import (
    Request,
    delete_and_leave,
    project_page,
    record_for,
    version_to_resend,
    whole_number,
)


def curve_set_page(request: Request, curve_set_id: int) -> HttpResponse:
    record = record_for(request, ProjectCurveSet, curve_set_id)
    latest = record.source.latest if record.source else None
    methods = all_methods().values()
    context = {
        "tab": "load-tests",
        "curve_set": record,
        "sheet": describe(spec_of(CurveSet), {k: v for k, v in record.constants.items() if k != "name"}, gettext),
        "differs": differs_from_source(record),
        "warnings": ResultRows(latest.result, reader_for(request.user)).warnings if latest else [],
        "piles": record.project.piles.only("mark", "project"),
        "methods": [m for m in methods if m.family != "measurements" and _takes_curves(spec_of(m.options))],
    }
    return project_page(request, record.project, "load_tests/curve_set.html", context)


def _takes_curves(spec: Spec) -> bool:
    return spec.key == "curve_set" or any(map(_takes_curves, spec.children))


def edit_curve_set(request: Request, curve_set_id: int) -> HttpResponse:
    record = record_for(request, ProjectCurveSet, curve_set_id, Right.EDIT)
    name, version = record.name, record.version
    form = SchemaForm(spec_of(CurveSet), record.constants, posted=request.POST if request.method == "POST" else None)
    if request.method == "POST":
        record.constants = form.data
        try:
            editing.save(record, request.user, version=whole_number(request.POST.get("version")))
        except InputError as error:
            form.refuse(error.problems)
            version = version_to_resend(request, error) or version
        else:
            return redirect(record)
    record.name = name
    context = {"tab": "load-tests", "curve_set": record, "form": form, "version": version}
    return project_page(request, record.project, "load_tests/curve_set_form.html", context, refused=bool(form.problems))


@require_POST
def delete_curve_set(request: Request, curve_set_id: int) -> HttpResponse:
    return delete_and_leave(request, record_for(request, ProjectCurveSet, curve_set_id, Right.EDIT), "load-tests")


urlpatterns = [
    path("curve-sets/<int:curve_set_id>/", curve_set_page, name="curve-set"),
    path("curve-sets/<int:curve_set_id>/edit/", edit_curve_set, name="edit-curve-set"),
    path("curve-sets/<int:curve_set_id>/delete/", delete_curve_set, name="delete-curve-set"),
]
