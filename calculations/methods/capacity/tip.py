"""The tip's ultimate pressure qd by each standard, before any reduction for a thin layer."""

from calculations.methods.capacity import standards
from calculations.methods.capacity.coefficients import Coefficients, Rules, Term
from calculations.methods.capacity.standards import STANDARD_LABELS, Standard
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.result import Origin
from foundations.domain.errors import InputError
from foundations.domain.ground import Stratum
from foundations.domain.pile import CONSTRUCTION_LABELS, Pile
from foundations.domain.schema import Model, choice, field, number
from foundations.domain.text import _

QD_LABEL = _("Ultimate tip pressure qd")
TIP_N_LABEL = _("N at the tip")
# What is usually meant by a bearing layer.
BEARING_SAND_N = 30.0
HARD_CLAY_QU_KPA = 400.0


class TipOptions(Model):
    standard: Standard | None = choice(
        _("Standard"),
        STANDARD_LABELS,
        default=None,
        hint=_("Empty means Notification 1113 for driven, prebored and cast-in-place piles, else highway bridges."),
    )
    qd_kpa: float | None = number(
        QD_LABEL, "kPa", default=None, ge=0, le=1e5, hint=_("Replaces the standard's, and is needed where it has none.")
    )
    tip_n: float | None = number(
        TIP_N_LABEL, default=None, ge=0, le=1000, advanced=True, hint=_("Replaces the N taken from the log.")
    )
    coefficients: Coefficients = field(_("The standard's coefficients"), default=Coefficients(), advanced=True)


def write_tip_pressure(
    options: TipOptions, pile: Pile, ground: GroundSteps, rules: Rules, path: str = "options"
) -> float:
    """qd in kPa. `path` leads to the options."""
    work, stratum = rules.work, ground.stratum_at(pile.tip_depth_m)
    formula, inputs = "z_h + L", {"z_h": pile.head_depth_m, "L": pile.length_m}
    if pile.batter_deg:
        formula, inputs["θ"] = "z_h + L * cos(deg(θ))", pile.batter_deg
    note = _("In {layer}.", layer=stratum.name)
    work.step("z_p", _("Depth of the tip"), pile.tip_depth_m, "m", formula, inputs, note=note)
    if stratum.layer.no_support:
        note = _("The tip stands in {layer}, which gives no support.", layer=stratum.name)
        work.warn(note)
        return work.step("q_d", QD_LABEL, 0.0, "kPa", origin="derived", note=note)
    if options.qd_kpa is not None:
        origin: Origin = "given" if rules.standard == "direct" else "overridden"
        return work.step("q_d", QD_LABEL, options.qd_kpa, "kPa", origin=origin)
    if rules.standard == "direct":
        raise InputError.at(f"{path}.qd_kpa", _("Enter qd, or choose a standard that gives it."))
    if stratum.group in ("fill", "organic"):
        work.warn(_("The tip stands in {layer}, which no standard takes for a bearing layer.", layer=stratum.name))
    rule = {"notification-1113": _notification, "hyper-mega": _hyper_mega, "highway-2012": _highway}[rules.standard]
    qd_kpa = rule(options.tip_n, pile, stratum, ground, rules)
    if qd_kpa is None:
        message = _(
            "“{standard}” has no qd for this construction ({construction}) with the tip in {layer}. "
            "Enter qd, or 0 to leave the tip out.",
            standard=rules.source,
            construction=CONSTRUCTION_LABELS[pile.construction],
            layer=stratum.name,
        )
        raise InputError.at(f"{path}.qd_kpa", message)
    return qd_kpa


def _notification(tip_n: float | None, pile: Pile, _at: Stratum, ground: GroundSteps, rules: Rules) -> float | None:
    if "tip_per_n" not in rules:
        return None
    if tip_n is None:
        diameter_m = pile.tip_section.diameter_m
        top_m = pile.tip_depth_m - rules["diameters_above_tip"] * diameter_m
        bottom_m = pile.tip_depth_m + rules["diameters_below_tip"] * diameter_m
        tip_n = ground.mean_n(top_m, bottom_m, "N_bar", TIP_N_LABEL, source=rules.source)
        _warn_of_no_support(top_m, bottom_m, ground)
    else:
        rules.work.step("N_bar", TIP_N_LABEL, tip_n, origin="overridden")
    return _from_n(tip_n, rules)


