"""The options of the head spring under long-term load."""

from calculations.methods.capacity.coefficients import Coefficients
from calculations.methods.capacity.resistance import ULTIMATE_LABEL
from foundations.domain.schema import Model, field, number
from foundations.domain.text import _

SHARE_LABEL = _("Share of the load that reaches the tip λa")
TIP_N_LABEL = _("Mean N over Do + Dp below the tip")
TIP_CAPACITY_LABEL = _("Ultimate resistance of the tip's face Rup")
TIP_MODULUS_LABEL = _("Tip reaction modulus kapp")
ETA_LABEL = _("Shape of the friction η")


class LongTermSpringOptions(Model):
    head_load_kn: float | None = number(
        _("Long-term load"), "kN", default=None, ge=0, le=1e7, hint=_("Gives the settlement on this spring.")
    )
    settlement_limit_mm: float | None = number(
        _("Settlement limit"), "mm", default=None, gt=0, le=10_000, hint=_("Checked under the long-term load.")
    )
    ultimate_capacity_kn: float | None = number(
        ULTIMATE_LABEL, "kN", default=None, gt=0, le=1e7, hint=_("Empty means the Hyper-MEGA formula's.")
    )
    tip_n: float | None = number(
        TIP_N_LABEL, default=None, ge=0, le=1000, advanced=True, hint=_("For Rup and kapp. Ruo keeps its own N.")
    )
    tip_capacity_kn: float | None = number(
        TIP_CAPACITY_LABEL, "kN", default=None, ge=0, le=1e7, advanced=True, hint=_("Empty means from NL.")
    )
    tip_share: float | None = number(
        SHARE_LABEL, default=None, ge=0, le=1, advanced=True, hint=_("Empty means 0.6 Rup/Ruo.")
    )
    xi: float = number(_("Place of the bend in the strain ξ"), default=0.5, ge=0, le=1, advanced=True)
    eta: float | None = number(ETA_LABEL, default=None, ge=0, le=1, advanced=True, hint=_("Empty means 0.6 − 0.01 Zc."))
    tip_modulus_kpa: float | None = number(
        TIP_MODULUS_LABEL, "kPa", default=None, ge=1, le=1e9, advanced=True, hint=_("Empty means from NL.")
    )
    shaft_grout_modulus_kpa: float = number(
        _("Modulus of the grout around the shaft Es"), "kPa", default=2e6, ge=0, le=1e8, advanced=True
    )
    base_grout_modulus_kpa: float = number(
        _("Modulus of the grout in the base Ep"), "kPa", default=6e6, ge=0, le=1e8, advanced=True
    )
    shaft_rigidity_kn: float | None = number(
        _("Axial rigidity of the shaft Cs"), "kN", default=None, ge=1, le=1e14, advanced=True, hint=_("With its grout.")
    )
    base_rigidity_kn: float | None = number(
        _("Axial rigidity of the base Cp"), "kN", default=None, ge=1, le=1e14, advanced=True, hint=_("With its grout.")
    )
    alpha: float | None = number(
        _("Reduction for a thin layer α"),
        default=None,
        ge=0,
        le=1,
        advanced=True,
        hint=_("Your own, for the Hyper-MEGA formula's Ruo."),
    )
    coefficients: Coefficients = field(
        _("The Hyper-MEGA formula's coefficients"), default=Coefficients(), advanced=True
    )
