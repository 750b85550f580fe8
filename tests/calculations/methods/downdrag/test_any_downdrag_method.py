import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.methods import InputError, evaluate
from foundations.importers import read_files
from tests.downdrag_cases import PERIMETER_M, TIP_AREA_M2, clay, pipe, settling
from tests.strategies import decimals, sites, split_layer, tip_depth_m
from tests.worked_cases import refusal, sound

SOLVED = ["takahashi", "sawaguchi", "layered"]
every_method = pytest.mark.parametrize("method", [*SOLVED, "upper-bounds"])
EXTRAS = [
    {},
    {"beta": 0.25, "design_rule": "all"},
    {"drag_surface": "bore", "design_rule": "none"},
    {"neighbours": [{"dx_m": 2.5, "dy_m": 0}, {"dx_m": 0, "dy_m": -3}], "design_rule": "all"},
]


@every_method
@settings(max_examples=30)
@given(sites(batter=True), st.sampled_from([0, 5, 80, 1000]), st.sampled_from([0, 20, 800]), st.sampled_from(EXTRAS))
def test_any_valid_case_is_in_equilibrium_or_names_a_field(method, site, surface_mm, load_kn, extras):
    tip_m, source = tip_depth_m(site["pile"]), "paper" if site["pile"]["construction"] == "driven" else "other-methods"
    try:
        result = sound(
            settling(method, surface_mm, tip_m, **site, head_load_kn=load_kn, tip_constants=source, **extras)
        )
    except InputError as error:
        problems = error.problems
    else:
        problems, profile, greatest_kn = (), result["profiles"]["pile"], result["summary"]["max_force_kn"]
        assert (profile["depth_m"][0], profile["depth_m"][-1]) == pytest.approx((site["pile"]["head_depth_m"], tip_m))
        assert profile["axial_force_kn"][0] == pytest.approx(load_kn)
        assert max(profile["axial_force_kn"]) == pytest.approx(greatest_kn, rel=2e-3, abs=1e-3)
        if method in SOLVED:
            assert result["second_opinions"][0]["value"] < 1e-4 + 1e-6 * greatest_kn
    assert all(problem.path for problem in problems)


@every_method
@settings(max_examples=15)
@given(sites(tests=False, constructions=["driven"]), decimals(0.05, 0.95), st.sampled_from([{"beta": 0.3}, {}]))
def test_splitting_a_layer_changes_nothing(method, site, share, options):
    tip_m = tip_depth_m(site["pile"])
    for layer in site["boring"]["layers"]:
        layer["n_value"] += 1
    split = site | {"boring": split_layer(site["boring"], share * tip_m)}
    whole, halves = (sound(settling(method, 100, tip_m, **ground, **options))["summary"] for ground in (site, split))
    assert halves["neutral_depth_m"] == pytest.approx(whole["neutral_depth_m"], abs=0.05)
    assert halves["max_force_kn"] == pytest.approx(whole["max_force_kn"], rel=2e-3)


@every_method
def test_very_soft_clay_asks_for_qu_in_every_such_layer(method):
    soft = {"soil": "clay", "n_value": 0}
    layers = [soft, {"soil": "sand", "n_value": 0}, soft | {"drag_friction_kpa": 9}, soft | {"soil": "organic"}]
    boring = {"layers": [layer | {"bottom_m": 12 * (index + 1)} for index, layer in enumerate(layers)]}
    assert set(refusal(settling(method, boring=boring))) == {"boring.layers[0].qu_kpa", "boring.layers[3].qu_kpa"}


@every_method
def test_a_real_log_of_soft_clay_asks_for_qu_and_then_computes(method, shared):
    path = shared / "boreholes/xml/fukui_soft51m_v300.xml"
    boring = read_files([(path.name, path.read_bytes())], {}).borings[0].boring.to_json()
    case = settling(method, 300, boring=boring)
    asked = refusal(case)
    assert all(path.endswith(".qu_kpa") for path in asked)
    for index, layer in enumerate(boring["layers"]):
        if f"boring.layers[{index}].qu_kpa" in asked:
            layer["qu_kpa"] = 40
    assert sound(case)["summary"]["drag_kn"] > 0


@every_method
def test_what_is_cautious_for_support_never_lowers_the_drag(method):
    cautious = settling(method, boring=clay(no_support=True, friction_kpa=1), pile=pipe() | {"friction_cut_m": 10})
    expected_kn = sound(settling(method))["summary"]["max_force_kn"]
    assert sound(cautious)["summary"]["max_force_kn"] == pytest.approx(expected_kn, rel=1e-4)


@pytest.mark.parametrize("method", SOLVED)
def test_a_pile_that_is_not_driven_is_offered_the_other_methods_values(method):
    site = {"pile": pipe() | {"construction": "prebored"}, "boring": clay(soil="sand", n_value=30)}
    tip_kn = evaluate({"method": "capacity", **site})["summary"]["tip_resistance_kn"]
    qd_kpa, ks_kn_m3 = tip_kn / TIP_AREA_M2, (18200 * 30 + 13700) * math.pi * 0.65**2 / 4 / TIP_AREA_M2
    asked = refusal(settling(method, **site))
    assert f"{qd_kpa:.0f} kPa" in asked["options.qd_kpa"]
    assert f"{ks_kn_m3:.0f} kN/m³" in asked["options.ks_kn_m3"]
    offered = sound(settling(method, **site, tip_constants="other-methods"))["summary"]
    assert offered == pytest.approx(sound(settling(method, **site, qd_kpa=qd_kpa, ks_kn_m3=ks_kn_m3))["summary"])


def test_fill_without_blows_gives_no_drag_and_says_so():
    boring = {"layers": [{"bottom_m": 10, "soil": "fill", "n_value": 0}, *clay()["layers"]]}
    result = sound(settling("upper-bounds", boring=boring))
    assert result["summary"]["total_stress_kn"] == pytest.approx(PERIMETER_M * 30 * 40)
    assert any("is 0, so it gives no drag" in warning for warning in result["warnings"])
