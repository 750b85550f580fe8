import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.jobs import runner
from foundations.importers.table import read_sheets
from tests import records
from tests.api_client import api_for, errors
from tests.sites import METHODS

SCHEDULE = {"text": "Mark,X,Y,Load,Note\nA,0,0,600,\nB,5,0,1200,\n"}


@pytest.fixture
def api(engineer, pile_type, boring):
    return api_for(engineer)


@pytest.fixture
def root(project):
    return f"/api/v1/projects/{project.pk}"


def finished(response):
    assert response.status_code == 202, response.content
    runner.run(response.json()["id"])
    return response


def test_a_site_goes_from_its_schedule_to_a_submission(api, root, project):
    read = api.post(f"{root}/schedule/read/", SCHEDULE).json()
    assert ([pile["change"] for pile in read["piles"]], read["unread_columns"]) == (["new", "new"], ["Note"])
    assert not project.piles.exists()
    assert api.post(f"{root}/schedule/import/", SCHEDULE).json() == read
    assert api.get(f"{root}/site/").json() == {"choice": None, "job": None, "states": {"not-run": 2}}

    queued = api.post(f"{root}/site/run/", {"methods": METHODS})
    assert errors(api.post(f"{root}/site/submit/", {}), 409)
    assert api.get(finished(queued)["Location"]).json()["done"] == 4
    heavy, light = api.get(f"{root}/site/piles/?sort=-settlement").json()["results"]
    assert (heavy["mark"], heavy["state"], heavy["neighbour"]) == ("B", "passes", light["pile"])
    assert heavy["angular_distortion_rad"] == pytest.approx((heavy["settlement_mm"] - light["settlement_mm"]) / 5000)
    assert api.get(f"{root}/site/piles/?state=fails").json()["count"] == 0
    [sheet] = read_sheets(api.get(f"{root}/site/springs.xlsx").content)
    assert float(sheet.rows[2].cells[5]) == pytest.approx(1200 / heavy["settlement_mm"] * 1000)
    assert api.get(finished(api.post(f"{root}/site/rerun/"))["Location"]).json()["unchanged"] == 4
    assert api.post(f"{root}/site/submit/", {"title": "All"}).json()["revision_count"] == 4


def test_an_exported_workbook_can_be_sent_back(api, root, pile):
    upload = SimpleUploadedFile("piles.xlsx", api.get(f"{root}/schedule.xlsx").content)
    read = api.post(f"{root}/schedule/import/", {"file": upload}, format="multipart").json()
    assert [(each["mark"], each["change"]) for each in read["piles"]] == [("P-1", "unchanged")]


def test_refusals_name_their_place(api, root, pile):
    bad = {"text": "Mark,Load\nA,heavy\nB,1"}
    assert errors(api.post(f"{root}/schedule/import/", bad)) == {"schedule": "line 2, Load: “heavy” is not a number."}
    assert api.post(f"{root}/schedule/read/", bad).json()["faults"][0]["column"] == "Load"
    assert list(errors(api.post(f"{root}/schedule/read/", SCHEDULE | {"boring": 999}))) == ["boring"]
    assert list(errors(api.post(f"{root}/site/run/", {"methods": {"capacity": {"x": 1}}}))) == ["methods.capacity.x"]
    assert list(errors(api.post(f"{root}/site/rerun/"))) == ["methods"]
    for key in ("sort", "state", "settlement"):
        assert list(errors(api.get(f"{root}/site/piles/?{key}=nonsense"))) == [key]
    assert errors(api.get(f"{root}/site/springs.csv"))
    assert errors(api.get(f"{root}/site/springs.pdf"), 404)


def test_only_members_read_and_only_engineers_write(root, checker, outsider, calculation):
    checking, outside = api_for(checker), api_for(outsider)
    for route in ("site/", "site/piles/", "site/results.csv", "schedule.csv"):
        assert (checking.get(f"{root}/{route}").status_code, outside.get(f"{root}/{route}").status_code) == (200, 404)
    writes = [
        f"{root}/{route}/" for route in ("schedule/read", "schedule/import", "site/run", "site/rerun", "site/submit")
    ]
    for url in [*writes, f"/api/v1/calculations/{calculation.pk}/adopt/"]:
        assert (checking.post(url, {}).status_code, outside.post(url, {}).status_code) == (403, 404)


def test_the_shortest_pile_is_adopted(api, engineer, pile):
    search = records.make_calculation(pile, engineer, "shortest-pile", from_depth_m=17, step_m=1)
    url = f"/api/v1/calculations/{search.pk}/adopt/"
    assert list(errors(api.post(url, {"design": 3}))) == ["design"]
    assert api.post(url, {}).status_code == 202
    pile.refresh_from_db()
    assert pile.to_domain().length_m == search.latest.summary["length_m"]
    assert errors(api.post(url, {}), 412)
