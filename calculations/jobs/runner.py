"""Runs a job in batches: compute outside any transaction, then store the batch and the progress in one."""

import logging
import time
import uuid
from dataclasses import dataclass, field

from django.db import transaction
from django.db.models import F, OuterRef, Subquery
from django.utils import timezone

from calculations.cases import Cases, with_inputs
from calculations.methods import evaluate
from calculations.methods.core.registry import parse_case
from calculations.models import Calculation, Job, Revision
from foundations import __version__
from foundations.domain.errors import InputError, Problem
from foundations.domain.text import Text, _
from foundations.models import Event

logger = logging.getLogger(__name__)
BATCH_SIZE = 100
BATCH_S = 1.0  # so that progress shows, and cancel takes hold, with slow methods too


@dataclass
class Batch:
    done: int = 0
    unchanged: list[int] = field(default_factory=list)
    revisions: list[Revision] = field(default_factory=list)
    refusals: dict[int, tuple[Problem, ...]] = field(default_factory=dict)


def run(job_id: int) -> None:
    """Safe to call twice, or from two processes at once: only one claims the job."""
    claim = uuid.uuid4()
    waiting = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
    if not waiting.update(
        state=Job.State.RUNNING, claim=claim, heartbeat_at=timezone.now(), attempts=F("attempts") + 1
    ):
        return
    job = Job.objects.select_related("project").get(pk=job_id)
    try:
        while job.claim == claim and job.done < job.total:
            _store(job, claim, _compute(job))
            job.refresh_from_db(fields=["claim", "done"])
    except Exception:
        logger.exception("Job %s failed.", job_id)
        finish(job_id, claim, _("The job stopped on a fault in the program. The server's log has the details."))
    else:
        finish(job_id, claim)


def finish(job_id: int, claim: uuid.UUID, failure: Text | None = None) -> None:
    outcome = {"state": Job.State.FAILED, "failure": failure.to_data()} if failure else {"state": Job.State.DONE}
    Job.objects.filter(pk=job_id, claim=claim).update(claim=None, finished_at=timezone.now(), **outcome)


def _compute(job: Job) -> Batch:
    ids = job.calculation_ids[job.done : job.done + BATCH_SIZE]
    calculations = with_inputs(job.project.calculations.all()).in_bulk(ids)
    batch, cases, started_s = Batch(), Cases(), time.monotonic()
    for calculation_id in ids:
        if calculation := calculations.get(calculation_id):  # it may have been deleted since
            _compute_one(job, calculation, cases, batch)
        batch.done += 1
        if time.monotonic() - started_s > BATCH_S:
            break
    return batch


def _compute_one(job: Job, calculation: Calculation, cases: Cases, batch: Batch) -> None:
    latest = calculation.latest
    if latest and latest.engine_version == __version__ and cases.is_current(calculation):
        batch.unchanged.append(calculation.pk)
        return
    try:
        case = parse_case(cases.case(calculation))
        result = evaluate(case)
    except InputError as error:
        batch.refusals[calculation.pk] = error.problems
    except (ArithmeticError, LookupError, TypeError, ValueError):
        logger.exception("Calculation %s failed.", calculation.pk)
        message = _("This case met a fault in the program. The server's log has the details.")
        batch.refusals[calculation.pk] = (Problem("", message),)
    else:
        number = latest.number + 1 if latest else 1
        revision = Revision.seal(calculation, number, case.to_json(), result, (job.author_id, job.author_name))
        revision.inputs_sha256 = cases.inputs_sha256(calculation)
        batch.revisions.append(revision)


@transaction.atomic
def _store(job: Job, claim: uuid.UUID, batch: Batch) -> None:
    job.project.lock()
    numbers = {revision.calculation_id: revision.number for revision in batch.revisions}
    computed = job.project.calculations.filter(pk__in=numbers)
    if {pk: (last or 0) + 1 for pk, last in computed.values_list("pk", "latest__number")} != numbers:
        return  # another job or a deletion came between, so the batch is computed again
    if not Job.objects.filter(pk=job.pk, claim=claim).update(
        done=F("done") + batch.done,
        unchanged=F("unchanged") + len(batch.unchanged),
        refused=F("refused") + len(batch.refusals),
        heartbeat_at=timezone.now(),
    ):
        return
    job.project.calculations.filter(pk__in=batch.unchanged).update(refusal=[])
    for calculation_id, problems in batch.refusals.items():
        refusal = [problem.to_data() for problem in problems]
        job.project.calculations.filter(pk=calculation_id).update(refusal=refusal, updated_at=timezone.now())
    if batch.revisions:
        Revision.objects.bulk_create(batch.revisions)
        newest = Revision.objects.filter(calculation=OuterRef("pk")).order_by("-number").values("pk")[:1]
        computed.update(latest=Subquery(newest), refusal=[], updated_at=timezone.now())
        message = _("Computed {count} revision(s) for {name}.", count=len(batch.revisions), name=job.author_name)
        hashes = {str(revision.pk): revision.sha256 for revision in batch.revisions}
        Event.append(job.project, None, "revisions.computed", message, job=job.pk, revisions=hashes)
