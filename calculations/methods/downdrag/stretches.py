"""Stretches of shaft with their limiting friction, and the same by element of a mesh."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from calculations.solvers.arrays import Floats
from calculations.solvers.mesh import midpoints
from foundations.domain.ground import DEPTH_TOLERANCE_M
from foundations.domain.pile import Piece
from foundations.domain.units import KGF_PER_CM2, KGF_PER_CM3

SLIP_MODULUS_FORMULA = "(f_m / 98.0665)**1.3 * 9806.65"


def slip_modulus_kn_m3(friction_kpa: ArrayLike) -> Floats:
    """Cs = fm^1.3 in kgf and cm (Takahashi 1985, eq. 3.40)."""
    return np.asarray((np.asarray(friction_kpa, float) / KGF_PER_CM2) ** 1.3 * KGF_PER_CM3)


@dataclass(frozen=True)
class Stretch:
    """A piece of pile in the ground, along which the soil's fm is linear."""

    piece: Piece
    perimeter_m: float
    top_kpa: float
    bottom_kpa: float
    beta: float | None = None  # set where fm follows the effective stress

    @property
    def coating_kpa(self) -> float:
        coating_kpa = self.piece.section.coating_friction_kpa
        return math.inf if coating_kpa is None else coating_kpa

    @property
    def friction_kpa(self) -> float:
        """The mean, through the coating if there is one."""
        return min((self.top_kpa + self.bottom_kpa) / 2, self.coating_kpa)

    @property
    def force_kn(self) -> float:
        return self.perimeter_m * self.friction_kpa * self.piece.length_m

    def soil_kpa(self, depths_m: ArrayLike) -> Floats:
        ends_m = [self.piece.top_m, self.piece.bottom_m]
        return np.asarray(np.interp(np.asarray(depths_m, float), ends_m, [self.top_kpa, self.bottom_kpa]))

    def between(self, top_m: float, bottom_m: float) -> "Stretch | None":
        """The part between two depths."""
        whole = self.piece
        top_m, bottom_m = max(top_m, whole.top_m), min(bottom_m, whole.bottom_m)
        if bottom_m - top_m <= DEPTH_TOLERANCE_M:
            return None
        length_m = whole.length_m * (bottom_m - top_m) / (whole.bottom_m - whole.top_m)
        part = replace(whole, top_m=top_m, bottom_m=bottom_m, length_m=length_m)
        top_kpa, bottom_kpa = self.soil_kpa([top_m, bottom_m]).tolist()
        return Stretch(part, self.perimeter_m, top_kpa, bottom_kpa, self.beta)


def between(stretches: Iterable[Stretch], top_m: float, bottom_m: float) -> list[Stretch]:
    return [part for stretch in stretches if (part := stretch.between(top_m, bottom_m))]


def cut_where_coating_governs(stretch: Stretch) -> list[Stretch]:
    ends_kpa, piece = (stretch.top_kpa, stretch.bottom_kpa), stretch.piece
    if not min(ends_kpa) < stretch.coating_kpa < max(ends_kpa):
        return [stretch]
    share = (stretch.coating_kpa - stretch.top_kpa) / (stretch.bottom_kpa - stretch.top_kpa)
    cut_m = piece.top_m + share * (piece.bottom_m - piece.top_m)
    return between([stretch], piece.top_m, cut_m) + between([stretch], cut_m, piece.bottom_m)


def edges_m(stretches: Iterable[Stretch]) -> list[float]:
    return [depth_m for stretch in stretches for depth_m in (stretch.piece.top_m, stretch.piece.bottom_m)]


@dataclass(frozen=True)
class Elements:
    """Values at the middle of each element. Outside the stretches there is no friction."""

    perimeter_m: Floats
    soil_kpa: Floats
    coating_kpa: Floats
    beta: Floats

    @classmethod
    def of(cls, stretches: Sequence[Stretch], nodes_m: Floats) -> "Elements":
        middles_m = midpoints(nodes_m)
        elements = cls(*np.zeros((4, len(middles_m))))
        for stretch in stretches:
            inside = (stretch.piece.top_m <= middles_m) & (middles_m < stretch.piece.bottom_m)
            elements.perimeter_m[inside] = stretch.perimeter_m
            elements.soil_kpa[inside] = stretch.soil_kpa(middles_m[inside])
            elements.coating_kpa[inside] = stretch.coating_kpa
            elements.beta[inside] = stretch.beta or 0.0
        return elements

    @property
    def limit_kn_m(self) -> Floats:
        return np.asarray(self.perimeter_m * np.minimum(self.soil_kpa, self.coating_kpa))
