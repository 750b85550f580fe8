import doctest
import importlib

import numpy as np
import pytest

from calculations.solvers.mesh import make_mesh, peak


@pytest.mark.parametrize("name", ["mesh", "bar", "beam", "consolidation"])
def test_the_examples_in_the_docstrings_run(name):
    outcome = doctest.testmod(importlib.import_module(f"calculations.solvers.{name}"))
    assert outcome.attempted
    assert not outcome.failed


def test_every_boundary_gets_a_node_even_around_a_centimetre_layer():
    nodes = make_mesh(-1, 119, [50.01, 50, 3.3, 200, -5])
    assert {-1, 3.3, 50, 50.01, 119} <= set(nodes)
    assert 120 <= len(nodes) - 1 <= 124
    assert np.diff(nodes).max() <= 1 + 1e-9


def test_boundaries_that_differ_by_rounding_share_a_node():
    assert make_mesh(0, 1, [1e-15, 0.3, 0.1 + 0.2, 1 - 1e-15], 1).tolist() == [0, 0.3, 1]


@pytest.mark.parametrize("end", [0, -1, np.inf, np.nan])
def test_a_mesh_without_a_length_is_refused(end):
    with pytest.raises(ValueError, match="length"):
        make_mesh(0, end)


def test_the_peak_of_a_parabola_is_exact_on_an_uneven_mesh():
    nodes = np.array([0, 1, 1.01, 2.5, 4])
    assert peak(nodes, 7 - (nodes - 1.4) ** 2) == pytest.approx((1.4, 7))


@pytest.mark.parametrize(
    ("values", "expected"), [([3, 2, 1, 0], (0, 3)), ([0, 1, 2, 3], (3, 3)), ([0, 2, 2, 2], (1, 2)), ([0] * 4, (0, 0))]
)
def test_a_peak_at_an_end_or_on_a_level_stretch_is_not_overshot(values, expected):
    assert peak(np.arange(4.0), np.array(values, float)) == expected
