"""One run of a calculation. It never changes."""

import json
from datetime import UTC
from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone

from calculations.methods import Result
from calculations.models.calculation import Calculation
from calculations.presentation.rows import HEADLINE_LENGTH, governing_ratio
from foundations import __version__
from foundations.domain.hashing import canonical_json, sha256_of_text
from foundations.models import ProjectRecord
from foundations.models.record import ImmutableError

DOCUMENT_FORMAT = 1


class Revision(ProjectRecord):
    """`document` is the very text that was hashed. The columns below the hashes are copies from it, for lists."""

    calculation = models.ForeignKey(Calculation, models.CASCADE)
    document = models.TextField()
    sha256 = models.CharField(max_length=64)
    inputs_sha256 = models.CharField(max_length=64)  # see `calculations.cases`

    number = models.PositiveIntegerField()
    method = models.CharField(max_length=60)
    subject = models.CharField(max_length=200, blank=True)
    label = models.CharField(max_length=200, blank=True)
    engine_version = models.CharField(max_length=40)
    author_id = models.BigIntegerField()  # no foreign key: a revision outlives an account
    author_name = models.TextField()
    created_at = models.DateTimeField(db_index=True)
    summary = models.JSONField()
    headline = models.JSONField()  # key, label and unit of the summary's first values
    ratio = models.FloatField(null=True, blank=True)  # the highest of the checks
    passed = models.BooleanField(null=True)  # None where nothing was checked
    warning_count = models.PositiveIntegerField()

    class Meta:
        default_related_name = "revisions"
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["calculation", "number"], name="one_revision_of_a_number")]

    def __str__(self) -> str:
        return f"{self.subject} {self.method} r{self.number}".strip()

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding:
            raise ImmutableError("a revision never changes")
        super().save(*args, **options)

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.pk])

    @classmethod
    def seal(
        cls, calculation: Calculation, number: int, case: dict[str, Any], result: Result, author: tuple[int, str]
    ) -> "Revision":
        """An unsaved revision. `author` is the id and the name."""
        created_at = timezone.now()
        content = {
            "format": DOCUMENT_FORMAT,
            "calculation": {"id": calculation.pk, "subject": calculation.subject_name, "label": calculation.label},
            "number": number,
            "case": case,
            "result": result,
            "engine_version": __version__,
            "author": {"id": author[0], "name": author[1]},
            "created_at": created_at.astimezone(UTC).isoformat(timespec="microseconds"),
        }
        document = canonical_json(content)
        return cls(
            project_id=calculation.project_id,
            document=document,
            sha256=sha256_of_text(document),
            created_at=created_at,
            **copied_columns(content),
        )

    @cached_property
    def content(self) -> dict[str, Any]:
        content: dict[str, Any] = json.loads(self.document)
        return content

    @property
    def case(self) -> dict[str, Any]:
        case: dict[str, Any] = self.content["case"]
        return case

    @property
    def result(self) -> Result:
        result: Result = self.content["result"]
        return result


def copied_columns(content: dict[str, Any]) -> dict[str, Any]:
    """What the columns of a revision with this content must hold, beside `created_at`."""
    result: Result = content["result"]
    checks = result["checks"]
    headline = result["layout"]["summary"][:HEADLINE_LENGTH]
    texts = {text for quantity in headline for text in (quantity["label"], result["summary"][quantity["key"]])}
    return {
        "calculation_id": content["calculation"]["id"],
        "number": content["number"],
        "method": result["method"],
        "subject": content["calculation"]["subject"],
        "label": content["calculation"]["label"],
        "engine_version": content["engine_version"],
        "author_id": content["author"]["id"],
        "author_name": content["author"]["name"],
        "summary": result["summary"],
        "headline": {
            "quantities": headline,
            "messages": {text: data for text, data in result["messages"].items() if text in texts},
        },
        "ratio": governing_ratio(checks),
        "passed": all(check["pass"] for check in checks) if checks else None,
        "warning_count": len(result["warnings"]),
    }
