import json

import pytest
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from calculations.methods import all_methods
from foundations.api.schema import openapi_text
from tests.api_client import errors
from tests.openapi import COMMITTED, RELEASED
from tests.openapi.compatibility import breaking_changes


def document():
    return json.loads(openapi_text())


def test_the_committed_file_is_what_the_code_gives():
    is_current = COMMITTED.read_text("utf-8") == openapi_text()
    assert is_current, "run: python -m tests.openapi"


def test_no_client_of_the_released_api_breaks():
    assert breaking_changes(json.loads(RELEASED.read_text("utf-8")), document()) == []


def test_the_file_is_valid_and_no_type_was_guessed():
    validate_schema(document())
    assert not GENERATOR_STATS


@pytest.mark.parametrize("route", ["evaluate", "calculations"])
def test_each_method_has_its_own_typed_options(route):
    whole = document()

    def model(reference):
        return whole["components"]["schemas"][reference.rsplit("/", 1)[1]]

    sent = whole["paths"][f"/api/v1/{route}/"]["post"]["requestBody"]["content"]["application/json"]["schema"]
    typed = {
        name: model(model(ref)["properties"]["options"]["$ref"])
        for name, ref in sent["discriminator"]["mapping"].items()
    }
    assert {name: set(options["properties"]) for name, options in typed.items()} == {
        name: set(method.options.model_fields) for name, method in all_methods().items()
    }


def test_the_file_is_served_to_anyone_with_an_etag(client):
    response = client.get("/api/v1/schema/", headers={"Accept-Language": "ja"})
    assert response.json() == document()
    assert client.get("/api/v1/schema/", headers={"If-None-Match": response["ETag"]}).status_code == 304
    assert errors(client.post("/api/v1/schema/"), 405)


def piles(whole):
    return whole["paths"]["/api/v1/piles/"]


def schema(whole, name):
    return whole["components"]["schemas"][name]


def cases(whole):
    return whole["paths"]["/api/v1/evaluate/"]["post"]["requestBody"]["content"]["application/json"]["schema"]["oneOf"]


@pytest.mark.parametrize(
    ("change", "told"),
    [
        (lambda d: piles(d).pop("post"), "POST /api/v1/piles/: removed"),
        (lambda d: piles(d)["get"]["parameters"].clear(), "parameters.project: removed"),
        (lambda d: piles(d)["get"]["parameters"][0].update(required=True), "newly required"),
        (lambda d: schema(d, "PileRecord")["properties"].pop("mark"), ".mark: removed"),
        (lambda d: schema(d, "PileRecord")["properties"]["mark"].update(type=["string", "null"]), "may now be null"),
        (lambda d: schema(d, "PileRecord")["required"].remove("mark"), ".mark: no longer always given"),
        (lambda d: schema(d, "PileInput")["required"].append("boring"), ".boring: newly required"),
        (lambda d: schema(d, "PileInput")["properties"]["mark"].update(maxLength=5), "maxLength tightened"),
        (lambda d: schema(d, "Job")["properties"]["state"]["enum"].remove("done"), "value 'done' removed"),
        (lambda d: schema(d, "Layer")["properties"].pop("qu_kpa"), "layers[].qu_kpa: removed"),
        (lambda d: cases(d).pop(), "POST /api/v1/evaluate/ request: method="),
    ],
)
def test_a_breaking_change_is_found(change, told):
    changed = document()
    change(changed)
    assert any(told in line for line in breaking_changes(document(), changed))


def test_additions_break_nothing():
    older = document()
    piles(older).pop("post")
    cases(older).pop()
    schema(older, "PileInput")["properties"].pop("boring")
    schema(older, "PileInput")["properties"]["mark"]["maxLength"] = 5
    schema(older, "PileRecord")["properties"].pop("mark")
    assert breaking_changes(older, document()) == []
