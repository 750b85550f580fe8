import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculations import comments, recompute, review
from calculations.methods import evaluate
from calculations.models import Submission
from calculations.views.review import submission as submission_view
from calculations.views.review import submitting
from foundations import editing
from foundations.domain.errors import InputError
from foundations.domain.text import _
from tests import records
from tests.reviews import submit

MARKUP = "<script>alert(1)</script>"


@pytest.fixture
def as_user(client):
    def as_user(user):
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    return as_user


@pytest.fixture
def url(submission):
    return submission.get_absolute_url()


def ticked(response):
    values = re.findall(r'name="calculation" value="([\d,]+)"[^>]* checked', response.text)
    return sorted(int(pk) for value in values for pk in value.split(","))


def test_preselecting_by_get_or_post_submits_nothing(as_user, calculation, pile, engineer):
    other, new = records.make_calculation(pile, engineer), f"/projects/{pile.project_id}/submissions/new/"
    client = as_user(engineer)
    assert ticked(client.get(new)) == [calculation.pk, other.pk]
    assert ticked(client.get(new, {"calculation": [other.pk, "x", 10**20]})) == [other.pk]
    assert ticked(client.post(new, {"calculation": other.pk})) == [other.pk]
    assert not Submission.objects.exists()


def test_calculations_beyond_those_listed_are_submitted_too(as_user, pile, engineer, monkeypatch):
    monkeypatch.setattr(submitting, "ROWS_SHOWN", 1)
    ids = [records.make_calculation(pile, engineer).pk for _ in range(3)]
    client, new = as_user(engineer), f"/projects/{pile.project_id}/submissions/new/"
    assert ticked(client.get(new)) == ids
    client.post(new, {"calculation": [ids[0], f"{ids[1]},{ids[2]}"], "send": "1"})
    assert Submission.objects.get().revision_count == 3


def test_a_refused_submission_keeps_what_was_typed(as_user, calculation, pile, engineer):
    pile.head_load_kn = 1
    editing.save(pile, engineer)
    sent = {"calculation": calculation.pk, "note": "A long note", "send": "1"}
    response = as_user(engineer).post(f"/projects/{pile.project_id}/submissions/new/", sent)
    assert response.status_code == 422
    assert "Run them first" in response.text
    assert "A long note" in response.text


def test_approving_takes_the_password(as_user, url, checker):
    client = as_user(checker)
    for sent in ({}, {"password": "wrong"}):
        response = client.post(f"{url}approve/", {"note": "Checked by hand", **sent})
        assert response.status_code == 422
        assert "The password is wrong." in response.text
        assert "Checked by hand" in response.text
    assert Submission.objects.get().state == "submitted"
    client.post(f"{url}approve/", {"password": records.PASSWORD})
    assert Submission.objects.get().state == "approved"


def test_repeated_wrong_passwords_lock_approval_out(as_user, url, checker, settings):
    client = as_user(checker)
    for _attempt in range(settings.AXES_FAILURE_LIMIT):
        client.post(f"{url}approve/", {"password": "wrong"})
    assert client.post(f"{url}approve/", {"password": records.PASSWORD}).status_code == 429
    assert Submission.objects.get().state == "submitted"


def test_the_later_of_two_checkers_is_told_and_keeps_their_reason(as_user, submission, url, checker, admin):
    review.approve(submission, admin)
    response = as_user(checker).post(f"{url}return/", {"reason": "Too low"})
    assert response.status_code == 422
    assert "admin has already approved" in response.text
    assert "Too low" in response.text


def test_the_inbox_holds_what_waits_for_this_person(as_user, calculation, admin, checker, viewer):
    def inbox(user):
        context = as_user(user).get("/inbox/").context
        return {name: list(context[name]) for name in ("to_check", "returned", "waiting") if context[name]}

    first = submit(admin, calculation)
    assert (inbox(checker), inbox(admin), inbox(viewer)) == ({"to_check": [first]}, {"waiting": [first]}, {})
    review.send_back(first, checker, "No")
    assert (inbox(checker), inbox(admin)) == ({}, {"returned": [first]})
    second = submit(admin, calculation)
    assert inbox(admin) == {"waiting": [second]}


