from time import process_time

import numpy as np
from scipy.interpolate import CubicSpline

from calculations.methods import evaluate
from calculations.methods.core.registry import parse_case
from calculations.methods.core.working import Working
from calculations.methods.settlement.load_transfer import CURVE_TOLERANCE
from calculations.methods.settlement.spring_steps import write_pile_model
from calculations.solvers.bar import Bar, solve_settlement
from calculations.solvers.springs import Springs
from tests.benchmarks import peer
from tests.benchmarks.problem import (
    AXIAL_RIGIDITY,
    SHAFT_LIMIT,
    SHAFT_STIFFNESS,
    TIP_LIMIT,
    TIP_STIFFNESS,
    for_the_peer,
    layered_mesh,
    whole_case,
)
from tests.benchmarks.timing import difference, median_seconds, race, speed_row

SETTLEMENT, STEPS = 0.055, 50


def ours():
    nodes, layer = layered_mesh(120)
    shaft = Springs.hyperbolic(SHAFT_STIFFNESS[layer], SHAFT_LIMIT[layer])
    bar = Bar(nodes, AXIAL_RIGIDITY, shaft, Springs.hyperbolic(TIP_STIFFNESS, TIP_LIMIT))
    return solve_settlement(bar, SETTLEMENT / STEPS * np.arange(1, STEPS + 1), tolerance=CURVE_TOLERANCE).head_load


def theirs():
    nodes, layer = layered_mesh(120)
    springs = SHAFT_STIFFNESS[layer], SHAFT_LIMIT[layer], TIP_STIFFNESS, TIP_LIMIT
    return peer.hyperbolic_curve(nodes, AXIAL_RIGIDITY, *springs, SETTLEMENT, STEPS)


def whole_method():
    """The peer is handed its springs; we validate the case, derive them and write the working and the plots too."""
    case = whole_case("load-transfer", head_load_kn=1500, settlement_limit_mm=20)
    parsed = parse_case(case)
    springs = for_the_peer(write_pile_model(parsed.boring, parsed.pile, parsed.options, Working("")).bar)

    def their_curve():
        return peer.hyperbolic_curve(*springs, SETTLEMENT, STEPS)

    curve = evaluate(case)["profiles"]["curve"]
    at_their_steps = CubicSpline(curve["settlement_mm"], curve["load_kn"])(np.linspace(0, 1000 * SETTLEMENT, STEPS + 1))
    apart = difference(at_their_steps[1:], their_curve())
    seconds = median_seconds(lambda: evaluate(case), their_curve, clock=process_time)
    return speed_row("The same through `evaluate`, with validation and working", *seconds, apart, target=4)


def run():
    yield race("Load-settlement curve, 120 elements, 50 steps", ours, theirs, target=10)
    yield whole_method()
