"""`projects/{id}/site/`, and adopting the shortest pile."""

from collections import Counter
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from calculations import review
from calculations.api.jobs import JobSerializer, accepted
from calculations.api.submissions import SubmissionSerializer
from calculations.models import Calculation
from calculations.site.adoption import adopt
from calculations.site.choice import SiteChoice
from calculations.site.run import run_site
from calculations.site.sheets import SHEETS
from calculations.site.sorting import ORDERS, sorted_rows
from calculations.site.submitting import submit_site
from calculations.site.table import SETTLEMENT_METHODS, STATE_LABELS, Row, SiteTable, State
from foundations.access import Right, require
from foundations.api.base import Id, ProjectPartRoutes, Routes
from foundations.api.errors import Error
from foundations.api.typed import gives, gives_file, takes
from foundations.api.wire import body
from foundations.domain.errors import InputError
from foundations.domain.schema import Model
from foundations.domain.text import _
from foundations.downloads import download
from foundations.exporters.schedule import MEDIA_TYPES, table_file

SETTLEMENT = OpenApiParameter(
    "settlement", enum=SETTLEMENT_METHODS, description="The method that gives the settlement."
)
STATE = OpenApiParameter("state", enum=list(STATE_LABELS))
SORT = OpenApiParameter("sort", enum=ORDERS, description="By default, the most pressing first.")
PAGES = [OpenApiParameter("page", int), OpenApiParameter("page_size", int)]
SHEET = OpenApiParameter("sheet", enum=list(SHEETS), location="path")
KIND = OpenApiParameter("kind", enum=list(MEDIA_TYPES), location="path")


class SiteSummary(TypedDict):
    """`choice` and `job` are those of the last run. `states` counts the piles."""

    choice: SiteChoice | None
    job: int | None
    states: dict[State, int]


class SiteCalculation(TypedDict):
    """`revision` and `ratio` are null unless the result is for the present inputs."""

    calculation: int | None
    state: State
    edited_by_hand: bool
    revision: int | None
    ratio: float | None
    errors: list[Error]


class SitePile(TypedDict):
    """`is_partial`: a result of this pile or of a neighbour is missing, so the true values may be greater."""

    pile: int
    mark: str
    x_m: float | None
    y_m: float | None
    state: State
    governing_ratio: float | None
    governing_method: str | None
    settlement_mm: float | None
    differential_settlement_mm: float | None
    angular_distortion_rad: float | None
    neighbour: int | None
    span_m: float | None
    is_partial: bool
    methods: dict[str, SiteCalculation]


class SitePiles(TypedDict):
    count: int
    next: str | None
    previous: str | None
    settlement_method: str | None
    results: list[SitePile]


class AdoptionInput(Model):
    design: int | None = Field(
        None,
        strict=True,
        ge=0,
        description="0 for the pile's own sections, else a row of `sections`. Default: the shortest.",
    )
    revision: Id | None = Field(None, description="If given, it must still be the latest.")


