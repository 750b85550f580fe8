"""A straight line by least squares, with the sums that a checker needs."""

import math
from typing import NamedTuple

import numpy as np

from calculations.methods.core.working import Working
from calculations.solvers.arrays import Floats
from foundations.domain.text import Text, _


class Line(NamedTuple):
    points: int
    mean_x: float
    mean_y: float
    sum_xx: float
    sum_xy: float
    sum_yy: float

    @classmethod
    def through(cls, x: Floats, y: Floats) -> "Line":
        across, up = x - x.mean(), y - y.mean()
        return cls(len(x), float(x.mean()), float(y.mean()), float(across @ across), float(across @ up), float(up @ up))

    @property
    def slope(self) -> float:
        return self.sum_xy / self.sum_xx

    @property
    def intercept(self) -> float:
        return self.mean_y - self.slope * self.mean_x

    @property
    def correlation(self) -> float | None:
        """None where y does not vary."""
        return float(np.clip(self.sum_xy / math.sqrt(self.sum_xx * self.sum_yy), -1, 1)) if self.sum_yy else None

    @property
    def sigma(self) -> float:
        """The unbiased standard deviation about the line."""
        return math.sqrt(max(self.sum_yy - self.slope * self.sum_xy, 0.0) / (self.points - 2))


class Term(NamedTuple):
    symbol: str
    label: Text
    unit: str


def write_line(work: Working, line: Line, slope: Term, intercept: Term, note: Text, source: Text) -> None:
    """`note` says what x and y are."""
    sums = {"S_xy": line.sum_xy, "S_xx": line.sum_xx}
    note = _(
        "{axes} Sxy and Sxx are sums of products about the means, over {count} points.", axes=note, count=line.points
    )
    work.step(slope.symbol, slope.label, line.slope, slope.unit, "S_xy / S_xx", sums, source=source, note=note)
    means, formula = (
        {"y_bar": line.mean_y, slope.symbol: line.slope, "x_bar": line.mean_x},
        f"y_bar - {slope.symbol} * x_bar",
    )
    work.step(intercept.symbol, intercept.label, line.intercept, intercept.unit, formula, means, source=source)
