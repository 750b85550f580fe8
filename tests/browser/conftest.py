"""Chromium against a live server. A console error or a request to another host fails the test."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.conftest import skip_without
from tests.records import PASSWORD

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]
PATIENCE_MS = 120_000
REFUSED_FORM = "status of 422"  # Chromium logs a page that shows a form's errors


@pytest.fixture(scope="session")
def browser():
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not executable:
        skip_without("Chromium on the PATH")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=[*QUIET, "--disable-gpu"])
        yield browser
        browser.close()


@pytest.fixture
def open_page(browser, live_server):
    """`open_page(user)` gives a page of its own, signed in through the form."""
    contexts, faults = [], []

    def note_error(message):
        if message.type == "error" and REFUSED_FORM not in message.text:
            faults.append(message.text)

    def note_request(request):
        if not request.url.startswith((live_server.url, "data:", "blob:")):
            faults.append(f"request to {request.url}")

    def open_page(user=None, **options):
        context = browser.new_context(
            **{"base_url": live_server.url, "viewport": {"width": 1366, "height": 800}} | options
        )
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        page.on("console", note_error)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", note_request)
        if user:
            page.goto("/sign-in/")
            page.fill("[name=username]", user.username)
            page.fill("[name=password]", PASSWORD)
            page.press("[name=password]", "Enter")
            page.wait_for_url(f"{live_server.url}/")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def look():
    """`look(page, name)` waits for the figures, and saves a screenshot if `SCREENSHOTS` names a folder."""

    def look(page, name):
        expect(page.locator("[data-figure]:not([data-drawn]), [aria-busy]")).to_have_count(0)
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)

    return look
