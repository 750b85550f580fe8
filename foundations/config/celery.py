from typing import Any

from celery import Celery
from celery.signals import setup_logging

from foundations.config import use_settings

use_settings()
app = Celery("foundations")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["calculations"])
app.set_default()  # the server's other threads use it too


@setup_logging.connect
def keep_djangos_logging(**_details: Any) -> None:
    """Celery sets up its own unless this signal has a receiver."""
