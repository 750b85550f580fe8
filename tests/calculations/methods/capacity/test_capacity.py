from math import pi

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.methods import InputError, evaluate
from calculations.methods.capacity.coefficients import Coefficients
from tests.plain_cases import case, checks, layer, pile, steps, warns
from tests.strategies import decimals, sites, split_layer
from tests.worked_cases import refusal, sound, worked_case

STANDARDS = ["direct", "notification-1113", "hyper-mega", "highway-2012"]
SAND = [layer(40, "sand", 30)]
NODULAR = {"material": "phc", "diameter_m": 0.4, "wall_m": 0.065, "node_diameter_m": 0.5}


def capacity(layers, its_pile=None, standard="notification-1113", **options):
    return sound(case("capacity", layers, its_pile or pile(), standard=standard, **options))


def friction_kpa(soil, construction, standard, section=None):
    result = capacity([soil], pile(construction, section=section), standard, qd_kpa=0)
    return result["profiles"]["pile"]["friction_kpa"][0]


@pytest.mark.parametrize(("construction", "factor"), [("driven", 300), ("prebored", 200), ("cast-in-place", 150)])
def test_notification_takes_n_over_four_diameters_above_and_one_below(construction, factor):
    summary = capacity([layer(8, "sand", 15), layer(40, "sand", 45)], pile(construction))["summary"]
    tip_kn, shaft_kn = factor * (2 * 15 + 3 * 45) / 5 * pi / 4, pi * (8 * 50 + 2 * 100)
    assert summary["tip_resistance_kn"] == pytest.approx(tip_kn)
    assert summary["shaft_resistance_kn"] == pytest.approx(shaft_kn)
    assert summary["allowable_long_term_kn"] == pytest.approx((tip_kn + shaft_kn) / 3)
    assert summary["allowable_short_term_kn"] == pytest.approx((tip_kn + shaft_kn) * 2 / 3)


@pytest.mark.parametrize(("standard", "qd_kpa"), [("notification-1113", 200 * 60), ("hyper-mega", 330 * 60)])
def test_the_n_at_the_tip_stops_at_60(standard, qd_kpa):
    assert capacity([layer(40, "gravel", 100)], pile("prebored"), standard)["summary"]["qd_kpa"] == pytest.approx(
        qd_kpa
    )


@pytest.mark.parametrize(
    ("soil", "qd_kpa"),
    [
        ("sand", (240 * 1.5**1.5 + 90 * 1.5) * (10 + 3 * 40) / 4),
        ("clay", (210 * 1.5**1.25 + 90 * 1.5) * (10 + 2 * 40) / 3),
    ],
)
def test_hyper_mega_weighs_the_n_below_the_tip_and_bears_on_the_node(soil, qd_kpa):
    enlarged = pile("prebored", section=NODULAR, enlargement_ratio=1.5, enlarged_length_m=5)
    summary = capacity([layer(10, "sand", 10), layer(40, soil, 40)], enlarged, "hyper-mega")["summary"]
    assert summary["tip_resistance_kn"] == pytest.approx(qd_kpa * pi * 0.5**2 / 4)
    assert summary["shaft_resistance_kn"] == pytest.approx(pi * 0.5 * 85 * (5 + 3 * 1.5))


