import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import linregress

from calculations.methods import InputError
from calculations.methods.measurements.regression import curve_set, regression_case
from tests.strategies import sites, tip_depth_m
from tests.worked_cases import refusal, sound

SECTION = {"length_m": 12, "material": "phc", "diameter_m": 0.4, "wall_m": 0.065, "node_diameter_m": 0.5}


def site(tip_n=15, **pile):
    soils = [("clay", 2), ("sand", 5), ("clay", 5), ("sand", 12), ("clay", 9), ("sand", 20)]
    layers = [{"bottom_m": 2 * (i + 1), "soil": soil, "n_value": n} for i, (soil, n) in enumerate(soils)]
    return {
        "boring": {"layers": [*layers, {"bottom_m": 30, "soil": "sand", "n_value": tip_n}]},
        "pile": {"construction": "prebored", "sections": [SECTION], **pile},
    }


def transfer(on, **options):
    return sound({"method": "load-transfer", **on, "options": options})


def instrumented(on, depths_m=(2, 4, 6, 8, 10, 12), *, tip_gauge=False, curves=None, **options):
    """Gauge readings from the product's own solver."""
    curves = curves or {}
    ultimate_kn, points, gauges = transfer(on, **curves)["summary"]["ultimate_load_kn"], [], []
    for number, share in enumerate((0.2, 0.4, 0.6, 0.75, 0.9, 1), start=1):
        pile = transfer(on, head_load_kn=share * ultimate_kn, **curves)["profiles"]["pile"]
        tip = {"tip_settlement_mm": pile["settlement_mm"][-1]} if tip_gauge else {}
        points.append({"load_kn": share * ultimate_kn, "settlement_mm": pile["settlement_mm"][0], **tip})
        forces_kn = np.interp(depths_m, pile["depth_m"], pile["axial_force_kn"]).tolist()
        gauges += [{"point": number, "depth_m": z, "force_kn": kn} for z, kn in zip(depths_m, forces_kn, strict=True)]
    return {"method": "instrumented-test", **on, "options": {"points": points, "gauges": gauges, **options}}


@pytest.mark.parametrize(
    "case",
    [
        lambda: instrumented(site()),
        lambda: instrumented(site(), (0, 2, 4, 6, 8, 10, 11.7)),
        lambda: instrumented(site(), tip_gauge=True, axial_rigidity_kn=1e7),
        lambda: instrumented(site(friction_cut_m=1, enlargement_ratio=1.4, enlarged_length_m=3)),
    ],
    ids=["plain", "lowest gauge above the tip", "tip settlement corrects a wrong EA", "friction cut and enlarged bore"],
)
def test_gauges_give_back_itos_constants(case):
    profiles = sound(case())["profiles"]
    for key, n_values, stiffness, limit in (
        ("shaft_sandy", [5, 12, 20], (1580, 10900), (7.03, 67.1)),
        ("shaft_clayey", [2, 5, 9], (1750, 15000), (4.40, 50.1)),
        ("tip_sandy", [15], (18200, 13700), (243, -49.4)),
    ):
        assert profiles[key]["n_value"] == pytest.approx(n_values)
        assert profiles[key]["stiffness_kn_m3"] == pytest.approx(np.polyval(stiffness, n_values), rel=0.02)
        assert profiles[key]["limit_kpa"] == pytest.approx(np.polyval(limit, n_values), rel=0.02)


def test_several_tests_make_a_curve_set_that_predicts_another_pile():
    tests = [(f"T{n}", sound(instrumented(site(n)))) for n in (8, 15, 30)]
    result = sound(regression_case(tests))
    assert (result["summary"]["tests"], result["summary"]["shaft_curves"]) == (3, 18)
    assert result["summary"]["tip_sandy_limit_per_n_kpa"] == pytest.approx(243, rel=0.02)
    own = transfer(site(22), curves="custom", curve_set=curve_set(result, "Site").to_json())["summary"]
    for key in ("spring_at_10mm_kn_m", "ultimate_load_kn"):
        assert own[key] == pytest.approx(transfer(site(22))["summary"][key], rel=0.01)


def test_a_curve_set_warns_where_it_is_used_beyond_the_n_of_its_tests():
    own = {"curves": "custom", "curve_set": curve_set(sound(instrumented(site(15)))).to_json()}
    beyond = [[w for w in transfer(site(n), **own)["warnings"] if "beyond the N" in w] for n in (15, 4)]
    assert beyond == [[], ["The curve of the tip is used at N = 4.0, beyond the N of its load tests."]]


def test_tests_on_different_diameters_are_not_mixed():
    tests = [(name, sound(instrumented(site(), diameter=name))) for name in ("bore", "node")]
    with pytest.raises(InputError, match="different diameters"):
        regression_case(tests)


