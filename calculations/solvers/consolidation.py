"""One-dimensional consolidation of layered ground, with pressure and flow continuous between layers.

Each element is solved exactly in the Laplace domain and brought back along Talbot's contour. The answer at a node
therefore depends on neither the mesh nor a time step, however early the time: one element a layer is enough, and
more nodes only give more points to plot.

>>> nodes = np.array([0.0, 2.0, 6.0, 10.0])  # 2 m of sand on 8 m of clay
>>> result = consolidate(nodes, mv=[0, 1e-3, 1e-3], cv=0.02, initial_pressure=50, times=[0, 157.4, np.inf])
>>> result.settlement[:, 0].round(3).tolist()
[0.0, 0.2, 0.4]
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg.lapack import zgtsv

from calculations.solvers.arrays import Flags, Floats
from calculations.solvers.errors import SolverError
from calculations.solvers.mesh import midpoints

CONTOUR_POINTS = 20  # good for about ten digits
BLOCK_NODES = 2_000  # times are taken in blocks, to bound the memory


def _talbot_contour() -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
    """Points s·t and weights for the transform times s, on the upper half of Weideman's (2006) contour."""
    angle = (np.arange(CONTOUR_POINTS // 2) + 0.5) * 2 * np.pi / CONTOUR_POINTS
    inner = 0.6407 * angle
    points = CONTOUR_POINTS * (0.5017 * angle / np.tan(inner) - 0.6122 + 0.2645j * angle)
    slopes = 0.5017 * (1 / np.tan(inner) - inner / np.sin(inner) ** 2) + 0.2645j
    return points, 2 * np.exp(points) * slopes / points


_POINTS, _WEIGHTS = _talbot_contour()


@dataclass(frozen=True)
class Consolidation:
    """The ground at each time. The first axis is the time's; it is absent if `times` was one number."""

    pressure: Floats
    """Excess pore pressure at the nodes, kPa."""
    settlement: Floats
    """At the nodes, m. The last node stays still."""
    final_settlement: Floats
    """At the nodes, once all excess pressure has gone, m."""

    @property
    def degree(self) -> Floats:
        """The top node's settlement over its final one, or 1 if nothing settles."""
        top, final = self.settlement[..., 0], self.final_settlement[0]
        return np.asarray(top / final) if final else np.ones_like(top)


def consolidate(
    nodes: Floats,
    mv: ArrayLike,
    cv: ArrayLike,
    initial_pressure: ArrayLike,
    times: ArrayLike,
    *,
    top_drained: bool = True,
    bottom_drained: bool = True,
) -> Consolidation:
    """Pressure and settlement at `times` (days, from 0 to infinity) after a sudden load.

    `mv` (m²/kN) and `cv` (m²/day) are by element. An element with mv = 0 does not compress and drains freely, so one
    call takes several clays with sand between them. `initial_pressure` (kPa) is given at the nodes and is linear
    between them. The two flags apply to the first and the last node: to seal a clay's underside, end the mesh there.
    """
    lengths = np.diff(nodes)
    mv = np.broadcast_to(np.asarray(mv, float), lengths.shape)
    cv = np.where(mv > 0, np.asarray(cv, float), 1.0)
    initial = np.broadcast_to(np.asarray(initial_pressure, float), nodes.shape)
    times = np.asarray(times, float)
    if not ((lengths > 0).all() and (mv >= 0).all() and (cv > 0).all() and (times >= 0).all()):
        raise ValueError("The nodes must increase, cv must be positive, and neither mv nor a time may be negative.")
    drained = np.append(top_drained, mv == 0) | np.append(mv == 0, bottom_drained)
    if not drained.any():
        raise SolverError("Ground that is sealed at both ends never consolidates.")

    flat = times.ravel()
    final = mv * lengths * midpoints(initial)
    pressure = np.where((flat == 0)[:, None] & ~drained, initial, 0.0)
    compression = np.where((flat == 0)[:, None], 0.0, final)
    running = np.flatnonzero((flat > 0) & np.isfinite(flat))
    block = max(1, BLOCK_NODES // len(nodes))
    for start in range(0, len(running), block):
        rows = running[start : start + block]
        pressure[rows], compression[rows] = _invert(lengths, mv, cv, initial, drained, flat[rows])
    shape = (*times.shape, len(nodes))
    return Consolidation(pressure.reshape(shape), _from_below(compression).reshape(shape), _from_below(final))


def _invert(
    lengths: Floats, mv: Floats, cv: Floats, initial: Floats, drained: Flags, times: Floats
) -> tuple[Floats, Floats]:
    """The pressure at each node and the compression of each element, at positive and finite times.

    The unknown is s times the transform of the pressure's change. In an element it is a sum of exp(±z·√(s/cv)).
    """
    decay = np.sqrt(_POINTS)[:, None] / (np.sqrt(times)[:, None, None] * np.sqrt(cv))
    fall = np.expm1(-decay * lengths)
    tanh_half = -fall / (2 + fall)
    conductivity = mv * cv
    across = conductivity * decay * 2 * (1 + fall) / (-fall * (2 + fall))
    own = across + conductivity * decay * tanh_half

    shape = (*decay.shape[:2], len(initial))
    diagonal, below, above, inflow = np.zeros((4, *shape), complex)
    diagonal[..., :-1] = own
    diagonal[..., 1:] += own
    below[..., 1:] = above[..., :-1] = -across
    inflow[:] = np.diff(conductivity * np.diff(initial) / lengths, prepend=0.0, append=0.0)
    # Rows are scaled to a unit diagonal, or pivoting would mix a drained node's row with far smaller ones.
    diagonal[..., drained] = 1.0
    below[..., drained] = above[..., drained] = 0.0
    inflow[..., drained] = -initial[drained]
    below, above, inflow = below / diagonal, above / diagonal, inflow / diagonal
    *_, change, failed = zgtsv(below.ravel()[1:], np.ones(inflow.size, complex), above.ravel()[:-1], inflow.ravel())
    if failed:
        raise SolverError("The consolidation matrix is singular.")
    change = change.reshape(shape)
    compression = -mv * (change[..., :-1] + change[..., 1:]) * tanh_half / decay
    pressure = np.where(drained, 0.0, initial + (_WEIGHTS[:, None] * change).imag.sum(axis=1))
    return pressure, (_WEIGHTS[:, None] * compression).imag.sum(axis=1)


def _from_below(compression: Floats) -> Floats:
    settlement = np.zeros((*compression.shape[:-1], compression.shape[-1] + 1))
    settlement[..., :-1] = compression[..., ::-1].cumsum(axis=-1)[..., ::-1]
    return settlement
