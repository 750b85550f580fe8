import pytest
from django.core.exceptions import PermissionDenied

from calculations import standing
from calculations.layout import Layout
from calculations.models import Job, Revision
from calculations.site import run
from calculations.site.choice import site_methods
from foundations import editing
from foundations.domain.errors import InputError
from tests import records
from tests.sites import METHODS, run_whole_site

DOWNDRAG = {"downdrag-takahashi": {"surface_settlement_mm": 200}}


@pytest.fixture
def piles(pile_type, boring):
    return records.make_grid(pile_type, boring, 3)


def test_every_pile_is_computed_by_every_method_under_its_own_load(project, engineer, piles):
    piles[1].head_load_kn = 1200
    editing.save(piles[1], engineer)
    job = run_whole_site(project, engineer)
    assert (job.state, job.done, job.refused) == ("done", 6, 0)
    loads = {(r.subject, r.method): r.case["options"]["head_load_kn"] for r in Revision.objects.all()}
    assert loads == {(p.mark, method): p.head_load_kn for p in piles for method in METHODS}


def test_only_what_changed_is_computed_again(project, engineer, piles):
    run_whole_site(project, engineer)
    piles[0].head_load_kn = 1000
    editing.save(piles[0], engineer)
    assert run_whole_site(project, engineer).unchanged == 4
    assert run_whole_site(project, engineer, METHODS | {"load-transfer": {"settlement_limit_mm": 20}}).unchanged == 3
    assert (project.calculations.count(), Revision.objects.count()) == (6, 11)


def test_a_refused_pile_does_not_stop_the_others(project, engineer, piles):
    project.piles.filter(mark="P-1").update(boring=None)
    job = run_whole_site(project, engineer)
    assert (job.state, job.refused) == ("done", 2)
    assert set(Revision.objects.values_list("subject", flat=True)) == {"P-2", "P-3"}


def test_calculations_made_or_edited_by_hand_keep_their_options(project, engineer, piles):
    own = records.make_calculation(piles[0], engineer, tip_n=30)
    run_whole_site(project, engineer, {"load-transfer": {}})
    edited, resaved = (pile.calculations.get() for pile in piles[1:])
    edited.options = {"tip_n": 20}
    records.run(edited, engineer)
    records.run(resaved, engineer)
    job = run_whole_site(project, engineer, {"load-transfer": {"tip_n": 40}})
    tip_n = {each.pk: each.latest.summary["tip_n"] for each in project.calculations.all()}
    assert (tip_n[own.pk], tip_n[edited.pk], tip_n[resaved.pk], len(tip_n)) == (30, 20, 40, 4)
    assert edited.pk in job.calculation_ids
    assert own.pk not in job.calculation_ids


def test_whoever_chose_the_options_is_an_author(project, engineer, admin, piles):
    first = run.run_site(project, admin, {"methods": METHODS})
    run_whole_site(project, engineer)
    assert Job.objects.get(pk=first.pk).state == "cancelled"
    assert standing.authors_of(project, list(Revision.objects.all())) == {admin.pk, engineer.pk}


@pytest.mark.parametrize(
    ("methods", "path"),
    [
        ({}, "methods"),
        ({"shortest-pile": {}}, "methods.shortest-pile"),
        ({"load-transfer": {"tip_n": -1}}, "methods.load-transfer.tip_n"),
        ({"load-transfer": {"head_load_kn": 5}}, "methods.load-transfer.head_load_kn"),
        ({"downdrag-takahashi": {}}, "methods.downdrag-takahashi.surface_settlement_mm"),
    ],
)
def test_a_bad_choice_is_refused_before_anything_is_made(project, engineer, piles, methods, path):
    with pytest.raises(InputError) as refusal:
        run.run_site(project, engineer, {"methods": methods})
    assert [problem.path for problem in refusal.value.problems] == [path]
    assert not project.calculations.exists()


def test_no_method_is_refused_for_want_of_a_load(project, engineer, piles):
    plain = [n for n, m in site_methods().items() if not any(f.is_required() for f in m.options.model_fields.values())]
    assert "lateral" in plain
    assert run.run_site(project, engineer, {"methods": {name: {} for name in plain}}).total == 3 * len(plain)


def test_too_many_piles_and_a_checker_are_refused(project, engineer, checker, piles, monkeypatch):
    with pytest.raises(PermissionDenied):
        run.run_site(project, checker, {"methods": METHODS})
    monkeypatch.setattr(run, "MAX_PILES", 2)
    with pytest.raises(InputError, match="has 3 piles, and one run takes at most 2"):
        run.run_site(project, engineer, {"methods": METHODS})


def test_the_middle_pile_of_a_group_keeps_only_its_square_of_ground(project, engineer, pile_type, boring):
    records.make_grid(pile_type, boring, 9, spacing_m=1.5, columns=3)
    run_whole_site(project, engineer, DOWNDRAG)
    middle, corner = (Revision.objects.get(subject=mark).summary for mark in ("P-5", "P-1"))
    assert middle["group_share"] == pytest.approx(1.5**2 / (3.14159 * middle["endo_radius_m"] ** 2), rel=1e-3)
    assert middle["group_share"] < corner["group_share"] < 1
    run_whole_site(project, engineer, DOWNDRAG, uses_layout=False)
    assert "group_share" not in project.calculations.get(subject="P-5").latest.summary


def test_a_lone_pile_is_no_part_of_a_block_nearby(project, engineer, pile_type, boring):
    row = records.make_grid(pile_type, boring, 4, spacing_m=3.0)
    lone = records.make_pile(pile_type, boring, engineer, "Lone", x_m=0, y_m=8)
    layout = Layout(project.pk)
    assert layout.neighbours(lone) == []
    assert [each["dx_m"] for each in layout.neighbours(row[0])] == [3, 6, 9]
