"""How a group of piles shares the weight of the settling ground (Takahashi 1985, eqs. 2.2, 2.4 and 2.7)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.downdrag.shaft import ShaftSteps
from calculations.methods.downdrag.sheet import Sheet
from calculations.methods.downdrag.stretches import Stretch, between
from calculations.solvers.arrays import Floats
from foundations.domain.errors import Problem, refuse_if_any
from foundations.domain.text import _

GroupRule = Literal["block-2.2", "block-2.4", "endo"]
ANGLES = (np.arange(1440) + 0.5) * math.tau / 1440
DIRECTIONS = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])


def own_share(radius_m: float, offsets_m: Floats) -> float:
    """The part of a pile's circle that lies nearer to it than to any neighbour."""
    squares = (offsets_m**2).sum(axis=1)
    near = squares < 4 * radius_m**2
    # One over the distance, in each direction, to the nearest line halfway to a neighbour.
    nearness = (DIRECTIONS @ (2 * offsets_m[near] / squares[near, None]).T).max(axis=1, initial=1 / radius_m)
    return float(np.mean((nearness * radius_m) ** -2))


def outline(centres_m: Floats) -> tuple[float, float]:
    """The perimeter and the area of the convex outline through the centres."""
    try:
        hull = ConvexHull(centres_m)
    except QhullError:  # one row of piles
        return 2 * float(np.hypot(*np.ptp(centres_m, axis=0))), 0.0
    return float(hull.area), float(hull.volume)


@dataclass(frozen=True)
class Dragged:
    """The length of a single pile that drag acts on, and that drag."""

    stretches: list[Stretch]
    drag_kn: float
    consolidating_top_m: float

    @property
    def length_m(self) -> float:
        return sum(stretch.piece.length_m for stretch in self.stretches)

    @property
    def perimeter_m(self) -> float:
        return sum(stretch.perimeter_m * stretch.piece.length_m for stretch in self.stretches) / self.length_m


def write_groups(shaft: ShaftSteps, dragged: Dragged) -> dict[GroupRule, float]:
    """The drag on this pile by each rule for groups that can be applied, kN. None is above the single pile's."""
    work, offsets_m = shaft.work, np.array([(row.dx_m, row.dy_m) for row in shaft.options.neighbours])
    if not len(offsets_m):
        return {}
    width_m = max(section.diameter_m for section in shaft.pile.sections)
    message = _("This neighbour overlaps the pile, whose diameter is {diameter} m.", diameter=width_m)
    overlapping = np.flatnonzero(np.hypot(*offsets_m.T) < width_m * (1 - 1e-9))
    refuse_if_any(Problem(f"options.neighbours[{index}].dx_m", message) for index in overlapping)
    if not (dragged.stretches and dragged.drag_kn):
        return {}
    work.section(_("Group"))
    work.warn(_("The reductions for a group hold only if the neighbours are alike and reach as deep as this pile."))
    sheet = Sheet(work, {"P_NF": dragged.drag_kn, "ψ": dragged.perimeter_m, "L": dragged.length_m})
    sheet.derive("D", _("Diameter that the drag acts on"), "m", "ψ / π")
    drags_kn = _write_endo(shaft, dragged, offsets_m, sheet)
    if shaft.ground is None:
        work.warn(_("Without a boring the soil's weight is unknown. Only a given Endo's radius can reduce the drag."))
        return drags_kn
    return drags_kn | _write_blocks(shaft, dragged, offsets_m, sheet)


