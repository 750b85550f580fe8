"""schemathesis calls every route, in this process, with valid and invalid requests made from the OpenAPI file."""

import itertools
import json
import os

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from foundations.api.schema import openapi_text
from foundations.models import ApiToken, User
from foundations.people import invitations
from tests.openapi import COMMITTED
from tests.reviews import submit
from tests.worked_cases import ENTRIES

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]
EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "5"))
OPERATIONS = [
    (verb.upper(), path) for path, verbs in json.loads(COMMITTED.read_text("utf-8"))["paths"].items() for verb in verbs
]


@pytest.fixture(scope="module")
def schema():
    loaded = schemathesis.openapi.from_dict(json.loads(openapi_text()))
    loaded.app = WSGIHandler()
    return loaded


@pytest.fixture
def headers(admin):
    """Also keeps the test's transaction open between requests, as Django's own client does."""
    User.objects.filter(pk=admin.pk).update(is_superuser=True)
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield {"Authorization": f"Bearer {ApiToken.issue(admin)}"}
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def ids(project, admin, engineer, calculation, headers):
    """One record of each kind, so that requests get past the 404."""
    pile = calculation.pile
    return {
        "accounts": engineer.pk,
        "borings": pile.boring_id,
        "calculations": calculation.pk,
        "invitations": invitations.invite(
            project, admin, {"email": "a@example.org", "role": "viewer"}, ""
        ).invitation.pk,
        "jobs": calculation.job_id,
        "members": engineer.memberships.get().pk,
        "pile-types": pile.pile_type_id,
        "piles": pile.pk,
        "projects": project.pk,
        "revisions": calculation.latest_id,
        "submissions": submit(engineer, calculation).pk,
        "tokens": admin.api_tokens.get().pk,
    }


def aim_at_records(case, ids):
    parts = case.path.split("/")
    for kind, part in itertools.pairwise(parts):
        if part.startswith("{"):
            name = part[1 : part.index("}")]
            named = {"methods": "capacity", "profiles": "springs", "items": 1}
            case.path_parameters[name] = (ids | named).get(kind, case.path_parameters.get(name, 1))
    if isinstance(case.body, dict):
        keys = {"project": "projects", "pile": "piles", "pile_type": "pile-types", "boring": "borings"}
        case.body |= {key: ids[kind] for key, kind in keys.items() if isinstance(case.body.get(key), int)}


@pytest.mark.parametrize(("verb", "path"), OPERATIONS)
def test_no_request_meets_a_fault_or_an_answer_that_the_file_does_not_describe(schema, headers, ids, verb, path):
    operation = schema[path][verb]

    @given(st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode]), st.booleans())
    @settings(max_examples=EXAMPLES, suppress_health_check=list(HealthCheck), phases=[Phase.generate])
    def call(case, anywhere):
        if not anywhere:
            aim_at_records(case, ids)
        with transaction.atomic():
            case.call_and_validate(headers=headers, checks=CHECKS)
            transaction.set_rollback(True)

    call()


@pytest.mark.parametrize(
    "case", {entry["case"]["method"]: entry["case"] for entry in ENTRIES}.values(), ids=lambda case: case["method"]
)
def test_a_worked_case_and_its_result_are_as_the_file_describes(schema, headers, case):
    """Generated cases are nearly all refused, so they seldom reach a result."""
    request = schema["/api/v1/evaluate/"]["POST"].Case(body=case, media_type="application/json")
    assert request.call_and_validate(headers=headers, checks=CHECKS).status_code == 200
    Draft202012Validator({"components": schema.raw_schema["components"], **case_schema(schema)}).validate(case)


def case_schema(schema):
    return schema.raw_schema["paths"]["/api/v1/evaluate/"]["post"]["requestBody"]["content"]["application/json"][
        "schema"
    ]
