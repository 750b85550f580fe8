"""The options that set up a pile on load-transfer springs."""

from typing import Any, Literal, Self

from pydantic import model_validator

from calculations.methods.settlement.curves import Curves, hirayama_curves, ito_curves, users_curves
from calculations.methods.settlement.custom_curves import (
    MAX_LIMIT_KPA,
    MAX_STIFFNESS_KN_M3,
    TIP_WINDOW_LABELS,
    CurveSet,
    LayerCurve,
    TipWindow,
)
from foundations.domain.boring import MAX_LAYERS
from foundations.domain.errors import Problem, refuse_if_any
from foundations.domain.schema import Model, choice, field, flag, number
from foundations.domain.text import Text, _

CurveName = Literal["ito-2008", "hirayama-regression", "hirayama-design", "custom"]

CURVE_LABELS: dict[CurveName, Text] = {
    "ito-2008": _("Ito et al. 2008, on the bore"),
    "hirayama-regression": _("Hirayama et al. 1997, regression"),
    "hirayama-design": _("Hirayama et al. 1997, cautious design set"),
    "custom": _("Own constants"),
}
HIRAYAMA_NAMES = ("hirayama-regression", "hirayama-design")
MAX_LOAD_KN = 1e7


def tip_n_field() -> Any:
    return number(
        _("N at the tip"), default=None, ge=0, le=1000, advanced=True, hint=_("Replaces the mean over the window.")
    )


def axial_rigidity_field() -> Any:
    return number(
        _("Axial rigidity EA"),
        "kN",
        default=None,
        ge=1,
        le=1e18,
        advanced=True,
        hint=_("Replaces the derived value over the whole pile."),
    )


class SpringOptions(Model):
    curves: CurveName = choice(_("Load-transfer curves"), CURVE_LABELS, default="ito-2008")
    linear: bool = flag(
        _("Linear springs"), hint=_("f = kS. There is then no ultimate load."), when={"curves": HIRAYAMA_NAMES}
    )
    tip_window: TipWindow = choice(
        _("Window of N at the tip"),
        TIP_WINDOW_LABELS,
        default="0D3D",
        advanced=True,
        when={"curves": ["ito-2008"]},
        hint=_("Each window has its own regression. The paper adopts 3D below the tip."),
    )
    curve_set: CurveSet | None = field(
        _("Own curves"),
        default=None,
        when={"curves": ["custom"]},
        hint=_("Constants by soil group, such as those fitted to load tests."),
    )
    layer_curves: tuple[LayerCurve, ...] = field(
        _("Shaft constants by layer"),
        default=(),
        max_length=MAX_LAYERS,
        advanced=True,
        hint=_("These replace the curves' own. An empty limit keeps the curve's; with no curve, the spring is linear."),
    )
    tip_n: float | None = tip_n_field()
    tip_stiffness_kn_m3: float | None = number(
        _("First slope 1/a at the tip"),
        "kN/m³",
        default=None,
        ge=0,
        le=MAX_STIFFNESS_KN_M3,
        advanced=True,
        hint=_("Replaces the value from N. For linear springs this is k."),
    )
    tip_limit_kpa: float | None = number(
        _("Limit 1/b at the tip"),
        "kPa",
        default=None,
        ge=0,
        le=MAX_LIMIT_KPA,
        advanced=True,
        hint=_("Replaces the value from N."),
    )
    axial_rigidity_kn: float | None = axial_rigidity_field()
    grout_modulus_kpa: float = number(
        _("Young's modulus of the grout"),
        "kPa",
        default=4.0e6,
        ge=0,
        le=1e8,
        advanced=True,
        when={"curves": ["ito-2008", "custom"]},
        hint=_("It fills the bore around and inside the pile. Ito et al. assume 4000 N/mm²."),
    )
    bare_above_ground: bool = flag(
        _("No grout above the ground"),
        advanced=True,
        when={"curves": ["ito-2008", "custom"]},
        hint=_("Gives a length that stands above the ground the rigidity of the pile alone."),
    )

    @model_validator(mode="after")
    def _options_fit_the_curves(self) -> Self:
        problems = []
        if self.linear and not self.is_hirayama:
            problems.append(Problem("linear", _("Only Hirayama's curves have a linear form.")))
        if self.curve_set is not None and self.curve_set.groups and self.curves != "custom":
            problems.append(Problem("curve_set", _("Own curves are used only with own constants: choose those.")))
        if self.tip_window != "0D3D" and self.curves != "ito-2008":
            problems.append(Problem("tip_window", _("Only the curves of Ito et al. offer this choice of window.")))
        no_limit = _("A linear spring has no limit.")
        if self.linear and self.tip_limit_kpa is not None:
            problems.append(Problem("tip_limit_kpa", no_limit))
        seen = set()
        for index, row in enumerate(self.layer_curves):
            if row.layer in seen:
                problems.append(Problem(f"layer_curves[{index}].layer", _("An earlier row already gives this curve.")))
            if self.linear and row.limit_kpa is not None:
                problems.append(Problem(f"layer_curves[{index}].limit_kpa", no_limit))
            seen.add(row.layer)
        refuse_if_any(problems)
        return self

    @property
    def is_hirayama(self) -> bool:
        return self.curves in HIRAYAMA_NAMES

    @property
    def family(self) -> Curves:
        if self.is_hirayama:
            return hirayama_curves(design=self.curves == "hirayama-design", linear=self.linear)
        return users_curves(self.curve_set or CurveSet()) if self.curves == "custom" else ito_curves(self.tip_window)