def _write_endo(shaft: ShaftSteps, dragged: Dragged, offsets_m: Floats, sheet: Sheet) -> dict[GroupRule, float]:
    work, source, label = shaft.work, TAKAHASHI.eq("2.7"), _("Endo's radius")
    if shaft.options.endo_radius_m is not None:
        radius_m = work.step("r_e", label, shaft.options.endo_radius_m, "m", origin="overridden")
    elif shaft.ground is None:
        return {}
    else:
        top_m, bottom_m = dragged.stretches[0].piece.top_m, dragged.stretches[-1].piece.bottom_m
        upper_kpa, lower_kpa = shaft.stress_kpa(top_m), shaft.stress_kpa(bottom_m)
        if lower_kpa <= upper_kpa:
            work.warn(_("The soil has no effective weight, so Endo's radius cannot be found."))
            return {}
        sheet.known |= {"σ_prime_t": upper_kpa, "σ_prime_n": lower_kpa, "z_t": top_m, "z_n": bottom_m}
        weight = _("Mean effective unit weight above the neutral point")
        sheet.derive("γ_prime", weight, "kN/m³", "(σ_prime_n - σ_prime_t) / (z_n - z_t)")
        radius_m = sheet.derive("r_e", label, "m", "sqrt(D * P_NF / (γ_prime * ψ * L) + D**2 / 4)", source)
    note = _("Where two circles overlap, the line halfway between the piles divides them.")
    share = own_share(radius_m, offsets_m)
    sheet.known["s"] = work.step("s", _("Share of the circle left to this pile"), share, origin="solved", note=note)
    label = _("Drag in the group, by Endo's radius")
    drag_kn = sheet.derive("P_e", label, "kN", "s * P_NF", source)
    work.report("group_drag_kn", label, drag_kn, "kN")
    work.report("endo_radius_m", _("Endo's radius"), radius_m, "m")
    work.report("group_share", _("Share of the circle left to this pile"), share)
    return {"endo": drag_kn}


def _write_blocks(shaft: ShaftSteps, dragged: Dragged, offsets_m: Floats, sheet: Sheet) -> dict[GroupRule, float]:
    work, ground = shaft.work, shaft.ground
    lower = between(dragged.stretches, dragged.consolidating_top_m, math.inf)
    if ground is None or not lower:
        return {}
    perimeter_m, area_m2 = outline(np.vstack([[0.0, 0.0], offsets_m]))
    sheet.known |= {
        "n": work.step("n", _("Piles in the group"), len(offsets_m) + 1),
        "U_c": work.step("U_c", _("Perimeter through the outer piles' centres"), perimeter_m, "m", origin="solved"),
        "A_c": work.step("A_c", _("Area within the outer piles' centres"), area_m2, "m²", origin="solved"),
    }
    sheet.derive("U", _("Perimeter of the block"), "m", "U_c + π * D")
    sheet.derive("A_U", _("Area of the block"), "m²", "A_c + U_c * D / 2 + π * D**2 / 4")
    for symbol, stretches, label in (
        ("T_2", lower, _("Soil friction per metre of perimeter, in the consolidating ground")),
        ("T_H", dragged.stretches, _("Soil friction per metre of perimeter, from the head down")),
    ):
        sheet.known["f_i"] = [(stretch.top_kpa + stretch.bottom_kpa) / 2 for stretch in stretches]
        sheet.known["l_i"] = [stretch.piece.length_m for stretch in stretches]
        sheet.derive(symbol, label, "kN/m", "sum(f_i * l_i)")
    sheet.known["γ_i"] = [ground.unit_weight_kn_m3(s.piece.stratum) for s in lower if s.piece.stratum]
    sheet.known["l_i"] = [stretch.piece.length_m for stretch in lower]
    note = _("With the total unit weight, which is on the safe side.")
    sheet.derive("p_2", _("Weight of the consolidating ground"), "kPa", "sum(γ_i * l_i)", note=note)
    building, road = _("Drag per pile of the block, building rule"), _("Drag per pile of the block, road and port rule")
    building_kn = sheet.derive("P_b", building, "kN", "(U * T_2 + A_U * p_2) / n", TAKAHASHI.eq("2.2"))
    road_kn = sheet.derive("P_r", road, "kN", "(U * T_H + A_U * p_2) / n", TAKAHASHI.eq("2.4"))
    work.report("block_building_kn", building, building_kn, "kN")
    work.report("block_road_kn", road, road_kn, "kN")
    return {"block-2.2": min(building_kn, dragged.drag_kn), "block-2.4": min(road_kn, dragged.drag_kn)}
