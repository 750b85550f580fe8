"""The axial force that a downdrag method finds, and how it is shown."""

from dataclasses import dataclass

import numpy as np

from calculations.methods.core.result import Mark
from calculations.methods.core.working import Column, Working, depth_column
from calculations.solvers.arrays import Floats
from calculations.solvers.mesh import midpoints, peak
from foundations.domain.errors import InputError
from foundations.domain.ground import DEPTH_TOLERANCE_M
from foundations.domain.pile import Pile
from foundations.domain.text import _

# Drag below this is the solver's rounding.
NOISE_KN, NOISE_SHARE = 1e-5, 1e-6


@dataclass(frozen=True)
class AxialForce:
    depths_m: Floats
    force_kn: Floats
    neutral_m: float | None
    max_kn: float

    @classmethod
    def of(cls, depths_m: Floats, force_kn: Floats) -> "AxialForce":
        """The neutral point is where the force is greatest. There is none if that is the head."""
        top = peak(depths_m, force_kn)
        if top.value - force_kn[0] <= NOISE_KN + NOISE_SHARE * top.value:
            return cls(depths_m, force_kn, None, float(force_kn[0]))
        return cls(depths_m, force_kn, top.position, top.value)

    def greatest_kn(self, top_m: float, bottom_m: float) -> float:
        if self.neutral_m is not None and top_m <= self.neutral_m <= bottom_m:
            return self.max_kn
        return float(np.interp(np.clip(self.depths_m, top_m, bottom_m), self.depths_m, self.force_kn).max())

    def report(self, work: Working) -> None:
        work.report("max_force_kn", _("Greatest axial force"), self.max_kn, "kN")
        work.report("neutral_depth_m", _("Depth of the neutral point"), self.neutral_m, "m")
        work.report("tip_force_kn", _("Force at the tip"), float(self.force_kn[-1]), "kN")
        work.report("drag_kn", _("Drag"), max(self.max_kn - float(self.force_kn[0]), 0.0), "kN")


def plunging(capacity_kn: float) -> InputError:
    message = _("The pile plunges: shaft and tip together carry at most {capacity} kN.", capacity=capacity_kn)
    return InputError.at("options.head_load_kn", message)


def running_sum(lengths_m: Floats, per_metre: Floats) -> Floats:
    """The integral from the first node, of values that are linear between nodes."""
    return np.concatenate([[0.0], np.cumsum(midpoints(per_metre) * lengths_m)])


def write_pile_profile(work: Working, pile: Pile, force: AxialForce, *others: Column) -> None:
    """The profile `pile`, from head to tip. Beyond the depths computed there is no friction."""
    above = int(force.depths_m[0] > pile.head_depth_m + DEPTH_TOLERANCE_M)
    below = int(force.depths_m[-1] < pile.tip_depth_m - DEPTH_TOLERANCE_M)
    depths_m = [*[pile.head_depth_m] * above, *force.depths_m, *[pile.tip_depth_m] * below]
    columns = [Column("axial_force_kn", _("Axial force"), "kN", force.force_kn), *others]
    padded = [column._replace(values=np.pad(np.asarray(column.values), (above, below), "edge")) for column in columns]
    work.profile("pile", _("Along the pile"), depth_column(depths_m), *padded)


def draw_pile(work: Working, pile: Pile, force: AxialForce, pile_m: Floats, ground_m: Floats) -> None:
    """The force and the two settlements."""
    write_pile_profile(
        work,
        pile,
        force,
        Column("settlement_mm", _("Settlement of the pile"), "mm", 1000 * pile_m),
        Column("ground_settlement_mm", _("Ground settlement"), "mm", 1000 * ground_m),
    )
    marks = [] if force.neutral_m is None else [Mark(label=_("Neutral point"), y=force.neutral_m)]
    work.plot(_("Axial force"), {"profile": "pile", "x": "axial_force_kn", "y": "depth_m"}, marks=marks)
    work.plot(
        _("Settlement of pile and ground"),
        {"profile": "pile", "x": "settlement_mm", "y": "depth_m"},
        {"profile": "pile", "x": "ground_settlement_mm", "y": "depth_m", "style": "dashed"},
        x_label=_("Settlement"),
        marks=marks,
    )


def draw_springs(work: Working, depths_m: Floats, drag_kpa: Floats, limit_kpa: Floats, modulus_kn_m3: Floats) -> None:
    work.profile(
        "springs",
        _("Shaft springs"),
        depth_column(depths_m),
        Column("drag_kpa", _("Friction on the pile, downward"), "kPa", drag_kpa),
        Column("fm_kpa", _("Limiting friction"), "kPa", limit_kpa),
        Column("cs_kn_m3", _("Slip modulus"), "kN/m³", modulus_kn_m3),
    )
    work.plot(
        _("Friction along the shaft"),
        {"profile": "springs", "x": "drag_kpa", "y": "depth_m"},
        {"profile": "springs", "x": "fm_kpa", "y": "depth_m", "style": "dashed"},
    )
