import hashlib
import json

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculations import comments, review, standing
from calculations.jobs import queue, runner
from calculations.models import Calculation, Revision
from foundations import editing
from foundations.domain.errors import ConflictError, InputError
from foundations.models import Member
from tests import records
from tests.reviews import submit


def state_of(submission):
    submission.refresh_from_db()
    return submission.state


def rerun(calculation, actor, **changes):
    calculation = Calculation.objects.get(pk=calculation.pk)
    for name, value in changes.items():
        setattr(calculation, name, value)
    return records.run(calculation, actor)


@pytest.fixture
def other(pile_type, boring, engineer):
    return records.make_calculation(records.make_pile(pile_type, boring, engineer, "P-2", head_load_kn=700), engineer)


def test_an_approval_records_name_time_and_a_hash_that_covers_each_revision(submission, calculation, checker):
    approval = review.approve(submission, checker)
    assert (submission.state, submission.decided_at) == ("approved", approval.created_at)
    assert approval.approver_name == "checker"
    assert approval.sha256 == hashlib.sha256(submission.document.encode()).hexdigest()
    revision_sha256 = hashlib.sha256(calculation.latest.document.encode()).hexdigest()
    assert [each["sha256"] for each in json.loads(submission.document)["revisions"]] == [revision_sha256]
    assert submission.project.events.last().verb == "submission.approved"


def test_an_admin_cannot_approve_what_they_submitted(calculation, admin):
    with pytest.raises(PermissionDenied):
        review.approve(submit(admin, calculation), admin)


def test_whoever_ran_the_revision_cannot_approve(calculation, pile, admin, engineer):
    pile.head_load_kn = 950
    editing.save(pile, engineer)
    runner.run(queue.queue(pile.project, admin, [calculation.pk]).pk)
    with pytest.raises(PermissionDenied):
        review.approve(submit(engineer, calculation), admin)


def test_whoever_set_the_options_cannot_approve_though_another_ran_it_last(calculation, admin, engineer):
    rerun(calculation, admin, options={"head_load_kn": 800})
    rerun(calculation, engineer, label="again")
    with pytest.raises(PermissionDenied):
        review.approve(submit(engineer, calculation), admin)


def test_editing_another_calculation_does_not_make_an_author(submission, other, admin):
    rerun(other, admin, label="mine")
    review.approve(submission, admin)
    assert state_of(submission) == "approved"


def test_an_engineer_made_checker_cannot_approve_their_old_work(submission, engineer):
    Member.objects.filter(user=engineer).update(role="checker")
    with pytest.raises(PermissionDenied):
        review.approve(submission, engineer)


@pytest.mark.parametrize("change", ["boring", "pile", "type", "options", "no boring", "no pile"])
def test_a_change_leaves_the_revision_whole_and_blocks_approval(submission, calculation, engineer, checker, change):
    pile, document = calculation.pile, calculation.latest.document
    if change == "boring":
        pile.boring.log["groundwater_depth_m"] = 3
        editing.save(pile.boring, engineer)
    elif change == "pile":
        pile.head_load_kn = 1000
        editing.save(pile, engineer)
    elif change == "type":
        pile.pile_type.make["sections"][0]["wall_m"] = 0.009
        editing.save(pile.pile_type, engineer)
    elif change == "options":
        rerun(calculation, engineer, options={"head_load_kn": 500})
    else:
        editing.delete(pile.boring if change == "no boring" else pile, engineer)
    with pytest.raises(ConflictError, match="have changed since they were submitted: P-1"):
        review.approve(submission, checker)
    assert submission.revisions.get().document == document
    assert not submission.approvals.exists()


def test_what_was_signed_outlives_its_people(submission, engineer, checker):
    review.approve(submission, checker)
    engineer.delete()
    checker.delete()
    assert state_of(submission) == "approved"
    assert (submission.submitter_name, submission.approvals.get().approver_name) == ("engineer", "checker")


def test_a_submitted_calculation_stays_even_after_withdrawal(submission, calculation, engineer):
    review.withdraw(submission, engineer)
    with pytest.raises(InputError, match="stays on record"):
        editing.delete(calculation, engineer)


