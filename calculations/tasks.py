import os
from typing import Any

from celery import Task, shared_task
from django.conf import settings

from calculations.jobs import runner


@shared_task(name="calculations.run_job", bind=True)
def run_job(task: "Task[Any, None]", job_id: int) -> None:
    if settings.JOB_RUNNER == "inline":
        runner.run(job_id)
    elif task.request.is_eager:  # the server goes on, and leaves a stuck thread behind
        runner.run_watched(job_id, when_stuck=lambda: None)
    else:  # Celery replaces a process of its pool that ends
        runner.run_watched(job_id, when_stuck=lambda: os._exit(1))
