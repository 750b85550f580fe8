"""Asking for work, and calling it off."""

from collections.abc import Sequence
from functools import partial

from django.db import transaction
from django.utils import timezone

from calculations.cases import Cases
from calculations.jobs.doorbell import ring
from calculations.methods import evaluate
from calculations.methods.core.registry import parse_case
from calculations.models import Calculation, Job
from foundations import editing
from foundations.access import Right, require
from foundations.models import Project, User

IDS_A_QUERY = 500


def try_out(calculation: Calculation) -> None:
    """Raise the `InputError` that a run would. A slow method's case is only validated."""
    case = parse_case(Cases().case(calculation))
    if not calculation.definition.slow:
        evaluate(case)


def save_and_run(calculation: Calculation, actor: User, *, version: int | None = None) -> Job:
    """A calculation that would be refused is not saved."""
    require(actor, calculation.project, Right.EDIT)
    calculation.validate()
    try_out(calculation)
    with transaction.atomic():
        editing.save(calculation, actor, version=version)
        job = queue(calculation.project, actor, [calculation.pk])
    calculation.refresh_from_db(fields=["latest", "refusal", "job"])
    return job


@transaction.atomic
def queue(project: Project, actor: User, calculation_ids: Sequence[int]) -> Job:
    require(actor, project, Right.EDIT)
    project.lock()
    job: Job = Job.objects.create(
        project=project,
        calculation_ids=list(calculation_ids),
        total=len(calculation_ids),
        author_id=actor.pk,
        author_name=actor.signature,
    )
    for start in range(0, len(calculation_ids), IDS_A_QUERY):
        project.calculations.filter(pk__in=calculation_ids[start : start + IDS_A_QUERY]).update(job=job)
    transaction.on_commit(partial(ring, job.pk))
    return job


def cancel(job: Job, actor: User) -> None:
    """What is stored already stays. The runner stops when it finds its claim gone."""
    require(actor, job.project, Right.EDIT)
    open_job = Job.objects.filter(pk=job.pk, state__in=Job.OPEN_STATES)
    open_job.update(state=Job.State.CANCELLED, claim=None, finished_at=timezone.now())
    job.refresh_from_db()
