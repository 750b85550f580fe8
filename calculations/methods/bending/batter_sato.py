"""A batter pile loaded by the weight of the consolidating ground (Sato et al. 1970, in Takahashi 1985, §8.2)."""

import math

import numpy as np

from calculations.methods.bending.batter import (
    batter_sine,
    line_load,
    overburden_kpa,
    warn_if_drag_is_left_out,
    width_at,
)
from calculations.methods.bending.options import BeamOptions, head_field, load_width_field
from calculations.methods.bending.outcome import warn_of_large_movement, write_outcome
from calculations.methods.bending.pile_beam import PileBeam
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.method import Case, Method
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Working
from calculations.solvers.arrays import Floats
from calculations.solvers.beam import End
from foundations.domain.errors import InputError
from foundations.domain.pile import Pile
from foundations.domain.schema import Model, number
from foundations.domain.text import _
from foundations.domain.units import TF_PER_M3

BUOYANCY_KN_M3 = 0.9 * TF_PER_M3
LOADED_SHARE = 0.8
# The greatest moment over (total load × span) under a triangular load, in a span that is hinged at its foot.
SPAN_MOMENTS: dict[End, tuple[float, str]] = {
    "hinged": (2 / (9 * math.sqrt(3)), "2 * P * l / (9 * sqrt(3))"),
    "fixed": (7 / 60, "7 * P * l / 60"),
    "free": (1 / 3, "P * l / 3"),
    "no-rotation": (1 / 3, "P * l / 3"),
}


class SatoLoad(Model):
    loaded_depth_m: float | None = number(
        _("Loaded depth"),
        "m",
        default=None,
        gt=0,
        le=300,
        hint=_("Empty takes Sato's 80% of the consolidating thickness."),
    )
    consolidating_top_m: float = number(_("Top of the consolidating ground"), "m", default=0.0, ge=0, le=300)
    consolidating_bottom_m: float | None = number(
        _("Bottom of the consolidating ground"),
        "m",
        default=None,
        gt=0,
        le=300,
        hint=_("Needed only where the loaded depth is empty."),
    )
    degree: float = number(_("Degree of consolidation U"), default=1.0, ge=0, le=1)
    load_width_factor: float = load_width_field()
    spacing_m: float | None = number(
        _("Pile spacing"), "m", default=None, ge=0.005, le=100, hint=_("The load is no wider than this.")
    )


class BatterSatoOptions(BeamOptions, SatoLoad):
    head: End = head_field("hinged", _("Hinged as in the Kurihama test. Sato proposes a fixed head."))


def compute(case: Case[BatterSatoOptions], work: Working) -> None:
    pile, options, ground = case.require_pile(), case.options, GroundSteps(case.require_boring(), work)
    work.warn(
        _(
            "This method is for comparison only. On the Kurihama test pile its printed inputs give about a third of "
            "the measured moment, although the paper reports agreement, and Takahashi doubts its factor sin θ."
        )
    )
    work.section(_("Load from the ground"))
    sine, loaded_m = batter_sine(pile, work), _loaded_depth_m(pile, options, work)
    warn_if_drag_is_left_out(options.drag_force_kn, work)
    factor, water_m = _width_factor(pile, options, work), ground.water_depth_m()
    water_m = loaded_m if water_m is None else min(max(water_m, 0.0), loaded_m)
    inputs = {"σ_v": overburden_kpa(ground, loaded_m), "h_w": loaded_m - water_m}
    foot_kpa = work.step(
        "σ_v_prime",
        _("Overburden less 0.9 tf/m³ below water"),
        max(inputs["σ_v"] - BUOYANCY_KN_M3 * inputs["h_w"], 0.0),
        "kPa",
        "max(σ_v - 0.9 * 9.80665 * h_w, 0)",
        inputs,
        source=TAKAHASHI.eq("8.1"),
    )

    beam = PileBeam(pile, ground, options, springs_from_m=loaded_m, cuts_m=[water_m])
    work.section(_("Load on the pile"))
    inputs = {"α": factor, "B": width_at(beam, loaded_m), "σ_v_prime": foot_kpa, "U": options.degree, "s_θ": sine}
    label, formula = _("Load at the foot of the loaded length"), "α * B * σ_v_prime * U * s_θ"
    work.step("p", label, math.prod(inputs.values()), "kN/m", formula, inputs, source=TAKAHASHI.eq("8.1"))
    depths_m = np.clip(beam.depths_m, 0.0, loaded_m)
    stress_kpa = np.maximum(ground.total_stress_kpa(depths_m) - BUOYANCY_KN_M3 * np.maximum(depths_m - water_m, 0), 0)
    load_kn_m = line_load(beam, factor * stress_kpa * options.degree * sine, loaded_m)
    solution = beam.solve(load_kn_m=load_kn_m)
    greatest = write_outcome(beam, solution)
    warn_of_large_movement(beam, solution.deflection)
    _compare_with_a_span(beam, load_kn_m, loaded_m, greatest.value)


