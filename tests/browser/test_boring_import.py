from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse
from playwright.sync_api import expect


def test_a_real_log_is_imported_and_its_soft_layers_get_their_qu(open_page, look, shared, project, engineer, checker):
    page = open_page(engineer)
    page.goto(reverse("import-borings", args=[project.pk]))
    look(page, "import-empty")
    page.get_by_label("Choose files").set_input_files(shared / "boreholes/xml/fukui_soft51m_v300.xml")
    expect(page.get_by_role("heading", name="1 hole was read")).to_be_visible()
    look(page, "import-preview")
    assert Axe().run(page).response["violations"] == []
    page.get_by_role("button", name="Import").click()
    # By hand from the file, the mean N of these two clays is 0 and 4/17. That of the silt between them is 10/3.
    expect(page.locator("#soft-layers")).to_have_text("2, 5")
    look(page, "editor-soft")
    page.get_by_label("qu of the soft layers").fill("55")
    page.keyboard.press("Enter")
    expect(page.locator("#soft")).to_be_hidden()
    page.keyboard.press("Control+s")
    expect(page.locator("#state")).to_have_text("Saved")
    boring = project.borings.get()
    assert [layer.get("qu_kpa") for layer in boring.log["layers"][:6]] == [None, 55, None, None, 55, None]
    reader = open_page(checker)
    reader.goto(boring.get_absolute_url())
    look(reader, "read-only")
    expect(reader.get_by_role("row", name="27 粘土")).to_contain_text("55")


def test_many_files_are_previewed_asked_about_and_drawn_side_by_side(open_page, look, project, engineer, boring):
    def log(name, elevation_m, x_m):
        captions = f"Hole name,{name}\nGround elevation (m),{elevation_m}\nX east (m),{x_m}\nY north (m),{x_m / 3}\n"
        return f"{captions}\nBottom depth,Soil name\n3,Fill\n14,Clay\n20,Sand\n\nTest depth,N\n2,4\n9,1\n16,35\n"

    files = {"a.csv": log("B-1", 3, 0), "b.csv": log("B-2", 5, 45), "c.csv": "A,B\n2.5,Clay\n9,Sand\n", "d.pdf": "%PDF"}
    page = open_page(engineer)
    page.goto(reverse("import-borings", args=[project.pk]))
    dropped = page.evaluate_handle(
        """files => { const data = new DataTransfer();
        for (const [name, text] of Object.entries(files)) data.items.add(new File([text], name)); return data; }""",
        files,
    )
    page.dispatch_event("main", "drop", {"dataTransfer": dropped})
    expect(page.get_by_role("alert")).to_contain_text("d.pdf: A PDF cannot be read.")
    look(page, "import-questions")
    for question, answer in zip(page.locator(".question select").all(), ("bottom_m", "description"), strict=True):
        question.select_option(answer)
    page.get_by_role("button", name="Read with these answers").click()
    page.get_by_role("button", name="Import (3)").click()
    expect(page.get_by_role("status")).to_have_text("Imported 3 borings.")
    look(page, "borings")
    assert [each.name for each in project.borings.all()] == ["B-1", "B-1 (2)", "B-2", "c"]
