"""Comments on a submission, for pages and API alike. They take the project's lock, since open ones block approval."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext

from calculations import attention, review_mail, standing
from calculations.models import Comment, Submission
from calculations.review import LONGEST_TEXT
from foundations.access import Right, require
from foundations.domain.errors import ConflictError, InputError
from foundations.domain.schema import Model, words
from foundations.domain.text import Text, _
from foundations.models import Event, Role, User


class Remark(Model):
    text: str = words(_("Comment"), LONGEST_TEXT, default="")


@transaction.atomic
def add(
    submission: Submission, actor: User, text: str, *, revision_id: int | None = None, step: int | None = None
) -> Comment:
    """Open a thread on the submission, on one of its revisions, or on a step (from 0) of that revision's working."""
    require(actor, submission.project, Right.COMMENT)
    comment = Comment(submission=submission, text=_checked(text))
    if revision_id is not None:
        comment.revision = submission.revisions.filter(pk=revision_id).first()
        if comment.revision is None:
            raise InputError.at("revision", _("This revision is not part of the submission."))
    if step is not None:
        if comment.revision is None:
            raise InputError.at("revision", _("A comment on a line of the working needs its revision."))
        result = comment.revision.result
        if not 0 <= step < len(result["steps"]):
            raise InputError.at("step", _("The working has no such line."))
        comment.step, comment.step_label = step, attention.text_of(result, result["steps"][step]["label"]).to_data()
    submission.project.lock()
    submission.refresh_from_db(fields=["state"])
    if submission.is_signed:
        raise ConflictError.at("", _("This submission has been approved, so it takes no new comments."))
    return _store(comment, actor)


@transaction.atomic
def reply(thread: Comment, actor: User, text: str) -> Comment:
    require(actor, thread.project, Right.COMMENT)
    thread = thread.parent or thread
    return _store(Comment(submission=thread.submission, parent=thread, text=_checked(text)), actor)


@transaction.atomic
def resolve(thread: Comment, actor: User, *, resolved: bool = True, reply_text: str = "") -> None:
    """Close a thread, or open it again. Doing either twice changes nothing."""
    role = require(actor, thread.project, Right.COMMENT)
    if thread.parent_id:
        raise InputError.at("", _("A reply is resolved together with the comment that it answers."))
    thread.project.lock()
    thread.refresh_from_db()
    waiting = thread.project.submissions.filter(state=Submission.State.SUBMITTED, pk__gt=thread.submission_id)
    carried_to = [each for each in waiting if standing.threads(each).filter(pk=thread.pk).exists()]
    if resolved and not all(may_resolve(thread, each, actor, role) for each in [thread.submission, *carried_to]):
        raise PermissionDenied(gettext("Only its writer or an independent checker may resolve a comment."))
    if reply_text.strip():
        reply(thread, actor, reply_text)
    if thread.is_open != resolved:
        return
    if not resolved and thread.submission.is_signed:
        raise ConflictError.at("", _("This submission has been approved, so it takes no new comments."))
    thread.resolved_at, thread.resolver_name = (timezone.now(), actor.signature) if resolved else (None, "")
    thread.save(update_fields=["resolved_at", "resolver_name"])
    if resolved:
        _log(thread, actor, "resolved", _("Resolved a comment on submission {number}."))
    else:
        _log(thread, actor, "reopened", _("Reopened a comment on submission {number}."))


def may_resolve(thread: Comment, submission: Submission, actor: User, role: Role) -> bool:
    """Those whose work is questioned answer; they do not close the question."""
    independent = role in Right.CHECK.value and actor.pk not in submission.author_ids
    return independent or (role in Right.COMMENT.value and thread.author_id == actor.pk)


def _checked(text: str) -> str:
    text = Remark.parse({"text": text}).text.strip()
    if not text:
        raise InputError.at("text", _("A value is required."))
    return text


def _store(comment: Comment, actor: User) -> Comment:
    comment.project, comment.author_id, comment.author_name = comment.submission.project, actor.pk, actor.signature
    comment.save()
    _log(comment, actor, "added", _("Commented on submission {number}."))
    review_mail.tell_of_comment(comment, actor)
    return comment


def _log(comment: Comment, actor: User, verb: str, sentence: Text) -> None:
    message = Text(sentence, {"number": comment.submission.number})
    Event.append(comment.project, actor, f"comment.{verb}", message, id=comment.pk, sha256=comment.compute_sha256())
