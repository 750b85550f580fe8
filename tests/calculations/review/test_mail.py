import pytest

from calculations import comments, review
from calculations.models import Submission
from foundations.models import Member
from foundations.people import mail
from tests.reviews import submit


@pytest.fixture
def mail_of(db, settings, mailoutbox, django_capture_on_commit_callbacks):
    settings.EMAIL_HOST, settings.PUBLIC_URL = "mail.example.org", "https://piles.example.org"

    def mail_of(action):
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            action()
        return {letter.to[0].partition("@")[0]: letter for letter in mailoutbox}

    return mail_of


def test_only_those_who_could_approve_are_asked(mail_of, calculation, admin, checker, viewer):
    letters = mail_of(lambda: submit(admin, calculation))
    assert list(letters) == ["checker"]
    assert f"https://piles.example.org/submissions/{Submission.objects.get().pk}/" in letters["checker"].body


def test_the_submitter_reads_the_reason_as_plain_text(mail_of, submission, checker):
    checker.full_name = "A <b>\nBcc: other@example.org"
    message = mail_of(lambda: review.send_back(submission, checker, "<i>Too low</i> {name}"))["engineer"].message()
    assert (message.get_content_type(), message["Bcc"]) == ("text/plain", None)
    assert "<i>Too low</i> {name}" in message.get_payload()


def test_a_reply_goes_to_the_thread_but_not_to_one_who_left(mail_of, submission, engineer, checker):
    thread = comments.add(submission, checker, "Why?")
    assert list(mail_of(lambda: comments.reply(thread, engineer, "Because."))) == ["checker"]
    Member.objects.filter(user=checker).delete()
    assert mail_of(lambda: comments.reply(thread, engineer, "Still there?")) == {}


def test_no_mail_goes_without_a_server(mail_of, settings, submission, checker):
    settings.EMAIL_HOST = ""
    assert mail_of(lambda: review.approve(submission, checker)) == {}


@pytest.mark.parametrize("fault", [ConnectionRefusedError, RuntimeError])
def test_failing_mail_does_not_fail_the_approval(mail_of, submission, checker, monkeypatch, fault):
    tried = []

    def fail(*letter):
        tried.append(letter)
        raise fault

    monkeypatch.setattr(mail, "send_mail", fail)
    assert mail_of(lambda: review.approve(submission, checker)) == {}
    assert (len(tried), Submission.objects.get().state) == (1, "approved")
