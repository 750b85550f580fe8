import pytest
from django.urls import reverse

from tests.records import make_boring


@pytest.fixture
def send(client, engineer):
    client.force_login(engineer)
    return lambda address, **sent: client.post(address, sent, content_type="application/json")


def opened(client, boring):
    setup = client.get(boring.get_absolute_url()).context["setup"]
    return {"log": setup["log"], "version": setup["version"]}


def test_saving_an_untouched_log_changes_nothing(send, client, project, engineer):
    boring = make_boring(project, engineer, spt=[{"depth_m": 1 / 3, "blows": 7, "penetration_mm": 1000 / 3}])
    before = (boring.version, boring.sha256, boring.updated_at, project.events.count())
    assert send(boring.get_absolute_url(), **opened(client, boring), save=True).status_code == 200
    boring.refresh_from_db()
    assert (boring.version, boring.sha256, boring.updated_at, project.events.count()) == before


def test_a_check_stores_nothing_and_a_faulty_log_is_not_half_saved(send, client, boring):
    sent = opened(client, boring)
    sent["log"]["layers"][1]["qu_kpa"] = "70"
    assert send(boring.get_absolute_url(), **sent).status_code == 200
    sent["log"]["layers"][2]["bottom_m"] = "17"
    refusal = send(boring.get_absolute_url(), **sent, save=True)
    assert refusal.status_code == 422
    assert [(note["row"], note["key"]) for note in refusal.json()["notes"]] == [(2, "bottom_m")]
    assert boring.project.borings.get().sha256 == boring.sha256


def test_a_name_in_use_is_refused_at_the_name(send, boring):
    refusal = send(reverse("new-boring", args=[boring.project_id]), log={"hole": {"name": "B-1"}}, save=True)
    [note] = refusal.json()["notes"]
    assert (note["table"], note["key"], note["message"]) == ("hole", "name", "“B-1” is already in use in this project.")


def test_a_stale_save_is_refused_with_the_differences(send, client, boring):
    mine, theirs = opened(client, boring), opened(client, boring)
    del theirs["log"]["layers"][0]
    mine["log"]["hole"]["groundwater_depth_m"] = "3"
    send(boring.get_absolute_url(), **theirs, save=True)
    refusal = send(boring.get_absolute_url(), **mine, save=True)
    assert refusal.status_code == 422
    assert refusal.json()["conflict"]["differences"] == [
        ["Water level below ground", "1.5", "3"],
        ["Layers, row 1", "", "2 · Fill · 4 · 18"],
    ]
    assert len(boring.project.borings.get().log["layers"]) == 2


@pytest.mark.parametrize(
    "body", ["", "[]", '{"log": {"layers": [{"bottom_m": 3}]}}', '{"log": {"hole": {"name": "\\ud800"}}}']
)
def test_a_request_of_another_shape_is_refused(client, boring, engineer, body):
    client.force_login(engineer)
    assert client.post(boring.get_absolute_url(), body, content_type="application/json").status_code == 400


def test_a_pasted_block_is_read_by_its_headers(send, client, project):
    block = "Soil name\tThickness (cm)\nFill\t150\nClay\t420\n"
    answer = client.post(reverse("read-pasted-log", args=[project.pk]), block, content_type="text/plain").json()
    assert answer["log"]["layers"] == [
        {"bottom_m": "1.5", "description": "Fill"},
        {"bottom_m": "5.7", "description": "Clay"},
    ]
    assert "name" not in answer["log"]["hole"]


def test_a_checker_reads_the_log_and_cannot_save_it(client, project, engineer, checker, outsider):
    layers = [{"bottom_m": 5, "description": "<b>粘土", "soil": "clay", "kh_kn_m3": 1234}]
    address = make_boring(project, engineer, layers=layers, spt=[{"depth_m": 1, "blows": 0}]).get_absolute_url()
    client.force_login(checker)
    page = client.get(address).text
    assert all(text in page for text in ("&lt;b&gt;粘土", "1234", "Soft layers without qu, by number: 1"))
    assert "Delete" not in page
    assert client.post(address, {"log": {}, "save": True}, content_type="application/json").status_code == 403
    client.force_login(outsider)
    assert client.get(address).status_code == 404
