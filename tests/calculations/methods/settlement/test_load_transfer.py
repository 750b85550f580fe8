import dataclasses
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import solve_ivp

from calculations.methods import InputError, evaluate
from calculations.methods.core.registry import parse_case
from calculations.methods.core.working import Working
from calculations.methods.settlement.curves import ito_curves
from calculations.methods.settlement.spring_steps import write_pile_model
from calculations.solvers.bar import solve_load
from tests.strategies import sites, split_layer, tip_depth_m
from tests.worked_cases import refusal, sound, worked_case

NODULAR = {"material": "phc", "diameter_m": 0.4, "wall_m": 0.065, "node_diameter_m": 0.5}
CONCRETE_M2 = math.pi / 4 * (0.4**2 - 0.27**2)
BORE_M2 = math.pi / 4 * 0.55**2
GROUTED_KN = 4e7 * CONCRETE_M2 + 4e6 * (BORE_M2 - CONCRETE_M2)
FAMILIES = st.sampled_from(
    [{}, {"tip_window": "4D1D"}, {"curves": "hirayama-regression"}, {"curves": "hirayama-design", "linear": True}]
)


def case(layers=None, pile=None, section=None, **options):
    """A 12 m nodular pile, by default in sand of N = 20."""
    return {
        "method": "load-transfer",
        "boring": {"layers": layers or [{"bottom_m": 40, "soil": "sand", "n_value": 20}]},
        "pile": {"construction": "prebored", "sections": [{"length_m": 12, **NODULAR, **(section or {})}]}
        | (pile or {}),
        "options": options,
    }


def over_sand(soil, bottom_m=4, **layer):
    return [
        {"bottom_m": bottom_m, "soil": soil, "n_value": 3, **layer},
        {"bottom_m": 40, "soil": "sand", "n_value": 20},
    ]


def step(result, symbol):
    return next(step for step in result["steps"] if step["symbol"] == symbol)


def warns(result, words):
    return any(words in warning for warning in result["warnings"])


def test_agrees_with_shooting_from_the_tip():
    def slope(_height, state):
        settlement, force = state
        return force / GROUTED_KN, math.pi * 0.55 * settlement / (1 / 42_500 + settlement / 207.7)

    tip_kn = BORE_M2 * 0.005 / (1 / 377_700 + 0.005 / 4810.6)
    head_m, head_kn = solve_ivp(slope, (0, 12), [0.005, tip_kn], rtol=1e-10, atol=1e-12).y[:, -1]
    summary = sound(case(head_load_kn=head_kn))["summary"]
    assert summary["head_settlement_mm"] == pytest.approx(1000 * head_m, rel=1e-4)
    assert summary["tip_force_kn"] == pytest.approx(tip_kn, rel=1e-4)


def test_own_linear_constants_give_the_closed_form():
    rows = [{"layer": 1, "stiffness_kn_m3": 20_000}]
    result = sound(case(curves="custom", layer_curves=rows, tip_stiffness_kn_m3=3e5))
    body = GROUTED_KN / 12
    lam, gamma = math.sqrt(20_000 * math.pi * 0.55 * 12 / body), 3e5 * BORE_M2 / body
    exact = lam * body * (lam * math.tanh(lam) + gamma) / (gamma * math.tanh(lam) + lam)
    assert result["summary"]["spring_at_10mm_kn_m"] == pytest.approx(exact, rel=1e-4)
    assert result["summary"]["ultimate_load_kn"] is None
    assert result["second_opinions"][0]["ratio"] == pytest.approx(1, abs=1e-4)


def test_own_curves_with_itos_constants_give_itos_result():
    keys = ("part", "stiffness_per_n_kn_m3", "stiffness_kn_m3", "limit_per_n_kpa", "limit_kpa")
    rows = [("shaft", 1580, 10900, 7.03, 67.1), ("tip", 18200, 13700, 243, -49.4)]
    groups = [dict(zip(keys, row, strict=True), soil="sandy") for row in rows]
    curve_set = {"groups": groups, "scatter_mean": 0.145, "scatter_sigma": 0.332}
    own = sound(case(curves="custom", curve_set=curve_set, head_load_kn=2500))
    assert own["summary"] == pytest.approx(evaluate(case(head_load_kn=2500))["summary"])


def test_own_constants_must_cover_every_layer_and_the_tip():
    assert "layer 2" in refusal(case(over_sand("fill"), curves="custom"))["options.layer_curves"]
    rows = [{"layer": 1, "stiffness_kn_m3": 1e4}]
    assert "options.tip_stiffness_kn_m3" in refusal(case(curves="custom", layer_curves=rows))


