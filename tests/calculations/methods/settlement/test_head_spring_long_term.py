from math import pi

import pytest
from hypothesis import given

from calculations.methods import InputError
from tests.plain_cases import case, checks, layer, pile, steps, warns
from tests.strategies import sites
from tests.worked_cases import refusal, sound, worked_case

METHOD = "head-spring-long-term"
NODULAR = {"material": "phc", "diameter_m": 0.4, "wall_m": 0.065, "node_diameter_m": 0.5}
SAND = [layer(200, "sand", 30)]


def nodular(length_m=22, **more):
    return pile("prebored", length_m, NODULAR, **more)


def test_a_plain_bore_in_clay_by_hand():
    summary = sound(case(METHOD, [layer(50, "clay", 20)], nodular(), ultimate_capacity_kn=3000))["summary"]
    share = 0.6 * 210 * 20 * (pi * 0.5**2 / 4) / 3000
    body, bore = 1.07 * pi * (0.4**2 - 0.27**2) / 4, pi * 0.55**2 / 4
    shaft, base = (body * 1.1 * 4e7 + (bore - body) * grout for grout in (2e6, 6e6))
    flexibility = (1 + share) * 10 / shaft + share * 2 / base + share * 0.55 / (bore * 0.34e6)
    assert summary["tip_share"] == pytest.approx(share)
    assert summary["spring_kn_m"] == pytest.approx(1 / flexibility)


def test_with_all_load_at_a_rigid_tip_the_pile_is_a_column():
    options = {"tip_share": 1, "tip_modulus_kpa": 1e9, "shaft_rigidity_kn": 2.2e6, "base_rigidity_kn": 2.2e6}
    summary = sound(case(METHOD, SAND, nodular(), **options))["summary"]
    assert summary["spring_kn_m"] == pytest.approx(2.2e6 / 22, rel=1e-3)


def test_the_ranges_are_the_papers():
    summary = sound(worked_case(METHOD))["summary"]
    ends = [summary[f"spring_{end}_kn_m"] for end in ("50_low", "50_high", "80_low", "80_high")]
    assert [round(end / summary["spring_kn_m"], 1) for end in ends] == [0.9, 1.5, 0.7, 1.9]


def test_differing_sections_take_the_mean_area_and_the_harmonic_mean_rigidity():
    mixed = nodular(10)
    mixed["sections"].insert(0, {"length_m": 5, "material": "steel", "diameter_m": 0.4, "wall_m": 0.01})
    result = sound(case(METHOD, SAND, mixed))
    steel, phc = pi * (0.16 - 0.38**2) / 4, pi * (0.16 - 0.27**2) / 4
    assert steps(result, "A")[0]["value"] == pytest.approx((5 * steel + 10 * phc) / 15)
    assert steps(result, "EA")[0]["value"] == pytest.approx(15 / (5 / (steel * 2.05e8) + 10 / (phc * 4e7)))


def test_the_settlement_is_checked_against_the_limit():
    result = sound(worked_case(METHOD, head_load_kn=3296, settlement_limit_mm=8))
    assert checks(result)["settlement"]["ratio"] == pytest.approx(10 / 8, rel=1e-3)
    assert warns(result, "a third of the ultimate")


def test_a_long_pile_is_outside_the_tested_range():
    assert warns(sound(case(METHOD, SAND, nodular(120))), "0.3 to 0.8")


@pytest.mark.parametrize(
    ("its_pile", "options", "path"),
    [
        (nodular(), {"ultimate_capacity_kn": 1000}, "options.ultimate_capacity_kn"),
        (nodular(), {"ultimate_capacity_kn": 3000, "head_load_kn": 3001}, "options.head_load_kn"),
        (nodular(), {"settlement_limit_mm": 10}, "options.head_load_kn"),
        (nodular(2), {}, "pile.sections"),
        (nodular(friction_cut_m=21), {}, "pile.friction_cut_m"),
        (nodular(130), {}, "options.eta"),
    ],
)
def test_what_the_formula_cannot_take_is_refused(its_pile, options, path):
    assert list(refusal(case(METHOD, SAND, its_pile, **options))) == [path]


@given(sites(batter=True))
def test_any_site_gives_a_spring_or_a_named_error(site):
    asked = {"method": METHOD, **site, "options": {}}
    try:
        summary = sound(asked)["summary"]
    except InputError:
        assert set(refusal(asked)) <= {
            "options.ultimate_capacity_kn",
            "options.eta",
            "pile.friction_cut_m",
            "pile.sections",
        }
        return
    assert summary["spring_kn_m"] > 0
    assert 0 <= summary["tip_share"] <= 0.6
