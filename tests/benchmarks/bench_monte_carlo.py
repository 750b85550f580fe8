import json
import subprocess
import sys
from time import process_time

import numpy as np

from calculations.methods import evaluate
from calculations.methods.core.registry import parse_case
from calculations.methods.core.working import Working
from calculations.methods.studies.sampled_piles import sample_settlement
from calculations.methods.studies.uncertainty import UncertainInputs
from foundations.domain.ground import Ground
from tests.benchmarks import peer
from tests.benchmarks.problem import whole_case
from tests.benchmarks.timing import Row, difference, median_seconds, speed_row

PILES, PEER_PILES = 10_000, 100
LOAD = 2800.0
MEMORY_MB = 500
# Linux's own count of a fresh process at its largest, with Python and the libraries in it.
MEMORY_PROBE = """
import json, re, sys
from calculations.methods import evaluate
evaluate(json.load(sys.stdin))
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def study(samples):
    return whole_case("monte-carlo", head_load_kn=LOAD, settlement_limit_mm=20, n_cov=0.25, samples=samples)


def first_bars():
    """The study's first samples, for the peer."""
    parsed = parse_case(study(PEER_PILES))
    inputs = UncertainInputs(parsed.options, Ground(parsed.boring))
    return sample_settlement(parsed.options.analysis, parsed.pile, LOAD, inputs, Working("")).bars(
        next(inputs.factors())
    )


def theirs(bars):
    rigidity, shaft, tip = float(bars.axial_rigidity[0]), bars.shaft, bars.tip
    return [
        1000 * peer.hyperbolic_settlement(bars.nodes, rigidity, *springs, LOAD)
        for springs in zip(shaft.stiffness, shaft.limit, tip.stiffness.tolist(), tip.limit.tolist(), strict=True)
    ]


def memory_row(samples):
    probe = [sys.executable, "-c", MEMORY_PROBE]
    done = subprocess.run(probe, input=json.dumps(study(samples)), capture_output=True, text=True, check=True)
    peak_mb = int(done.stdout) * 1024 / 1e6
    work = f"Memory of the whole process for {samples:,} piles"
    return Row(work, f"{peak_mb:.0f} MB", "", "at its peak", f"under {MEMORY_MB} MB", peak_mb < MEMORY_MB)


def run():
    bars, case = first_bars(), study(PILES)
    percentiles_mm = evaluate(study(PEER_PILES))["profiles"]["settlement"]["inputs_mm"]
    apart = difference(percentiles_mm, np.sort(theirs(bars))[:-1])
    works = (lambda: evaluate(case), lambda: theirs(bars))
    ours_s, peer_s = median_seconds(*works, rounds=7, repeats=1, clock=process_time)
    work = f"{PILES:,} Monte Carlo piles at one load, through `evaluate` (the peer's time is scaled from {PEER_PILES})"
    yield speed_row(work, ours_s, peer_s * PILES / PEER_PILES, apart, target=100)
    if sys.platform == "linux":
        yield memory_row(PILES)
        yield memory_row(1_000_000)
