"""The user's own load-transfer curves f = S/(a + bS): by layer, or by soil group as straight lines in N."""

import math
from typing import Literal, Self

from pydantic import model_validator

from foundations.domain.boring import GROUP_LABELS, MAX_LAYERS, SoilGroup
from foundations.domain.errors import Problem, refuse_if_any
from foundations.domain.schema import Model, choice, field, number, words
from foundations.domain.text import Text, _

Part = Literal["shaft", "tip"]
Diameter = Literal["bore", "node", "shaft"]
TipWindow = Literal["0D2D", "0D3D", "0D4D", "1D1D", "1D2D", "1D3D", "4D1D"]

MAX_STIFFNESS_KN_M3 = 1e9
MAX_LIMIT_KPA = 1e6

PART_LABELS: dict[Part, Text] = {"shaft": _("Shaft"), "tip": _("Tip")}
DIAMETER_LABELS: dict[Diameter, Text] = {
    "bore": _("Bore diameter"),
    "node": _("Node diameter"),
    "shaft": _("Outer diameter"),
}
TIP_WINDOW_LABELS: dict[TipWindow, Text] = {
    "0D2D": _("From the tip to 2D below"),
    "0D3D": _("From the tip to 3D below"),
    "0D4D": _("From the tip to 4D below"),
    "1D1D": _("From 1D above to 1D below"),
    "1D2D": _("From 1D above to 2D below"),
    "1D3D": _("From 1D above to 3D below"),
    "4D1D": _("From 4D above to 1D below"),
}


class LayerCurve(Model):
    """The shaft's constants in one layer of the log."""

    layer: int = number(_("Layer number"), ge=1, le=MAX_LAYERS)
    stiffness_kn_m3: float = number(_("First slope 1/a"), "kN/m³", ge=0, le=MAX_STIFFNESS_KN_M3)
    limit_kpa: float | None = number(_("Limit 1/b"), "kPa", default=None, ge=0, le=MAX_LIMIT_KPA)


class GroupCurve(Model):
    """1/a = `stiffness_per_n_kn_m3` × N + `stiffness_kn_m3`, and 1/b likewise."""

    part: Part = choice(_("Part of the pile"), PART_LABELS)
    soil: SoilGroup = choice(_("Soil group"), GROUP_LABELS)
    stiffness_per_n_kn_m3: float = number(
        _("1/a: factor on N"), "kN/m³", default=0.0, ge=-MAX_STIFFNESS_KN_M3, le=MAX_STIFFNESS_KN_M3
    )
    stiffness_kn_m3: float = number(_("1/a at N = 0"), "kN/m³", ge=-MAX_STIFFNESS_KN_M3, le=MAX_STIFFNESS_KN_M3)
    limit_per_n_kpa: float = number(_("1/b: factor on N"), "kPa", default=0.0, ge=-MAX_LIMIT_KPA, le=MAX_LIMIT_KPA)
    limit_kpa: float = number(_("1/b at N = 0"), "kPa", ge=-MAX_LIMIT_KPA, le=MAX_LIMIT_KPA)
    lowest_n: float | None = number(_("Lowest N tested"), default=None, ge=0, le=1000, advanced=True)
    highest_n: float | None = number(_("Highest N tested"), default=None, ge=0, le=1000, advanced=True)

    @property
    def tested_n(self) -> tuple[float, float]:
        return self.lowest_n or 0.0, math.inf if self.highest_n is None else self.highest_n


class CurveSet(Model):
    """Curves that hold on any boring, such as those fitted to a project's load tests."""

    name: str = words(_("Name"), 200, default="")
    diameter: Diameter = choice(
        _("Diameter that the stresses act on"),
        DIAMETER_LABELS,
        default="bore",
        hint=_("The one that the load tests were reduced with. On the bore, the grout adds to the pile's rigidity."),
    )
    tip_window: TipWindow = choice(_("Window of N at the tip"), TIP_WINDOW_LABELS, default="0D3D")
    cut_off: float = number(_("Shaft friction stops at this share of 1/b"), default=1.0, ge=0.1, le=1, advanced=True)
    groups: tuple[GroupCurve, ...] = field(_("Curves by soil group"), default=(), max_length=8)
    scatter_mean: float = number(_("Mean of ln(measured / computed settlement)"), default=0.0, ge=-3, le=3)
    scatter_sigma: float | None = number(
        _("σ of ln(measured / computed settlement)"),
        default=None,
        ge=0.001,
        le=3,
        hint=_("Leave empty if it is not known: no band is then drawn."),
    )

    @model_validator(mode="after")
    def _each_group_once(self) -> Self:
        keys = [(row.part, row.soil) for row in self.groups]
        refuse_if_any(
            Problem(f"groups[{index}].soil", _("An earlier row already gives this curve."))
            for index, key in enumerate(keys)
            if key in keys[:index]
        )
        return self
