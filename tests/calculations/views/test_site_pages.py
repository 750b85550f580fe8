import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.jobs import runner
from calculations.models import Submission
from calculations.site.choice import site_methods
from foundations.importers.table import read_sheets
from foundations.schedule_import import import_schedule
from tests import records
from tests.html_forms import sent_by_a_browser
from tests.sites import METHODS, run_whole_site


@pytest.fixture
def root(client, project, engineer, pile_type, boring):
    client.force_login(engineer)
    return f"/projects/{project.pk}"


def test_a_file_is_previewed_and_then_saved_without_choosing_it_again(client, root, project):
    upload = SimpleUploadedFile("piles.csv", "杭番号,長期軸力\n<b>杭1</b>,900\n杭2,800".encode("cp932"))
    preview = client.post(f"{root}/piles/import/", {"file": upload})
    assert "&lt;b&gt;杭1" in preview.text
    assert not project.piles.exists()
    sent = sent_by_a_browser(preview.content)
    assert client.post(f"{root}/piles/import/", sent | {"save": "an older preview"}).status_code == 422
    assert client.post(f"{root}/piles/import/", sent | {"save": preview.context["plan"].sha256}).url == f"{root}/site/"
    assert list(project.piles.values_list("mark", flat=True)) == ["<b>杭1</b>", "杭2"]


@pytest.mark.parametrize(
    "sent", [{}, {"kept": "é"}, {"pasted": "Mark,Load\nA,x\nB,1", "save": ""}, {"pasted": "Mark,X\nA\0,1"}]
)
def test_a_refused_schedule_keeps_what_was_pasted(client, root, project, sent):
    response = client.post(f"{root}/piles/import/", sent)
    assert response.status_code == 422
    assert sent.get("pasted", "") in response.text
    assert not project.piles.exists()


def test_the_form_of_methods_shows_an_error_at_its_field_and_remembers_the_choice(client, root, project, pile):
    sent = sent_by_a_browser(client.get(f"{root}/site/methods/").content) | {"methods.downdrag-takahashi.@on": "1"}
    refused = client.post(f"{root}/site/methods/", sent)
    assert refused.status_code == 422
    assert 'href="#methods.downdrag-takahashi.surface_settlement_mm"' in refused.text
    sent["methods.downdrag-takahashi.surface_settlement_mm"] = "200"
    assert client.post(f"{root}/site/methods/", sent).status_code == 302
    assert "Cancel the run" in client.get(f"{root}/site/").text
    runner.run(project.jobs.get().pk)
    client.post(f"{root}/site/methods/", sent_by_a_browser(client.get(f"{root}/site/methods/").content))
    runner.run(project.jobs.first().pk)
    assert (project.jobs.first().total, project.jobs.first().unchanged) == (3, 3)


def test_a_cancelled_run_leaves_its_piles_not_computed(client, root, project, pile):
    client.post(f"{root}/site/methods/", {f"methods.{name}.@on": "1" for name in METHODS})
    page = client.post(f"{root}/site/cancel/", follow=True).text
    assert project.jobs.get().state == "cancelled"
    assert "Not computed" in page
    assert "Submit the site" not in page


def test_the_page_tells_why_a_pile_is_refused_and_keeps_marks_as_text(client, root, project, engineer):
    import_schedule(project, engineer, "Mark,X,Y,Load\n<i>A</i>,0,0,900\n=B,5,0,90000\nC,,,900")
    run_whole_site(project, engineer)
    for query in ("", "plan=distortion&sort=-boring", "plan=x&sort=x&page=x", "q=<i>"):
        response = client.get(f"{root}/site/?{query}")
        assert "<i>" not in response.text
        assert "Pile-to-pile interaction is left out" in response.text
    assert [row.pile.mark for row in response.context["page"]] == ["<i>A</i>"]
    [line] = client.get(f"{root}/site/?state=fails").context["lines"]
    assert line["refused"].method == site_methods()["load-transfer"]
    assert "'=B" in client.get(f"{root}/site/springs.csv").content.decode()
    [sheet] = read_sheets(client.get(f"{root}/site/results.xlsx").content)
    assert [row.cells[6] for row in sheet.rows] == ["Result", "Passes", "Fails", "Passes"]
    assert client.post(f"{root}/site/submit/").status_code == 422


def test_the_site_is_submitted_once(client, root, project, engineer, pile):
    run_whole_site(project, engineer)
    assert client.post(f"{root}/site/submit/", {"title": "All"}).url == Submission.objects.get().get_absolute_url()
    assert "See the waiting submission" in client.get(f"{root}/site/").text
    assert "already await a check" in client.post(f"{root}/site/submit/").text


def test_a_viewer_only_looks_and_an_outsider_sees_nothing(client, root, viewer, outsider):
    for user, seeing, changing in ((viewer, 200, 403), (outsider, 404, 404)):
        client.force_login(user)
        for route in ("site/", "site/results.csv", "piles/schedule.csv", "piles/template.xlsx"):
            assert client.get(f"{root}/{route}").status_code == seeing
        for route in ("site/methods/", "site/run/", "site/cancel/", "site/submit/", "piles/import/"):
            assert client.post(f"{root}/{route}").status_code == changing


def test_a_pile_typed_in_takes_the_nearest_boring_or_is_told_why_not(client, root, project, engineer, pile_type):
    near, _far = (records.make_boring(project, engineer, name=f"At {x}", x_m=x, y_m=0) for x in (50, 0))
    sent = sent_by_a_browser(client.get(f"{root}/piles/new/").content)
    client.post(f"{root}/piles/new/", sent | {"x_m": "40", "y_m": "0"})
    assert project.piles.get().boring == near
    page = client.post(f"{root}/piles/new/", sent | {"mark": "Far", "x_m": "9000", "y_m": "0"}, follow=True)
    assert "different coordinate systems" in page.text


@pytest.mark.parametrize("study", ["shortest-pile", "monte-carlo"])
def test_a_new_study_starts_from_the_site_runs_options(client, root, project, engineer, pile, study):
    settling = {"settlement_limit_mm": 15, "tip_n": 40}
    ground = {"ground_settlement": {"kind": "cubic", "top_m": 2, "bottom_m": 18, "final_mm": 100}}
    run_whole_site(project, engineer, METHODS | {"load-transfer": settling, "downdrag-layered": ground})
    address = f"{root}/calculations/new/?pile={pile.pk}&method={study}"
    assert client.post(address, sent_by_a_browser(client.get(address).content)).status_code == 302
    parts = {
        "shortest-pile": {"capacity": METHODS["capacity"], "settlement": {"tip_n": 40}, "downdrag": ground},
        "monte-carlo": {"analysis": {"kind": "load-transfer", "tip_n": 40}},
    }
    assert project.calculations.get(method=study).options == {"settlement_limit_mm": 15, **parts[study]}


def test_a_failure_outside_the_sites_methods_is_not_hidden(client, root, project, pile, engineer):
    run_whole_site(project, engineer)
    assert "Other calculations on these piles fail" not in client.get(f"{root}/site/").text
    records.make_calculation(pile, engineer, settlement_limit_mm=0.1)
    assert "Other calculations on these piles fail" in client.get(f"{root}/site/").text
