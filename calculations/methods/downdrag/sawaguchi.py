"""Sawaguchi's method: one layer, an elastic tip, and a shaft that yields only where it is dragged."""

import numpy as np
from scipy.linalg import solve_banded

from calculations.methods.core.method import Case, Method
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Working
from calculations.methods.downdrag.design_checks import write_design_checks
from calculations.methods.downdrag.forces import AxialForce, draw_pile, draw_springs, running_sum
from calculations.methods.downdrag.one_layer import OneLayer, OneLayerOptions, write_one_layer
from calculations.methods.downdrag.sheet import Sheet
from calculations.solvers.arrays import Floats
from calculations.solvers.mesh import midpoints
from foundations.domain.schema import flag, number
from foundations.domain.text import _

ELEMENTS = 160
SOURCE = TAKAHASHI.section("3.1")


class SawaguchiOptions(OneLayerOptions):
    initial_friction_kpa: float = number(
        _("Initial friction f0"), "kPa", default=0.0, ge=0, le=5000, hint=_("The upward friction under the load alone.")
    )
    feed_back_shortening: bool = flag(
        _("Feed the pile's shortening back in"), hint=_("A pile that shortens slips less, and takes less drag.")
    )


def compute(case: Case[SawaguchiOptions], work: Working) -> None:
    options = case.options
    layer, initial_kpa = write_one_layer(options, case.require_pile(), case.boring, work), options.initial_friction_kpa
    work.section(_("Rigid pile"))
    sheet = layer.start_sheet()
    sheet.known["f_0"] = work.step("f_0", _("Initial friction"), initial_kpa, "kPa")
    yield_height, penetration_m = _write_penetration(layer, sheet)
    height, max_kn = _write_forces(layer, initial_kpa, penetration_m, sheet)
    neutral_m = layer.write_neutral_depth(height)

    depths_m = layer.mesh_m([yield_height, height or 0.0], ELEMENTS)
    ground_m, lengths_m = (
        layer.settlement_m * layer.heights(depths_m),
        -layer.length_m * np.diff(layer.heights(depths_m)),
    )
    sections = np.searchsorted(layer.shaft.pile.section_depths_m[1:-1], midpoints(depths_m))
    rigidities_kn = {index: layer.shaft.sections.axial_rigidity_kn(index) for index in dict.fromkeys(sections.tolist())}
    flexibility = lengths_m / np.array([rigidities_kn[index] for index in sections])
    moved_m = np.full_like(depths_m, penetration_m)
    if options.feed_back_shortening:
        work.section(_("With the shortening fed back"))
        moved_m = _elastic_pile_m(layer, initial_kpa, ground_m, lengths_m, flexibility)
    drag_kpa = np.minimum(layer.slip_modulus_kn_m3 * (ground_m - moved_m) - initial_kpa, layer.friction_kpa)
    added_kn = layer.perimeter_m * running_sum(lengths_m, drag_kpa + initial_kpa)
    force_kn = options.head_load_kn + layer.perimeter_m * running_sum(lengths_m, drag_kpa)
    force = AxialForce(depths_m, force_kn, neutral_m, max_kn)
    if options.feed_back_shortening:
        force, penetration_m = AxialForce.of(depths_m, force_kn), float(moved_m[-1])
        _write_fed_back(force, penetration_m, max_kn, sheet)
    shortening_m = midpoints(added_kn) * flexibility
    sheet.known["δ_i"] = [
        _write_shortening(index, midpoints(added_kn)[sections == index], lengths_m[sections == index], rigidity, sheet)
        for index, rigidity in rigidities_kn.items()
    ]
    head_mm = sheet.derive("ρ_t", _("Settlement of the head"), "mm", "1000 * (ρ_3 + sum(δ_i))", SOURCE)

    force.report(work)
    work.report("tip_penetration_mm", _("Penetration of the tip"), 1000 * penetration_m, "mm")
    work.report("head_settlement_mm", _("Settlement of the head"), head_mm, "mm")
    layer.report_constants(force.neutral_m)
    work.second_opinion(
        _("Force out of balance"), abs(added_kn[-1] - layer.tip.stiffness_kn_m * penetration_m), unit="kN"
    )
    _warn(layer, options, force, drag_kpa, work)
    write_design_checks(layer.shaft, layer.stretches, force, layer.tip.ultimate_kn)
    pile_m = penetration_m + np.append(shortening_m[::-1].cumsum()[::-1], 0.0)
    draw_pile(work, layer.shaft.pile, force, pile_m, ground_m)
    uniform = np.ones_like(depths_m)
    draw_springs(work, depths_m, drag_kpa, layer.friction_kpa * uniform, layer.slip_modulus_kn_m3 * uniform)


def _write_penetration(layer: OneLayer, sheet: Sheet) -> tuple[float, float]:
    """The height above which the shaft has yielded, as a share of L, and the tip's penetration, m."""
    work, label = sheet.work, _("Penetration of the tip")
    slip_m = sheet.derive("ρ_m", _("Slip at which the shaft yields"), "m", "(f_m + f_0) / C_s", TAKAHASHI.eq("3.28"))
    ratio = sheet.derive("λ", _("Stiffness of the tip over the shaft's"), "", "A_prime * k_s / (ψ * C_s * L)", SOURCE)
    if layer.settlement_m * (1 - 0.5 / (1 + ratio)) <= slip_m:
        work.finding("", _("State of the shaft"), _("The shaft has yielded nowhere."))
        sheet.known["ζ_m"] = 1.0
        return 1.0, sheet.derive("ρ_3", label, "m", "ρ_s / (2 * (1 + λ))", TAKAHASHI.eq("3.17"))
    work.finding("", _("State of the shaft"), _("The shaft has yielded at the top."))
    height = sheet.derive(
        "ζ_m",
        _("Height over L above which the shaft has yielded"),
        "",
        "sqrt(λ**2 + 2 * (1 + λ) * ρ_m / ρ_s) - λ",
        SOURCE,
        note=_("Derived from the balance of the added friction with the tip; it stands for eq. 3.34."),
    )
    # Equal to ρs·ζm − ρm (eq. 3.35), which loses its digits on a stiff tip.
    return height, sheet.derive("ρ_3", label, "m", "(ρ_m * (1 - ζ_m) + ρ_s * ζ_m**2 / 2) / (λ + ζ_m)", SOURCE)


