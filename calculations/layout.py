"""Where a project's piles stand, for group effects."""

import numpy as np
from scipy.spatial import KDTree

from calculations.solvers.arrays import Floats
from foundations.models import Pile

# Piles further off, or behind this many nearer ones, are left out. By Endo's rule that can only raise the drag.
# The block is then the part of the group round this pile.
NEIGHBOUR_REACH_M = 15.0
MAX_NEIGHBOURS = 48
# A wider gap ends the group. Else a lone pile would get the mean drag of a dense block that it is no part of.
WIDEST_GAP_DIAMETERS = 6.0


class Layout:
    def __init__(self, project_id: int) -> None:
        placed = Pile.objects.filter(project_id=project_id, x_m__isnull=False, y_m__isnull=False)
        rows = list(placed.values_list("pk", "x_m", "y_m"))
        self._ids = np.array([row[0] for row in rows])
        self._points_m = np.array([row[1:] for row in rows], dtype=float).reshape(-1, 2)
        self._tree = KDTree(self._points_m)
        self._found: dict[tuple[int, float, float, float], list[dict[str, float]]] = {}

    def neighbours(self, pile: Pile) -> list[dict[str, float]]:
        """The option `neighbours`: offsets from `pile`, nearest first."""
        if pile.x_m is None or pile.y_m is None:
            return []
        gap_m = WIDEST_GAP_DIAMETERS * max(section["diameter_m"] for section in pile.pile_type.make["sections"])
        key = (pile.pk, pile.x_m, pile.y_m, gap_m)
        if key not in self._found:
            offsets_m = _in_one_group(self._nearest(pile.pk, np.array([pile.x_m, pile.y_m])), gap_m)
            self._found[key] = [{"dx_m": dx_m, "dy_m": dy_m} for dx_m, dy_m in offsets_m.tolist()]
        return self._found[key]

    def _nearest(self, pile_id: int, centre_m: Floats) -> Floats:
        near = np.array(self._tree.query_ball_point(centre_m, NEIGHBOUR_REACH_M), dtype=int)
        offsets_m: Floats = np.round(self._points_m[near[self._ids[near] != pile_id]] - centre_m, 4) + 0.0
        dx_m, dy_m = offsets_m.T
        return offsets_m[np.lexsort((dy_m, dx_m, dx_m**2 + dy_m**2))[:MAX_NEIGHBOURS]]


def _in_one_group(offsets_m: Floats, gap_m: float) -> Floats:
    """Those that a chain of gaps no wider than `gap_m` joins to the pile at the origin."""
    spots, reach_m = offsets_m[:, 0] + 1j * offsets_m[:, 1], gap_m + 1e-6
    joined = newest = np.abs(spots) <= reach_m
    while newest.any() and not joined.all():
        newest = (np.abs(spots[:, None] - spots[newest]) <= reach_m).any(axis=1) & ~joined
        joined = joined | newest
    return offsets_m[joined]
