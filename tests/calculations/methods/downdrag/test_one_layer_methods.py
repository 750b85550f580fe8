import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from calculations.methods.downdrag.rigid_pile import RigidPile
from tests.downdrag_cases import LENGTH_M, PERIMETER_M, PIPE_AREA_M2, TIP_AREA_M2, clay, pipe, settling
from tests.strategies import decimals
from tests.worked_cases import refusal, sound

FM_KPA, CS_KN_M3 = 40.0, 4000.0
FULL_KN = PERIMETER_M * LENGTH_M * FM_KPA
HEIGHTS = (np.arange(20_000) + 0.5) / 20_000


def by_ratios(c, d, d_prime, w):
    settlement_m = c * FM_KPA / CS_KN_M3
    return settling(
        "takahashi",
        1000 * settlement_m,
        cs_kn_m3=CS_KN_M3,
        ks_kn_m3=d * FULL_KN / (TIP_AREA_M2 * settlement_m),
        qd_kpa=d_prime * FULL_KN / TIP_AREA_M2,
        head_load_kn=w * FULL_KN,
    )


def assert_is_the_root(c, d, d_prime, w):
    def drag(height):
        return np.clip(c * (HEIGHTS - height), -1, 1)

    root = brentq(lambda height: w + drag(height).mean() - min(d * height, d_prime), 0, 1e4, xtol=1e-13)
    summary = sound(by_ratios(c, d, d_prime, w))["summary"]
    assert summary["tip_penetration_mm"] == pytest.approx(1000 * root * c * FM_KPA / CS_KN_M3, rel=1e-5, abs=1e-5)
    assert summary["max_force_kn"] == pytest.approx(FULL_KN * (w + np.maximum(drag(root), 0).mean()), rel=1e-5)
    assert summary["tip_force_kn"] == pytest.approx(FULL_KN * min(d * root, d_prime), rel=1e-5, abs=1e-3)
    if abs(root - 1) > 1e-6:
        assert summary["neutral_depth_m"] == (pytest.approx(LENGTH_M * (1 - root), abs=1e-4) if root < 1 else None)
    return summary


@pytest.mark.parametrize(
    ("case", "ratios"),
    [
        ("IA", (0.8, 1, 2, 0.1)),
        ("IB", (0.8, 5, 0.2, 0.1)),
        ("IIA", (3, 8, 2, 0)),
        ("IIB", (3, 30, 0.6, 0)),
        ("IIIA", (2, 0.5, 2, 0.9)),
        ("IIIB", (2, 5, 0.3, 0.9)),
        ("IVA", (20, 1, 2, 0.1)),
        ("IVB", (20, 10, 0.4, 0.1)),
    ],
)
def test_each_of_the_eight_cases_is_the_root_of_the_equilibrium_equation(case, ratios):
    assert assert_is_the_root(*ratios)["case"] == case


@given(decimals(0.05, 3) | decimals(1, 80), decimals(0.05, 3) | decimals(1, 50), decimals(0, 3), decimals(0, 0.99))
def test_any_ratios_give_the_root(c, d, d_prime, share_of_capacity):
    assert_is_the_root(c, d, d_prime, share_of_capacity * (1 + d_prime))


def test_a_pile_that_slips_along_its_whole_length_rests_on_its_tip():
    assert assert_is_the_root(0.5, 0.1, 3, 2.5)["tip_force_kn"] == pytest.approx(1.5 * FULL_KN)


@pytest.mark.parametrize(
    ("load_kn", "qd_kpa", "penetration_m"),
    [
        (0, 9000, 0),
        (1000, 9000, 1000 / (FULL_KN * 100 + 1e5 * TIP_AREA_M2)),
        (1000, 100, (1000 - 100 * TIP_AREA_M2) / (FULL_KN * 100)),
        (4500, 9000, (4500 - FULL_KN) / (1e5 * TIP_AREA_M2)),
    ],
)
def test_ground_that_does_not_settle_leaves_a_pile_under_its_load(load_kn, qd_kpa, penetration_m):
    case = settling("takahashi", 0, cs_kn_m3=CS_KN_M3, ks_kn_m3=1e5, qd_kpa=qd_kpa, head_load_kn=load_kn)
    summary = sound(case)["summary"]
    assert (summary["neutral_depth_m"], summary["max_force_kn"]) == (None, load_kn)
    assert summary["tip_penetration_mm"] == pytest.approx(1000 * penetration_m)


@pytest.mark.parametrize("method", ["takahashi", "sawaguchi"])
def test_an_immovable_tip_takes_all_the_drag(method):
    summary = sound(settling(method, 20_000, cs_kn_m3=100, ks_kn_m3=1e10, qd_kpa=1e6, settling_length_m=1))["summary"]
    assert summary["tip_force_kn"] == pytest.approx(PERIMETER_M * FM_KPA * (1 - 1 / 100), rel=1e-6)


def test_a_very_stiff_tip_still_gives_the_root_in_case_iii():
    rigid = RigidPile(c=3, stiffness_ratio=1e9, d_prime=1e10, w=2.5e9)
    assert (rigid.case, rigid.slip) == ("IIIA", pytest.approx(2.5, rel=1e-8))


