"""Takahashi's method: a rigid pile in one layer, with shaft and tip both elastic-plastic."""

import numpy as np

from calculations.methods.core.method import Case, Method
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Working
from calculations.methods.downdrag.design_checks import write_design_checks
from calculations.methods.downdrag.forces import AxialForce, draw_pile, draw_springs, plunging, running_sum
from calculations.methods.downdrag.one_layer import OneLayer, OneLayerOptions, write_one_layer
from calculations.methods.downdrag.rigid_pile import RigidPile
from calculations.methods.downdrag.sheet import Sheet
from foundations.domain.text import _

SHAFT_STATES = {
    "I": _("The shaft has yielded nowhere."),
    "II": _("The shaft has yielded at the top."),
    "III": _("The shaft has yielded at the bottom."),
    "IV": _("The shaft has yielded at the top and at the bottom."),
}
TIP_STATES = {"A": _("The tip is elastic."), "B": _("The tip has yielded.")}
# A pile whose tip can take less than this share of the shaft's full friction is called a friction pile.
FRICTION_PILE_TIP_SHARE = 0.1
# The paper's field test with c = 2.6 fits poorly, and the one with c = 5 well (table 6.2).
SMALL_SETTLEMENT_RATIO = 4.0


def compute(case: Case[OneLayerOptions], work: Working) -> None:
    layer, load_kn = write_one_layer(case.options, case.require_pile(), case.boring, work), case.options.head_load_kn
    work.section(_("Ratios without dimension"))
    sheet = layer.start_sheet()
    full_kn, rigid = _write_ratios(layer, load_kn, sheet)
    work.section(_("Neutral point and forces"))
    note = _("{shaft} {tip}", shaft=SHAFT_STATES[rigid.case[:-1]], tip=TIP_STATES[rigid.case[-1]])
    work.finding("", _("Case"), rigid.case, source=TAKAHASHI.table("3.1"), note=note)
    penetration_mm = _write_penetration(rigid, sheet)
    neutral_m = layer.write_neutral_depth(rigid.neutral_height)
    max_kn = _write_forces(layer, rigid, sheet)

    depths_m = layer.mesh_m(rigid.corners(rigid.slip))
    heights = layer.heights(depths_m)
    drag, uniform = rigid.drag(heights, rigid.slip), np.ones_like(heights)
    force_kn = load_kn + full_kn * running_sum(-np.diff(heights), drag)
    residual_kn, force_kn[-1] = force_kn[-1] - full_kn * rigid.tip_force, full_kn * rigid.tip_force
    work.second_opinion(_("Force out of balance"), abs(residual_kn), unit="kN")
    force = AxialForce(depths_m, force_kn, neutral_m, max_kn)
    force.report(work)
    work.report("tip_penetration_mm", _("Penetration of the tip"), penetration_mm, "mm")
    work.report("case", _("Case"), rigid.case)
    layer.report_constants(neutral_m)
    _warn(rigid, work)
    write_design_checks(layer.shaft, layer.stretches, force, layer.tip.ultimate_kn)
    draw_pile(work, layer.shaft.pile, force, uniform * penetration_mm / 1000, heights * layer.settlement_m)
    limit_kpa = layer.friction_kpa * uniform
    draw_springs(work, depths_m, drag * limit_kpa, limit_kpa, layer.slip_modulus_kn_m3 * uniform)


def _write_ratios(layer: OneLayer, load_kn: float, sheet: Sheet) -> tuple[float, RigidPile]:
    full_kn = sheet.derive("F", _("Full friction on the shaft"), "kN", "ψ * L * f_m")
    c = sheet.derive("c", _("Settlement over the slip at yield"), "", "C_s * ρ_s / f_m", TAKAHASHI.eq("3.52"))
    sheet.derive("d", _("Tip stiffness ratio"), "", "A_prime * k_s * ρ_s / F", TAKAHASHI.eq("3.59"))
    sheet.derive("d_prime", _("Tip strength ratio"), "", "A_prime * q_d / F", TAKAHASHI.eq("3.62"))
    w = sheet.derive("w", _("Load ratio"), "", "W / F", TAKAHASHI.eq("3.51"))
    tip = layer.tip
    if load_kn >= full_kn + tip.resistance_kn:
        raise plunging(full_kn + tip.resistance_kn)
    stiffness_ratio = tip.stiffness_kn_m / (layer.perimeter_m * layer.length_m * layer.slip_modulus_kn_m3)
    return full_kn, RigidPile(c, stiffness_ratio, tip.resistance_kn / full_kn, w)


def _write_penetration(rigid: RigidPile, sheet: Sheet) -> float:
    label = _("Penetration of the tip")
    if rigid.c:
        sheet.known["d_prime"] = rigid.d_prime
        sheet.derive("ζ_0", _("Height of the neutral point over L"), "", rigid.formula, TAKAHASHI.table("3.1"))
        return sheet.derive("ρ_3", label, "mm", "1000 * ρ_s * ζ_0", TAKAHASHI.eq("3.56"))
    stiffness = "ψ * L * C_s"
    if rigid.case.endswith("B"):
        formula = f"1000 * (W - A_prime * q_d) / ({stiffness})" if rigid.d_prime else f"1000 * W / ({stiffness})"
    elif rigid.case == "IA":
        formula = f"1000 * W / ({stiffness} + A_prime * k_s)"
    else:
        formula = "1000 * (W - F) / (A_prime * k_s)"
    return sheet.derive("ρ_3", label, "mm", formula, note=_("Under the head load alone: the ground does not settle."))


def _write_forces(layer: OneLayer, rigid: RigidPile, sheet: Sheet) -> float:
    """Returns the greatest force, kN."""
    if rigid.case.endswith("B") and layer.tip.modulus_kn_m3:
        sheet.derive("R", _("Force at the tip"), "kN", "A_prime * q_d", TAKAHASHI.eq("3.49"))
    else:
        sheet.derive("R", _("Force at the tip"), "kN", "A_prime * k_s * ρ_3 / 1000", TAKAHASHI.eq("3.48"))
    if rigid.neutral_height is None:
        formula = "W"
    elif rigid.case[:-1] in ("II", "IV"):
        formula = "W + F * (1 - ζ_0 - 1 / (2 * c))"
    else:
        formula = "W + F * c / 2 * (1 - ζ_0)**2"
    return sheet.derive("P_max", _("Greatest axial force"), "kN", formula, TAKAHASHI.table("3.1"))


def _warn(rigid: RigidPile, work: Working) -> None:
    if rigid.case.endswith("B"):
        work.warn(_("The tip has yielded: the pile follows the ground down. Check its settlement."))
    if rigid.d_prime < FRICTION_PILE_TIP_SHARE:
        work.warn(_("This is a friction pile, for which the paper finds the method weak (§6.7)."))
    if rigid.c < SMALL_SETTLEMENT_RATIO:
        work.warn(_("The settlement is small, so the result rests on Cs and ks. The paper finds that weak (§6.7)."))


METHOD = Method(
    name="downdrag-takahashi",
    title=_("Downdrag by Takahashi's method"),
    purpose=_("The neutral point and the greatest force in a rigid pile in one settling layer, in closed form."),
    family="downdrag",
    sources=(TAKAHASHI,),
    options=OneLayerOptions,
    compute=compute,
    boring="optional",
)
