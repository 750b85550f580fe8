import pytest

from foundations.domain.boring import Boring
from foundations.domain.errors import InputError
from foundations.domain.ground import Ground
from tests.plain_cases import layer


def ground(layers, tests=()):
    return Ground(Boring.parse({"layers": layers, "spt": [{"depth_m": at, "blows": n} for at, n in tests]}))


def layer_ns(log):
    return [log.layer_n(stratum) for stratum in log.strata]


def test_a_point_or_a_test_on_a_boundary_belongs_to_the_layer_below():
    log = ground([layer(1.3, "sand"), layer(5, "clay")], [(1.14, 9), (1.15, 2)])
    assert [log.stratum_at(depth_m).number for depth_m in (0, 1.29, 1.15 + 0.15, 1.3)] == [1, 1, 2, 2]
    assert layer_ns(log) == [9, 2]


def test_a_layers_n_is_its_own_or_else_the_mean_of_its_capped_tests():
    assert layer_ns(ground([layer(3, "sand"), layer(6, "sand", 0)], [(1, 20), (2, 100), (4, 30)])) == [40, 0]


def test_a_layer_without_tests_borrows_from_its_own_group_first():
    layers = [layer(2, "gravel"), layer(4, "clay"), layer(4.5, "sand"), layer(5, "organic")]
    assert layer_ns(ground(layers, [(1, 25), (3, 2)])) == [25, 2, 25, 2]


def test_without_any_test_the_n_is_asked_for():
    with pytest.raises(InputError, match=r"boring.layers\[0\].n_value"):
        layer_ns(ground([layer(3, "sand")]))


def test_each_test_governs_the_nearest_depths_of_its_own_layer():
    log = ground([layer(4, "sand"), layer(9, "clay", 3)], [(2.85, 30), (0.85, 10), (4.85, 8)])
    assert [(s.top_m, s.bottom_m, s.n_value) for s in log.n_steps(-1, 6)] == [(0, 2, 10), (2, 4, 30), (4, 6, 3)]
    assert [log.n_step_at(depth_m).n_value for depth_m in (1.99, 2, 4)] == [10, 30, 3]


def test_two_tests_at_one_depth_share_a_step():
    assert [step.n_value for step in ground([layer(4, "sand")], [(1, 10), (1, 20)]).n_steps(0, 4)] == [15]


def test_a_window_may_end_with_the_log_but_not_below_it():
    log = ground([layer(0.3, "sand", 5)])
    assert len(log.n_steps(0, 0.1 + 0.2)) == 1
    with pytest.raises(InputError, match=r"needs it down to 0\.31 m"):
        log.n_steps(0, 0.31)
    with pytest.raises(InputError, match="does not show the soil under"):
        log.stratum_at(0.3)


def test_a_log_without_layers_is_refused():
    with pytest.raises(InputError, match="no layers"):
        ground([])
