"""`submissions/{id}/report.pdf` and `projects/{id}/results.xlsx`."""

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, status
from rest_framework.request import Request

from calculations.models import Submission
from calculations.presentation.reader import Reader
from calculations.report import issuing
from calculations.report.printing import NotPrintedError
from calculations.report.workbook import project_workbook
from foundations.api.base import Routes
from foundations.api.errors import Errors
from foundations.api.typed import gives, gives_file
from foundations.downloads import download
from foundations.exporters.spreadsheet import XLSX_TYPE
from foundations.models import Project

LANGUAGE = OpenApiParameter(
    "language", enum=[code for code, _name in settings.LANGUAGES], description="By default, as Accept-Language asks."
)


class Unavailable(exceptions.APIException):
    status_code = status.HTTP_503_SERVICE_UNAVAILABLE


class ReportRoutes(Routes):
    @extend_schema(
        operation_id="submissions_report_pdf",
        parameters=[LANGUAGE],
        responses=gives_file(issuing.PDF_TYPE) | gives(Errors, 409) | gives(Errors, 503),
    )
    def report(self, request: Request, pk: int) -> HttpResponse:
        """The calculation report. Until approval it is a draft. After it, the same bytes come back for ever."""
        submission = get_object_or_404(Submission.objects.visible_to(self.actor), pk=pk)
        language = issuing.chosen_language(request.query_params.get("language"))
        try:
            pdf = issuing.report_pdf(submission, language)
        except NotPrintedError as error:
            raise Unavailable(error.problems[0].message.translated(gettext)) from None
        response = download(pdf, issuing.PDF_TYPE, issuing.file_name(submission, language))
        response["Content-Language"] = language
        return response

    @extend_schema(operation_id="projects_results_xlsx", responses=gives_file(XLSX_TYPE))
    def workbook(self, request: Request, pk: int) -> HttpResponse:
        """The latest result of every calculation, in SI units, with its hash, review state and out-of-date flag."""
        project = get_object_or_404(Project.objects.visible_to(self.actor), pk=pk)
        return download(project_workbook(project, Reader(gettext)), XLSX_TYPE, f"{project.name[:60]}.xlsx")


urlpatterns = [
    path(route, ReportRoutes.as_view({"get": action}, detail=True), name=name)
    for route, action, name in (
        ("submissions/<int:pk>/report.pdf", "report", "submissions-report"),
        ("projects/<int:pk>/results.xlsx", "workbook", "projects-results"),
    )
]