def _write_forces(
    layer: OneLayer, initial_kpa: float, penetration_m: float, sheet: Sheet
) -> tuple[float | None, float]:
    """The neutral point's height as a share of L, and the greatest force, kN."""
    sheet.derive("R", _("Force at the tip"), "kN", "W - ψ * L * f_0 + A_prime * k_s * ρ_3", SOURCE)
    label = _("Greatest axial force")
    if penetration_m + initial_kpa / layer.slip_modulus_kn_m3 >= layer.settlement_m:
        return None, sheet.derive("P_max", label, "kN", "W")
    formula, source = "(ρ_3 + f_0 / C_s) / ρ_s", TAKAHASHI.eq("3.20")
    height = sheet.derive("ζ_0", _("Height of the neutral point over L"), "", formula, source)
    formula = "W + ψ * L * (f_m * (1 - ζ_m) + C_s * ρ_s * (ζ_m - ζ_0)**2 / 2)"
    return height, sheet.derive("P_max", label, "kN", formula, SOURCE)


def _elastic_pile_m(
    layer: OneLayer, initial_kpa: float, ground_m: Floats, lengths_m: Floats, flexibility: Floats
) -> Floats:
    """The settlement at which feeding the shortening back changes nothing more.

    Plain repetition diverges on a long pile. Each pass here solves for the shortening with the yielded length held,
    and that length only grows, so the passes end.
    """
    face_m2 = layer.perimeter_m * (np.append(lengths_m, 0.0) + np.append(0.0, lengths_m)) / 2
    modulus, limit_kpa = layer.slip_modulus_kn_m3, layer.friction_kpa + initial_kpa
    # Unknowns alternate between a node's settlement and the force in the element below, which suits any rigidity.
    bands, loads = np.zeros((3, 2 * len(ground_m) - 1)), np.zeros(2 * len(ground_m) - 1)
    bands[0, 1:], bands[2, :-1], bands[1, 1::2] = 1.0, -1.0, flexibility
    yielded = np.zeros(len(ground_m), bool)
    while True:
        bands[1, ::2] = np.where(yielded, 0.0, modulus * face_m2)
        bands[1, -1] += layer.tip.stiffness_kn_m
        loads[::2] = face_m2 * np.where(yielded, limit_kpa, modulus * ground_m)
        moved_m = np.asarray(solve_banded((1, 1), bands, loads)[::2])
        newly = (modulus * (ground_m - moved_m) > limit_kpa) & ~yielded
        if not newly.any():
            return moved_m
        yielded |= newly


def _write_fed_back(force: AxialForce, penetration_m: float, rigid_kn: float, sheet: Sheet) -> None:
    work = sheet.work
    sheet.known["ρ_3"] = work.step("ρ_3", _("Penetration of the tip"), penetration_m, "m", origin="solved")
    if force.neutral_m is not None:
        work.step("z_n", _("Depth of the neutral point"), force.neutral_m, "m", origin="solved")
    work.step("P_max", _("Greatest axial force"), force.max_kn, "kN", origin="solved")
    work.second_opinion(_("Greatest force, beside the rigid pile's"), force.max_kn, rigid_kn, "kN", source=SOURCE)


def _write_shortening(index: int, added_kn: Floats, lengths_m: Floats, rigidity_kn: float, sheet: Sheet) -> float:
    label = _("Mean force that the settlement adds in section {number}", number=index + 1)
    mean_kn = sheet.work.step("P_bar", label, float(np.average(added_kn, weights=lengths_m)), "kN", origin="solved")
    sheet.known |= {"P_bar": mean_kn, "l": float(lengths_m.sum()), "EA": rigidity_kn}
    return sheet.derive("δ", _("Shortening of section {number}", number=index + 1), "m", "P_bar * l / EA")


def _warn(layer: OneLayer, options: SawaguchiOptions, force: AxialForce, drag_kpa: Floats, work: Working) -> None:
    if force.force_kn[-1] > layer.tip.ultimate_kn:
        message = _(
            "The tip force of {force} kN passes the tip's resistance of {resistance} kN, which this method ignores. "
            "Use Takahashi's or the layered method.",
            force=float(force.force_kn[-1]),
            resistance=layer.tip.ultimate_kn,
        )
        work.warn(message)
    if drag_kpa.min() < -layer.friction_kpa:
        work.warn(_("The upward friction near the tip passes fm, which this method ignores: the drag is overstated."))
    if layer.perimeter_m * layer.length_m * options.initial_friction_kpa > options.head_load_kn:
        work.warn(_("The initial friction adds up to more than the head load, so the forces are too low. Lower f0."))


METHOD = Method(
    name="downdrag-sawaguchi",
    title=_("Downdrag by Sawaguchi's method"),
    purpose=_("The drag and the head's settlement in one settling layer, with a tip that stays elastic."),
    family="downdrag",
    sources=(TAKAHASHI,),
    options=SawaguchiOptions,
    compute=compute,
    boring="optional",
)
