"""Which boring a pile takes when nobody says."""

import math
from collections.abc import Iterable
from typing import Generic, Protocol, TypeVar

import numpy as np

from foundations.domain.text import Text, _

# Further than this, the two are more likely in different coordinate systems than on one site.
FURTHEST_BORING_M = 500.0


class Located(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def x_m(self) -> float | None: ...
    @property
    def y_m(self) -> float | None: ...


Hole = TypeVar("Hole", bound=Located)


class NearestBorings(Generic[Hole]):
    def __init__(self, borings: Iterable[Hole]) -> None:
        self._all = list(borings)
        self._placed = [each for each in self._all if each.x_m is not None and each.y_m is not None]
        self.unplaced = [each for each in self._all if each.x_m is None or each.y_m is None]
        self._points_m = np.array([(each.x_m, each.y_m) for each in self._placed], dtype=float).reshape(-1, 2)

    def choose(self, x_m: float | None, y_m: float | None) -> tuple[Hole | None, Text | None]:
        """The boring, and what the user should know of the choice. Of two equally near, the first is taken."""
        if not self._all:
            return None, _("The project has no boring yet.")
        if x_m is None or y_m is None or not self._placed:
            if len(self._all) == 1:
                return self._all[0], _(
                    "The project's only boring is taken. Without X and Y, its distance is not known."
                )
            if self._placed:
                return None, _("Without X and Y there is no nearest boring. Give them, or name the boring.")
            return None, _(
                "No boring has X and Y, so none is the nearest. Give the borings theirs, or name the boring."
            )
        boring, apart_m = self._nearest(x_m, y_m)
        if apart_m > FURTHEST_BORING_M:
            return None, self._too_far(x_m, y_m)
        if self.unplaced:
            names = [each.name for each in self.unplaced[:10]]
            return boring, _("Borings without X and Y cannot be the nearest: {names}.", names=names)
        return boring, None

    def _nearest(self, x_m: float, y_m: float) -> tuple[Hole, float]:
        distances_m = np.hypot(self._points_m[:, 0] - x_m, self._points_m[:, 1] - y_m).round(6)
        index = int(distances_m.argmin())
        return self._placed[index], float(distances_m[index])

    def _too_far(self, x_m: float, y_m: float) -> Text:
        if self._nearest(y_m, x_m)[1] <= FURTHEST_BORING_M:
            return _(
                "No boring is within {limit} m, but one would be with X and Y swapped. Here X is east and Y is north.",
                limit=FURTHEST_BORING_M,
            )
        return _(
            "No boring is within {limit} m, so none is taken. The piles and the borings may be in different "
            "coordinate systems or units. Correct them, or name the boring.",
            limit=FURTHEST_BORING_M,
        )


def distance_m(boring: Located, x_m: float | None, y_m: float | None) -> float | None:
    if boring.x_m is None or boring.y_m is None or x_m is None or y_m is None:
        return None
    return math.hypot(boring.x_m - x_m, boring.y_m - y_m)
