import numpy as np

from calculations.solvers.bar import Bar, solve_settlement
from calculations.solvers.springs import Springs
from tests.benchmarks import peer
from tests.benchmarks.problem import (
    AXIAL_RIGIDITY,
    SHAFT_LIMIT,
    SHAFT_STIFFNESS,
    TIP_LIMIT,
    TIP_STIFFNESS,
    layered_mesh,
)
from tests.benchmarks.timing import race

SETTLEMENT, STEPS = 0.055, 50


def ours():
    nodes, layer = layered_mesh(120)
    shaft = Springs.hyperbolic(SHAFT_STIFFNESS[layer], SHAFT_LIMIT[layer])
    bar = Bar(nodes, AXIAL_RIGIDITY, shaft, Springs.hyperbolic(TIP_STIFFNESS, TIP_LIMIT))
    return solve_settlement(bar, SETTLEMENT / STEPS * np.arange(1, STEPS + 1)).head_load


def theirs():
    nodes, layer = layered_mesh(120)
    springs = SHAFT_STIFFNESS[layer], SHAFT_LIMIT[layer], TIP_STIFFNESS, TIP_LIMIT
    return peer.hyperbolic_curve(nodes, AXIAL_RIGIDITY, *springs, SETTLEMENT, STEPS)


def run():
    yield race("Load-settlement curve, 120 elements, 50 steps", ours, theirs, target=10)
