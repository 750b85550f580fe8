from calculations.jobs import runner
from calculations.site.run import run_site

METHODS = {"capacity": {"standard": "notification-1113"}, "load-transfer": {}}


def run_whole_site(project, actor, methods=METHODS, **choice):
    """A test's transaction never commits, so the bell would not ring."""
    job = run_site(project, actor, {"methods": methods, **choice})
    runner.run(job.pk)
    job.refresh_from_db()
    return job
