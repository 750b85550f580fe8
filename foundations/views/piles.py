"""The list of piles, and the form that places one."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from foundations import editing
from foundations.access import Right
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.pile import CONSTRUCTION_LABELS
from foundations.domain.schedule import ScheduleLine
from foundations.domain.text import _
from foundations.forms.controls import SchemaForm
from foundations.forms.spec import Spec, record_choice, spec_of
from foundations.models import Pile, Project
from foundations.views.pile_picture import picture_of
from foundations.views.shortcuts import (
    Request,
    delete_and_leave,
    project_for,
    project_page,
    record_for,
    version_to_resend,
    whole_number,
)

PILES_A_PAGE = 100


def pile_list(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    piles = project.piles.select_related("pile_type", "boring").defer("boring__log", "boring__import_warnings")
    if search := request.GET.get("q", "").replace("\0", "").strip():
        piles = piles.filter(mark__icontains=search)
    types = [
        (pile_type, make := pile_type.to_domain(), CONSTRUCTION_LABELS[make.construction])
        for pile_type in project.pile_types.annotate(pile_count=Count("piles")).order_by("name")
    ]
    page = Paginator(piles, PILES_A_PAGE).get_page(request.GET.get("page"))
    return project_page(
        request, project, "piles/list.html", {"tab": "piles", "types": types, "page": page, "q": search}
    )


def new_pile(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    boring_id, type_id = (whole_number(request.GET.get(key)) or 0 for key in ("boring", "pile_type"))
    if request.method != "POST" and not project.pile_types.exists():
        return redirect(reverse("new-pile-type", args=[project.pk], query={"boring": boring_id} if boring_id else None))
    pile = Pile(project=project, mark=f"P-{project.piles.count() + 1}")
    has_a_nearest = project.borings.filter(x_m__isnull=False).count() > 1
    pile.boring = project.borings.filter(pk=boring_id).first() or (None if has_a_nearest else project.borings.first())
    if pile_type := project.pile_types.filter(pk=type_id).first() or project.pile_types.first():
        pile.pile_type = pile_type
    return _edit(request, pile)


def edit_pile(request: Request, pile_id: int) -> HttpResponse:
    return _edit(request, record_for(request, Pile, pile_id, Right.EDIT))


def _edit(request: Request, pile: Pile) -> HttpResponse:
    spec, stored_mark = _spec(pile.project), pile.mark
    version: int | None = pile.version
    form = SchemaForm(spec, {**pile.line, "pile_type": pile.pile_type_id, "boring": pile.boring_id})
    if request.method == "POST":
        form = SchemaForm(spec, posted=request.POST)
        try:
            _fill(pile, spec, form.data)
            note = pile.take_nearest_boring()
            editing.save(pile, request.user, version=whole_number(request.POST.get("version")))
        except InputError as error:
            form.refuse(error.problems)
            version, pile.mark = version_to_resend(request, error), stored_mark
        else:
            if note:
                messages.warning(request, note.translated(gettext))
            return redirect(pile)
    context = {"tab": "piles", "pile": pile, "form": form, "version": version}
    return project_page(request, pile.project, "piles/form.html", context, refused=bool(form.problems))


def _spec(project: Project) -> Spec:
    spec = spec_of(ScheduleLine)
    pile_type = record_choice("pile_type", _("Pile type"), project.pile_types.values_list("pk", "name"), required=True)
    boring = record_choice("boring", _("Boring"), project.borings.values_list("pk", "name"))
    boring = replace(boring, hint=_("Leave empty to take the nearest, by X and Y."))
    return replace(spec, children=(spec.children[0], pile_type, boring, *spec.children[1:]))


def _fill(pile: Pile, spec: Spec, data: dict[str, Any]) -> None:
    line, problems = dict(data), []
    for child in spec.children[1:3]:
        chosen = line.pop(child.key, None)
        if chosen in child.choices or (chosen is None and not child.required):
            setattr(pile, f"{child.key}_id", chosen)
        else:
            problems.append(Problem(child.key, _("Choose one from the list.")))
    try:
        pile.set_line(line)
    except InputError as error:
        problems += error.problems
    refuse_if_any(problems)


@require_POST
def preview(request: Request, project_id: int) -> HttpResponse:
    pile = Pile(project=project_for(request, project_id))
    spec = _spec(pile.project)
    form, placed = SchemaForm(spec, posted=request.POST), None
    try:
        _fill(pile, spec, form.data)
        pile.take_nearest_boring()
        placed = pile.to_domain()
    except InputError as error:
        form.refuse(error.problems)
    context = {**picture_of(pile.boring, placed), "complaints": form.complaints(as_posted=True)}
    return render(request, "piles/preview.html", context)


@require_POST
def delete_pile(request: Request, pile_id: int) -> HttpResponse:
    return delete_and_leave(request, record_for(request, Pile, pile_id, Right.EDIT), "piles")


urlpatterns = [
    path("projects/<int:project_id>/piles/", pile_list, name="piles"),
    path("projects/<int:project_id>/piles/new/", new_pile, name="new-pile"),
    path("projects/<int:project_id>/piles/preview/", preview, name="pile-preview"),
    path("piles/<int:pile_id>/edit/", edit_pile, name="edit-pile"),
    path("piles/<int:pile_id>/delete/", delete_pile, name="delete-pile"),
]
