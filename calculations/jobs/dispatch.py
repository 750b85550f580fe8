"""The two places where the task runs: threads of the server, or Celery workers."""

import logging
import threading
from collections.abc import Callable
from typing import Any

from celery import current_app
from django.db import connection
from kombu import Producer
from kombu.exceptions import OperationalError
from redis import RedisError

from calculations.models import Job
from calculations.tasks import run_job

logger = logging.getLogger(__name__)
JOBS_AT_ONCE = 3  # so that saving one pile does not wait for a whole site


class Threads:
    def __init__(self, when_free: Callable[[], None]) -> None:
        self._when_free = when_free
        self._running: set[int] = set()

    def running_ids(self) -> set[int]:
        return self._running.copy()

    def hand_out(self, waiting_ids: list[int]) -> None:
        running = self.running_ids()
        # A thread that is stuck in a job that has failed holds no place.
        room = JOBS_AT_ONCE - Job.objects.filter(pk__in=running, state__in=Job.OPEN_STATES).count()
        for job_id in [job_id for job_id in waiting_ids if job_id not in running][: max(room, 0)]:
            self._running.add(job_id)
            threading.Thread(target=self._run, args=[job_id], name=f"job-{job_id}", daemon=True).start()

    def _run(self, job_id: int) -> None:
        try:
            outcome = run_job.apply((job_id,))
        finally:
            connection.close()
            self._running.discard(job_id)
        if outcome.successful():  # after a fault, the next round is soon enough
            self._when_free()


class Workers:
    def __init__(self) -> None:
        self.is_unreachable = False
        self._rung: set[int] = set()

    def running_ids(self) -> set[int]:
        return set()

    def hand_out(self, waiting_ids: list[int]) -> None:
        self._rung.intersection_update(waiting_ids)
        if not waiting_ids:
            self.is_unreachable = False
            return
        try:
            self._ring(waiting_ids)
        except (OperationalError, RedisError) as error:
            if not self.is_unreachable:
                logger.warning("Jobs wait, as Redis cannot be reached: %s", error)
            self.is_unreachable = True
        else:
            self.is_unreachable = False

    def _ring(self, waiting_ids: list[int]) -> None:
        with current_app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
            # Only an empty queue shows that a ring was lost. This also keeps rings from piling up with no worker.
            channel: Any = broker.default_channel
            if not channel.queue_declare(current_app.conf.task_default_queue).message_count:
                self._rung.clear()
            for job_id in waiting_ids:
                if job_id not in self._rung:
                    run_job.apply_async((job_id,), producer=Producer(channel))
                    self._rung.add(job_id)
