"""Downdrag on an elastic pile in layered ground that settles by any profile."""

from statistics import fmean
from typing import Self

import numpy as np
from pydantic import model_validator

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.method import Case, Method
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working
from calculations.methods.downdrag.design_checks import write_design_checks
from calculations.methods.downdrag.dragged_bar import DraggedBar, Equilibrium
from calculations.methods.downdrag.forces import AxialForce, draw_pile, draw_springs
from calculations.methods.downdrag.options import DowndragOptions, slip_modulus_field, tip_modulus_field
from calculations.methods.downdrag.refusals import collecting
from calculations.methods.downdrag.rigid_pile import RigidPile
from calculations.methods.downdrag.shaft import ShaftSteps
from calculations.methods.downdrag.stretches import SLIP_MODULUS_FORMULA, Stretch, slip_modulus_kn_m3
from calculations.methods.downdrag.tip import write_tip
from calculations.methods.ground_settlement import GroundSettlement, ground_settlement_field, write_ground_settlement
from calculations.solvers.mesh import midpoints
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.schema import Model, flag, number
from foundations.domain.text import _

TIMES = 20


class _Settlement(Model):
    ground_settlement: GroundSettlement = ground_settlement_field()


class LayeredOptions(DowndragOptions, _Settlement):
    ks_kn_m3: float | None = tip_modulus_field()
    cs_kn_m3: float | None = slip_modulus_field()
    strength_gain_ratio: float = number(
        _("Strength gain cu/p"),
        default=0.0,
        ge=0,
        le=1,
        hint=_("A consolidating layer's fm grows by this times the rise in effective stress. The paper uses 0.3."),
    )
    against_time: bool = flag(
        _("Results against time"), default=True, advanced=True, hint=_("Where the settlement comes from consolidation.")
    )

    @model_validator(mode="after")
    def _gain_needs_consolidation(self) -> Self:
        if self.strength_gain_ratio and self.ground_settlement.kind != "consolidation":
            message = _("Strength gain needs the rise in effective stress: take the settlement from consolidation.")
            raise InputError.at("strength_gain_ratio", message)
        return self


def compute(case: Case[LayeredOptions], work: Working) -> None:
    options, pile = case.options, case.require_pile()
    ground = GroundSteps(case.require_boring(), work)
    shaft = ShaftSteps(options, PileSteps(pile, work), ground)
    bar = write_model(options, shaft, ground)
    state = bar.solve(options.head_load_kn)
    force, solution = state.force, state.solution

    work.section(_("Neutral point and forces"))
    if force.neutral_m is None:
        work.finding(
            "z_n", _("Depth of the neutral point"), None, note=_("The force is greatest at the head: no drag.")
        )
    else:
        work.step("z_n", _("Depth of the neutral point"), force.neutral_m, "m", origin="solved")
    work.step("P_max", _("Greatest axial force"), force.max_kn, "kN", origin="solved")
    work.step("R", _("Force at the tip"), float(solution.tip_force), "kN", origin="solved")
    head_mm = work.step(
        "S_h", _("Settlement of the head"), 1000 * float(solution.head_settlement), "mm", origin="solved"
    )
    force.report(work)
    ground_m = bar.settling.settlement_m(force.depths_m)
    work.report("head_settlement_mm", _("Settlement of the head"), head_mm, "mm")
    work.report(
        "tip_penetration_mm", _("Penetration of the tip"), 1000 * (solution.tip_settlement - ground_m[-1]), "mm"
    )
    work.report(
        "surface_settlement_mm", _("Settlement of the surface"), 1000 * bar.settling.settlement_m([0.0])[0], "mm"
    )
    work.second_opinion(_("Force out of balance"), float(solution.residual), unit="kN")
    _compare_with_takahashi(bar, state, options.head_load_kn, work)
    if bar.tip.resistance_kn and solution.tip_force >= bar.tip.resistance_kn * (1 - 1e-9):
        work.warn(_("The tip has yielded: the pile follows the ground down. Check its settlement."))
    write_design_checks(shaft, bar.stretches, force, bar.tip.ultimate_kn)

    draw_pile(work, pile, force, solution.settlement, ground_m)
    drag_kpa = -solution.friction / np.where(state.perimeter_m > 0, state.perimeter_m, 1.0)
    draw_springs(work, midpoints(force.depths_m), drag_kpa, state.limit_kpa, state.modulus_kn_m3)
    if options.against_time and bar.settling.clay:
        _draw_history(bar, state, options.head_load_kn, work)


def write_model(options: LayeredOptions, shaft: ShaftSteps, ground: GroundSteps) -> DraggedBar:
    work, pile = shaft.work, shaft.pile
    problems: list[Problem] = []
    with collecting(problems):
        settling = write_ground_settlement(options.ground_settlement, ground, work)
    work.section(_("Shaft"))
    with collecting(problems):
        stretches = shaft.stretches(pile.head_depth_m, pile.tip_depth_m)
        _write_slip_moduli(stretches, options.cs_kn_m3, work)
    rigidities_kn = [shaft.sections.axial_rigidity_kn(index) for index in range(len(pile.sections))]
    with collecting(problems):
        tip = write_tip(options, options.ks_kn_m3, shaft.sections, ground)
    refuse_if_any(problems)
    bar = DraggedBar(pile, stretches, rigidities_kn, tip, settling, options.cs_kn_m3, options.strength_gain_ratio)
    _write_gain(bar, work)
    return bar


