"""A rigid pile in one layer whose settlement is linear with depth, without dimensions (Takahashi 1985, §3.2).

Heights ζ run from 0 at the tip to 1 at the top. Forces are shares of F = ψ·L·fm.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from calculations.methods.core.formula import compute
from calculations.solvers.arrays import Floats

# The neutral point's height ζ0 (table 3.1, with IV A corrected).
NEUTRAL_HEIGHT = {
    "IA": "(c / 2 + w) / (c + d)",
    "IB": "(c / 2 - d_prime + w) / c",
    "IIA": "(sqrt(d**2 + 2 * d + 2 * c * (1 + w)) - (1 + d)) / c",
    "IIB": "(sqrt(2 * c * (1 - d_prime + w)) - 1) / c",
    "IIIA": "(1 + c + d - sqrt(d**2 + 2 * d + 2 * c * (1 + d - w))) / c",
    "IIIB": "(1 + c - sqrt(2 * c * (1 + d_prime - w))) / c",
    "IVA": "(1 + w) / (2 + d)",
    "IVB": "(1 - d_prime + w) / 2",
}
# The same roots without the difference of two large numbers, which loses its digits on a very stiff tip.
STIFF_TIP_RATIO = 1e3
ON_A_STIFF_TIP = {
    "IIA": "(2 * c * (1 + w) - 1) / (c * (sqrt(d**2 + 2 * d + 2 * c * (1 + w)) + 1 + d))",
    "IIIA": "(1 + c**2 + 2 * c * w) / (c * (1 + c + d + sqrt(d**2 + 2 * d + 2 * c * (1 + d - w))))",
}
# Case III A once the yielding has climbed to the top, which the paper does not reach.
SLIPPING_THROUGHOUT = "(w - 1) / d"


@dataclass(frozen=True)
class RigidPile:
    """`stiffness_ratio` is d/c, which keeps its meaning when the ground does not settle. w must be below 1 + d′."""

    c: float
    stiffness_ratio: float
    d_prime: float
    w: float

    @property
    def inputs(self) -> dict[str, float]:
        return {"c": self.c, "d": self.c * self.stiffness_ratio, "d_prime": self.d_prime, "w": self.w}

    @cached_property
    def case(self) -> str:
        """The surplus falls as the pile sinks, so its sign where a part starts to yield tells whether that part has."""
        top = self.c >= 1 and self.surplus(self.c - 1) <= 0
        bottom = self.surplus(1.0) >= 0
        tip = not self.d_prime or self.surplus(self.d_prime / self.stiffness_ratio) >= 0
        return ("I", "II", "III", "IV")[top + 2 * bottom] + "AB"[tip]

    @cached_property
    def formula(self) -> str:
        if self.surplus(self.c + 1) > 0:
            return SLIPPING_THROUGHOUT
        return (NEUTRAL_HEIGHT | ON_A_STIFF_TIP if self.stiffness_ratio > STIFF_TIP_RATIO else NEUTRAL_HEIGHT)[
            self.case
        ]

    @cached_property
    def slip(self) -> float:
        """cζ0: the penetration over the movement fm/Cs at which the shaft yields."""
        if self.c:
            return self.c * compute(self.formula, self.inputs)
        if self.case.endswith("B"):
            return self.w - self.d_prime
        return max(self.w / (1 + self.stiffness_ratio), (self.w - 1) / self.stiffness_ratio)

    @property
    def neutral_height(self) -> float | None:
        """None where the pile outruns the ground."""
        return self.slip / self.c if self.c and self.slip <= self.c else None

    @property
    def tip_force(self) -> float:
        return min(self.stiffness_ratio * self.slip, self.d_prime)

    @property
    def max_force(self) -> float:
        lead = max(self.c - self.slip, 0.0)
        return self.w + ((lead - 0.5 if lead > 1 else lead**2 / 2) / self.c if lead else 0.0)

    def drag(self, heights: ArrayLike, slip: float) -> Floats:
        return np.asarray(np.clip(self.c * np.asarray(heights, float) - slip, -1.0, 1.0))

    def corners(self, slip: float) -> list[float]:
        """The heights between which the drag is linear."""
        inner = [min(max((slip + side) / self.c, 0.0), 1.0) for side in (-1, 0, 1)] if self.c else []
        return [0.0, *inner, 1.0]

    def surplus(self, slip: float) -> float:
        """Head load and drag, less the tip's resistance."""
        heights = self.corners(slip)
        drag = float(np.trapezoid(self.drag(heights, slip), heights))
        return self.w + drag - min(self.stiffness_ratio * slip, self.d_prime)
