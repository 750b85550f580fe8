"""The life of a submission, for pages and API alike: check the role, lock, check the state, write, log."""

from collections.abc import Collection, Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.translation import gettext

from calculations import review_mail, sealing, standing
from calculations.cases import Cases, with_inputs
from calculations.integrity.documents import submission_faults
from calculations.models import Approval, Calculation, Revision, Submission
from foundations.access import Right, require
from foundations.domain.errors import ConflictError, InputError, Problem
from foundations.domain.schema import Model, words
from foundations.domain.text import Text, _
from foundations.models import Event, Project, Role, User

State = Submission.State
MOST_CALCULATIONS = 30_000
NAMES_IN_A_MESSAGE = 5
LONGEST_TEXT = 4000


class Cover(Model):
    title: str = words(_("Title"), 200, default="", hint=_("Stands on the cover of the report."))
    note: str = words(_("Note to the checker"), LONGEST_TEXT, default="")


class Remarks(Model):
    note: str = words(_("Note"), LONGEST_TEXT, default="")
    reason: str = words(_("Reason"), LONGEST_TEXT, default="")


@transaction.atomic
def submit(
    project: Project, actor: User, calculation_ids: Collection[int], *, title: str = "", note: str = ""
) -> Submission:
    """Send the latest revision of each calculation to the checkers."""
    require(actor, project, Right.EDIT)
    cover = Cover.parse({"title": title, "note": note})
    project.lock()
    project.refresh_from_db()
    revisions = _ready_revisions(project, set(calculation_ids))
    submission = sealing.seal(project, actor, revisions, cover.title.strip(), cover.note.strip())
    message = _("Sent {count} calculation(s) as submission {number}.", count=len(revisions), number=submission.number)
    _log(submission, actor, "submitted", message)
    review_mail.ask_checkers(submission, actor, _("{name} sent submission {number} for checking."))
    return submission


@transaction.atomic
def approve(submission: Submission, actor: User, *, note: str = "") -> Approval:
    """Sign. The submission is approved once it has all the signatures that it needs."""
    require_independent_checker(submission, actor)
    note = Remarks.parse({"note": note}).note.strip()
    _lock_waiting(submission)
    if found := obstacles(submission, actor, standing.out_of_date(submission)) or submission_faults(submission):
        raise ConflictError(Problem("", message) for message in found)
    approval: Approval = Approval.objects.create(
        project=submission.project,
        submission=submission,
        approver_id=actor.pk,
        approver_name=actor.signature,
        created_at=timezone.now(),
        sha256=submission.sha256,
        note=note,
    )
    signature = {"approval": approval.pk, "at": sealing.stamp(approval.created_at), "note": note}
    _update(submission, approvals_needed=submission.signatures_needed)
    if submission.approvals.count() < submission.approvals_needed:
        message = _("Signed submission {number}, which needs a second approver.", number=submission.number)
        _log(submission, actor, "signed", message, **signature)
        review_mail.ask_checkers(submission, actor, _("{name} signed submission {number}. It needs a second approver."))
        return approval
    _update(submission, state=State.APPROVED, decided_at=approval.created_at, decider_name=actor.signature)
    _log(submission, actor, "approved", _("Approved submission {number}.", number=submission.number), **signature)
    _supersede_earlier(submission, actor)
    review_mail.tell_submitter(submission, actor, _("{name} approved submission {number}."), note)
    return approval


@transaction.atomic
def send_back(submission: Submission, actor: User, reason: str) -> None:
    """Return it to the engineer."""
    require(actor, submission.project, Right.CHECK)
    reason = Remarks.parse({"reason": reason}).reason.strip()
    if not reason:
        raise InputError.at("reason", _("Say why the submission is returned."))
    _close(submission, actor, State.RETURNED, reason, _("Returned submission {number}.", number=submission.number))
    review_mail.tell_submitter(submission, actor, _("{name} returned submission {number}."), reason)


@transaction.atomic
def withdraw(submission: Submission, actor: User, reason: str = "") -> None:
    """Any engineer may, so that a colleague's absence holds nothing up."""
    require(actor, submission.project, Right.EDIT)
    reason = Remarks.parse({"reason": reason}).reason.strip()
    _close(submission, actor, State.WITHDRAWN, reason, _("Withdrew submission {number}.", number=submission.number))
    review_mail.tell_submitter(submission, actor, _("{name} withdrew submission {number}."), reason)


