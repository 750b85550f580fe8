import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.methods import InputError
from tests.strategies import decimals, sites, split_layer
from tests.worked_cases import refusal, sound, worked_case

EI, KH, WIDTH = 1e5, 20_000, 0.5
BETA = (KH * WIDTH / (4 * EI)) ** 0.25
ENDS = st.sampled_from(["free", "hinged", "fixed", "no-rotation"])
LINE = {"kind": "cubic", "top_m": 0, "bottom_m": 15, "final_mm": 200}
LOADS = {
    "lateral": {"head_shear_kn": 50, "head_moment_kn_m": 20},
    "batter-takahashi": {"ground_settlement": LINE, "load_layer_m": 0.5},
    "batter-sato": {"loaded_depth_m": 4},
}


def uniform(method, length_m=60, pile=None, layer=None, **options):
    section = {"length_m": length_m, "material": "concrete", "diameter_m": WIDTH, "flexural_rigidity_kn_m2": EI}
    return {
        "method": method,
        "boring": {"layers": [{"bottom_m": 200, **(layer or {"soil": "sand", "kh_kn_m3": KH})}]},
        "pile": {"construction": "driven", "sections": [section], **(pile or {})},
        "options": options,
    }


def test_a_long_free_pile_is_changs():
    summary = sound(uniform("lateral", head_shear_kn=100))["summary"]
    assert summary["max_deflection_mm"] == pytest.approx(1e5 / (2 * EI * BETA**3))
    assert summary["max_moment_kn_m"] == pytest.approx(0.3224 * 100 / BETA, rel=1e-3)
    assert summary["max_moment_depth_m"] == pytest.approx(math.pi / 4 / BETA, abs=0.02)


@pytest.mark.parametrize(
    "options",
    [
        {"head_shear_kn": 100, "head_moment_kn_m": -450},
        {"head_moment_kn_m": 80},
        {"head_shear_kn": 100, "head": "no-rotation"},
        {"head_displacement_mm": 10, "head": "fixed"},
        {"head_displacement_mm": 10, "head": "hinged", "head_moment_kn_m": 30},
    ],
)
def test_the_closed_form_beside_the_beam_agrees_in_uniform_ground(options):
    opinions = sound(uniform("lateral", pile={"head_depth_m": -2}, **options))["second_opinions"]
    assert [opinion["ratio"] for opinion in opinions[1:]] in ([pytest.approx(1, rel=2e-3)] * n for n in (1, 2))


def test_a_short_pile_is_krylovs():
    x = BETA * 4
    z2, z3 = (math.cosh(x) * math.sin(x) + math.sinh(x) * math.cos(x)) / 2, math.sinh(x) * math.sin(x) / 2
    z1, z4 = math.cosh(x) * math.cos(x), (math.cosh(x) * math.sin(x) - math.sinh(x) * math.cos(x)) / 4
    shear = 100 / (4 * EI * BETA**3)
    head_m, _ = np.linalg.solve([[z3, z4], [z2, z3]], [shear * z2, shear * z1])
    assert sound(uniform("lateral", 4, head_shear_kn=100))["summary"]["head_deflection_mm"] == pytest.approx(
        1000 * head_m
    )


@pytest.mark.parametrize("head", ["hinged", "fixed"])
def test_ground_that_settles_as_a_block_bends_the_pile_as_a_head_displacement_does(head):
    block = {"kind": "table", "points": [{"depth_m": 0, "settlement_mm": 40}]}
    result = sound(uniform("batter-takahashi", pile={"batter_deg": 30}, ground_settlement=block, head=head, tip="free"))
    share = {"hinged": 0.3224, "fixed": 1}[head]
    assert result["summary"]["max_moment_kn_m"] == pytest.approx(share * 2 * EI * BETA**2 * 0.02, rel=1e-3)
    assert result["second_opinions"][-1]["ratio"] == pytest.approx(1, rel=1e-3)


def test_satos_load_on_a_simple_span_gives_the_moment_of_a_triangle():
    depth_m = 10 * math.cos(math.radians(30))
    case = uniform("batter-sato", 10, {"batter_deg": 30}, loaded_depth_m=20, degree=0.5, spacing_m=1.0)
    foot_kn_m = 2 * WIDTH * 18 * depth_m * 0.5 * 0.5
    assert sound(case)["summary"]["max_moment_kn_m"] == pytest.approx(foot_kn_m * 100 / (9 * math.sqrt(3)), rel=1e-4)


