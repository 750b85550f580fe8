import pytest
from django.apps import apps
from django.core import serializers
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction

from calculations import comments, review
from calculations.integrity import triggers
from calculations.models import Revision, Submission, SubmittedRevision
from foundations import editing
from foundations.cli import main
from foundations.domain.errors import ConflictError
from foundations.domain.hashing import sha256_of_text
from foundations.models import Event, HistoryHead
from tests import records
from tests.reviews import submit

LAST_EVENT = "(SELECT max(id) FROM foundations_event)"


def execute(*statements):
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def tamper(*statements):
    """As the database's owner could."""
    connection.check_constraints()  # PostgreSQL drops no trigger while deferred checks are pending
    with triggers.lifted():
        execute(*statements)
        connection.check_constraints()


@pytest.fixture
def approved(submission, checker):
    comments.resolve(comments.add(submission, checker, "Checked by hand"), checker)
    review.approve(submission, checker)
    return submission


@pytest.fixture
def verify(capsys):
    def verify(*arguments):
        return main(["verify", *arguments]), capsys.readouterr().out

    return verify


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE calculations_revision SET document = '{}'",
        "UPDATE calculations_revision SET passed = NULL",
        "DELETE FROM calculations_revision",
        "UPDATE calculations_submittedrevision SET position = 2",
        "DELETE FROM calculations_submittedrevision",
        "UPDATE calculations_approval SET approver_name = 'another'",
        "DELETE FROM calculations_approval",
        "UPDATE calculations_submission SET title = 'another'",
        "UPDATE calculations_submission SET state = 'submitted'",
        "UPDATE calculations_submission SET decider_name = 'another'",
        "DELETE FROM calculations_submission",
        "UPDATE calculations_comment SET text = 'another'",
        "DELETE FROM calculations_comment",
        "UPDATE foundations_event SET actor_name = 'another'",
        f"DELETE FROM foundations_event WHERE id = {LAST_EVENT}",
    ],
)
def test_the_database_refuses_to_change_the_record(approved, statement):
    with pytest.raises(IntegrityError, match="cannot be changed or deleted"), transaction.atomic():
        execute(statement)


def test_the_database_refuses_another_item_in_a_submission(approved, pile, engineer):
    extra = records.make_calculation(pile, engineer)
    with pytest.raises(IntegrityError, match="cannot be changed"), transaction.atomic():
        SubmittedRevision.objects.create(submission=approved, position=2, revision=extra.latest, calculation=extra)


def test_a_calculation_that_was_never_submitted_can_be_deleted(approved, pile, engineer, verify):
    editing.delete(records.make_calculation(pile, engineer), engineer)
    assert Revision.objects.count() == 1
    assert verify()[0] == 0


def test_a_database_can_be_emptied_and_loaded_again(transactional_db, approved, verify):
    models = [model for app in ("foundations", "calculations") for model in apps.get_app_config(app).get_models()]
    saved = serializers.serialize("python", [row for model in models for row in model._base_manager.all()])
    call_command("flush", interactive=False)
    assert not Event.objects.exists()
    assert triggers.are_in_place()
    with transaction.atomic():
        for row in serializers.deserialize("python", saved):
            row.save()
    assert Submission.objects.get().state == "approved"
    assert verify()[0] == 0


def test_an_untouched_site_is_intact_whatever_became_of_its_submissions(calculation, engineer, checker, admin, verify):
    review.withdraw(submit(engineer, calculation), engineer, "Too soon")
    review.send_back(submit(engineer, calculation), checker, "No")
    review.approve(submit(engineer, calculation), checker)
    editing.change_project(calculation.project, admin, {"name": "Renamed", "requires_second_approver": True})
    last = submit(engineer, calculation)
    review.approve(last, checker, note="Fine")
    review.approve(last, admin)
    submit(engineer, calculation)
    engineer.delete()
    status, output = verify("--expect", last.sha256)
    assert status == 0
    assert "Intact: 1 revision(s), 5 submission(s)" in output
    assert Event.objects.last().sha256 in output


@pytest.mark.parametrize(
    ("statement", "finding"),
    [
        ("UPDATE calculations_revision SET document = replace(document, '900', '800')", "does not match its hash"),
        ("UPDATE calculations_revision SET ratio = 0.123", "differ from its content: ratio"),
        ("UPDATE calculations_revision SET summary = '{}'", "differ from its content: summary"),
        ("UPDATE calculations_revision SET inputs_sha256 = 'a'", "not those that were submitted"),
        ("UPDATE calculations_calculation SET latest_id = NULL", "missing or out of place"),
        ("DELETE FROM calculations_submittedrevision", "not those that were submitted"),
        ("UPDATE calculations_submission SET state = 'returned'", "differ from the history: state"),
        ("UPDATE calculations_submission SET author_ids = '[]'", "differ from its content: author_ids"),
        ("UPDATE calculations_approval SET approver_name = 'another'", "no event that agrees"),
        ("DELETE FROM calculations_approval", "no longer stored"),
        ("UPDATE calculations_comment SET text = 'another'", "no event that agrees"),
        ("UPDATE calculations_comment SET resolved_at = NULL", "no event that agrees"),
        ("UPDATE foundations_event SET actor_name = 'another' WHERE sequence = 2", "Event 2 does not match its hash"),
        ("DELETE FROM foundations_event WHERE sequence = 1", "Event 1 is missing"),
        ("DELETE FROM foundations_event WHERE sequence IN (2, 3)", "Events 2 to 3 are missing"),
        (f"DELETE FROM foundations_event WHERE id = {LAST_EVENT}", "is missing"),
    ],
)
def test_verify_finds_what_was_altered(approved, verify, statement, finding):
    tamper(statement)
    status, output = verify()
    assert status == 1
    assert finding in output


def test_verify_finds_a_revision_whose_hash_was_made_to_fit(calculation, verify):
    document = calculation.latest.document.replace('"head_load_kn":900', '"head_load_kn":800')
    connection.check_constraints()
    with triggers.lifted():
        Revision.objects.update(document=document, sha256=sha256_of_text(document))
    assert "no event that agrees" in verify()[1]


def test_a_lost_last_event_stays_a_gap_when_work_goes_on(boring, engineer, verify):
    tamper(f"DELETE FROM foundations_event WHERE id = {LAST_EVENT}")
    records.make_pile_type(boring.project, engineer)
    assert "Event 2 is missing" in verify()[1]


def test_only_a_hash_noted_elsewhere_shows_a_history_cut_short_with_care(boring, verify):
    first, noted = Event.objects.all()
    tamper(f"DELETE FROM foundations_event WHERE id = {LAST_EVENT}")
    HistoryHead.objects.update(sequence=1, sha256=first.sha256)
    assert verify()[0] == 0
    assert verify("--expect", noted.sha256)[0] == 1


def test_an_altered_submission_cannot_be_approved(submission, checker):
    tamper("UPDATE calculations_revision SET document = replace(document, '900', '800')")
    with pytest.raises(ConflictError, match="not those that were submitted"):
        review.approve(submission, checker)


def test_verify_says_when_the_triggers_are_gone(db, verify):
    with triggers.lifted():
        assert "triggers that guard the records are missing" in verify()[1]


def test_verify_finds_the_records_of_a_deleted_project(approved, verify):
    with transaction.atomic():  # foreign keys are checked only on commit
        execute("DELETE FROM foundations_project")
        status, printed = verify()
        transaction.set_rollback(True)
    assert status == 1
    assert "1 row(s) of calculations_submission name a missing record in the column project_id" in printed