def test_tip_constants_are_those_of_itos_table_5(shared):
    table = (shared / "papers" / "ito-2008-load-settlement.txt").read_text("utf-8")
    printed = re.findall(r"(\dD\dD)\t([\d.]+)N([+-][\d.]+)", table)
    ours = [
        (window, *ito_curves(window).tip[group][constant][:2])
        for group in ("sandy", "clayey", "organic")
        for constant in (0, 1)
        for window in ("0D2D", "0D3D", "0D4D", "1D1D", "1D2D", "1D3D", "4D1D")
    ]
    assert ours == [(window, float(per_n), float(at_zero)) for window, per_n, at_zero in printed]


@pytest.mark.parametrize(
    ("options", "expected"),
    [({}, 20), ({"tip_window": "1D1D"}, 11.5), ({"tip_window": "1D3D"}, 15.75), ({"curves": "hirayama-design"}, 6.4)],
)
def test_the_tip_window_weighs_the_layers_above_and_below(options, expected):
    assert sound(case(over_sand("clay", 12), **options))["summary"]["tip_n"] == pytest.approx(expected)


def test_a_log_too_short_for_the_window_says_how_deep_it_must_go():
    assert "13.65 m" in refusal(case([{"bottom_m": 13, "soil": "sand", "n_value": 20}]))["boring.layers"]


@pytest.mark.parametrize(
    "changes",
    [
        {"layers": over_sand("fill")},
        {"layers": over_sand("sand", no_support=True)},
        {"layers": over_sand("organic"), "curves": "hirayama-design"},
        {"layers": over_sand("rock"), "pile": {"friction_cut_m": 4}},
    ],
)
def test_ground_without_support_passes_the_whole_load_on(changes):
    pile = sound(case(**changes, head_load_kn=500))["profiles"]["pile"]
    forces = dict(zip(pile["depth_m"], pile["axial_force_kn"], strict=True))
    assert forces[4.0] == pytest.approx(500)
    assert forces[5.0] < 480


def test_a_coating_limits_the_friction():
    result = sound(case(section={"coating_friction_kpa": 5}, head_load_kn=600))
    assert result["summary"]["tip_force_kn"] == pytest.approx(600 - 5 * math.pi * 0.55 * 12)


def test_hirayamas_friction_stops_at_95_percent_of_the_asymptote():
    springs = sound(case(curves="hirayama-design"))["profiles"]["springs"]
    assert springs["limit_kpa"][0] == pytest.approx(0.95 * (0.050 * 20 + 0.40) * 98.0665)


def test_a_bare_length_above_the_ground_shortens_more():
    grouted, bare = (
        sound(case(pile={"head_depth_m": -2}, head_load_kn=500, bare_above_ground=flag)) for flag in (False, True)
    )
    extra_mm = bare["summary"]["head_settlement_mm"] - grouted["summary"]["head_settlement_mm"]
    assert extra_mm == pytest.approx(1000 * 500 * 2 * (1 / (4e7 * CONCRETE_M2) - 1 / GROUTED_KN), rel=1e-4)
    assert warns(grouted, "above the ground")
    assert not warns(bare, "above the ground")


def test_a_constant_below_zero_means_no_resistance():
    result = sound(case(curves="hirayama-regression", tip_n=1, head_load_kn=300))
    assert result["summary"]["tip_force_kn"] == 0
    assert warns(result, "at or below zero")


def test_overrides_are_used_and_marked():
    rows = [{"layer": 1, "stiffness_kn_m3": 9000}]
    result = sound(case(layer_curves=rows, tip_limit_kpa=2000, axial_rigidity_kn=1e6))
    assert {s["symbol"] for s in result["steps"] if s["origin"] == "overridden"} == {"k_1", "q_lim", "EA"}
    assert step(result, "k_1")["replaced"] == 42_500
    first = {key: values[0] for key, values in result["profiles"]["springs"].items()}
    assert (first["stiffness_kn_m3"], first["limit_kpa"], first["axial_rigidity_kn"]) == (9000, 207.7, 1e6)


@pytest.mark.parametrize(("load_kn", "mean", "sigma"), [(1000, 0.108, 0.315), (2500, 0.145, 0.332)])
def test_the_chance_of_exceeding_the_limit_is_lognormal(load_kn, mean, sigma):
    result = sound(case(head_load_kn=load_kn, settlement_limit_mm=5))
    summary = result["summary"]
    measured = stats.lognorm(sigma, scale=summary["head_settlement_mm"] * math.exp(mean))
    assert summary["chance_over_limit_percent"] == pytest.approx(100 * measured.sf(5))
    assert summary["head_settlement_p90_mm"] == pytest.approx(measured.ppf(0.9), rel=1e-4)
    assert summary["spring_low_kn_m"] < summary["spring_at_10mm_kn_m"] < summary["spring_high_kn_m"]
    assert result["checks"][0]["pass"] == (load_kn == 1000)


