"""`load-tests/` and `curve-sets/`. A stored measurement is one of `calculations/`."""

from typing import Any

from django.conf import settings
from django.utils.translation import gettext
from django_filters import CharFilter
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from calculations.api.calculations import CalculationSerializer
from calculations.measured.curve_sets import MOST_TESTS, save_curve_set
from calculations.measured.layers import apply_to_layers
from calculations.measured.load_tests import Candidate, candidates, import_load_tests, read_given
from calculations.methods.settlement.custom_curves import CurveSet
from calculations.models import Calculation, ProjectCurveSet
from foundations.access import Right
from foundations.api.base import EditableRoutes, Id, InProject, Routes, related
from foundations.api.borings import Answers, BoringRecordSerializer, ImportQuestion, UploadField
from foundations.api.filters import MAX_ID, EditableFilters
from foundations.api.typed import gives, json_field, takes
from foundations.api.wire import body, refuse_above
from foundations.domain.boring import MAX_LAYERS
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.json_input import read_json
from foundations.domain.text import _
from foundations.importers.limits import MAX_FILE_BYTES
from foundations.importers.load_tests import LoadTestReading
from foundations.models import Boring, Pile, Project


class LoadTestTableSerializer(serializers.Serializer[Any]):
    project = serializers.IntegerField(min_value=1, max_value=MAX_ID)
    file = UploadField(required=False, allow_empty_file=True, help_text="CSV or xlsx.")
    text = serializers.CharField(required=False, trim_whitespace=False, help_text="A table, in place of a file.")
    mappings = serializers.CharField(required=False, help_text="A JSON object: a question's key to one of its choices.")
    pile = serializers.IntegerField(
        required=False, min_value=1, max_value=MAX_ID, help_text="By default, the pile whose mark is the test's name."
    )


class LoadTestFound(TypedDict):
    name: str
    pile: int | None
    options: dict[str, Any]
    refusal: str | None
    no_fit: str | None


class LoadTestsRead(TypedDict):
    tests: list[LoadTestFound]
    warnings: list[str]
    questions: list[ImportQuestion]


class LoadTestsImportedSerializer(serializers.Serializer[Any]):
    calculations = CalculationSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())


class LayersInput(InProject):
    calculation: Id = Field(description="A current `settlement-record` or `lateral-test`.")
    boring: Id
    layers: tuple[Id, ...] = Field(min_length=1, max_length=MAX_LAYERS, description="Counted from 1 at the top.")
    revision: Id | None = Field(None, description="Refuse unless this is still the calculation's latest.")
    version: Id | None = Field(None, description="Refuse unless this is still the boring's version.")


