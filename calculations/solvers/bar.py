"""An elastic bar on nonlinear springs, under a head load or a head settlement, in ground that may itself settle.

Settlement and load are positive downward, axial force in compression, and friction when it holds the bar up.

>>> from calculations.solvers.mesh import make_mesh
>>> nodes = make_mesh(0, 20, boundaries=[8])
>>> limit_kpa = np.where(midpoints(nodes) < 8, 30, 90)
>>> bar = Bar(
...     nodes,
...     axial_rigidity=4e6,
...     shaft=Springs.hyperbolic(2e4, limit_kpa).scaled(1.57),  # kPa × perimeter
...     tip=Springs.hyperbolic(5e5, 6000).scaled(0.196),  # kPa × area
... )
>>> solve_load(bar, 1000).axial_force.shape
(121,)
>>> solve_settlement(bar, np.linspace(0, 0.05, 50)).head_load.shape
(50,)

**Batches.** Every input may have one more axis in front: many load steps on one bar, many bars, or many ground
profiles. Values by element then have the shape (batch, elements), or (batch, 1) if they are uniform; the tip spring
and the load have the shape (batch,). The solution has that axis if any input has it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.blas import dasum

from calculations.solvers.arrays import Flags, Floats
from calculations.solvers.bar_newton import LOAD_TOLERANCE, SETTLEMENT_TOLERANCE, Chains, find_equilibrium
from calculations.solvers.bar_plastic import balance
from calculations.solvers.errors import ConvergenceError, OverloadError
from calculations.solvers.mesh import midpoints
from calculations.solvers.springs import Springs

# A large batch is solved in blocks of about this many nodes, which stay in the processor's cache.
BLOCK_NODES = 12_000
# An element this much stiffer than the whole bar is rigid. The force in a stiffer one would be lost in rounding.
RIGID_RATIO = 1e7
# glibc hands freed memory back to the system until it has seen one larger array freed. Without this one, every solve
# would fault its work arrays in again, page by page.
np.empty(50 * BLOCK_NODES)


@dataclass(frozen=True)
class Bar:
    """A bar and what holds it. Each element has one shaft spring, which acts on the movement of its midpoint."""

    nodes: Floats
    """Positions from head to tip, m."""
    axial_rigidity: ArrayLike
    """EA by element, kN. It must be finite, but may be as large as 1e30 for a rigid bar."""
    shaft: Springs
    """By element, in force per length of bar (kN/m) against movement (m)."""
    tip: Springs
    """In force (kN) against movement (m)."""
    tip_takes_tension: bool = False
    ground_settlement: ArrayLike | None = None
    """At the nodes, m. The springs act on the bar's settlement less the ground's."""

    @property
    def capacity(self) -> Floats:
        """The sum of the springs' limits, kN: infinite with a linear spring. A head load must stay below it."""
        return np.asarray((self.shaft.limit * np.diff(self.nodes)).sum(axis=-1) + self.tip.limit)


@dataclass(frozen=True)
class BarSolution:
    """A bar in equilibrium. Without a batch, the values that are one to a bar have no axis: `float()` takes them."""

    settlement: Floats
    """At the nodes, m."""
    axial_force: Floats
    """At the nodes, kN."""
    friction: Floats
    """By element, kN/m. Drag is negative."""
    residual: Floats
    """The largest force out of balance, on any node or on the whole bar, kN."""
    solved: Flags
    """False where `strict=False` let a bar fail. All of that bar's values are NaN."""

    @property
    def head_settlement(self) -> Floats:
        return self.settlement[..., 0]

    @property
    def tip_settlement(self) -> Floats:
        return self.settlement[..., -1]

    @property
    def head_load(self) -> Floats:
        return self.axial_force[..., 0]

    @property
    def tip_force(self) -> Floats:
        return self.axial_force[..., -1]


def solve_load(bar: Bar, head_load: ArrayLike, *, strict: bool = True, start: Floats | None = None) -> BarSolution:
    """The bar under a head load, kN.

    Raises `OverloadError` or `ConvergenceError`. With `strict=False` such a bar is marked in `solved` instead, and
    the rest of its batch is still solved. `start` is a guess of the settlements, with a row for each bar: a close one
    saves time.
    """
    load = np.asarray(head_load, float)
    if start is None and (solution := _one_plastic_bar(bar, load)):
        return solution
    return _solve(bar, load, by_load=True, strict=strict, tolerance=LOAD_TOLERANCE, guess=start)


def solve_settlement(
    bar: Bar, head_settlement: ArrayLike, *, strict: bool = True, tolerance: float = SETTLEMENT_TOLERANCE
) -> BarSolution:
    """The bar with its head pushed down by a given settlement, m. Raises `ConvergenceError` unless `strict=False`.

    `tolerance` bounds the relative error of the head load.
    """
    return _solve(bar, np.asarray(head_settlement, float), by_load=False, strict=strict, tolerance=tolerance)


