"""The drag with full friction on the whole settling length, by total stress, by effective stress and by Zeevaert."""

from dataclasses import replace
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.method import Case, Method
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.result import Series
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working
from calculations.methods.downdrag.design_checks import write_design_checks
from calculations.methods.downdrag.forces import AxialForce, running_sum, write_pile_profile
from calculations.methods.downdrag.one_layer import write_mean_perimeter
from calculations.methods.downdrag.options import DowndragOptions
from calculations.methods.downdrag.shaft import ShaftSteps
from calculations.methods.downdrag.sheet import Known, Sheet
from calculations.methods.downdrag.stretches import Elements, Stretch, between, edges_m
from calculations.methods.downdrag.tip import TipSteps
from calculations.solvers.arrays import Floats
from calculations.solvers.mesh import make_mesh
from foundations.domain.boring import MAX_DEPTH_M
from foundations.domain.errors import InputError
from foundations.domain.ground import LEAST_N_FOR_STRENGTH
from foundations.domain.schema import Model, choice, number
from foundations.domain.text import Text, _
from foundations.domain.units import TF_PER_M2

Bound = Literal["total_stress", "effective_stress", "zeevaert", "building_1974", "blow_counts"]

BOUND_LABELS: dict[Bound, Text] = {
    "total_stress": _("Drag by total stress"),
    "effective_stress": _("Drag by effective stress"),
    "zeevaert": _("Drag by Zeevaert"),
    "building_1974": _("Drag by the building rule of 1974"),
    "blow_counts": _("Drag by blow counts alone"),
}
LEAST_LENGTH_M = 0.001


class _Settlement(Model):
    settling_bottom_m: float = number(
        _("Bottom of the settling ground"), "m", gt=0, le=MAX_DEPTH_M, hint=_("Usually that of the lowest soft clay.")
    )


class UpperBoundOptions(DowndragOptions, _Settlement):
    neutral_depth_m: float | None = number(
        _("Depth of the neutral point"),
        "m",
        default=None,
        gt=0,
        le=MAX_DEPTH_M,
        hint=_("For the building rule of 1974. Default: the bottom of the settling ground."),
    )
    shape_factor: float = number(
        _("Shape factor λ"), default=1.0, ge=0.1, le=2, hint=_("For the building rule of 1974, by the tip's shape.")
    )
    checked_bound: Bound | None = choice(
        _("The drag to check"),
        BOUND_LABELS,
        default=None,
        hint=_("Default: the building rule of 1974 if a neutral depth or λ is given, else total stress."),
    )
    settling_top_m: float = number(
        _("Top of the consolidating ground"),
        "m",
        default=0.0,
        ge=0,
        le=MAX_DEPTH_M,
        advanced=True,
        hint=_("Only the block of a group uses it. A single pile is dragged from its head."),
    )
    zeevaert_k: float = number(_("Zeevaert's Kφ"), default=1 / 3, ge=0.01, le=2, advanced=True)
    tributary_area_m2: float | None = number(
        _("Zeevaert's tributary area ā"),
        "m²",
        default=None,
        ge=0.0001,
        le=1e6,
        advanced=True,
        hint=_("In a group, the plan area of one pile. Default: π(12r)², for a single pile."),
    )

    @model_validator(mode="after")
    def _depths_are_in_order(self) -> Self:
        message = _("Must be above the bottom of the settling ground, {depth} m.", depth=self.settling_bottom_m)
        if self.settling_top_m >= self.settling_bottom_m:
            raise InputError.at("settling_top_m", message)
        if (self.neutral_depth_m or 0.0) > self.settling_bottom_m:
            raise InputError.at("neutral_depth_m", message)
        return self

    @property
    def bound(self) -> Bound:
        by_1974 = self.neutral_depth_m is not None or self.shape_factor != 1
        return self.checked_bound or ("building_1974" if by_1974 else "total_stress")