class SiteRoutes(ProjectPartRoutes):
    @extend_schema(operation_id="site_summary", responses=gives(SiteSummary))
    def summary(self, request: Request, project_id: int) -> Response:
        """The methods of the site run, and how the piles stand."""
        table = SiteTable(self.project)
        choice, job_id = (table.run.choice, table.run.job_id) if table.run else (None, None)
        return Response({"choice": choice, "job": job_id, "states": Counter(row.state for row in table.rows)})

    @extend_schema(operation_id="site_run", request=takes(SiteChoice), responses={202: JobSerializer})
    def run(self, request: Request, project_id: int) -> Response:
        """Compute every pile by these methods, as one job. What has not changed is not computed again."""
        require(self.actor, self.project, Right.EDIT)
        return accepted(run_site(self.project, self.actor, body(request)))

    @extend_schema(operation_id="site_run_again", request=None, responses={202: JobSerializer})
    def rerun(self, request: Request, project_id: int) -> Response:
        """Run the last choice of methods again, on new piles too."""
        return accepted(run_site(self.project, self.actor))

    @extend_schema(operation_id="site_piles", parameters=[SETTLEMENT, STATE, SORT, *PAGES], responses=gives(SitePiles))
    def piles(self, request: Request, project_id: int) -> Response:
        """The site's table. Pile-to-pile interaction is left out of the settlements."""
        table = self._table()
        state, order = self._one_of("state", list(STATE_LABELS)), self._one_of("sort", ORDERS) or "state"
        rows: Any = sorted_rows([row for row in table.rows if state in ("", row.state)], order)
        response = self.get_paginated_response([_described(row) for row in self.paginate_queryset(rows) or ()])
        response.data["settlement_method"] = table.settlement_method
        return response

    @extend_schema(
        operation_id="site_sheet", parameters=[SHEET, KIND, SETTLEMENT], responses=gives_file(*MEDIA_TYPES.values())
    )
    def sheet(self, request: Request, project_id: int, sheet: str, kind: str) -> HttpResponse:
        """The head springs for a frame model, or the site's table, in kN and metres."""
        if sheet not in SHEETS or kind not in MEDIA_TYPES:
            raise Http404
        content = table_file(SHEETS[sheet](self._table(), gettext), kind, sheet)
        return download(content, MEDIA_TYPES[kind], f"{self.project.name} {sheet}.{kind}")

    @extend_schema(operation_id="site_submit", request=takes(review.Cover), responses={201: SubmissionSerializer})
    def submit(self, request: Request, project_id: int) -> Response:
        """Send all of the site run's calculations as one submission. Refused with 409 while any pile lacks a result."""
        require(self.actor, self.project, Right.EDIT)
        submission = submit_site(self.project, self.actor, **review.Cover.parse(body(request)).to_json())
        return Response(SubmissionSerializer(submission).data, status.HTTP_201_CREATED)

    def _table(self) -> SiteTable:
        return SiteTable(self.project, self.request.query_params.get("settlement"))

    def _one_of(self, key: str, allowed: list[Any]) -> str:
        value = self.request.query_params.get(key, "")
        if value and value not in allowed:
            raise InputError.at(key, _("Must be one of: {expected}.", expected=allowed))
        return value


class AdoptionRoutes(Routes):
    @extend_schema(operation_id="calculations_adopt", request=takes(AdoptionInput), responses={202: JobSerializer})
    def adopt(self, request: Request, pk: int) -> Response:
        """Give the pile the sections that this `shortest-pile` search found, and run its calculations again.

        Other piles of its type stay as they are. A result that is out of date is refused with 412.
        """
        calculation = get_object_or_404(Calculation.objects.visible_to(self.actor), pk=pk)
        require(self.actor, calculation.project, Right.EDIT)
        given = AdoptionInput.parse(body(request))
        return accepted(adopt(calculation, self.actor, given.design, given.revision))


def _described(row: Row) -> SitePile:
    return {
        "pile": row.pile.pk,
        "mark": row.pile.mark,
        "x_m": row.pile.x_m,
        "y_m": row.pile.y_m,
        "state": row.state,
        "governing_ratio": row.ratio,
        "governing_method": row.governing.method.name if row.governing else None,
        "settlement_mm": row.settlement_mm,
        "differential_settlement_mm": row.differential_mm,
        "angular_distortion_rad": row.distortion,
        "neighbour": row.neighbour.pk if row.neighbour else None,
        "span_m": row.span_m,
        "is_partial": row.lacks_a_neighbour or not row.is_complete,
        "methods": {
            name: {
                "calculation": cell.calculation_id,
                "state": cell.state,
                "edited_by_hand": cell.is_adjusted,
                "revision": cell.revision_id,
                "ratio": cell.ratio,
                "errors": [{"path": p.path, "message": p.message.translated(gettext)} for p in cell.problems],
            }
            for name, cell in row.cells.items()
        },
    }


urlpatterns = [
    path(
        "calculations/<int:pk>/adopt/",
        AdoptionRoutes.as_view({"post": "adopt"}, detail=True),
        name="calculations-adopt",
    ),
    *(
        path(
            f"projects/<int:project_id>/site/{route}",
            SiteRoutes.as_view({verb: action}, detail=True),
            name=f"site-{action}",
        )
        for route, verb, action in (
            ("", "get", "summary"),
            ("run/", "post", "run"),
            ("rerun/", "post", "rerun"),
            ("piles/", "get", "piles"),
            ("submit/", "post", "submit"),
            ("<slug:sheet>.<slug:kind>", "get", "sheet"),
        )
    ),
]
