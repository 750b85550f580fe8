"""The record of queued work. This row is the truth; the broker only rings a bell."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from foundations.domain.text import Text
from foundations.models import ProjectRecord


class Job(ProjectRecord):
    """Runs calculations in order. `done` moves on in the same transaction as their revisions, so each runs once."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    OPEN_STATES = (State.QUEUED, State.RUNNING)

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    calculation_ids = models.JSONField()
    total = models.PositiveIntegerField()
    done = models.PositiveIntegerField(default=0)
    unchanged = models.PositiveIntegerField(default=0)  # of those done
    refused = models.PositiveIntegerField(default=0)  # of those done
    failure = models.JSONField(null=True, blank=True)  # as `Text.to_data` gives it
    author_id = models.BigIntegerField()
    author_name = models.TextField()
    claim = models.UUIDField(null=True, blank=True)  # only the runner that holds this may write
    attempts = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(auto_now_add=True)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        default_related_name = "jobs"
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"job {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN_STATES

    @property
    def failure_text(self) -> Text | None:
        return Text.from_data(self.failure) if self.failure else None
