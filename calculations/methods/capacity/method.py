"""The ultimate and allowable vertical loads of a pile."""

from itertools import accumulate

from calculations.methods.capacity.allowable import LONG_TERM_LABEL, SHORT_TERM_LABEL, write_allowable
from calculations.methods.capacity.bearing_layer import ALPHA_LABEL
from calculations.methods.capacity.resistance import (
    SHAFT_LABEL,
    TIP_LABEL,
    ULTIMATE_LABEL,
    Resistance,
    ResistanceOptions,
    write_resistance,
)
from calculations.methods.capacity.standards import HIGHWAY_FRICTION_PILE
from calculations.methods.capacity.tip import QD_LABEL
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.method import Case, Method
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.sources import THIN_LAYER
from calculations.methods.core.working import Column, Working, depth_column
from foundations.domain.schema import flag, number
from foundations.domain.text import _


class CapacityOptions(ResistanceOptions):
    head_load_kn: float | None = number(
        _("Long-term load"), "kN", default=None, ge=0, le=1e7, hint=_("Checked against the allowable load.")
    )
    short_term_load_kn: float | None = number(
        _("Short-term load"), "kN", default=None, ge=0, le=1e7, hint=_("The whole load in an earthquake or a storm.")
    )
    friction_pile: bool = flag(
        _("Friction pile"), advanced=True, hint=_("Highway bridges: the safety factors are then 4 and 3, not 3 and 2.")
    )
    short_term_stress_factor: float = number(
        _("Short-term rise of the stress limit"),
        default=1.0,
        ge=1,
        le=3,
        advanced=True,
        hint=_("Where the sections' limits are long-term ones, usually 1.5 for steel and 2 for concrete."),
    )


def compute(case: Case[CapacityOptions], work: Working) -> None:
    options, pile, ground = case.options, case.require_pile(), GroundSteps(case.require_boring(), work)
    resistance = write_resistance(options, pile, ground, work)
    rules, sections = resistance.rules, PileSteps(pile, work)

    work.section(_("Allowable loads"))
    if rules.standard == "highway-2012" and options.friction_pile:
        rules.add(HIGHWAY_FRICTION_PILE)
    elif rules.standard == "highway-2012" and not resistance.tip.resistance_kn:
        work.warn(_("The tip bears nothing, yet the safety factors are an end-bearing pile's. Choose “Friction pile”."))
    long_kn, short_kn = write_allowable(resistance, sections, ground)
    rules.warn_of_unused()

    work.report("allowable_long_term_kn", LONG_TERM_LABEL, long_kn, "kN")
    work.report("allowable_short_term_kn", SHORT_TERM_LABEL, short_kn, "kN")
    work.report("ultimate_kn", ULTIMATE_LABEL, resistance.ultimate_kn, "kN")
    work.report("tip_resistance_kn", TIP_LABEL, resistance.tip.resistance_kn, "kN")
    work.report("shaft_resistance_kn", SHAFT_LABEL, resistance.shaft_kn, "kN")
    work.report("qd_kpa", QD_LABEL, resistance.tip.qd_kpa, "kPa")
    work.report("alpha", ALPHA_LABEL, resistance.tip.alpha)
    work.report("standard", _("Standard"), rules.source)

    for key, label, load_kn, limit_kn in (
        ("long_term_capacity", _("Long-term load"), options.head_load_kn, long_kn),
        ("short_term_capacity", _("Short-term load"), options.short_term_load_kn, short_kn),
    ):
        if load_kn is not None:
            work.check(key, label, load_kn, limit_kn, "kN", source=rules.source)
            if load_kn > resistance.ultimate_kn:
                work.warn(_("A load of {load} kN is above even the ultimate capacity.", load=load_kn))
    _check_stress(options, sections, work)
    _draw(resistance, work)


def _check_stress(options: CapacityOptions, sections: PileSteps, work: Working) -> None:
    """Every section takes the whole load: how much the shaft sheds under working loads is not known here."""
    loads_kn = {"P_l": options.head_load_kn, "P_s": options.short_term_load_kn}
    if all(load_kn is None for load_kn in loads_kn.values()):
        return
    work.section(_("Pile stress"))
    inputs = {name: load_kn or 0.0 for name, load_kn in loads_kn.items()} | {"k": options.short_term_stress_factor}
    force_kn = work.step(
        "N",
        _("Axial force that governs the stress"),
        max(inputs["P_l"], inputs["P_s"] / inputs["k"]),
        "kN",
        "max(P_l, P_s / k)",
        inputs,
        note=_("k is the short-term rise of the stress limit. Every section takes the whole force."),
    )
    for index in range(len(sections.pile.sections)):
        sections.check_stress(index, force_kn)


def _draw(resistance: Resistance, work: Working) -> None:
    stretches = resistance.stretches
    shed_kn = list(accumulate((stretch.resistance_kn for stretch in stretches), initial=0.0))
    ends = [(index, end) for index in range(len(stretches)) for end in (0, 1)]
    work.profile(
        "pile",
        _("Resistance along the pile"),
        depth_column([(stretches[i].piece.top_m, stretches[i].piece.bottom_m)[end] for i, end in ends]),
        Column("friction_kpa", _("Limiting friction"), "kPa", [stretches[i].friction_kpa for i, _end in ends]),
        Column("shaft_resistance_kn", _("Shaft resistance from the head"), "kN", [shed_kn[i + end] for i, end in ends]),
        Column(
            "axial_force_kn",
            _("Axial force at the ultimate load"),
            "kN",
            [resistance.ultimate_kn - shed_kn[i + end] for i, end in ends],
        ),
    )
    work.plot(_("Axial force at the ultimate load"), {"profile": "pile", "x": "axial_force_kn", "y": "depth_m"})
    work.plot(_("Limiting friction"), {"profile": "pile", "x": "friction_kpa", "y": "depth_m"})


METHOD = Method(
    name="capacity",
    title=_("Vertical capacity"),
    purpose=_("The ultimate and allowable loads by a standard's formulas, with the tip reduced on a thin layer."),
    family="capacity",
    sources=(THIN_LAYER,),
    options=CapacityOptions,
    compute=compute,
)