@pytest.mark.parametrize(
    ("soil", "standard", "section", "expected"),
    [
        (layer(40, "clay", 3, qu_kpa=500), "notification-1113", None, 100),
        (layer(40, "clay", 4), "notification-1113", None, 98.0665 / 4),
        (layer(40, "fill", 20), "notification-1113", None, 0),
        (layer(40, "organic", 2, qu_kpa=50), "notification-1113", None, 0),
        (layer(40, "fill", 20, friction_kpa=12), "notification-1113", None, 12),
        (layer(40, "rock", 9, behaves_as="sandy"), "notification-1113", None, 30),
        (layer(40, "sand", 20, friction_kpa=12, no_support=True), "notification-1113", None, 0),
        (layer(40, "sand", 20), "notification-1113", {"coating_friction_kpa": 3}, 3),
        (layer(40, "sand", 50), "hyper-mega", NODULAR, 195),
        (layer(40, "sand", 1), "hyper-mega", NODULAR, 35.5),
        (layer(40, "sand", 0.9), "hyper-mega", NODULAR, 0),
        (layer(40, "clay", 5, qu_kpa=300), "hyper-mega", NODULAR, 120),
        (layer(40, "clay", 5, qu_kpa=9), "hyper-mega", NODULAR, 0),
        (layer(40, "sand", 50), "hyper-mega", None, 150),
        (layer(40, "clay", 5, qu_kpa=300), "hyper-mega", None, 140),
        (layer(40, "clay", 2), "highway-2012", None, 0),
        (layer(40, "clay", 1, qu_kpa=30), "highway-2012", None, 15),
        (layer(40, "sand", 20, friction_kpa=44), "direct", None, 44),
    ],
)
def test_limiting_friction(soil, standard, section, expected):
    assert friction_kpa(soil, "prebored", standard, section) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("construction", "expected"),
    [
        ("driven", [20, 100, 50, 40, 150]),
        ("cast-in-place", [50, 200, 50, 40, 150]),
        ("inner-excavation", [20, 100, 40, 32, 100]),
        ("prebored", [50, 150, 50, 40, 100]),
        ("soil-cement", [100, 200, 50, 40, 200]),
        ("rotary", [30, 150, 50, 40, 100]),
    ],
)
def test_highway_friction_by_construction(construction, expected):
    soils = [("sand", 10, {}), ("sand", 60, {}), ("clay", 5, {}), ("clay", 5, {"qu_kpa": 80}), ("clay", 30, {})]
    found = [friction_kpa(layer(40, soil, n, **more), construction, "highway-2012") for soil, n, more in soils]
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("construction", "soil", "qd_kpa"),
    [
        ("cast-in-place", layer(40, "sand", 60), 3000),
        ("cast-in-place", layer(40, "gravel", 49), 3000),
        ("cast-in-place", layer(40, "gravel", 50), 5000),
        ("cast-in-place", layer(40, "clay", 30, qu_kpa=600), 1800),
        ("prebored", layer(40, "sand", 40), 6000),
        ("inner-excavation", layer(40, "sand", 60), 7500),
        ("soil-cement", layer(40, "gravel", 40), 8000),
        ("soil-cement", layer(40, "gravel", 60), 10_000),
    ],
)
def test_highway_tip(construction, soil, qd_kpa):
    assert capacity([soil], pile(construction), "highway-2012")["summary"]["qd_kpa"] == pytest.approx(qd_kpa)


@pytest.mark.parametrize(
    ("standard", "construction", "soil"),
    [
        ("direct", "driven", SAND),
        ("notification-1113", "rotary", SAND),
        ("highway-2012", "driven", SAND),
        ("highway-2012", "cast-in-place", [layer(40, "sand", 29)]),
        ("highway-2012", "prebored", [layer(40, "clay", 20)]),
    ],
)
def test_a_qd_that_the_standard_lacks_is_asked_for(standard, construction, soil):
    assert list(refusal(case("capacity", soil, pile(construction), standard=standard))) == ["options.qd_kpa"]


def test_a_highway_soil_cement_pile_works_on_its_column():
    column = pile("soil-cement", section={"bore_diameter_m": 1.2})
    summary = capacity(SAND, column, "highway-2012")["summary"]
    assert summary["ultimate_kn"] == pytest.approx(4500 * pi * 0.36 + 200 * pi * 1.2 * 10)


@pytest.mark.parametrize(("friction_pile", "factors"), [(False, (3, 2)), (True, (4, 3))])
def test_highway_allowable_loads_count_the_effective_weights(friction_pile, factors):
    ground = [layer(40, "sand", 30, unit_weight_kn_m3=19)]
    result = capacity(ground, None, "highway-2012", boring={"groundwater_depth_m": 4}, friction_pile=friction_pile)
    ultimate_kn = 3000 * pi / 4 + 150 * pi * 10
    soil_kn, pile_kn = (pi / 4 * (weight * 10 - 9.80665 * 6) for weight in (19, 24.5))
    found = [result["summary"][f"allowable_{term}_term_kn"] for term in ("long", "short")]
    assert found == pytest.approx([(ultimate_kn - soil_kn) / n + soil_kn - pile_kn for n in factors])


def test_a_pipe_weighs_its_steel_and_the_soil_inside():
    pipe = pile("inner-excavation", section={"material": "steel", "wall_m": 0.01})
    [weight] = steps(capacity([layer(40, "sand", 30, unit_weight_kn_m3=19)], pipe, "highway-2012"), "W")
    assert weight["value"] == pytest.approx(10 * pi / 4 * (77 * (1 - 0.98**2) + 19 * 0.98**2))


def test_direct_uses_the_users_figures_and_warns_of_a_layer_without_friction():
    layers = [layer(4, "clay"), layer(40, "sand", friction_kpa=50)]
    result = capacity(layers, None, "direct", qd_kpa=2000, coefficients={"long_term_factor": 2.5})
    assert result["summary"]["allowable_long_term_kn"] == pytest.approx((500 * pi + 300 * pi) / 2.5)
    assert warns(result, "No limiting friction is given for layer 1")


def test_no_friction_above_the_ground_or_in_the_cut():
    summary = capacity(SAND, pile(head_depth_m=-1, friction_cut_m=3))["summary"]
    assert summary["shaft_resistance_kn"] == pytest.approx(100 * pi * 7)


