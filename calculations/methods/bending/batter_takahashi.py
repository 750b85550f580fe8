"""A batter pile bent by settling ground through its springs (Takahashi 1985, §9)."""

import math

import numpy as np

from calculations.methods.bending.batter import (
    batter_sine,
    line_load,
    overburden_kpa,
    warn_if_drag_is_left_out,
    width_at,
)
from calculations.methods.bending.chang import equivalent_pile, solve_chang
from calculations.methods.bending.options import BeamOptions, load_width_field
from calculations.methods.bending.outcome import warn_of_large_movement, write_outcome
from calculations.methods.bending.pile_beam import PileBeam
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.method import Case, Method
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working
from calculations.methods.ground_settlement import GroundSettlement, ground_settlement_field, write_ground_settlement
from calculations.solvers.arrays import Floats
from foundations.domain.errors import InputError
from foundations.domain.pile import Pile
from foundations.domain.schema import Model, number
from foundations.domain.text import _

ADVISED_LAYER_M = (2.0, 3.0)


class SettlingLoad(Model):
    ground_settlement: GroundSettlement = ground_settlement_field()
    load_layer_m: float = number(
        _("Load layer"),
        "m",
        default=0.0,
        ge=0,
        le=50,
        hint=_("The top ground, which presses on the pile and has no springs. 2 to 3 m, and none for a buried head."),
    )
    load_width_factor: float = load_width_field()


class BatterTakahashiOptions(BeamOptions, SettlingLoad):
    pass


def compute(case: Case[BatterTakahashiOptions], work: Working) -> None:
    pile, options, ground = case.require_pile(), case.options, GroundSteps(case.require_boring(), work)
    settling = write_ground_settlement(options.ground_settlement, ground, work)
    work.section(_("Load from the ground"))
    sine, layer_m = batter_sine(pile, work), _load_layer_m(pile, options.load_layer_m, work)
    warn_if_drag_is_left_out(options.drag_force_kn, work)
    beam = PileBeam(pile, ground, options, springs_from_m=layer_m, cuts_m=settling.kinks_m, springs_only_support=False)

    work.section(_("Load on the pile"))
    load_kn_m = _write_load(beam, ground, layer_m, options.load_width_factor, sine)
    across_m = settling.settlement_m(beam.depths_m) * sine
    inputs = {"S": 1000 * float(settling.settlement_m([max(layer_m, pile.head_depth_m)])[0]), "s_θ": sine}
    label = _("Ground movement across the pile, at the top of the springs")
    work.step("g_0", label, inputs["S"] * sine, "mm", "S * s_θ", inputs, source=TAKAHASHI.eq("9.1"))

    solution = beam.solve(load_kn_m=load_kn_m, ground_displacement_m=across_m)
    across = Column("ground_displacement_mm", _("Ground movement across the pile"), "mm", 1000 * across_m)
    greatest = write_outcome(beam, solution, across, settling.column(beam.depths_m))
    warn_of_large_movement(beam, solution.deflection - across_m)
    _compare_with_chang(beam, across_m, greatest.value)


def _load_layer_m(pile: Pile, layer_m: float, work: Working) -> float:
    if layer_m >= pile.tip_depth_m:
        raise InputError.at("options.load_layer_m", _("Must end above the tip, {depth} m.", depth=pile.tip_depth_m))
    thinnest_m, thickest_m = ADVISED_LAYER_M
    if 0 < pile.head_depth_m < layer_m:
        work.warn(_("The head is buried. The paper advises no load layer then, which gives a greater moment."))
    elif pile.head_depth_m <= 0 and not thinnest_m <= layer_m <= thickest_m:
        work.warn(_("The paper advises a load layer of 2 to 3 m where the head is not buried."))
    return work.step("z_p", _("Load layer"), layer_m, "m", source=TAKAHASHI.section("9.1"))


def _write_load(beam: PileBeam, ground: GroundSteps, layer_m: float, factor: float, sine: float) -> Floats:
    if layer_m <= max(beam.pile.head_depth_m, 0.0):
        return line_load(beam, np.zeros_like(beam.depths_m), layer_m)
    inputs = {"α": factor, "B": width_at(beam, layer_m), "σ_v": overburden_kpa(ground, layer_m), "s_θ": sine}
    label, foot_kn_m = _("Load at the foot of the load layer"), math.prod(inputs.values()) * sine
    beam.work.step("p", label, foot_kn_m, "kN/m", "α * B * σ_v * s_θ**2", inputs, source=TAKAHASHI.section("9.1"))
    stress_kpa = ground.total_stress_kpa(np.clip(beam.depths_m, 0.0, layer_m))
    return line_load(beam, factor * stress_kpa * sine**2, layer_m)


def _compare_with_chang(beam: PileBeam, across_m: Floats, moment_kn_m: float) -> None:
    """Ground that moves along a straight line bends a long pile only by leaving its head behind."""
    if beam.options.head == "free" or not across_m.any() or not (uniform := equivalent_pile(beam)):
        return
    work, top_m = beam.work, uniform.free_length_m
    reach_m = min(1 / uniform.beta, float(beam.nodes_m[-1]) - top_m)
    upper_m, lower_m = np.interp([top_m, top_m + reach_m], beam.nodes_m, across_m).tolist()
    inputs = {"g_0": 1000 * upper_m, "g_1": 1000 * lower_m, "l": reach_m}
    label, formula = _("Tilt of the ground's movement over the depth 1/β"), "(g_1 - g_0) / (1000 * l)"
    tilt_rad = work.step("ρ", label, (lower_m - upper_m) / reach_m, "rad", formula, inputs)
    inputs = {"y_0": beam.options.head_displacement_mm, "g_0": 1000 * upper_m, "ρ": tilt_rad, "h": top_m}
    sway_m = (inputs["y_0"] - inputs["g_0"]) / 1000 + tilt_rad * top_m
    work.step("δ", _("Movement of the head against the ground"), sway_m, "m", "(y_0 - g_0) / 1000 + ρ * h", inputs)
    chang = solve_chang(work, uniform, beam.options.head, sway_m=sway_m, tilt_rad=tilt_rad)
    note = _("An endless pile in uniform ground whose settlement is a straight line, with no load from the load layer.")
    work.second_opinion(_("Greatest moment beside Chang's"), moment_kn_m, chang.max_moment_kn_m, "kN·m", note=note)


METHOD = Method(
    name="batter-takahashi",
    title=_("Batter pile bending (Takahashi)"),
    purpose=_(
        "The moment that settling ground puts into a batter pile, as a beam on springs that move with the ground."
    ),
    family="bending",
    sources=(TAKAHASHI,),
    options=BatterTakahashiOptions,
    compute=compute,
)
