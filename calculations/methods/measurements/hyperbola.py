"""Kondner's hyperbola P = S/(a + bS), fitted as a straight line on (S, S/P) (Hirayama et al. 1997, part 1, §2.3)."""

from typing import NamedTuple

import numpy as np

from calculations.methods.core.sources import HIRAYAMA_1
from calculations.methods.core.working import Working
from calculations.methods.measurements.straight_line import Line, Term, write_line
from calculations.solvers.arrays import Floats
from foundations.domain.text import Text, _

LEAST_POINTS = 3
# A curve whose secant falls by less than this share over the whole test is straight.
LEAST_BEND = 1e-3
# An asymptote more than this many times the greatest reading was not approached by the test.
EXTRAPOLATION_RATIO = 1.5
REFERENCE_M = 0.01


class NoFitError(Exception):
    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


class Hyperbola(NamedTuple):
    """Settlements are in metres. The resistance is a force or a stress."""

    line: Line
    greatest: float

    @property
    def first_slope(self) -> float:
        return 1 / self.line.intercept

    @property
    def asymptote(self) -> float:
        return 1 / self.line.slope

    @property
    def is_extrapolated(self) -> bool:
        return self.asymptote > EXTRAPOLATION_RATIO * self.greatest

    def at(self, settlement_m: Floats) -> Floats:
        return settlement_m / (self.line.intercept + self.line.slope * settlement_m)


def fit_hyperbola(settlement_m: Floats, resistance: Floats) -> Hyperbola:
    """Both are above zero. Raises `NoFitError` where a constant would not be positive."""
    if (count := len(np.unique(settlement_m.round(9)))) < LEAST_POINTS:
        message = _(
            "Too few points: a fit needs {least} different settlements above zero on the loading curve, "
            "and there are {count}.",
            least=LEAST_POINTS,
            count=count,
        )
        raise NoFitError(message)
    line = Line.through(settlement_m, settlement_m / resistance)
    if line.slope * settlement_m.max() <= LEAST_BEND * line.intercept:
        raise NoFitError(_("The curve has no asymptote: it is straight, or grows stiffer as the load rises."))
    if line.intercept <= 1e-9 * line.mean_y:
        raise NoFitError(_("The curve has no initial stiffness: the points do not rise along a hyperbola."))
    return Hyperbola(line, float(resistance.max()))


def write_hyperbola(work: Working, curve: Hyperbola, unit: str, slope_unit: str) -> float:
    """Write a, b and their reciprocals. Returns the secant slope at 10 mm."""
    source, a, b = HIRAYAMA_1.section("2.3"), curve.line.intercept, curve.line.slope
    axes = _("x is the settlement in metres, and y is x over the resistance.")
    terms = Term("b", _("Slope of the line"), f"1/{unit}"), Term("a", _("Intercept of the line"), f"m/{unit}")
    write_line(work, curve.line, *terms, axes, source)
    work.step("k_0", _("First slope 1/a"), curve.first_slope, slope_unit, "1 / a", {"a": a}, source=source)
    work.step("R_u", _("Asymptote 1/b"), curve.asymptote, unit, "1 / b", {"b": b}, source=source)
    secant, label = 1 / (a + REFERENCE_M * b), _("Secant slope at 10 mm")
    return work.step("k", label, secant, slope_unit, "1 / (a + 0.01 * b)", {"a": a, "b": b}, source=HIRAYAMA_1.eq("3"))
