"""The shaft's limiting friction by each standard, stretch by stretch."""

import math
from dataclasses import dataclass
from typing import Literal

from calculations.methods.capacity.coefficients import Rules, Term
from calculations.methods.core.ground_steps import GroundSteps
from foundations.domain.ground import Stratum
from foundations.domain.pile import Piece, Pile
from foundations.domain.section import Section
from foundations.domain.text import Text, _

Diameter = Literal["shaft", "node", "bore"]


@dataclass(frozen=True)
class Stretch:
    piece: Piece
    diameter_m: float
    friction_kpa: float

    @property
    def resistance_kn(self) -> float:
        return math.pi * self.diameter_m * self.piece.length_m * self.friction_kpa


def working_diameter_m(basis: Diameter, section: Section, bore_m: float) -> float:
    return {"shaft": section.diameter_m, "node": section.widest_m, "bore": bore_m}[basis]


def write_shaft(pile: Pile, basis: Diameter, ground: GroundSteps, rules: Rules) -> list[Stretch]:
    """Every piece of the pile from the head down, those without friction too."""
    base_m = rules.get("frictionless_base_m", 0.0)
    base_top_m = pile.depth_at(pile.length_m - base_m)
    stretches = []
    for piece in pile.pieces(ground, [base_top_m]):
        in_base = (piece.top_m + piece.bottom_m) / 2 > base_top_m
        friction_kpa = _write_friction(piece, in_base, pile, ground, rules)
        stretch = Stretch(piece, working_diameter_m(basis, piece.section, piece.bore_m), friction_kpa)
        if friction_kpa:
            label = _("Shaft resistance, {top}–{bottom} m", top=piece.top_m, bottom=piece.bottom_m)
            inputs = {"D": stretch.diameter_m, "l": piece.length_m, "f": friction_kpa}
            rules.work.step("R_f_i", label, stretch.resistance_kn, "kN", "π * D * l * f", inputs)
        stretches.append(stretch)
    return stretches


def _write_friction(piece: Piece, in_base: bool, pile: Pile, ground: GroundSteps, rules: Rules) -> float:
    work, stratum = rules.work, piece.stratum
    if stratum is None:
        return 0.0
    label = _("Limiting friction, {top}–{bottom} m", top=piece.top_m, bottom=piece.bottom_m)
    found: Term | Text | float
    if piece.is_friction_cut:
        found = _("Within the friction cut.")
    elif in_base:
        found = _("Within the base, whose friction is counted with the tip.")
    elif stratum.layer.no_support:
        found = _("The layer gives no support.")
    elif stratum.layer.friction_kpa is not None:
        found = stratum.layer.friction_kpa
    else:
        found = _by_standard(piece, stratum, pile, ground, rules)

    if isinstance(found, Text):
        return work.step("f", label, 0.0, "kPa", origin="derived", note=found)
    if isinstance(found, Term):
        friction_kpa = found.write("f", label, "kPa")
    else:
        friction_kpa = work.step(
            "f", label, found, "kPa", origin="given" if rules.standard == "direct" else "overridden"
        )
    coating_kpa = piece.section.coating_friction_kpa
    if coating_kpa is None:
        return friction_kpa
    label, inputs = _("Friction through the slip coating"), {"f": friction_kpa, "τ": coating_kpa}
    return work.step("f", label, min(friction_kpa, coating_kpa), "kPa", "min(f, τ)", inputs)


def _by_standard(piece: Piece, stratum: Stratum, pile: Pile, ground: GroundSteps, rules: Rules) -> Term | Text:
    """The friction, or the reason why there is none."""
    if stratum.group in ("fill", "organic"):
        return _("Fill and organic soil give no friction unless the layer has its own.")
    if rules.standard == "direct":
        reason = _("No limiting friction is given for {layer}, so it carries nothing.", layer=stratum.name)
        rules.work.warn(reason)
        return reason
    ratio = None
    if rules.standard == "hyper-mega" and piece.section.is_nodular:
        ratio = pile.enlargement_ratio if piece.is_enlarged else 1.0
    if stratum.group == "sandy":
        return _sandy(ground.n_value(stratum), ratio, rules)
    if rules.standard == "highway-2012" and stratum.layer.qu_kpa is None:
        n_value = ground.n_value(stratum)
        if n_value <= rules["soft_clay_n"]:
            return _("N is too low to estimate the friction from. A measured qu would count.")
        return Term(rules, "N", n_value).times("clayey_per_n").at_most("highest_clayey_kpa")
    return _clayey(ground.qu_kpa(stratum), ratio, rules)


def _sandy(n_value: float, nodular_ratio: float | None, rules: Rules) -> Term | Text:
    if "least_sandy_n" in rules and n_value < rules["least_sandy_n"]:
        return _("N is below the least that gives friction.")
    term = Term(rules, "N", n_value).at_most("highest_sandy_n")
    if nodular_ratio is None:
        term.times("sandy_per_n")
    else:
        term.times("nodular_sandy_per_n").plus("nodular_sandy_kpa").scaled("ω", nodular_ratio)
    return term.at_most("highest_sandy_kpa")


def _clayey(qu_kpa: float, nodular_ratio: float | None, rules: Rules) -> Term | Text:
    if "least_qu_kpa" in rules and qu_kpa < rules["least_qu_kpa"]:
        return _("qu is below the least that gives friction.")
    term = Term(rules, "q_u", qu_kpa).at_most("highest_qu_kpa")
    if nodular_ratio is None:
        term.times("clayey_per_qu")
    else:
        term.times("nodular_clayey_per_qu").plus("nodular_clayey_kpa").scaled("ω", nodular_ratio)
    return term.at_most("highest_clayey_kpa")
