"""Every kind of person on every route.

The routes come from the URLconf. One that the table does not name must let members read, and only engineers and
admins do anything else, so a new route is tested from the day that it is added.
"""

import copy
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext

from foundations.models import User
from tests import records
from tests.api_client import JsonClient, api_for
from tests.roles.routes import SECRET, World, all_routes

ADMINS = {"admin"}
EDITORS = {"engineer", "admin"}
CHECKERS = {"checker", "admin"}
WRITERS = EDITORS | CHECKERS
MEMBERS = WRITERS | {"viewer"}
SUPERUSERS = {"superuser"}  # manages accounts, and is in no project
SIGNED_IN = MEMBERS | SUPERUSERS | {"outsider"}
EVERYONE = SIGNED_IN | {"anonymous"}
NOBODY = set()

# A pattern of route names, who may GET, and who may use any other method. The first match counts.
TABLE = [
    ("health|sign-in|switch-language|script-messages|api:schema|api:docs", EVERYONE, EVERYONE),
    ("first-admin|invitation|forgot-password|reset-password", EVERYONE, EVERYONE),
    ("sign-out|account|projects|new-project|inbox|methods?|boring-template", SIGNED_IN, SIGNED_IN),
    ("api:(account|password|tokens-list|projects-list|methods-.*|evaluate-list)", SIGNED_IN, SIGNED_IN),
    ("revoke-token|api:tokens-detail", NOBODY, NOBODY),  # someone else's token
    ("accounts|set-standing|reset-link|appoint-admin|api:(accounts|projects-without-admin)-.*", SUPERUSERS, SUPERUSERS),
    ("project-settings|api:invitations-.*", ADMINS, ADMINS),
    ("members|set-role|remove-member|withdraw-invitation|api:(members-.*|projects-detail)", MEMBERS, ADMINS),
    ("(approve|return)-submission|api:submissions-(approve|return)|api:comments-resolve", MEMBERS, CHECKERS),
    (
        "recompute-submission|(new|answer)-comment|api:submissions-(recompute|comments)|api:comments-.*",
        MEMBERS,
        WRITERS,
    ),
    ("api:piles-downdrag", MEMBERS, MEMBERS),
    ("(new|edit|import|adopt)-.*|site-methods|submit-site|apply-to-layers", EDITORS, EDITORS),
    (".*", MEMBERS, EDITORS),
]
# These answer 404 even to those who may use them, since the world has nothing that suits them.
NOTHING_THERE = "first-admin|invitation|reset-password|adopt-pile|apply-to-layers|appoint-admin|.*-appoint"
URL_VALUES = {"api:revisions-profile": {"name": "pile"}}
WRITE = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "(?!foundations_tally|foundations_apitoken|django_session)')


def bodies(values):
    """Where the API finds the project in the body, the body must be sound enough to get that far."""
    calculations, upload = [values["calculation_id"]], {"files": [SimpleUploadedFile("log.xml", b"<log/>")]}
    table = {"file": SimpleUploadedFile("test.csv", b"load,settlement")}
    return {
        "api:borings-import-files": upload,
        "api:borings-read": upload,
        "api:load-tests-import-table": table,
        "api:load-tests-read": table,
        "api:curve-sets-list": {"constants": {"name": "New"}},
        "api:curve-sets-fit": {"name": "New", "calculations": calculations},
        "api:load-tests-apply": {"calculation": calculations[0], "boring": values["boring_id"], "layers": [1]},
        "api:borings-list": {"log": records.LOG},
        "api:pile-types-list": {"name": "New", "make": records.MAKE},
        "api:piles-list": {"mark": "New", "pile_type": values["pile_type_id"]},
        "api:calculations-list": {"method": "capacity", "pile": values["pile_id"]},
        "api:submissions-list": {"calculations": calculations},
    }


def clients(who, world):
    if who == "anonymous":
        return Client(), JsonClient()
    user = records.make_user(who, world.project if who in MEMBERS else None)
    User.objects.filter(pk=user.pk).update(is_superuser=who == "superuser")
    browser = Client()
    browser.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return browser, api_for(user)


def call(client, route, world):
    """The answer, and whether it wrote anything. Nothing stays."""
    url, options = world.url(route, **URL_VALUES.get(route.name, {})), {}
    if route.is_api and route.method == "POST" and not route.parameters:
        options = {"data": {"project": world.project.pk, **bodies(world.values).get(route.name, {})}}
        options |= {"format": "multipart"} if {"file", "files"} & options["data"].keys() else {}
    cookies = copy.deepcopy(client.cookies)
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        response = getattr(client, route.method.lower())(url, **options)
        transaction.set_rollback(True)
    client.cookies = cookies
    return response, any(WRITE.match(query["sql"]) for query in queries)


def fault(who, route, response, wrote):
    readers, writers = next(row[1:] for row in TABLE if re.fullmatch(row[0], route.name))
    status, is_get = response.status_code, route.method == "GET"
    is_sent_to_sign_in = status == 401 or response.get("Location", "").startswith("/sign-in/?next=")
    if who not in MEMBERS | SUPERUSERS and SECRET.encode() in response.getvalue():
        return "sees the project"
    if wrote and is_get:
        return "wrote on GET"
    if who in (readers if is_get else writers):
        is_missing = status == 404 and not re.fullmatch(NOTHING_THERE, route.name)
        return "is refused" if status == 403 or status >= 500 or is_sent_to_sign_in or is_missing else None
    if wrote:
        return "changed something"
    if who == "anonymous":
        return None if is_sent_to_sign_in else "is not asked to sign in"
    return None if is_kept_out(who, route, response, readers) else "is let in"


def is_kept_out(who, route, response, readers):
    status = response.status_code
    if readers in (SUPERUSERS, NOBODY):
        return status in (403, 404, 405)
    if who in MEMBERS:  # a page that only shows things does so for a POST too
        return status in (403, 405) or (status in (200, 204) and who in readers and not route.is_api)
    if route.parameters:  # an outsider is not even told that it exists
        return status in (404, 405)
    if route.method == "GET":
        return status == 200 and response.json()["results"] == []
    return status == 400 and [error["path"] for error in response.json()["errors"]] == ["project"]


@pytest.mark.parametrize("who", sorted(EVERYONE))
def test_each_route_lets_in_those_that_the_table_names_and_nobody_else(db, who):
    world = World()
    browser, api = clients(who, world)
    faults = []
    for route in all_routes():
        response, wrote = call(api if route.is_api else browser, route, world)
        if found := fault(who, route, response, wrote):
            faults.append(f"{route.method} {route.name}: {who} {found} ({response.status_code})")
    assert not faults, "\n".join(faults)


def test_each_row_of_the_table_matches_a_route():
    names = {route.name for route in all_routes()}
    assert [row[0] for row in TABLE if not any(re.fullmatch(row[0], name) for name in names)] == []
