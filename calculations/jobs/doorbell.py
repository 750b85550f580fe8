"""Tells whoever runs the jobs that one is waiting. A lost ring loses nothing: the row is still there."""

import logging
import threading
from functools import cache

from django.conf import settings
from django.db import close_old_connections
from kombu.exceptions import OperationalError

from calculations.models import Job
from calculations.tasks import run_job

logger = logging.getLogger(__name__)
LOOK_AGAIN_S = 5


def ring(job_id: int) -> None:
    if settings.JOB_RUNNER == "inline":
        run_job.apply((job_id,), throw=True)
    elif settings.JOB_RUNNER == "thread":
        start_thread().set()
    else:
        try:
            run_job.delay(job_id)
        except OperationalError:
            logger.warning("The broker is unreachable; job %s waits.", job_id)


@cache
def start_thread() -> threading.Event:
    """Run jobs inside this process. Returns the bell."""
    bell = threading.Event()
    threading.Thread(target=_serve, args=[bell], name="jobs", daemon=True).start()
    return bell


def _serve(bell: threading.Event) -> None:
    while True:
        bell.clear()
        try:
            for job_id in Job.objects.filter(state=Job.State.QUEUED).order_by("id").values_list("pk", flat=True):
                run_job.apply((job_id,))
        except Exception:
            logger.exception("Could not look for jobs.")
        close_old_connections()
        bell.wait(LOOK_AGAIN_S)