def _write_slip_moduli(stretches: list[Stretch], given_kn_m3: float | None, work: Working) -> None:
    if given_kn_m3 is not None:
        work.step("C_s", _("Slip modulus"), given_kn_m3, "kN/m³", origin="overridden")
        return
    for stretch in stretches:
        friction_kpa, piece = (stretch.top_kpa + stretch.bottom_kpa) / 2, stretch.piece
        work.step(
            "C_s",
            _("Slip modulus, {top}–{bottom} m", top=piece.top_m, bottom=piece.bottom_m),
            float(slip_modulus_kn_m3(friction_kpa)),
            "kN/m³",
            SLIP_MODULUS_FORMULA,
            {"f_m": friction_kpa},
            source=TAKAHASHI.eq("3.40"),
            note=_("At mid-depth; the springs follow fm.") if stretch.beta else None,
        )


def _write_gain(bar: DraggedBar, work: Working) -> None:
    clay = bar.settling.clay
    if clay is None:
        return
    if clay.options.surcharge_kpa and bar.pile.head_depth_m < 0:
        work.warn(_("If the surcharge is a fill that touches the pile, its own drag is missing. Add it to the log."))
    if not bar.gains_strength:
        work.warn(
            _(
                "Consolidation makes clay stronger, and the drag with it ({source}). If qu was measured before the "
                "load, give a strength gain.",
                source=TAKAHASHI.section("6.3"),
            )
        )
        return
    work.section(_("Strength gain"))
    for stretch in bar.stretches:
        piece = stretch.piece
        middle_m = np.array([(piece.top_m + piece.bottom_m) / 2])
        ratio = float(bar.gain_ratio(middle_m, np.array([stretch.beta or 0.0]))[0])
        if ratio:
            inputs = {
                "m": ratio,
                "Δp": float(clay.load_kpa(middle_m)[0]),
                "u": float(clay.state(middle_m).excess_pressure_kpa[0]),
            }
            work.step(
                "Δf_m",
                _("Gain in fm at {depth} m", depth=float(middle_m[0])),
                ratio * max(inputs["Δp"] - inputs["u"], 0.0),
                "kPa",
                "m * max(Δp - u, 0)",
                inputs,
                source=TAKAHASHI.section("6.3"),
                note=_("m is cu/p, or β where fm follows the effective stress. Each spring has its own gain."),
            )


def _compare_with_takahashi(bar: DraggedBar, state: Equilibrium, load_kn: float, work: Working) -> None:
    top_m, tip_m, tip = max(bar.pile.head_depth_m, 0.0), bar.pile.tip_depth_m, bar.tip
    lengths_m = np.diff(state.force.depths_m) * (state.perimeter_m > 0) / bar.pile.cos_batter
    friction_kpa = fmean(state.limit_kpa, lengths_m)
    face_m2, settlement_m = float(state.perimeter_m @ lengths_m), -np.diff(bar.settling.settlement_m([top_m, tip_m]))[0]
    full_kn = face_m2 * friction_kpa
    if not full_kn or settlement_m < 0 or load_kn >= full_kn + tip.resistance_kn:
        return
    modulus = bar.given_modulus_kn_m3 or float(slip_modulus_kn_m3(friction_kpa))
    c, stiffness_ratio = modulus * settlement_m / friction_kpa, tip.stiffness_kn_m / (face_m2 * modulus)
    rigid = RigidPile(float(c), stiffness_ratio, tip.resistance_kn / full_kn, load_kn / full_kn)
    source = TAKAHASHI.section("3.2")
    note = _("A rigid pile, the mean fm, and settlement that falls linearly from the surface to the tip.")
    label = _("Greatest force, beside Takahashi's method")
    work.second_opinion(label, state.force.max_kn, full_kn * rigid.max_force, "kN", source=source, note=note)
    if state.force.neutral_m is not None and rigid.neutral_height is not None:
        label, depth_m = _("Neutral depth, beside Takahashi's method"), tip_m - rigid.neutral_height * (tip_m - top_m)
        work.second_opinion(label, state.force.neutral_m, depth_m, "m", source=source)


def _draw_history(bar: DraggedBar, state: Equilibrium, load_kn: float, work: Working) -> None:
    if bar.settling.clay is None:
        return
    days, nodes_m = bar.settling.clay.days_for_curves(TIMES), state.force.depths_m
    solution = bar.solve_at(days, nodes_m, load_kn)
    solved = solution.solved
    if not solved.all():
        work.warn(_("At some times the pile cannot carry its load, as the clay has not yet gained its strength."))
    forces = [AxialForce.of(nodes_m, force_kn) for force_kn in solution.axial_force[solved]]
    work.profile(
        "time",
        _("The pile against time"),
        Column("days", _("Time since loading"), "days", days[solved]),
        Column("max_force_kn", _("Greatest axial force"), "kN", [force.max_kn for force in forces]),
        Column("tip_force_kn", _("Force at the tip"), "kN", solution.tip_force[solved]),
        Column("neutral_depth_m", _("Depth of the neutral point"), "m", [force.neutral_m for force in forces]),
        Column("head_settlement_mm", _("Settlement of the head"), "mm", 1000 * solution.head_settlement[solved]),
    )
    work.plot(
        _("Force against time"),
        {"profile": "time", "x": "days", "y": "max_force_kn"},
        {"profile": "time", "x": "days", "y": "tip_force_kn", "style": "dashed"},
        y_label=_("Axial force"),
        log_x=True,
    )
    for title, key in (
        (_("Neutral point against time"), "neutral_depth_m"),
        (_("Head settlement against time"), "head_settlement_mm"),
    ):
        work.plot(title, {"profile": "time", "x": "days", "y": key}, y_down=True, log_x=True)


METHOD = Method(
    name="downdrag-layered",
    title=_("Downdrag in layered ground"),
    purpose=_("The force and settlement of an elastic pile, layer by layer, under any ground settlement."),
    family="downdrag",
    sources=(TAKAHASHI,),
    options=LayeredOptions,
    compute=compute,
)
