"""The options that the downdrag methods share."""

from typing import Any, Literal

from calculations.methods.capacity.bearing_layer import ALPHA_LABEL
from calculations.methods.capacity.standards import STANDARD_LABELS
from calculations.methods.downdrag.beta_values import BETA_LABELS, BetaTable
from foundations.domain.schema import Model, choice, field, number
from foundations.domain.text import Text, _

DragSurface = Literal["shaft", "node", "bore"]
RuleName = Literal["building-1960", "building-1974", "road-1964", "road-1976", "port-1967", "port-1979"]

OTHER_METHODS_LABEL = _("qd from the capacity, ks from the load-transfer curves")
RULE_LABELS: dict[RuleName, Text] = {
    "building-1960": _("Building standard of 1960"),
    "building-1974": _("Building standard of 1974"),
    "road-1964": _("Road bridge guide of 1964"),
    "road-1976": _("Road bridge guide of 1976"),
    "port-1967": _("Port standard of 1967"),
    "port-1979": _("Port standard of 1979"),
}


class Neighbour(Model):
    dx_m: float = number(_("Offset in x"), "m", ge=-1e5, le=1e5)
    dy_m: float = number(_("Offset in y"), "m", ge=-1e5, le=1e5)


def slip_modulus_field() -> Any:
    hint = _("Default: fm^1.3, in kgf and cm.")
    return number(_("Slip modulus Cs"), "kN/m³", default=None, ge=0.01, le=1e8, advanced=True, hint=hint)


def tip_modulus_field() -> Any:
    hint = _("Default for a driven pile: 0.4 N^1.5 kgf/cm³.")
    return number(_("Subgrade modulus under the tip ks"), "kN/m³", default=None, ge=0, le=1e10, hint=hint)


class DowndragOptions(Model):
    head_load_kn: float = number(
        _("Head load W"), "kN", default=0.0, ge=0, le=1e6, hint=_("The long-term load on the head.")
    )
    qu_kpa: float | None = number(
        _("Mean unconfined strength qu"),
        "kPa",
        default=None,
        ge=0.1,
        le=10_000,
        hint=_("Sets fm = qu/2 along the whole shaft, sand included. Leave it empty to use each layer of the log."),
    )
    fm_kpa: float | None = number(
        _("Limiting friction fm"),
        "kPa",
        default=None,
        ge=0.01,
        le=5000,
        advanced=True,
        hint=_("One value for the whole shaft, in place of qu, β and the log."),
    )
    beta: float | None = number(
        _("Friction ratio β"),
        default=None,
        ge=0.01,
        le=2,
        hint=_("Friction as β times the vertical effective stress, in every layer. Usually 0.2 to 0.35."),
    )
    beta_table: BetaTable | None = choice(
        _("Published β"), BETA_LABELS, default=None, hint=_("Used where β is left empty.")
    )
    drag_surface: DragSurface = choice(
        _("The drag acts on"),
        {"shaft": _("The shaft's outer diameter"), "node": _("The node diameter"), "bore": _("The bore diameter")},
        default="shaft",
        advanced=True,
    )
    tip_constants: Literal["paper", "other-methods"] = choice(
        _("qd and ks, unless given"),
        {
            "paper": _("By the paper (driven piles only)"),
            "other-methods": OTHER_METHODS_LABEL,
        },
        default="paper",
    )
    capacity_standard: Literal["notification-1113", "hyper-mega", "highway-2012"] | None = choice(
        _("Standard for qd"),
        {name: label for name, label in STANDARD_LABELS.items() if name != "direct"},
        default=None,
        when={"tip_constants": ["other-methods"]},
        hint=_("Empty means Notification 1113 for driven, prebored and cast-in-place piles, else highway bridges."),
    )
    tip_n: float | None = number(
        _("N at the tip"),
        default=None,
        ge=0,
        le=300,
        hint=_("Default: the average of the N at the tip and the mean N over four diameters above it."),
    )
    qd_kpa: float | None = number(
        _("Ultimate tip pressure qd"),
        "kPa",
        default=None,
        ge=0,
        le=1e6,
        hint=_("On the closed area of the shaft. Default for a driven pile: 30 N tf/m²."),
    )
    alpha: float | None = number(
        ALPHA_LABEL,
        default=None,
        ge=0,
        le=1,
        advanced=True,
        hint=_("Your own judgement of the ground under the tip, in place of the formula."),
    )
    design_rule: Literal[RuleName, "all", "none"] = choice(
        _("Design checks"),
        {**RULE_LABELS, "all": _("All six"), "none": _("Only the pile's stress")},
        default="building-1974",
    )
    allowable_load_kn: float | None = number(
        _("Allowable long-term load"),
        "kN",
        default=None,
        ge=0,
        le=1e6,
        when={"design_rule": ["port-1967", "port-1979", "all"]},
        hint=_("The port standards add the drag to this. Default: the head load."),
    )
    neighbours: tuple[Neighbour, ...] = field(
        _("Neighbouring piles"),
        default=(),
        max_length=5000,
        advanced=True,
        hint=_("The other piles of the group, measured from this one. Empty means a single pile."),
    )
    endo_radius_m: float | None = number(
        _("Endo's radius re"),
        "m",
        default=None,
        ge=0.001,
        le=100,
        advanced=True,
        hint=_("Default: the radius of the soil column whose effective weight equals the drag."),
    )

    @property
    def has_beta(self) -> bool:
        return self.beta is not None or self.beta_table is not None
