"""`revisions/`: the results, for programs that pull them."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args

from django.db.models import F, Q, QuerySet
from django.http import Http404, HttpResponse
from django_filters import ChoiceFilter
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from calculations.api.case_types import any_case
from calculations.api.revision_states import RevisionState, with_states
from calculations.methods import Result, all_methods
from calculations.methods.core.result import Scalar
from calculations.models import Revision
from foundations.api.base import RecordRoutes
from foundations.api.filters import FlagFilter, IdFilter, RecordFilters, TimeFilter
from foundations.api.typed import JSON, gives_file, json_field
from foundations.api.wire import wants_csv
from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.downloads import download
from foundations.exporters.spreadsheet import CSV_TYPE, XLSX_TYPE, csv_bytes, xlsx_bytes

MOST_CSV_ROWS = 50_000


class RevisionSerializer(serializers.ModelSerializer[Revision]):
    pile = serializers.IntegerField(source="pile_id", read_only=True, allow_null=True)
    state = json_field(RevisionState)
    is_latest = serializers.BooleanField(read_only=True, help_text="No later run of its calculation exists.")
    submission = serializers.IntegerField(source="submission_id", read_only=True, allow_null=True)
    approved_at = serializers.DateTimeField(read_only=True, allow_null=True)
    changed_at = serializers.DateTimeField(read_only=True, help_text="When it was made, or its review last moved.")
    summary = json_field(dict[str, Scalar])

    class Meta:
        model = Revision
        fields: tuple[str, ...] = (
            *("id", "project", "calculation", "number", "pile", "subject", "label", "method", "state", "is_latest"),
            *("submission", "passed", "ratio", "warning_count", "sha256", "engine_version", "author_name"),
            *("created_at", "approved_at", "changed_at", "summary"),
        )
        read_only_fields = fields


class WholeRevisionSerializer(RevisionSerializer):
    case = json_field(any_case())
    result = json_field(Result)

    class Meta(RevisionSerializer.Meta):
        fields = (*RevisionSerializer.Meta.fields, "case", "result")


class RevisionFilters(RecordFilters):
    calculation = IdFilter("calculation_id")
    pile = IdFilter("calculation__pile_id")
    method = ChoiceFilter(choices=[(name, name) for name in all_methods()])
    state = ChoiceFilter(choices=[(state, state) for state in get_args(RevisionState)])
    approved = FlagFilter(method="by_approval", help_text="Only the approved revision in force of each calculation.")
    latest = FlagFilter("is_latest", help_text="Only the last revision of each calculation.")
    changed_since = TimeFilter(
        "changed_at", "gte", help_text="Made, submitted, approved, returned or superseded at or after this time."
    )

    def by_approval(self, found: QuerySet[Revision], name: str, wanted: bool) -> QuerySet[Revision]:
        return found.filter(Q(state="approved") if wanted else ~Q(state="approved"))


class RevisionRoutes(RecordRoutes):
    """One run of a calculation: its case, its result and their hash. Only its standing in review ever changes."""

    queryset = with_states(Revision.objects.defer("document", "headline")).annotate(
        pile_id=F("calculation__pile_id"), is_latest=Q(calculation__latest_id=F("pk"))
    )
    filterset_class = RevisionFilters

    def get_serializer_class(self) -> type[RevisionSerializer]:
        return WholeRevisionSerializer if self.detail else RevisionSerializer

    @extend_schema(
        parameters=[OpenApiParameter("format", enum=["json", "csv"], description="CSV is not paged.")],
        responses={(200, JSON): RevisionSerializer(many=True), **gives_file(CSV_TYPE)},
    )
    def list(self, request: Request, *args: Any, **options: Any) -> Any:
        if not wants_csv(request):
            return super().list(request)
        found = self.filter_queryset(self.get_queryset())[: MOST_CSV_ROWS + 1]
        if len(found) > MOST_CSV_ROWS:
            raise InputError.at("", _("A CSV file takes at most {most} rows. Narrow the filters.", most=MOST_CSV_ROWS))
        return download(csv_bytes(_table(self.get_serializer(found, many=True).data)), CSV_TYPE, "revisions.csv")

    @extend_schema(operation_id="revisions_document", responses={(200, JSON): {"type": "object"}})
    @action(["GET"], detail=True, url_path="document.json")
    def document(self, request: Request, pk: int) -> HttpResponse:
        """The very bytes whose SHA-256 is the revision's `sha256`."""
        revision = self.get_object()
        return download(revision.document.encode(), JSON, f"{revision}.json")

    @extend_schema(operation_id="revisions_profiles_xlsx", responses=gives_file(XLSX_TYPE))
    @action(["GET"], detail=True, url_path="profiles.xlsx")
    def workbook(self, request: Request, pk: int) -> HttpResponse:
        """A sheet for each of the result's profiles."""
        revision = self.get_object()
        sheets = {name: _profile_rows(columns) for name, columns in _profiles(revision.result).items()}
        return download(xlsx_bytes(sheets), XLSX_TYPE, f"{revision}.xlsx")

    @extend_schema(operation_id="revisions_profile_csv", responses=gives_file(CSV_TYPE))
    @action(["GET"], detail=True, url_path="profiles/<slug:name>.csv")
    def profile(self, request: Request, pk: int, name: str) -> HttpResponse:
        """One of the result's profiles, such as `springs`."""
        revision = self.get_object()
        columns = _profiles(revision.result).get(name)
        if columns is None:
            raise Http404
        return download(csv_bytes(_profile_rows(columns)), CSV_TYPE, f"{revision} {name}.csv")


def _table(revisions: Sequence[dict[str, Any]]) -> Iterator[list[object]]:
    """Each summary key is a column, left empty for the methods that lack it."""
    columns = [name for name in RevisionSerializer.Meta.fields if name != "summary"]
    keys = sorted({key for revision in revisions for key in revision["summary"]})
    yield [*columns, *(f"summary.{key}" for key in keys)]
    for revision in revisions:
        yield [*(revision[name] for name in columns), *map(revision["summary"].get, keys)]


def _profiles(result: Result) -> dict[str, dict[str, list[float | None]]]:
    """In the method's order, which the sorted keys of a stored result have lost."""
    return {
        profile["key"]: {
            column["key"]: result["profiles"][profile["key"]][column["key"]] for column in profile["columns"]
        }
        for profile in result["layout"]["profiles"]
    }


def _profile_rows(columns: dict[str, list[float | None]]) -> list[Sequence[object]]:
    return [list(columns), *zip(*columns.values(), strict=True)]


ROUTES = {"revisions": RevisionRoutes}
