import hashlib
import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import IntegrityError, connection, transaction
from django.urls import reverse

from calculations import review
from calculations.integrity import site, triggers
from calculations.models import Report, Submission
from calculations.report import issuing, printing
from tests import records
from tests.api_client import api_for, errors
from tests.reports import pages_of
from tests.reviews import submit


@pytest.fixture
def approved(submission, checker):
    review.approve(submission, checker)
    return submission


@pytest.fixture
def fickle_press(monkeypatch):
    """Gives other bytes each time, as a later release would."""
    turns = itertools.count()
    monkeypatch.setattr(issuing, "print_pdf", lambda content: f"{content()['language']} {next(turns)}".encode())


def url(submission):
    return f"/api/v1/submissions/{submission.pk}/report.pdf"


def tamper(statement):
    connection.check_constraints()
    with triggers.lifted(), connection.cursor() as cursor:
        cursor.execute(statement)
        connection.check_constraints()


def test_api_and_page_give_the_same_stored_pdf(approved, viewer, client):
    answer = api_for(viewer).get(url(approved), headers={"Accept": "application/pdf"})
    assert (answer.status_code, answer["Content-Type"]) == (200, "application/pdf")
    assert all(approved.sha256 in page for page in pages_of(answer.content))
    client.force_login(viewer)
    assert client.get(reverse("submission-report", args=[approved.pk])).content == answer.content
    assert Report.objects.get().sha256 == hashlib.sha256(answer.content).hexdigest()
    assert list(site.faults()) == []


def test_a_draft_is_never_stored(fickle_press, submission):
    assert [issuing.report_pdf(submission, "en") for _ in range(2)] == [b"en 0", b"en 1"]
    assert not Report.objects.exists()


def test_each_language_is_stored_once_and_outlives_supersession(fickle_press, approved, calculation, engineer, checker):
    assert [issuing.report_pdf(approved, code) for code in ("en", "ja", "en")] == [b"en 0", b"ja 1", b"en 0"]
    calculation.label = "again"
    review.approve(submit(engineer, records.run(calculation, engineer)), checker)
    approved.refresh_from_db()
    assert (approved.state, issuing.report_pdf(approved, "ja")) == ("superseded", b"ja 1")


@pytest.mark.django_db(transaction=True)
def test_two_first_requests_at_once_get_the_same_bytes(monkeypatch, approved):
    both_printing = threading.Barrier(2)
    monkeypatch.setattr(issuing, "print_pdf", lambda _content: str(both_printing.wait(20)).encode())

    def ask(submission):
        try:
            return issuing.report_pdf(submission, "en")
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(ask, [Submission.objects.get(), Submission.objects.get()]))
    assert answers == [bytes(Report.objects.get().pdf)] * 2
    assert list(site.faults()) == []


@pytest.mark.parametrize(
    ("query", "headers", "language"),
    [("", {}, "en"), ("", {"Accept-Language": "ja-JP"}, "ja"), ("?language=en", {"Accept-Language": "ja"}, "en")],
)
def test_the_query_or_else_the_header_chooses_the_language(fickle_press, submission, viewer, query, headers, language):
    answer = api_for(viewer).get(url(submission) + query, headers=headers | {"Accept": "text/html"})
    assert (answer.content, answer["Content-Language"]) == (f"{language} 0".encode(), language)


def test_an_unknown_language_and_an_outsider_are_refused(submission, viewer, outsider, client):
    assert errors(api_for(viewer).get(url(submission) + "?language=fr")) == {"language": "Must be one of: en, ja."}
    assert api_for(outsider).get(url(submission)).status_code == 404
    client.force_login(outsider)
    assert client.get(reverse("submission-report", args=[submission.pk])).status_code == 404


def test_a_press_that_takes_too_long_is_stopped_and_nothing_is_stored(monkeypatch, approved, viewer):
    monkeypatch.setattr(printing, "LONGEST_RUN_S", 0.01)
    assert "given up" in errors(api_for(viewer).get(url(approved)), 503)[""]
    assert not Report.objects.exists()


def test_an_altered_revision_is_not_printed_under_the_signed_hash(fickle_press, approved, viewer):
    tamper("UPDATE calculations_revision SET document = replace(document, 'P-1', 'P-2')")
    assert "not those that were submitted" in errors(api_for(viewer).get(url(approved)), 409)[""]


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE calculations_report SET pdf = substr(pdf, 2)", "its content does not match its hash"),
        ("UPDATE calculations_report SET language = 'ja'", "the history has no event that agrees with it"),
        ("DELETE FROM calculations_report", "it is in the history, but no longer stored"),
    ],
)
def test_the_database_guards_a_stored_report_and_verify_finds_a_change(fickle_press, approved, statement, fault):
    issuing.report_pdf(approved, "en")
    name = f"Report {Report.objects.get().pk}"
    with pytest.raises(IntegrityError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)
    tamper(statement)
    assert [found.partition("): ")[2] for found in site.faults()] == [f"{name}: {fault}."]
