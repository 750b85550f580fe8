import threading
import time
from dataclasses import replace

import pytest

from calculations.api import slow_cases
from calculations.methods import all_methods, evaluate
from tests.api_client import api_for, errors
from tests.worked_cases import worked_case

EVALUATE = "/api/v1/evaluate/"


@pytest.fixture
def api(outsider):
    return api_for(outsider, read_only=True)


def test_a_case_gives_what_python_gives_even_with_a_read_only_token(api):
    case = worked_case("load-transfer")
    assert api.post(EVALUATE, case).json()["summary"] == evaluate(case)["summary"]


def test_a_refused_case_names_the_field(api):
    case = worked_case("load-transfer")
    case["boring"]["layers"][0]["bottom_m"] = "deep"
    assert errors(api.post(EVALUATE, case)) == {"boring.layers[0].bottom_m": "Must be a number."}
    assert list(errors(api.post(EVALUATE))) == ["method"]


def test_slow_methods_take_only_their_share_of_the_server(api, monkeypatch):
    slow = replace(all_methods()["capacity"], slow=True)
    monkeypatch.setitem(all_methods(), "capacity", slow)
    monkeypatch.setattr(slow_cases, "places", threading.BoundedSemaphore(1))
    with slow_cases.places:
        busy = api.post(EVALUATE, worked_case("capacity"))
        assert errors(busy, 429)
        assert busy["Retry-After"] == "5"
        assert api.post(EVALUATE, worked_case("load-transfer")).status_code == 200
    assert [api.post(EVALUATE, worked_case("capacity")).status_code for _ in range(2)] == [200, 200]


def test_a_slow_case_is_stopped_at_the_limit_and_gives_its_place_back(api, monkeypatch, settings):
    def endless(case, work):
        while True:
            time.sleep(0.01)

    monkeypatch.setitem(all_methods(), "capacity", replace(all_methods()["capacity"], slow=True, compute=endless))
    settings.API_SLOW_CASE_LIMIT_S = 0.1
    for _ in range(slow_cases.AT_ONCE + 1):
        assert "longer than 0.1 s" in errors(api.post(EVALUATE, worked_case("capacity")))[""]


def test_every_method_is_listed_with_its_options(api):
    assert [method["name"] for method in api.get("/api/v1/methods/").json()["results"]] == list(all_methods())
    shown = api.get("/api/v1/methods/load-transfer/").json()
    assert shown["options_schema"]["properties"]["head_load_kn"]["x-unit"] == "kN"
    assert errors(api.get("/api/v1/methods/guess/"), 404)
