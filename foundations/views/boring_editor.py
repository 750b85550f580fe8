"""One boring's page: the editor and the requests that it makes, or the log to read for those who may not edit."""

from dataclasses import asdict
from itertools import islice
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse, JsonResponse
from django.urls import path, reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from foundations import editing
from foundations.access import Right, role_of
from foundations.domain.errors import InputError
from foundations.domain.schema import Model
from foundations.domain.text import Text
from foundations.forms.typed_differences import differences
from foundations.forms.typed_log import HOLE, MOST_ROWS, TABLES, TypedLog, columns_json, typed_log_of
from foundations.forms.typed_reading import Note, TypedReading
from foundations.importers import read_files
from foundations.models import Boring, Project
from foundations.plots.soil_column import ground_figure
from foundations.templatetags.pages import say
from foundations.views.shortcuts import REFUSED, Request, project_for, project_page, record_for

MOST_DIFFERENCES = 200


class Sent(Model):
    """`version` is the one that the typing started from. Without `save`, nothing is stored."""

    log: TypedLog
    version: int = 0
    save: bool = False


def new_boring(request: Request, project_id: int) -> HttpResponse:
    boring = Boring(project=project_for(request, project_id, Right.EDIT))
    return _answer(request, boring) if request.method == "POST" else _editor(request, boring)


def boring_page(request: Request, boring_id: int) -> HttpResponse:
    found = Boring.objects.select_related("project", "source_file").defer("source_file__content")
    if request.method == "POST":
        return _answer(request, record_for(request, found, boring_id, Right.EDIT))
    boring = record_for(request, found, boring_id)
    may_edit = role_of(request.user, boring.project) in Right.EDIT.value
    return _editor(request, boring) if may_edit else _read_only(request, boring)


@require_POST
def read_pasted(request: Request, project_id: int) -> HttpResponse:
    """A pasted block that has headers is read as a file is, so that its columns and units count."""
    project_for(request, project_id, Right.EDIT)
    reading = read_files([("", request.body)])
    if len(reading.borings) != 1:
        return JsonResponse({"log": None})
    read = reading.borings[0]
    warnings = [say(warning.placed) for warning in reading.all_warnings]
    return JsonResponse({"log": typed_log_of(read.boring).to_json(), "warnings": warnings})


def _page_context(boring: Boring) -> dict[str, Any]:
    return {
        "tab": "borings",
        "boring": boring,
        "import_warnings": [Text.from_data(warning) for warning in boring.import_warnings],
        "pile_count": boring.piles.count() if boring.pk else 0,
    }


def _editor(request: Request, boring: Boring) -> HttpResponse:
    project = boring.project
    typed = typed_log_of(boring.to_domain()) if boring.pk else TypedLog(hole={"name": _next_name(project)})
    setup = {
        "log": typed.to_json(),
        "version": boring.version if boring.pk else 0,
        "columns": {table: columns_json(table, gettext) for table in TABLES},
        "mostRows": MOST_ROWS,
        # With the time, because ids start again when the data folder does.
        "draftKey": f"boring:{request.user.pk}:{project.created_at.timestamp()}:{project.pk}:{boring.pk or 'new'}",
        "newAddress": reverse("new-boring", args=[project.pk]),
        "pasteAddress": reverse("read-pasted-log", args=[project.pk]),
    }
    context = {**_page_context(boring), "setup": setup, "hole_fields": HOLE}
    return project_page(request, project, "borings/editor.html", context)


def _next_name(project: Project) -> str:
    taken = set(project.borings.values_list("name", flat=True))
    return next(name for number in range(1, len(taken) + 2) if (name := f"B-{number}") not in taken)


