"""Every page of the URLconf, in each language: accessible, no wider than a tablet, and with a quiet console."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.test import Client

from tests import records
from tests.roles.routes import World, all_routes

TABLET = {"width": 768, "height": 1024}
GRAVE = ("serious", "critical")
# The marks inside a figure are Plotly's, and weighing the contrast of each takes most of the run.
ALL_BUT_DRAWINGS = {"exclude": [[".main-svg"]]}


def page_urls(world, user):
    """Those that answer a GET with a whole page, and not with a file, a fragment or a redirect."""
    client = Client()
    client.force_login(user)
    for route in all_routes():
        if route.method == "GET" and not route.is_api and route.name != "submission-report":
            response = client.get(url := world.url(route))
            if response.status_code == 200 and b"<main" in response.getvalue():
                yield url


def faults_of(page, axe):
    findings = axe.run(page, context=ALL_BUT_DRAWINGS).response["violations"]
    faults = [f"{each['id']}: {each['nodes'][0]['html'][:120]}" for each in findings if each["impact"] in GRAVE]
    if (width := page.evaluate("document.documentElement.scrollWidth")) > TABLET["width"]:
        faults.append(f"{width} px wide")
    return faults


@pytest.mark.parametrize("language", ["en", "ja"])
def test_every_page_holds_up(open_page, look, transactional_db, language):
    world = World()
    admin = records.make_user("admin", world.project)
    admin.is_superuser = True
    admin.save()
    urls = list(page_urls(world, admin))
    assert {"/", "/methods/", f"/calculations/{world.values['calculation_id']}/"} <= set(urls)

    page, axe, faults = open_page(admin, locale=language, viewport=TABLET), Axe(), {}
    for url in urls:
        page.goto(url)
        look(page, language + url.replace("/", "-"))
        assert page.locator("html").get_attribute("lang") == language
        if found := faults_of(page, axe):
            faults[url] = found
    assert faults == {}
