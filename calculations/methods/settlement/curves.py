"""Families of load-transfer curves f = S/(a + bS), whose constants are straight lines in N."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from calculations.methods.core.sources import HIRAYAMA_1, HIRAYAMA_2, ITO
from calculations.methods.settlement.custom_curves import CurveSet, Diameter, Part, TipWindow
from foundations.domain.boring import SoilGroup
from foundations.domain.text import Text, _
from foundations.domain.units import KGF_PER_CM2, KGF_PER_CM3

HIRAYAMA_CUT_OFF = 0.95


class Line(NamedTuple):
    """A constant as its source prints it, and the factor that turns it into kN and m."""

    per_n: float
    at_zero: float
    to_si: float = 1.0

    def at(self, n_value: float) -> float:
        return (self.per_n * n_value + self.at_zero) * self.to_si

    @property
    def formula(self) -> str:
        line = f"{self.per_n:.10g} * N"
        if self.at_zero:
            line += f" {'+' if self.at_zero > 0 else '-'} {abs(self.at_zero):.10g}"
        return line if self.to_si == 1 else f"({line}) * {self.to_si}"


class Lines(NamedTuple):
    """1/a and 1/b. With no limit the spring is linear."""

    stiffness: Line
    limit: Line | None
    tested_n: tuple[float, float] = (0.0, math.inf)


@dataclass(frozen=True)
class Curves:
    """A soil group that is missing from `shaft` or `tip` has no curve."""

    diameter: Diameter
    tip_window: TipWindow
    cut_off: float
    shaft: Mapping[SoilGroup, Lines]
    tip: Mapping[SoilGroup, Lines]
    shaft_source: Text
    tip_source: Text


def _si(stiffness_per_n: float, stiffness: float, limit_per_n: float, limit: float) -> Lines:
    return Lines(Line(stiffness_per_n, stiffness), Line(limit_per_n, limit))


# Ito et al. 2008, tables 4 and 5, in kN/m³ and kPa.
_ITO_SHAFT: dict[SoilGroup, Lines] = {
    "sandy": _si(1580, 10900, 7.03, 67.1),
    "clayey": _si(1750, 15000, 4.40, 50.1),
    "organic": _si(345, 7070, 6.05, 14.8),
}
_ITO_TIP: dict[TipWindow, tuple[Lines, Lines, Lines]] = {  # sandy, clayey, organic
    "0D2D": (_si(15400, 75800, 217, 495), _si(10100, 110000, 42.0, 1010), _si(8800, 104000, 80.9, 394)),
    "0D3D": (_si(18200, 13700, 243, -49.4), _si(12400, 67500, 38.0, 1000), _si(11500, 83100, 98.6, 272)),
    "0D4D": (_si(15100, 74800, 231, 138), _si(13100, 64100, 43.6, 949), _si(12100, 70100, 98.5, 214)),
    "1D1D": (_si(18300, 22000, 228, 248), _si(36400, 1060, 137, 643), _si(12800, 73600, 106, 225)),
    "1D2D": (_si(17700, 40000, 219, 535), _si(17500, 67800, 71.4, 850), _si(11800, 81100, 100, 261)),
    "1D3D": (_si(15100, 88600, 225, 452), _si(17300, 34700, 58.9, 837), _si(14200, 63900, 114, 179)),
    "4D1D": (_si(23100, -3410, 267, 291), _si(41100, 821, 207, 366), _si(21500, 33600, 167, -16.3)),
}
# Hirayama et al. 1997, in kgf and cm: 1/a, 1/b and k, for the sandy shaft, the clayey shaft and the tip.
_HIRAYAMA_REGRESSION = (
    ((0.247, 0.117), (0.056, 0.665), (0.045, 0.298)),
    ((0.320, 0.889), (0.048, 0.467), (0.046, 0.282)),
    ((3.74, -4.22), (2.50, 4.31), (1.42, 0.12)),
)
_HIRAYAMA_DESIGN = (
    ((0.13, 0.35), (0.050, 0.40), (0.045, 0.23)),
    ((0.20, 0.50), (0.045, 0.30), (0.045, 0.23)),
    ((1.7, 0.0), (2.0, 0.0), (1.3, 0.0)),
)


@cache
def ito_curves(window: TipWindow) -> Curves:
    tip = dict(zip(_ITO_SHAFT, _ITO_TIP[window], strict=True))
    return Curves("bore", window, 1.0, _ITO_SHAFT, tip, ITO.table("4"), ITO.table("5"))


@cache
def hirayama_curves(*, design: bool, linear: bool) -> Curves:
    sandy, clayey, tip = (
        Lines(Line(*k, KGF_PER_CM3), None) if linear else Lines(Line(*slope, KGF_PER_CM3), Line(*limit, KGF_PER_CM2))
        for slope, limit, k in (_HIRAYAMA_DESIGN if design else _HIRAYAMA_REGRESSION)
    )
    source = HIRAYAMA_2.table("1") if design else HIRAYAMA_1.table("2")
    shaft: dict[SoilGroup, Lines] = {"sandy": sandy, "clayey": clayey}
    return Curves("node", "4D1D", HIRAYAMA_CUT_OFF, shaft, dict.fromkeys(shaft, tip), source, source)


def users_curves(given: CurveSet) -> Curves:
    def of(part: Part) -> dict[SoilGroup, Lines]:
        return {
            row.soil: _si(row.stiffness_per_n_kn_m3, row.stiffness_kn_m3, row.limit_per_n_kpa, row.limit_kpa)._replace(
                tested_n=row.tested_n
            )
            for row in given.groups
            if row.part == part
        }

    source = _("Own curves: {name}", name=given.name) if given.name else _("Own curves")
    return Curves(given.diameter, given.tip_window, given.cut_off, of("shaft"), of("tip"), source, source)


def window_diameters(window: TipWindow) -> tuple[int, int]:
    """How many diameters the window reaches above the tip, and below it."""
    return int(window[0]), int(window[2])
