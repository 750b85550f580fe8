"""Tells people what waits for them, where the site has a mail server. No failure here fails the action."""

import threading
from collections.abc import Iterable

from django.conf import settings
from django.db import transaction
from django.utils import translation

from calculations.models import Comment, Submission
from foundations.access import Right
from foundations.domain.text import Text, _
from foundations.models import User
from foundations.people import mail


def ask_checkers(submission: Submission, actor: User, sentence: Text) -> None:
    """Those who could sign it."""
    checkers = submission.project.members.filter(role__in=Right.CHECK.value).exclude(user__in=submission.author_ids)
    checkers = checkers.exclude(user__in=submission.approvals.values("approver_id"))
    _on_commit(submission, actor, checkers.values_list("user", flat=True), sentence, submission.note)


def tell_submitter(submission: Submission, actor: User, sentence: Text, typed: str) -> None:
    _on_commit(submission, actor, [submission.submitter_id], sentence, typed)


def tell_of_comment(comment: Comment, actor: User) -> None:
    """The submitter, and all who have written in the thread."""
    people = [comment.submission.submitter_id]
    if thread := comment.parent:
        people += [thread.author_id, *thread.replies.values_list("author_id", flat=True)]
    _on_commit(comment.submission, actor, people, _("{name} commented on submission {number}."), comment.text)


def _on_commit(submission: Submission, actor: User, user_ids: Iterable[int], sentence: Text, typed: str) -> None:
    if mail.is_set_up():
        news = Text(sentence, {"name": actor.signature, "number": submission.number})
        others = set(user_ids) - {actor.pk}
        transaction.on_commit(lambda: _write(submission, others, news, typed), robust=True)


def _write(submission: Submission, user_ids: set[int], news: Text, typed: str) -> None:
    """Plain text, each in its reader's language. Someone who has left the project is told nothing."""
    readers = User.objects.filter(pk__in=user_ids, memberships__project=submission.project, is_active=True)
    link = settings.PUBLIC_URL and settings.PUBLIC_URL + submission.get_absolute_url()
    letters = []
    for reader in readers.exclude(email=""):
        with translation.override(reader.language or settings.LANGUAGE_CODE):
            sentence = news.translated(translation.gettext)
            parts = (sentence, f"{submission.project.name} · {submission}", typed, link)
        letters.append((reader.email, f"[{submission.project.name}] {sentence}", "\n\n".join(filter(None, parts))))
    if settings.JOB_RUNNER == "inline":
        _send(letters)
    else:  # a slow mail server must not hold up the page
        threading.Thread(target=_send, args=[letters], name="mail").start()


def _send(letters: list[tuple[str, str, str]]) -> None:
    for letter in letters:
        mail.send(*letter)
