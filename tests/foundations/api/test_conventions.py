"""What holds for every route, shown on piles."""

from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from foundations import editing
from foundations.api.piles import PileRoutes
from foundations.models import ApiToken, Pile, User
from tests import records
from tests.api_client import JsonClient, api_for, count_queries, errors

PILES = "/api/v1/piles/"


@pytest.fixture
def api(engineer):
    return api_for(engineer)


@pytest.fixture
def url(pile):
    return f"{PILES}{pile.pk}/"


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer fdn_wrong", "Basic YTpi", "Bearer é"])
def test_a_request_without_a_good_token_is_challenged(db, header):
    response = JsonClient().get(PILES, headers={"Authorization": header})
    assert errors(response, 401)
    assert response["WWW-Authenticate"] == "Bearer"


def test_a_browser_session_is_no_token(client, engineer):
    client.force_login(engineer)
    assert errors(client.get(PILES), 401)


def test_a_token_stops_when_it_expires_or_its_user_is_deactivated(api, engineer):
    assert "expired" in errors(api_for(engineer, expires_at=timezone.now()).get(PILES), 401)[""]
    assert api_for(engineer, expires_at=timezone.now() + timedelta(hours=1)).get(PILES).status_code == 200
    User.objects.update(is_active=False)
    assert errors(api.get(PILES), 401)


def test_a_read_only_token_reads_and_its_use_is_noted(engineer, url):
    api = api_for(engineer, read_only=True)
    assert api.get(url).json()["mark"] == "P-1"
    assert errors(api.delete(url), 403) == {"": "This token may only read."}
    assert ApiToken.objects.get().last_used_at is not None


def test_an_outsider_sees_nothing_and_a_viewer_changes_nothing(outsider, viewer, pile, url):
    new = {"project": pile.project_id, "mark": "P-2", "pile_type": pile.pile_type_id}
    stranger = api_for(outsider)
    assert stranger.get(PILES).json()["results"] == []
    assert (
        errors(stranger.get(url), 404)
        == errors(stranger.patch(url, {}), 404)
        == errors(stranger.get(f"{PILES}0/"), 404)
    )
    assert list(errors(stranger.post(PILES, new))) == ["project"]
    reader = api_for(viewer)
    for response in (reader.post(PILES, new), reader.patch(url, {}), reader.delete(url)):
        assert "Viewer" in errors(response, 403)[""]


def test_a_record_cannot_use_or_move_to_another_project(api, engineer, url):
    other = editing.create_project(engineer, {"name": "Other"})
    assert list(errors(api.patch(url, {"boring": records.make_boring(other, engineer).pk}))) == ["boring"]
    assert list(errors(api.patch(url, {"project": other.pk}))) == ["project"]


def test_every_kind_of_error_has_the_one_shape(api, settings, url):
    def post(content, content_type="application/json"):
        return api.generic("POST", PILES, content, content_type)

    assert set(errors(api.post(PILES, {"x_m": "a"}))) == {"project", "mark", "pile_type", "x_m"}
    assert "line 1" in errors(post("{"))[""]
    assert errors(post("[]")) == {"": "Must be an object."}
    assert "nested" in errors(post("[" * 100_000))[""]
    assert errors(post('{"\\ud800": 1}'))
    assert errors(api.get("/api/v2/"), 404)
    assert errors(api.get(f"{PILES}{10**30}/"), 404)
    assert errors(api.post(url), 405)
    assert errors(post("a=1", "text/plain"), 415)
    assert errors(api.get(f"{PILES}0/", headers={"Accept": "text/html"}), 404)
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 2**20
    assert "1 MB" in errors(post(" " * (2**20 + 1)), 413)[""]


def test_a_fault_has_the_one_shape_and_tells_nothing(api, monkeypatch):
    monkeypatch.setattr(PileRoutes, "get_queryset", lambda self: 1 / 0)
    api.raise_request_exception = False
    assert "division" not in errors(api.get(PILES), 500)[""]


def test_errors_follow_accept_language(api):
    assert not errors(api.get(PILES, {"project": "a"}, headers={"Accept-Language": "ja"}))["project"].isascii()


