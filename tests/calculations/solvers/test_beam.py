from itertools import product
from typing import get_args

import numpy as np
import pytest

from calculations.solvers.beam import Beam, End, element_ends, solve_beam
from calculations.solvers.errors import MechanismError, SolverError
from calculations.solvers.mesh import make_mesh, midpoints, peak

EI, K = 2e5, 3e3
BETA = (K / (4 * EI)) ** 0.25
END_PAIRS = list(product(get_args(End), repeat=2))


@pytest.mark.parametrize("length", [80, 4000])
def test_a_long_pile_with_a_free_head_follows_chang(length):
    x = make_mesh(0, length, [], 5 * length)
    solution = solve_beam(Beam(x, EI, K), head_shear=100, head_moment=50)
    fading = np.exp(-BETA * x)
    deflection = fading * ((100 + 50 * BETA) * np.cos(BETA * x) - 50 * BETA * np.sin(BETA * x)) / (2 * EI * BETA**3)
    assert solution.deflection == pytest.approx(deflection, abs=1e-9)
    moment = fading * (50 * np.cos(BETA * x) + (50 + 100 / BETA) * np.sin(BETA * x))
    assert solution.moment == pytest.approx(moment, abs=1e-5)


def test_changs_greatest_moment_is_found_between_nodes():
    x = make_mesh(0, 80, [], 200)
    depth, moment = peak(x, solve_beam(Beam(x, EI, K), head_shear=100).moment)
    assert depth == pytest.approx(np.pi / 4 / BETA, abs=0.02)
    assert moment == pytest.approx(0.3224 * 100 / BETA, rel=2e-4)


def test_a_head_that_cannot_turn_follows_chang_under_a_shear_and_under_a_displacement():
    x = make_mesh(0, 80, [], 200)
    pushed = solve_beam(Beam(x, EI, K, head="no-rotation"), head_shear=100)
    assert (pushed.deflection[0], pushed.moment[0]) == pytest.approx((100 / (4 * EI * BETA**3), -50 / BETA))
    moved = solve_beam(Beam(x, EI, K, head="fixed"), head_displacement=0.01)
    assert moved.shear[0] == pytest.approx(4 * EI * BETA**3 * 0.01)


def krylov(x):
    """(y, y′, y″, y‴) of Krylov's four functions (Takahashi 1985, eq. 9.3 and 9.5)."""
    cos, sin, cosh, sinh = (f(BETA * x) for f in (np.cos, np.sin, np.cosh, np.sinh))
    z1, z2, z3, z4 = cos * cosh, (sin * cosh + cos * sinh) / 2, sin * sinh / 2, (sin * cosh - cos * sinh) / 4
    rows = [[z1, z2, z3, z4], [-4 * z4, z1, z2, z3], [-4 * z3, -4 * z4, z1, z2], [-4 * z2, -4 * z3, -4 * z4, z1]]
    return np.array(rows) * BETA ** np.arange(4)[:, None]


@pytest.mark.parametrize(("head", "tip"), END_PAIRS)
def test_a_short_pile_in_ground_that_moves_as_a_cubic_follows_krylov(head, tip):
    ground = np.polynomial.Polynomial([0.05, -0.002, -0.0012, 0.00009])
    zero = {"free": [2, 3], "hinged": [0, 2], "fixed": [0, 1], "no-rotation": [1, 3]}

    def particular(x):
        return np.array([ground.deriv(order)(x) for order in range(4)])

    matrix = np.vstack([krylov(0)[zero[head]], krylov(10)[zero[tip]]])
    constants = np.linalg.solve(matrix, -np.append(particular(0)[zero[head]], particular(10)[zero[tip]]))
    nodes = make_mesh(0, 10, [4, 4.01], 200)
    expected = np.array([krylov(x) @ constants + particular(x) for x in nodes]).T * [[1], [1], [EI], [EI]]
    found = solve_beam(Beam(nodes, EI, K, ground_displacement=ground(nodes), head=head, tip=tip))
    for values, exact in zip((found.deflection, found.slope, found.moment, found.shear), expected, strict=True):
        assert values == pytest.approx(exact, abs=1e-4 * np.abs(exact).max())


