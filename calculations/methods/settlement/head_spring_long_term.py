"""The head spring of a Hyper-MEGA pile under its long-term load (JSCA, section 5)."""

import math

from calculations.methods.capacity.resistance import ULTIMATE_LABEL, ResistanceOptions, write_resistance
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.method import Case, Method
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.sources import JSCA
from calculations.methods.core.working import Working
from calculations.methods.settlement.long_term.options import (
    ETA_LABEL,
    SHARE_LABEL,
    TIP_CAPACITY_LABEL,
    TIP_MODULUS_LABEL,
    TIP_N_LABEL,
    LongTermSpringOptions,
)
from calculations.methods.settlement.long_term.scatter import draw_ranges, write_scatter
from calculations.methods.settlement.long_term.shape import BASE_LENGTH_M, SOURCE, Shape, write_shape
from foundations.domain.errors import InputError
from foundations.domain.ground import DEPTH_TOLERANCE_M
from foundations.domain.pile import Pile
from foundations.domain.text import _

KN_PER_MM2 = 1e6  # kPa
# Where the η of the paper's load tests lie, section 4.
LEAST_TESTED_ETA = 0.3

SPRING_LABEL = _("Head spring under long-term load Kao")


def compute(case: Case[LongTermSpringOptions], work: Working) -> None:
    options, pile, ground = case.options, case.require_pile(), GroundSteps(case.require_boring(), work)
    _check_range(pile, ground, work)
    work.section(_("The pile and its grout"))
    shape = write_shape(options, pile, work)
    ultimate_kn = _write_ultimate(options, pile, ground, work)

    work.section(_("The tip's share of the load"))
    bottom_m = pile.tip_depth_m + pile.tip_section.widest_m + shape.base_diameter_m
    tip_n = ground.mean_n(
        pile.tip_depth_m, bottom_m, "N_L", TIP_N_LABEL, source=JSCA.section("2"), override=options.tip_n
    )
    tip_kn = _write_tip_capacity(options, pile, tip_n, ground, work)
    if ultimate_kn < tip_kn or not ultimate_kn:
        message = _(
            "The ultimate capacity Ruo, {ultimate} kN, must be above zero and no less than its own part at the tip, "
            "Rup = {tip} kN. Enter the capacity, or a lower Rup.",
            ultimate=ultimate_kn,
            tip=tip_kn,
        )
        raise InputError.at("options.ultimate_capacity_kn", message)
    inputs = {"R_up": tip_kn, "R_uo": ultimate_kn}
    share = 0.6 * tip_kn / ultimate_kn
    share = work.step(
        "λ_a", SHARE_LABEL, share, "", "0.6 * R_up / R_uo", inputs, source=JSCA.section("2"), override=options.tip_share
    )

    work.section(_("Head spring"))
    flexibilities = {
        "δ_b": _write_body_flexibility(options, pile, shape, share, work),
        "δ_p": _write_tip_flexibility(options, shape, tip_n, share, work),
    }
    spring = 1 / sum(flexibilities.values())
    work.step("K_ao", SPRING_LABEL, spring, "kN/m", "1 / (δ_b + δ_p)", flexibilities, source=SOURCE)
    work.report("spring_kn_m", SPRING_LABEL, spring, "kN/m")
    work.report("tip_share", SHARE_LABEL, share)
    work.report("tip_n", TIP_N_LABEL, tip_n)
    work.report("ultimate_capacity_kn", ULTIMATE_LABEL, ultimate_kn, "kN")
    _write_settlement(options, spring, ultimate_kn, work)
    draw_ranges(options, spring, write_scatter(spring, work), ultimate_kn, work)


def _check_range(pile: Pile, ground: GroundSteps, work: Working) -> None:
    if pile.length_m <= BASE_LENGTH_M:
        raise InputError.at("pile.sections", _("This method needs a pile longer than its base of 2 m."))
    if pile.friction_cut_m > pile.length_m - BASE_LENGTH_M + DEPTH_TOLERANCE_M:
        raise InputError.at("pile.friction_cut_m", _("The friction cut must end at least 2 m above the tip."))
    if not (pile.construction == "prebored" and pile.tip_section.is_nodular):
        work.warn(_("The Hyper-MEGA formula is for prebored piles with a nodular section at the tip."))
    if pile.depth_at(pile.friction_cut_m) < -DEPTH_TOLERANCE_M:
        work.warn(_("The formula gives friction to the length above the ground. Enter that length as a friction cut."))
    if any(section.bore_diameter_m for section in pile.sections):
        work.warn(_("This method takes the bore as Do + 0.05 m, whatever bore the sections have."))
    if any(section.coating_friction_kpa is not None for section in pile.sections):
        work.warn(_("The formula does not know where a coating takes friction away. Enter it as a friction cut."))
    bearing = ground.stratum_at(pile.tip_depth_m)
    if bearing.layer.no_support:
        raise InputError.at(
            "pile.sections", _("The tip stands in {layer}, which gives no support.", layer=bearing.name)
        )


def _write_ultimate(options: LongTermSpringOptions, pile: Pile, ground: GroundSteps, work: Working) -> float:
    if options.ultimate_capacity_kn is not None:
        work.section(ULTIMATE_LABEL)
        return work.step("R_uo", ULTIMATE_LABEL, options.ultimate_capacity_kn, "kN", origin="overridden")
    by_formula = ResistanceOptions(standard="hyper-mega", alpha=options.alpha, coefficients=options.coefficients)
    resistance = write_resistance(by_formula, pile, ground, work)
    resistance.rules.warn_of_unused()
    return resistance.ultimate_kn


