"""What the two methods for a batter pile in settling ground share."""

import math

import numpy as np

from calculations.methods.bending.pile_beam import PileBeam
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Working
from calculations.solvers.arrays import Floats
from calculations.solvers.beam import element_ends
from calculations.solvers.mesh import midpoints
from foundations.domain.pile import Pile
from foundations.domain.text import _

STEEPEST_TESTED_DEG = 20


def batter_sine(pile: Pile, work: Working) -> float:
    if not pile.batter_deg:
        work.warn(_("The pile is vertical, so settling ground does not bend it. Give the pile's batter."))
    if pile.batter_deg > STEEPEST_TESTED_DEG:
        work.warn(_("The method was tested on batters of 5° to 20°; this pile has {batter}°.", batter=pile.batter_deg))
    if any(section.coating_friction_kpa is not None for section in pile.sections):
        work.warn(
            _(
                "A slip coating does not reduce bending: the coated test piles bent more ({source}).",
                source=TAKAHASHI.section("11.7"),
            )
        )
    sine = math.sin(math.radians(pile.batter_deg))
    return work.step("s_θ", _("Sine of the batter"), sine, "", "sin(deg(θ))", {"θ": pile.batter_deg})


def warn_if_drag_is_left_out(drag_force_kn: float, work: Working) -> None:
    if not drag_force_kn:
        work.warn(_("Ground that bends a pile also drags it down. Give the drag force, or the stress is too low."))


def line_load(beam: PileBeam, pressure_kpa: Floats, bottom_m: float) -> Floats:
    """A pressure at the nodes as kN/m at both ends of each element above the depth `bottom_m`."""
    loaded = midpoints(beam.depths_m) < bottom_m
    return np.asarray(element_ends(pressure_kpa) * (beam.width_m * loaded)[:, None])


def overburden_kpa(ground: GroundSteps, depth_m: float) -> float:
    """Write the total overburden at the foot of the load."""
    strata = ground.strata_between(0.0, depth_m)
    weights = [ground.unit_weight_kn_m3(stratum) for stratum in strata]
    heights_m = [min(stratum.bottom_m, depth_m) - stratum.top_m for stratum in strata]
    label, inputs = _("Total overburden at {depth} m", depth=depth_m), {"γ_i": weights, "h_i": heights_m}
    return ground.work.step("σ_v", label, float(np.dot(weights, heights_m)), "kPa", "sum(γ_i * h_i)", inputs)


def width_at(beam: PileBeam, depth_m: float) -> float:
    """The pile's diameter just above a depth."""
    return float(beam.width_m[max(int(np.searchsorted(midpoints(beam.depths_m), depth_m)) - 1, 0)])
