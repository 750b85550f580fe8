"""No method passes a pile on a tip that the ground under it cannot bear."""

import pytest

from tests.downdrag_cases import PIPE_AREA_M2, TIP_AREA_M2, pipe, settling
from tests.plain_cases import case, checks, layer, pile, warns
from tests.worked_cases import sound

DOWNDRAG = ["takahashi", "sawaguchi", "layered", "upper-bounds"]
SOFT, FIRM = layer(39, "clay", 4, qu_kpa=80), layer(60, "sand", 40)
# 1.2 m of sand under a tip of 0.6 m: H/D = 2, so α = 1/2 + 3 × 200 / (2 × 6000) = 0.55.
THIN = [layer(41.2, "sand", 40), layer(60, "clay", 10, qu_kpa=200)]
LOOSE = [layer(41.2, "sand", 40), layer(60, "sand", 5)]
LIQUEFIABLE = [FIRM | {"no_support": True}]


def dragged(method, below, **options):
    options = {"qd_kpa": 6000, "design_rule": "building-1960"} | options
    return sound(settling(method, boring={"layers": [SOFT, *below]}, **options))


@pytest.mark.parametrize("method", DOWNDRAG)
@pytest.mark.parametrize(("below", "share"), [([FIRM], 1), (THIN, 0.55), (LIQUEFIABLE, 0)])
def test_weak_ground_lowers_the_limit_of_a_downdrag_check_and_not_the_force(method, below, share):
    result = dragged(method, below)
    assert checks(result)["building_1960_ground"]["limit"] == pytest.approx(share * 6000 * TIP_AREA_M2)
    assert warns(result, "bears only") == (share < 1)
    assert result["summary"]["max_force_kn"] == pytest.approx(dragged(method, [FIRM])["summary"]["max_force_kn"])


def test_loose_sand_under_a_dragged_tip_fails_until_the_engineer_gives_alpha():
    assert not checks(dragged("takahashi", LOOSE))["bearing_layer"]["pass"]
    judged = checks(dragged("takahashi", LOOSE, alpha=0.7))
    assert "bearing_layer" not in judged
    assert judged["building_1960_ground"]["limit"] == pytest.approx(0.7 * 6000 * TIP_AREA_M2)


def test_a_thin_layer_does_not_relieve_a_section_under_the_road_guide_of_1976():
    result = dragged("upper-bounds", THIN, design_rule="road-1976", pile=pipe(strength_kpa=2e5))
    section = checks(result)["road_1976_section_1"]
    assert (section["demand"], section["limit"]) == pytest.approx((6000 * TIP_AREA_M2, 2e5 * PIPE_AREA_M2 / 1.2))


@pytest.mark.parametrize(("below", "qd_kpa", "share"), [(THIN, 0.525, 1), (LIQUEFIABLE, 1, 0)])
def test_the_qd_of_capacity_is_reduced_once_and_not_by_the_flag(below, qd_kpa, share):
    """qd = 300 × 40, and on the thin layer α = 1/2 + 3 × 200 / (2 × 12000)."""
    result = dragged("takahashi", below, qd_kpa=None, tip_n=40, tip_constants="other-methods")
    assert result["summary"]["qd_kpa"] == pytest.approx(qd_kpa * 12_000)
    assert checks(result)["building_1960_ground"]["limit"] == pytest.approx(share * qd_kpa * 12_000 * TIP_AREA_M2)


def test_unjudged_rock_under_a_dragged_tip_is_a_warning_and_no_refusal():
    assert warns(dragged("takahashi", [layer(41, "sand", 40), layer(60, "rock")]), "not checked for a thin layer")


def test_support_from_a_liquefiable_layer_below_the_neutral_point_is_pointed_out():
    below = [layer(39.5, "sand", 10, no_support=True), FIRM]
    assert warns(dragged("layered", below, bottom_m=20), "Below the neutral point lies ground that gives no support")


@pytest.mark.parametrize(("method", "key"), [("capacity", "tip_resistance_kn"), ("thin-layer", "reduced_qd_kpa")])
def test_a_given_qd_does_not_restore_a_tip_without_support(method, key):
    result = sound(case(method, LIQUEFIABLE, pile(), standard="direct", qd_kpa=6000))
    assert result["summary"][key] == 0
    assert warns(result, "gives no support")


@pytest.mark.parametrize("method", ["load-transfer", "head-spring-simple"])
@pytest.mark.parametrize(("sand_m", "is_near"), [(12.9, True), (13, False)])
def test_a_settlement_warns_of_clay_within_three_diameters(method, sand_m, is_near):
    result = sound(case(method, [layer(sand_m, "sand", 40), layer(30, "clay", 3)], pile()))
    assert warns(result, "Weaker ground lies within three diameters") == is_near
