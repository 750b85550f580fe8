from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from calculations.solvers.bar import Bar, solve_load, solve_settlement
from calculations.solvers.errors import ConvergenceError, OverloadError
from calculations.solvers.mesh import make_mesh, midpoints, peak
from calculations.solvers.springs import Springs

NOTHING = Springs.linear(0)


def hyperbolic_bar(elements=120, cut_off=1.0):
    return Bar(make_mesh(0, 25, [], elements), 3e6, Springs.hyperbolic(4e4, 120, cut_off), Springs.hyperbolic(1e5, 900))


def random_bar(rng):
    length = rng.uniform(2, 120)
    boundaries = np.sort(rng.uniform(0, length, 5))
    boundaries[1] = boundaries[0] + 0.01
    nodes = make_mesh(0, length, boundaries, rng.choice([3, 40, 120]))
    layer = np.searchsorted(np.sort(boundaries), midpoints(nodes))
    stiffness = (10 ** rng.uniform(2, 6, 6) * (rng.random(6) > 0.2))[layer]
    limit = (10 ** rng.uniform(0, 2.7, 6))[layer]
    law = [Springs.elastic_plastic, Springs.hyperbolic, lambda k, f: Springs.hyperbolic(k, f, 0.95)][rng.integers(3)]
    ground = rng.choice([0, 0.01, 1, 5]) * np.interp(nodes, np.sort(rng.uniform(0, 1.3 * length, 2)), [1, 0])
    tip = law(10 ** rng.uniform(2, 7), 10 ** rng.uniform(0, 4))
    return Bar(nodes, 10 ** rng.choice([5.0, 6, 7, 12, 20]), law(stiffness, limit), tip, ground_settlement=ground)


@pytest.mark.parametrize("tip", [0, 2e5, 1e12])
def test_linear_springs_give_the_tanh_solution(tip):
    length, rigidity, shaft = 30, 2e6, 3e4
    decay, ratio = length * np.sqrt(shaft / rigidity), tip * length / rigidity
    spring = decay * rigidity / length * (decay * np.tanh(decay) + ratio) / (ratio * np.tanh(decay) + decay)
    solution = solve_load(Bar(make_mesh(0, length), rigidity, Springs.linear(shaft), Springs.linear(tip)), 500)
    assert solution.head_settlement == pytest.approx(500 / spring, rel=1e-5)


@pytest.mark.parametrize("cut_off", [1, 0.6])
def test_hyperbolic_springs_agree_with_shooting_from_the_tip(cut_off):
    def upward(_, state):
        return [state[1] / 3e6, min(state[0] / (1 / 4e4 + state[0] / 120), cut_off * 120)]

    tip_force = 0.002 / (1 / 1e5 + 0.002 / 900)
    settlement, load = solve_ivp(upward, (0, 25), [0.002, tip_force], rtol=1e-10, atol=1e-12).y[:, -1]
    pushed = solve_settlement(hyperbolic_bar(cut_off=cut_off), settlement)
    loaded = solve_load(hyperbolic_bar(cut_off=cut_off), load)
    assert (pushed.head_load, pushed.tip_force) == pytest.approx((load, tip_force), rel=1e-4)
    assert (loaded.head_settlement, loaded.tip_settlement) == pytest.approx((settlement, 0.002), rel=1e-4)


@pytest.mark.parametrize("guess", [0, 0.004, 5, -1])
def test_the_answer_does_not_depend_on_the_first_guess(guess):
    start = np.full((2, 121), float(guess))
    guided, plain = (solve_load(hyperbolic_bar(), [500, 3000], start=given) for given in (start, None))
    assert guided.settlement == pytest.approx(plain.settlement, rel=1e-5)


def test_halving_the_mesh_changes_nothing_that_matters():
    coarse, fine = (solve_load(hyperbolic_bar(elements), 3000) for elements in (120, 240))
    assert coarse.settlement == pytest.approx(fine.settlement[::2], rel=1e-4)
    assert coarse.axial_force == pytest.approx(fine.axial_force[::2], rel=1e-4)


@pytest.mark.parametrize("rigidity", [1e12, 1e18, 1e30])
def test_a_rigid_floating_pile_in_a_metre_of_settlement_balances_drag_and_support(rigidity):
    nodes = make_mesh(0, 30)
    bar = Bar(nodes, rigidity, Springs.elastic_plastic(4000, 40), NOTHING, ground_settlement=1 - nodes / 30)
    solution = solve_load(bar, 250)
    neutral = (30 - 250 / 40) / 2
    elastic_reach = 40 / 4000 * 30
    depth, force = peak(nodes, solution.axial_force)
    assert depth == pytest.approx(neutral, abs=0.05)
    assert force == pytest.approx(250 + 40 * (neutral - elastic_reach / 2), rel=2e-3)
    assert solution.head_settlement == pytest.approx(1 - neutral / 30, rel=2e-3)


def test_a_bar_without_shaft_springs_is_a_column():
    bar = Bar(np.array([0.0, 4, 10]), [1e6, 2e6], NOTHING, Springs.linear(1e5))
    assert solve_load(bar, 100).head_settlement == pytest.approx(100 * (4 / 1e6 + 6 / 2e6 + 1 / 1e5))


