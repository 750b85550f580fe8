"""A pile on its springs, ready for the bar solver, and the solver's failures as refusals."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculations.solvers.arrays import Floats
from calculations.solvers.bar import Bar, solve_load
from calculations.solvers.bar_march import Segment, march_to_load
from calculations.solvers.errors import ConvergenceError, OverloadError
from calculations.solvers.mesh import make_mesh, midpoints
from calculations.solvers.springs import Springs
from foundations.domain.errors import InputError
from foundations.domain.pile import Piece, Pile
from foundations.domain.text import _

ELEMENTS = 120
# The papers quote springs as secants at this settlement.
REFERENCE_SETTLEMENT_M = 0.01


class Curve(NamedTuple):
    """One spring in stresses: 1/a and 1/b at the N it was derived from, and how they change with N."""

    stiffness_kn_m3: float = 0.0
    limit_kpa: float = 0.0  # infinite for a linear spring
    n_value: float = 0.0
    stiffness_per_n: float = 0.0
    limit_per_n: float = 0.0

    @property
    def carries(self) -> bool:
        return self.stiffness_kn_m3 > 0 and self.limit_kpa > 0

    @property
    def follows_n(self) -> bool:
        return bool(self.n_value and (self.stiffness_per_n or self.limit_per_n))


class Stretch(NamedTuple):
    piece: Piece
    diameter_m: float
    rigidity_kn: float
    curve: Curve


@dataclass(frozen=True)
class PileModel:
    pile: Pile
    stretches: tuple[Stretch, ...]
    cut_off: float
    tip: Curve
    tip_diameter_m: float
    tip_area_m2: float
    tip_window_m: tuple[float, float]
    elements: int = ELEMENTS

    @cached_property
    def edges_m(self) -> list[float]:
        """Where the stretches meet, along the axis from the head."""
        return list(accumulate((stretch.piece.length_m for stretch in self.stretches), initial=0.0))

    @cached_property
    def nodes_m(self) -> Floats:
        return make_mesh(0.0, self.edges_m[-1], self.edges_m, self.elements)

    @cached_property
    def owners(self) -> NDArray[np.intp]:
        """The stretch that each element lies in."""
        return np.searchsorted(self.edges_m, midpoints(self.nodes_m)) - 1

    @property
    def depths_m(self) -> Floats:
        return self.pile.head_depth_m + self.nodes_m * self.pile.cos_batter

    @cached_property
    def perimeters_m(self) -> Floats:
        return np.array([math.pi * stretch.diameter_m for stretch in self.stretches])

    @cached_property
    def bar(self) -> Bar:
        return self.bar_with(None, None)

    @cached_property
    def shaft_stress(self) -> Springs:
        """The curves by stretch, in kPa against m."""
        return self._shaft_stress(None)

    def bar_with(self, shaft_n: Floats | None, tip_n: Floats | None) -> Bar:
        """The bar, or a batch of bars on other N: `shaft_n` has a row a bar and a column a stretch."""
        shaft = (self.shaft_stress if shaft_n is None else self._shaft_stress(shaft_n)).scaled(self.perimeters_m)
        return Bar(
            self.nodes_m,
            np.array([stretch.rigidity_kn for stretch in self.stretches])[self.owners],
            Springs(*(values.take(self.owners, axis=-1) for values in (shaft.stiffness, shaft.softening, shaft.limit))),
            self._tip_spring(tip_n),
        )

    def head_settlements_m(self, shaft_n: Floats, tip_n: Floats, load_kn: float) -> Floats:
        """Of a batch as in `bar_with`. NaN where the pile cannot carry the load."""
        shaft = self._shaft_stress(shaft_n).scaled(self.perimeters_m)
        by_stretch = zip(
            *(np.ascontiguousarray(v.T) for v in (shaft.stiffness, shaft.softening, shaft.limit)), strict=True
        )
        counts = np.bincount(self.owners, minlength=len(self.stretches)).tolist()
        segments = [
            Segment(stretch.piece.length_m, count, stretch.rigidity_kn, Springs(*springs))
            for stretch, count, springs in zip(self.stretches, counts, by_stretch, strict=True)
            if count
        ]
        settlements_m = march_to_load(segments, self._tip_spring(tip_n), load_kn)
        if (left := np.isnan(settlements_m)).any():
            bars = self.bar_with(shaft_n[left], tip_n[left])
            settlements_m[left] = solve_load(bars, load_kn, strict=False).head_settlement
        return settlements_m

    def _tip_spring(self, n_values: Floats | None) -> Springs:
        return _hyperbolas(np.array(self.tip), n_values, 1.0).scaled(self.tip_area_m2)

    def _shaft_stress(self, n_values: Floats | None) -> Springs:
        springs = _hyperbolas(np.array([stretch.curve for stretch in self.stretches]).T, n_values, self.cut_off)
        coatings_kpa = [stretch.piece.section.coating_friction_kpa for stretch in self.stretches]
        limit_kpa = np.minimum(springs.limit, [math.inf if kpa is None else kpa for kpa in coatings_kpa])
        return Springs(np.where(limit_kpa > 0, springs.stiffness, 0.0), springs.softening, limit_kpa)


def _hyperbolas(curves: Floats, n_values: Floats | None, cut_off: float) -> Springs:
    stiffness, limit, own_n, stiffness_per_n, limit_per_n = curves
    if n_values is not None:
        stiffness, limit = stiffness + stiffness_per_n * (n_values - own_n), limit + limit_per_n * (n_values - own_n)
    return Springs.hyperbolic(stiffness, limit, cut_off)


@contextmanager
def solver_refusals() -> Iterator[None]:
    try:
        yield
    except OverloadError as error:
        message = _(
            "The load of {load:.0f} kN is not below the {capacity:.0f} kN that all the springs together can carry.",
            load=error.load,
            capacity=error.capacity,
        )
        raise InputError.at("options.head_load_kn", message) from error
    except ConvergenceError as error:
        message = _("The solver found no equilibrium. Check the pile's rigidity and the springs' constants.")
        raise InputError.at("", message) from error
