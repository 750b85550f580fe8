import pytest

from calculations.jobs import runner
from calculations.models import Calculation, Revision
from tests import records
from tests.api_client import api_for, count_queries, errors

CALCULATIONS = "/api/v1/calculations/"


@pytest.fixture
def api(engineer):
    return api_for(engineer)


@pytest.fixture
def url(calculation):
    return f"{CALCULATIONS}{calculation.pk}/"


def test_saving_queues_a_run_whose_result_is_that_of_its_case(api, pile):
    made = api.post(CALCULATIONS, {"project": pile.project_id, "pile": pile.pk, "method": "load-transfer"})
    assert (made.status_code, made.json()["state"], made.json()["summary"]) == (201, "waiting", None)
    runner.run(made.json()["job"])
    shown = api.get(f"{CALCULATIONS}{made.json()['id']}/").json()
    case = api.get(f"{CALCULATIONS}{shown['id']}/case/").json()
    assert (shown["state"], shown["out_of_date"], case["options"]["head_load_kn"]) == ("current", False, 900)
    assert shown["summary"] == api.post("/api/v1/evaluate/", case).json()["summary"]
    assert api.patch(f"{CALCULATIONS}{shown['id']}/", {}, headers={"If-Match": made["ETag"]}).status_code == 200


@pytest.mark.parametrize(
    ("change", "path"),
    [
        ({"options": {"head_load_kn": -1}}, "options.head_load_kn"),
        ({"options": {"colour": 1}}, "options.colour"),
        ({"options": []}, "options"),
        ({"method": "guess"}, "method"),
        ({"pile": 999_999}, "pile"),
        ({"uses_layout": True, "options": {"neighbours": "x"}}, "options.neighbours"),
    ],
)
def test_a_calculation_that_would_be_refused_is_not_saved(api, pile, change, path):
    new = {"project": pile.project_id, "pile": pile.pk, "method": "load-transfer"}
    assert list(errors(api.post(CALCULATIONS, new | change))) == [path]
    assert not Calculation.objects.exists()


def test_a_calculation_stays_about_one_method_and_pile(api, url):
    assert set(errors(api.patch(url, {"method": "capacity", "pile": None}))) == {"method", "pile"}


def test_a_changed_pile_puts_it_out_of_date_until_it_is_run(api, calculation, url):
    def listed(**query):
        return [row["id"] for row in api.get(CALCULATIONS, query).json()["results"]]

    api.patch(f"/api/v1/piles/{calculation.pile_id}/", {"head_load_kn": 1000})
    assert listed(state="out-of-date") == listed(out_of_date="true") == [calculation.pk]
    assert listed(state="current") == listed(out_of_date="false") == []
    queued = api.post(f"{url}run/")
    assert (queued.status_code, api.get(queued["Location"]).json()["state"]) == (202, "queued")
    runner.run(queued.json()["id"])
    assert api.get(queued["Location"]).json()["state"] == "done"
    assert listed(state="current") == [calculation.pk]
    assert Revision.objects.get(pk=api.get(url).json()["latest_revision"]).number == 2


def test_a_refused_run_tells_why(api, calculation, url):
    api.patch(f"/api/v1/piles/{calculation.pile_id}/", {"boring": None})
    runner.run(api.post(f"{CALCULATIONS}run/", {"project": calculation.project_id}).json()["id"])
    shown = api.get(url).json()
    assert (shown["state"], shown["out_of_date"], shown["errors"][0]["path"]) == ("refused", True, "boring")
    assert api.get("/api/v1/jobs/", {"state": "done"}).json()["results"][0]["refused"] == 1


def test_only_the_projects_own_calculations_can_be_run(api, calculation):
    run = {"project": calculation.project_id, "calculations": [calculation.pk, 999_999]}
    assert "999999" in errors(api.post(f"{CALCULATIONS}run/", run))["calculations"]


def test_an_engineer_may_cancel_a_job_and_a_viewer_may_not(api, viewer, url):
    job = api.post(f"{url}run/")["Location"]
    assert errors(api_for(viewer).post(f"{url}run/"), 403)
    assert errors(api_for(viewer).post(f"{job}cancel/"), 403)
    assert api.post(f"{job}cancel/").json()["state"] == "cancelled"


def test_lists_take_a_constant_number_of_queries(api, calculation, project, engineer):
    routes = ["projects/", f"projects/{project.pk}/events/", "borings/", "pile-types/", "calculations/", "jobs/"]
    routes += ["calculations/?state=current", "revisions/", "revisions/?format=csv"]
    few = {route: count_queries(api, f"/api/v1/{route}") for route in routes}
    for name in "ABC":
        api.post("/api/v1/projects/", {"name": name})
        parts = records.make_pile_type(project, engineer, name), records.make_boring(project, engineer, name=name)
        records.make_calculation(records.make_pile(*parts, engineer, name), engineer)
    assert {route: count_queries(api, f"/api/v1/{route}") for route in routes} == few


@pytest.mark.parametrize("route", ["projects", "borings", "pile-types", "piles", "calculations", "revisions", "jobs"])
def test_an_outsider_finds_nothing(api, calculation, outsider, route):
    [record] = api.get(f"/api/v1/{route}/", {"project": calculation.project_id}).json()["results"]
    assert api_for(outsider).get(f"/api/v1/{route}/").json()["results"] == []
    assert errors(api_for(outsider).get(f"/api/v1/{route}/{record['id']}/"), 404)