def test_a_single_element_works():
    bar = Bar(np.array([0.0, 10]), 1e6, NOTHING, Springs.linear(1e5))
    assert solve_settlement(bar, 0.002).head_load == pytest.approx(100)


def test_the_tip_takes_tension_only_when_told_to():
    bar = replace(hyperbolic_bar(), axial_rigidity=1e20)
    assert solve_settlement(bar, -0.009).tip_force == 0
    assert solve_settlement(replace(bar, tip_takes_tension=True), -0.009).tip_force == pytest.approx(-450)


@pytest.mark.parametrize(("load", "capacity"), [(3900.001, 3900), (1e9, 3900), (-3001, -3000)])
def test_a_load_beyond_the_capacity_is_recognised(load, capacity):
    with pytest.raises(OverloadError) as caught:
        solve_load(hyperbolic_bar(), load)
    assert (caught.value.load, caught.value.capacity) == pytest.approx((load, capacity))


def test_a_bar_that_nothing_holds_has_no_capacity():
    with pytest.raises(OverloadError):
        solve_load(Bar(make_mesh(0, 5), 1e6, Springs.hyperbolic(-3, 10), Springs.hyperbolic(5, -49)), 0)


def test_a_value_that_is_not_a_number_never_passes_for_an_answer():
    with pytest.raises(ConvergenceError):
        solve_load(replace(hyperbolic_bar(), shaft=Springs.linear(np.nan)), 100)


def test_a_batch_of_piles_equals_its_piles_one_by_one_and_marks_those_that_fail():
    limits, tips = np.linspace(20, 200, 250), np.linspace(900, 100, 250)
    nodes = make_mesh(0, 25)
    batch = Bar(nodes, 3e6, Springs.hyperbolic(4e4, limits[:, None]), Springs.hyperbolic(1e5, tips))
    solution = solve_load(batch, 2000, strict=False)
    assert solution.solved.tolist() == (25 * limits + tips > 2000).tolist()
    assert np.isnan(solution.settlement[~solution.solved]).all()
    for row in (60, 99, 249):
        alone = Bar(nodes, 3e6, Springs.hyperbolic(4e4, limits[row]), Springs.hyperbolic(1e5, tips[row]))
        assert solution.settlement[row] == pytest.approx(solve_load(alone, 2000).settlement, rel=1e-12)


@pytest.mark.parametrize("seed", range(150))
def test_any_bar_reaches_equilibrium_and_more_load_never_settles_less(seed):
    bar = random_bar(np.random.default_rng(seed))
    loads = bar.capacity * np.array([0, 0.1, 0.5, 0.9, 0.999])
    solution = solve_load(bar, loads)
    noise = 1e-6 * bar.capacity
    lengths = np.diff(bar.nodes)
    relative = solution.settlement - bar.ground_settlement
    friction = bar.shaft.force(midpoints(relative))
    tip_force = np.maximum(bar.tip.force(relative[:, -1]), 0)
    assert friction @ lengths + tip_force == pytest.approx(loads, abs=noise)
    shortening = midpoints(solution.axial_force) @ lengths / bar.axial_rigidity
    assert solution.head_settlement - solution.tip_settlement == pytest.approx(shortening, rel=1e-4, abs=1e-8)
    assert (np.diff(solution.head_settlement) >= 0).all()
    assert solve_settlement(bar, solution.head_settlement).head_load == pytest.approx(loads, abs=10 * noise)


def test_a_bar_in_ground_that_settles_as_a_whole_goes_with_it():
    bar = replace(hyperbolic_bar(), ground_settlement=np.full(121, 3.3))
    assert solve_load(bar, [0, 1e-7]).settlement == pytest.approx(3.3)


def test_a_single_dragged_bar_agrees_with_the_closed_form_and_with_a_batch():
    # Ground that settles far more than the bar: full drag all the way down, on a linear tip.
    nodes = np.linspace(0, 20, 121)
    shaft, tip = Springs.elastic_plastic(1e5, 30), Springs.linear(2e5)
    bar = Bar(nodes, 4e6, shaft, tip, ground_settlement=np.append(np.ones(120), 0.0))
    single, batch = solve_load(bar, 500), solve_load(bar, [500, 700])
    tip_kn = 500 + 30 * 20
    assert float(single.head_settlement) == pytest.approx(tip_kn / 2e5 + (500 + tip_kn) / 2 * 20 / 4e6)
    assert single.settlement == pytest.approx(batch.settlement[0])
    assert single.axial_force == pytest.approx(batch.axial_force[0])


@pytest.mark.parametrize("rigidity", [1e14, 1e30])
def test_a_rigid_length_under_an_elastic_one_acts_as_springs_in_series(rigidity):
    nodes = np.linspace(0, 20, 121)
    is_upper = nodes[1:] <= 10.01
    shaft = Springs.elastic_plastic(np.where(is_upper, 0.0, 2e4), 1e6)
    bar = Bar(nodes, np.where(is_upper, 4e6, rigidity), shaft, Springs.elastic_plastic(1e5, 1e6))
    flexibility = 10 / 4e6 + 1 / (10 * 2e4 + 1e5)
    assert solve_load(bar, 1000).head_settlement == pytest.approx(1000 * flexibility, rel=1e-5)
    assert solve_settlement(bar, 0.01).head_load == pytest.approx(0.01 / flexibility, rel=1e-5)