def test_the_page_opens_with_failures_and_names_what_was_left_out(as_user, calculation, pile, engineer, checker):
    failing = records.make_calculation(pile, engineer, "capacity", head_load_kn=9000)
    first = submit(engineer, calculation, failing)
    context = as_user(checker).get(first.get_absolute_url(), {"point": 0}).context
    assert [group["kind"] for group in context["attention"]][:2] == ["failed", "warning"]
    assert [row["item"].calculation for row in context["items"]] == [failing]
    review.send_back(first, checker, "P-1 fails")
    assert "left out of this one (1)" in as_user(checker).get(submit(engineer, calculation).get_absolute_url()).text


def test_markup_in_names_and_comments_stays_text(as_user, calculation, pile, engineer, checker):
    engineer.full_name = checker.full_name = pile.mark = calculation.label = MARKUP
    editing.save(pile, engineer)
    first = submit(engineer, records.run(calculation, engineer), title=MARKUP, note=MARKUP)
    thread = comments.add(first, checker, MARKUP, revision_id=first.revisions.get().pk, step=0)
    comments.resolve(thread, checker, reply_text=MARKUP)
    review.send_back(first, checker, MARKUP)
    calculation.options = {"head_load_kn": 500}
    second = submit(engineer, records.run(calculation, engineer), title=MARKUP)
    review.approve(second, checker, note=MARKUP)
    pages = [each.get_absolute_url() + rest for each in (first, second) for rest in ("", "items/1/")]
    for page in [*pages, f"{pages[-1]}changes/", f"/projects/{pile.project_id}/submissions/"]:
        text = as_user(checker).get(page).text
        assert "&lt;script&gt;alert" in text
        assert "<script>alert" not in text


def test_pages_take_no_query_a_calculation_or_comment(as_user, pile, engineer, checker, monkeypatch):
    monkeypatch.setattr(submission_view, "ITEMS_A_PAGE", 5)

    def queries(count):
        calculations = [records.make_calculation(pile, engineer) for _ in range(count)]
        with CaptureQueriesContext(connection) as before:
            as_user(engineer).get(f"/projects/{pile.project_id}/submissions/new/")
        choosing = [query for query in before if "calculations_" in query["sql"]]
        submission = submit(engineer, *calculations)
        for each in calculations:
            comments.reply(comments.add(submission, checker, "?", revision_id=each.latest_id, step=0), engineer, "!")
        client, url = as_user(checker), submission.get_absolute_url()
        with CaptureQueriesContext(connection) as captured:
            assert len(client.get(url).context["items"]) == min(count, 5)
            for page in (f"{url}items/1/", "/inbox/", f"/projects/{pile.project_id}/submissions/"):
                client.get(page)
        return len(choosing), len(captured)

    assert queries(1) == queries(8)


def test_recompute_reports_what_another_engine_would_change(as_user, url, checker, monkeypatch):
    def stiffer(case):
        result = evaluate(case)
        result["summary"][result["layout"]["summary"][0]["key"]] *= 0.9
        return result

    assert "No difference" in as_user(checker).post(f"{url}recompute/").text
    monkeypatch.setattr(recompute, "evaluate", stiffer)
    text = as_user(checker).post(f"{url}recompute/").text
    assert "(-10%)" in text
    assert "differ from what is stored: 1" in text


def test_recompute_goes_on_in_batches_and_reports_a_refusal(as_user, pile, engineer, checker, monkeypatch):
    def refuse(case):
        raise InputError.at("pile", _("A value is required."))

    url = submit(engineer, *(records.make_calculation(pile, engineer) for _ in range(2))).get_absolute_url()
    monkeypatch.setattr(recompute, "BATCH_SIZE", 1)
    with monkeypatch.context() as stricter:
        stricter.setattr(recompute, "evaluate", refuse)
        first = as_user(checker).post(f"{url}recompute/").text
    assert "refuses this case" in first
    carried = dict(re.findall(r'name="(first|last|done|differing)" value="(\d*)"', first))
    rest = as_user(checker).post(f"{url}recompute/", carried, headers={"HX-Request": "true"}).text
    assert "recomputed: 2. Those that differ from what is stored: 1" in rest
