"""Importing and exporting the pile schedule. The preview carries the file in the page, so it stores nothing."""

import base64
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import get_language, gettext

from foundations.access import Right
from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.downloads import download
from foundations.exporters.schedule import MEDIA_TYPES, schedule_rows, table_file, template_lines
from foundations.importers.schedule import MAX_SCHEDULE_BYTES
from foundations.models import Project
from foundations.schedule_import import exported_lines, import_schedule, plan_import
from foundations.views.shortcuts import Request, project_for, project_page, whole_number

ROWS_SHOWN = 200


def import_page(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    types, borings = project.pile_types.all(), project.borings.defer("log", "import_warnings")
    pile_type = types.filter(pk=whole_number(request.POST.get("pile_type")) or 0).first()
    boring = borings.filter(pk=whole_number(request.POST.get("boring")) or 0).first()
    context: dict[str, Any] = {
        "tab": "piles",
        "types": types,
        "borings": borings,
        "pile_type": pile_type,
        "boring": boring,
    }
    if request.method == "POST":
        try:
            data = _source(request, context)
            context["plan"] = plan = plan_import(project, data, pile_type, boring)
            context["rows"] = sorted(plan.rows, key=lambda row: row.change == "unchanged")[:ROWS_SHOWN]
            context["faults"] = plan.faults[:ROWS_SHOWN]
            if "save" in request.POST and not plan.faults:
                import_schedule(project, request.user, data, pile_type, boring, previewed_sha256=request.POST["save"])
                message = gettext("Saved the schedule: %(new)d added, %(changed)d changed, %(unchanged)d unchanged.")
                messages.success(request, message % plan.counts)
                return redirect("site", project.pk)
        except InputError as error:
            context["problems"] = error.problems
    refused = bool(context.get("problems") or context.get("faults"))
    return project_page(request, project, "piles/import.html", context, refused=refused)


def _source(request: Request, context: dict[str, Any]) -> bytes | str:
    """A file just chosen, else pasted text, else the file of the last preview."""
    if upload := request.FILES.get("file"):
        data: bytes = upload.read(MAX_SCHEDULE_BYTES + 1)
        name = upload.name
    elif (pasted := request.POST.get("pasted", "")).strip():
        context["pasted"] = pasted
        return pasted
    else:
        try:
            data, name = base64.b64decode(request.POST.get("kept", "")), request.POST.get("kept_name", "")
        except ValueError:
            data = b""
        if not data:
            raise InputError.at("schedule", _("Choose a file, or paste the schedule with its header row."))
    if len(data) <= MAX_SCHEDULE_BYTES:
        context |= {"kept": base64.b64encode(data).decode(), "kept_name": name}
    return data


def export(request: Request, project_id: int, kind: str) -> HttpResponse:
    project = project_for(request, project_id)
    return _download(project, exported_lines(project), kind, "piles")


def template(request: Request, project_id: int, kind: str) -> HttpResponse:
    project = project_for(request, project_id)
    return _download(project, template_lines(str(project.pile_types.first() or "")), kind, "pile-template")


def _download(project: Project, lines: list[dict[str, Any]], kind: str, stem: str) -> HttpResponse:
    if kind not in MEDIA_TYPES:
        raise Http404
    content = table_file(schedule_rows(lines, get_language()), kind, gettext("Piles"))
    return download(content, MEDIA_TYPES[kind], f"{project.name} {stem}.{kind}")


urlpatterns = [
    path("projects/<int:project_id>/piles/import/", import_page, name="import-schedule"),
    path("projects/<int:project_id>/piles/schedule.<slug:kind>", export, name="export-schedule"),
    path("projects/<int:project_id>/piles/template.<slug:kind>", template, name="schedule-template"),
]
