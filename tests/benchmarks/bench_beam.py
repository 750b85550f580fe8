import numpy as np

from calculations.solvers.beam import Beam, solve_beam
from calculations.solvers.mesh import peak
from tests.benchmarks import peer
from tests.benchmarks.problem import layered_mesh
from tests.benchmarks.timing import race

FLEXURAL_RIGIDITY = 2e5
MODULUS = np.array([2600.0, 7000, 4200, 18_000, 40_000])
SHEAR = 100.0


def ours():
    nodes, layer = layered_mesh(200)
    solution = solve_beam(Beam(nodes, FLEXURAL_RIGIDITY, MODULUS[layer]), head_shear=SHEAR)
    return solution.deflection[0], peak(nodes, np.abs(solution.moment)).value


def theirs():
    nodes, layer = layered_mesh(200)
    return peer.lateral(nodes, FLEXURAL_RIGIDITY, MODULUS[layer], SHEAR)


def run():
    yield race("Beam on springs, 200 elements", ours, theirs, target=10)
