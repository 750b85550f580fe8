"""Newton's method for a block of bars at once.

The unknowns are the head's settlement and each node's offset from it. With the head held, the matrix is positive
definite even when every spring has yielded, and the stiffness against moving as a whole comes from the springs
alone, so that a rigid bar cannot drown it in rounding. The energy is convex, so a line search that never passes
its minimum by much makes the iteration converge from anywhere.

All arrays have a row for each bar and a column for each node. Column j also stands for the element below node j,
and the last column for the tip. Rows lie end to end in memory, so that neighbours are reached by shifting the flat
array and the whole block is one tridiagonal system.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dptsv

from calculations.solvers.arrays import Flags, Floats
from calculations.solvers.errors import ConvergenceError

# Both are shares of the sum of the springs' forces. Under a load, a small error in force may be a large one in
# settlement, so the worst node is held tightly. Under a settlement, the sum over all nodes bounds the load's error.
LOAD_TOLERANCE = 1e-7
SETTLEMENT_TOLERANCE = 1e-6
SMALLEST_FORCE = 1e-12
ROUNDING = 4e-16
MAX_ITERATIONS = 200
MAX_SEARCH_STEPS = 60
# A rough line search is quickest; the few bars that are still out of balance after this many steps get an exact one.
ROUGH_ITERATIONS = 8


class Chains(NamedTuple):
    """Bars as chains of discrete springs."""

    axial: Floats  # EA/length, and 0 in the last column
    stiffness: Floats
    softening: Floats | None
    reach: Floats | None  # 1 / asymptote
    lower: Floats
    upper: Floats
    ground: Floats | None


class State(NamedTuple):
    """The forces in bars that have a trial shape."""

    head: Floats
    offset: Floats
    movement: Floats  # of each spring
    spring_force: Floats
    secant: Floats  # 0 where the spring has yielded
    unbalanced: Floats  # on each node; column 0 holds that on the whole bar

    @property
    def residual(self) -> Floats:
        return np.asarray(np.abs(self.unbalanced).max(axis=1))


def find_equilibrium(
    chains: Chains, target: Floats, guess: Floats | None, *, by_load: bool, tolerance: float
) -> tuple[State, Flags]:
    """The state under head loads or head settlements `target`, and which of the bars reached equilibrium."""
    load = target if by_load else None
    if guess is None:
        state = _state(chains, load, _first_guess(chains, target) if by_load else target, np.zeros(chains.axial.shape))
    else:
        state = _state(chains, load, guess[:, 0], guess - guess[:, :1])
    expected: Floats | float = state.spring_force if by_load else 0.0
    noise = SMALLEST_FORCE
    if chains.ground is not None:
        # A spring's movement is a difference of settlements, and no more precise than they are.
        noise += ROUNDING * np.vecdot(chains.stiffness, np.abs(chains.ground))
    for iteration in range(MAX_ITERATIONS):
        total = np.abs(state.spring_force).sum(axis=1)
        if by_load:
            converged = state.residual <= tolerance * total + noise
        else:
            converged = np.abs(state.unbalanced).sum(axis=1) <= tolerance * total + noise
        done = np.count_nonzero(converged)
        if done == len(converged):
            break
        tangent = _tangent(chains, state, expected)
        head_step, offset_step = _newton_step(chains, state, tangent, by_load=by_load)
        if done:
            # Bars in balance stay put, so that no answer depends on the rest of its batch.
            head_step[converged] = 0.0
            offset_step[converged] = 0.0
        slack = 0.3 if iteration < ROUGH_ITERATIONS else 1e-4
        before, state = state, _line_search(chains, load, state, head_step, offset_step, slack)
        if chains.reach is not None:
            expected = state.movement - before.movement
            expected *= tangent
            expected += before.spring_force
    return state, converged


def _tangent(chains: Chains, state: State, expected: Floats | float) -> Floats:
    """A hyperbola's slope is its secant times the share of its asymptote that is still unused.

    That share is taken from the force that the last step expected, not from the force at the trial movement
    (a primal-dual step). Both agree at the solution, but far from it this one overshoots much less.
    """
    if chains.reach is None:
        return state.secant
    used = np.multiply(chains.reach, expected)
    unused = np.subtract(1.0, np.abs(used, out=used), out=used)
    # Where a step expected more than the asymptote, any positive slope will do.
    np.abs(unused, out=unused)
    unused *= state.secant
    return unused


def _first_guess(chains: Chains, load: Floats) -> Floats:
    """The ground's settlement at the tip. On hyperbolas, add that of a rigid bar on one spring that stands for all."""
    guess = np.zeros_like(load) if chains.ground is None else chains.ground[:, -1]
    if chains.softening is None:
        return guess
    pushed = load > 0
    reserve = 1 - load / np.where(pushed, chains.upper.sum(axis=1), np.inf)
    return np.asarray(guess + load / np.where(pushed, chains.stiffness.sum(axis=1) * reserve, np.inf))


