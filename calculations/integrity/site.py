"""Checks everything that is stored."""

from collections.abc import Iterable, Iterator

from calculations.integrity import documents, history, triggers
from calculations.models import Revision, Submission
from foundations.domain.text import Text, _
from foundations.models import Event, Project


def faults(expected_hashes: Iterable[str] = ()) -> Iterator[Text]:
    """`expected_hashes` were noted outside the database. Only they can show that all of it was written anew."""
    if not triggers.are_in_place():
        yield _("The triggers that guard the records are missing. Migrating the database puts them back.")
    for project in Project.objects.order_by("pk"):
        for fault in (*history.faults(project), *documents.faults(project)):
            yield _("Project {id} ({name}): {fault}", id=project.pk, name=project.name, fault=fault)
    hashed = (Event.objects.all(), Submission.objects.all(), Revision.objects.all())
    for sha256 in expected_hashes:
        if not any(records.filter(sha256=sha256).exists() for records in hashed):
            yield _("No event, submission or revision has the hash {hash}.", hash=sha256)