def test_the_regression_is_scipys():
    n_values, limits = [3, 8, 10, 21, 30], [70, 150, 110, 260, 240]
    curves = [
        {"part": "shaft", "soil": "sandy", "n_value": n, "stiffness_kn_m3": 2e4, "limit_kpa": limit, "excluded": n > 40}
        for n, limit in zip([*n_values, 50], [*limits, 5], strict=True)
    ]
    summary, line = (
        sound({"method": "curve-regression", "options": {"curves": curves}})["summary"],
        linregress(n_values, limits),
    )
    sigma = line.stderr * math.sqrt(5 * np.var(n_values))
    found = [summary[f"shaft_sandy_limit_{key}"] for key in ("per_n_kpa", "kpa", "r", "sigma_kpa")]
    assert found == pytest.approx([line.slope, line.intercept, line.rvalue, sigma])


def test_friction_that_softens_is_fitted_to_its_peak_and_gives_r():
    settlements_mm, area_m2 = [2, 5, 10, 40, 60], math.pi * 0.55 * 12
    frictions_kpa = [s / (0.1 + s / 100) for s in settlements_mm[:4]] + [70]
    tips_kn = [100, 200, 300, 600, 900]
    points = [
        {"load_kn": f * area_m2 + q, "settlement_mm": s}
        for f, q, s in zip(frictions_kpa, tips_kn, settlements_mm, strict=True)
    ]
    gauges = [{"point": i + 1, "depth_m": 12, "force_kn": q} for i, q in enumerate(tips_kn)]
    options = {"points": points, "gauges": gauges, "axial_rigidity_kn": 1e16}
    result = sound({"method": "instrumented-test", **site(), "options": options})
    own = curve_set(result)
    assert (own.groups[0].stiffness_kn_m3, own.groups[0].limit_kpa, own.cut_off) == pytest.approx((10_000, 100, 0.8))
    assert any("crosses different soils" in warning for warning in result["warnings"])


def test_gauges_out_of_order_missing_or_swapped_are_named():
    assert "out of order" in refusal(instrumented(site(), (2, 6, 4, 12)))["options.gauges[2].depth_m"]
    case = instrumented(site(), (2, 4, 6, 12))
    gauges = case["options"]["gauges"]
    for upper, lower in zip(gauges[0::4], gauges[1::4], strict=True):
        upper["force_kn"], lower["force_kn"] = lower["force_kn"], upper["force_kn"]
    assert any("2–4 m: the force grows" in warning for warning in sound(case)["warnings"])
    del gauges[5]
    assert list(refusal(case).values()) == ["Reading 2 has no force at 4 m."]


@settings(max_examples=25)
@given(sites(), st.lists(st.tuples(st.integers(1, 900), st.integers(0, 20), st.floats(0, 1)), min_size=3, max_size=6))
def test_any_readings_give_positive_constants_or_a_reason(on, stages):
    loads, settlements = np.cumsum([stage[:2] for stage in stages], axis=0).T.tolist()
    points = [{"load_kn": load, "settlement_mm": s} for load, s in zip(loads, settlements, strict=True)]
    depth_m = round(tip_depth_m(on["pile"]) - 0.3, 2)
    gauges = [{"point": i + 1, "depth_m": depth_m, "force_kn": load * stages[i][2]} for i, load in enumerate(loads)]
    case = {"method": "instrumented-test", **on, "options": {"points": points, "gauges": gauges}}
    try:
        groups = curve_set(sound(case)).groups
    except InputError:
        assert set(refusal(case)) <= {"options.points", "options.gauges"}
    else:
        assert all(group.limit_kpa > 0 and group.stiffness_kn_m3 > 0 for group in groups)


def head_readings(factors, **options):
    pairs = [(load, transfer(site(), head_load_kn=load)["summary"]["head_settlement_mm"]) for load in (600, 1200, 1800)]
    points = [{"load_kn": load, "settlement_mm": s * k} for (load, s), k in zip(pairs, factors, strict=True)]
    return {"method": "load-test-fit", **site(), "options": {"points": points, **options}}


def test_a_load_test_is_compared_with_the_prediction_by_log_ratios():
    result = sound(head_readings(np.exp([0.6, 0.7, 0.8]).tolist()))
    assert (result["summary"]["log_ratio_mean"], result["summary"]["log_ratio_sigma"]) == pytest.approx(
        (0.7, 0.1), rel=1e-4
    )
    assert any("Review the design" in warning for warning in result["warnings"])
    assert "prediction" in {series["profile"] for series in result["layout"]["plots"][0]["series"]}


def test_loads_beyond_the_predicted_capacity_are_not_compared():
    result = sound(head_readings([1, 1, 1], prediction={"curves": "hirayama-design"}))
    assert result["profiles"]["comparison"]["load_kn"] == [600, 1200, 1800]
    case = head_readings([1, 1, 1])
    case["options"]["points"].append({"load_kn": 9000, "settlement_mm": 900})
    result = sound(case)
    assert result["profiles"]["comparison"]["load_kn"] == [600, 1200, 1800]
    assert any("not compared" in warning for warning in result["warnings"])


def test_the_fit_stands_where_no_prediction_can_be_made():
    case = head_readings([1, 1, 1])
    case["boring"]["layers"].pop()
    result = sound(case)
    assert result["summary"]["asymptote_kn"] > 1800
    assert any(warning.startswith("No prediction is drawn. The log ends") for warning in result["warnings"])
