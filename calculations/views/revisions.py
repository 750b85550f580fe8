"""A revision as it was computed, and its exports."""

import json
from typing import Any

from django.http import Http404, HttpResponse
from django.urls import path

from calculations.cases import Cases
from calculations.models import Revision
from calculations.presentation.rows import ResultRows, profile_table
from calculations.views.listing import submissions_of
from calculations.views.showing import method_title, reader_for, result_context
from foundations.downloads import download
from foundations.exporters.spreadsheet import CSV_TYPE, XLSX_TYPE, csv_bytes, xlsx_bytes
from foundations.models import User
from foundations.views.shortcuts import Request, project_page, record_for


def revision_context(revision: Revision, user: User) -> dict[str, Any]:
    shown = result_context(revision.case, revision.result, reader_for(user))
    return {**shown, "revision": revision, "submission": submissions_of([revision.pk]).get(revision.pk)}


def revision_page(request: Request, revision_id: int) -> HttpResponse:
    revision = record_for(request, Revision, revision_id)
    context = {
        **revision_context(revision, request.user),
        "tab": "calculations",
        "method_title": method_title(revision.method),
        "is_current": Cases().is_current(revision.calculation, revision),
    }
    return project_page(request, revision.project, "calculations/revision.html", context)


def profile_csv(request: Request, revision_id: int, key: str) -> HttpResponse:
    revision = record_for(request, Revision, revision_id)
    if key not in revision.result["profiles"]:
        raise Http404
    table = profile_table(revision.result, key, reader_for(request.user))
    return download(csv_bytes(table), CSV_TYPE, f"{revision} {key}.csv")


def profiles_xlsx(request: Request, revision_id: int) -> HttpResponse:
    revision, reader = record_for(request, Revision, revision_id), reader_for(request.user)
    profiles = ResultRows(revision.result, reader).profiles
    if not profiles:
        raise Http404
    sheets = {f"{n} {title}": profile_table(revision.result, key, reader) for n, (key, title) in enumerate(profiles, 1)}
    return download(xlsx_bytes(sheets), XLSX_TYPE, f"{revision}.xlsx")


def case_json(request: Request, revision_id: int) -> HttpResponse:
    """What `foundations calc` takes."""
    revision = record_for(request, Revision, revision_id)
    content = json.dumps(revision.case, ensure_ascii=False, indent=1).encode()
    return download(content, "application/json", f"{revision}.json")


urlpatterns = [
    path("revisions/<int:revision_id>/", revision_page, name="revision"),
    path("revisions/<int:revision_id>/profiles/<slug:key>.csv", profile_csv, name="revision-csv"),
    path("revisions/<int:revision_id>/profiles.xlsx", profiles_xlsx, name="revision-xlsx"),
    path("revisions/<int:revision_id>/case.json", case_json, name="revision-case"),
]
