"""The project's history: append-only, each entry holding the hash of the one before."""

from datetime import UTC
from typing import Any, NoReturn

from django.db import models, transaction
from django.utils import timezone

from foundations.domain.hashing import sha256_of
from foundations.domain.text import Text
from foundations.models.project import Project
from foundations.models.record import ImmutableError, ProjectRecord
from foundations.models.user import User


class HistoryHead(models.Model):
    """Where a project's history ends. A chain alone cannot tell that its last entries are gone."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="history_head")
    sequence = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.sha256


class Event(ProjectRecord):
    sequence = models.PositiveIntegerField()
    created_at = models.DateTimeField()
    # No foreign key: history outlives an account.
    actor_id = models.BigIntegerField(null=True, blank=True)
    actor_name = models.TextField(blank=True)
    verb = models.CharField(max_length=60)  # such as `boring.changed`
    message = models.JSONField()  # as `Text.to_data` gives it
    data = models.JSONField(default=dict, blank=True)
    previous_sha256 = models.CharField(max_length=64, blank=True)
    sha256 = models.CharField(max_length=64)

    class Meta:
        default_related_name = "events"
        ordering = ["project_id", "sequence"]
        constraints = [models.UniqueConstraint(fields=["project", "sequence"], name="one_event_of_a_number")]

    def __str__(self) -> str:
        return self.text

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding:
            raise ImmutableError("an event never changes")
        super().save(*args, **options)

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise ImmutableError("an event is never deleted")

    @property
    def text(self) -> Text:
        return Text.from_data(self.message)

    def compute_sha256(self) -> str:
        keys = ("project_id", "sequence", "actor_id", "actor_name", "verb", "message", "data", "previous_sha256")
        created_at = self.created_at.astimezone(UTC).isoformat(timespec="microseconds")
        return sha256_of({key: getattr(self, key) for key in keys} | {"created_at": created_at})

    @classmethod
    def append(cls, project: Project, actor: User | None, verb: str, message: Text, **data: Any) -> "Event":
        """Keep floats out of `message` and `data`: PostgreSQL respells some, which would change the hash."""
        with transaction.atomic():
            project.lock()
            last = HistoryHead.objects.filter(project=project).first() or project.events.last()
            event = cls(
                project=project,
                sequence=last.sequence + 1 if last else 1,
                created_at=timezone.now(),
                actor_id=actor.pk if actor else None,
                actor_name=actor.signature if actor else "",
                verb=verb,
                message=message.to_data(),
                data=data,
                previous_sha256=last.sha256 if last else "",
            )
            event.sha256 = event.compute_sha256()
            event.save()
            HistoryHead(project_id=project.pk, sequence=event.sequence, sha256=event.sha256).save()
        return event