def _hyper_mega(tip_n: float | None, pile: Pile, stratum: Stratum, ground: GroundSteps, rules: Rules) -> float:
    rules.add(standards.HYPER_MEGA_SANDY_TIP if stratum.group == "sandy" else standards.HYPER_MEGA_CLAYEY_TIP)
    if tip_n is None:
        tip_n = _hyper_mega_n(pile, ground, rules)
    else:
        rules.work.step("N_bar", TIP_N_LABEL, tip_n, origin="overridden")
    ratio, per_n, exponent = pile.enlargement_ratio, rules["tip_per_n"], rules["enlargement_exponent"]
    inputs = {"k_p": per_n, "ω": ratio, "m": exponent, "k_b": rules["base_friction_per_n"]}
    factor = per_n * ratio**exponent + inputs["k_b"] * ratio
    rules.work.step("α_p", _("Tip factor"), factor, "kPa", "k_p * ω**m + k_b * ω", inputs, source=rules.source)
    term = Term(rules, "N_bar", tip_n).at_most("highest_tip_n").scaled("α_p", factor)
    return term.at_most("highest_qd_kpa").write("q_d", QD_LABEL, "kPa")


def _hyper_mega_n(pile: Pile, ground: GroundSteps, rules: Rules) -> float:
    work, tip_m, node_m = rules.work, pile.tip_depth_m, pile.tip_section.widest_m
    inputs = {"ω": pile.enlargement_ratio, "D_o": node_m}
    bore_m = work.step("D_p", _("Diameter of the grouted base"), pile.enlarged_bore_m, "m", "ω * (D_o + 0.05)", inputs)
    top_m, bottom_m = tip_m - rules["length_above_tip_m"], tip_m + node_m + bore_m
    upper = ground.mean_n(top_m, tip_m, "N_U", _("Mean N above the tip"), source=rules.source)
    lower = ground.mean_n(tip_m, bottom_m, "N_L", _("Mean N over Do + Dp below the tip"), source=rules.source)
    _warn_of_no_support(top_m, bottom_m, ground)
    weight = rules["lower_n_weight"]
    formula, inputs = "(N_U + w_L * N_L) / (1 + w_L)", {"N_U": upper, "N_L": lower, "w_L": weight}
    mean = (upper + weight * lower) / (1 + weight)
    return work.step("N_bar", TIP_N_LABEL, mean, "", formula, inputs, source=rules.source)


def _highway(tip_n: float | None, pile: Pile, stratum: Stratum, ground: GroundSteps, rules: Rules) -> float | None:
    if stratum.group == "clayey" and "tip_per_qu" in rules:
        qu_kpa = ground.qu_kpa(stratum)
        if qu_kpa < HARD_CLAY_QU_KPA:
            rules.work.warn(
                _(
                    "The qd is meant for hard clay, with qu of about 400 kPa or more; {layer} is softer.",
                    layer=stratum.name,
                )
            )
        return Term(rules, "q_u", qu_kpa).times("tip_per_qu").at_most("highest_qd_kpa").write("q_d", QD_LABEL, "kPa")
    if stratum.group != "sandy":
        return None
    is_gravel = stratum.layer.soil == "gravel"
    if pile.construction in standards.HIGHWAY_GROUTED:
        rules.add(standards.HIGHWAY_GROUTED_GRAVEL_TIP if is_gravel else standards.HIGHWAY_GROUTED_SAND_TIP)
    elif pile.construction != "cast-in-place" and "tip_per_n" not in rules:
        return None
    if tip_n is None:
        note = _("The N of the layer at the tip.")
        tip_n = rules.work.step("N_bar", TIP_N_LABEL, ground.n_value(stratum), origin="derived", note=note)
    else:
        rules.work.step("N_bar", TIP_N_LABEL, tip_n, origin="overridden")
    if "tip_per_n" in rules:
        if tip_n < BEARING_SAND_N:
            rules.work.warn(_("The qd is meant for a bearing layer, with N of 30 or more; the tip has {n}.", n=tip_n))
        return _from_n(tip_n, rules)
    if is_gravel and tip_n >= rules["dense_gravel_n"]:
        term = Term(rules, "q_d_g", rules["dense_gravel_qd_kpa"])
    elif tip_n >= rules["bearing_sand_n"]:
        term = Term(rules, "q_d_s", rules["bearing_sand_qd_kpa"])
    else:
        return None
    return term.at_most("highest_qd_kpa").write("q_d", QD_LABEL, "kPa")


def _from_n(tip_n: float, rules: Rules) -> float:
    term = Term(rules, "N_bar", tip_n).at_most("highest_tip_n").times("tip_per_n")
    return term.at_most("highest_qd_kpa").write("q_d", QD_LABEL, "kPa")


def _warn_of_no_support(top_m: float, bottom_m: float, ground: GroundSteps) -> None:
    layers = [stratum.name for stratum in ground.strata_between(top_m, bottom_m) if stratum.layer.no_support]
    if layers:
        ground.work.warn(
            _("The N at the tip counts ground that gives no support: {layers}. Consider a lower N.", layers=layers)
        )
