"""Timing that a busy machine disturbs alike on both sides."""

from dataclasses import dataclass
from statistics import median
from time import perf_counter, process_time

import numpy as np

AGREEMENT = 0.005


@dataclass(frozen=True)
class Row:
    work: str
    ours: str
    other: str
    result: str
    target: str
    met: bool

    def __str__(self):
        cells = [self.work, self.ours, self.other, self.result, self.target, "yes" if self.met else "**no**"]
        return f"| {' | '.join(cells)} |"


def median_seconds(*works, rounds=25, repeats=5, clock=perf_counter):
    """The median time of each function. They take turns, and each runs `repeats` times in its turn."""
    times = [[] for _ in works]
    for _ in range(rounds):
        for work, taken in zip(works, times, strict=True):
            for _ in range(repeats):
                start = clock()
                work()
                taken.append(clock() - start)
    return [median(taken) for taken in times]


def difference(ours, theirs):
    """The largest relative difference between two answers. Beyond 0.5% they did not solve the same problem."""
    worst = float(np.abs(np.asarray(ours) / np.asarray(theirs) - 1).max())
    if not worst <= AGREEMENT:
        raise SystemExit(f"The answers differ by {worst:.2%}:\n{ours}\n{theirs}")
    return worst


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def speed_row(work, ours_s, peer_s, apart, target):
    ratio = peer_s / ours_s
    result = f"{ratio:.1f}× as fast, answers within {apart:.3%}"
    return Row(work, duration(ours_s), f"OpenSeesPy {duration(peer_s)}", result, f"{target}×", ratio >= target)


def race(work, ours, peer, target):
    """Compare two functions that each build a model, solve it and return the same numbers, in processor time."""
    apart = difference(ours(), peer())
    return speed_row(work, *median_seconds(ours, peer, clock=process_time), apart, target)
