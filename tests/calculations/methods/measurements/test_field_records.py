import math

import numpy as np
import pytest

from calculations.methods.measurements.layer_constants import with_fitted_constants
from foundations.domain.boring import Boring
from tests.worked_cases import refusal, sound

CLAY = {"bottom_m": 8, "soil": "clay", "mv_m2_kn": 8e-4, "cv_m2_day": 0.02}
SAND = {"layers": [{"bottom_m": 50, "soil": "sand", "kh_kn_m3": 12_000}]}


def pile(length_m, head_depth_m=0.0):
    section = {"length_m": length_m, "material": "steel", "diameter_m": 0.5, "wall_m": 0.012}
    return {"construction": "driven", "head_depth_m": head_depth_m, "sections": [section]}


def settles_mm(boring, days, drainage="both"):
    options = {"surcharge_kpa": 40, "days": days, "drainage": drainage}
    return sound({"method": "consolidation", "boring": boring, "options": options})["summary"]["surface_settlement_mm"]


def record(pairs, **options):
    points = [{"days": days, "settlement_mm": settlement} for days, settlement in pairs]
    return {
        "method": "settlement-record",
        "options": {"points": points, "thickness_m": 8, "surcharge_kpa": 40, **options},
    }


@pytest.mark.parametrize(("drainage", "extrapolated"), [("both", False), ("top", True)])
def test_a_record_gives_back_the_clay_and_feeds_consolidation(drainage, extrapolated):
    pairs = [(days, settles_mm({"layers": [CLAY]}, days, drainage)) for days in (0, 30, 100, 300, 800, 1500)]
    result = sound(record(pairs, drainage=drainage))
    summary = result["summary"]
    assert (summary["mv_m2_kn"], summary["cv_m2_day"]) == pytest.approx((8e-4, 0.02), rel=0.02)
    assert summary["extrapolated"] is extrapolated
    fitted = with_fitted_constants(Boring.parse({"layers": [{"bottom_m": 8, "soil": "clay"}]}), result, [1])
    assert settles_mm(fitted.to_json(), 800, drainage) == pytest.approx(pairs[4][1], rel=0.02)


def test_takahashis_model_ground_has_the_printed_cv_and_mv():
    """§10.2a: 169 mm in the end, half of it at 15.8 days. The other times are from Terzaghi's table."""
    pairs = [
        (15.8 * factor / 0.197, 169 * degree)
        for degree, factor in [(0.3, 0.071), (0.5, 0.197), (0.7, 0.403), (0.9, 0.848)]
    ]
    summary = sound(record(pairs, thickness_m=1.13, surcharge_kpa=9.80665))["summary"]
    assert summary["cv_m2_day"] * 1e4 / 1440 == pytest.approx(2.8e-2, rel=0.02)
    assert summary["mv_m2_kn"] * 98.0665 == pytest.approx(1.5, rel=0.02)


@pytest.mark.parametrize(
    ("pairs", "reason"),
    [
        ([(0, 0), (1, 10), (4, 20)], "Too few"),
        ([(1, 10), (4, 20), (9, 30), (16, 40)], "no asymptote"),
        ([(1, 10), (2, 20), (3, 30), (4, 40)], "no asymptote"),
        ([(1, 10), (2, 10), (3, 10), (4, 10)], "no cv"),
        ([(1, -1), (2, -2), (3, -3), (4, -3)], "no settlement"),
        ([(1, 10), (4, 20), (3, 30), (16, 40)], "later than"),
    ],
)
def test_a_record_without_a_fit_is_refused_with_the_reason(pairs, reason):
    assert reason in "".join(refusal(record(pairs)).values())


def test_a_known_final_settlement_lets_an_early_record_give_cv():
    summary = sound(record([(1, 10), (4, 20), (9, 30), (16, 40)], final_mm=100))["summary"]
    assert summary["cv_m2_day"] == pytest.approx(math.pi / 4 * 0.1**2 * 4**2, rel=1e-4)


def lateral(on, **options):
    return sound({"method": "lateral", "boring": SAND, "pile": on, "options": options})


def lateral_test(on, pairs, **options):
    points = [{"load_kn": load, "deflection_mm": deflection} for load, deflection in pairs]
    return {"method": "lateral-test", "boring": SAND, "pile": on, "options": {"points": points, **options}}


