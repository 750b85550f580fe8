"""The site's plan and table, and their downloads."""

from collections import Counter
from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext

from calculations.presentation.inputs import case_spec
from calculations.presentation.reader import Reader
from calculations.site.plan import SHOWN, one_in, plan_figure
from calculations.site.run import site_calculations
from calculations.site.sheets import SHEETS, spring_methods
from calculations.site.sorting import ORDERS, sorted_rows
from calculations.site.table import STATE_LABELS, Row, SiteTable
from calculations.standing import approved_items, waiting_items
from calculations.views.showing import reader_for
from foundations.domain.errors import InputError
from foundations.domain.text import Text, _
from foundations.downloads import download
from foundations.exporters.schedule import MEDIA_TYPES, table_file
from foundations.forms.controls import Complaint
from foundations.forms.paths import name_of_path
from foundations.views.shortcuts import Request, flash_problems, project_for, project_page

ROWS_A_PAGE = 100


class Heading(NamedTuple):
    key: str
    label: Text
    unit: str = ""
    is_number: bool = True


HEADINGS = (
    Heading("mark", _("Mark"), is_number=False),
    Heading("state", _("Result"), is_number=False),
    Heading("ratio", _("Governing ratio")),
    Heading("settlement", _("Settlement"), "mm"),
    Heading("differential", _("Differential settlement"), "mm"),
    Heading("distortion", _("Angular distortion")),
    Heading("load", _("Long-term load"), "kN"),
    Heading("type", _("Pile type"), is_number=False),
    Heading("boring", _("Boring"), is_number=False),
)


def site_page(request: Request, project_id: int) -> HttpResponse:
    project, reader = project_for(request, project_id), reader_for(request.user)
    try:
        table = SiteTable(project, request.GET.get("settlement"))
    except InputError as error:
        flash_problems(request, error)
        return redirect("site", project.pk)
    order = typed if (typed := request.GET.get("sort", "")) in ORDERS else "state"
    shown = typed if (typed := request.GET.get("plan", "")) in SHOWN else "ratio"
    state, search = request.GET.get("state", ""), request.GET.get("q", "").strip().casefold()
    rows = [row for row in table.rows if state in ("", row.state) and search in row.pile.mark.casefold()]
    page = Paginator(sorted_rows(rows, order), ROWS_A_PAGE).get_page(request.GET.get("page"))
    counts = Counter(row.state for row in table.rows)
    context = {
        "tab": "site",
        "table": table,
        "page": page,
        "lines": [_line(row, reader) for row in page],
        "headings": [_heading(heading, order, reader) for heading in HEADINGS],
        "order": order,
        "states": [(state, label, counts[state]) for state, label in STATE_LABELS.items() if counts[state]],
        "plan": plan_figure(table, SHOWN[shown], gettext),
        "shown": shown,
        "showable": SHOWN.items() if table.settlement_method else (),
        "other_failing_count": project.calculations.filter(latest__passed=False, pile__isnull=False)
        .exclude(pk__in=site_calculations(project, table.choice))
        .count(),
        "unplaced_count": sum(row.pile.x_m is None for row in table.rows),
        "incomplete_count": sum(not row.is_complete for row in table.rows),
        "has_springs": bool(spring_methods(table)),
        "greatest": _greatest(table.rows),
        **_sign_off(table),
    }
    return project_page(request, project, "site/site.html", context)


def _heading(heading: Heading, order: str, reader: Reader) -> dict[str, Any]:
    """A first click puts the greatest number first."""
    first, second = (f"-{heading.key}", heading.key)[:: 1 if heading.is_number else -1]
    direction = {heading.key: "ascending", f"-{heading.key}": "descending"}.get(order)
    unit = reader.unit(heading.unit)
    return heading._asdict() | {"unit": unit, "direction": direction, "order": second if order == first else first}


def _line(row: Row, reader: Reader) -> dict[str, Any]:
    refused = next((cell for cell in row.cells.values() if cell.problems), None)
    complaint = None
    if refused:
        problem = refused.problems[0]
        complaint = Complaint(name_of_path(case_spec(refused.method.name), problem.path), problem.message)
    return {
        "row": row,
        "label": STATE_LABELS[row.state],
        "load": reader.show(row.pile.head_load_kn, "kN"),
        "distortion": one_in(row.distortion),
        "refused": refused,
        "complaint": complaint,
        "is_adjusted": any(cell.is_adjusted for cell in row.cells.values()),
    }


def _greatest(rows: list[Row]) -> list[dict[str, Any]]:
    tiles = []
    for shown in SHOWN.values():
        if known := [(value, row) for row in rows if (value := shown.value(row)) is not None]:
            value, row = max(known, key=lambda pair: pair[0])
            unit = shown.unit if shown.unit == "mm" else ""
            tiles.append({"label": shown.label, "text": shown.text(value), "unit": unit, "pile": row.pile})
    return tiles


def _sign_off(table: SiteTable) -> dict[str, Any]:
    """Whether the very results in the table are approved, and the submission that any of them waits in."""
    cells = [cell for row in table.rows for cell in row.cells.values()]
    approved = set(approved_items().filter(submission__project=table.project).values_list("revision_id", flat=True))
    waiting = waiting_items().filter(submission__project=table.project).values_list("calculation_id", "submission_id")
    ids = {cell.calculation_id for cell in cells}
    return {
        "is_approved": bool(cells) and all(cell.revision_id in approved for cell in cells),
        "waiting_id": next((submission_id for calculation_id, submission_id in waiting if calculation_id in ids), None),
    }


def export(request: Request, project_id: int, sheet: str, kind: str) -> HttpResponse:
    project = project_for(request, project_id)
    if sheet not in SHEETS or kind not in MEDIA_TYPES:
        raise Http404
    try:
        rows = SHEETS[sheet](SiteTable(project, request.GET.get("settlement")), gettext)
    except InputError as error:
        flash_problems(request, error)
        return redirect("site", project.pk)
    return download(table_file(rows, kind, sheet), MEDIA_TYPES[kind], f"{project.name} {sheet}.{kind}")


urlpatterns = [
    path("projects/<int:project_id>/site/", site_page, name="site"),
    path("projects/<int:project_id>/site/<slug:sheet>.<slug:kind>", export, name="export-site"),
]