def test_a_leaning_pile_has_friction_along_its_axis():
    assert capacity(SAND, pile(batter_deg=30))["summary"]["shaft_resistance_kn"] == pytest.approx(100 * pi * 10)


def test_the_plugging_ratio_reduces_the_tip():
    assert capacity(SAND, pile(plugging_ratio=0.4))["summary"]["tip_resistance_kn"] == pytest.approx(
        0.4 * 4500 * pi / 4
    )


def test_a_tip_in_a_layer_without_support_bears_nothing():
    assert capacity([layer(40, "sand", 30, no_support=True)])["summary"]["ultimate_kn"] == 0


def test_rock_must_be_classed():
    assert list(refusal(case("capacity", [layer(40, "rock", 50)], pile()))) == ["boring.layers[0].behaves_as"]


def test_a_window_below_the_log_says_how_deep_it_must_go():
    assert "down to 11 m" in refusal(case("capacity", [layer(10.5, "sand", 50)], pile()))["boring.layers"]


def test_a_log_too_short_to_rule_out_a_thin_layer_fails_a_check():
    check = checks(capacity([layer(12, "sand", 50)]))["bearing_layer"]
    assert not check["pass"]
    assert "down to 13 m" in check["note"]


def test_without_a_standard_the_construction_picks_one():
    assert "1113" in capacity(SAND, pile("driven"), None)["summary"]["standard"]
    assert "Highway" in capacity(SAND, pile("soil-cement"), None)["summary"]["standard"]


def test_coefficients_are_marked_to_confirm_and_can_be_replaced():
    result = capacity(SAND, coefficients={"tip_per_n": 100, "highest_sandy_kpa": 60, "tip_per_qu": 2})
    [tip], [shaft] = steps(result, "k_p"), steps(result, "k_s")
    assert (tip["origin"], tip["replaced"], shaft["origin"]) == ("overridden", 150, "confirm")
    assert result["summary"]["ultimate_kn"] == pytest.approx(3000 * pi / 4 + 60 * pi * 10)
    assert warns(result, "edition in force")
    assert warns(result, "play no part here: Tip: qd over qu")


@pytest.mark.parametrize("index", range(4))
def test_every_printed_coefficient_is_an_option(index):
    keys = {about.title: key for key, about in Coefficients.model_fields.items()}
    before = sound(worked_case("capacity", index))
    printed = {keys[step["label"]]: step["value"] for step in before["steps"] if step["origin"] == "confirm"}
    after = sound(worked_case("capacity", index, coefficients=printed))
    assert len(printed) > 5
    assert after["summary"] == before["summary"]
    assert not any(step["origin"] == "confirm" for step in after["steps"])


def test_a_given_n_needs_no_window():
    assert capacity([layer(10.1, "clay", 9)], tip_n=20)["summary"]["qd_kpa"] == 3000


def test_loads_are_checked_against_capacity_and_stress():
    strong = pile(section={"strength_kpa": 3000})
    found = checks(capacity(SAND, strong, head_load_kn=2000, short_term_load_kn=4600, short_term_stress_factor=2))
    assert found["long_term_capacity"]["ratio"] == pytest.approx(2000 / (2125 * pi / 3))
    assert found["long_term_capacity"]["pass"]
    assert not found["short_term_capacity"]["pass"]
    assert found["stress_section_1"]["demand"] == pytest.approx(2300 / (pi / 4))


@given(sites(batter=True), st.sampled_from(STANDARDS), st.sampled_from([None, 0, 4000]))
def test_any_site_gives_a_balanced_result_or_asks_for_qd(site, standard, qd_kpa):
    asked = {"method": "capacity", **site, "options": {"standard": standard, "qd_kpa": qd_kpa, "head_load_kn": 500}}
    try:
        result = sound(asked)
    except InputError:
        assert qd_kpa is None
        assert list(refusal(asked)) == ["options.qd_kpa"]
        return
    summary, force_kn = result["summary"], result["profiles"]["pile"]["axial_force_kn"]
    assert [force_kn[0], force_kn[-1]] == pytest.approx(
        [summary["ultimate_kn"], summary["tip_resistance_kn"]], abs=1e-3
    )
    assert summary["allowable_long_term_kn"] >= 0
    assert 0 <= summary["alpha"] <= 1


@given(sites(tests=False, constructions=["prebored"]), st.sampled_from(STANDARDS[1:]), decimals(0, 1.2))
def test_splitting_a_layer_changes_nothing(site, standard, share):
    options = {"standard": standard} | ({"qd_kpa": 5000} if standard == "highway-2012" else {})
    depth_m = share * sum(section["length_m"] for section in site["pile"]["sections"])
    whole = {"method": "capacity", **site, "options": options}
    split = whole | {"boring": split_layer(site["boring"], depth_m)}
    assert evaluate(split)["summary"] == pytest.approx(evaluate(whole)["summary"])
