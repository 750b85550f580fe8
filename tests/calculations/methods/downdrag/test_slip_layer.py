import math

import pytest

from tests.downdrag_cases import pipe
from tests.worked_cases import refusal, sound


def coated(**options):
    return {"method": "slip-layer", "pile": pipe(), "options": {"settlement_mm": 300, "stiffness_kpa": 0.09} | options}


def test_gives_the_formulas_of_appendix_a():
    result = sound(coated(coated_length_m=25, storage_stiffness_kpa=0.01))
    assert result["summary"] == pytest.approx(
        {
            "friction_kpa": 1.5,
            "drag_kn": 1.5 * math.pi * 0.6 * 25,
            "required_thickness_mm": 4.5 + 2,
            "highest_stiffness_kpa": 0.12,
            "applied_thickness_mm": 8,
            "lowest_stiffness_kpa": 9.80665 * 0.008**3 / (0.001 * 0.3),
        }
    )
    assert {check["key"]: check["pass"] for check in result["checks"]} == {"friction": True, "storage": False}
    assert any("bending" in warning for warning in result["warnings"])


def test_a_viscosity_gives_newtons_shear():
    summary = sound(coated(stiffness_kpa=None, viscosity_kpa_s=1e7, days=3650))["summary"]
    assert summary["friction_kpa"] == pytest.approx(1e7 * (0.3 / (3650 * 86400)) / 0.006)


def test_without_settlement_any_stiffness_will_do():
    summary = sound(coated(settlement_mm=0))["summary"]
    assert (summary["drag_kn"], summary["highest_stiffness_kpa"]) == (0, None)


@pytest.mark.parametrize(
    ("options", "key"),
    [
        ({"stiffness_kpa": None}, "stiffness_kpa"),
        ({"viscosity_kpa_s": 1e7}, "days"),
        ({"coated_length_m": 41}, "coated_length_m"),
        ({"storage_thinning_mm": 8}, "storage_thinning_mm"),
    ],
)
def test_names_the_field_at_fault(options, key):
    assert list(refusal(coated(**options))) == [f"options.{key}"]
