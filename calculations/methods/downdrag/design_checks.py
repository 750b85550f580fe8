"""The checks of the building, road and port standards, as Takahashi 1985 (§2.2) reports them."""

from dataclasses import dataclass
from itertools import pairwise

from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.downdrag.bearing import warn_of_no_support, write_bearing_share
from calculations.methods.downdrag.forces import AxialForce
from calculations.methods.downdrag.groups import Dragged, GroupRule, write_groups
from calculations.methods.downdrag.options import RULE_LABELS, RuleName
from calculations.methods.downdrag.shaft import ShaftSteps
from calculations.methods.downdrag.sheet import Sheet
from calculations.methods.downdrag.stretches import Stretch, between
from foundations.domain.errors import InputError
from foundations.domain.pile import Piece
from foundations.domain.text import _

SOURCE = TAKAHASHI.section("2.2")


@dataclass(frozen=True)
class Rule:
    """Formulas in W or R_a (load), P (the section's force), R_p (tip), R_F (shaft below) and R_σ (material)."""

    group: GroupRule
    load: str
    ground_limit: str | None
    material_limit: str
    material_demand: str = "P"


RULES: dict[RuleName, Rule] = {
    "building-1960": Rule("block-2.2", "W", "R_p", "R_σ"),
    "building-1974": Rule("endo", "W", "(R_p + R_F) / 1.2", "R_σ"),
    "road-1964": Rule("block-2.4", "W", "(R_p + R_F) / 1.5", "R_σ"),
    "road-1976": Rule("endo", "W", None, "R_σ / 1.2", "min(P, R_p)"),
    "port-1967": Rule("block-2.4", "R_a", "R_p / 1.5", "R_σ"),
    "port-1979": Rule("block-2.4", "R_a", "R_p / 1.2", "R_σ"),
}


def write_design_checks(
    shaft: ShaftSteps,
    stretches: list[Stretch],
    force: AxialForce,
    tip_kn: float | None,
    *,
    shape_factor: float = 1.0,
    consolidating_top_m: float = 0.0,
) -> None:
    """Reduce a single pile's drag for its group, and check it. `tip_kn` is None where qd is not known."""
    options, work = shaft.options, shaft.work
    load_kn, neutral_m = options.head_load_kn, force.neutral_m or 0.0
    drag_kn = max(force.max_kn - load_kn, 0.0)
    in_group_kn = write_groups(shaft, Dragged(between(stretches, 0.0, neutral_m), drag_kn, consolidating_top_m))
    share = write_bearing_share(shaft, tip_kn or 0.0)
    warn_of_no_support(shaft, neutral_m)
    work.section(_("Design checks"))
    forces_kn = [force.greatest_kn(*ends_m) for ends_m in pairwise(shaft.pile.section_depths_m)]
    if options.design_rule == "none":
        for index, force_kn in enumerate(forces_kn):
            shaft.sections.check_stress(index, force_kn)
        return
    if not load_kn:
        work.warn(_("There is no head load, so the checks are of the drag alone."))
    names = list(RULES) if options.design_rule == "all" else [options.design_rule]
    sheet = Sheet(work, {"W": load_kn, "λ": shape_factor})
    if tip_kn is not None:
        note = _("The tip's area times qd.")
        sheet.known["R_p"] = work.step("R_p", _("Ultimate tip resistance"), tip_kn, "kN", origin="derived", note=note)
        if share < 1:
            sheet.known["α"] = share
            sheet.derive("R_p_α", _("Tip resistance"), "kN", "α * R_p")
    if any("R_F" in (RULES[name].ground_limit or "") for name in names):
        _write_support(shaft, neutral_m, sheet)
    if any(RULES[name].load == "R_a" for name in names):
        _write_allowable_load(shaft, sheet)
    strengths_kn = _write_strengths(shaft, sheet)
    for name in names:
        rule_kn = in_group_kn.get(RULES[name].group, drag_kn)
        sheet.known["P_NF"] = rule_kn
        _check_ground(name, sheet)
        for index, strength_kn in strengths_kn.items():
            reaching_kn = max(forces_kn[index] - load_kn, 0.0) * (rule_kn / drag_kn if drag_kn else 0.0)
            sheet.known |= {"R_σ": strength_kn, "P_NF": reaching_kn}
            _check_section(name, index, sheet)


