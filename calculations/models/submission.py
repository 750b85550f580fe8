"""Revisions sent to a checker, and the signatures on them. Written only through `calculations.review`."""

import json
from functools import cached_property
from typing import Any, ClassVar, NoReturn

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.models.calculation import Calculation
from calculations.models.revision import Revision
from foundations.models import ProjectRecord
from foundations.models.record import ImmutableError, ProjectRecordQuerySet

RecordManager = models.Manager.from_queryset(ProjectRecordQuerySet)


class SubmissionManager(RecordManager["Submission"]):
    def get_queryset(self) -> ProjectRecordQuerySet["Submission"]:
        """A whole site's document is large, and lists do not need it."""
        return super().get_queryset().defer("document")


class Submission(ProjectRecord):
    """`document` is the very text that was hashed. It holds the hash of each revision, so `sha256` stands for all."""

    class State(models.TextChoices):
        SUBMITTED = "submitted", _("Awaiting check")
        APPROVED = "approved", _("Approved")
        RETURNED = "returned", _("Returned")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        SUPERSEDED = "superseded", _("Superseded")

    SIGNED_STATES = (State.APPROVED, State.SUPERSEDED)

    document = models.TextField()
    sha256 = models.CharField(max_length=64)

    # Copies from the document.
    number = models.PositiveIntegerField()  # counted within the project
    title = models.CharField(max_length=200, blank=True)
    note = models.TextField(blank=True)
    project_name = models.CharField(max_length=200)  # as it was at the time
    previous = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="resubmissions")
    submitter_id = models.BigIntegerField()  # no foreign key: a submission outlives an account
    submitter_name = models.TextField()
    author_ids = models.JSONField()  # all who may not approve it, the submitter among them
    revision_count = models.PositiveIntegerField()
    created_at = models.DateTimeField(db_index=True)

    # What has become of it. Each change is an event.
    state = models.CharField(max_length=10, choices=State, default=State.SUBMITTED, db_index=True)
    approvals_needed = models.PositiveSmallIntegerField(default=1)
    decided_at = models.DateTimeField(null=True, blank=True)  # when it was approved, returned or withdrawn
    decider_name = models.TextField(blank=True)
    reason = models.TextField(blank=True)  # for returning or withdrawing
    superseded_by = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="supersedes")
    updated_at = models.DateTimeField(db_index=True)

    revisions = models.ManyToManyField(Revision, through="SubmittedRevision")

    objects: ClassVar[Any] = SubmissionManager()

    class Meta:
        default_related_name = "submissions"
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_submission_of_a_number")]

    def __str__(self) -> str:
        name = gettext("Submission %(number)s") % {"number": self.number}
        return f"{name} · {self.title}" if self.title else name

    def get_absolute_url(self) -> str:
        return reverse("submission", args=[self.pk])

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise ImmutableError("a submission is never deleted")

    @cached_property
    def content(self) -> dict[str, Any]:
        content: dict[str, Any] = json.loads(self.document)
        return content

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.SUBMITTED

    @property
    def signatures_needed(self) -> int:
        """Asking for a second approver takes hold at once. Dropping the rule spares no submission that is under it."""
        return 2 if self.is_waiting and self.project.requires_second_approver else self.approvals_needed

    @property
    def is_signed(self) -> bool:
        """Approved, even if superseded since."""
        return self.state in self.SIGNED_STATES


def submission_columns(content: dict[str, Any]) -> dict[str, Any]:
    """What the columns of a submission with this content must hold, beside `created_at`."""
    return {
        "project_id": content["project"]["id"],
        "project_name": content["project"]["name"],
        "number": content["number"],
        "title": content["title"],
        "note": content["note"],
        "previous_id": content["previous"] and content["previous"]["id"],
        "submitter_id": content["submitter"]["id"],
        "submitter_name": content["submitter"]["name"],
        "author_ids": content["author_ids"],
        "revision_count": len(content["revisions"]),
    }


class SubmittedRevision(models.Model):
    """One item of a submission. It keeps the revision, and with it the calculation, from being deleted."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="items")
    position = models.PositiveIntegerField()  # from 1
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="submitted_items")
    calculation = models.ForeignKey(Calculation, models.PROTECT, related_name="submitted_items")

    class Meta:
        ordering = ["submission_id", "position"]
        constraints = [
            models.UniqueConstraint(fields=["submission", "position"], name="one_item_of_a_position"),
            models.UniqueConstraint(fields=["submission", "calculation"], name="one_item_of_a_calculation"),
        ]

    def __str__(self) -> str:
        return str(self.revision)


class Approval(ProjectRecord):
    """This person approved the submission with this hash at this time."""

    submission = models.ForeignKey(Submission, models.PROTECT)
    approver_id = models.BigIntegerField()
    approver_name = models.TextField()
    created_at = models.DateTimeField()
    sha256 = models.CharField(max_length=64)  # the submission's
    note = models.TextField(blank=True)

    class Meta:
        default_related_name = "approvals"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["submission", "approver_id"], name="one_approval_by_a_person")]

    def __str__(self) -> str:
        return self.approver_name