@pytest.mark.parametrize("head", ["free", "no-rotation"])
@pytest.mark.parametrize("head_depth_m", [-1.5, 0, 1])
def test_a_lateral_test_gives_back_kh(head, head_depth_m):
    on = pile(30, head_depth_m)
    pairs = [(load, lateral(on, head=head, head_shear_kn=load)["summary"]["head_deflection_mm"]) for load in (20, 400)]
    result = sound(lateral_test(on, [(0, 0), *pairs, (0, 3)], head=head))
    assert result["profiles"]["stages"]["kh_kn_m3"] == pytest.approx([12_000] * 2, rel=1e-3)
    assert (result["summary"]["kh_kn_m3"], result["summary"]["ground_deflection_mm"]) == pytest.approx(
        (12_000, 10), rel=1e-3
    )
    assert result["second_opinions"][0]["ratio"] == pytest.approx(1, rel=1e-3)


def test_a_head_stiffer_than_its_own_cantilever_gives_no_kh():
    assert "rigid ground" in refusal(lateral_test(pile(30, -5), [(100, 1)]))["options.points"]


def moment_profile(on, depths_m, moments, **options):
    points = [{"depth_m": float(z), "moment_kn_m": float(m)} for z, m in zip(depths_m, moments, strict=True)]
    return {"method": "moment-profile", "pile": on, "options": {"points": points, **options}}


@pytest.mark.parametrize("knows_the_slope", [True, False])
def test_moments_give_back_the_beam(knows_the_slope):
    on, depths_m = pile(13, -1), np.linspace(-1, 12, 14)
    beam = lateral(on, head_shear_kn=100, tip="hinged")["profiles"]["pile"]
    ends = {
        "top_deflection_mm": beam["deflection_mm"][0],
        "top_slope_rad": beam["slope_rad"][0] if knows_the_slope else None,
    }
    moments = np.interp(depths_m, beam["depth_m"], beam["moment_kn_m"])
    found = sound(moment_profile(on, depths_m, moments, **ends))["profiles"]["pile"]
    for key in ("deflection_mm", "shear_kn", "reaction_kn_m"):
        at_m = [-0.5, 1, 3, 6, 9]
        expected = np.interp(at_m, beam["depth_m"], beam[key])
        assert np.interp(at_m, found["depth_m"], found[key]) == pytest.approx(
            expected, abs=0.02 * np.abs(expected).max()
        )


def test_a_moment_profile_needs_enough_gauges_in_order_on_the_pile():
    assert "Too few" in refusal(moment_profile(pile(12), range(8), range(8)))["options.points"]
    assert "out of order" in refusal(moment_profile(pile(12), [0, 2, 1], range(3)))["options.points[2].depth_m"]
    assert "Not on the pile" in refusal(moment_profile(pile(7), range(9), range(9)))["options.points[8].depth_m"]


def dial_mm(side, hinge, batter_rad, height_mm):
    """Where a fixed gauge's line meets the moved face. x runs down and y to the left; `side` is 1 for the left pile."""

    def axes(angle):
        return np.array([math.cos(angle), side * math.sin(angle)]), np.array([-math.sin(angle), side * math.cos(angle)])

    (along, outward), (moved_along, moved_outward) = axes(math.radians(15)), axes(batter_rad)
    start, face = 18.5 * outward - height_mm * along, hinge + 18.5 * moved_outward
    return float(np.linalg.solve(np.column_stack([outward, -moved_along]), face - start)[0])


def test_four_dials_give_back_the_movement_of_the_hinge():
    reading, hinge = {"days": 30}, np.array([12.0, -3.0])
    for name, side, batter_deg in (("left", 1, 11), ("right", -1, 13)):
        for place, height_mm in (("upper", 200), ("hinge", 0)):
            reading[f"{name}_{place}_mm"] = dial_mm(side, hinge, math.radians(batter_deg), height_mm)
    options = {"readings": [reading], "batter_deg": 15, "face_offset_m": 0.0185}
    summary = sound({"method": "dial-gauges", "options": options})["summary"]
    assert summary == pytest.approx({"settlement_mm": 12, "sway_mm": -3, "opening_deg": 24, "rotation_deg": -1})
    options["readings"] = [reading | {"left_upper_mm": 500}]
    assert "crossed" in refusal({"method": "dial-gauges", "options": options})["options.readings[0]"]