def require_independent_checker(submission: Submission, actor: User) -> Role:
    role = require(actor, submission.project, Right.CHECK)
    if actor.pk in submission.author_ids:
        raise PermissionDenied(gettext("You submitted or authored this work, so someone else must approve it."))
    return role


def obstacles(submission: Submission, actor: User, out_of_date: Sequence[Calculation]) -> list[Text]:
    """Why a waiting submission cannot take this checker's signature now."""
    found = []
    if submission.approvals.filter(approver_id=actor.pk).exists():
        found.append(_("You have signed already. The second approver must be someone else."))
    if out_of_date:
        found.append(_("These have changed since they were submitted: {names}.", names=_names(out_of_date)))
    if count := standing.open_threads(submission).count():
        found.append(_("{count} open comment(s) must be resolved first.", count=count))
    return found


def _ready_revisions(project: Project, ids: set[int]) -> list[Revision]:
    if not 0 < len(ids) <= MOST_CALCULATIONS:
        raise InputError.at("calculations", _("Choose from 1 to {most} calculations.", most=MOST_CALCULATIONS))
    chosen = project.calculations.filter(pk__in=[each for each in ids if 0 < each < 2**63])
    calculations = list(with_inputs(chosen).order_by("pk"))
    if missing := sorted(ids - {calculation.pk for calculation in calculations}):
        message = _("The project has no calculation {ids}.", ids=missing[:NAMES_IN_A_MESSAGE])
        raise InputError.at("calculations", message)
    if stale := Cases().out_of_date(calculations):
        message = _("These have no result for their present inputs. Run them first: {names}.", names=_names(stale))
        raise InputError.at("calculations", message)
    waiting = dict(
        standing.waiting_items().filter(calculation__in=chosen).values_list("calculation", "submission__number")
    )
    if waiting:
        message = _(
            "These already await a check in submission {numbers}. Withdraw it, or leave them out: {names}.",
            numbers=sorted(set(waiting.values())),
            names=_names([calculation for calculation in calculations if calculation.pk in waiting]),
        )
        raise ConflictError.at("calculations", message)
    return [calculation.latest for calculation in calculations if calculation.latest]


def _lock_waiting(submission: Submission) -> None:
    """Of two who act at once, the second finds here what the first has done."""
    submission.project.lock()
    submission.refresh_from_db()
    submission.project.refresh_from_db()
    if not submission.is_waiting:
        sentence = {
            State.RETURNED.value: _("{name} has already returned this submission."),
            State.WITHDRAWN.value: _("{name} has already withdrawn this submission."),
        }.get(submission.state, _("{name} has already approved this submission."))
        raise ConflictError.at("", Text(sentence, {"name": submission.decider_name}))


def _close(submission: Submission, actor: User, state: State, reason: str, message: Text) -> None:
    _lock_waiting(submission)
    now = timezone.now()
    _update(submission, state=state, decided_at=now, decider_name=actor.signature, reason=reason)
    _log(submission, actor, state.value, message, at=sealing.stamp(now), reason=reason)


def _supersede_earlier(submission: Submission, actor: User) -> None:
    """An earlier submission stays approved for as long as any of its calculations has no later approval."""
    in_force = standing.approved_items().filter(submission=OuterRef("pk"))
    for earlier in submission.project.submissions.filter(~Exists(in_force), state=State.APPROVED):
        _update(earlier, state=State.SUPERSEDED, superseded_by=submission)
        message = _(
            "Submission {later} supersedes submission {number}.", later=submission.number, number=earlier.number
        )
        _log(earlier, actor, "superseded", message, by=submission.pk)


def _update(submission: Submission, **changes: Any) -> None:
    for name, value in changes.items():
        setattr(submission, name, value.value if isinstance(value, State) else value)
    submission.updated_at = timezone.now()
    submission.save(update_fields=[*changes, "updated_at"])


def _log(submission: Submission, actor: User, verb: str, message: Text, **data: Any) -> None:
    data |= {"id": submission.pk, "sha256": submission.sha256, "approvals_needed": submission.approvals_needed}
    Event.append(submission.project, actor, f"submission.{verb}", message, **data)


def _names(calculations: Sequence[Calculation]) -> list[Text]:
    names = [
        _("{subject} ({method})", subject=each.subject_name or each.label or each.pk, method=each.definition.title)
        for each in calculations[:NAMES_IN_A_MESSAGE]
    ]
    rest = len(calculations) - len(names)
    return [*names, _("{count} more", count=rest)] if rest else names
