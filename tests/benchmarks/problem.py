"""The pile and the ground of the solver benchmarks: 30 m through five layers, in kN and m."""

import numpy as np

from calculations.solvers.mesh import make_mesh, midpoints

LENGTH = 30.0
BOUNDARIES = np.array([3.0, 9.0, 18.0, 24.0])
AXIAL_RIGIDITY = 4.5e6
SHAFT_STIFFNESS = np.array([2.6e4, 4.2e4, 3.4e4, 7.9e4, 1.4e5])
SHAFT_LIMIT = np.array([60.0, 190, 110, 370, 600])
TIP_STIFFNESS, TIP_LIMIT = 2.2e5, 2800.0


def layered_mesh(elements):
    """The nodes, and each element's layer."""
    nodes = make_mesh(0.0, LENGTH, BOUNDARIES.tolist(), elements)
    return nodes, BOUNDARIES.searchsorted(midpoints(nodes))
