"""`borings/`, with files in and out."""

from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import Any

from django.http import Http404, HttpResponse
from django.utils.translation import get_language, gettext
from django_filters import CharFilter
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from foundations.access import Right
from foundations.api.base import EditableRoutes, Id, InProject
from foundations.api.filters import MAX_ID, EditableFilters
from foundations.api.typed import gives, gives_file, json_field
from foundations.boring_import import Choice, holes_of, import_borings, read_uploads
from foundations.domain import boring as domain
from foundations.domain.errors import InputError
from foundations.domain.json_input import read_json
from foundations.domain.schema import Model, words
from foundations.domain.text import Text, _
from foundations.downloads import download
from foundations.exporters.boring_ags import boring_ags
from foundations.exporters.boring_table import Language, boring_csv, boring_xlsx
from foundations.exporters.spreadsheet import CSV_TYPE, XLSX_TYPE
from foundations.importers import Notice, Reading
from foundations.models import Boring, Project

AGS_TYPE = "text/plain; charset=utf-8"
BYTES_TYPE = "application/octet-stream"


class BoringInput(InProject):
    log: domain.Boring


class BoringLineSerializer(serializers.ModelSerializer[Boring]):
    class Meta:
        model = Boring
        fields: tuple[str, ...] = (
            *("id", "project", "name", "depth_m", "x_m", "y_m", "sha256"),
            *("version", "created_at", "updated_at"),
        )
        read_only_fields = fields


class BoringRecordSerializer(BoringLineSerializer):
    log = json_field(domain.Boring)
    source_file = serializers.CharField(source="source_file.name", read_only=True, allow_null=True)
    import_warnings = serializers.SerializerMethodField()

    class Meta(BoringLineSerializer.Meta):
        fields = (*BoringLineSerializer.Meta.fields, "log", "source_file", "import_warnings")

    def get_import_warnings(self, boring: Boring) -> list[str]:
        return [Text.from_data(warning).translated(gettext) for warning in boring.import_warnings]


@extend_schema_field({"type": "string", "format": "binary"})
class UploadField(serializers.FileField):
    pass


class UploadSerializer(serializers.Serializer[Any]):
    project = serializers.IntegerField(min_value=1, max_value=MAX_ID)
    files = serializers.ListField(child=UploadField(allow_empty_file=True), min_length=1)
    mappings = serializers.CharField(required=False, help_text="A JSON object: a question's key to one of its choices.")


class ChosenUploadSerializer(UploadSerializer):
    holes = serializers.CharField(
        required=False,
        help_text='A JSON object: from a key that `read/` gave to {"name"}, with "replaces_version" to replace the log '
        "of the boring that has that name and version. Without it, every hole is stored.",
    )


class ChosenHole(Model):
    name: str = words(_("Name"), 200)
    replaces_version: Id | None = None


class Answers(Model):
    mappings: dict[str, str] = {}
    holes: dict[str, ChosenHole] | None = None


class ImportedSerializer(serializers.Serializer[Any]):
    borings = BoringRecordSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())
    refusals = serializers.ListField(child=serializers.CharField(), help_text="Files and holes that were not read.")


class ImportQuestion(TypedDict):
    key: str
    message: str
    choices: dict[str, str]
    examples: list[str]
    column: int
    headers: list[str]
    rows: list[list[str]]


class FilesRead(TypedDict):
    """`keys` name the `borings`, in their order, for the `holes` of `import/`."""

    borings: list[domain.Boring]
    keys: list[str]
    warnings: list[str]
    refusals: list[str]
    questions: list[ImportQuestion]


class BoringFilters(EditableFilters):
    name = CharFilter()


