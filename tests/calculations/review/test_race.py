"""Real threads on real connections. `DATABASE_URL` runs these on PostgreSQL."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from calculations import comments, review
from calculations.integrity import site
from calculations.models import Submission
from foundations.domain.errors import ConflictError
from foundations.models import Event
from tests import records
from tests.reviews import submit

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def at_once(monkeypatch):
    """Gives what each action was told: None, or its refusal. Each dawdles before it commits, so that they overlap."""

    def at_once(*actions):
        start, append = threading.Barrier(len(actions)), Event.append
        monkeypatch.setattr(Event, "append", lambda *args, **data: time.sleep(0.2) or append(*args, **data))

        def act(action):
            try:
                start.wait()
                action()
            except ConflictError as error:
                return str(error)
            finally:
                connection.close()

        with ThreadPoolExecutor(len(actions)) as pool:
            told = list(pool.map(act, actions))
        assert list(site.faults()) == []
        return told

    return at_once


@pytest.fixture
def copies(submission):
    """The submission as two requests have loaded it."""
    return Submission.objects.get(), Submission.objects.get()


@pytest.fixture
def second(project):
    return records.make_user("second", project, "checker")


def test_of_two_approvals_one_wins_and_the_other_is_told(at_once, copies, checker, second):
    told = at_once(lambda: review.approve(copies[0], checker), lambda: review.approve(copies[1], second))
    winner = Submission.objects.get().approvals.get().approver_name
    assert set(told) == {None, f"{winner} has already approved this submission."}


def test_of_an_approval_and_a_return_one_wins(at_once, copies, checker, second):
    told = at_once(lambda: review.approve(copies[0], checker), lambda: review.send_back(copies[1], second, "No"))
    stored = Submission.objects.get()
    assert (told, stored.state, stored.approvals.count()) in [
        ([None, "checker has already approved this submission."], "approved", 1),
        (["second has already returned this submission.", None], "returned", 0),
    ]


def test_a_comment_never_slips_in_under_an_approval(at_once, copies, checker, second):
    at_once(lambda: review.approve(copies[0], checker), lambda: comments.add(copies[1], second, "Wait"))
    stored = Submission.objects.get()
    assert (stored.state, stored.comments.count()) in [("approved", 0), ("submitted", 1)]


def test_two_needed_approvals_at_once_both_count(at_once, copies, project, checker, second):
    project.requires_second_approver = True
    project.save()
    told = at_once(lambda: review.approve(copies[0], checker), lambda: review.approve(copies[1], second))
    assert (told, Submission.objects.get().state) == ([None, None], "approved")


def test_a_double_click_makes_one_submission(at_once, calculation, engineer):
    told = at_once(lambda: submit(engineer, calculation), lambda: submit(engineer, calculation))
    assert (told.count(None), Submission.objects.count()) == (1, 1)
