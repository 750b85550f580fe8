"""`jobs/`."""

from django.urls import reverse
from django.utils.translation import gettext
from django_filters import ChoiceFilter
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.jobs import queue
from calculations.models import Job
from foundations.api.base import RecordRoutes
from foundations.api.filters import RecordFilters


class JobSerializer(serializers.ModelSerializer[Job]):
    failure = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = read_only_fields = (
            *("id", "project", "state", "total", "done", "unchanged", "refused", "failure"),
            *("author_name", "created_at", "finished_at"),
        )

    def get_failure(self, job: Job) -> str | None:
        return job.failure_text.translated(gettext) if job.failure_text else None


class JobFilters(RecordFilters):
    state = ChoiceFilter(choices=Job.State.choices)


class JobRoutes(RecordRoutes):
    """Queued work. Poll a job until its `state` is neither `queued` nor `running`.

    `unchanged` and `refused` count among `done`. A refused calculation tells why in its `errors`.
    """

    queryset = Job.objects.defer("calculation_ids")
    serializer_class = JobSerializer
    filterset_class = JobFilters

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def cancel(self, request: Request, pk: int) -> Response:
        """Stop the job. What it has stored stays, and a job that has ended stays as it is."""
        queue.cancel(self.get_object(), self.actor)
        return self.show(pk)


def accepted(job: Job) -> Response:
    """The answer to long work: 202, with the job to poll. Declare it as `responses={202: JobSerializer}`."""
    job.refresh_from_db()
    location = reverse("api:jobs-detail", args=[job.pk])
    return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED, headers={"Location": location})


ROUTES = {"jobs": JobRoutes}
