"""Who is running a job. Each change is one conditional UPDATE, so it is safe from any number of processes.

Heartbeats are read and written by the database's clock, as the workers' own clocks may differ.
"""

import logging
import uuid
from collections.abc import Collection
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Self

from django.conf import settings
from django.db.models import F
from django.db.models.functions import Now
from django.utils import timezone

from calculations.models import Job
from foundations.domain.text import Text, _

logger = logging.getLogger(__name__)
MAX_ATTEMPTS = 3  # in a row without progress: a case that kills its worker must not do so for ever


@dataclass(frozen=True)
class Claim:
    job_id: int
    key: uuid.UUID

    @classmethod
    def take(cls, job_id: int) -> Self | None:
        claim = cls(job_id, uuid.uuid4())
        waiting = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
        won = waiting.update(state=Job.State.RUNNING, claim=claim.key, heartbeat_at=Now(), attempts=F("attempts") + 1)
        return claim if won else None

    def beat(self, **changes: Any) -> bool:
        """False once the job has been cancelled, or handed to another runner."""
        return self._update(heartbeat_at=Now(), **changes)

    def give_back(self) -> None:
        """The job waits again, and this attempt is not held against it."""
        self._update(state=Job.State.QUEUED, claim=None, attempts=F("attempts") - 1)

    def finish(self) -> None:
        self._update(state=Job.State.DONE, claim=None, finished_at=timezone.now())

    def fail(self, cause: Text) -> None:
        self._update(**_failed(cause))

    def _update(self, **changes: Any) -> bool:
        return bool(Job.objects.filter(pk=self.job_id, claim=self.key).update(**changes))


def requeue_stale(known_alive: Collection[int] = ()) -> None:
    """Take back the jobs whose runner has gone silent. Should it wake, it finds its claim gone and stores nothing."""
    silent_since = Now() - timedelta(seconds=settings.JOB_STALE_S)
    stale = Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=silent_since).exclude(pk__in=known_alive)
    cause = _(
        "The job was interrupted {count} times at the same place, perhaps for lack of memory. What it stored is kept.",
        count=MAX_ATTEMPTS,
    )
    for job_id in list(stale.values_list("pk", flat=True)):
        if stale.filter(pk=job_id, attempts__gte=MAX_ATTEMPTS).update(**_failed(cause)):
            logger.error("Job %s lost its runner %s times and has failed.", job_id, MAX_ATTEMPTS)
        elif stale.filter(pk=job_id).update(state=Job.State.QUEUED, claim=None):
            logger.warning("Job %s lost its runner and waits again.", job_id)


def waiting_ids() -> list[int]:
    return list(Job.objects.filter(state=Job.State.QUEUED).order_by("id").values_list("pk", flat=True))


def _failed(cause: Text) -> dict[str, Any]:
    return {"state": Job.State.FAILED, "failure": cause.to_data(), "claim": None, "finished_at": timezone.now()}
