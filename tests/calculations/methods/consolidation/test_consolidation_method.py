import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.methods import evaluate
from tests.plain_cases import case, layer, warns
from tests.strategies import decimals, split_layer
from tests.worked_cases import refusal, sound

# Terzaghi's degree of consolidation against the time factor, as the textbooks print it.
TERZAGHI = {0.1: 0.00785, 0.2: 0.0314, 0.3: 0.0707, 0.5: 0.197, 0.6: 0.286, 0.7: 0.403, 0.8: 0.567, 0.9: 0.848}


def clay(bottom_m, mv=0.001, cv=0.01):
    return layer(bottom_m, "clay", mv_m2_kn=mv, cv_m2_day=cv)


def consolidation(layers, **options):
    return case("consolidation", layers, **({"surcharge_kpa": 50} | options))


def surface_mm(layers, **options):
    return sound(consolidation(layers, **options))["summary"]["surface_settlement_mm"]


@pytest.mark.parametrize(("drainage", "path_m"), [("both", 2), ("top", 4)])
@pytest.mark.parametrize(("degree", "time_factor"), TERZAGHI.items())
def test_one_layer_follows_terzaghis_curve(degree, time_factor, drainage, path_m):
    result = sound(consolidation([clay(4)], days=time_factor * path_m**2 / 0.01, drainage=drainage))
    assert result["summary"]["degree"] == pytest.approx(degree, abs=1e-3)
    assert result["summary"]["final_settlement_mm"] == pytest.approx(200)
    assert result["second_opinions"][0]["ratio"] == pytest.approx(1, abs=1e-4)


def test_the_pressure_at_mid_depth_is_terzaghis():
    ground = sound(consolidation([clay(4)], days=0.2 * 400))["profiles"]["ground"]
    assert np.interp(2, ground["depth_m"], ground["excess_pressure_kpa"]) == pytest.approx(50 * 0.7723, rel=1e-3)


def test_nothing_settles_at_first_and_everything_in_the_end():
    assert [surface_mm([clay(4)], days=days) for days in (0, None)] == pytest.approx([0, 200], abs=1e-6)


def test_sand_between_clays_drains_both_and_only_the_lowest_is_sealed():
    parted = [clay(4), layer(5, "sand"), clay(7)]
    assert surface_mm(parted, days=0.197 * 400, drainage="top") == pytest.approx(0.5 * 300, rel=2e-3)


def test_equivalent_thickness_stretches_a_layer_by_the_root_of_cv():
    layers = [clay(2), clay(6, mv=0.0005, cv=0.04)]
    for solution in ("exact", "equivalent-thickness"):  # the same mv·√cv, so both are Terzaghi's
        assert surface_mm(layers, days=0.197 * 400, solution=solution) == pytest.approx(100, rel=2e-3)


def test_lowering_the_water_loads_by_the_fall_in_head():
    found = surface_mm([clay(10)], boring={"groundwater_depth_m": 1}, surcharge_kpa=0, water_lowering_m=2)
    assert found == pytest.approx(9.80665 * (2 * 2 / 2 + 2 * 7))


def test_a_clay_without_constants_is_pointed_out():
    assert warns(sound(consolidation([clay(4), layer(8, "silt")])), "do not compress: layer 2")


def test_what_is_missing_is_named():
    assert list(refusal(consolidation([layer(4, "clay")]))) == ["boring.layers"]
    assert list(refusal(case("consolidation", [clay(4)]))) == ["options.surcharge_kpa"]
    assert list(refusal(consolidation([clay(4)], water_lowering_m=1))) == ["options.water_lowering_m"]


@st.composite
def clays(draw):
    bottoms = sorted(draw(st.sets(decimals(0.01, 40), min_size=1, max_size=4)))
    return [clay(b, draw(st.sampled_from([1e-5, 1e-3])), draw(st.sampled_from([1e-3, 0.05, 10]))) for b in bottoms]


@given(clays(), decimals(0, 40), st.sampled_from([0.1, 100, 1e5]), st.sampled_from(["both", "top"]))
def test_a_split_changes_nothing_and_settlement_grows_with_time(layers, depth_m, days, drainage):
    whole = consolidation(layers, days=days, drainage=drainage)
    result = sound(whole)
    split = evaluate(whole | {"boring": split_layer(whole["boring"], depth_m)})
    assert split["summary"] == pytest.approx(result["summary"], rel=1e-5, abs=1e-4)
    assert np.diff(result["profiles"]["time"]["settlement_mm"]).min() > -1e-4