def test_a_rigid_plastic_shaft_has_a_profile_in_balance():
    result = sound(settling("takahashi", 2000, cs_kn_m3=1e8))
    assert result["second_opinions"][0]["value"] < 1e-3


def test_a_load_beyond_shaft_and_tip_plunges():
    assert "plunges" in refusal(by_ratios(5, 5, 0.5, 1.501))["options.head_load_kn"]


def test_the_constants_come_from_the_log():
    boring = {
        "layers": [
            {"bottom_m": 10, "soil": "sand", "n_value": 10},
            {"bottom_m": 39, "soil": "clay", "qu_kpa": 100, "n_value": 4},
            {"bottom_m": 50, "soil": "gravel", "n_value": 40},
        ]
    }
    summary = sound(settling("takahashi", boring=boring))["summary"]
    fm_kpa, tip_n = (10 * 19.6133 + 29 * 50 + 78.4532) / 40, (40 + (1.4 * 4 + 40) / 2.4) / 2
    assert summary["fm_kpa"] == pytest.approx(fm_kpa)
    assert summary["cs_kn_m3"] == pytest.approx((fm_kpa / 98.0665) ** 1.3 * 9806.65)
    assert summary["qd_kpa"] == pytest.approx(30 * tip_n * 9.80665)
    neutral_m = summary["neutral_depth_m"]
    assert summary["fm_above_neutral_kpa"] == pytest.approx((196.133 + (neutral_m - 10) * 50) / neutral_m)


def test_the_neutral_depth_is_measured_from_the_ground_surface():
    level = sound(settling("takahashi"))["summary"]
    sunk = sound(settling("takahashi", pile=pipe() | {"head_depth_m": 3}))["summary"]
    raised = sound(settling("takahashi", pile=pipe(length_m=42) | {"head_depth_m": -2}))["summary"]
    assert sunk["neutral_depth_m"] == pytest.approx(level["neutral_depth_m"] + 3)
    assert raised == pytest.approx(level)


def test_a_settling_length_longer_than_the_pile_is_refused():
    assert "40 m" in refusal(settling("takahashi", settling_length_m=41))["options.settling_length_m"]


@pytest.mark.parametrize("method", ["takahashi", "sawaguchi"])
def test_without_a_boring_the_missing_constants_are_named_together(method):
    assert set(refusal(settling(method) | {"boring": None})) == {"options.qu_kpa", "options.tip_n"}


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (settling("takahashi", tip_n=1), "friction pile"),
        (settling("takahashi", 10), "settlement is small"),
        (settling("takahashi", settling_length_m=30), "lowest 10 m"),
        (settling("sawaguchi", 800), "passes the tip's resistance"),
        (settling("sawaguchi", initial_friction_kpa=5), "more than the head load"),
    ],
)
def test_warns_where_the_method_is_weak(case, words):
    assert any(words in warning for warning in sound(case)["warnings"])


@given(decimals(1, 400), decimals(0, 20), st.integers(1, 60))
def test_sawaguchi_solves_its_own_equation(surface_mm, initial_kpa, tip_n):
    case = settling("sawaguchi", surface_mm, initial_friction_kpa=initial_kpa, head_load_kn=1600, tip_n=tip_n)
    summary = sound(case)["summary"]
    face_m2 = PERIMETER_M * LENGTH_M

    def drag(sunk_m):
        return np.minimum(summary["cs_kn_m3"] * (surface_mm / 1000 * HEIGHTS - sunk_m) - initial_kpa, FM_KPA)

    root = brentq(lambda m: face_m2 * (drag(m).mean() + initial_kpa) - TIP_AREA_M2 * summary["ks_kn_m3"] * m, 0, 1)
    shortening_m = face_m2 * LENGTH_M * (HEIGHTS * (drag(root) + initial_kpa)).mean() / (2.05e8 * PIPE_AREA_M2)
    assert summary["tip_penetration_mm"] == pytest.approx(1000 * root, rel=1e-5)
    assert summary["max_force_kn"] == pytest.approx(1600 + face_m2 * np.maximum(drag(root), 0).mean(), rel=1e-5)
    assert summary["tip_force_kn"] == pytest.approx(1600 + face_m2 * drag(root).mean(), rel=1e-5)
    assert summary["head_settlement_mm"] == pytest.approx(1000 * (root + shortening_m), rel=1e-3)


@pytest.mark.parametrize("surface_mm", [10, 60])
def test_feeding_the_shortening_back_gives_the_elastic_pile(surface_mm):
    fed_back = sound(settling("sawaguchi", surface_mm, feed_back_shortening=True))["summary"]
    elastic = sound(settling("layered", surface_mm, boring=clay(), qd_kpa=1e6))["summary"]
    for key in ("max_force_kn", "tip_force_kn", "head_settlement_mm", "neutral_depth_m"):
        assert fed_back[key] == pytest.approx(elastic[key], rel=1e-3)
