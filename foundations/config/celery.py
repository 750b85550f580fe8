from celery import Celery

from foundations.config import use_settings

use_settings()
app = Celery("foundations")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["calculations"])
app.set_default()  # the server's other threads use it too