def compute(case: Case[UpperBoundOptions], work: Working) -> None:
    options, pile = case.options, case.require_pile()
    ground = GroundSteps(case.require_boring(), work)
    shaft = ShaftSteps(options, PileSteps(pile, work), ground)
    top_m = max(pile.head_depth_m, 0.0)
    bottom_m = _on_the_pile("settling_bottom_m", options.settling_bottom_m, shaft)
    neutral_m = _on_the_pile("neutral_depth_m", options.neutral_depth_m or bottom_m, shaft)

    work.section(_("Total stress"))
    total = shaft.by_total_stress(top_m, bottom_m)
    drags_kn: dict[Bound, float] = {"total_stress": _write_sum("total_stress", total, "2.1", work)}
    work.section(_("Effective stress"))
    effective = shaft.by_effective_stress(top_m, bottom_m, layers_override=False)
    drags_kn["effective_stress"] = _write_sum("effective_stress", effective, "2.14", work)
    depths_m = make_mesh(top_m, bottom_m, [neutral_m, *edges_m(effective)], 60)
    work.section(_("Zeevaert"))
    drags_kn["zeevaert"], zeevaert_kn, zeevaert_ratio = _write_zeevaert(options, shaft, ground, effective, depths_m)
    work.section(_("Building standards"))
    upper = between(total, top_m, neutral_m)
    drags_kn["building_1974"] = _write_sum("building_1974", upper, "2.5", work, options.shape_factor)
    stretches: dict[Bound, list[Stretch]] = {
        "total_stress": total,
        "effective_stress": effective,
        "building_1974": upper,
    }
    if by_blows := _by_blow_counts(total, ground, needed=options.bound == "blow_counts"):
        stretches["blow_counts"], drags_kn["blow_counts"] = by_blows, _write_sum("blow_counts", by_blows, "2.3", work)

    along_kn = {bound: _accumulate(parts, depths_m, pile.cos_batter) for bound, parts in stretches.items()}
    along_kn |= {"zeevaert": zeevaert_kn, "building_1974": options.shape_factor * along_kn["building_1974"]}
    bound, load_kn = options.bound, options.head_load_kn
    deepest_m = neutral_m if bound == "building_1974" else bottom_m
    force = AxialForce(depths_m, load_kn + along_kn[bound], deepest_m, load_kn + drags_kn[bound])
    for name, label in BOUND_LABELS.items():
        work.report(f"{name}_kn", label, drags_kn.get(name), "kN")
    work.report("zeevaert_ratio", _("Zeevaert's friction over the effective stress"), zeevaert_ratio)
    work.report("checked_bound", _("The drag that is checked"), BOUND_LABELS[bound])
    work.report("drag_kn", _("Drag"), drags_kn[bound], "kN")
    work.report("max_force_kn", _("Greatest axial force"), force.max_kn, "kN")
    work.report("neutral_depth_m", _("Depth at which the drag ends"), deepest_m, "m")
    if drags_kn["effective_stress"] > drags_kn["total_stress"]:
        work.warn(
            _("Effective stress gives more than total stress, which is no upper bound if the clay gains strength.")
        )
    write_design_checks(
        shaft,
        stretches.get(bound, effective),
        force,
        _write_tip_resistance(shaft),
        shape_factor=options.shape_factor,
        consolidating_top_m=options.settling_top_m,
    )
    columns = [Column(f"{name}_kn", BOUND_LABELS[name], "kN", along_kn[name]) for name in drags_kn]
    write_pile_profile(work, pile, force, *columns)
    rules = (Series(profile="pile", x=column.key, y="depth_m") for column in columns)
    work.plot(_("Drag by each rule"), *rules, x_label=_("Drag"))
    work.plot(_("Axial force"), {"profile": "pile", "x": "axial_force_kn", "y": "depth_m"})


def _on_the_pile(key: str, depth_m: float, shaft: ShaftSteps) -> float:
    pile = shaft.pile
    if depth_m < max(pile.head_depth_m, 0.0) + LEAST_LENGTH_M:
        message = _("Must be below the pile's head, {depth} m.", depth=max(pile.head_depth_m, 0.0))
        raise InputError.at(f"options.{key}", message)
    if depth_m > pile.tip_depth_m:
        shaft.work.warn(
            _("The pile ends within the settling ground: drag is taken to its tip, and it will settle too.")
        )
    return min(depth_m, pile.tip_depth_m)


def _write_sum(bound: Bound, stretches: list[Stretch], equation: str, work: Working, factor: float = 1.0) -> float:
    known: dict[str, Known] = {
        "λ": factor,
        "ψ_i": [stretch.perimeter_m for stretch in stretches],
        "f_i": [stretch.friction_kpa for stretch in stretches],
        "l_i": [stretch.piece.length_m for stretch in stretches],
    }
    formula = "λ * sum(ψ_i * f_i * l_i)" if bound == "building_1974" else "sum(ψ_i * f_i * l_i)"
    return Sheet(work, known).derive("P_NF", BOUND_LABELS[bound], "kN", formula, TAKAHASHI.eq(equation))


def _accumulate(stretches: list[Stretch], depths_m: Floats, cos_batter: float) -> Floats:
    return np.append(0.0, np.cumsum(Elements.of(stretches, depths_m).limit_kn_m * np.diff(depths_m) / cos_batter))


