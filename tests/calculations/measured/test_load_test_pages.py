import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calculations.jobs import runner
from calculations.measured.load_tests import candidates
from calculations.models import Calculation
from foundations.importers.load_tests import read_load_tests
from tests import records
from tests.api_client import count_queries
from tests.html_forms import sent_by_a_browser
from tests.measurements import HYPERBOLA, RECORD, as_pasted

STRAIGHT = [(100 * step, step) for step in range(6)]
NAMED = "Pile\tLoad (kN)\tSettlement (mm)"


@pytest.fixture
def paste(client, project, engineer):
    """Previews a table, and then saves it with `changes` to the controls whose names start so."""
    client.force_login(engineer)
    url = reverse("import-load-tests", args=[project.pk])

    def paste(text, save=True, **changes):
        preview = client.post(url, {"text": text})
        if not save:
            return preview
        sent = {
            name: changes.get(name.partition(":")[0], value)
            for name, value in sent_by_a_browser(preview.content).items()
        }
        sent["test"] = [line.key for line in preview.context.get("lines", []) if line.is_chosen]
        return client.post(url, {**sent, "text": text, "save": "1"})

    return paste


def test_a_pasted_test_is_fitted_and_compared_with_its_pile(paste, pile):
    assert b"2,000" in paste(as_pasted(HYPERBOLA), save=False).content
    assert not Calculation.objects.exists()
    saved = paste(as_pasted(HYPERBOLA), pile="P-1", label="March")
    runner.run(Calculation.objects.get().job_id)
    test = Calculation.objects.get()
    assert (saved.json()["next"], test.pile, test.label) == (test.get_absolute_url(), pile, "March")
    assert test.latest.summary["asymptote_kn"] == pytest.approx(2000)
    assert test.latest.summary["initial_stiffness_kn_m"] == pytest.approx(200_000)
    assert "log_ratio_mean" in test.latest.summary


def test_each_test_goes_to_the_pile_of_its_name_and_one_without_a_fit_is_kept(paste, pile):
    text = as_pasted([("P-1", *row) for row in HYPERBOLA] + [("<b>X", *row) for row in STRAIGHT], NAMED)
    preview = paste(text, save=False).content.decode()
    assert "no asymptote" in preview
    assert "<b>" not in preview
    assert paste(text).status_code == 201
    stored = [(each.pile, each.label, each.options.get("fit")) for each in Calculation.objects.all()]
    assert stored == [(pile, "", None), (None, "<b>X", False)]


@pytest.mark.parametrize(
    ("text", "changes", "reason"),
    [
        (as_pasted(HYPERBOLA), {"pile": "P-9"}, "no pile “P-9”"),
        (as_pasted(HYPERBOLA), {"label": "x" * 201}, "200"),
        (as_pasted(HYPERBOLA, "Load\tSettlement (mm)"), {}, "which unit"),
        (as_pasted([*HYPERBOLA, (1700, 9000)]), {}, "line 9, Settlement"),
        ("", {}, "empty"),
    ],
)
def test_a_refused_table_stores_nothing_and_says_why(paste, text, changes, reason):
    refused = paste(text, **changes)
    assert (refused.status_code, Calculation.objects.count()) == (422, 0)
    assert reason in refused.content.decode()


def test_a_file_is_named_after_itself_and_takes_the_answers(client, project, engineer):
    client.force_login(engineer)
    file = SimpleUploadedFile("東棟.csv", "荷重,沈下量(cm)\n100,0.2".encode("cp932"))
    page = client.post(reverse("import-load-tests", args=[project.pk]), {"file": file, "answer:load_unit_1": "tf"})
    [line] = page.context["lines"]
    assert (line.candidate.label, line.candidate.read.points[0][:2]) == ("東棟", (980.665, 2))


def test_only_an_editor_imports_and_only_a_member_sees_the_tab(client, project, viewer, outsider):
    tab, form = (reverse(name, args=[project.pk]) for name in ("load-tests", "import-load-tests"))
    for user, statuses in ((viewer, [200, 403, 403]), (outsider, [404, 404, 404])):
        client.force_login(user)
        assert [r.status_code for r in (client.get(tab), client.post(tab), client.post(form))] == statuses


def test_the_tab_lists_measurements_alone_in_a_fixed_number_of_queries(client, calculation, pile, engineer):
    client.force_login(engineer)
    url, counts = reverse("load-tests", args=[pile.project_id]), []
    for _more in range(2):
        records.make_calculation(pile, engineer, "settlement-record", **RECORD)
        counts.append(count_queries(client, url))
    assert counts[0] == counts[1]
    assert [row.calculation.method for row in client.get(url).context["listed"]] == ["settlement-record"] * 2


def test_the_list_marks_an_asymptote_that_is_an_extrapolation(client, pile, engineer):
    client.force_login(engineer)
    for count, is_marked in ((7, False), (4, True)):  # up to 80% of the asymptote, and up to 37.5%
        points = [{"load_kn": 2000 * mm / (10 + mm), "settlement_mm": mm} for mm in (1, 2, 4, 6, 10, 20, 40)[:count]]
        records.make_calculation(pile, engineer, "load-test-fit", points=points)
        assert (b"extrapolated" in client.get(reverse("load-tests", args=[pile.project_id])).content) is is_marked


def test_the_form_still_draws_readings_that_give_no_fit(client, pile, engineer):
    client.force_login(engineer)
    typed = {
        f"options.points[{row}].{key}": value
        for row, point in enumerate(STRAIGHT)
        for key, value in zip(("load_kn", "settlement_mm"), point, strict=True)
    }
    url = reverse("calculation-preview", args=[pile.project_id]) + f"?method=load-test-fit&pile={pile.pk}"
    page = client.post(url, typed | {"options.fit": "1"}).content.decode()
    assert "no asymptote" in page
    assert '"profile": "points"' in page


def test_every_real_test_can_be_stored_with_a_fit_or_a_reason(shared, project):
    files = sorted((shared / "load-tests").glob("*.csv"))
    outcomes = [each.outcome for file in files for each in candidates(project, read_load_tests(file.read_bytes()))]
    assert len(outcomes) == 57
    assert all(each.result and (each.reason or each.result["summary"]["asymptote_kn"] > 0) for each in outcomes)
