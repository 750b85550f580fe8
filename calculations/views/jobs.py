"""A job's progress, and calling it off."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.http import require_POST

from calculations.cases import with_inputs
from calculations.jobs import queue
from calculations.models import Job
from calculations.views.showing import refusal_complaints
from foundations.access import Right
from foundations.views.shortcuts import Request, project_page, record_for

REFUSALS_SHOWN = 100


def job_page(request: Request, job_id: int) -> HttpResponse:
    job = record_for(request, Job, job_id)
    refused = with_inputs(job.calculations.exclude(refusal=[]))[:REFUSALS_SHOWN]
    context = {"tab": "calculations", "job": job, "refused": [(each, refusal_complaints(each)) for each in refused]}
    return project_page(request, job.project, "jobs/job.html", context)


def job_status(request: Request, job_id: int) -> HttpResponse:
    """Polled by `jobs/status.html`, whose page loads again when the job has ended."""
    job = record_for(request, Job.objects.defer("calculation_ids"), job_id)
    if not job.is_open:
        return HttpResponse(status=204, headers={"HX-Refresh": "true"})
    return project_page(request, job.project, "jobs/status.html", {"job": job})


@require_POST
def cancel_job(request: Request, job_id: int) -> HttpResponse:
    job = record_for(request, Job, job_id, Right.EDIT)
    queue.cancel(job, request.user)
    return redirect(job)


urlpatterns = [
    path("jobs/<int:job_id>/", job_page, name="job"),
    path("jobs/<int:job_id>/status/", job_status, name="job-status"),
    path("jobs/<int:job_id>/cancel/", cancel_job, name="cancel-job"),
]
