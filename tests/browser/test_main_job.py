"""From a real borehole file to approved results that a program pulls."""

import json
import math
from urllib.request import Request, urlopen

import pytest
from playwright.sync_api import expect

from foundations.models import ApiToken
from tests import records

QU_KPA = 55


def test_from_a_borehole_file_to_approved_results_over_rest(open_page, look, shared, live_server, transactional_db):
    engineer, checker = records.make_user("engineer"), records.make_user("checker")
    page = open_page(engineer)
    make_project(page)
    import_the_log(page, shared)
    define_a_pile(page, look)
    pile_url = page.url

    open_method(page, pile_url, "Downdrag by Takahashi's method")
    page.fill("[name='options.surface_settlement_mm']", "300")
    page.fill("[name='options.settling_length_m']", "45")
    page.get_by_role("button", name="Save and run").click()
    expect(page.get_by_role("alert")).to_contain_text("Layers, row 5, Unconfined strength qu")
    expect(page.locator("[name='options.surface_settlement_mm']")).to_have_value("300")
    look(page, "job-3-asks-for-qu")
    give_the_soft_layers_their_qu(page)
    save_and_see(page, look, "Axial force", "job-4-downdrag")
    expect(page.locator("[data-figure]").first).to_contain_text("Neutral point")

    open_method(page, pile_url, "Load-settlement curve")
    page.fill("[name='options.head_load_kn']", "900000")
    expect(page.locator("[name='options.head_load_kn']")).to_have_attribute("aria-invalid", "true")
    page.fill("[name='options.head_load_kn']", "")
    save_and_see(page, look, "Load and settlement", "job-5-settlement")

    open_method(page, pile_url, "Batter pile bending (Takahashi)")
    page.select_option("[name='options.ground_settlement.kind']", "table")
    page.locator("table.rows input[type=text]").first.click()
    for key in ("0", "Tab", *"300", "Enter", *"45", "Tab", "0"):
        page.keyboard.press(key)
    expect(page.locator("#preview")).to_contain_text("Greatest bending moment")
    look(page, "job-6-preview")
    save_and_see(page, look, "Bending moment", "job-7-bending")

    page.goto(pile_url)
    page.get_by_label("Select all").check()
    page.get_by_role("button", name="Submit the selected for checking").click()
    page.get_by_role("button", name="Submit", exact=True).click()
    expect(page.locator("h1")).to_contain_text("Awaiting check")
    read_and_approve(open_page(checker), look)

    token = ApiToken.issue(checker, read_only=True)
    request = Request(
        f"{live_server.url}/api/v1/revisions/?approved=true", headers={"Authorization": f"Bearer {token}"}
    )
    with urlopen(request) as response:
        summaries = {each["method"]: each["summary"] for each in json.load(response)["results"]}
    assert set(summaries) == {"load-transfer", "downdrag-takahashi", "batter-takahashi"}
    # The 17.15 m of soft clay alone, all above the neutral point, drag with qu/2 on the perimeter.
    assert summaries["downdrag-takahashi"]["max_force_kn"] > 1000 + math.pi * 0.8 * 17.15 * QU_KPA / 2
    assert summaries["load-transfer"]["ultimate_load_kn"] > 1000
    assert summaries["batter-takahashi"]["max_moment_kn_m"] != pytest.approx(0)


def make_project(page):
    page.get_by_role("link", name="New project").click()
    page.locator("#name").fill("River wall")
    page.get_by_role("button", name="Make the project").click()
    page.get_by_role("link", name="People").click()
    form = page.locator("form", has_text="Add someone who has an account")
    form.get_by_role("textbox").fill("checker")
    form.get_by_role("combobox").select_option("checker")
    form.get_by_role("button").click()
    page.get_by_role("link", name="Overview").click()


def import_the_log(page, shared):
    page.get_by_role("link", name="Import files").click()
    page.get_by_label("Choose files").set_input_files(shared / "boreholes/xml/fukui_soft51m_v300.xml")
    page.get_by_role("button", name="Import").click()
    expect(page.locator("[data-drawn]")).to_contain_text("18 Gravel")


def define_a_pile(page, look):
    page.get_by_role("link", name="Define a pile").click()
    page.get_by_label("Size from the catalogue").select_option("steel-800-12")
    page.get_by_label("Construction").select_option("driven")
    page.get_by_label("Length", exact=True).fill("60")
    expect(page.locator("#preview")).to_contain_text("The pile is longer than the log")
    page.get_by_label("Length", exact=True).fill("48")
    page.get_by_label("Stress limit").fill("235,000")
    expect(page.locator("#preview")).to_contain_text("into layer 18 (Gravel")
    look(page, "job-1-pile-type")
    page.get_by_role("button", name="Save").click()
    page.get_by_label("Batter").fill("10")
    page.get_by_label("Long-term load").fill("1000")
    look(page, "job-2-pile")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("h1")).to_have_text("P-1")


def open_method(page, pile_url, title):
    page.goto(pile_url)
    page.get_by_role("link", name=title, exact=True).click()


def give_the_soft_layers_their_qu(page):
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Open the boring in a new tab").click()
    editor = opened.value
    editor.get_by_label("qu of the soft layers").fill(str(QU_KPA))
    editor.keyboard.press("Enter")
    expect(editor.locator("#soft")).to_be_hidden()
    editor.get_by_role("button", name="Save", exact=True).click()
    expect(editor.locator("#state")).to_have_text("Saved")
    editor.close()


def save_and_see(page, look, plot_title, name):
    page.get_by_role("button", name="Save and run").click()
    expect(page.locator("#plots").get_by_role("heading", name=plot_title).first).to_be_visible()
    look(page, name)
    expect(page.locator("[data-figure]").first).to_contain_text("5 Clay")


def read_and_approve(page, look):
    page.get_by_role("link", name="Inbox").click()
    page.get_by_role("link", name="Submission 1").click()
    look(page, "job-8-review")
    page.locator("#items").get_by_role("link", name="Takahashi's method").click()
    expect(page.locator("#inputs")).to_contain_text(str(QU_KPA))
    expect(page.locator("#working math").first).to_be_visible()
    page.go_back()
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_label("Your password").fill(records.PASSWORD)
    page.get_by_role("button", name="Approve").click()
    expect(page.locator("h1")).to_contain_text("Approved")
    look(page, "job-9-approved")