def test_only_current_results_of_the_project_can_be_submitted(calculation, project, pile, engineer):
    for ids, cause in [([], "Choose from 1"), ([calculation.pk, 10**30], "has no calculation")]:
        with pytest.raises(InputError, match=cause):
            review.submit(project, engineer, ids)
    pile.head_load_kn = 1
    editing.save(pile, engineer)
    with pytest.raises(InputError, match="Run them first: P-1"):
        submit(engineer, calculation)


def test_a_calculation_waits_in_one_submission_at_a_time(submission, calculation, engineer):
    with pytest.raises(ConflictError, match="submission 1"):
        submit(engineer, calculation)


def test_returning_needs_a_reason_and_the_resubmission_links_back(submission, calculation, engineer, checker):
    with pytest.raises(InputError, match="reason"):
        review.send_back(submission, checker, " \n")
    review.send_back(submission, checker, "Load is too low")
    with pytest.raises(ConflictError, match="checker has already returned"):
        review.approve(submission, checker)
    again = submit(engineer, calculation)
    assert (again.number, again.previous, submission.reason) == (2, submission, "Load is too low")


def test_two_approvers_are_two_people_and_dropping_the_rule_spares_nobody(submission, project, admin, checker):
    editing.change_project(project, admin, {"name": "Warehouse", "requires_second_approver": True})
    review.approve(submission, checker)
    editing.change_project(project, admin, {"name": "Warehouse"})
    with pytest.raises(ConflictError, match="signed already"):
        review.approve(submission, checker)
    assert (state_of(submission), standing.approved_revisions().count()) == ("submitted", 0)
    review.approve(submission, admin)
    assert (state_of(submission), submission.approvals.count()) == ("approved", 2)


def test_a_submission_is_superseded_only_when_all_of_it_is_replaced(calculation, other, engineer, checker):
    whole = submit(engineer, calculation, other)
    review.approve(whole, checker)
    changed = rerun(calculation, engineer, label="b")
    second = submit(engineer, changed)
    assert set(standing.approved_revisions()) == {calculation.latest, other.latest}
    review.approve(second, checker)
    assert state_of(whole) == "approved"
    assert set(standing.approved_revisions()) == {changed.latest, other.latest}

    third = submit(engineer, other)
    review.approve(third, checker)
    assert [state_of(each) for each in (whole, second, third)] == ["superseded", "approved", "approved"]
    assert whole.superseded_by == third
    assert list(standing.approved_revisions().visible_to(checker)) == [other.latest, changed.latest]


def test_an_open_comment_blocks_approval_even_after_resubmitting(submission, calculation, engineer, checker):
    thread = comments.add(submission, checker, "Why N = 45?", revision_id=calculation.latest_id, step=0)
    comments.reply(thread, engineer, "From the log.")
    review.withdraw(submission, engineer)
    again = submit(engineer, calculation)
    with pytest.raises(ConflictError, match="1 open comment"):
        review.approve(again, checker)
    with pytest.raises(PermissionDenied):
        comments.resolve(thread, engineer)
    comments.resolve(thread, checker)
    review.approve(again, checker)
    comments.add(submission, checker, "An afterthought on the withdrawn one")
    assert list(standing.threads(again)) == [thread]


def test_an_admin_cannot_resolve_a_comment_on_their_resubmission(submission, calculation, admin, checker):
    thread = comments.add(submission, checker, "Check the load")
    review.send_back(submission, checker, "See the comment")
    submit(admin, calculation)
    with pytest.raises(PermissionDenied):
        comments.resolve(thread, admin)


def test_a_comment_must_point_at_something_in_the_submission(submission, calculation, other, checker):
    for place, path in [
        ({"revision_id": other.latest_id}, "revision"),
        ({"step": 0}, "revision"),
        ({"revision_id": calculation.latest_id, "step": 9999}, "step"),
    ]:
        with pytest.raises(InputError, match=f"^{path}: "):
            comments.add(submission, checker, "Here", **place)


def test_submitting_and_approving_take_as_many_queries_for_many_as_for_one(pile, engineer, checker):
    def queries(count):
        calculations = [records.make_calculation(pile, engineer) for _ in range(count)]
        with CaptureQueriesContext(connection) as captured:
            review.approve(submit(engineer, *calculations), checker)
        return len(captured)

    assert queries(1) == queries(12)
    assert standing.approved_revisions().count() == Revision.objects.count() == 13
