import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse
from playwright.sync_api import expect

from tests.records import PASSWORD, make_user

NAMES = {"盛土": "fill", "シルト質粘土": "clay", "Fine sand": "sand", "砂質シルト": "silt", "砂礫": "gravel"}
TWENTY = [(1.5 * number, name) for number, name in enumerate([*NAMES] * 4, start=1)]
FULL_WIDTH = str.maketrans("0123456789.", "０１２３４５６７８９．")


@pytest.fixture
def blank(open_page, project, engineer):
    page = open_page(engineer, permissions=["clipboard-read", "clipboard-write"])
    page.goto(reverse("new-boring", args=[project.pk]))
    expect(page.get_by_label("Layers, row 1, Bottom depth")).to_be_focused()
    return page


def cell(page, table, row, column):
    return page.locator(f"#{table}-grid tbody tr:nth-child({row}) > td:nth-child({column + 1})")


def text(page, table, row, column):
    return cell(page, table, row, column).locator("> span")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def compose(page, word):
    """As an IME does: a reading, an Enter that only confirms it, and then the word."""
    browser = page.context.new_cdp_session(page)
    browser.send("Input.imeSetComposition", {"text": "よみ", "selectionStart": 2, "selectionEnd": 2})
    browser.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": "Enter", "windowsVirtualKeyCode": 229})
    browser.send("Input.insertText", {"text": word})
    browser.detach()


def paste(page, rows):
    page.evaluate("text => navigator.clipboard.writeText(text)", "".join("\t".join(map(str, r)) + "\r\n" for r in rows))
    press(page, "Control+v")


def type_in(page, table, row, column, typed):
    cell(page, table, row, column).click()
    page.keyboard.type(typed)


def stored_layers(project):
    return [(layer["bottom_m"], layer["description"], layer["soil"]) for layer in project.borings.get().log["layers"]]


def test_twenty_layers_are_typed_without_the_mouse(blank, look, project):
    page = blank
    look(page, "editor-empty")
    for bottom_m, name in TWENTY:
        page.keyboard.type(f"{bottom_m:g}".translate(FULL_WIDTH) if bottom_m < 4 else f"{bottom_m:g}")
        press(page, "Tab")
        page.keyboard.type(name) if name.isascii() else compose(page, name)
        press(page, "Enter")
    expect(text(page, "layers", 20, 3)).to_have_text("Gravel")
    press(page, "Escape", "Tab", "Tab", "Tab")
    expect(page.get_by_role("button", name="Depths every metre")).to_be_focused()
    press(page, "Enter")
    expect(text(page, "spt", 29, 1)).to_have_text("29.15")
    for result in ("4", "自沈", "１２", "50/12", "5O"):
        page.keyboard.type(result)
        press(page, "Enter")
    press(page, "Control+s")
    wrong = page.get_by_label("Penetration tests, row 5, Result")
    expect(wrong).to_be_focused()
    expect(wrong).to_have_accessible_description(
        "“5O” is not a blow count. Write it as 12, 50/12, >50 or 自沈. Press Escape and then Tab to leave the grid."
    )
    assert [text(page, "spt", row, 4).inner_text() for row in range(1, 6)] == ["4", "0", "12", "60", ""]
    look(page, "editor-refused")
    assert Axe().run(page).response["violations"] == []
    press(page, "Control+z", "Control+s")
    expect(page.get_by_role("heading", level=1)).to_have_text("B-1")
    expect(page.get_by_role("link", name="AGS 4")).to_be_visible()
    assert stored_layers(project) == [(bottom_m, name, NAMES[name]) for bottom_m, name in TWENTY]
    tests = [tuple(test.values()) for test in project.borings.get().to_domain().to_json()["spt"]]
    assert tests == [(1.15, 4, 300), (2.15, 0, 300), (3.15, 12, 300), (4.15, 50, 120)]


def test_twenty_layers_are_pasted_and_a_block_with_headers_is_read_by_them(blank, project):
    page = blank
    paste(page, TWENTY)
    expect(text(page, "layers", 20, 3)).to_have_text("Gravel")
    press(page, "Control+z")
    expect(text(page, "layers", 1, 1)).to_be_empty()
    press(page, "Control+y", "Control+Enter")
    expect(text(page, "layers", 21, 2)).to_have_text("砂礫")
    press(page, "Control+Delete", "Shift+ArrowDown", "Shift+ArrowRight", "Control+c")
    assert page.evaluate("navigator.clipboard.readText()") == "1.5\t盛土\n3.0\tシルト質粘土"
    cell(page, "spt", 1, 1).click()
    paste(page, [("打撃回数", "貫入量 (cm)", "試験深度 (m)"), (5, 30, 1.15), (50, 8, 2.15)])
    expect(text(page, "spt", 2, 2)).to_have_text("50/8")
    cell(page, "spt", 3, 1).click()
    paste(page, [(3.15, 50, 25)])
    expect(text(page, "spt", 3, 3)).to_have_text("25 → 250 mm")
    press(page, "Control+s")
    expect(page.get_by_role("link", name="AGS 4")).to_be_visible()
    assert stored_layers(project) == [(bottom_m, name, NAMES[name]) for bottom_m, name in TWENTY]
    assert [test.n_value(300) for test in project.borings.get().to_domain().spt] == [5, 187.5, 60]


