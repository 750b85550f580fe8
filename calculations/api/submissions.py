"""`submissions/`: sending revisions for checking, and deciding on them."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django_filters import ChoiceFilter
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import review, standing
from calculations.api.submitted_work import SubmittedWorkRoutes
from calculations.models import Approval, Submission
from foundations.access import Right
from foundations.api.base import Id, InProject, RecordRoutes
from foundations.api.filters import EditableFilters, FlagFilter, IdFilter
from foundations.api.typed import JSON, takes
from foundations.api.wire import body
from foundations.domain.schema import Model, words
from foundations.domain.text import _
from foundations.downloads import download


class SubmissionInput(review.Cover, InProject):
    calculations: list[Id] = Field(
        min_length=1, max_length=review.MOST_CALCULATIONS, description="The latest revision of each is submitted."
    )


class ApprovalInput(Model):
    note: str = words(_("Note"), review.LONGEST_TEXT, default="")


class ReturnInput(Model):
    reason: str = words(_("Reason"), review.LONGEST_TEXT, min_length=1)


class WithdrawalInput(Model):
    reason: str = words(_("Reason"), review.LONGEST_TEXT, default="")


class ApprovalSerializer(serializers.ModelSerializer[Approval]):
    class Meta:
        model = Approval
        fields = read_only_fields = ("approver_name", "created_at", "sha256", "note")


class SubmissionSerializer(serializers.ModelSerializer[Submission]):
    approvals = ApprovalSerializer(many=True, read_only=True)
    approvals_needed = serializers.IntegerField(source="signatures_needed", read_only=True)

    class Meta:
        model = Submission
        fields: tuple[str, ...] = (
            *("id", "project", "number", "title", "note", "state", "sha256", "revision_count", "previous"),
            *("superseded_by", "submitter_name", "created_at", "updated_at", "approvals_needed", "approvals"),
            *("decided_at", "decider_name", "reason"),
        )
        read_only_fields = fields


class WholeSubmissionSerializer(SubmissionSerializer):
    revisions = serializers.SerializerMethodField()
    out_of_date = serializers.SerializerMethodField(help_text="The calculations that have changed since.")
    open_comments = serializers.SerializerMethodField()

    class Meta(SubmissionSerializer.Meta):
        fields = (*SubmissionSerializer.Meta.fields, "revisions", "out_of_date", "open_comments")

    def get_revisions(self, submission: Submission) -> list[int]:
        return list(submission.items.values_list("revision", flat=True))

    def get_out_of_date(self, submission: Submission) -> list[int]:
        return [calculation.pk for calculation in standing.out_of_date(submission)]

    def get_open_comments(self, submission: Submission) -> int:
        return standing.open_threads(submission).count()


class SubmissionFilters(EditableFilters):
    state = ChoiceFilter(choices=Submission.State.choices)
    calculation = IdFilter("items__calculation_id")
    to_check = FlagFilter(method="by_inbox", help_text="Only those that you could approve.")

    def by_inbox(self, found: QuerySet[Submission], name: str, wanted: bool) -> QuerySet[Submission]:
        ids = standing.ids_to_check(self.request.user)
        return found.filter(pk__in=ids) if wanted else found.exclude(pk__in=ids)


class SubmissionRoutes(SubmittedWorkRoutes, RecordRoutes):
    """Revisions sent to a checker. What the submission's standing rules out is refused with 409."""

    queryset = Submission.objects.select_related("project").prefetch_related("approvals").order_by("id")
    filterset_class = SubmissionFilters

    def get_serializer_class(self) -> Any:
        return SubmissionSerializer if self.action == "list" else WholeSubmissionSerializer

    @extend_schema(request=takes(SubmissionInput), responses={201: WholeSubmissionSerializer})
    def create(self, request: Request) -> Response:
        given = SubmissionInput.parse(body(request))
        project = self.project_named(given.project, Right.EDIT)
        submission = review.submit(project, self.actor, given.calculations, title=given.title, note=given.note)
        return self.show(submission.pk, status.HTTP_201_CREATED)

    @extend_schema(request=takes(ApprovalInput))
    @action(["POST"], detail=True)
    def approve(self, request: Request, pk: int) -> Response:
        """Sign. Where two approvers are needed, the first signature leaves `state` at `submitted`."""
        review.approve(self.permitted(Right.CHECK), self.actor, note=ApprovalInput.parse(body(request)).note)
        return self.show(pk)

    @extend_schema(request=takes(ReturnInput))
    @action(["POST"], detail=True, url_path="return", url_name="return")
    def send_back(self, request: Request, pk: int) -> Response:
        """Return it to the engineer, with a reason."""
        review.send_back(self.permitted(Right.CHECK), self.actor, ReturnInput.parse(body(request)).reason)
        return self.show(pk)

    @extend_schema(request=takes(WithdrawalInput))
    @action(["POST"], detail=True)
    def withdraw(self, request: Request, pk: int) -> Response:
        """Take it back before it is decided."""
        review.withdraw(self.permitted(Right.EDIT), self.actor, WithdrawalInput.parse(body(request)).reason)
        return self.show(pk)

    @extend_schema(operation_id="submissions_document", responses={(200, JSON): {"type": "object"}})
    @action(["GET"], detail=True, url_path="document.json")
    def document(self, request: Request, pk: int) -> HttpResponse:
        """The very bytes whose SHA-256 is the submission's `sha256`. They hold the hash of each revision."""
        submission = self.get_object()
        return download(submission.document.encode(), JSON, f"submission-{submission.number}.json")


ROUTES = {"submissions": SubmissionRoutes}
