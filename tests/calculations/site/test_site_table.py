import pytest

from calculations import review
from calculations.methods import evaluate
from calculations.site.run import run_site
from calculations.site.sheets import SPRINGS, result_rows, spring_rows
from calculations.site.sorting import sorted_rows
from calculations.site.submitting import submit_site
from calculations.site.table import SiteTable
from foundations import editing
from foundations.domain.errors import InputError
from foundations.schedule_import import import_schedule
from tests import records
from tests.sites import METHODS, run_whole_site

LOADS_KN = {"P-1": 600, "P-2": 1200, "P-10": 900}


@pytest.fixture
def site(project, engineer, pile_type, boring):
    import_schedule(project, engineer, "Mark,X,Y,Load\nP-1,0,0,600\nP-2,4,0,1200\nP-10,10,0,900")
    run_whole_site(project, engineer)
    return project


def alone(method, load_kn):
    options = METHODS[method] | {"head_load_kn": load_kn}
    return evaluate({"method": method, "boring": records.LOG, "pile": records.MAKE, "options": options})["summary"]


def states(project):
    return [row.state for row in SiteTable(project).rows]


def test_the_table_gives_each_piles_own_results_and_their_differences(site):
    first, second, third = SiteTable(site).rows
    settlements_mm = [alone("load-transfer", load)["head_settlement_mm"] for load in LOADS_KN.values()]
    assert [row.settlement_mm for row in (first, second, third)] == settlements_mm
    assert second.ratio == pytest.approx(1200 / alone("capacity", 1200)["allowable_long_term_kn"])
    assert second.distortion == first.distortion == pytest.approx((settlements_mm[1] - settlements_mm[0]) / 4000)
    assert third.differential_mm == pytest.approx(settlements_mm[1] - settlements_mm[2])
    assert (third.neighbour.mark, third.span_m, third.state) == ("P-2", 6, "passes")


def test_a_changed_pile_shows_no_old_number_and_nor_do_its_neighbours(site, engineer):
    import_schedule(site, engineer, "Mark,Load\nP-1,610")
    table = SiteTable(site)
    first, second, third = table.rows
    assert (first.state, first.ratio, first.settlement_mm, first.distortion) == ("out-of-date", None, None, None)
    assert (second.neighbour.mark, second.lacks_a_neighbour, third.lacks_a_neighbour) == ("P-10", True, False)
    assert spring_rows(table, str)[1][5:] == [None, None, None, "Out of date"]
    assert "missing" in result_rows(table, str)[2][-1]
    run_site(site, engineer)
    assert states(site) == ["running", "passes", "passes"]


def test_a_changed_boring_and_a_new_pile_are_not_passes(site, engineer, boring):
    boring.log = {**boring.log, "groundwater_depth_m": 3}
    editing.save(boring, engineer)
    import_schedule(site, engineer, "Mark,Load\nP-4,900")
    assert states(site) == [*["out-of-date"] * 3, "not-run"]


def test_a_failure_shows_even_where_another_method_is_refused(site, engineer):
    import_schedule(site, engineer, "Mark,Load\nP-1,90000")
    run_whole_site(site, engineer)
    row = SiteTable(site).rows[0]
    assert (row.state, row.cells["load-transfer"].state, row.settlement_mm) == ("fails", "refused", None)
    assert row.ratio > 1
    assert not row.is_complete


def test_a_pile_without_a_load_does_not_pass_on_its_drag_alone(site, engineer):
    import_schedule(site, engineer, "Mark,Load\nP-1,")
    run_whole_site(site, engineer, {"downdrag-takahashi": {"surface_settlement_mm": 200}})
    assert site.calculations.get(subject="P-1", method="downdrag-takahashi").latest.passed
    assert states(site) == ["no-load", "passes", "passes"]


def test_rows_sort_by_their_numbers_with_the_missing_last(site, engineer):
    def marks(order):
        return [row.pile.mark for row in sorted_rows(SiteTable(site).rows, order)]

    assert (marks("-mark"), marks("-ratio")) == (["P-10", "P-2", "P-1"], ["P-2", "P-10", "P-1"])
    import_schedule(site, engineer, "Mark,Load\nP-1,610")
    assert (marks("settlement"), marks("state")) == (["P-10", "P-2", "P-1"], ["P-1", "P-2", "P-10"])


def test_the_whole_site_is_one_submission_and_its_springs_then_read_approved(site, engineer, checker):
    submission = submit_site(site, engineer, title="All piles")
    assert submission.items.count() == 6
    assert spring_rows(SiteTable(site), str)[1][-1] == "Not approved"
    review.approve(submission, checker)
    line = spring_rows(SiteTable(site), str)[1]
    assert line[:3] + line[-1:] == ["P-1", 0, 0, "Approved"]
    assert line[5] == pytest.approx(600 / alone("load-transfer", 600)["head_settlement_mm"] * 1000)


def test_a_site_with_a_pile_left_out_cannot_be_submitted(site, engineer):
    import_schedule(site, engineer, "Mark,Load\nP-4,900")
    with pytest.raises(InputError, match="such as: P-4"):
        submit_site(site, engineer)


def test_every_spring_that_the_export_names_is_given_by_its_method(project, engineer, boring):
    section = {"length_m": 22, "material": "phc", "diameter_m": 0.5, "wall_m": 0.08}
    records.make_grid(records.make_pile_type(project, engineer, construction="prebored", sections=[section]), boring, 1)
    run_whole_site(project, engineer, {name: {} for name in SPRINGS})
    header, line = spring_rows(SiteTable(project), str)
    springs = [value for name, value in zip(header, line, strict=True) if name.endswith("(kN/m)")]
    assert len(springs) == 7
    assert all(5e4 < spring < 1e6 for spring in springs)
