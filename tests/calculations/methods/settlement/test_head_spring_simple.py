import math

import pytest
from hypothesis import given

from calculations.methods import InputError
from tests.strategies import sites
from tests.worked_cases import sound

SECTION = {"material": "phc", "diameter_m": 0.3, "wall_m": 0.06, "node_diameter_m": 0.44}
AREA_M2 = math.pi * 0.44**2 / 4
RIGIDITY_KN = 1.3e5 * 98.0665 * AREA_M2
SAND = {"bottom_m": 60, "soil": "sand", "n_value": 10}


def case(*upper_layers, length_m=10, **options):
    return {
        "method": "head-spring-simple",
        "boring": {"layers": [*upper_layers, SAND]},
        "pile": {"construction": "prebored", "sections": [{"length_m": length_m, **SECTION}]},
        "options": options,
    }


def test_in_uniform_ground_the_theory_is_the_numerical_spring():
    result = sound(case())
    summary = result["summary"]
    assert summary["k_th_mod_kn_m"] == pytest.approx(summary["k_fem_kn_m"], rel=1e-4)
    assert summary["k1_kn_m"] == pytest.approx(9806.65 * (0.68 * math.pi * 0.44 * 10 + 13 * AREA_M2))
    assert result["warnings"] == []


def test_without_friction_the_body_and_the_tip_are_in_series():
    summary = sound(case({"bottom_m": 10, "soil": "fill", "n_value": 10}))["summary"]
    in_series = 1 / (10 / RIGIDITY_KN + 1 / (13 * 9806.65 * AREA_M2))
    assert [summary[key] for key in ("k2_kn_m", "k_th_kn_m", "k_fem_kn_m")] == pytest.approx([in_series] * 3)


def test_a_long_pile_with_a_frictionless_top_is_warned_of():
    result = sound(case({"bottom_m": 10, "soil": "fill", "n_value": 3}, length_m=40))
    assert result["summary"]["k_th_mod_ratio"] > 1.05
    assert any("Use the numerical spring" in warning for warning in result["warnings"])


def test_a_load_gives_the_settlement_and_its_check():
    result = sound(case(head_load_kn=1500, settlement_limit_mm=10))
    (check,) = result["checks"]
    assert check["demand"] == pytest.approx(1000 * 1500 / result["summary"]["k_th_mod_kn_m"])
    assert not check["pass"]
    assert any("understates" in warning for warning in result["warnings"])


def test_overrides_reach_the_hand_formulas():
    summary = sound(case(layer_curves=[{"layer": 1, "stiffness_kn_m3": 1000}], tip_stiffness_kn_m3=0))["summary"]
    assert summary["k1_kn_m"] == pytest.approx(1000 * math.pi * 0.44 * 10)


@given(sites(batter=True))
def test_the_numerical_spring_lies_between_the_two_bounds(site):
    try:
        summary = sound({"method": "head-spring-simple", **site})["summary"]
    except InputError as error:
        if "any resistance" not in str(error):
            raise
        return
    assert summary["k2_kn_m"] * (1 - 1e-6) <= summary["k_fem_kn_m"] <= summary["k1_kn_m"]
