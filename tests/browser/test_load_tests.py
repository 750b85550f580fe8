from playwright.sync_api import expect

from calculations.models import Calculation
from foundations.models import Pile
from tests.measurements import HYPERBOLA, as_pasted, gauge_readings, make_nodular_pile

PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def test_a_stray_reading_is_clicked_out_of_a_pasted_test(open_page, look, project, engineer):
    make_nodular_pile(project, engineer)
    page = open_page(engineer)
    page.goto(project.get_absolute_url())
    page.get_by_role("link", name="Load tests", exact=True).click()
    look(page, "load-tests-empty")
    page.get_by_role("link", name="Paste or import a load test").click()
    page.fill("#text", as_pasted([*HYPERBOLA[:4], (1050, 22), *HYPERBOLA[5:]], "荷重\t沈下量 (mm)"))
    expect(page.get_by_label("which unit")).to_be_visible()
    look(page, "load-test-question")
    page.get_by_label("which unit").select_option("kN")
    page.get_by_label("Pile", exact=True).fill("T-1")
    expect(page.locator("#preview")).to_contain_text("Predicted")
    look(page, "load-test-pasted")
    page.get_by_role("button", name="Save and run").click()
    page.get_by_role("link", name="Edit").click()

    asymptote = page.locator("#preview [data-key=asymptote_kn] dd")
    expect(page.locator("#preview")).to_contain_text("Click a reading")
    expect(asymptote).not_to_have_text("2,000 kN")
    page.locator("#preview .scatterlayer .point").nth(3).hover(force=True)
    expect(page.locator("#preview .hovertext")).to_contain_text("1,050")
    page.mouse.down()
    page.mouse.up()
    expect(asymptote).to_have_text("2,000 kN")
    tick = page.locator('[type=checkbox][name="options.points[4].excluded"]')
    expect(tick).to_be_checked()
    look(page, "load-test-clicked")
    tick.press("Space")
    expect(asymptote).not_to_have_text("2,000 kN")
    expect(page.locator("#preview .hovertext")).to_contain_text("1,050")


def test_a_pasted_test_that_is_softer_than_predicted_ends_in_a_longer_pile(open_page, look, project, engineer):
    tested = make_nodular_pile(project, engineer, head_load_kn=400)
    readings = gauge_readings(tested, softness=2)
    page = open_page(engineer)
    page.goto(f"/projects/{project.pk}/load-tests/")
    page.get_by_role("button", name="Instrumented load test").click()
    points = as_pasted([point.values() for point in readings["points"]], header="")
    page.locator('[name="options.points[0].load_kn"]').evaluate(PASTE, points)
    forces = [[gauge["force_kn"] for gauge in readings["gauges"] if gauge["point"] == row] for row in range(1, 7)]
    page.get_by_text("Paste a table with a column for each gauge").click()
    page.fill("#gauge-table", as_pasted(forces, header="2\t4\t6\t8\t10\t12"))
    page.get_by_role("button", name="Replace the rows").click()
    expect(page.locator("#preview")).to_contain_text("Review the design")
    look(page, "instrumented-form")
    page.get_by_role("button", name="Save and run").click()
    page.get_by_label("Name of the set").fill("East wing")
    look(page, "instrumented-result")
    page.get_by_role("button", name="Save as the project's curves").click()
    expect(page.get_by_role("heading", name="East wing")).to_be_visible()
    look(page, "curve-set")

    page.locator("button[value=shortest-pile]").click()
    curves = page.locator('[name="options.settlement.curves"]')
    expect(curves.locator("option:checked")).to_have_text("East wing")
    page.fill('[name="options.settlement.curve_set.scatter_mean"]', "0.1")
    expect(curves.locator("option:checked")).to_have_text("Own constants")
    curves.select_option(label="East wing")
    page.fill('[name="options.settlement_limit_mm"]', "2")
    look(page, "curve-set-chosen")
    page.get_by_role("button", name="Save and run").click()
    page.get_by_role("button", name="Adopt this pile").click()
    expect(page.locator(".notice.success")).to_be_visible()

    assert Calculation.objects.get(method="instrumented-test").options == readings
    search = Calculation.objects.get(method="shortest-pile").revisions.first()
    assert search.case["options"]["settlement"]["curve_set"] == project.curve_sets.get().constants
    assert Pile.objects.get().to_domain().length_m > 12
