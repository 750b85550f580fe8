import json
import logging

import pytest
from django.db import OperationalError
from django.test import Client

from foundations.models.project import ProjectQuerySet
from foundations.operations.logs import JsonFormatter
from tests.api_client import api_for, errors


@pytest.fixture
def broken_queries(monkeypatch):
    def fail(*_arguments):
        raise RuntimeError("the inner cause")

    monkeypatch.setattr(ProjectQuerySet, "visible_to", fail)


@pytest.mark.usefixtures("broken_queries")
def test_a_fault_shows_the_id_under_which_the_log_has_its_cause(project, engineer, caplog):
    client = Client(raise_request_exception=False)
    client.force_login(engineer)
    page = client.get(f"/projects/{project.pk}/")
    assert page.status_code == 500
    assert page["X-Request-ID"] in page.text
    assert "the inner cause" not in page.text
    [line] = [json.loads(JsonFormatter().format(each)) for each in caplog.records if each.levelno == logging.ERROR]
    assert line["request_id"] == page["X-Request-ID"]
    assert "the inner cause" in line["exception"]


@pytest.mark.usefixtures("broken_queries")
def test_a_fault_in_the_api_has_the_shape_of_every_error(engineer):
    client = api_for(engineer)
    client.raise_request_exception = False
    assert "fault in the program" in errors(client.get("/api/v1/projects/"), 500)[""]


def test_without_its_database_the_site_says_to_try_again(client, engineer, monkeypatch):
    def fail(*_arguments):
        raise OperationalError("connection refused")

    client.force_login(engineer)
    client.raise_request_exception = False
    with monkeypatch.context() as patch:
        patch.setattr("django.db.backends.utils.CursorWrapper.execute", fail)
        answers = [client.get("/"), client.get("/healthz")]
    assert [answer.status_code for answer in answers] == [503, 503]
    assert "Try again in a minute" in answers[0].text


def test_an_unknown_host_is_told_which_setting_admits_it(client):
    page = client.get("/sign-in/", headers={"Host": "other.example.org"})
    assert page.status_code == 400
    assert "FOUNDATIONS_ALLOWED_HOSTS" in page.text


def test_a_form_without_its_token_says_what_to_do(db):
    page = Client(enforce_csrf_checks=True).post("/sign-in/", {"username": "engineer"})
    assert page.status_code == 403
    assert "load the page again" in page.text


def test_too_many_fields_are_refused(client, db, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS = 2
    page = client.post("/sign-in/", dict.fromkeys("abc", ""))
    assert page.status_code == 413
    assert "too many fields" in page.text


def test_a_request_id_that_is_not_plain_is_replaced(client, db):
    assert client.get("/healthz", headers={"X-Request-ID": "<b>not plain</b>"})["X-Request-ID"].isalnum()