def _write_zeevaert(
    options: UpperBoundOptions, shaft: ShaftSteps, ground: GroundSteps, stretches: list[Stretch], depths_m: Floats
) -> tuple[float, Floats, float]:
    """The drag, the same formula taken to each depth (§5.5), and the friction over the undisturbed stress."""
    work, source, pieces = shaft.work, TAKAHASHI.eq("2.12"), [stretch.piece for stretch in stretches]
    perimeter_m, k = write_mean_perimeter(stretches, work), options.zeevaert_k
    sheet = Sheet(work, {"ψ": perimeter_m, "l_i": [piece.length_m for piece in pieces]})
    sheet.known["K"] = work.step("K", _("Zeevaert's Kφ"), k, origin="assumed" if k == 1 / 3 else "given")
    sheet.known["σ_prime_i"] = [(shaft.stress_kpa(p.top_m) + shaft.stress_kpa(p.bottom_m)) / 2 for p in pieces]
    sheet.derive("L", _("Length in the settling ground"), "m", "sum(l_i)")
    sheet.derive("r", _("Radius of the pile"), "m", "ψ / (2 * π)")
    area_m2 = sheet.derive("a_bar", _("Tributary area"), "m²", "π * (12 * r)**2", override=options.tributary_area_m2)
    label = _("Zeevaert's friction over the effective stress")
    ratio = sheet.derive("β_z", label, "", "K / (1 + ψ * K * L / (3 * a_bar))", source)
    drag_kn = sheet.derive("P_NF", BOUND_LABELS["zeevaert"], "kN", "ψ * β_z * sum(σ_prime_i * l_i)", source)
    if any(piece.section.coating_friction_kpa is not None for piece in pieces):
        work.warn(_("Zeevaert's drag ignores the coating; he allows for one by a lower Kφ."))
    if options.bound == "zeevaert" and options.tributary_area_m2 and options.neighbours:
        message = _("The tributary area already allows for the group. Leave out either it or the neighbours.")
        raise InputError.at("options.tributary_area_m2", message)
    along_m = (depths_m - depths_m[0]) / shaft.pile.cos_batter
    integral = running_sum(np.diff(along_m), ground.effective_stress_kpa(depths_m))
    return drag_kn, perimeter_m * k * integral / (1 + perimeter_m * k * along_m / (3 * area_m2)), ratio


def _by_blow_counts(total: list[Stretch], ground: GroundSteps, *, needed: bool) -> list[Stretch]:
    """N/5 tf/m² in sandy soil and N/2 in clay. Empty where the log does not allow it."""
    try:
        return [_from_blow_count(stretch, ground) for stretch in total]
    except InputError as error:
        if needed:
            raise
        ground.work.finding("P_NF", BOUND_LABELS["blow_counts"], None, note=error.problems[0].message)
        return []


def _from_blow_count(stretch: Stretch, ground: GroundSteps) -> Stretch:
    stratum = ground.stratum_at((stretch.piece.top_m + stretch.piece.bottom_m) / 2)
    is_sandy = stratum.group in ("sandy", "fill")
    if not is_sandy and ground.layer_n(stratum) < LEAST_N_FOR_STRENGTH:
        message = _("The N of {layer} is too low for its drag to be taken from blow counts.", layer=stratum.name)
        raise InputError.at("options.checked_bound", message)
    sheet, label = (
        Sheet(ground.work, {"N": ground.n_value(stratum)}),
        _("Friction from N in {layer}", layer=stratum.name),
    )
    formula = f"N / {5 if is_sandy else 2} * {TF_PER_M2}"
    friction_kpa = sheet.derive(f"f_{stratum.number}", label, "kPa", formula, TAKAHASHI.eq("2.3"))
    return replace(stretch, top_kpa=friction_kpa, bottom_kpa=friction_kpa)


def _write_tip_resistance(shaft: ShaftSteps) -> float | None:
    """The bounds stand without it, so a qd that cannot be found only leaves a check open."""
    if shaft.options.design_rule == "none":
        return None
    tip = TipSteps(shaft.options, shaft.sections, shaft.ground)
    try:
        return tip.area_m2 * tip.ultimate_kpa()
    except InputError as error:
        shaft.work.warn(_("The checks lack qd. {cause}", cause=error.problems[0].message))
        return None


METHOD = Method(
    name="downdrag-upper-bounds",
    title=_("Upper bounds on downdrag"),
    purpose=_("The drag with full friction on the settling length, as the building, road and port standards take it."),
    family="downdrag",
    sources=(TAKAHASHI,),
    options=UpperBoundOptions,
    compute=compute,
)
