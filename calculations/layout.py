"""Where a project's piles stand, for group effects."""

import numpy as np
from scipy.spatial import KDTree

from foundations.models import Pile

# Piles further off, or behind this many nearer ones, are left out. That can only raise the drag.
NEIGHBOUR_REACH_M = 15.0
MAX_NEIGHBOURS = 48


class Layout:
    def __init__(self, project_id: int) -> None:
        placed = Pile.objects.filter(project_id=project_id, x_m__isnull=False, y_m__isnull=False)
        rows = list(placed.values_list("pk", "x_m", "y_m"))
        self._ids = [row[0] for row in rows]
        self._points_m = np.array([row[1:] for row in rows], dtype=float).reshape(-1, 2)
        self._tree = KDTree(self._points_m)

    def neighbours(self, pile: Pile) -> list[dict[str, float]]:
        """The option `neighbours`: offsets from `pile`, nearest first."""
        if pile.x_m is None or pile.y_m is None:
            return []
        centre_m = np.array([pile.x_m, pile.y_m])
        near = [
            index for index in self._tree.query_ball_point(centre_m, NEIGHBOUR_REACH_M) if self._ids[index] != pile.pk
        ]
        offsets_m = (np.round(self._points_m[near] - centre_m, 4) + 0.0).tolist()
        offsets_m.sort(key=lambda offset: (offset[0] ** 2 + offset[1] ** 2, offset))
        return [{"dx_m": dx_m, "dy_m": dy_m} for dx_m, dy_m in offsets_m[:MAX_NEIGHBOURS]]
