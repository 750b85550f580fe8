"""From the forces at a pile's gauges to friction and settlement by section (Ito et al. 2008, §4)."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calculations.methods.settlement.rigidity import Body
from calculations.solvers.arrays import Floats
from calculations.solvers.mesh import make_mesh, midpoints
from foundations.domain.ground import Stratum
from foundations.domain.pile import Piece, Pile


class Transfer(NamedTuple):
    """One load stage. The arrays have a value for each section between two levels."""

    friction_kpa: Floats
    settlement_m: Floats
    tip_force_kn: float
    tip_settlement_m: float


@dataclass(frozen=True)
class GaugedShaft:
    """A fine mesh from head to tip, with a node on each level: the head and the gauges."""

    levels_m: Floats
    nodes_m: Floats
    surface_m2: Floats
    """The shaft's surface that carries friction, from the head down to each node."""
    flexibility_m_kn: Floats
    """Length over EA, by element."""
    pieces: list[Piece]

    @classmethod
    def of(cls, pile: Pile, pieces: list[Piece], body: Body, levels_m: Floats) -> "GaugedShaft":
        bottoms_m = [piece.bottom_m for piece in pieces[:-1]]
        nodes_m = make_mesh(pile.head_depth_m, pile.tip_depth_m, [*bottoms_m, *levels_m], elements=200)
        owners, lengths_m = np.searchsorted(bottoms_m, midpoints(nodes_m)), np.diff(nodes_m) / pile.cos_batter
        perimeters_m = np.array([math.pi * body.diameter_m(piece) * _carries(piece) for piece in pieces])
        rigidities_kn = np.array([body.rigidity_kn(piece) for piece in pieces])
        surface_m2 = np.append(0.0, np.cumsum(perimeters_m[owners] * lengths_m))
        return cls(levels_m, nodes_m, surface_m2, lengths_m / rigidities_kn[owners], pieces)

    @property
    def areas_m2(self) -> Floats:
        """Zero for a section above the ground or within the friction cut."""
        return np.asarray(np.diff(np.interp(self.levels_m, self.nodes_m, self.surface_m2)).round(6))

    def pieces_of(self, section: int) -> list[Piece]:
        """Those that carry friction."""
        top_m, bottom_m = self.levels_m[section : section + 2]
        return [p for p in self.pieces if _carries(p) and top_m < (p.top_m + p.bottom_m) / 2 < bottom_m]

    def lengths_by_layer_m(self, section: int) -> dict[Stratum, float]:
        lengths_m: dict[Stratum, float] = defaultdict(float)
        for piece in self.pieces_of(section):
            if piece.stratum:
                lengths_m[piece.stratum] += piece.length_m
        return lengths_m

    def transfer(self, forces_kn: Floats, head_m: float, tip_m: float | None) -> Transfer:
        """Friction is even within a section, and the lowest section's goes on to the tip.

        A measured tip settlement scales the shortening, so that both ends agree with their readings.
        """
        areas_m2, above_m2 = self.areas_m2, np.interp(self.levels_m, self.nodes_m, self.surface_m2)
        friction_kpa = np.divide(-np.diff(forces_kn), areas_m2, out=np.zeros_like(areas_m2), where=areas_m2 > 0)
        owners = np.clip(np.searchsorted(self.levels_m, self.nodes_m, side="right") - 1, 0, len(areas_m2) - 1)
        axial_kn = forces_kn[owners] - friction_kpa[owners] * (self.surface_m2 - above_m2[owners])
        shortening_m = np.append(0.0, np.cumsum(midpoints(axial_kn) * self.flexibility_m_kn))
        if tip_m is not None and shortening_m[-1] > 0:
            shortening_m *= (head_m - tip_m) / shortening_m[-1]
        middles_m = head_m - np.interp(midpoints(above_m2), self.surface_m2, shortening_m)
        return Transfer(friction_kpa, middles_m, float(axial_kn[-1]), head_m - float(shortening_m[-1]))


def _carries(piece: Piece) -> bool:
    return piece.stratum is not None and not piece.is_friction_cut
