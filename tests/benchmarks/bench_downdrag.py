import numpy as np

from calculations.solvers.bar import Bar, solve_load
from calculations.solvers.mesh import peak
from calculations.solvers.springs import Springs
from tests.benchmarks import peer
from tests.benchmarks.problem import AXIAL_RIGIDITY, TIP_LIMIT, TIP_STIFFNESS, layered_mesh
from tests.benchmarks.timing import race

LIMIT = np.array([15.0, 28, 55, 75, 150])
STIFFNESS = np.array([700.0, 1600, 3800, 5700, 14_000])
LOAD = 800.0


def ground_settlement(nodes):
    return np.interp(nodes, [3, 9, 18, 24], [0.25, 0.12, 0.02, 0])


def ours():
    nodes, layer = layered_mesh(120)
    shaft, tip = (
        Springs.elastic_plastic(STIFFNESS[layer], LIMIT[layer]),
        Springs.elastic_plastic(TIP_STIFFNESS, TIP_LIMIT),
    )
    solution = solve_load(Bar(nodes, AXIAL_RIGIDITY, shaft, tip, ground_settlement=ground_settlement(nodes)), LOAD)
    return solution.head_settlement, peak(nodes, solution.axial_force).value


def theirs():
    nodes, layer = layered_mesh(120)
    springs = STIFFNESS[layer], LIMIT[layer], TIP_STIFFNESS, TIP_LIMIT
    return peer.downdrag(nodes, AXIAL_RIGIDITY, *springs, ground_settlement(nodes), LOAD)


def run():
    yield race("Layered downdrag, 120 elements", ours, theirs, target=10)
