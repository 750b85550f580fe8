import numpy as np
import pytest
from scipy.linalg import eigh_tridiagonal

from calculations.solvers.consolidation import consolidate
from calculations.solvers.errors import SolverError
from calculations.solvers.mesh import make_mesh, midpoints

MODES = np.pi * (np.arange(2000) + 0.5)
TIME_FACTORS = np.array([1e-4, 0.01, 0.197, 0.848, 3])
DECAYS = np.exp(-np.outer(TIME_FACTORS, MODES**2))


@pytest.mark.parametrize("elements", [1, 50])
def test_one_layer_follows_terzaghis_series_on_any_mesh(elements):
    nodes = make_mesh(0, 5, [], elements)
    result = consolidate(nodes, 1e-3, 0.02, 80, TIME_FACTORS * 25 / 0.02, bottom_drained=False)
    assert result.degree == pytest.approx(1 - DECAYS @ (2 / MODES**2), rel=1e-8)
    assert result.pressure == pytest.approx(80 * (DECAYS * 2 / MODES) @ np.sin(np.outer(MODES, nodes / 5)), abs=1e-6)
    assert result.final_settlement[0] == pytest.approx(0.4)


@pytest.mark.parametrize("time_factor", [1e-16, 1e-8, 1e-3])
def test_very_early_settlement_grows_with_the_root_of_time(time_factor):
    result = consolidate(make_mesh(0, 2, [], 10), 1e-3, 1, 10, time_factor)
    assert result.degree == pytest.approx(2 * np.sqrt(time_factor / np.pi), rel=1e-7)


def test_a_triangular_initial_pressure_follows_its_series():
    nodes = make_mesh(0, 1, [], 4)
    result = consolidate(nodes, 1e-3, 1, 30 * nodes, TIME_FACTORS, bottom_drained=False)
    assert result.degree == pytest.approx(1 - DECAYS @ (4 * np.sin(MODES) / MODES**3), abs=1e-8)


def test_unlike_layers_agree_with_a_fine_finite_difference_solution():
    def ground(nodes):
        upper = midpoints(nodes) < 8
        return np.where(upper, 1e-3, 1e-4), np.where(upper, 0.02, 0.3), np.interp(nodes, [0, 3], [0, 30])

    fine = make_mesh(0, 20, [3, 8], 400)
    mv, cv, initial = ground(fine)
    storage = midpoints(np.append(mv * np.diff(fine), 0))
    flow = mv * cv / np.diff(fine)
    root = np.sqrt(storage)
    rates, modes = eigh_tridiagonal((flow + np.append(flow[1:], 0)) / storage, -flow[1:] / (root[:-1] * root[1:]))
    expected = modes @ (np.exp(-rates * 700) * (modes.T @ (root * initial[1:]))) / root

    nodes = np.array([0.0, 3, 8, 20])
    result = consolidate(nodes, *ground(nodes), 700, bottom_drained=False)
    assert result.pressure[1:] == pytest.approx(np.interp(nodes[1:], fine[1:], expected), rel=1e-3)
    assert result.settlement[0] == pytest.approx(storage @ (initial[1:] - expected), rel=1e-3)


def test_sand_between_two_clays_drains_both():
    both = consolidate(np.array([0.0, 4, 5, 9]), [1e-3, 0, 1e-3], [0.02, 0, 0.02], 50, 30)
    one = consolidate(np.array([0.0, 4]), 1e-3, 0.02, 50, 30)
    assert both.settlement == pytest.approx(one.settlement[0] * np.array([2, 1, 1, 0]))


def test_nothing_has_settled_at_first_and_everything_in_the_end():
    result = consolidate(make_mesh(0, 4, [2, 2.01]), 1e-3, 0.02, 50, [0, 1e12, np.inf])
    assert result.degree == pytest.approx([0, 1, 1])
    assert result.pressure[:, 60] == pytest.approx([50, 0, 0], abs=1e-6)


def test_ground_sealed_at_both_ends_is_refused():
    with pytest.raises(SolverError):
        consolidate(np.array([0.0, 1]), 1e-3, 1, 1, 1, top_drained=False, bottom_drained=False)
