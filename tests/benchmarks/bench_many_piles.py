import tracemalloc

import numpy as np

from calculations.solvers.bar import Bar, solve_load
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
from tests.benchmarks.timing import Row, difference, median_seconds, speed_row

PILES, PEER_PILES = 10_000, 100
LOAD = 2800.0
MEMORY_MB = 500
SCATTER = np.random.default_rng(1).lognormal(0, 0.25, (PILES, len(SHAFT_LIMIT) + 1))


def ours():
    nodes, layer = layered_mesh(120)
    shaft = Springs.hyperbolic(SHAFT_STIFFNESS[layer], SHAFT_LIMIT[layer]).scaled(SCATTER[:, layer])
    tip = Springs.hyperbolic(TIP_STIFFNESS, TIP_LIMIT).scaled(SCATTER[:, -1])
    return solve_load(Bar(nodes, AXIAL_RIGIDITY, shaft, tip), LOAD).head_settlement


def theirs():
    nodes, layer = layered_mesh(120)
    settlements = []
    for factors in SCATTER[:PEER_PILES]:
        shaft = (SHAFT_STIFFNESS * factors[:-1])[layer], (SHAFT_LIMIT * factors[:-1])[layer]
        tip = TIP_STIFFNESS * factors[-1], TIP_LIMIT * factors[-1]
        settlements.append(peer.hyperbolic_settlement(nodes, AXIAL_RIGIDITY, *shaft, *tip, LOAD))
    return settlements


def run():
    apart = difference(ours()[:PEER_PILES], theirs())
    ours_s, peer_s = median_seconds(ours, theirs, rounds=7, repeats=1)
    work = f"{PILES:,} random piles at one load (the peer's time is scaled up from {PEER_PILES})"
    yield speed_row(work, ours_s, peer_s * PILES / PEER_PILES, apart, target=100)

    tracemalloc.start()
    ours()
    peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    work = f"Memory allocated for those {PILES:,} piles"
    yield Row(work, f"{peak_mb:.0f} MB", "", "at its peak", f"under {MEMORY_MB} MB", peak_mb < MEMORY_MB)