def test_a_user_is_throttled_over_all_tokens_until_the_next_minute(engineer, viewer, settings, monkeypatch):
    settings.API_REQUESTS_A_MINUTE = 2
    monkeypatch.setattr(timezone, "now", lambda: datetime(2030, 1, 1, 0, 0, 45, tzinfo=UTC))
    responses = [api_for(engineer).get(PILES) for _ in range(3)]
    assert [response.status_code for response in responses] == [200, 200, 429]
    assert errors(responses[2], 429)
    assert responses[2]["Retry-After"] == "15"
    assert api_for(viewer).get(PILES).status_code == 200
    monkeypatch.setattr(timezone, "now", lambda: datetime(2030, 1, 1, 0, 1, tzinfo=UTC))
    assert api_for(engineer).get(PILES).status_code == 200


@pytest.mark.parametrize("address", [PILES, PILES + "{}/"])
def test_an_unchanged_answer_is_not_sent_again(api, pile, url, address):
    address = address.format(pile.pk)
    held = {"If-None-Match": api.get(address)["ETag"]}
    assert api.get(address, headers=held).status_code == 304
    api.patch(url, {"head_load_kn": 1})
    assert api.get(address, headers=held).status_code == 200


def test_a_stale_edit_is_refused_and_changes_nothing(api, url):
    first = {"If-Match": api.get(url)["ETag"]}
    saved = api.patch(url, {"head_load_kn": 1000}, headers=first)
    assert errors(api.patch(url, {"head_load_kn": 5}, headers=first), 412)
    assert errors(api.delete(url, headers=first), 412)
    assert errors(api.delete(url, headers={"If-Match": '"nonsense"'}), 412)
    assert Pile.objects.get().head_load_kn == 1000
    assert api.delete(url, headers={"If-Match": f"W/{saved['ETag']}"}).status_code == 204


def test_what_was_read_can_be_put_back(api, url):
    shown = api.get(url).json()
    saved = api.put(url, shown | {"mark": "P-9"}).json()
    assert saved == shown | {"mark": "P-9", "version": 2, "updated_at": saved["updated_at"]}


def test_patch_keeps_what_it_does_not_name_and_null_empties(api, pile, url):
    saved = api.patch(url, {"boring": None}).json()
    assert (saved["boring"], saved["head_load_kn"]) == (None, 900)
    make = api.patch(f"/api/v1/pile-types/{pile.pile_type_id}/", {"make": {"construction": "cast-in-place"}}).json()[
        "make"
    ]
    assert (make["construction"], make["sections"][0]["length_m"]) == ("cast-in-place", 22)


def test_lists_are_paged_and_filtered_in_a_constant_number_of_queries(api, pile, engineer):
    few = count_queries(api, PILES)
    for number in range(2, 6):
        records.make_pile(pile.pile_type, pile.boring, engineer, f"P-{number}")
    assert count_queries(api, PILES) == few
    page = api.get(PILES, {"page_size": 3, "project": pile.project_id}).json()
    assert (page["count"], [row["mark"] for row in api.get(page["next"]).json()["results"]]) == (5, ["P-4", "P-5"])
    last = Pile.objects.last().created_at.isoformat()
    counts = {"project": 0, "created_since": last, "changed_since": "2000-01-01", "created_before": last}
    assert [api.get(PILES, {key: value}).json()["count"] for key, value in counts.items()] == [0, 1, 5, 4]


@pytest.mark.parametrize(
    "query",
    [
        {"project": "1.5"},
        {"project": 10**30},
        {"changed_since": "soon"},
        {"created_since": "0001-01-01T00:00+09:00"},
        {"projet": 1},
        {"mark": "\0"},
    ],
)
def test_a_filter_that_cannot_be_read_is_refused(api, query):
    assert list(errors(api.get(PILES, query))) == list(query)


def test_a_time_may_have_any_offset(api, pile):
    Pile.objects.update(created_at=datetime(2030, 1, 1, 23, tzinfo=UTC))
    times = ["2030-01-01T00:30-22:30", "2030-01-01T00:31-22:30"]
    assert [api.get(PILES, {"created_since": time}).json()["count"] for time in times] == [1, 0]


def test_a_post_without_the_last_slash_stays_a_post(api):
    response = api.post(PILES.rstrip("/"), {})
    assert (response.status_code, response["Location"]) == (308, PILES)
