import hashlib

import pytest

from calculations import review
from foundations import editing
from tests import records
from tests.api_client import api_for, count_queries, errors
from tests.reviews import submit

LIST = "/api/v1/submissions/"


@pytest.fixture
def url(submission):
    return f"{LIST}{submission.pk}/"


def test_submit_and_approve_with_a_bare_post(calculation, engineer, checker):
    made = api_for(engineer).post(LIST, {"project": calculation.project_id, "calculations": [calculation.pk]})
    assert (made.status_code, made.json()["state"], made.json()["revisions"]) == (
        201,
        "submitted",
        [calculation.latest_id],
    )
    client, url = api_for(checker), f"{LIST}{made.json()['id']}/"
    assert [each["id"] for each in client.get(LIST, {"to_check": "true"}).json()["results"]] == [made.json()["id"]]
    approved = client.generic("POST", f"{url}approve/").json()
    assert (approved["state"], approved["approvals"][0]["approver_name"]) == ("approved", "checker")
    assert approved["approvals"][0]["sha256"] == hashlib.sha256(client.get(f"{url}document.json").content).hexdigest()
    assert client.get(LIST, {"state": "submitted"}).json()["results"] == []
    assert "already approved" in errors(client.post(f"{url}approve/"), 409)[""]


def test_an_admin_cannot_approve_their_own(calculation, admin):
    refused = api_for(admin).post(f"{LIST}{submit(admin, calculation).pk}/approve/")
    assert "someone else must approve" in errors(refused, 403)[""]


def test_a_read_only_token_may_recompute_but_not_approve(url, checker):
    client = api_for(checker, read_only=True)
    assert client.post(f"{url}approve/").status_code == 403
    recomputed = client.post(f"{url}recompute/").json()
    assert ([item["agrees"] for item in recomputed["items"]], recomputed["next"]) == ([True], None)


def test_an_out_of_date_submission_says_so_and_is_refused(url, calculation, pile, engineer, checker):
    pile.head_load_kn = 1000
    editing.save(pile, engineer)
    assert api_for(checker).get(url).json()["out_of_date"] == [calculation.pk]
    assert "have changed" in errors(api_for(checker).post(f"{url}approve/"), 409)[""]


def test_returning_needs_a_reason(url, checker):
    client = api_for(checker)
    for sent in ({}, {"reason": "  "}, {"reason": "a\0b"}, {"reason": 5}):
        assert list(errors(client.post(f"{url}return/", sent))) == ["reason"]
    returned = client.post(f"{url}return/", {"reason": "Too low"}).json()
    assert (returned["state"], returned["reason"]) == ("returned", "Too low")


def test_a_comment_blocks_approval_until_it_is_resolved(url, calculation, engineer, checker):
    client = api_for(checker)
    thread = client.post(f"{url}comments/", {"text": "Why?", "revision": calculation.latest_id, "step": 1}).json()
    assert "open comment" in errors(client.post(f"{url}approve/"), 409)[""]
    api_for(engineer).post(f"/api/v1/comments/{thread['id']}/reply/", {"text": "Because."})
    [listed] = client.get(f"{url}comments/").json()["results"]
    assert (listed["step"], listed["is_open"], listed["replies"][0]["text"]) == (1, True, "Because.")
    assert client.post(f"/api/v1/comments/{thread['id']}/resolve/").json()["is_open"] is False
    assert client.get("/api/v1/comments/?is_open=true").json()["results"] == []
    assert client.post(f"{url}approve/").json()["state"] == "approved"


def test_changes_are_shown_against_what_a_checker_last_saw(submission, calculation, engineer, checker):
    review.send_back(submission, checker, "Too low")
    first, calculation.options = calculation.latest, {"head_load_kn": 1200}
    second = records.run(calculation, engineer).latest
    api_for(engineer).post(f"{LIST}{submit(engineer, calculation).pk}/withdraw/")
    client, url = api_for(checker), f"{LIST}{submit(engineer, calculation).pk}/"
    [item] = client.get(f"{url}items/").json()["results"]
    assert (item["earlier_revision"], item["revision"]) == (first.pk, second.pk)
    changes = client.get(f"{url}items/1/changes/").json()
    assert [(each["path"], each["old"], each["new"]) for each in changes["inputs"]] == [
        ("options.head_load_kn", "900", "1200")
    ]
    assert pytest.approx((900, 1200)) in [(each["old"], each["new"]) for each in changes["results"]]


def test_attention_lists_each_warning(url, calculation, viewer):
    points = api_for(viewer).get(f"{url}attention/").json()
    assert [each["text"] for each in points if each["kind"] == "warning"] == calculation.latest.result["warnings"] != []


def test_the_list_takes_no_query_a_row(submission, calculation, engineer, checker):
    client = api_for(checker)
    few = count_queries(client, LIST)
    review.approve(submission, checker)
    for _ in range(3):
        review.approve(submit(engineer, calculation), checker)
    assert count_queries(client, LIST) == few
