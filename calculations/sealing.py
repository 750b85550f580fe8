"""Makes a submission's document: all that a signature on its hash stands for."""

import json
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

from django.utils import timezone

from calculations import attention, standing
from calculations.methods import Result
from calculations.models import Revision, Submission, SubmittedRevision
from calculations.models.submission import submission_columns
from foundations.domain.hashing import canonical_json, sha256_of_text
from foundations.models import Project, User

DOCUMENT_FORMAT = 1
DOCUMENTS_IN_MEMORY = 100


def stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds")


def seal(project: Project, actor: User, revisions: Sequence[Revision], title: str, note: str) -> Submission:
    """Store a submission of `revisions`, which come in the order of their calculations. Needs the project's lock."""
    now = timezone.now()
    last = project.submissions.first()
    previous = project.submissions.filter(items__calculation__in=[each.calculation_id for each in revisions]).first()
    content = {
        "format": DOCUMENT_FORMAT,
        "project": {"id": project.pk, "name": project.name},
        "number": last.number + 1 if last else 1,
        "title": title,
        "note": note,
        "previous": previous and {"id": previous.pk, "sha256": previous.sha256},
        "submitter": {"id": actor.pk, "name": actor.signature},
        "author_ids": sorted({actor.pk, *standing.authors_of(project, revisions)}),
        "created_at": stamp(now),
        "revisions": [
            {"id": each.pk, "sha256": each.sha256, "inputs_sha256": each.inputs_sha256} for each in revisions
        ],
        "attention": attention.gather(_results(revisions)),
    }
    document = canonical_json(content)
    submission: Submission = Submission.objects.create(
        document=document,
        sha256=sha256_of_text(document),
        created_at=now,
        updated_at=now,
        approvals_needed=2 if project.requires_second_approver else 1,
        **submission_columns(content),
    )
    SubmittedRevision.objects.bulk_create(
        SubmittedRevision(submission=submission, position=position, revision=each, calculation_id=each.calculation_id)
        for position, each in enumerate(revisions, 1)
    )
    return submission


def _results(revisions: Sequence[Revision]) -> Iterator[Result]:
    stored = Revision.objects.filter(pk__in=[revision.pk for revision in revisions]).order_by("calculation_id")
    for document in stored.values_list("document", flat=True).iterator(DOCUMENTS_IN_MEMORY):
        yield json.loads(document)["result"]
