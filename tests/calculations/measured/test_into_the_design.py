import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from calculations.cases import Cases
from calculations.measured.curve_sets import differs_from_source, save_curve_set
from calculations.measured.layers import apply_to_layers
from calculations.models import Calculation, ProjectCurveSet
from foundations import editing
from foundations.domain.errors import InputError
from foundations.models import Event
from tests import records
from tests.html_forms import sent_by_a_browser
from tests.measurements import RECORD, computed, make_instrumented_test, make_nodular_pile


@pytest.fixture
def test_pile(project, engineer):
    return make_instrumented_test(project, engineer)


@pytest.fixture
def record(pile, engineer):
    return records.make_calculation(pile, engineer, "settlement-record", **RECORD)


def test_ticked_tests_give_a_stored_regression_and_a_set_that_predicts_another_pile(client, project, engineer):
    tests = [make_instrumented_test(project, engineer, f"T-{n}", n) for n in (8, 15, 30)]
    client.force_login(engineer)
    sent = {"test": [test.pk for test in tests], "name": " Site "}
    page = client.post(reverse("load-tests", args=[project.pk]), sent, follow=True)
    saved = page.context["curve_set"]
    assert (saved.name, saved.source.method) == ("Site", "curve-regression")
    assert {curve["test"] for curve in saved.source.options["curves"]} == {"T-8", "T-15", "T-30"}
    tip = next(group for group in saved.constants["groups"] if group["part"] == "tip")
    assert (tip["limit_per_n_kpa"], tip["stiffness_per_n_kn_m3"]) == pytest.approx((243, 18200), rel=0.02)  # Ito's
    other = make_nodular_pile(project, engineer, "P-2", 22)
    own = computed(other, "load-transfer", curves="custom", curve_set=saved.constants)["summary"]
    assert own["ultimate_load_kn"] == pytest.approx(
        computed(other, "load-transfer")["summary"]["ultimate_load_kn"], rel=0.01
    )


def test_a_calculation_keeps_its_constants_when_the_set_changes_or_goes(client, test_pile, project, engineer):
    saved = save_curve_set(project, engineer, "Site", [test_pile.pk])
    design = records.make_calculation(test_pile.pile, engineer, curves="custom", curve_set=saved.constants)
    client.force_login(engineer)
    assert ">Site</option>" in client.get(reverse("edit-calculation", args=[design.pk])).content.decode()
    url = reverse("edit-curve-set", args=[saved.pk])
    for changes, differs in (
        ({"name": "Renamed", "scatter_sigma": "0.2"}, False),
        ({"groups[0].limit_kpa": "1"}, True),
    ):
        assert client.post(url, sent_by_a_browser(client.get(url).content) | changes).status_code == 302
        assert differs_from_source(ProjectCurveSet.objects.get()) is differs
    client.post(reverse("delete-curve-set", args=[saved.pk]))
    assert not ProjectCurveSet.objects.exists()
    assert Cases().is_current(Calculation.objects.get(pk=design.pk))
    assert design.latest.case["options"]["curve_set"]["groups"] == saved.constants["groups"]


def test_a_refused_set_leaves_nothing_behind(test_pile, calculation, project, engineer, viewer):
    second = make_instrumented_test(project, engineer, "T-2", 30)
    on_the_nodes = make_instrumented_test(project, engineer, "T-3", diameter="node")
    save_curve_set(project, engineer, "Site", [test_pile.pk])
    for name, ids, reason in (
        ("Site", [test_pile.pk, second.pk], "already in use"),
        (" ", [test_pile.pk, second.pk], "required"),
        ("New", [], "at least one"),
        ("New", [test_pile.pk, calculation.pk], "no other calculation"),
        ("New", [test_pile.pk, on_the_nodes.pk], "different diameters"),
    ):
        with pytest.raises(InputError, match=reason):
            save_curve_set(project, engineer, name, ids)
    with pytest.raises(InputError, match="at least one"):
        save_curve_set(editing.create_project(engineer, {"name": "Other"}), engineer, "New", [test_pile.pk])
    with pytest.raises(PermissionDenied):
        save_curve_set(project, viewer, "New", [test_pile.pk])
    assert ProjectCurveSet.objects.count() == 1
    assert not Calculation.objects.filter(method="curve-regression").exists()


def test_a_result_that_is_out_of_date_or_was_not_the_one_seen_enters_no_design(test_pile, project, engineer):
    seen, saved = test_pile.latest_id, save_curve_set(project, engineer, "Before", [test_pile.pk])
    test_pile.options["tip_n"] = 20
    editing.save(test_pile, engineer)
    assert differs_from_source(ProjectCurveSet.objects.get(pk=saved.pk))
    with pytest.raises(InputError, match="out of date"):
        save_curve_set(project, engineer, "Site", [test_pile.pk])
    records.run(test_pile, engineer)
    with pytest.raises(InputError, match="has changed"):
        save_curve_set(project, engineer, "Site", [test_pile.pk], revision_id=seen)


def test_a_record_fills_the_ticked_layers_and_the_history_names_it(client, record, calculation, boring, engineer):
    client.force_login(engineer)
    url = reverse("apply-to-layers", args=[record.pk])
    assert url in client.get(record.get_absolute_url()).content.decode()
    sent = sent_by_a_browser(client.get(url).content)
    assert client.post(url, sent).status_code == 422
    assert client.post(url, sent | {"layer": "2"}).url == boring.get_absolute_url()
    boring.refresh_from_db()
    fill, clay, sand = boring.to_domain().layers
    assert (clay.mv_m2_kn, clay.cv_m2_day) == pytest.approx((8e-4, 0.02), rel=0.002)
    assert (fill.mv_m2_kn, sand.cv_m2_day, clay.qu_kpa) == (None, None, 55)
    assert Event.objects.filter(verb="boring.measured").count() == 1
    assert not Cases().is_current(Calculation.objects.get(pk=calculation.pk))
    assert "Someone else has changed" in client.post(url, sent | {"layer": "1"}).content.decode()


def test_a_lateral_tests_kh_makes_the_design_give_the_measured_deflection(pile, boring, engineer):
    test = records.make_calculation(pile, engineer, "lateral-test", points=[{"load_kn": 100, "deflection_mm": 10}])
    apply_to_layers(test, engineer, boring, [1, 2, 3])
    design = computed(pile, "lateral", head="free", head_shear_kn=100)
    assert design["summary"]["head_deflection_mm"] == pytest.approx(10, rel=0.005)


def test_layers_are_refused_from_another_method_or_beyond_the_log(record, calculation, boring, engineer, viewer):
    with pytest.raises(InputError, match="no layer 4"):
        apply_to_layers(record, engineer, boring, [2, 4])
    with pytest.raises(InputError, match="Only a settlement record"):
        apply_to_layers(calculation, engineer, boring, [2])
    with pytest.raises(PermissionDenied):
        apply_to_layers(record, viewer, boring, [2])
    boring.refresh_from_db()
    assert boring.version == 1