def _write_tip_capacity(
    options: LongTermSpringOptions, pile: Pile, tip_n: float, ground: GroundSteps, work: Working
) -> float:
    bearing = ground.stratum_at(pile.tip_depth_m)
    if bearing.group in ("fill", "organic"):
        work.warn(_("The paper knows sandy and clayey tips only; {layer} is taken as clayey.", layer=bearing.name))
    factor, exponent = (240, 1.5) if bearing.group == "sandy" else (210, 1.25)
    area_m2 = PileSteps(pile, work).tip_area_m2(pile.tip_section.widest_m, "A_np")
    return work.step(
        "R_up",
        TIP_CAPACITY_LABEL,
        factor * math.pow(pile.enlargement_ratio, exponent) * tip_n * area_m2,
        "kN",
        f"{factor} * ω**{exponent} * N_L * A_np",
        {"ω": pile.enlargement_ratio, "N_L": tip_n, "A_np": area_m2},
        source=JSCA.section("2"),
        override=options.tip_capacity_kn,
    )


def _write_body_flexibility(
    options: LongTermSpringOptions, pile: Pile, shape: Shape, share: float, work: Working
) -> float:
    cut_m, shaft_m, xi, source = pile.friction_cut_m, shape.shaft_length_m, options.xi, JSCA.section("4")
    label, inputs = _("Middle of the length that carries friction"), {"L_c": cut_m, "L_s": shaft_m}
    middle_m = work.step("Z_c", label, cut_m + shaft_m / 2, "m", "L_c + L_s / 2", inputs, source=source)
    eta = work.step(
        "η",
        ETA_LABEL,
        0.6 - 0.01 * middle_m,
        "",
        "0.6 - 0.01 * Z_c",
        {"Z_c": middle_m},
        source=source,
        override=options.eta,
    )
    if eta < 0:
        raise InputError.at(
            "options.eta", _("The pile is too long for the paper's η, which falls below zero. Enter η.")
        )
    if eta < LEAST_TESTED_ETA:
        work.warn(_("η is {eta:.2f}; the paper's load tests gave about 0.3 to 0.8.", eta=eta))
    loaded_m = cut_m + (xi + eta - xi * share - eta * share + 2 * share) * shaft_m / 2
    inputs |= {"ξ": xi, "η": eta, "λ_a": share, "L_p": BASE_LENGTH_M}
    return work.step(
        "δ_b",
        _("Shortening of the pile for a unit load"),
        loaded_m / shape.shaft_rigidity_kn + share * BASE_LENGTH_M / shape.base_rigidity_kn,
        "m/kN",
        "(L_c + (ξ + η - ξ * λ_a - η * λ_a + 2 * λ_a) * L_s / 2) / C_s + λ_a * L_p / C_p",
        inputs | {"C_s": shape.shaft_rigidity_kn, "C_p": shape.base_rigidity_kn},
        source=SOURCE,
    )


def _write_tip_flexibility(
    options: LongTermSpringOptions, shape: Shape, tip_n: float, share: float, work: Working
) -> float:
    modulus_kpa = work.step(
        "k_app",
        TIP_MODULUS_LABEL,
        (0.12 + 0.011 * tip_n) * KN_PER_MM2,
        "kPa",
        "(0.12 + 0.011 * N_L) * 10**6",
        {"N_L": tip_n},
        source=JSCA.section("3"),
        note=_("The paper's formula is in kN/mm². Its summary prints 0.125 for the 0.12 that it derives."),
        override=options.tip_modulus_kpa,
    )
    return work.step(
        "δ_p",
        _("Settlement of the tip for a unit load"),
        share * shape.base_diameter_m / (shape.base_area_m2 * modulus_kpa),
        "m/kN",
        "λ_a * D_p / (A_p * k_app)",
        {"λ_a": share, "D_p": shape.base_diameter_m, "A_p": shape.base_area_m2, "k_app": modulus_kpa},
        source=SOURCE,
    )


def _write_settlement(options: LongTermSpringOptions, spring: float, ultimate_kn: float, work: Working) -> None:
    load_kn, label = options.head_load_kn, _("Head settlement")
    if load_kn is None:
        if options.settlement_limit_mm is not None:
            raise InputError.at("options.head_load_kn", _("Enter the load under which the limit is to be checked."))
        return
    if load_kn > ultimate_kn:
        raise InputError.at(
            "options.head_load_kn", _("Above the pile's ultimate capacity, {limit} kN.", limit=ultimate_kn)
        )
    if load_kn > ultimate_kn / 3:
        work.warn(_("The spring holds at a third of the ultimate capacity. This load is higher and will settle more."))
    settlement_mm = work.step(
        "S", label, 1000 * load_kn / spring, "mm", "1000 * P / K_ao", {"P": load_kn, "K_ao": spring}
    )
    work.report("head_settlement_mm", label, settlement_mm, "mm")
    if options.settlement_limit_mm is not None:
        work.check("settlement", label, settlement_mm, options.settlement_limit_mm, "mm")


METHOD = Method(
    name="head-spring-long-term",
    title=_("Head spring under long-term load"),
    purpose=_("The vertical spring of a prebored nodular pile with a grouted base, by the JSCA hand formula."),
    family="settlement",
    sources=(JSCA,),
    options=LongTermSpringOptions,
    compute=compute,
)