@pytest.mark.parametrize(
    ("layer", "kh_kgf_cm3"),
    [
        ({"soil": "clay", "qu_kpa": 49.03325, "n_value": 20}, 0.6),
        ({"soil": "clay", "n_value": 4}, 0.6),
        ({"soil": "sand", "qu_kpa": 50, "n_value": 10}, 1.5),
        ({"soil": "fill", "qu_kpa": 98.0665, "n_value": 3}, 1.2),
    ],
)
def test_kh_comes_from_a_measured_strength_or_else_from_n(layer, kh_kgf_cm3):
    springs = sound(uniform("lateral", layer=layer, head_shear_kn=10))["profiles"]["springs"]
    assert springs["kh_kn_m3"] == pytest.approx([kh_kgf_cm3 * 9806.65] * 2)


def test_the_stress_adds_axial_force_and_bending():
    case = uniform("lateral", head_moment_kn_m=50, head_load_kn=600, drag_force_kn=200)
    case["pile"]["sections"][0]["strength_kpa"] = 8000
    check = sound(case)["checks"][0]
    assert check["demand"] == pytest.approx(800 / (math.pi * WIDTH**2 / 4) + 50 / (math.pi * WIDTH**3 / 32))
    assert not check["pass"]


@pytest.mark.parametrize(
    ("case", "path"),
    [
        (uniform("lateral"), "options.head_shear_kn"),
        (uniform("lateral", head_shear_kn=10, head="fixed"), "options.head"),
        (uniform("lateral", head_displacement_mm=5), "options.head_displacement_mm"),
        (uniform("lateral", layer={"soil": "sand", "n_value": 0}, head_shear_kn=10), "options.tip"),
        (uniform("lateral", layer={"soil": "clay", "n_value": 1}, head_shear_kn=10), "boring.layers[0].qu_kpa"),
        (uniform("batter-sato"), "options.loaded_depth_m"),
        (uniform("batter-takahashi", 10, ground_settlement=LINE, load_layer_m=10), "options.load_layer_m"),
    ],
)
def test_input_that_cannot_bend_a_pile_names_its_field(case, path):
    assert list(refusal(case)) == [path]


@pytest.mark.parametrize("method", ["batter-takahashi", "batter-sato"])
def test_a_vertical_pile_is_not_bent(method):
    assert sound(uniform(method, **LOADS[method]))["summary"]["max_moment_kn_m"] == 0


@pytest.mark.parametrize("method", LOADS)
def test_halving_the_mesh_changes_nothing(method):
    coarse, fine = (sound(worked_case(method, elements=count))["summary"] for count in (200, 400))
    assert coarse == pytest.approx(fine, rel=5e-3)


@pytest.mark.parametrize("method", LOADS)
@settings(max_examples=30)
@given(site=sites(tests=False, batter=True), head=ENDS, tip=ENDS, cut_m=decimals(0.1, 20))
def test_any_pile_is_in_equilibrium_and_ignores_a_split_layer(method, site, head, tip, cut_m):
    case = {"method": method, **site, "options": LOADS[method] | {"head": head, "tip": tip}}
    try:
        result = sound(case)
    except InputError:
        assert set(refusal(case)) <= {"options.head", "options.tip"}
        return
    summary = result["summary"]
    assert result["second_opinions"][0]["value"] <= 1e-3 * summary["max_shear_kn"] + 1e-6
    split = sound(case | {"boring": split_layer(site["boring"], cut_m)})["summary"]
    for key in ("max_moment_kn_m", "max_deflection_mm"):
        assert split[key] == pytest.approx(summary[key], rel=5e-3, abs=1e-5)


@pytest.mark.parametrize("method", ["batter-takahashi", "batter-sato"])
def test_a_batter_pile_checked_without_its_drag_says_so(method):
    def warns(**options):
        return any("also drags it down" in text for text in sound(worked_case(method, **options))["warnings"])

    assert warns(head_load_kn=500)
    assert not warns(head_load_kn=500, drag_force_kn=800)