def test_cells_are_edited_filled_and_cleared_as_in_a_spreadsheet(open_page, boring, engineer):
    page = open_page(engineer)
    page.goto(boring.get_absolute_url())
    type_in(page, "layers", 2, 6, "999")
    press(page, "Escape")
    expect(page.locator("#state")).to_have_text("Saved")
    press(page, "F2", "ArrowLeft", "0", "Enter", "Control+d")
    cell(page, "layers", 1, 7).hover()
    page.mouse.down()
    cell(page, "layers", 2, 7).hover()
    page.mouse.up()
    press(page, "Delete")
    cell(page, "layers", 3, 1).dblclick()
    page.keyboard.type(".5")
    cell(page, "layers", 3, 3).click()
    page.locator("#layers-grid select").select_option("gravel")
    page.get_by_label("All columns").check()
    type_in(page, "layers", 1, 13, "y")
    page.get_by_role("link", name="Define a pile").click()  # saves first
    page.wait_for_url(f"**/new/?boring={boring.pk}")
    layers = boring.project.borings.get().to_domain().layers
    assert [(one.bottom_m, one.soil, one.qu_kpa, one.unit_weight_kn_m3, one.no_support) for one in layers] == [
        (2, "fill", None, None, True),
        (18, "clay", 505, None, False),
        (30.5, "gravel", 505, 19, False),
    ]


def test_unsaved_work_survives_a_reload_and_an_expired_sign_in(open_page, boring, engineer):
    page = open_page(engineer)
    page.goto(boring.get_absolute_url())
    type_in(page, "layers", 2, 6, "61")
    page.reload()
    expect(text(page, "layers", 2, 6)).to_have_text("61")
    expect(page.get_by_role("alert")).to_contain_text("Your unsaved changes are back.")
    page.context.clear_cookies(name="sessionid")
    press(page, "Control+s")
    expect(page.get_by_role("alert")).to_contain_text("You are signed out.")
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Sign in again").click()
    opened.value.fill("[name=username]", engineer.username)
    opened.value.fill("[name=password]", PASSWORD)
    opened.value.press("[name=password]", "Enter")
    expect(text(opened.value, "layers", 2, 6)).to_have_text("61")
    opened.value.close()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#state")).to_have_text("Saved")
    assert boring.project.borings.get().log["layers"][1]["qu_kpa"] == 61
    assert "boring:" not in page.evaluate("Object.keys({ ...localStorage, ...sessionStorage }).join()")


def test_two_people_never_overwrite_each_other_silently(open_page, look, boring, engineer):
    mine, theirs = open_page(engineer), open_page(make_user("colleague", boring.project, "engineer"))
    for page, row in ((mine, 2), (theirs, 1)):
        page.goto(boring.get_absolute_url())
        type_in(page, "layers", row, 6, "70")
    press(theirs, "Control+s")
    expect(theirs.locator("#state")).to_have_text("Saved")
    mine.reload()  # the draft must remember the version that it started from
    expect(mine.locator("#conflict")).to_contain_text("colleague")
    press(mine, "Control+s")
    expect(mine.locator("#conflict")).to_be_focused()
    expect(mine.locator("#differences td")).to_have_text(
        ["Layers, row 1, Unconfined strength qu", "70", "–", "Layers, row 2, Unconfined strength qu", "55", "70"]
    )
    look(mine, "editor-conflict")

    def strengths():
        return [layer.get("qu_kpa") for layer in boring.project.borings.get().log["layers"]]

    assert strengths() == [70, 55, None]
    mine.get_by_role("button", name="Save mine over theirs").click()
    expect(mine.locator("#state")).to_have_text("Saved")
    assert strengths() == [None, 70, None]
    type_in(theirs, "layers", 3, 6, "9")
    theirs.get_by_role("button", name="Take their version").click()
    expect(text(theirs, "layers", 2, 6)).to_have_text("70")
    expect(theirs.locator("#state")).to_have_text("Saved")
