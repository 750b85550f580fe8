from celery import shared_task

from calculations.jobs import runner


@shared_task(name="calculations.run_job")
def run_job(job_id: int) -> None:
    runner.run(job_id)