class LoadTestRoutes(Routes):
    @extend_schema(operation_id="load_tests_read", request=LoadTestTableSerializer, responses=gives(LoadTestsRead))
    @action(["POST"], detail=False, parser_classes=[MultiPartParser])
    def read(self, request: Request) -> Response:
        """What `import/` would store, and the questions that the table leaves open. Stores nothing."""
        _project, reading, found = self._read(request)
        return Response(
            {
                "tests": [_described(each) for each in found],
                "warnings": [warning.translated(gettext) for warning in reading.warnings],
                "questions": [question.to_json(gettext) for question in reading.questions],
            }
        )

    @extend_schema(
        operation_id="load_tests_import", request=LoadTestTableSerializer, responses={201: LoadTestsImportedSerializer}
    )
    @action(["POST"], detail=False, url_path="import", parser_classes=[MultiPartParser])
    def import_table(self, request: Request) -> Response:
        """Store each static load test of a table as a `load-test-fit`. One that has no fit gets `"fit": false`."""
        project, reading, found = self._read(request)
        refuse_if_any(Problem(f"mappings.{question.key}", question.message) for question in reading.questions)
        unfitted = [
            _("{where}: {message}", where=each.read.name, message=reason) if each.read.name else reason
            for each in found
            if (reason := each.outcome.reason)
        ]
        imported = {
            "calculations": import_load_tests(project, self.actor, found),
            "warnings": [warning.translated(gettext) for warning in (*reading.warnings, *unfitted)],
        }
        return Response(LoadTestsImportedSerializer(imported).data, status.HTTP_201_CREATED)

    @extend_schema(operation_id="load_tests_apply", request=takes(LayersInput), responses=BoringRecordSerializer)
    @action(["POST"], detail=False, url_path="apply-to-layers")
    def apply(self, request: Request) -> Response:
        """Write a settlement record's mv and cv, or a lateral test's kh, into layers of a boring."""
        given = LayersInput.parse(body(request))
        project = self.project_named(given.project, Right.EDIT)
        source = related(Calculation, project, given.calculation, "calculation")
        boring = related(Boring, project, given.boring, "boring")
        apply_to_layers(source, self.actor, boring, given.layers, revision_id=given.revision, version=given.version)
        return Response(BoringRecordSerializer(boring).data)

    def _read(self, request: Request) -> tuple[Project, LoadTestReading, list[Candidate]]:
        refuse_above(request, MAX_FILE_BYTES + settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
        upload = LoadTestTableSerializer(data=request.data)
        upload.is_valid(raise_exception=True)
        given = upload.validated_data
        project = self.project_named(given["project"], Right.EDIT)
        if ("file" in given) == ("text" in given):
            raise InputError.at("file", _("Send either a file or a text."))
        try:
            mappings = read_json(given.get("mappings", "{}").encode())
        except InputError as error:
            raise InputError(problem.under("mappings") for problem in error.problems) from None
        answers = Answers.parse({"mappings": mappings}).mappings
        try:
            reading = read_given(given.get("file"), given.get("text", ""), answers)
        except InputError as error:
            raise InputError(p.under("file" if "file" in given else "text") for p in error.problems) from None
        return project, reading, candidates(project, reading, related(Pile, project, given.get("pile"), "pile"))


def _described(test: Candidate) -> LoadTestFound:
    outcome = test.outcome
    reason = outcome.reason.translated(gettext) if outcome.reason else None
    return {
        "name": test.read.name,
        "pile": test.pile.pk if test.pile else None,
        "options": outcome.options,
        "refusal": None if outcome.result else reason,
        "no_fit": reason if outcome.result else None,
    }


class CurveSetInput(InProject):
    constants: CurveSet


class CurveFitInput(InProject):
    name: str = Field(max_length=200)
    calculations: tuple[Id, ...] = Field(
        min_length=1, max_length=MOST_TESTS, description="Current `instrumented-test`s, or one `curve-regression`."
    )


class CurveSetRecordSerializer(serializers.ModelSerializer[ProjectCurveSet]):
    constants = json_field(CurveSet)

    class Meta:
        model = ProjectCurveSet
        fields = read_only_fields = (
            "id",
            "project",
            "name",
            "constants",
            "source",
            "version",
            "created_at",
            "updated_at",
        )


class CurveSetFilters(EditableFilters):
    name = CharFilter()


class CurveSetRoutes(EditableRoutes):
    """A project's own load-transfer curves. To use one, give `constants` as the option `curve_set`."""

    queryset = ProjectCurveSet.objects.order_by("id")
    serializer_class = CurveSetRecordSerializer
    filterset_class = CurveSetFilters
    input_type = CurveSetInput

    def fill(self, record: ProjectCurveSet, given: CurveSetInput) -> None:
        record.constants = given.constants.to_json()

    def store(self, record: ProjectCurveSet, version: int | None) -> None:
        try:
            super().store(record, version)
        except InputError as error:
            raise type(error)(p.under("constants") if p.path else p for p in error.problems) from None

    @extend_schema(request=takes(CurveFitInput), responses={201: CurveSetRecordSerializer})
    @action(["POST"], detail=False)
    def fit(self, request: Request) -> Response:
        """Save a test's curves as a set. Several tests first make a `curve-regression`, which becomes `source`."""
        given = CurveFitInput.parse(body(request))
        saved = save_curve_set(
            self.project_named(given.project, Right.EDIT), self.actor, given.name, given.calculations
        )
        return self.show(saved.pk, status.HTTP_201_CREATED)


ROUTES = {"load-tests": LoadTestRoutes, "curve-sets": CurveSetRoutes}
