import math

import numpy as np
import pytest

from calculations.methods.downdrag.groups import outline, own_share
from tests.downdrag_cases import PERIMETER_M, PIPE_AREA_M2, TIP_AREA_M2, clay, pipe, settling
from tests.worked_cases import refusal, sound, worked_case

# Takahashi 1985, table 2.2: by length, for radii of 0.2 to 0.5 m.
TABLE_2_2 = {10: (0.309, 0.317, 0.321, 0.323), 20: (0.289, 0.302, 0.309, 0.314), 30: (0.271, 0.289, 0.299, 0.305)}
GRID = [{"dx_m": 1.5 * i, "dy_m": 1.5 * j} for i in (-1, 0, 1) for j in (-1, 0, 1) if i or j]


def bounds(**options):
    return settling("upper-bounds", bottom_m=30, **options)


def checks_of(case):
    return {check["key"]: (check["demand"], check["limit"]) for check in sound(case)["checks"]}


@pytest.mark.parametrize(
    ("length_m", "radius_m", "printed"),
    [
        (length, r, value)
        for length, row in TABLE_2_2.items()
        for r, value in zip((0.2, 0.3, 0.4, 0.5), row, strict=True)
    ],
)
def test_zeevaert_gives_table_2_2(length_m, radius_m, printed):
    summary = sound(settling("upper-bounds", bottom_m=length_m, pile=pipe(diameter_m=2 * radius_m)))["summary"]
    assert summary["zeevaert_kn"] / (2 * math.pi * radius_m * 6 * length_m**2 / 2) == pytest.approx(printed, abs=6e-4)


def test_each_bound_is_its_hand_formula_and_the_end_of_its_profile():
    result = sound(bounds(beta_table="bjerrum-plastic", neutral_depth_m=24, shape_factor=0.8, head_load_kn=500))
    expected = {
        "total_stress_kn": PERIMETER_M * 40 * 30,
        "effective_stress_kn": PERIMETER_M * 0.15 * 6 * 30**2 / 2,
        "building_1974_kn": 0.8 * PERIMETER_M * 40 * 24,
        "blow_counts_kn": PERIMETER_M * 10 * 9.80665 * 30,
        "zeevaert_kn": PERIMETER_M * 216 * 0.3 / (648 * 0.3 + 30) * 6 * 30**2 / 2,
    }
    for key, value in expected.items():
        assert (result["summary"][key], result["profiles"]["pile"][key][-1]) == pytest.approx((value, value))
    assert result["summary"]["max_force_kn"] == pytest.approx(500 + expected["building_1974_kn"])


def test_a_coating_caps_the_effective_stress_friction_from_where_it_is_reached():
    summary = sound(bounds(pile=pipe(coating_friction_kpa=18), beta=0.3))["summary"]
    assert summary["effective_stress_kn"] == pytest.approx(PERIMETER_M * (18 * 10 / 2 + 18 * 20))


def test_blow_counts_give_no_drag_figure_for_very_soft_clay():
    assert sound(bounds(boring=clay(n_value=0)))["summary"]["blow_counts_kn"] is None
    assert "options.checked_bound" in refusal(bounds(boring=clay(n_value=0), checked_bound="blow_counts"))


@pytest.mark.parametrize(
    ("case", "path"),
    [
        (bounds(neutral_depth_m=31), "options.neutral_depth_m"),
        (bounds(settling_top_m=30), "options.settling_top_m"),
        (bounds(pile=pipe(length_m=5) | {"head_depth_m": 35}), "options.settling_bottom_m"),
        (bounds(neighbours=[*GRID, {"dx_m": 0.1, "dy_m": 0}]), "options.neighbours[8].dx_m"),
        (bounds(design_rule="port-1979", head_load_kn=500, allowable_load_kn=400), "options.allowable_load_kn"),
        (bounds(checked_bound="zeevaert", tributary_area_m2=2.25, neighbours=GRID), "options.tributary_area_m2"),
    ],
)
def test_refuses_options_that_contradict_each_other(case, path):
    assert list(refusal(case)) == [path]


