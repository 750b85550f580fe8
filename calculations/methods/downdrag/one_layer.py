"""The settling ground as one uniform layer, as Sawaguchi's and Takahashi's methods take it."""

from dataclasses import dataclass
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Working
from calculations.methods.downdrag.options import DowndragOptions, slip_modulus_field, tip_modulus_field
from calculations.methods.downdrag.refusals import collecting
from calculations.methods.downdrag.shaft import ShaftSteps
from calculations.methods.downdrag.sheet import Sheet
from calculations.methods.downdrag.stretches import SLIP_MODULUS_FORMULA, Stretch, between, slip_modulus_kn_m3
from calculations.methods.downdrag.tip import Tip, write_tip
from calculations.methods.ground_settlement import MAX_SETTLEMENT_MM
from calculations.solvers.arrays import Floats
from calculations.solvers.mesh import make_mesh
from foundations.domain.boring import Boring
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.pile import Pile
from foundations.domain.schema import Model, number
from foundations.domain.text import Text, _

# A length typed to the centimetre may pass the pile's by rounding.
LENGTH_SLACK_M = 0.005


class _Settlement(Model):
    surface_settlement_mm: float = number(
        _("Settlement of the surface ρs"),
        "mm",
        ge=0,
        le=MAX_SETTLEMENT_MM,
        hint=_("After the pile is in place. For a friction pile, less the ground's settlement at the tip."),
    )
    settling_length_m: float | None = number(
        _("Length in the settling ground L"),
        "m",
        default=None,
        ge=0.01,
        le=9000,
        hint=_("From where the pile enters the ground. Default: all of its embedded length."),
    )


class OneLayerOptions(DowndragOptions, _Settlement):
    ks_kn_m3: float | None = tip_modulus_field()
    cs_kn_m3: float | None = slip_modulus_field()


@dataclass(frozen=True)
class OneLayer:
    shaft: ShaftSteps
    stretches: list[Stretch]
    tip: Tip
    top_m: float
    bottom_m: float
    length_m: float
    perimeter_m: float
    friction_kpa: float
    slip_modulus_kn_m3: float
    settlement_m: float

    def depth_m(self, height: float) -> float:
        """Of a height above the bottom, as a share of L."""
        return self.bottom_m - height * (self.bottom_m - self.top_m)

    def heights(self, depths_m: ArrayLike) -> Floats:
        return np.asarray((self.bottom_m - np.asarray(depths_m, float)) / (self.bottom_m - self.top_m))

    def mesh_m(self, corner_heights: list[float], elements: int = 60) -> Floats:
        """Depths over the settling length."""
        corners_m = [self.depth_m(height) for height in corner_heights]
        nodes_m = make_mesh(self.top_m, self.bottom_m, [*corners_m, *self.shaft.pile.section_depths_m], elements)
        # On a very stiff shaft the corners are so close that the mesh takes them for one.
        return np.union1d(nodes_m, [depth_m for depth_m in corners_m if np.abs(nodes_m - depth_m).min() > 1e-10])

    def start_sheet(self) -> Sheet:
        """Write the settlement and the load, and hand on every constant by its symbol."""
        work = self.shaft.work
        known = {
            "ψ": self.perimeter_m,
            "L": self.length_m,
            "f_m": self.friction_kpa,
            "C_s": self.slip_modulus_kn_m3,
            "A_prime": self.tip.area_m2,
            "k_s": self.tip.modulus_kn_m3,
            "q_d": self.tip.ultimate_kpa,
            "ρ_s": work.step("ρ_s", _("Settlement of the surface"), self.settlement_m, "m"),
            "W": work.step("W", _("Head load"), self.shaft.options.head_load_kn, "kN"),
        }
        return Sheet(work, known)

    def write_neutral_depth(self, height: float | None) -> float | None:
        work, label = self.shaft.work, _("Depth of the neutral point")
        if height is None:
            work.finding("z_n", label, None, note=_("The pile settles at least as much as the ground: no drag."))
            return None
        inputs = {"z_t": self.top_m, "z_b": self.bottom_m, "ζ_0": height}
        return work.step("z_n", label, self.depth_m(height), "m", "z_b - ζ_0 * (z_b - z_t)", inputs)

    def report_constants(self, neutral_m: float | None) -> None:
        work = self.shaft.work
        work.report("fm_kpa", _("Mean limiting friction"), self.friction_kpa, "kPa")
        label, upper_kpa = _("Mean limiting friction above the neutral point"), None
        if neutral_m is not None and (upper := between(self.stretches, self.top_m, neutral_m)):
            upper_kpa = _write_mean_friction(upper, "f_m_n", label, work)
            if abs(upper_kpa / self.friction_kpa - 1) > 0.1:
                message = _(
                    "Above the neutral point the mean fm is {upper:.1f} kPa, against the {mean:.1f} kPa used. "
                    "The paper favours the upper ground: try that as fm, or use the layered method.",
                    upper=upper_kpa,
                    mean=self.friction_kpa,
                )
                work.warn(message)
        work.report("fm_above_neutral_kpa", label, upper_kpa, "kPa")
        work.report("cs_kn_m3", _("Slip modulus"), self.slip_modulus_kn_m3, "kN/m³")
        work.report("ks_kn_m3", _("Subgrade modulus under the tip"), self.tip.modulus_kn_m3, "kN/m³")
        work.report("qd_kpa", _("Ultimate tip pressure"), self.tip.ultimate_kpa, "kPa")


