"""The PDF of an approved submission. Written only through `calculations.report.issuing`."""

import hashlib
from typing import Any, NoReturn

from django.db import models

from calculations.models.submission import Submission
from foundations.models import ProjectRecord
from foundations.models.record import ImmutableError


class Report(ProjectRecord):
    """Kept, because a later release would set the same results in other bytes."""

    submission = models.ForeignKey(Submission, models.PROTECT)
    language = models.CharField(max_length=10)
    pdf = models.BinaryField()
    sha256 = models.CharField(max_length=64)  # of the PDF

    class Meta:
        default_related_name = "reports"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["submission", "language"], name="one_report_in_a_language")]

    def __str__(self) -> str:
        return self.sha256

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding:
            raise ImmutableError("a stored report never changes")
        super().save(*args, **options)

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise ImmutableError("a stored report is never deleted")

    @property
    def is_intact(self) -> bool:
        return hashlib.sha256(self.pdf).hexdigest() == self.sha256