@pytest.mark.parametrize("load_kn", [0, 1e-310, 1e-13])
def test_no_load_gives_no_spring_and_no_chance(load_kn):
    summary = sound(case(head_load_kn=load_kn, settlement_limit_mm=20))["summary"]
    assert (summary["spring_at_load_kn_m"], summary["chance_over_limit_percent"]) == (None, 0)


def test_a_load_beyond_the_asymptotes_is_refused_and_one_past_the_ultimate_fails():
    asymptote_kn = math.pi * 0.55 * 12 * 207.7 + BORE_M2 * 4810.6
    assert f"{asymptote_kn:.0f} kN" in refusal(case(head_load_kn=asymptote_kn + 1))["options.head_load_kn"]
    assert [check["pass"] for check in sound(case(head_load_kn=asymptote_kn - 50))["checks"]] == [False]


def test_the_stress_is_checked_where_a_section_has_a_limit():
    (check,) = sound(case(section={"strength_kpa": 20_000}, head_load_kn=1000))["checks"]
    assert check["demand"] == pytest.approx(1000 / CONCRETE_M2)


def test_piles_unlike_the_tested_ones_are_warned_of():
    assert [w for w in evaluate(case())["warnings"] if "not allowable" not in w] == []
    odd = evaluate(case(pile={"construction": "driven"}, section={"length_m": 3, "node_diameter_m": 0.9}))
    assert all(warns(odd, words) for words in ("not one", "4 to 43 m", "900 mm wide"))


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"linear": True}, "options.linear"),
        ({"curves": "hirayama-design", "tip_window": "1D1D"}, "options.tip_window"),
        ({"layer_curves": [{"layer": 2, "stiffness_kn_m3": 1}]}, "options.layer_curves[0].layer"),
        ({"layers": over_sand("rock")}, "boring.layers[0].behaves_as"),
        ({"layers": over_sand("fill", 30)}, "boring.layers"),
    ],
)
def test_refuses_with_the_field(changes, path):
    assert path in refusal(case(**changes))


def test_halving_the_mesh_changes_nothing_that_matters():
    parsed = parse_case(worked_case("load-transfer", 1))
    model = write_pile_model(parsed.boring, parsed.pile, parsed.options, Working(""))
    coarse, fine = (solve_load(m.bar, 8000).head_settlement for m in (model, dataclasses.replace(model, elements=240)))
    assert coarse == pytest.approx(fine, rel=1e-4)


def solved(site, options):
    """The result, or None where the ground holds nothing."""
    try:
        return sound({"method": "load-transfer", **site, "options": options})
    except InputError as error:
        if "any resistance" not in str(error):
            raise
        return None


@given(sites(batter=True), FAMILIES, st.floats(0, 1))
def test_any_pile_is_in_balance_and_more_load_settles_more(site, options, share):
    if (result := solved(site, options)) is None:
        return
    curve = result["profiles"]["curve"]
    assert curve["load_kn"] == sorted(curve["load_kn"])
    load_kn = 0.99 * share * curve["load_kn"][-1]
    loaded = solved(site, options | {"head_load_kn": load_kn, "settlement_limit_mm": 20})
    assert step(loaded, "P_0")["value"] == pytest.approx(load_kn, rel=1e-5, abs=1e-6)
    settlement_mm = loaded["summary"]["head_settlement_mm"]
    assert step(loaded, "S_0")["value"] == pytest.approx(settlement_mm, rel=1e-5, abs=1e-6)
    lighter = [mm for kn, mm in zip(curve["load_kn"], curve["settlement_mm"], strict=True) if kn < 0.999 * load_kn]
    assert all(mm <= settlement_mm for mm in lighter)


@settings(max_examples=25)
@given(sites(tests=False), FAMILIES, st.floats(0.05, 0.95))
def test_splitting_a_layer_changes_nothing(site, options, share):
    split = site | {"boring": split_layer(site["boring"], round(share * tip_depth_m(site["pile"]), 2))}
    whole, parts = (
        {key: value for key, value in result["summary"].items() if value is not None} if result else {}
        for result in (solved(site, options), solved(split, options))
    )
    assert parts == pytest.approx(whole, rel=2e-3)
