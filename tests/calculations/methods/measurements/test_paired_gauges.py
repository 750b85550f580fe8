import math

import numpy as np
import pytest

from foundations.domain.section import Section
from tests.worked_cases import refusal, sound, worked_case

TF = 9.80665
KURIHAMA = {"length_m": 38, "material": "steel", "diameter_m": 0.508, "wall_m": 0.009, "modulus_kpa": 2.1e6 * 98.0665}
CHANNELS = {"extra_area_m2": 23.7e-4, "extra_second_moment_m4": (8.76 - 4.39) * 1e-4}


def paired(rows, site=None, **options):
    gauges = [{"depth_m": z, "front_microstrain": n + m, "back_microstrain": n - m} for z, n, m in rows]
    site = site or {"pile": {"construction": "driven", "batter_deg": 15, "sections": [KURIHAMA]}}
    return {**site, "method": "paired-gauges", "options": {"gauges": gauges, **options}}


@pytest.mark.parametrize(
    ("axial", "force_tf", "bending", "moment_tf_m"),
    # Pile C's force is printed as 59.5; the paper's own factor of 0.346 gives 59.9.
    [(197, 68.2, 522, 37.9), (0, 0, 540, 39.2), (173, 59.5, 405, 29.4), (175, 60.6, 437, 31.7)],
    ids="ABCD",
)
def test_takahashis_table_11_6(axial, force_tf, bending, moment_tf_m):
    summary = sound(paired([(4, 0, bending), (26, axial, 0)], **CHANNELS))["summary"]
    assert summary["max_force_kn"] / TF == pytest.approx(force_tf, rel=0.007)
    assert summary["max_moment_kn_m"] / TF == pytest.approx(moment_tf_m, rel=0.003)


def test_the_tip_moves_by_the_heads_settlement_less_the_shortening():
    """Pile C of table 11.6: 2.85 mm of shortening, and 6.0 mm at the head."""
    summary = sound(paired([(10, 2850 / 38, 0)], head_settlement_mm=6.0))["summary"]
    assert (summary["shortening_mm"], summary["tip_settlement_mm"]) == pytest.approx((2.85, 3.36), abs=0.005)


def test_friction_is_the_gain_in_force_over_the_shafts_surface():
    friction = sound(paired([(2, 0, 0), (12, 100, 0), (22, 50, 0)]))["profiles"]["friction"]["drag_kpa"]
    expected_kpa = 100e-6 * 2.1e6 * 98.0665 * 141.1e-4 / (math.pi * 0.508 * 10 / math.cos(math.radians(15)))
    assert friction == pytest.approx(np.array([1, 1, -0.5, -0.5]) * expected_kpa, rel=1e-3)


@pytest.mark.parametrize(
    ("method", "option", "key"),
    [("downdrag-layered", "downdrag", "axial_force_kn"), ("batter-takahashi", "batter", "moment_kn_m")],
)
def test_strains_from_the_solver_lie_on_the_prediction(method, option, key):
    case = worked_case(method)
    case["pile"]["sections"] = [KURIHAMA | {"length_m": sum(s["length_m"] for s in case["pile"]["sections"])}]
    section, solved = Section.parse(KURIHAMA), sound(case)["profiles"]["pile"]
    per_unit = (
        1e6 / section.young_modulus_kpa / (section.area_m2 if option == "downdrag" else section.section_modulus_m3)
    )
    strains = [(z, value * per_unit) for z, value in zip(solved["depth_m"][::4], solved[key][::4], strict=True)]
    rows = [(z, strain, 0) if option == "downdrag" else (z, 0, strain) for z, strain in strains]
    result = sound(paired(rows, case, **{option: case["options"]}))
    assert result["profiles"]["pile"][key] == pytest.approx(solved[key][::4], abs=1e-3)
    assert result["profiles"][f"predicted_{key}"][key] == pytest.approx(solved[key])
    assert result["second_opinions"][0]["ratio"] == pytest.approx(1, rel=0.02)


def test_gauges_out_of_order_are_named():
    assert "out of order" in refusal(paired([(5, 1, 1), (5, 2, 2)]))["options.gauges[1].depth_m"]
