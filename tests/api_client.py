"""Calling the API in tests: `api_for(engineer).get("/api/v1/piles/")`."""

from django.db import connection
from django.test.utils import CaptureQueriesContext
from rest_framework.test import APIClient

from foundations.models import ApiToken


class JsonClient(APIClient):
    def __init__(self, **options):
        super().__init__(**options)
        self.default_format = "json"


def api_for(user, **token_options):
    return JsonClient(headers={"Authorization": f"Bearer {ApiToken.issue(user, **token_options)}"})


def errors(response, status=400):
    """The errors of a refusal, as {path: message}."""
    assert response.status_code == status, response.content
    assert list(response.json()) == ["errors"]
    assert all(list(error) == ["path", "message"] and error["message"] for error in response.json()["errors"])
    return {error["path"]: error["message"] for error in response.json()["errors"]}


def count_queries(client, url):
    client.get(url)  # a token's first use is noted
    with CaptureQueriesContext(connection) as queries:
        assert client.get(url).status_code == 200
    return len(queries)
