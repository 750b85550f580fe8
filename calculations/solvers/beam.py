"""An elastic beam on linear springs: EI·y⁗ = q + k(g − y), with a load q and a ground displacement g.

x runs from the head to the tip. The moment is EI·y″ and the shear EI·y‴, so that a positive head shear and a positive
head moment both move a free head in the direction of y.

Krylov's functions carry deflection, slope, moment and shear exactly across each element, and all elements are solved
together as one banded system. No function spans more than an element, so nothing overflows on a long pile, and no
term grows as an element shrinks, so a very short one does no harm.

>>> from calculations.solvers.mesh import make_mesh
>>> beam = Beam(make_mesh(0, 40, elements=200), flexural_rigidity=1e5, spring_modulus=4e5)
>>> float(solve_beam(beam, head_shear=100).deflection[0].round(8))
0.0005
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dgbsv

from calculations.solvers.arrays import Floats
from calculations.solvers.errors import MechanismError, SolverError
from calculations.solvers.mesh import midpoints

End = Literal["free", "hinged", "fixed", "no-rotation"]
HOLDS_DEFLECTION: tuple[End, ...] = ("hinged", "fixed")
HOLDS_SLOPE: tuple[End, ...] = ("fixed", "no-rotation")

LONGEST_BETA_H = 2.0  # β × an element's length, up to which the series below are exact to rounding
_SERIES = np.array([[1 / math.factorial(4 * term + order) for term in range(7)] for order in range(6)])
_BELOW, _ABOVE = 5, 2  # the matrix's bands
_DIAGONAL = _BELOW + _ABOVE  # its row in LAPACK's band storage


@dataclass(frozen=True)
class Beam:
    nodes: Floats
    """Positions from head to tip, m."""
    flexural_rigidity: ArrayLike
    """EI by element, kN·m²."""
    spring_modulus: ArrayLike
    """k by element, kN/m²: the subgrade modulus times the width. It may be 0."""
    load: ArrayLike = 0.0
    """q at the top and the bottom of each element, kN/m, in the shape (elements, 2)."""
    ground_displacement: ArrayLike = 0.0
    """g at the nodes, m, and linear between them."""
    head: End = "free"
    tip: End = "free"


@dataclass(frozen=True)
class BeamSolution:
    """Values at the nodes, in m, rad, kN·m and kN."""

    deflection: Floats
    slope: Floats
    moment: Floats
    shear: Floats
    reaction: Floats
    """q + k(g − y) at the top and the bottom of each element, kN/m, in the shape (elements, 2)."""
    residual: float
    """The end shears less the reaction, which is integrated from the deflections alone, kN."""


def solve_beam(
    beam: Beam, *, head_shear: float = 0.0, head_moment: float = 0.0, head_displacement: float = 0.0
) -> BeamSolution:
    """Solve the beam, or raise `MechanismError` if it can move as a rigid body.

    A head that is held in place takes `head_displacement` and any other `head_shear`. Only a head that can turn
    takes `head_moment`. An element longer than 2/β is a `SolverError`.
    """
    held = beam.head in HOLDS_DEFLECTION
    if (head_shear if held else head_displacement) or (head_moment and beam.head in HOLDS_SLOPE):
        raise ValueError(f"A {beam.head} head cannot take that action.")
    lengths = beam.nodes[1:] - beam.nodes[:-1]
    rigidity, modulus = np.empty((2, len(lengths)))
    rigidity[:], modulus[:] = beam.flexural_rigidity, beam.spring_modulus
    if not (lengths.min() > 0 and rigidity.min() > 0 and modulus.min() >= 0):
        raise ValueError("The nodes must increase, EI must be positive, and no spring may be negative.")
    if not modulus.any() and not _ends_hold(beam):
        raise MechanismError("The beam has no springs, and its ends do not hold it.")
    ground = np.empty(len(beam.nodes))
    ground[:] = beam.ground_displacement
    pressure = np.asarray(beam.load, float) + modulus[:, None] * element_ends(ground)

    # In these units the four unknowns are of one size, which pivoting needs.
    unit_length = 4 * (beam.nodes[-1] - beam.nodes[0]) / len(lengths)
    unit_rigidity = rigidity.min()
    unit_pressure = unit_rigidity / unit_length**4
    units = np.array([1, 1 / unit_length, unit_pressure * unit_length**2, unit_pressure * unit_length])
    transfer, loading = _across_elements(
        lengths / unit_length, unit_rigidity / rigidity, modulus / unit_pressure, pressure / unit_pressure
    )
    at_head = np.array([head_displacement, 0.0, head_moment, head_shear]) / units
    deflection, slope, moment, shear = _solve_chain(transfer, loading, beam, at_head).T * units[:, None]

    mean_deflection = midpoints(deflection) + lengths * (slope[:-1] - slope[1:]) / 12
    total = (midpoints(pressure)[:, 0] - modulus * mean_deflection) @ lengths
    reaction = pressure - modulus[:, None] * element_ends(deflection)
    return BeamSolution(deflection, slope, moment, shear, reaction, abs(float(shear[-1] - shear[0] - total)))


def element_ends(at_nodes: Floats) -> Floats:
    """Nodal values as the top and the bottom of each element, in the shape (elements, 2)."""
    return at_nodes.repeat(2)[1:-1].reshape(-1, 2)


def _ends_hold(beam: Beam) -> bool:
    pins = (beam.head in HOLDS_DEFLECTION) + (beam.tip in HOLDS_DEFLECTION)
    return pins == 2 or (pins == 1 and (beam.head in HOLDS_SLOPE or beam.tip in HOLDS_SLOPE))


def _across_elements(lengths: Floats, flexibility: Floats, modulus: Floats, pressure: Floats) -> tuple[Floats, Floats]:
    """T (4, 4, elements) and c (4, elements), such that (y, y′, M, V) at an element's bottom is T·(its top) + c."""
    powers = np.vander(lengths, 6, increasing=True).T
    argument = -modulus * flexibility * powers[4]
    if argument.min() < -4 * LONGEST_BETA_H**4:
        raise SolverError("The mesh is too coarse for springs this stiff.")
    # Z1 to Z4 of Krylov, each over its power of β, and the next two integrals, which carry the load.
    z = (_SERIES @ np.vander(argument, _SERIES.shape[1], increasing=True).T) * powers
    bent, sprung = z * flexibility, z * -modulus
    both = sprung[3] * flexibility
    transfer = np.array(
        [
            [z[0], z[1], bent[2], bent[3]],
            [both, z[0], bent[1], bent[2]],
            [sprung[2], sprung[3], z[0], z[1]],
            [sprung[1], sprung[2], both, z[0]],
        ]
    )
    top, gradient = pressure[:, 0], (pressure[:, 1] - pressure[:, 0]) / lengths
    loading = z[4:0:-1] * top + z[5:1:-1] * gradient
    loading[:2] *= flexibility
    return transfer, loading