def test_a_cantilever_under_a_triangular_load_is_exact_with_one_element():
    solution = solve_beam(Beam(np.array([0.0, 6]), EI, 0, load=[[0, 20]], tip="fixed"))
    assert solution.deflection[0] == pytest.approx(20 * 6**4 / (30 * EI))
    assert (solution.moment[-1], solution.shear[-1]) == pytest.approx((20 * 6**2 / 6, 20 * 6 / 2))


def test_a_stepped_cantilever_bends_by_each_sections_rigidity():
    solution = solve_beam(Beam(np.array([0.0, 2, 5]), [1e4, 3e4], 0, tip="fixed"), head_shear=9)
    assert solution.deflection[0] == pytest.approx(9 * (2**3 / 3e4 + (5**3 - 2**3) / 9e4))


def test_a_rigid_pile_turns_about_two_thirds_of_its_length():
    solution = solve_beam(Beam(make_mesh(0, 3, [], 200), 1e18, K), head_shear=10)
    assert solution.deflection[[0, -1]] == pytest.approx(np.array([4, -2]) * 10 / (3 * K))


@pytest.mark.parametrize("thickness", [0.01, 1e-9])
def test_a_very_short_element_changes_nothing(thickness):
    x = make_mesh(0, 120, [], 200)
    plain = solve_beam(Beam(x, EI, K), head_shear=100)
    split = solve_beam(Beam(np.insert(x, 4, x[3] + thickness), EI, K), head_shear=100)
    assert np.delete(split.moment, 4) == pytest.approx(plain.moment, abs=1e-9)


@pytest.mark.parametrize(("head", "tip"), END_PAIRS)
def test_without_springs_only_ends_that_hold_the_beam_are_accepted(head, tip):
    beam = Beam(make_mesh(0, 10), EI, 0, load=1.0, head=head, tip=tip)
    if "fixed" in (head, tip) or {head, tip} in ({"hinged"}, {"hinged", "no-rotation"}):
        solution = solve_beam(beam)
        assert solution.shear[-1] - solution.shear[0] == pytest.approx(10)
    else:
        with pytest.raises(MechanismError):
            solve_beam(beam)


@pytest.mark.parametrize(
    ("head", "action"), [("hinged", "head_shear"), ("free", "head_displacement"), ("no-rotation", "head_moment")]
)
def test_an_action_that_the_head_cannot_take_is_not_dropped_silently(head, action):
    with pytest.raises(ValueError, match="cannot take"):
        solve_beam(Beam(make_mesh(0, 10), EI, K, head=head), **{action: 1})


def test_a_mesh_too_coarse_for_its_springs_is_refused():
    with pytest.raises(SolverError, match="coarse"):
        solve_beam(Beam(np.array([0.0, 50]), EI, K), head_shear=1)


@pytest.mark.parametrize("seed", range(48))
def test_any_layered_beam_balances_its_forces_and_moments(seed):
    rng = np.random.default_rng(seed)
    length = rng.uniform(2, 120)
    boundaries = np.sort(rng.uniform(0, length, 4))
    x = make_mesh(0, length, boundaries, 4000)
    layer = np.searchsorted(boundaries, midpoints(x))
    modulus = 10 ** rng.uniform(1, 5.5, 5) * [0, 1, 1, rng.integers(2), 1]
    load = element_ends(x) * (layer == 0)[:, None]
    ground = np.interp(x, [0, length / 2], [0.3, 0])
    solution = solve_beam(
        Beam(x, 10 ** rng.uniform(4, 9, 5)[layer], modulus[layer], load, ground, *END_PAIRS[seed % 16])
    )
    forces = solution.reaction.mean(axis=1) * np.diff(x)
    noise = 1e-3 * np.abs(forces).sum()
    assert solution.residual < 1e-3 * noise
    assert solution.shear[0] + forces.sum() == pytest.approx(solution.shear[-1], abs=noise)
    about_tip = solution.moment[0] + solution.shear[0] * length + forces @ (length - midpoints(x))
    assert about_tip == pytest.approx(solution.moment[-1], abs=noise * length)