def _read_only(request: Request, boring: Boring) -> HttpResponse:
    log = boring.to_domain()
    typed = typed_log_of(log)
    reading = TypedReading(typed, gettext, log)
    context = {
        **_page_context(boring),
        "facts": [
            (field, typed.hole.get(field.key)) for field in HOLE[1:] if field.key in typed.hole or not field.advanced
        ],
        "tables": [_table_to_read(table, typed, reading) for table in TABLES if typed.rows(table)],
        "soft_layers": [str(note.row + 1) for note in reading.notes if note.level == "soft"],
        "figure": ground_figure(log, None, gettext),
    }
    return project_page(request, boring.project, "borings/log.html", context)


def _table_to_read(table: str, typed: TypedLog, reading: TypedReading) -> dict[str, Any]:
    rows = typed.rows(table)
    columns = [c for c in columns_json(table, gettext) if not c["isAdvanced"] or any(c["key"] in row for row in rows)]

    def cell(row: int, column: dict[str, Any]) -> dict[str, Any]:
        text, made = rows[row].get(column["key"], ""), say(reading.made.get((table, row), {}).get(column["key"]))
        shown = (column["choices"] or {}).get(text, text) or made
        return {"text": shown, "is_number": column["isNumber"], "is_made": not text and not column["isComputed"]}

    cells = [[cell(row, column) for column in columns] for row in range(len(rows))]
    return {"key": table, "title": TABLES[table].label, "columns": columns, "rows": cells}


def _answer(request: Request, boring: Boring) -> JsonResponse:
    try:
        sent = Sent.model_validate_json(request.body)
    except ValueError:
        raise BadRequest("not the editor's request") from None
    stored = boring.to_domain() if boring.pk else None
    reading = TypedReading(sent.log, gettext, stored)
    answer: dict[str, Any] = {}
    is_stale = bool(boring.pk) and sent.version != boring.version
    if sent.save and not reading.errors and not is_stale:
        try:
            answer["saved"] = _save(request, boring, reading)
        except editing.StaleEditError:
            is_stale = True
        except InputError as error:
            reading.notes += [Note("hole", 0, problem.path, "error", problem.message) for problem in error.problems]
    if is_stale:
        answer["conflict"] = _conflict(record_for(request, Boring, boring.pk), sent.log)
    answer |= {
        "notes": [asdict(note) | {"message": say(note.message)} for note in reading.notes],
        "made": [[*place, {key: say(text) for key, text in made.items()}] for place, made in reading.made.items()],
        "figure": ground_figure(reading.boring, None, gettext) if reading.boring.layers or reading.boring.spt else None,
        "depth_m": reading.boring.depth_m,
        "last_test_m": reading.last_test_m,
    }
    return JsonResponse(answer, status=REFUSED if sent.save and "saved" not in answer else 200)


def _save(request: Request, boring: Boring, reading: TypedReading) -> dict[str, Any]:
    is_new = boring.pk is None
    if is_new or reading.boring != boring.to_domain():
        boring.log = reading.boring.to_json()
        editing.save(boring, request.user)
    if is_new:
        messages.success(request, gettext("Saved."))
    return {"version": boring.version, "name": boring.name, "address": boring.get_absolute_url(), "is_new": is_new}


def _conflict(boring: Boring, yours: TypedLog) -> dict[str, Any]:
    theirs = typed_log_of(boring.to_domain())
    last = boring.project.events.filter(verb="boring.changed", data__id=boring.pk).order_by("sequence").last()
    found = list(islice(differences(theirs, yours, gettext), MOST_DIFFERENCES + 1))
    return {
        "version": boring.version,
        "log": theirs.to_json(),
        "who": last.actor_name if last else "",
        "differences": found[:MOST_DIFFERENCES],
        "has_more": len(found) > MOST_DIFFERENCES,
    }


urlpatterns = [
    path("projects/<int:project_id>/borings/new/", new_boring, name="new-boring"),
    path("projects/<int:project_id>/borings/pasted/", read_pasted, name="read-pasted-log"),
    path("borings/<int:boring_id>/", boring_page, name="boring"),
]
