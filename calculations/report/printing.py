"""Runs the press in a process of its own: it can be stopped, gives all its memory back, and stalls no other request."""

import json
import logging
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any

from foundations.domain.errors import InputError
from foundations.domain.text import _

LONGEST_RUN_S = 600
LONGEST_WAIT_S = 60
AT_ONCE = 2

logger = logging.getLogger(__name__)
_presses = threading.BoundedSemaphore(AT_ONCE)


class NotPrintedError(InputError):
    """The report could not be made just now."""


def print_pdf(content: Callable[[], dict[str, Any]]) -> bytes:
    """`content` is called once a press is free, so that waiting requests hold no memory."""
    if not _presses.acquire(timeout=LONGEST_WAIT_S):
        raise NotPrintedError.at("", _("Other reports are being made. Try again in a few minutes."))
    try:
        return subprocess.run(
            [sys.executable, "-P", "-m", "calculations.report.press"],
            input=json.dumps(content()).encode(),
            capture_output=True,
            check=True,
            timeout=LONGEST_RUN_S,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        ).stdout
    except subprocess.TimeoutExpired:
        message = _("The report was not ready after {seconds} seconds, and was given up.", seconds=LONGEST_RUN_S)
        raise NotPrintedError.at("", message) from None
    except subprocess.CalledProcessError as error:
        logger.error("The press ended with %s: %s", error.returncode, error.stderr.decode(errors="replace"))
        raise NotPrintedError.at("", _("The report could not be typeset. The server's log has the cause.")) from None
    finally:
        _presses.release()