def _loaded_depth_m(pile: Pile, options: BatterSatoOptions, work: Working) -> float:
    label, given_m = _("Loaded depth"), options.loaded_depth_m
    top_m, bottom_m = options.consolidating_top_m, options.consolidating_bottom_m
    if bottom_m is not None:
        if bottom_m <= top_m:
            raise InputError.at("options.consolidating_bottom_m", _("Must be greater than {gt}.", gt=top_m))
        depth_m, inputs = top_m + LOADED_SHARE * (bottom_m - top_m), {"z_t": top_m, "z_b": bottom_m}
        formula, source = "z_t + 0.8 * (z_b - z_t)", TAKAHASHI.section("8.2")
        depth_m = work.step("z_p", label, depth_m, "m", formula, inputs, source=source, override=given_m)
    elif given_m is not None:
        depth_m = work.step("z_p", label, given_m, "m")
    else:
        message = _("Give the loaded depth, or the bottom of the consolidating ground.")
        raise InputError.at("options.loaded_depth_m", message)
    if depth_m <= pile.head_depth_m:
        work.warn(_("The load ends above the pile's head, so nothing bends the pile."))
    if depth_m >= pile.tip_depth_m:
        work.warn(_("The load reaches the tip, so no ground holds the pile and its end conditions decide the result."))
    return min(depth_m, pile.tip_depth_m)


def _width_factor(pile: Pile, options: BatterSatoOptions, work: Working) -> float:
    label = _("Load width factor")
    if options.spacing_m is None:
        return work.step("α", label, options.load_width_factor)
    width_m = max(section.diameter_m for section in pile.sections)
    if options.spacing_m < width_m:
        raise InputError.at("options.spacing_m", _("Must be at least {ge}.", ge=width_m))
    inputs = {"α_0": options.load_width_factor, "s": options.spacing_m, "B": width_m}
    factor = min(options.load_width_factor, options.spacing_m / width_m)
    return work.step("α", label, factor, "", "min(α_0, s / B)", inputs, source=TAKAHASHI.eq("8.1"))


def _compare_with_a_span(beam: PileBeam, load_kn_m: Floats, loaded_m: float, moment_kn_m: float) -> None:
    work, total_kn = beam.work, float(load_kn_m.mean(axis=1) @ np.diff(beam.nodes_m))
    if not total_kn:
        return
    work.section(_("A plain span, for comparison"))
    inputs = {"z_p": loaded_m, "z_0": beam.pile.head_depth_m, "θ": beam.pile.batter_deg}
    span_m = (loaded_m - beam.pile.head_depth_m) / beam.pile.cos_batter
    work.step("l", _("Span from the head to the springs"), span_m, "m", "(z_p - z_0) / cos(deg(θ))", inputs)
    work.step("P", _("Total load across the pile"), total_kn, "kN", origin="solved")
    share, formula = SPAN_MOMENTS[beam.options.head]
    inputs = {"P": total_kn, "l": span_m}
    plain_kn_m = work.step("M_s", _("Greatest moment in the span"), share * total_kn * span_m, "kN·m", formula, inputs)
    note = _("The same total load as a triangle, on a span that ends rigidly where the springs begin.")
    work.second_opinion(_("Greatest moment beside a plain span's"), moment_kn_m, plain_kn_m, "kN·m", note=note)


METHOD = Method(
    name="batter-sato",
    title=_("Batter pile bending (Sato)"),
    purpose=_("For comparison: a batter pile as a beam that carries the weight of the consolidating ground."),
    family="bending",
    sources=(TAKAHASHI,),
    options=BatterSatoOptions,
    compute=compute,
)
