"""Slow methods inside a request: only a few at once, and each for a bounded time."""

import threading
from typing import Any

from django.conf import settings
from django.utils.translation import gettext
from rest_framework.exceptions import Throttled

from calculations.jobs.watch import Stopped, stop_thread
from calculations.methods import Result, evaluate
from calculations.methods.core.method import Case
from foundations.domain.errors import InputError
from foundations.domain.text import _

AT_ONCE = 2  # in each process, which leaves its other threads to everyone else
RETRY_AFTER_S = 5
places = threading.BoundedSemaphore(AT_ONCE)


def evaluate_slow(case: Case[Any]) -> Result:
    if not places.acquire(blocking=False):
        raise Throttled(RETRY_AFTER_S, gettext("The server is busy with slow methods."))
    try:
        return _within(settings.API_SLOW_CASE_LIMIT_S, case)
    except Stopped:
        message = _(
            "This case takes longer than {limit} s. Save it as a calculation, which runs as a job.",
            limit=settings.API_SLOW_CASE_LIMIT_S,
        )
        raise InputError.at("", message) from None
    finally:
        places.release()


def _within(limit_s: float, case: Case[Any]) -> Result:
    thread_id, lock, has_ended = threading.get_ident(), threading.Lock(), False

    def stop() -> None:
        with lock:  # so that `Stopped` cannot reach this thread's next request
            if not has_ended:
                stop_thread(thread_id)

    timer = threading.Timer(limit_s, stop)
    timer.daemon = True
    timer.start()
    try:
        return evaluate(case)
    finally:
        with lock:
            has_ended = True
        timer.cancel()
