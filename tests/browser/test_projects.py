from playwright.sync_api import expect


def test_a_refused_project_keeps_what_was_typed(open_page, look, admin):
    page = open_page(admin)
    page.get_by_role("link", name="New project").click()
    page.get_by_label("Description").fill("Job 114")
    page.get_by_role("button", name="Make the project").click()
    expect(page.get_by_role("alert")).to_contain_text("Name: A value is required.")
    expect(page.get_by_label("Description")).to_have_value("Job 114")
    look(page, "project-refused")
    page.locator("#name").fill("<b>Pier</b>")
    page.get_by_role("button", name="Make the project").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("<b>Pier</b>")
