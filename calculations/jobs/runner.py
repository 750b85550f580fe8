"""Runs a job in batches: compute outside any transaction, then store the batch and the progress in one."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F, OuterRef, Subquery
from django.utils import timezone

from calculations.cases import Cases, with_inputs
from calculations.jobs.claims import Claim
from calculations.jobs.watch import Stopped, Watch
from calculations.methods import evaluate
from calculations.methods.core.registry import parse_case
from calculations.models import Calculation, Job, Revision
from foundations import __version__
from foundations.domain.errors import InputError, Problem
from foundations.domain.text import _
from foundations.models import Event

logger = logging.getLogger(__name__)
BATCH_SIZE = 100
BATCH_S = 1.0  # so that progress shows, and cancel takes hold, with slow methods too
PASSING_FAULTS = (OperationalError, InterfaceError)  # a lost connection, a deadlock, a lock held too long, a full disk
TRY_AGAIN_S = 1.0


@dataclass
class Batch:
    done: int = 0
    unchanged: list[int] = field(default_factory=list)
    revisions: list[Revision] = field(default_factory=list)
    refusals: dict[int, tuple[Problem, ...]] = field(default_factory=dict)


def run(job_id: int) -> None:
    """Safe to call twice, or from two processes at once: only one claims the job. It has no time limit."""
    if claim := Claim.take(job_id):
        _work(claim, Watch(claim))


def run_watched(job_id: int, when_stuck: Callable[[], None]) -> None:
    """With a heartbeat and a time limit. A job that loses the database waits again, and goes on where it was."""
    if not (claim := Claim.take(job_id)):
        return
    watch = Watch(claim)
    watch.start(when_stuck)
    try:
        _work(claim, watch)
    except Stopped:
        logger.info("Job %s was stopped.", job_id)
    except PASSING_FAULTS as error:
        logger.warning("Job %s lost the database and will go on later: %s", job_id, error)
        _give_back(claim)
    finally:
        watch.end()


def _work(claim: Claim, watch: Watch) -> None:
    try:
        job = Job.objects.select_related("project").get(pk=claim.job_id)
        while job.claim == claim.key and job.done < job.total:
            _store(job, claim, _compute(job, watch))
            job.refresh_from_db(fields=["claim", "done"])
    except PASSING_FAULTS:
        raise
    except Exception:
        logger.exception("Job %s failed.", claim.job_id)
        claim.fail(_("The job stopped on a fault in the program. The server's log has the details."))
    else:
        claim.finish()
        logger.info("Job %s ended after %s of %s.", job.pk, job.done, job.total)


def _give_back(claim: Claim) -> None:
    while True:
        connection.close()
        time.sleep(TRY_AGAIN_S)
        with suppress(*PASSING_FAULTS):
            return claim.give_back()


def _compute(job: Job, watch: Watch) -> Batch:
    ids = job.calculation_ids[job.done : job.done + BATCH_SIZE]
    calculations = with_inputs(job.project.calculations.all()).in_bulk(ids)
    batch, cases, started_s = Batch(), Cases(), time.monotonic()
    for calculation_id in ids:
        if calculation := calculations.get(calculation_id):  # it may have been deleted since
            _compute_one(job, calculation, cases, batch, watch)
        batch.done += 1
        if time.monotonic() - started_s > BATCH_S:
            break
    return batch


def _compute_one(job: Job, calculation: Calculation, cases: Cases, batch: Batch, watch: Watch) -> None:
    latest = calculation.latest
    if latest and latest.engine_version == __version__ and cases.is_current(calculation):
        batch.unchanged.append(calculation.pk)
        return
    try:
        if lost := calculation.lost_subject:  # some methods would run without it, and still under its name
            raise InputError.at("", lost)
        case = parse_case(cases.case(calculation))
        with watch.timing(calculation):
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
def _store(job: Job, claim: Claim, batch: Batch) -> None:
    job.project.lock()
    numbers = {revision.calculation_id: revision.number for revision in batch.revisions}
    computed = job.project.calculations.filter(pk__in=numbers)
    if {pk: (last or 0) + 1 for pk, last in computed.values_list("pk", "latest__number")} != numbers:
        return  # another job or a deletion came between, so the batch is computed again
    if not claim.beat(
        done=F("done") + batch.done,
        unchanged=F("unchanged") + len(batch.unchanged),
        refused=F("refused") + len(batch.refusals),
        attempts=1,  # progress clears the count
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