def test_the_six_standards_compare_what_the_paper_says():
    case = bounds(
        pile=pipe(strength_kpa=235_000), design_rule="all", head_load_kn=500, allowable_load_kn=700, qd_kpa=6000
    )
    drag, tip, below, material = PERIMETER_M * 1200, 6000 * TIP_AREA_M2, PERIMETER_M * 400, 235_000 * PIPE_AREA_M2
    expected = {
        "building_1960_ground": (500 + drag, tip),
        "building_1960_section_1": (500 + drag, material),
        "building_1974_ground": (500 + drag, (tip + below) / 1.2),
        "building_1974_section_1": (500 + drag, material),
        "road_1964_ground": (500 + drag, (tip + below) / 1.5),
        "road_1964_section_1": (500 + drag, material),
        "road_1976_section_1": (tip, material / 1.2),
        "port_1967_ground": (700 + drag, tip / 1.5),
        "port_1967_section_1": (700 + drag, material),
        "port_1979_ground": (700 + drag, tip / 1.2),
        "port_1979_section_1": (700 + drag, material),
    }
    assert checks_of(case) == {key: pytest.approx(pair) for key, pair in expected.items()}


@pytest.mark.parametrize(
    ("layer", "tip_kpa", "support_kpa"), [({"no_support": True}, 0, 0), ({"friction_kpa": 10}, 6000, 10)]
)
def test_cautious_support_lowers_the_limit_and_never_the_drag(layer, tip_kpa, support_kpa):
    demand, limit = checks_of(bounds(boring=clay(**layer), qd_kpa=6000))["building_1974_ground"]
    assert (demand, limit) == pytest.approx(
        (PERIMETER_M * 1200, (tip_kpa * TIP_AREA_M2 + PERIMETER_M * 10 * support_kpa) / 1.2)
    )


def test_each_section_is_checked_on_its_own_greatest_force():
    pile = pipe(length_m=10, strength_kpa=235_000)
    pile["sections"] += pipe(length_m=30, strength_kpa=235_000)["sections"]
    checks = checks_of(bounds(pile=pile))
    assert [checks[f"building_1974_section_{n}"][0] for n in (1, 2)] == pytest.approx(
        [PERIMETER_M * 400, PERIMETER_M * 1200]
    )


def test_the_bounds_stand_without_qd_but_the_check_stays_open():
    result = sound(bounds(pile=pipe() | {"construction": "cast-in-place"}))
    assert [(check["limit"], check["pass"]) for check in result["checks"]] == [(None, False)]


def test_one_neighbour_takes_a_segment_of_the_circle():
    angle = 2 * math.acos(0.5)
    assert own_share(2, np.array([[1.2, 1.6]])) == pytest.approx(1 - (angle - math.sin(angle)) / math.tau, rel=1e-4)
    assert own_share(2, np.array([[4.0, 0.1]])) == 1


def test_a_row_of_piles_has_an_outline_without_area():
    assert outline(np.array([[0.0, 0], [3, 4], [-3, -4]])) == (20, 0)


def test_a_pile_inside_a_close_grid_keeps_its_own_square():
    case = bounds(neighbours=GRID, settling_top_m=10, design_rule="all")
    summary, radius_m = sound(case)["summary"], math.sqrt(0.6 * 40 / 6 + 0.09)
    assert summary["endo_radius_m"] == pytest.approx(radius_m)
    assert summary["group_share"] == pytest.approx(1.5**2 / (math.pi * radius_m**2), rel=1e-4)
    around_m, weight_kn = 12 + PERIMETER_M, (9 + 12 * 0.3 + TIP_AREA_M2) * 15.80665 * 20
    assert summary["block_building_kn"] == pytest.approx((around_m * 40 * 20 + weight_kn) / 9)
    assert summary["block_road_kn"] == pytest.approx((around_m * 40 * 30 + weight_kn) / 9)
    demands = {key: demand for key, (demand, _limit) in checks_of(case).items()}
    assert demands["building_1974_ground"] == pytest.approx(summary["group_share"] * summary["total_stress_kn"])
    assert demands["building_1960_ground"] == pytest.approx(summary["block_building_kn"])
    assert demands["port_1979_ground"] == pytest.approx(summary["total_stress_kn"])  # just below the block's


@pytest.mark.parametrize("method", ["takahashi", "sawaguchi", "layered", "upper-bounds"])
def test_far_neighbours_leave_the_force_of_any_method_whole(method):
    case = settling(method, neighbours=[{"dx_m": 50, "dy_m": 0}], design_rule="all", head_load_kn=300)
    force_kn = sound(case)["summary"]["max_force_kn"]
    assert [demand for demand, _limit in checks_of(case).values()] == pytest.approx([force_kn] * 5)


def test_checks_without_a_head_load_say_so():
    def warns(**options):
        return any("no head load" in text for text in sound(worked_case("downdrag-takahashi", **options))["warnings"])

    assert warns()
    assert not warns(head_load_kn=500)
