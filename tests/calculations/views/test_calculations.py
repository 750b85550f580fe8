import csv
import io
import json

import pytest
from django.urls import reverse

from calculations.cases import Cases
from calculations.jobs import queue, runner
from calculations.methods import all_methods, evaluate
from calculations.models import Calculation, Job
from foundations import editing
from tests import records
from tests.html_forms import sent_by_a_browser


@pytest.fixture
def signed_in(client, engineer):
    client.force_login(engineer)
    return client


def form_url(pile, method):
    return reverse("new-calculation", args=[pile.project_id], query={"pile": pile.pk, "method": method})


def reloaded(calculation):
    return Calculation.objects.get(pk=calculation.pk)


@pytest.mark.parametrize("method", all_methods())
def test_every_method_has_a_form_a_preview_and_a_reference_page(signed_in, pile, method):
    sent = sent_by_a_browser(signed_in.get(form_url(pile, method)).content)
    preview = reverse("calculation-preview", args=[pile.project_id], query={"pile": pile.pk, "method": method})
    assert signed_in.post(preview, sent).status_code == 200
    assert signed_in.get(reverse("method", args=[method])).status_code == 200
    assert not Calculation.objects.exists()


def test_a_load_above_capacity_is_named_at_its_field_and_nothing_is_saved(signed_in, pile):
    response = signed_in.post(form_url(pile, "load-transfer"), {"options.head_load_kn": "900000", "label": "kept"})
    assert response.status_code == 422
    assert [each.name for each in response.context["complaints"]] == ["options.head_load_kn"]
    assert sent_by_a_browser(response.content)["label"] == "kept"
    assert (Calculation.objects.count(), Job.objects.count()) == (0, 0)


def test_an_empty_load_is_the_piles_and_a_typed_one_wins(pile, engineer):
    assert records.make_calculation(pile, engineer).latest.case["options"]["head_load_kn"] == 900
    assert records.make_calculation(pile, engineer, head_load_kn=0).latest.case["options"]["head_load_kn"] == 0


@pytest.mark.parametrize("change", ["boring", "type", "load", "no boring", "no pile"])
def test_any_change_of_the_inputs_puts_a_calculation_out_of_date(signed_in, calculation, engineer, change):
    pile, document = calculation.pile, calculation.latest.document
    pile.boring.log["groundwater_depth_m"] = 3.0
    pile.pile_type.make["sections"][0]["length_m"] = 23.0
    if change == "load":
        pile.head_load_kn = 901
    record = {"boring": pile.boring, "type": pile.pile_type, "no boring": pile.boring}.get(change, pile)
    (editing.delete if change.startswith("no ") else editing.save)(record, engineer)
    assert signed_in.get(calculation.get_absolute_url()).context["standing"] == "out-of-date"
    assert reloaded(calculation).latest.document == document


def test_running_again_makes_a_revision_only_if_something_changed(calculation, engineer):
    def run_again():
        runner.run(queue.queue(calculation.project, engineer, [calculation.pk]).pk)
        return reloaded(calculation)

    editing.save(calculation.pile, engineer)
    assert run_again().latest.number == 1
    calculation.pile.head_load_kn = 1000
    editing.save(calculation.pile, engineer)
    assert run_again().latest.number == 2
    assert Cases().is_current(reloaded(calculation))


def test_the_exported_case_computes_to_the_stored_result(signed_in, calculation):
    case = json.loads(signed_in.get(reverse("revision-case", args=[calculation.latest_id])).content)
    assert evaluate(case)["summary"] == calculation.latest.result["summary"]


def test_the_exported_profile_starts_at_the_head_load(signed_in, calculation):
    content = signed_in.get(reverse("revision-csv", args=[calculation.latest_id, "pile"])).content
    head = next(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert (float(head["Depth (m)"]), float(head["Axial force (kN)"])) == (0, pytest.approx(900))


def test_the_history_names_a_calculation_by_its_title_in_the_readers_language(client, calculation, engineer):
    client.force_login(engineer)
    history = client.get(f"/projects/{calculation.project_id}/history/", headers={"Accept-Language": "ja"})
    assert "計算「P-1 · 荷重－沈下量曲線」" in history.text


def test_a_calculation_whose_pile_is_deleted_says_so_and_is_not_computed_again(signed_in, calculation, engineer):
    said = "“P-1”, which this calculation was made for, has been deleted."
    editing.delete(calculation.pile, engineer)
    assert signed_in.get(calculation.get_absolute_url()).text.count(said) == 1
    runner.run(queue.queue(calculation.project, engineer, [calculation.pk]).pk)
    assert [problem.message for problem in reloaded(calculation).problems] == [said]
    assert signed_in.get(calculation.get_absolute_url()).text.count(said) == 1
