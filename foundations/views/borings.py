"""A project's borings: the list, the section and the plan, and the files that go out."""

from pathlib import PurePosixPath

from django.core.paginator import Paginator
from django.db.models import Count, F
from django.http import Http404, HttpResponse
from django.urls import path
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_POST

from foundations.access import Right
from foundations.downloads import download
from foundations.exporters.boring_ags import boring_ags
from foundations.exporters.boring_table import Language, boring_csv, boring_xlsx, template_csv, template_xlsx
from foundations.models import Boring
from foundations.plots.boring_plan import Spot, plan_figure
from foundations.plots.boring_section import section_figure
from foundations.views.shortcuts import Request, delete_and_leave, project_for, project_page, record_for, whole_number

BORINGS_A_PAGE = 100
MOST_SIDE_BY_SIDE = 12
_MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_BYTES = "application/octet-stream"


def boring_list(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    rows = project.borings.values("pk", "name", "depth_m", "updated_at").annotate(
        elevation_m=F("log__ground_elevation_m"),
        water_m=F("log__groundwater_depth_m"),
        file_name=F("source_file__name"),
        pile_count=Count("piles"),
    )
    page = Paginator(rows.order_by("name", "pk"), BORINGS_A_PAGE).get_page(request.GET.get("page"))
    wanted = [pk for typed in request.GET.getlist("show") if (pk := whole_number(typed))] or [row["pk"] for row in page]
    shown = list(project.borings.filter(pk__in=wanted[:MOST_SIDE_BY_SIDE]))
    logs = [boring.to_domain() for boring in shown]
    levelled = [log for log in logs if log.ground_elevation_m is not None]
    places = project.borings.values_list("name", "x_m", "y_m", "log__latitude_deg", "log__longitude_deg")
    plan, unplaced = plan_figure([Spot(*place) for place in places], gettext)
    context = {
        "tab": "borings",
        "page": page,
        "shown": {boring.pk for boring in shown},
        "most_shown": MOST_SIDE_BY_SIDE,
        "section": section_figure(levelled or logs, gettext) if logs else None,
        "unlevelled": [log.name for log in logs if levelled and log.ground_elevation_m is None],
        "plan": plan,
        "unplaced": unplaced,
    }
    return project_page(request, project, "borings/list.html", context)


def export(request: Request, boring_id: int, kind: str) -> HttpResponse:
    record = record_for(request, Boring, boring_id)
    if kind == "ags":
        return download(boring_ags(record.to_domain(), record.project.name), _BYTES, f"{record.name}.ags")
    if kind not in _MEDIA_TYPES:
        raise Http404
    write = boring_csv if kind == "csv" else boring_xlsx
    return download(write(record.to_domain(), _language()), _MEDIA_TYPES[kind], f"{record.name}.{kind}")


def original(request: Request, boring_id: int) -> HttpResponse:
    source = record_for(request, Boring, boring_id).source_file
    if source is None:
        raise Http404
    return download(bytes(source.content), _BYTES, PurePosixPath(source.name).name)


def template(request: Request, kind: str) -> HttpResponse:
    if kind not in _MEDIA_TYPES:
        raise Http404
    write = template_csv if kind == "csv" else template_xlsx
    return download(write(_language()), _MEDIA_TYPES[kind], f"boring-template.{kind}")


@require_POST
def delete(request: Request, boring_id: int) -> HttpResponse:
    return delete_and_leave(request, record_for(request, Boring, boring_id, Right.EDIT), "borings")


def _language() -> Language:
    return "ja" if get_language() == "ja" else "en"


urlpatterns = [
    path("projects/<int:project_id>/borings/", boring_list, name="borings"),
    path("borings/template.<slug:kind>", template, name="boring-template"),
    path("borings/<int:boring_id>/log.<slug:kind>", export, name="export-boring"),
    path("borings/<int:boring_id>/original/", original, name="boring-original"),
    path("borings/<int:boring_id>/delete/", delete, name="delete-boring"),
]