def _one_plastic_bar(bar: Bar, load: Floats) -> BarSolution | None:
    """None unless this is a single bar on elastic-plastic springs in settling ground, and the shortcut solves it."""
    if bar.ground_settlement is None:
        return None
    shaft, tip = bar.shaft, bar.tip
    rigidity, settled = np.asarray(bar.axial_rigidity, float), np.asarray(bar.ground_settlement, float)
    axes_along = max(bar.nodes.ndim, rigidity.ndim, settled.ndim, shaft.stiffness.ndim, shaft.limit.ndim)
    other_axes = load.ndim + tip.stiffness.ndim + tip.limit.ndim + tip.softening.ndim + shaft.softening.ndim
    if axes_along > 1 or other_axes or tip.softening or shaft.softening:
        return None
    lengths = bar.nodes[1:] - bar.nodes[:-1]
    count = len(bar.nodes)
    stiffness, upper, ground = np.empty(count), np.empty(count), np.empty(count)
    stiffness[:-1], stiffness[-1] = shaft.stiffness * lengths, tip.stiffness
    upper[:-1], upper[-1] = shaft.limit * lengths, tip.limit
    ground[:-1], ground[-1] = midpoints(settled), settled[-1]
    lower = -upper
    lower[-1] = lower[-1] if bar.tip_takes_tension else 0.0
    if not (0 <= float(load) < dasum(upper) and lengths[lengths.argmin()] > 0):
        return None
    found = balance(rigidity / lengths, stiffness, lower, upper, ground, float(load))
    if found is None:
        return None
    force, friction = found.spring_force[::-1].cumsum()[::-1], found.spring_force[:-1] / lengths
    return BarSolution(found.settlement, force, friction, np.asarray(found.residual), np.asarray(True))


def _solve(
    bar: Bar, head: Floats, *, by_load: bool, strict: bool, tolerance: float, guess: Floats | None = None
) -> BarSolution:
    lengths = bar.nodes[..., 1:] - bar.nodes[..., :-1]
    rigidity = np.asarray(bar.axial_rigidity, float)
    if not (lengths.min() > 0 and rigidity.min() > 0):
        raise ValueError("The nodes must increase, and the axial rigidity must be positive.")
    ground = None if bar.ground_settlement is None else np.asarray(bar.ground_settlement, float)
    shaft = (bar.shaft.stiffness, bar.shaft.softening, bar.shaft.limit)
    tip = (bar.tip.stiffness, bar.tip.softening, bar.tip.limit)
    along = (lengths, rigidity, *shaft) if ground is None else (lengths, rigidity, *shaft, ground)
    sizes = {len(values) for values in along if values.ndim > 1} | {len(v) for v in (head, *tip) if v.ndim}
    if len(sizes - {1}) > 1:
        raise ValueError(f"The inputs disagree on the size of the batch: {sorted(sizes)}.")
    count, width = max(sizes - {1}, default=1), lengths.shape[-1] + 1

    settlement, force = np.empty((count, width)), np.empty((count, width))
    friction, residual = np.empty((count, width - 1)), np.empty(count)
    solved = np.empty(count, bool)
    block = max(1, BLOCK_NODES // width)
    for start in range(0, count, block):
        rows = slice(start, min(start + block, count))
        chains = _chains(bar, lengths, rigidity, ground, rows)
        target = np.empty(rows.stop - start)
        target[:] = _take(head, rows, 1)
        carried = _within_capacity(chains, target, strict=strict) if by_load else True
        state, converged = find_equilibrium(
            chains,
            np.where(carried, target, 0.0),
            None if guess is None else guess[rows],
            by_load=by_load,
            tolerance=tolerance,
        )
        solved[rows] = converged & carried
        settlement[rows] = state.head[:, None] + state.offset
        # Summing the springs from the tip keeps the force exactly level where there is no friction.
        force[rows] = state.spring_force[:, ::-1].cumsum(axis=1)[:, ::-1]
        friction[rows] = state.spring_force[:, :-1] / _take(lengths, rows, 2)
        residual[rows] = state.residual

    if not solved.all():
        if strict:
            raise ConvergenceError(f"The bar is out of balance by {residual[~solved].max():g}.")
        for values in (settlement, force, friction, residual):
            values[~solved] = np.nan
    if sizes:
        return BarSolution(settlement, force, friction, residual, solved)
    return BarSolution(settlement[0], force[0], friction[0], residual.reshape(()), solved.reshape(()))


def _take(values: Floats, rows: slice, batched_axes: int) -> Floats:
    """Some rows of an input that has a batch axis, or the whole of one that all rows share."""
    return values[rows] if values.ndim == batched_axes and len(values) > 1 else values


def _chains(bar: Bar, lengths: Floats, rigidity: Floats, ground: Floats | None, rows: slice) -> Chains:
    shape = (rows.stop - rows.start, lengths.shape[-1] + 1)
    lengths = _take(lengths, rows, 2)

    def joined(shaft: Floats, tip: Floats | float) -> Floats:
        values = np.empty(shape)
        values[:, :-1] = shaft
        values[:, -1] = tip
        return values

    upper = joined(_take(bar.shaft.limit, rows, 2) * lengths, _take(bar.tip.limit, rows, 1))
    lower = -upper
    if not bar.tip_takes_tension:
        lower[:, -1] = 0.0
    softening = joined(_take(bar.shaft.softening, rows, 2), _take(bar.tip.softening, rows, 1))
    if ground is not None:
        ground = _take(ground, rows, 2)
        ground = joined(midpoints(ground), ground[..., -1])
    stiffness = joined(_take(bar.shaft.stiffness, rows, 2) * lengths, _take(bar.tip.stiffness, rows, 1))
    curved = softening.any()
    axial = _take(rigidity, rows, 2) / lengths
    axial = np.minimum(axial, RIGID_RATIO / (1 / axial).sum(axis=-1, keepdims=True))
    return Chains(
        axial=joined(axial, 0.0),
        stiffness=stiffness,
        softening=softening if curved else None,
        reach=softening / np.maximum(stiffness, 1e-300) if curved else None,
        lower=lower,
        upper=upper,
        ground=ground,
    )


def _within_capacity(chains: Chains, load: Floats, *, strict: bool) -> Flags:
    capacity = chains.upper.sum(axis=1)
    if load.min() < 0:
        capacity = np.where(load < 0, chains.lower.sum(axis=1), capacity)
    within: Flags = np.abs(load) < np.abs(capacity)
    if strict and not within.all():
        first = int(within.argmin())
        raise OverloadError(float(load[first]), float(capacity[first]))
    return within
