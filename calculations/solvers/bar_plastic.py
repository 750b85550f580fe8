"""One bar on elastic-plastic springs, as in downdrag: a shortcut that the general iteration stands behind.

Once it is known which springs have yielded, the problem is linear. Two or three guesses usually find them, at half the
cost of the batched iteration. A guess is accepted only on the same test of equilibrium.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dasum, idamax
from scipy.linalg.lapack import dptsv

from calculations.solvers.arrays import Floats
from calculations.solvers.bar_newton import LOAD_TOLERANCE

MAX_GUESSES = 8


class Balance(NamedTuple):
    settlement: Floats
    spring_force: Floats  # the shaft's by element, then the tip's
    residual: float


def balance(
    axial: Floats, stiffness: Floats, lower: Floats, upper: Floats, ground: Floats, load: float
) -> Balance | None:
    """`axial` is EA/length by element; the other arrays are by spring, the tip last. None where the shortcut fails."""
    # A shaft spring passes half of its force to each of its nodes, and the tip all of it to the last.
    share = np.empty_like(ground)
    share[:-1], share[-1] = 0.5, 1.0
    shared_stiffness = share * share * stiffness
    settlement, is_elastic = np.empty_like(ground), np.empty(0, bool)
    settlement[:] = ground[-1]
    above, below = settlement[:-1], settlement[1:]  # views, which follow each step
    for guess in range(MAX_GUESSES):
        movement = settlement.copy()
        movement[:-1] += below
        movement *= share
        movement -= ground
        elastic = stiffness * movement
        force = np.minimum(np.maximum(elastic, lower), upper)

        thrust = axial * (above - below)
        excess = force * share
        onto_below = excess[:-1] - thrust
        excess[:-1] += thrust
        excess[1:] += onto_below
        excess[0] -= load
        was_elastic, is_elastic = is_elastic, force == elastic
        if guess and was_elastic.tobytes() == is_elastic.tobytes():
            # On arrays this short, BLAS sums and maxima take a fifth of the time of NumPy's.
            residual = max(abs(excess[idamax(excess)]), abs(force.sum() - load))
            if residual <= LOAD_TOLERANCE * dasum(force):
                return Balance(settlement, force, residual)

        diagonal = shared_stiffness * is_elastic
        beside = diagonal[:-1] - axial
        diagonal[:-1] += axial
        diagonal[1:] += diagonal[:-1].copy()  # each node also bears the element above
        *_, step, failed = dptsv(diagonal, beside, excess, 1, 1, 1)
        if failed:
            return None
        settlement -= step
    return None
