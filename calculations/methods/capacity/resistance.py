"""The ultimate resistance Ru = α·qd·A + Σ U·l·f, for `capacity` and for the methods that build on it."""

import math
from dataclasses import dataclass

from calculations.methods.capacity.bearing_layer import BearingLayerOptions, write_bearing_layer
from calculations.methods.capacity.coefficients import Rules
from calculations.methods.capacity.shaft import Diameter, Stretch, working_diameter_m, write_shaft
from calculations.methods.capacity.tip import TipOptions, write_tip_pressure
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.sources import THIN_LAYER
from calculations.methods.core.working import Working
from foundations.domain.pile import Pile
from foundations.domain.schema import choice
from foundations.domain.text import _

TIP_LABEL = _("Tip resistance")
SHAFT_LABEL = _("Shaft resistance")
ULTIMATE_LABEL = _("Ultimate capacity")


class ResistanceOptions(BearingLayerOptions, TipOptions):
    working_diameter: Diameter | None = choice(
        _("Diameter for the tip area and the perimeter"),
        {"shaft": _("The shaft's"), "node": _("The node's"), "bore": _("The bore's or column's")},
        default=None,
        advanced=True,
        hint=_("Default: the node for Hyper-MEGA, the column of a highway soil-cement pile, else the shaft."),
    )


@dataclass(frozen=True)
class Tip:
    qd_kpa: float
    alpha: float
    area_m2: float

    @property
    def resistance_kn(self) -> float:
        return self.alpha * self.qd_kpa * self.area_m2


@dataclass(frozen=True)
class Resistance:
    rules: Rules
    tip: Tip
    stretches: list[Stretch]

    @property
    def shaft_kn(self) -> float:
        return math.fsum(stretch.resistance_kn for stretch in self.stretches)

    @property
    def ultimate_kn(self) -> float:
        return self.tip.resistance_kn + self.shaft_kn


def write_tip(
    options: ResistanceOptions, pile: Pile, ground: GroundSteps, work: Working, path: str = "options"
) -> tuple[Tip, Rules]:
    """Write the sections on the tip. `path` leads to the options. Start a new section afterwards."""
    work.section(_("Tip pressure"))
    rules = Rules(options.standard, pile.construction, options.coefficients, work)
    qd_kpa = write_tip_pressure(options, pile, ground, rules, path)
    alpha = 1.0
    if qd_kpa and ground.stratum_at(pile.tip_depth_m).group == "sandy":
        work.section(_("Thickness of the bearing layer"))
        alpha = write_bearing_layer(options, pile, qd_kpa, ground, work).alpha
    elif options.alpha is not None:
        alpha = work.step("α", _("Reduction for a thin layer α"), 1.0, override=options.alpha)

    work.section(TIP_LABEL)
    diameter_m = working_diameter_m(_basis(options, pile, rules), pile.tip_section, pile.tip_bore_m)
    tip = Tip(qd_kpa, alpha, PileSteps(pile, work).tip_area_m2(diameter_m))
    inputs = {"α": alpha, "q_d": qd_kpa, "A_p": tip.area_m2}
    work.step("R_p", TIP_LABEL, tip.resistance_kn, "kN", "α * q_d * A_p", inputs, source=THIN_LAYER.section("2.1"))
    _warn_of_the_pile(pile, rules, work)
    return tip, rules


def write_resistance(
    options: ResistanceOptions, pile: Pile, ground: GroundSteps, work: Working, path: str = "options"
) -> Resistance:
    """Write the sections on the tip and the shaft. `path` leads to the options. Start a new section afterwards."""
    work.cite(THIN_LAYER)
    tip, rules = write_tip(options, pile, ground, work, path)
    work.section(SHAFT_LABEL)
    resistance = Resistance(rules, tip, write_shaft(pile, _basis(options, pile, rules), ground, rules))
    parts_kn = [stretch.resistance_kn for stretch in resistance.stretches if stretch.friction_kpa] or [0.0]
    work.step("R_f", SHAFT_LABEL, resistance.shaft_kn, "kN", "sum(R_f_i)", {"R_f_i": parts_kn})
    work.section(ULTIMATE_LABEL)
    inputs = {"R_p": tip.resistance_kn, "R_f": resistance.shaft_kn}
    work.step(
        "R_u", ULTIMATE_LABEL, resistance.ultimate_kn, "kN", "R_p + R_f", inputs, source=THIN_LAYER.section("2.1")
    )
    return resistance


def _basis(options: ResistanceOptions, pile: Pile, rules: Rules) -> Diameter:
    if options.working_diameter:
        return options.working_diameter
    if rules.standard == "hyper-mega":
        return "node"
    return "bore" if rules.standard == "highway-2012" and pile.construction == "soil-cement" else "shaft"


def _warn_of_the_pile(pile: Pile, rules: Rules, work: Working) -> None:
    section = pile.tip_section
    if rules.standard == "hyper-mega" and not (pile.construction == "prebored" and section.is_nodular):
        work.warn(_("The Hyper-MEGA formula is for prebored piles with a nodular section at the tip."))
    if pile.construction == "soil-cement" and pile.tip_bore_m <= section.diameter_m:
        work.warn(_("No bore diameter is given, so the soil-cement column is taken as no wider than the pipe."))
    if pile.construction == "driven" and section.wall_m and pile.plugging_ratio == 1:
        work.warn(_("The tip is taken as closed. For an open pipe, give the pile a plugging ratio."))
    if pile.batter_deg:
        work.warn(_("The pile leans: its capacity is along its axis, and so must the loads be."))