def _known(end: End) -> list[int]:
    """Which two of (y, y′, M, V) an end prescribes."""
    return sorted([0 if end in HOLDS_DEFLECTION else 3, 1 if end in HOLDS_SLOPE else 2])


def _solve_chain(transfer: Floats, loading: Floats, beam: Beam, at_head: Floats) -> Floats:
    """(y, y′, M, V) at each node. The rows are two for the head, four for each element and two for the tip."""
    count = loading.shape[1] + 1
    bands = np.zeros((count, 4, _DIAGONAL + _BELOW + 1))
    side = np.zeros(4 * count)
    side[2:-2] = -loading.T.ravel()
    for column in range(4):
        first = _DIAGONAL + 2 - column
        bands[:-1, column, first : first + 4] = transfer[:, column].T
    bands[1:, :, _DIAGONAL - 2] = -1.0
    for row, (head, tip) in enumerate(zip(_known(beam.head), _known(beam.tip), strict=True)):
        bands[0, head, _DIAGONAL + row - head] = 1.0
        side[row] = at_head[head]
        bands[-1, tip, _DIAGONAL + 2 + row - tip] = 1.0
    *_, solution, failed = dgbsv(_BELOW, _ABOVE, bands.reshape(4 * count, -1).T, side, 1, 1)
    if failed:
        raise MechanismError("The beam's matrix is singular.")
    if not np.isfinite(solution).all():
        raise SolverError("The beam's solution is not finite.")
    states: Floats = solution.reshape(count, 4)
    states[0, _known(beam.head)] = at_head[_known(beam.head)]
    states[-1, _known(beam.tip)] = 0.0
    return states
