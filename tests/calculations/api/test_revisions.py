import csv
import hashlib
import io

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from calculations import review
from tests import records
from tests.api_client import api_for, errors
from tests.reviews import submit

REVISIONS = "/api/v1/revisions/"


@pytest.fixture
def api(viewer):
    return api_for(viewer, read_only=True)


def states(api, **query):
    return [(row["subject"], row["number"], row["state"]) for row in api.get(REVISIONS, query).json()["results"]]


def revised(calculation, engineer):
    calculation.options = {"head_load_kn": 500}
    return records.run(calculation, engineer)


def rows(response):
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_only_the_approval_in_force_counts_as_approved(api, calculation, engineer, checker):
    assert states(api) == [("P-1", 1, "draft")]
    first = submit(engineer, calculation)
    assert (states(api), states(api, approved="true")) == ([("P-1", 1, "submitted")], [])
    review.approve(first, checker)
    review.send_back(submit(engineer, revised(calculation, engineer)), checker, "Why less?")
    assert states(api, approved="true") == states(api, state="approved") == [("P-1", 1, "approved")]
    assert states(api, latest="true") == states(api, approved="false") == [("P-1", 2, "returned")]
    review.approve(submit(engineer, calculation), checker)
    assert states(api) == [("P-1", 1, "superseded"), ("P-1", 2, "approved")]


def test_an_old_revision_has_changed_when_it_is_approved(api, calculation, engineer, checker):
    submission = submit(engineer, calculation)
    since = timezone.now().isoformat()
    assert states(api, changed_since=since) == []
    review.approve(submission, checker)
    [row] = api.get(REVISIONS, {"changed_since": since, "approved": "true"}).json()["results"]
    assert (row["submission"], row["approved_at"] > row["created_at"]) == (submission.pk, True)


def test_a_revision_has_changed_when_it_alone_of_its_submission_is_superseded(
    api, calculation, pile, engineer, checker
):
    other = records.make_calculation(records.make_pile(pile.pile_type, pile.boring, engineer, "P-2"), engineer)
    review.approve(submit(engineer, calculation, other), checker)
    second = submit(engineer, revised(calculation, engineer))
    since = timezone.now().isoformat()
    review.approve(second, checker)
    assert states(api, changed_since=since) == [("P-1", 1, "superseded"), ("P-1", 2, "approved")]


@pytest.mark.parametrize("query", [{"approved": "yes"}, {"aproved": "true"}, {"state": "signed"}, {"format": "xml"}])
def test_a_doubtful_question_is_refused_rather_than_answered_with_drafts(api, query):
    assert list(errors(api.get(REVISIONS, query))) == list(query)


def test_a_client_can_check_the_hash(api, calculation):
    url = f"{REVISIONS}{calculation.latest_id}/"
    shown, document = api.get(url).json(), api.get(f"{url}document.json")
    assert hashlib.sha256(document.content).hexdigest() == shown["sha256"]
    assert (shown["case"], shown["result"]) == (document.json()["case"], document.json()["result"])
    assert errors(api_for(calculation.project.members.first().user).delete(url), 405)


def test_csv_holds_the_same_numbers_and_no_formula(api, pile, engineer):
    hostile = records.make_pile(pile.pile_type, pile.boring, engineer, "=1+1", head_load_kn=900)
    summary = records.make_calculation(hostile, engineer).latest.summary
    response = api.get(REVISIONS, {"format": "csv"})
    [row] = rows(response)
    assert row["subject"] == "'=1+1"
    assert all(float(row[f"summary.{key}"]) == value for key, value in summary.items() if isinstance(value, float))
    assert api.get(REVISIONS, headers={"Accept": "text/csv"}).content == response.content
    assert api.get(REVISIONS, {"format": "csv"}, headers={"If-None-Match": response["ETag"]}).status_code == 304
    assert rows(api.get(REVISIONS, {"format": "csv", "approved": "true"})) == []


def test_profiles_come_as_csv_and_xlsx(api, calculation):
    url, profiles = f"{REVISIONS}{calculation.latest_id}/", calculation.latest.result["profiles"]
    table = rows(api.get(f"{url}profiles/springs.csv"))
    assert {key: [float(row[key]) if row[key] else None for row in table] for key in table[0]} == profiles["springs"]
    book = load_workbook(io.BytesIO(api.get(f"{url}profiles.xlsx").content))
    assert set(book.sheetnames) == set(profiles)
    assert book["springs"].max_row == len(table) + 1
    assert errors(api.get(f"{url}profiles/none.csv"), 404)
