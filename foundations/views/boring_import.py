"""Dropping files. The browser keeps them and sends them with each step, so a preview stores nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse, QueryDict
from django.urls import path, reverse
from django.utils.translation import gettext, ngettext

from foundations.access import Right
from foundations.boring_import import Choice, free_name, holes_of, import_borings, read_uploads
from foundations.domain.errors import InputError, Problem
from foundations.domain.text import Text
from foundations.importers import ReadBoring, Reading
from foundations.importers.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES
from foundations.models import Boring, Project
from foundations.plots.soil_column import ground_figure
from foundations.plots.style import Figure
from foundations.views.shortcuts import Request, project_for, project_page, whole_number

MAX_FILES = 100  # Django's own limit for one request
MOST_PICTURES = 100
PICTURE_HEIGHT_PX = 400
_ANSWER = "answer:"


@dataclass
class HoleCard:
    key: str
    read: ReadBoring
    name: str
    is_chosen: bool
    namesake: Boring | None
    replaces: bool
    errors: list[Text]
    figure: Figure | None


def import_page(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    if request.method != "POST":
        limits = {"file_bytes": MAX_FILE_BYTES, "total_bytes": MAX_UNPACKED_BYTES, "files": MAX_FILES}
        return project_page(request, project, "borings/import.html", {"tab": "borings", "limits": limits})
    answers = {k.removeprefix(_ANSWER): str(v) for k, v in request.POST.items() if k.startswith(_ANSWER) and v}
    reading = read_uploads(request.FILES.getlist("files"), answers)
    problems: Sequence[Problem] = ()
    if "save" in request.POST:
        try:
            return _leave(request, project, import_borings(project, request.user, reading, _choices(request.POST)))
        except InputError as error:
            problems = error.problems
    context: dict[str, Any] = {
        "reading": reading,
        "answers": answers,
        "cards": _cards(project, reading, request.POST, problems),
        "problems": [problem.message for problem in problems],
    }
    return project_page(request, project, "borings/import_preview.html", context, refused=bool(problems))


def _choices(posted: QueryDict) -> dict[str, Choice]:
    choices = {}
    for key in posted.getlist("hole"):
        version = whole_number(posted.get(f"replace:{key}"))
        choices[key] = Choice(posted.get(f"{'namesake' if version else 'name'}:{key}", "").strip(), version)
    return choices


def _cards(project: Project, reading: Reading, posted: QueryDict, problems: Sequence[Problem]) -> list[HoleCard]:
    stored = {boring.name: boring for boring in project.borings.only("project", "name", "version")}
    taken, chosen = set(stored), set(posted.getlist("hole"))
    errors: dict[str, list[Text]] = {}
    for problem in problems:
        errors.setdefault(problem.path, []).append(problem.message)
    cards: list[HoleCard] = []
    for key, read in holes_of(reading).items():
        typed, boring = posted.get(f"name:{key}"), read.boring
        name = free_name(boring.name, taken) if typed is None else typed
        taken.add(name)
        is_drawn = len(cards) < MOST_PICTURES and bool(boring.layers or boring.spt)
        cards.append(
            HoleCard(
                key=key,
                read=read,
                name=name,
                is_chosen=bool(boring.layers) if typed is None else key in chosen,
                namesake=stored.get(boring.name),
                replaces=f"replace:{key}" in posted,
                errors=errors.get(f"holes.{key}", []),
                figure=ground_figure(boring, None, gettext, PICTURE_HEIGHT_PX) if is_drawn else None,
            )
        )
    return cards


def _leave(request: Request, project: Project, borings: list[Boring]) -> HttpResponse:
    count = len(borings)
    message = ngettext("Imported %(count)d boring.", "Imported %(count)d borings.", count)
    messages.success(request, message % {"count": count})
    address = borings[0].get_absolute_url() if count == 1 else reverse("borings", args=[project.pk])
    return JsonResponse({"next": address}, status=201)


urlpatterns = [path("projects/<int:project_id>/borings/import/", import_page, name="import-borings")]
