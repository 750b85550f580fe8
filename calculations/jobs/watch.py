"""A thread beside a running job. It keeps the heartbeat going, and stops a calculation that overruns or is cancelled.

Celery's own time limits would do neither inside the server, and they count a whole job, however many piles it has.
"""

import ctypes
import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import Error, connection

from calculations.jobs.claims import Claim
from calculations.models import Calculation
from foundations.domain.text import _

logger = logging.getLogger(__name__)
BEATS_BEFORE_STALE = 6
GRACE_S = 5


class Stopped(BaseException):
    """Raised inside a calculation. Like `KeyboardInterrupt`, it passes every `except Exception`."""


def stop_thread(thread_id: int) -> None:
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread_id), ctypes.py_object(Stopped))


class Watch:
    def __init__(self, claim: Claim) -> None:
        self._claim = claim
        self._runner_id = threading.get_ident()
        self._lock = threading.Lock()
        self._computing: tuple[Calculation, float] | None = None
        self._ended = threading.Event()

    def start(self, when_stuck: Callable[[], None]) -> None:
        """`when_stuck` is called if a calculation cannot be stopped, as happens inside compiled code."""
        threading.Thread(target=self._watch, args=[when_stuck], name="job-watch", daemon=True).start()

    def end(self) -> None:
        self._ended.set()

    @contextmanager
    def timing(self, calculation: Calculation) -> Iterator[None]:
        """The only place where `Stopped` is sent. Keep queries out of it."""
        self._computing = (calculation, time.monotonic())
        try:
            yield
        finally:
            with self._lock:
                self._computing = None

    def _watch(self, when_stuck: Callable[[], None]) -> None:
        while not self._ended.wait(settings.JOB_STALE_S / BEATS_BEFORE_STALE):
            try:
                self._fail_if_overrun()
                is_held = self._claim.beat()
            except Error as error:
                logger.warning("Job %s missed a heartbeat: %s", self._claim.job_id, error)
                continue
            finally:
                connection.close()
            if not is_held and self._interrupt() and not self._ended.wait(GRACE_S) and self._computing:
                logger.error("A calculation of job %s does not stop.", self._claim.job_id)
                when_stuck()
                return

    def _fail_if_overrun(self) -> None:
        computing, limit_s = self._computing, settings.CALCULATION_LIMIT_S
        if computing is None or time.monotonic() - computing[1] <= limit_s:
            return
        logger.error("Calculation %s overran its limit of %s s.", computing[0].pk, limit_s)
        cause = _(
            "“{name}” ran for longer than the limit of {limit} s, so the job was stopped. What it stored is kept.",
            name=str(computing[0]),
            limit=limit_s,
        )
        self._claim.fail(cause)

    def _interrupt(self) -> bool:
        with self._lock:
            if self._computing is None:
                return False
            stop_thread(self._runner_id)
            return True
