"""Checks each revision, submission and stored report against its own hash."""

import json
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

from calculations.models import Revision, Submission
from calculations.models.revision import copied_columns
from calculations.models.submission import submission_columns
from foundations.domain.hashing import sha256_of_text
from foundations.domain.text import Text, _
from foundations.models import Project

DOCUMENTS_IN_MEMORY = 100


def faults(project: Project) -> Iterator[Text]:
    for revision in project.revisions.iterator(DOCUMENTS_IN_MEMORY):
        yield from _against_document(revision, _("Revision {id}", id=revision.pk), copied_columns)
    for submission in project.submissions.defer(None).iterator(1):
        yield from submission_faults(submission)
    for report in project.reports.iterator(1):
        if not report.is_intact:
            yield _("{record}: its content does not match its hash.", record=_("Report {id}", id=report.pk))


def submission_faults(submission: Submission) -> list[Text]:
    """None, if its hash still stands for the very revisions that it shows."""
    name = _("Submission {number}", number=submission.number)
    if found := list(_against_document(submission, name, submission_columns)):
        return found
    columns = ("position", "revision", "revision__inputs_sha256", "revision__document")
    rows = submission.items.values_list(*columns, "calculation", "revision__calculation")
    held = [
        (position, {"id": pk, "sha256": sha256_of_text(document), "inputs_sha256": inputs_sha256})
        for position, pk, inputs_sha256, document, calculation, its_own in rows.iterator(DOCUMENTS_IN_MEMORY)
        if calculation == its_own
    ]
    if held != list(enumerate(submission.content["revisions"], 1)):
        return [_("{record}: its revisions are not those that were submitted.", record=name)]
    return []


def _against_document(
    record: Revision | Submission, name: Text, columns_of: Callable[[dict[str, Any]], dict[str, Any]]
) -> Iterator[Text]:
    if sha256_of_text(record.document) != record.sha256:
        yield _("{record}: its content does not match its hash.", record=name)
        return
    try:
        content = json.loads(record.document)
        columns = columns_of(content)
        changed = [] if datetime.fromisoformat(content["created_at"]) == record.created_at else ["created_at"]
    except (LookupError, TypeError, ValueError):
        yield _("{record}: its content cannot be read.", record=name)
        return
    changed += [column for column, value in columns.items() if _differs(getattr(record, column), value)]
    if changed:
        yield _("{record}: these columns differ from its content: {columns}.", record=name, columns=changed)


def _differs(stored: object, hashed: object) -> bool:
    """PostgreSQL gives back a large float in JSON as a whole number."""
    return stored != hashed and json.loads(json.dumps(stored), parse_int=float) != hashed
