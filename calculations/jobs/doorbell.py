"""Gets waiting jobs to whoever runs them. A lost ring loses nothing: the rows are looked at again every few seconds.

A request only wakes this module's thread and never speaks to the broker, so saving is as quick when Redis is down.
"""

import logging
import threading
from functools import cache

from django.conf import settings
from django.db import Error, connection

from calculations.jobs import claims
from calculations.jobs.dispatch import Threads, Workers
from calculations.tasks import run_job

logger = logging.getLogger(__name__)
LOOK_AGAIN_S = 3

_bell = threading.Event()
_workers = Workers()


def ring(job_id: int) -> None:
    if settings.JOB_RUNNER == "inline":
        run_job.apply((job_id,), throw=True)
    else:
        _bell.set()


def broker_is_down() -> bool:
    """As this process last found it."""
    return _workers.is_unreachable


@cache
def start_thread() -> None:
    """Every server and every worker does this once, so jobs go on as long as any of them does."""
    if settings.JOB_RUNNER != "inline":
        runners = Threads(when_free=_bell.set) if settings.JOB_RUNNER == "thread" else _workers
        threading.Thread(target=_answer, args=[runners], name="jobs", daemon=True).start()


def _answer(runners: Threads | Workers) -> None:
    while True:
        _bell.clear()
        try:
            claims.requeue_stale(runners.running_ids())
            runners.hand_out(claims.waiting_ids())
        except Error as error:
            logger.warning("Could not look for jobs: %s", error)
            connection.close()
        except Exception:
            logger.exception("Could not look for jobs.")
        _bell.wait(LOOK_AGAIN_S)
