import numpy as np
import pytest

from calculations.solvers.bar import Bar, solve_load
from calculations.solvers.bar_march import Segment, march_to_load
from calculations.solvers.springs import Springs

BARS = 40
LAWS = [
    Springs.hyperbolic,
    Springs.elastic_plastic,
    lambda stiffness, limit: Springs.hyperbolic(stiffness, limit, 0.95),
    lambda stiffness, _limit: Springs.linear(stiffness),
]


def test_linear_springs_give_the_tanh_solution():
    shaft = np.array([1e3, 3e4, 1e5])
    decay = 30 * np.sqrt(shaft / 2e6)
    settlement = march_to_load([Segment(30, 120, 2e6, Springs.linear(shaft))], Springs.linear(np.zeros(3)), 500)
    assert settlement == pytest.approx(500 / (decay * 2e6 / 30 * np.tanh(decay)), rel=1e-5)


def test_a_bar_that_cannot_carry_its_load_is_left_unsolved():
    shaft, tip = Springs.hyperbolic(np.full(2, 4e4), [120, 10]), Springs.hyperbolic(np.full(2, 1e5), 900)
    assert np.isnan(march_to_load([Segment(25, 120, 3e6, shaft)], tip, 2000)).tolist() == [False, True]


def test_whatever_it_solves_agrees_with_the_matrix_solution():
    solved = []
    for seed in range(60):
        rng, law = np.random.default_rng(seed), LAWS[seed % 4]
        lengths, rigidities = rng.uniform(0.5, 20, 3), 10 ** rng.uniform(5.5, 8, 3)
        stiffness = 10 ** rng.uniform(2, 5.5, (BARS, 3)) * (rng.random((BARS, 3)) > 0.2)
        limit = 10 ** rng.uniform(1, 2.7, (BARS, 3))
        tip = law(10 ** rng.uniform(3, 6, BARS) * (rng.random(BARS) > 0.2), 10 ** rng.uniform(2, 4, BARS))
        load = 10 ** rng.uniform(1, 3.5)
        segments = [Segment(lengths[i], 40, rigidities[i], law(stiffness[:, i], limit[:, i])) for i in range(3)]
        marched = march_to_load(segments, tip, load)

        nodes = np.append(0, np.repeat(lengths / 40, 40).cumsum())
        shaft = law(np.repeat(stiffness, 40, axis=1), np.repeat(limit, 40, axis=1))
        expected = solve_load(Bar(nodes, np.repeat(rigidities, 40), shaft, tip), load, strict=False)
        found = ~np.isnan(marched)
        assert marched[found] == pytest.approx(expected.head_settlement[found], rel=1e-3)
        solved += found[expected.solved].tolist()
    assert np.mean(solved) > 0.8
