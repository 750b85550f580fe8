"""A submission's report, and a project's results as a workbook."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculations.models import Submission
from calculations.report import issuing
from calculations.report.workbook import project_workbook
from calculations.views.showing import reader_for
from foundations.domain.errors import InputError
from foundations.downloads import download
from foundations.exporters.spreadsheet import XLSX_TYPE
from foundations.views.shortcuts import Request, flash_problems, project_for, record_for


@require_safe
@never_cache
def report(request: Request, submission_id: int) -> HttpResponse:
    submission = record_for(request, Submission, submission_id)
    try:
        language = issuing.chosen_language(request.GET.get("language"))
        pdf = issuing.report_pdf(submission, language)
    except InputError as error:
        flash_problems(request, error)
        return redirect(submission)
    return download(pdf, issuing.PDF_TYPE, issuing.file_name(submission, language))


@require_safe
@never_cache
def workbook(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    return download(project_workbook(project, reader_for(request.user)), XLSX_TYPE, f"{project.name[:60]}.xlsx")


urlpatterns = [
    path("submissions/<int:submission_id>/report.pdf", report, name="submission-report"),
    path("projects/<int:project_id>/results.xlsx", workbook, name="project-xlsx"),
]