def write_one_layer(options: OneLayerOptions, pile: Pile, boring: Boring | None, work: Working) -> OneLayer:
    ground, sections = GroundSteps(boring, work) if boring else None, PileSteps(pile, work)
    shaft = ShaftSteps(options, sections, ground)
    work.section(_("Shaft"))
    length_m = _write_length(options, shaft)
    top_m = max(pile.head_depth_m, 0.0)
    bottom_m = min(round(top_m + length_m * pile.cos_batter, 9), pile.tip_depth_m)
    problems: list[Problem] = []
    with collecting(problems):
        stretches = shaft.stretches(top_m, bottom_m)
        perimeter_m = write_mean_perimeter(stretches, work)
        friction_kpa = _write_mean_friction(stretches, "f_m", _("Mean limiting friction"), work)
        if not friction_kpa:
            message = _("The settling ground has no friction at all, so this method has no answer. Give fm or qu.")
            raise InputError.at("options.fm_kpa", message)
        modulus = work.step(
            "C_s",
            _("Slip modulus"),
            float(slip_modulus_kn_m3(friction_kpa)),
            "kN/m³",
            SLIP_MODULUS_FORMULA,
            {"f_m": friction_kpa},
            source=TAKAHASHI.eq("3.40"),
            override=options.cs_kn_m3,
        )
    with collecting(problems):
        tip = write_tip(options, options.ks_kn_m3, sections, ground)
    refuse_if_any(problems)
    if any(stretch.piece.section.coating_friction_kpa is not None for stretch in stretches):
        work.warn(_("The coating only lowers the mean fm here. The layered method puts it where it is."))
    settlement_m = options.surface_settlement_mm / 1000
    return OneLayer(shaft, stretches, tip, top_m, bottom_m, length_m, perimeter_m, friction_kpa, modulus, settlement_m)


def _write_length(options: OneLayerOptions, shaft: ShaftSteps) -> float:
    embedded_m, given_m = shaft.pile.embedded_length_m, options.settling_length_m
    if given_m is not None and given_m > embedded_m + LENGTH_SLACK_M:
        message = _("Longer than the pile's length in the ground, {length} m.", length=embedded_m)
        raise InputError.at("options.settling_length_m", message)
    if given_m is not None and given_m < embedded_m - LENGTH_SLACK_M:
        shaft.work.warn(
            _(
                "The lowest {length} m of the pile is given no friction: the tip acts at the bottom of the settling "
                "ground. That friction would hold the pile up and raise the drag; the layered method includes it.",
                length=embedded_m - given_m,
            )
        )
    label, note = _("Length in the settling ground"), None if given_m else _("The whole embedded length.")
    length_m = min(given_m or embedded_m, embedded_m)
    return shaft.work.step("L", label, length_m, "m", origin="given" if given_m else "assumed", note=note)


def write_mean_perimeter(stretches: list[Stretch], work: Working) -> float:
    perimeters_m, lengths_m = [s.perimeter_m for s in stretches], [s.piece.length_m for s in stretches]
    if len(set(perimeters_m)) == 1:
        return perimeters_m[0]
    work.warn(_("The method takes one perimeter, so the mean over the settling length is used."))
    formula, inputs = "sum(ψ_i * l_i) / sum(l_i)", {"ψ_i": perimeters_m, "l_i": lengths_m}
    return work.step("ψ", _("Mean perimeter"), fmean(perimeters_m, lengths_m), "m", formula, inputs)


def _write_mean_friction(stretches: list[Stretch], symbol: str, label: Text, work: Working) -> float:
    frictions_kpa, lengths_m = [s.friction_kpa for s in stretches], [s.piece.length_m for s in stretches]
    if len(set(frictions_kpa)) == 1:
        return frictions_kpa[0]
    formula, inputs = "sum(f_i * l_i) / sum(l_i)", {"f_i": frictions_kpa, "l_i": lengths_m}
    return work.step(symbol, label, fmean(frictions_kpa, lengths_m), "kPa", formula, inputs)
