"""Checks a project's chain of events, and then the records against what the events say of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Count, Max

from calculations.models import Submission
from foundations.domain.text import Text, _
from foundations.models import Event, HistoryHead, Project

State = Submission.State


@transaction.atomic
def faults(project: Project) -> list[Text]:
    """Under the lock, so that work in progress on a running site is not taken for a fault."""
    project.lock()
    events = list(project.events.all())
    # An altered event is reported once. What it says is no evidence.
    sound = [event for event in events if event.compute_sha256() == event.sha256]
    return [
        *_chain(project, events, sound),
        *_revisions(project, sound),
        *_submissions(project, sound),
        *_approvals(project, sound),
        *_comments(project, sound),
        *_reports(project, sound),
    ]


def _chain(project: Project, events: Sequence[Event], sound: Sequence[Event]) -> Iterator[Text]:
    sequence, sha256, unaltered = 0, "", set(sound)
    for event in events:
        if event.sequence != sequence + 1:
            yield _missing(sequence + 1, event.sequence - 1)
        elif event.previous_sha256 != sha256:
            yield _("Event {number} does not follow from the one before it.", number=event.sequence)
        if event not in unaltered:
            yield _("Event {number} does not match its hash.", number=event.sequence)
        sequence, sha256 = event.sequence, event.sha256
    head = HistoryHead.objects.filter(project=project).first()
    if head and head.sequence > sequence:
        yield _missing(sequence + 1, head.sequence)
    elif not head or (head.sequence, head.sha256) != (sequence, sha256):
        yield _("The history does not end where it should.")


def _missing(first: int, last: int) -> Text:
    if first == last:
        return _("Event {number} is missing.", number=first)
    return _("Events {first} to {last} are missing.", first=first, last=last)


def _revisions(project: Project, events: Sequence[Event]) -> Iterator[Text]:
    logged = {
        pk: sha256 for event in _of(events, "revisions.computed") for pk, sha256 in event.data["revisions"].items()
    }
    for pk, sha256 in project.revisions.values_list("pk", "sha256"):
        if logged.get(str(pk)) != sha256:
            yield _unlogged(_("Revision {id}", id=pk))
    counted = project.calculations.annotate(count=Count("revisions"), last=Max("revisions__number", default=0))
    columns = ("pk", "count", "last", "latest__number", "latest__calculation")
    for pk, count, last, latest, owner in counted.values_list(*columns):
        if count != last or (latest or 0) != last or owner not in (pk, None):
            yield _("Calculation {id}: one of its revisions is missing or out of place.", id=pk)


def _submissions(project: Project, events: Sequence[Event]) -> Iterator[Text]:
    logged: dict[int, dict[str, Any]] = defaultdict(dict)
    for event in _of(events, "submission."):
        logged[event.data["id"]] |= _standing_after(event)
    for submission in project.submissions.all():
        name = _("Submission {number}", number=submission.number)
        columns = logged.pop(submission.pk, None)
        if not columns:
            yield _unlogged(name)
        elif changed := [column for column, value in columns.items() if getattr(submission, column) != value]:
            yield _("{record}: these columns differ from the history: {columns}.", record=name, columns=changed)
    for pk in logged:
        yield _gone(_("Submission with id {id}", id=pk))


def _standing_after(event: Event) -> dict[str, Any]:
    verb, data = event.verb.partition(".")[2], event.data
    columns = {"sha256": data["sha256"], "approvals_needed": data["approvals_needed"]}
    if verb == State.SUBMITTED:
        return columns | {"state": verb, "decided_at": None, "decider_name": "", "reason": "", "superseded_by_id": None}
    if verb == State.SUPERSEDED:
        return columns | {"state": verb, "superseded_by_id": data["by"]}
    if verb in State.values:
        decision = {"decided_at": datetime.fromisoformat(data["at"]), "decider_name": event.actor_name}
        return columns | decision | {"state": verb, "reason": data.get("reason", "")}
    return columns


def _approvals(project: Project, events: Sequence[Event]) -> Iterator[Text]:
    logged = {
        data["approval"]: (data["id"], data["sha256"], data["note"], datetime.fromisoformat(data["at"]), *who)
        for data, *who in ((each.data, each.actor_id, each.actor_name) for each in _of(events, "submission."))
        if "approval" in data
    }
    columns = ("submission", "sha256", "note", "created_at", "approver_id", "approver_name")
    stored = {row[0]: row[1:] for row in project.approvals.values_list("pk", *columns)}
    yield from _compare(stored, logged, _("Approval {id}"))


def _comments(project: Project, events: Sequence[Event]) -> Iterator[Text]:
    logged = {
        event.data["id"]: (event.data["sha256"], event.verb == "comment.resolved") for event in _of(events, "comment.")
    }
    stored = {each.pk: (each.compute_sha256(), each.resolved_at is not None) for each in project.comments.all()}
    yield from _compare(stored, logged, _("Comment {id}"))


def _reports(project: Project, events: Sequence[Event]) -> Iterator[Text]:
    columns = ("submission", "language", "sha256")
    logged = {event.data["id"]: tuple(map(event.data.get, columns)) for event in _of(events, "report.stored")}
    stored = {row[0]: row[1:] for row in project.reports.values_list("pk", *columns)}
    yield from _compare(stored, logged, _("Report {id}"))


def _compare(stored: dict[int, Any], logged: dict[int, Any], name: Text) -> Iterator[Text]:
    for pk in sorted(stored.keys() | logged.keys()):
        if stored.get(pk) != logged.get(pk):
            yield (_unlogged if pk in stored else _gone)(Text(name, {"id": pk}))


def _of(events: Sequence[Event], verb: str) -> Iterator[Event]:
    return (event for event in events if event.verb.startswith(verb))


def _unlogged(record: Text) -> Text:
    return _("{record}: the history has no event that agrees with it.", record=record)


def _gone(record: Text) -> Text:
    return _("{record}: it is in the history, but no longer stored.", record=record)