def _state(chains: Chains, load: Floats | None, head: Floats, offset: Floats) -> State:
    flat = offset.ravel()
    shortening = np.empty(offset.shape)
    np.subtract(flat[:-1], flat[1:], out=shortening.ravel()[:-1])
    shortening[:, -1] = 0.0
    movement = -0.5 * shortening
    movement += offset
    movement += head[:, None]
    if chains.ground is not None:
        movement -= chains.ground
    force, secant = _springs(chains, movement)

    at_bottom = np.multiply(shortening, chains.axial, out=shortening)
    unbalanced = 0.5 * force
    at_bottom -= unbalanced
    np.add(at_bottom, force, out=unbalanced)
    unbalanced[:, -1] = force[:, -1]
    # What the element above brings to a node, less what the element below takes from it.
    np.subtract(at_bottom.ravel()[:-1], unbalanced.ravel()[1:], out=unbalanced.ravel()[1:])
    unbalanced[:, 0] = 0.0 if load is None else load - force.sum(axis=1)
    return State(head, offset, movement, force, secant, unbalanced)


def _springs(chains: Chains, movement: Floats) -> tuple[Floats, Floats]:
    """Force and secant stiffness. Like `_state`, it reuses its arrays: allocating them costs more than the sums."""
    if chains.softening is None:
        secant = chains.stiffness.copy()
    else:
        secant = np.abs(movement)
        secant *= chains.softening
        secant += 1.0
        np.divide(chains.stiffness, secant, out=secant)
    unlimited = secant * movement
    force = np.maximum(unlimited, chains.lower)
    np.minimum(force, chains.upper, out=force)
    np.copyto(secant, 0.0, where=force != unlimited)
    return force, secant


def _newton_step(chains: Chains, state: State, tangent: Floats, *, by_load: bool) -> tuple[Floats, Floats]:
    shape = state.offset.shape
    quarter = 0.25 * tangent
    beside = quarter - chains.axial
    beside[:, 0] = beside[:, -1] = 0.0
    own = quarter + chains.axial
    own[:, -1] = tangent[:, -1]
    diagonal = _onto_nodes(own)
    diagonal[:, 0] = 1.0

    sides = np.empty((2 if by_load else 1, *shape))
    sides[0] = state.unbalanced
    if by_load:
        half = quarter + quarter
        half[:, -1] = tangent[:, -1]
        sides[1] = coupling = _onto_nodes(half)
    sides[:, :, 0] = 0.0
    *_, solution, failed = dptsv(diagonal.ravel(), beside.ravel()[:-1], sides.reshape(len(sides), -1).T, 1, 1, 1)
    if failed:
        raise ConvergenceError("The bar's stiffness matrix is singular.")
    sides = solution.T.reshape(sides.shape)
    if not by_load:
        return np.zeros(shape[0]), sides[0]

    passed_on = np.vecdot(sides, coupling)
    push = state.unbalanced[:, 0] - passed_on[0]
    stiffness = tangent.sum(axis=1) - passed_on[1]
    # With every spring yielded nothing resists the push, so a step may at most double the settlement, plus a metre.
    least = np.abs(push) / (1.0 + np.abs(state.head)) + 1e-300
    head_step = push / np.maximum(stiffness, least)
    return head_step, sides[0] - head_step[:, None] * sides[1]


def _onto_nodes(by_element: Floats) -> Floats:
    """At each node below the head, the sum of the values above and below it. Column 0 means nothing."""
    total = by_element.copy()
    total.ravel()[1:] += by_element.ravel()[:-1]
    return total


def _line_search(
    chains: Chains, load: Floats | None, start: State, head_step: Floats, offset_step: Floats, slack: float
) -> State:
    """Take the whole step, or, where that overshoots, go to the point where the forces do no more work along it."""

    def work(state: State) -> Floats:
        return np.asarray(np.vecdot(state.unbalanced, offset_step) + state.unbalanced[:, 0] * head_step)

    state = _state(chains, load, start.head + head_step, start.offset + offset_step)
    near_work, far_work = work(start), work(state)
    allowed = slack * near_work
    searching = (far_work < -allowed) & (near_work > 0)
    if not np.count_nonzero(searching):
        return state

    near, far, share = np.zeros_like(head_step), np.ones_like(head_step), np.ones_like(head_step)
    for attempt in range(MAX_SEARCH_STEPS):
        # False position is exact between two yield points, and bisection finds that stretch.
        between = 0.5 if attempt % 2 else near_work / np.where(searching, near_work - far_work, np.inf)
        share = np.where(searching, near + between * (far - near), share)
        state = _state(chains, load, start.head + share * head_step, start.offset + share[:, None] * offset_step)
        done = work(state)
        searching &= np.abs(done) > allowed
        if not searching.any():
            break
        short = done > 0
        near, near_work = np.where(short, share, near), np.where(short, done, near_work)
        far, far_work = np.where(short, far, share), np.where(short, far_work, done)
    return state
