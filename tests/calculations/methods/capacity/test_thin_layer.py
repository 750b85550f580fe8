import pytest
from hypothesis import given

from calculations.methods import InputError
from tests.plain_cases import case, checks, layer, pile, steps, warns
from tests.strategies import sites
from tests.worked_cases import refusal, sound

CLAY = layer(40, "clay", 10, qu_kpa=200)


def thin(layers, its_pile=None, **options):
    return sound(case("thin-layer", layers, its_pile or pile(), **({"qd_kpa": 6000} | options)))


@pytest.mark.parametrize(("ratio", "qd_kpa"), [(0.4, 600), (1, 600), (2, 3300), (3, 6000), (7, 6000)])
def test_the_tip_goes_from_punching_to_the_full_qd(ratio, qd_kpa):
    result = thin([layer(10 + ratio, "sand", 50), CLAY])
    assert result["summary"]["reduced_qd_kpa"] == pytest.approx(qd_kpa)
    assert result["summary"]["thickness_ratio"] == pytest.approx(ratio)
    assert warns(result, "below the method's range") == (ratio < 1)


def test_a_clay_stronger_than_the_sand_never_raises_the_tip():
    assert thin([layer(11, "sand", 50), CLAY | {"qu_kpa": 5000}])["summary"]["alpha"] == 1


def test_dense_sand_under_the_bearing_layer_adds_to_it():
    assert thin([layer(11, "gravel", 60), layer(12, "sand", 30), CLAY])["summary"]["thickness_ratio"] == 2


@pytest.mark.parametrize("method", ["thin-layer", "capacity"])
@pytest.mark.parametrize(
    "weak", [layer(20, "sand", 29), layer(20, "fill", 40), layer(20, "sand", 40, no_support=True)], ids=str
)
def test_loose_ground_within_reach_fails_a_check_until_the_engineer_gives_alpha(method, weak):
    layers = [layer(12, "sand", 50), weak, CLAY]
    result = sound(case(method, layers, pile()))
    assert not checks(result)["bearing_layer"]["pass"]
    assert (result["summary"]["alpha"], steps(result, "α")[0]["origin"]) == (0.5, "assumed")
    judged = sound(case(method, layers, pile(), alpha=0.8))
    assert (judged["summary"]["alpha"], judged["checks"]) == (0.8, [])


@pytest.mark.parametrize("deep", [layer(20, "sand", 5), layer(20, "rock")], ids=str)
def test_what_lies_out_of_reach_does_not_matter(deep):
    result = thin([layer(13, "sand", 50), deep])
    assert (result["summary"]["alpha"], result["checks"]) == (1, [])


def test_rock_within_reach_must_be_classed():
    asked = case("thin-layer", [layer(12, "sand", 50), layer(20, "rock")], pile())
    assert list(refusal(asked)) == ["boring.layers[1].behaves_as"]


@pytest.mark.parametrize(
    ("system", "diameter_m", "length_m"),
    [("largest", 1, 1.4), ("taip", 0.818, 0.8), ("tn", 0.95, 1.2), ("tbs", 1, 1), ("fb9", 1, 1.2), ("king", 1, 1.4)],
)
def test_the_bulbs_of_table_2(system, diameter_m, length_m):
    pipe = pile("inner-excavation", section={"diameter_m": 0.8})
    summary = thin([layer(13, "sand", 50), CLAY], pipe, bulb_system=system)["summary"]
    assert summary["thickness_ratio"] == pytest.approx((3 - length_m) / diameter_m)


def test_a_bulb_through_the_layer_punches_and_says_so():
    result = thin([layer(10.5, "sand", 50), CLAY], pile("inner-excavation", section={"diameter_m": 0.4}))
    assert result["summary"]["thickness_ratio"] == pytest.approx(-0.5 / 0.6)
    assert result["summary"]["reduced_qd_kpa"] == pytest.approx(600)
    assert warns(result, "reaches through")


def test_an_enlarged_bore_is_the_diameter_and_the_pile_type_is_flagged():
    result = thin([layer(13.15, "sand", 50), CLAY], pile("prebored", enlargement_ratio=1.5, enlarged_length_m=2))
    assert result["summary"]["thickness_ratio"] == pytest.approx(2)
    assert warns(result, "tested only on")


@pytest.mark.parametrize(("soil", "tf_m2"), [("sand", 250), ("gravel", 500)])
def test_the_qd_of_table_1(soil, tf_m2):
    summary = thin([layer(12, soil, 30), CLAY], qd_kpa=None, qd_from="table-1")["summary"]
    assert summary["qd_kpa"] == pytest.approx(tf_m2 * 9.80665)


def test_qd_comes_from_the_standard():
    assert thin([layer(12, "sand", 40), CLAY], qd_kpa=None, standard="highway-2012")["summary"]["qd_kpa"] == 3000


def test_a_softer_clay_under_the_first_is_pointed_out():
    assert warns(thin([layer(11, "sand", 50), CLAY | {"bottom_m": 11.2}, CLAY | {"qu_kpa": 30}]), "first clay only")


def test_a_short_log_and_a_tip_in_clay_are_refused():
    assert "down to 13 m" in refusal(case("thin-layer", [layer(12, "sand", 50)], pile()))["boring.layers"]
    assert "sand or gravel" in refusal(case("thin-layer", [CLAY], pile()))["pile.sections"]


@given(sites(soils=["sand", "gravel", "sand", "clay"]))
def test_any_site_gives_a_reduction_or_says_that_the_tip_is_not_in_sand(site):
    asked = {"method": "thin-layer", **site, "options": {"qd_kpa": 5000}}
    try:
        assert 0 <= sound(asked)["summary"]["reduced_qd_kpa"] <= 5000
    except InputError:
        assert list(refusal(asked)) == ["pile.sections"]
