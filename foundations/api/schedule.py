"""`projects/{id}/schedule/`: the pile schedule in and out."""

from typing import Any

from django.http import HttpResponse
from django.urls import path
from django.utils.translation import get_language, gettext
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from foundations.access import Right, require
from foundations.api.base import Id, ProjectPartRoutes, related
from foundations.api.borings import UploadField
from foundations.api.filters import MAX_ID
from foundations.api.typed import gives, gives_file, takes
from foundations.api.wire import BoundedJsonParser, body, refuse_above
from foundations.domain.schema import Model
from foundations.downloads import download
from foundations.exporters.schedule import MEDIA_TYPES, schedule_rows, table_file
from foundations.importers.schedule import MAX_SCHEDULE_BYTES
from foundations.models import Boring, PileType
from foundations.schedule_import import Change, Plan, exported_lines, import_schedule, plan_import
from foundations.templatetags.pages import say

TYPE_HELP = "For the rows that name none."
BORING_HELP = "For the rows that name none. By default each takes the nearest."


class ScheduleText(Model):
    text: str = Field(strict=True, description="CSV or tab-separated text, with its header row.")
    pile_type: Id | None = Field(None, description=TYPE_HELP)
    boring: Id | None = Field(None, description=BORING_HELP)


class ScheduleUploadSerializer(serializers.Serializer[Any]):
    file = UploadField(allow_empty_file=True, help_text="CSV or xlsx.")
    pile_type = serializers.IntegerField(min_value=1, max_value=MAX_ID, required=False, help_text=TYPE_HELP)
    boring = serializers.IntegerField(min_value=1, max_value=MAX_ID, required=False, help_text=BORING_HELP)


class ScheduledPile(TypedDict):
    mark: str
    change: Change
    pile_type: int
    boring: int | None
    boring_distance_m: float | None


class ScheduleFault(TypedDict):
    row: str
    column: str
    message: str


class ScheduleRead(TypedDict):
    piles: list[ScheduledPile]
    faults: list[ScheduleFault]
    warnings: list[str]
    unread_columns: list[str]


_REQUEST = takes(ScheduleText) | {"multipart/form-data": ScheduleUploadSerializer}


class ScheduleRoutes(ProjectPartRoutes):
    parser_classes = [BoundedJsonParser, MultiPartParser]

    @extend_schema(operation_id="schedule_read", request=_REQUEST, responses=gives(ScheduleRead))
    def read(self, request: Request, project_id: int) -> Response:
        """What `import/` would do, and each row's faults. Stores nothing."""
        return Response(_described(plan_import(self.project, *self._sent(request))))

    @extend_schema(operation_id="schedule_import", request=_REQUEST, responses=gives(ScheduleRead))
    def save(self, request: Request, project_id: int) -> Response:
        """Add piles, and update those whose mark the project has. With any fault, nothing is stored."""
        return Response(_described(import_schedule(self.project, self.actor, *self._sent(request))))

    @extend_schema(operation_id="schedule_csv", responses=gives_file(MEDIA_TYPES["csv"]))
    def csv(self, request: Request, project_id: int) -> HttpResponse:
        """The piles, as `import/` reads them."""
        return self._file("csv")

    @extend_schema(operation_id="schedule_xlsx", responses=gives_file(MEDIA_TYPES["xlsx"]))
    def xlsx(self, request: Request, project_id: int) -> HttpResponse:
        """The piles, as `import/` reads them."""
        return self._file("xlsx")

    def _file(self, kind: str) -> HttpResponse:
        content = table_file(schedule_rows(exported_lines(self.project), get_language()), kind, gettext("Piles"))
        return download(content, MEDIA_TYPES[kind], f"{self.project.name} piles.{kind}")

    def _sent(self, request: Request) -> tuple[bytes | str, PileType | None, Boring | None]:
        require(self.actor, self.project, Right.EDIT)
        if request.content_type.startswith("multipart/"):
            refuse_above(request, 2 * MAX_SCHEDULE_BYTES)
            upload = ScheduleUploadSerializer(data=request.data)
            upload.is_valid(raise_exception=True)
            given = upload.validated_data
            data = given["file"].read()
        else:
            given = ScheduleText.parse(body(request)).to_json()
            data = given["text"]
        pile_type = related(PileType, self.project, given.get("pile_type"), "pile_type")
        return data, pile_type, related(Boring, self.project, given.get("boring"), "boring")


def _described(plan: Plan) -> ScheduleRead:
    return {
        "piles": [
            {
                "mark": row.pile.mark,
                "change": row.change,
                "pile_type": row.pile.pile_type_id,
                "boring": row.pile.boring_id,
                "boring_distance_m": row.boring_distance_m,
            }
            for row in plan.rows
        ],
        "faults": [
            {"row": say(fault.place), "column": say(fault.column), "message": say(fault.message)}
            for fault in plan.faults
        ],
        "warnings": [say(warning) for warning in plan.warnings],
        "unread_columns": [column.header for column in plan.schedule.columns if not column.role],
    }


urlpatterns = [
    path(
        f"projects/<int:project_id>/{route}",
        ScheduleRoutes.as_view({verb: action}, detail=True),
        name=f"schedule-{action}",
    )
    for route, verb, action in (
        ("schedule/read/", "post", "read"),
        ("schedule/import/", "post", "save"),
        ("schedule.csv", "get", "csv"),
        ("schedule.xlsx", "get", "xlsx"),
    )
]
