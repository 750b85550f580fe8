import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.methods.downdrag.dragged_bar import DraggedBar
from tests.downdrag_cases import PERIMETER_M, PIPE_AREA_M2, TIP_AREA_M2, clay, downdrag, pipe, settling
from tests.strategies import decimals
from tests.worked_cases import refusal, sound, worked_case

RIGID = pipe(modulus_kpa=1e16)
SOFT = clay(mv_m2_kn=0.001, cv_m2_day=0.5, bottom_m=40)
SOFT["layers"].append({"bottom_m": 60, "soil": "gravel", "n_value": 50})


@given(decimals(1, 60) | decimals(50, 1000), st.integers(0, 50), decimals(0, 0.95))
def test_a_rigid_pile_in_one_layer_gives_takahashi(surface_mm, tip_n, share_of_capacity):
    load_kn = share_of_capacity * (PERIMETER_M * 40 * 40 + TIP_AREA_M2 * 30 * 9.80665 * tip_n)
    options = {"pile": RIGID, "tip_n": tip_n, "head_load_kn": load_kn}
    result, closed = (
        sound(settling("layered", surface_mm, **options)),
        sound(settling("takahashi", surface_mm, **options)),
    )
    summary, expected = result["summary"], closed["summary"]
    for key in ("max_force_kn", "tip_force_kn", "tip_penetration_mm"):
        assert summary[key] == pytest.approx(expected[key], rel=1e-3, abs=1e-3)
    assert (summary["neutral_depth_m"] or 0) == pytest.approx(expected["neutral_depth_m"] or 0, abs=0.15)
    assert result["second_opinions"][1]["reference"] == pytest.approx(expected["max_force_kn"])


def test_elastic_springs_give_the_closed_form_of_a_compressible_pile():
    """With no tip, EA·u″ = ψCs(u − ground) has the force (EA·ρs/L)(1 − 1/cosh(μL/2)) at mid-length."""
    summary = sound(settling("layered", 10, cs_kn_m3=3000, tip_n=0))["summary"]
    rigidity_kn = 2.05e8 * PIPE_AREA_M2
    decay = math.sqrt(PERIMETER_M * 3000 / rigidity_kn)
    assert summary["max_force_kn"] == pytest.approx(rigidity_kn * 0.01 / 40 * (1 - 1 / math.cosh(20 * decay)), rel=1e-3)
    assert summary["neutral_depth_m"] == pytest.approx(20, abs=0.01)


def test_a_floating_pile_in_a_metre_of_settlement_turns_at_mid_length():
    summary = sound(settling("layered", 1000, tip_n=0))["summary"]
    assert summary["neutral_depth_m"] == pytest.approx(20, abs=0.02)
    assert summary["max_force_kn"] == pytest.approx(PERIMETER_M * 40 * 20, rel=0.015)
    assert summary["tip_force_kn"] == 0


def test_beta_gives_a_friction_that_grows_with_depth():
    """Fully yielded and floating, the friction above and below balance at L/√2."""
    summary = sound(settling("layered", 10_000, boring=clay(qu_kpa=None, n_value=0), beta=0.3))["summary"]
    assert summary["neutral_depth_m"] == pytest.approx(40 / math.sqrt(2), abs=0.02)
    assert summary["max_force_kn"] == pytest.approx(PERIMETER_M * 0.3 * 6 * 40**2 / 4, rel=0.003)


def test_a_coating_limits_the_friction_of_its_section_only():
    pile = pipe(length_m=20, coating_friction_kpa=2)
    pile["sections"] += pipe(length_m=20)["sections"]
    profile = sound(settling("layered", 500, pile=pile))["profiles"]["pile"]
    forces_kn = np.interp([20, 22], profile["depth_m"], profile["axial_force_kn"])
    assert forces_kn == pytest.approx([PERIMETER_M * 40, PERIMETER_M * (40 + 80)])


@pytest.mark.parametrize(("options", "gain"), [({"strength_gain_ratio": 0.3}, 15), ({"beta": 0.2}, 10)])
def test_consolidation_raises_the_friction(options, gain):
    fill = {"kind": "consolidation", "surcharge_kpa": 50}
    springs = sound(downdrag("layered", boring=SOFT, ground_settlement=fill, **options))["profiles"]["springs"]
    before_kpa = 0.2 * 6 * np.array(springs["depth_m"]) if "beta" in options else 40
    assert np.array(springs["fm_kpa"]) == pytest.approx(before_kpa + gain, rel=1e-6)


def test_strength_gain_needs_consolidation():
    assert "options.strength_gain_ratio" in refusal(settling("layered", strength_gain_ratio=0.3))


@pytest.mark.parametrize("gain", [0, 0.3])
def test_each_point_against_time_is_the_result_at_that_time(gain):
    def at(days):
        fill = {"kind": "consolidation", "surcharge_kpa": 50, "days": days}
        return sound(downdrag("layered", boring=SOFT, ground_settlement=fill, strength_gain_ratio=gain))

    history = at(300)["profiles"]["time"]
    assert np.all(np.diff(history["head_settlement_mm"]) >= -1e-6)
    for index in (3, 12, -1):
        summary = at(history["days"][index])["summary"]
        for key in ("max_force_kn", "tip_force_kn", "head_settlement_mm"):
            assert history[key][index] == pytest.approx(summary[key], rel=0.01)


@pytest.mark.parametrize("index", [0, 1])
def test_halving_the_mesh_changes_nothing_that_matters(index, monkeypatch):
    usual = sound(worked_case("downdrag-layered", index))["summary"]
    monkeypatch.setattr(DraggedBar.solve, "__defaults__", (240,))
    assert sound(worked_case("downdrag-layered", index))["summary"] == pytest.approx(usual, rel=1e-3)


@settings(max_examples=15)
@given(decimals(0, 500), decimals(0, 2000), decimals(1, 2000))
def test_more_load_never_settles_less(surface_mm, load_kn, more_kn):
    light, heavy = (sound(settling("layered", surface_mm, head_load_kn=kn)) for kn in (load_kn, load_kn + more_kn))
    assert heavy["summary"]["head_settlement_mm"] >= light["summary"]["head_settlement_mm"]


def test_a_rigid_section_under_an_elastic_one_is_the_limit_of_a_stiff_one():
    def with_lower(modulus_kpa):
        pile = pipe(length_m=20)
        pile["sections"] += pipe(length_m=20, diameter_m=2, wall_m=1, modulus_kpa=modulus_kpa)["sections"]
        return sound(settling("layered", pile=pile))["summary"]

    assert with_lower(1e16) == pytest.approx(with_lower(5e9), rel=2e-3)


def test_a_load_beyond_shaft_and_tip_plunges():
    assert "plunges" in refusal(settling("layered", head_load_kn=5000))["options.head_load_kn"]
