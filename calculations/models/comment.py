"""A remark on a submission, on one of its revisions, or on one line of a revision's working."""

from django.db import models

from calculations.models.revision import Revision
from calculations.models.submission import Submission
from foundations.domain.hashing import sha256_of
from foundations.domain.text import Text
from foundations.models import ProjectRecord


class Comment(ProjectRecord):
    """Written only through `calculations.comments`. A reply has a parent; only the parent is open or resolved."""

    submission = models.ForeignKey(Submission, models.PROTECT)
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="replies")
    revision = models.ForeignKey(Revision, models.PROTECT, null=True, blank=True)
    step = models.PositiveIntegerField(null=True, blank=True)  # an index, from 0, into the result's `steps`
    step_label = models.JSONField(null=True, blank=True)  # as `Text.to_data` gives it, so lists load no document
    text = models.TextField()
    author_id = models.BigIntegerField()
    author_name = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    resolved_at = models.DateTimeField(null=True, blank=True)
    resolver_name = models.TextField(blank=True)

    class Meta:
        default_related_name = "comments"
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    @property
    def is_open(self) -> bool:
        return self.parent_id is None and self.resolved_at is None

    @property
    def step_text(self) -> Text | None:
        return Text.from_data(self.step_label) if self.step_label else None

    def compute_sha256(self) -> str:
        """What its events hold of it."""
        keys = ("submission_id", "parent_id", "revision_id", "step", "text", "author_id", "author_name")
        return sha256_of({key: getattr(self, key) for key in keys})
