import pytest

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.working import Working
from foundations.domain.boring import Boring
from foundations.domain.errors import InputError
from foundations.domain.text import _
from tests.plain_cases import layer, steps, warns


def ground(layers, **more):
    return GroundSteps(Boring.parse({"layers": layers, **more}), Working("test"))


def test_the_mean_n_is_weighted_by_depth_and_shows_a_converted_test():
    tests = [{"depth_m": 0.85, "blows": 10}, {"depth_m": 2.85, "blows": 20, "penetration_mm": 150}]
    log = ground([layer(6, "sand")], spt=tests)
    assert log.mean_n(1, 5, "N_bar", _("N")) == pytest.approx((10 + 3 * 40) / 4)
    assert [step["value"] for step in steps(log.work.result, "N")] == [40]


def test_an_overridden_mean_needs_no_log():
    assert ground([layer(6, "sand")]).mean_n(50, 60, "N_bar", _("N"), override=0) == 0


def test_a_borrowed_n_is_assumed_and_written_once():
    log = ground([layer(3, "sand"), layer(4, "sand")], spt=[{"depth_m": 1, "blows": 7}])
    assert [log.n_value(log.strata[1]), log.n_value(log.strata[1])] == [7, 7]
    assert [step["origin"] for step in log.work.result["steps"]] == ["assumed"]
    assert warns(log.work.result, "borrows the N at 1 m")


def test_a_missing_qu_comes_from_n_with_its_equation():
    log = ground([layer(3, "clay", 8)])
    assert log.qu_kpa(log.strata[0]) == pytest.approx(98.0665)
    assert steps(log.work.result, "q_u_1")[0]["source"] == "Takahashi 1985, eq. 10.1"
    assert warns(log.work.result, "N/8")


def test_every_soft_layer_without_qu_is_named_at_once():
    layers = [layer(1, "clay", 1.9), layer(2, "clay", 2), layer(3, "sand", 0), layer(4, "organic", 0)]
    log = ground([*layers, layer(5, "silt", 0, qu_kpa=20), layer(6, "rock", 50)])
    with pytest.raises(InputError) as caught:
        log.require_qu(log.strata, _("fm"))
    paths = [problem.path.removeprefix("boring.layers") for problem in caught.value.problems]
    assert paths == ["[0].qu_kpa", "[3].qu_kpa", "[5].behaves_as"]


@pytest.mark.parametrize(("water_m", "submerged_m"), [(None, [0, 0]), (2, [0, 3]), (-4, [1, 5])])
def test_effective_stress_takes_the_water_off_the_soils_weight(water_m, submerged_m):
    log = ground([layer(2, "sand"), layer(9, "clay", unit_weight_kn_m3=15)], groundwater_depth_m=water_m)
    expected = [total - 9.80665 * depth for total, depth in zip([18, 36 + 45], submerged_m, strict=True)]
    assert log.effective_stress_kpa([1, 5]).tolist() == pytest.approx(expected)
    assert warns(log.work.result, "18 kN/m³ is assumed")
    assert warns(log.work.result, "taken as dry") == (water_m is None)


@pytest.mark.parametrize(("qu_kpa", "is_doubted"), [(0.55, True), (12, False)])
def test_a_qu_that_looks_like_another_unit_is_used_with_a_warning(qu_kpa, is_doubted):
    log = ground([layer(3, "clay", 0, qu_kpa=qu_kpa)])
    assert log.qu_kpa(log.strata[0]) == qu_kpa
    assert warns(log.work.result, "unusually low") == is_doubted
