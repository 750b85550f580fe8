"""Which piles are neighbours, and how differently they settle."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay, KDTree

from calculations.solvers.arrays import Floats

Indices = NDArray[np.intp]
# A pile this near the circle is on it, so a grid's diagonals drop out alike however its coordinates were rounded.
ON_THE_CIRCLE_M = 0.02
FEWEST_TO_TRIANGULATE = 5


@dataclass(frozen=True)
class Spread:
    """A pile against its neighbours. `other` is the one that gives the distortion."""

    differential_mm: float
    distortion: float
    other: int
    span_m: float
    is_partial: bool  # a neighbour has no settlement, so the true values may be greater


def neighbour_pairs(points_m: Floats, reach_m: float) -> Indices:
    """Gabriel's graph: two piles are neighbours if no third stands in or on the circle that has them as diameter.

    Of piles at one spot, only the first has neighbours.
    """
    _, kept = np.unique(points_m.round(2) + 0.0, axis=0, return_index=True)
    if len(kept) < 2:
        return np.empty((0, 2), dtype=np.intp)
    spots_m = points_m[kept] - points_m[kept].mean(axis=0)
    if len(kept) < FEWEST_TO_TRIANGULATE:
        pairs = np.array(list(combinations(range(len(kept)), 2)))
    else:
        triangles = Delaunay(spots_m, qhull_options="QJ Qbb").simplices  # joggled, for piles in one row
        pairs = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1), axis=0)
    first_m, second_m = spots_m[pairs[:, 0]], spots_m[pairs[:, 1]]
    spans_m = np.hypot(*(first_m - second_m).T)
    inside = KDTree(spots_m).query_ball_point(
        (first_m + second_m) / 2, spans_m / 2 + ON_THE_CIRCLE_M, return_length=True
    )
    found: Indices = kept[pairs[(inside <= 2) & (spans_m <= reach_m + 1e-9)]]
    return found


def spreads(points_m: Floats, settlements_mm: list[float | None], reach_m: float) -> dict[int, Spread]:
    """By the index of each pile that has a settlement, and a neighbour with one."""
    others: dict[int, list[tuple[int, float]]] = {}
    pairs = neighbour_pairs(points_m, reach_m)
    spans_m = np.hypot(*(points_m[pairs[:, 0]] - points_m[pairs[:, 1]]).T)
    for (first, second), span_m in zip(pairs.tolist(), spans_m.tolist(), strict=True):
        others.setdefault(first, []).append((second, span_m))
        others.setdefault(second, []).append((first, span_m))
    found = {}
    for index, around in others.items():
        own_mm = settlements_mm[index]
        known = [
            (abs(own_mm - other_mm), other, span_m)
            for other, span_m in sorted(around)
            if own_mm is not None and (other_mm := settlements_mm[other]) is not None
        ]
        if known:
            steepest_mm, other, span_m = max(known, key=lambda each: each[0] / each[2])
            distortion = steepest_mm / (1000 * span_m)
            found[index] = Spread(max(known)[0], distortion, other, span_m, is_partial=len(known) < len(around))
    return found