class BoringRoutes(EditableRoutes):
    """A borehole log. `log` is a case's `boring`, and lists leave it out."""

    queryset = Boring.objects.defer("log", "import_warnings").order_by("id")
    filterset_class = BoringFilters
    input_type = BoringInput

    def get_serializer_class(self) -> type[BoringLineSerializer]:
        return BoringLineSerializer if self.action == "list" else BoringRecordSerializer

    def fill(self, record: Boring, given: BoringInput) -> None:
        record.log = given.log.to_json()

    def store(self, record: Boring, version: int | None) -> None:
        try:
            super().store(record, version)
        except InputError as error:
            raise type(error)(p.under("log") if p.path else p for p in error.problems) from None

    @extend_schema(operation_id="borings_read_files", request=UploadSerializer, responses=gives(FilesRead))
    @action(["POST"], detail=False, parser_classes=[MultiPartParser])
    def read(self, request: Request) -> Response:
        """What `import/` would store, and the questions that a table leaves open. Stores nothing."""
        reading = self._read_upload(UploadSerializer(data=request.data))[1]
        return Response(
            {
                "borings": [read.boring.to_json() for read in reading.borings],
                "keys": list(holes_of(reading)),
                "warnings": _sentences(reading.all_warnings),
                "refusals": _sentences(reading.refusals),
                "questions": [question.to_json(gettext) for question in reading.questions],
            }
        )

    @extend_schema(
        operation_id="borings_import_files", request=ChosenUploadSerializer, responses={201: ImportedSerializer}
    )
    @action(["POST"], detail=False, url_path="import", parser_classes=[MultiPartParser])
    def import_files(self, request: Request) -> Response:
        """Store the chosen holes of XML, AGS, CSV, xlsx or zip files, or all, numbering a name that is taken."""
        project, reading, holes = self._read_upload(ChosenUploadSerializer(data=request.data))
        choices = None if holes is None else {key: Choice(h.name, h.replaces_version) for key, h in holes.items()}
        imported = {
            "borings": import_borings(project, self.actor, reading, choices),
            "warnings": _sentences(reading.warnings),
            "refusals": _sentences(reading.refusals),
        }
        return Response(ImportedSerializer(imported).data, status.HTTP_201_CREATED)

    @extend_schema(operation_id="borings_log_csv", responses=gives_file(CSV_TYPE))
    @action(["GET"], detail=True, url_path="log.csv")
    def csv(self, request: Request, pk: int) -> HttpResponse:
        boring = self.get_object()
        return download(boring_csv(boring.to_domain(), _language()), CSV_TYPE, f"{boring}.csv")

    @extend_schema(operation_id="borings_log_xlsx", responses=gives_file(XLSX_TYPE))
    @action(["GET"], detail=True, url_path="log.xlsx")
    def xlsx(self, request: Request, pk: int) -> HttpResponse:
        boring = self.get_object()
        return download(boring_xlsx(boring.to_domain(), _language()), XLSX_TYPE, f"{boring}.xlsx")

    @extend_schema(operation_id="borings_log_ags", responses=gives_file(AGS_TYPE))
    @action(["GET"], detail=True, url_path="log.ags")
    def ags(self, request: Request, pk: int) -> HttpResponse:
        boring = self.get_object()
        return download(boring_ags(boring.to_domain(), boring.project.name), AGS_TYPE, f"{boring}.ags")

    @extend_schema(responses=gives_file(BYTES_TYPE))
    @action(["GET"], detail=True)
    def original(self, request: Request, pk: int) -> HttpResponse:
        """The file that the boring was read from."""
        source = self.get_object().source_file
        if source is None:
            raise Http404
        return download(bytes(source.content), BYTES_TYPE, PurePosixPath(source.name).name)

    def _read_upload(self, upload: UploadSerializer) -> tuple[Project, Reading, dict[str, ChosenHole] | None]:
        upload.is_valid(raise_exception=True)
        given = upload.validated_data
        project = self.project_named(given["project"], Right.EDIT)
        answers = Answers.parse({key: _json_in(given, key) for key in Answers.model_fields if key in given})
        return project, read_uploads(given["files"], answers.mappings), answers.holes


def _json_in(form: dict[str, Any], key: str) -> Any:
    try:
        return read_json(form[key].encode())
    except InputError as error:
        raise InputError(problem.under(key) for problem in error.problems) from None


def _sentences(notices: Iterable[Notice]) -> list[str]:
    return [notice.text.translated(gettext) for notice in notices]


def _language() -> Language:
    return "ja" if get_language() == "ja" else "en"


ROUTES = {"borings": BoringRoutes}
