"""The pile and the ground of the benchmarks: 30 m through five layers, in kN and m."""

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


def whole_case(method, **options):
    """A nodular pile of that length as a user enters it, with a test at every metre of the log."""
    bottoms = [*BOUNDARIES.tolist(), 40.0]
    soils, blows = ["clay", "sand", "silt", "sand", "gravel"], [2, 9, 4, 22, 45]
    section = {"length_m": LENGTH, "material": "phc", "diameter_m": 0.4, "wall_m": 0.065, "node_diameter_m": 0.5}
    return {
        "method": method,
        "boring": {
            "layers": [{"bottom_m": bottom, "soil": soil} for bottom, soil in zip(bottoms, soils, strict=True)],
            "spt": [
                {"depth_m": z + 0.15, "blows": blows[BOUNDARIES.searchsorted(z + 0.3)] + z % 3} for z in range(1, 40)
            ],
        },
        "pile": {"construction": "prebored", "sections": [section]},
        "options": options,
    }


def for_the_peer(bar):
    """One of our bars as the arguments of the peer's hyperbolic functions."""
    springs = bar.shaft.stiffness, bar.shaft.limit, float(bar.tip.stiffness), float(bar.tip.limit)
    return bar.nodes, float(bar.axial_rigidity[0]), *springs
