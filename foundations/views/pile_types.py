"""Pile types: the sections that many piles share."""

from itertools import groupby
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from foundations import editing
from foundations.access import Right
from foundations.domain.catalogue import CATALOGUE
from foundations.domain.errors import InputError
from foundations.domain.pile import Pile as PlacedPile
from foundations.domain.schedule import NamedMake
from foundations.forms.controls import SchemaForm
from foundations.forms.sheet import describe
from foundations.forms.spec import spec_of
from foundations.models import Boring, PileType, Project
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

SPEC = spec_of(NamedMake)


def new_pile_type(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    original = project.pile_types.filter(pk=whole_number(request.GET.get("copy")) or 0).first()
    return _edit(request, PileType(project=project, make=original.make if original else {}))


def pile_type_page(request: Request, pile_type_id: int) -> HttpResponse:
    right = Right.EDIT if request.method == "POST" else Right.VIEW
    return _edit(request, record_for(request, PileType, pile_type_id, right))


def _edit(request: Request, pile_type: PileType) -> HttpResponse:
    project, stored_name, stored_make = pile_type.project, pile_type.name, pile_type.make
    boring = _boring_to_draw(project, pile_type, whole_number(request.GET.get("boring")))
    version: int | None = pile_type.version
    form = SchemaForm(SPEC, {**pile_type.make, "name": pile_type.name})
    if request.method == "POST":
        form = SchemaForm(SPEC, posted=request.POST)
        pile_type.name, pile_type.make = form.data.get("name", ""), form.data
        try:
            editing.save(pile_type, request.user, version=whole_number(request.POST.get("version")))
        except InputError as error:
            form.refuse(error.problems)
            version, pile_type.name = version_to_resend(request, error), stored_name
        else:
            return _after_saving(request, pile_type, boring)
    context = {
        "tab": "piles",
        "pile_type": pile_type,
        "form": form,
        "version": version,
        "boring": boring,
        "borings": project.borings.only("name", "project"),
        "catalogue": [(group, list(entries)) for group, entries in groupby(CATALOGUE, lambda entry: entry.group)],
        "sizes": {entry.key: entry.section for entry in CATALOGUE},
        "sheet": describe(SPEC, stored_make, _),
        "pile_count": pile_type.piles.count() if pile_type.pk else 0,
    }
    return project_page(request, project, "piles/type.html", context, refused=bool(form.problems))


def _after_saving(request: Request, pile_type: PileType, boring: Boring | None) -> HttpResponse:
    if pile_type.piles.exists():
        messages.success(request, _("Saved."))
        return redirect("piles", pile_type.project_id)
    messages.success(request, _("The type is saved. Now place a pile of it."))
    query = {"pile_type": pile_type.pk, "boring": boring.pk if boring else ""}
    return redirect(reverse("new-pile", args=[pile_type.project_id], query=query))


def _boring_to_draw(project: Project, pile_type: PileType, boring_id: int | None) -> Boring | None:
    borings = project.borings.all()
    in_use = borings.filter(piles__pile_type_id=pile_type.pk or 0)
    found: Boring | None = borings.filter(pk=boring_id or 0).first() or in_use.first() or borings.first()
    return found


@require_POST
def preview(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    boring = project.borings.filter(pk=whole_number(request.POST.get("boring")) or 0).first()
    form = SchemaForm(SPEC.without("name"), posted=request.POST)
    context: dict[str, Any] = picture_of(boring, None)
    try:
        context = picture_of(boring, PlacedPile.parse(form.data))
    except InputError as error:
        form.refuse(error.problems)
    return render(request, "piles/preview.html", {**context, "complaints": form.complaints(as_posted=True)})


@require_POST
def delete_pile_type(request: Request, pile_type_id: int) -> HttpResponse:
    return delete_and_leave(request, record_for(request, PileType, pile_type_id, Right.EDIT), "piles")


urlpatterns = [
    path("projects/<int:project_id>/pile-types/new/", new_pile_type, name="new-pile-type"),
    path("projects/<int:project_id>/pile-types/preview/", preview, name="pile-type-preview"),
    path("pile-types/<int:pile_type_id>/", pile_type_page, name="pile-type"),
    path("pile-types/<int:pile_type_id>/delete/", delete_pile_type, name="delete-pile-type"),
]
