"""One-dimensional meshes, and peaks between their nodes."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from calculations.solvers.arrays import Floats

# Boundaries closer than this share of the whole length differ only by rounding.
MERGE_SHARE = 1e-6


def make_mesh(start: float, end: float, boundaries: Iterable[float] = (), elements: int = 120) -> Floats:
    """Nodes from `start` to `end`, with one on every boundary between them.

    Boundaries may repeat, come in any order or lie outside. No element is longer than (end − start)/`elements`.
    Look an element's properties up at its midpoint, which never lies on a boundary.

    >>> make_mesh(0, 4, [1.5, 9], elements=4).round(2).tolist()
    [0.0, 0.75, 1.5, 2.33, 3.17, 4.0]
    """
    if not (math.isfinite(end - start) and end > start and elements >= 1):
        raise ValueError("A mesh needs a positive, finite length and at least one element.")
    gap = MERGE_SHARE * (end - start)
    corners = [start]
    for boundary in sorted(boundaries):
        if corners[-1] + gap < boundary < end - gap:
            corners.append(boundary)
    corners.append(end)
    longest = (end - start) / elements
    numbers = [0]
    for top, bottom in pairwise(corners):
        numbers.append(numbers[-1] + max(1, math.ceil((bottom - top) / longest - 1e-9)))
    return np.asarray(np.interp(np.arange(numbers[-1] + 1), numbers, corners))


def midpoints(at_nodes: Floats) -> Floats:
    """The mean of each element's two nodal values, along the last axis."""
    return 0.5 * (at_nodes[..., :-1] + at_nodes[..., 1:])


class Peak(NamedTuple):
    """Where a profile is greatest, and its value there."""

    position: float
    value: float


def peak(nodes: Floats, values: Floats) -> Peak:
    """The maximum of a profile, from a parabola through its highest node and the two beside it.

    A maximum at an end is that end, and one that stays level over three nodes or more is the first of them.

    >>> peak(np.array([0.0, 1.0, 2.0]), np.array([0.0, 3.0, 2.0]))
    Peak(position=1.25, value=3.125)
    """
    most, least = float(values[values.argmax()]), float(values[values.argmin()])
    level = most - 1e-12 * max(most, -least)
    top = int((values >= level).argmax())
    if top in (0, len(nodes) - 1) or min(values[top : top + 3].tolist()) >= level:
        return Peak(float(nodes[top]), float(values[top]))
    (x0, x1, x2), (y0, y1, y2) = nodes[top - 1 : top + 2].tolist(), values[top - 1 : top + 2].tolist()
    before, after = x1 - x0, x2 - x1
    rise, fall = (y1 - y0) / before, (y2 - y1) / after
    curvature = 2 * (fall - rise) / (before + after)
    slope = rise + curvature * before / 2
    shift = -slope / curvature
    return Peak(x1 + shift, y1 + slope * shift / 2)