def _check_ground(name: RuleName, sheet: Sheet) -> None:
    rule, work, title = RULES[name], sheet.work, RULE_LABELS[name]
    demand_kn = sheet.derive("P", _("Load and drag: {rule}", rule=title), "kN", f"{rule.load} + P_NF", SOURCE)
    key, label = f"{name.replace('-', '_')}_ground", _("Bearing with drag: {rule}", rule=title)
    # Only the ground's limit takes the reduced tip: in a section's demand it would lower the force.
    tip = "R_p_α" if "R_p_α" in sheet.known else "R_p"
    tip_kn = sheet.known.get(tip)
    if rule.ground_limit is None:
        if isinstance(tip_kn, float) and demand_kn > tip_kn:
            work.warn(
                _("Load and drag pass the tip's resistance. The 1976 road guide allows that: check the settlement.")
            )
    elif tip_kn is None:
        work.check(key, label, demand_kn, None, "kN", source=SOURCE, note=_("Give qd to make this check."))
    else:
        formula = rule.ground_limit.replace("R_p", tip)
        limit_kn = sheet.derive("R_d", _("Limit of the ground: {rule}", rule=title), "kN", formula, SOURCE)
        work.check(key, label, demand_kn, limit_kn, "kN", source=SOURCE)


def _check_section(name: RuleName, index: int, sheet: Sheet) -> None:
    rule, named = RULES[name], {"rule": RULE_LABELS[name], "number": index + 1}
    demand = rule.material_demand if "R_p" in sheet.known else "P"
    formula = demand.replace("P", f"{rule.load} + P_NF")
    demand_kn = sheet.derive("P", _("Force in section {number}: {rule}", **named), "kN", formula, SOURCE)
    limit_kn = sheet.derive("R_d", _("Limit of section {number}: {rule}", **named), "kN", rule.material_limit, SOURCE)
    key, label = f"{name.replace('-', '_')}_section_{index + 1}", _("Strength of section {number}: {rule}", **named)
    sheet.work.check(key, label, demand_kn, limit_kn, "kN", source=SOURCE)


def _write_strengths(shaft: ShaftSteps, sheet: Sheet) -> dict[int, float]:
    strengths_kn = {}
    for index, section in enumerate(shaft.pile.sections):
        if section.strength_kpa is None:
            shaft.work.warn(_("Section {number} has no stress limit, so its stress is not checked.", number=index + 1))
            continue
        sheet.known |= {"σ_a": section.strength_kpa, "A": shaft.sections.area_m2(index)}
        label = _("Compressive strength of section {number}", number=index + 1)
        strengths_kn[index] = sheet.derive("R_σ", label, "kN", "σ_a * A")
    return strengths_kn


def _write_allowable_load(shaft: ShaftSteps, sheet: Sheet) -> None:
    options, label = shaft.options, _("Allowable long-term load")
    if options.allowable_load_kn is None:
        shaft.work.warn(_("The port standards add the drag to the allowable load; the head load stands in for it."))
        sheet.known["R_a"] = shaft.work.step("R_a", label, options.head_load_kn, "kN", origin="assumed")
    elif options.allowable_load_kn < options.head_load_kn:
        message = _("The head load, {load} kN, is already above this.", load=options.head_load_kn)
        raise InputError.at("options.allowable_load_kn", message)
    else:
        sheet.known["R_a"] = shaft.work.step("R_a", label, options.allowable_load_kn, "kN")


def _write_support(shaft: ShaftSteps, neutral_m: float, sheet: Sheet) -> None:
    pieces, label = shaft.pieces(neutral_m, shaft.pile.tip_depth_m), _("Friction below the neutral point")
    sheet.known |= {
        "ψ_i": [shaft.perimeter_m(piece) for piece in pieces],
        "f_i": [_support_kpa(shaft, piece) for piece in pieces],
        "l_i": [piece.length_m for piece in pieces],
    }
    sheet.derive("R_F", label, "kN", "λ * sum(ψ_i * f_i * l_i)" if pieces else "0", TAKAHASHI.eq("2.6"))


def _support_kpa(shaft: ShaftSteps, piece: Piece) -> float:
    """The friction for drag is cautiously high, so it never counts as support."""
    stratum = piece.stratum
    if piece.is_friction_cut or (stratum and stratum.layer.no_support):
        return 0.0
    friction_kpa = stratum.layer.friction_kpa if stratum else None
    if friction_kpa is None:
        friction_kpa = shaft.whole_shaft_kpa()
    if friction_kpa is None and stratum:
        try:
            friction_kpa = shaft.strength_kpa(stratum)
        except InputError:
            shaft.work.warn(_("The friction of {layer} is not known, so it gives no support.", layer=stratum.name))
    coating_kpa = piece.section.coating_friction_kpa
    return min(friction_kpa or 0.0, float("inf") if coating_kpa is None else coating_kpa)
