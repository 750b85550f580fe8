from itertools import combinations

import numpy as np
import pytest

from calculations.site.neighbours import ON_THE_CIRCLE_M, neighbour_pairs, spreads
from calculations.site.plan import one_in


def pairs_of(points, reach_m=20):
    return {tuple(sorted(pair)) for pair in neighbour_pairs(np.array(points, float).reshape(-1, 2), reach_m).tolist()}


def grid(columns, rows):
    return np.array([(6.0 * column, 8.0 * row) for row in range(rows) for column in range(columns)])


@pytest.mark.parametrize("angle", [0, 0.3, np.pi / 4])
def test_a_grid_is_joined_along_its_lines_however_it_is_turned_and_wherever_it_lies(angle):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    points = (grid(5, 4) @ turn + (-35_000, 3_900_000)).round(2)
    assert pairs_of(points) == {(n, n + 1) for n in range(20) if n % 5 < 4} | {(n, n + 5) for n in range(15)}


@pytest.mark.parametrize("count", [0, 1, 2, 3, 4, 5, 200])
def test_one_row_is_a_chain(count):
    assert pairs_of(grid(count, 1)) == {(n, n + 1) for n in range(count - 1)}


def test_scattered_piles_match_the_definition():
    points = np.random.default_rng(3).uniform(0, 60, (60, 2))

    def are_neighbours(a, b):
        span = np.linalg.norm(points[a] - points[b])
        from_middle = np.linalg.norm(points - (points[a] + points[b]) / 2, axis=1)
        return span <= 9 and (from_middle <= span / 2 + ON_THE_CIRCLE_M).sum() == 2

    assert pairs_of(points, 9) == {pair for pair in combinations(range(60), 2) if are_neighbours(*pair)}


def test_two_piles_at_one_spot_make_no_span_of_zero():
    assert pairs_of([(0, 0), (0, 0), (5, 0)]) == {(0, 2)}


def test_the_greatest_difference_and_the_steepest_slope_may_be_to_different_neighbours():
    found = spreads(np.array([(0, 0), (2, 0), (12, 0), (15, 0.0)]), [10.0, 14.0, 4.0, None], 20)
    assert (found[1].differential_mm, found[1].distortion, found[1].other) == (10, 4 / 2000, 0)
    assert {index: each.is_partial for index, each in found.items()} == {0: False, 1: False, 2: True}


def test_a_distortion_is_never_rounded_to_the_flatter_side():
    assert [one_in(each) for each in (0.001, 1 / 499.9, 0, None)] == ["1/1,000", "1/499", "0", "–"]
