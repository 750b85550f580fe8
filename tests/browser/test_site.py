from playwright.sync_api import expect

from tests import records


def schedule():
    rows = [
        f"P-{5 * row + column + 1}\t{6000 * column}\t{7000 * row}\tSP600\t{700 + 150 * column + 200 * row}"
        for row in range(3)
        for column in range(5)
    ]
    return "\n".join(["杭番号\tX (mm)\tY (mm)\t杭種\t長期軸力 (kN)", *rows])


def test_from_a_pasted_schedule_to_the_site_and_an_adopted_pile(open_page, look, project, engineer, pile_type):
    records.make_boring(project, engineer, x_m=-3, y_m=3)
    weaker = [*records.LOG["layers"][:2], records.LOG["layers"][2] | {"n_value": 32}]
    records.make_boring(project, engineer, name="B-2", x_m=27, y_m=11, layers=weaker)
    page = open_page(engineer)
    page.goto(f"/projects/{project.pk}/site/")
    page.get_by_role("link", name="Import a schedule").click()
    page.get_by_label("Paste the schedule").fill(schedule().replace("\t700", "\t7OO"))
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("alert")).to_contain_text("“7OO” is not a number.")
    look(page, "schedule-refused")
    page.get_by_label("Paste the schedule").fill(schedule())
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("row").filter(has_text="P-15")).to_contain_text("B-2")
    page.get_by_role("button", name="Save the piles").click()

    page.get_by_role("link", name="Choose methods and run").click()
    page.locator("[id='methods.load-transfer.settlement_limit_mm']").fill("25")
    look(page, "site-methods")
    page.get_by_role("button", name="Run 15 piles").click()
    rows = page.locator(".site-table tbody tr")
    expect(rows).to_have_count(15)
    expect(rows.first).to_contain_text("P-15")
    expect(rows.first).to_contain_text("Fails")
    expect(page.get_by_text("Pile-to-pile interaction is left out")).to_be_visible()
    look(page, "site")
    page.get_by_role("link", name="Mark", exact=True).click()
    expect(rows.first).to_contain_text("Passes")

    first = project.piles.get(mark="P-1")
    page.goto(f"/projects/{project.pk}/calculations/new/?pile={first.pk}&method=shortest-pile")
    look(page, "search-form")
    page.get_by_role("button", name="Save and run").click()
    expect(page.get_by_role("heading", name="Piles that pass")).to_be_visible()
    look(page, "search")
    page.get_by_role("button", name="Adopt this pile").click()
    expect(page.get_by_text("No other pile has changed.")).to_be_visible()
    page.get_by_role("link", name="Site", exact=True).click()
    adopted = rows.filter(has_text="SP600 L=")
    expect(adopted).to_have_count(1)
    expect(adopted).to_contain_text("Passes")

    page.goto(f"/projects/{project.pk}/calculations/new/?pile={first.pk}&method=monte-carlo")
    look(page, "chance-form")
    page.locator("[id='options.n_cov']").fill("0.3")
    page.locator("[id='options.settlement_limit_mm']").fill("8")
    page.get_by_role("button", name="Save and run").click()
    expect(page.get_by_role("link", name="Copy")).to_be_visible()
    look(page, "chance")
