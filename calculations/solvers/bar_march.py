"""Head settlements of thousands of bars in still ground under one downward load.

A guessed tip settlement fixes every force above it, so one march up the bar gives the head's load, and a secant
iteration finds the guess that gives the wanted one. Each operation covers one element of all the bars, which is several
times as quick as Newton's method on their matrices. What it cannot solve it leaves to `bar.solve_load`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calculations.solvers.arrays import Floats
from calculations.solvers.springs import Springs

TOLERANCE = 1e-6
MAX_MARCHES = 12
# The march matches the matrix solution while an element's spring is at most this share of 4 EA/length.
STIFFEST_SPRING = 0.005


class Segment(NamedTuple):
    """Equal elements in a row. Their springs are in force per length, with a value for each bar."""

    length: float
    elements: int
    axial_rigidity: float
    shaft: Springs


def march_to_load(segments: Sequence[Segment], tip: Springs, load: float) -> Floats:
    """The head settlements, m, with NaN for each bar that is left unsolved. Segments run from head to tip."""
    with np.errstate(all="ignore"):
        capacity = tip.limit + sum(segment.shaft.limit * segment.length for segment in segments)
        stiffness = tip.stiffness + sum(segment.shaft.stiffness * segment.length for segment in segments)
        # On this scale the load is nearly a straight line in the logarithm of the tip's settlement.
        wanted = np.log(load / (1 - load / capacity))
        guess, slope = wanted - np.log(stiffness), np.ones_like(wanted)
        settlement = np.full(len(wanted), np.nan)
        earlier: tuple[Floats, Floats] | None = None
        for _ in range(MAX_MARCHES):
            head, force = _march(segments, tip, np.exp(guess))
            miss = np.log(force / (1 - force / capacity)) - wanted
            np.copyto(settlement, head, where=np.isnan(settlement) & (np.abs(miss) <= TOLERANCE))
            if not (np.isnan(settlement) & np.isfinite(miss)).any():
                break
            if earlier:
                slope = (miss - earlier[1]) / (guess - earlier[0])
            earlier, guess = (guess, miss), guess - miss / slope
    for segment in segments:
        settlement[_spring_share(segment) > STIFFEST_SPRING] = np.nan
    return settlement


def _spring_share(segment: Segment) -> Floats:
    return segment.shaft.stiffness * (segment.length / segment.elements) ** 2 / (4 * segment.axial_rigidity)


def _march(segments: Sequence[Segment], tip: Springs, tip_settlement: Floats) -> tuple[Floats, Floats]:
    """The settlement and the force at the head."""
    settlement, force, work = tip_settlement.copy(), tip.force(tip_settlement), np.empty_like(tip_settlement)
    for segment in reversed(segments):
        step, shaft = segment.length / segment.elements, segment.shaft
        flexibility, limit = step / segment.axial_rigidity, shaft.limit * step
        # Force = s/(a + b·s). Taking the share off a stands for the element's shortening under its own friction.
        a = (1 - _spring_share(segment)) / (shaft.stiffness * step)
        b = shaft.softening / np.where(shaft.stiffness > 0, shaft.stiffness * step, 1.0)
        settlement += 0.5 * flexibility * force
        for _ in range(segment.elements):
            np.multiply(b, settlement, out=work)
            work += a
            np.divide(settlement, work, out=work)
            force += np.minimum(work, limit, out=work)
            settlement += np.multiply(force, flexibility, out=work)
        settlement -= 0.5 * flexibility * force
    return settlement, force
