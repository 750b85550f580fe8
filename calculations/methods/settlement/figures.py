"""Profiles and plots of a pile on load-transfer springs."""

import math
from collections.abc import Sequence

import numpy as np

from calculations.methods.core.result import Mark, Series
from calculations.methods.core.working import Column, Working, depth_column
from calculations.methods.settlement.pile_model import PileModel
from calculations.methods.settlement.scatter import Z_50, Z_80, Scatter
from calculations.solvers.arrays import Floats
from calculations.solvers.bar import BarSolution
from foundations.domain.text import Text, _

TRANSFER_POINTS = 21
MOST_CURVES_DRAWN = 12


def draw_load_settlement(
    curve: BarSolution, steps: int, scatters: Sequence[Scatter], marks: Sequence[Mark], work: Working
) -> None:
    """The first `steps` rows of `curve`. `scatters` has one for each of them, or none."""
    settlement_mm, load_kn = 1000 * curve.head_settlement[:steps], curve.head_load[:steps]
    columns = [
        Column("load_kn", _("Head load"), "kN", load_kn),
        Column("settlement_mm", _("Head settlement"), "mm", settlement_mm),
        Column("tip_force_kn", _("Tip force"), "kN", curve.tip_force[:steps]),
        Column("shaft_force_kn", _("Shaft resistance"), "kN", load_kn - curve.tip_force[:steps]),
        Column("tip_settlement_mm", _("Tip settlement"), "mm", 1000 * curve.tip_settlement[:steps]),
    ]
    series: list[Series] = [
        {"profile": "curve", "x": "load_kn", "y": "settlement_mm", "label": _("Head load")},
        {"profile": "curve", "x": "tip_force_kn", "y": "settlement_mm", "label": _("Tip force"), "style": "dashed"},
    ]
    means, sigmas = np.array([s.mean for s in scatters]), np.array([s.sigma for s in scatters])
    for share, deviate in ((80, Z_80), (50, Z_50)) if scatters else ():
        percentiles = (50 - share // 2, 50 + share // 2)
        low, high = (f"settlement_p{percentile}_mm" for percentile in percentiles)
        for key, percentile, z in zip((low, high), percentiles, (-deviate, deviate), strict=True):
            label = _("Settlement, percentile {percentile}", percentile=percentile)
            columns.append(Column(key, label, "mm", settlement_mm * np.exp(means + z * sigmas)))
        label = _("{share}% of the load tests", share=share)
        series.append({"profile": "curve", "x": "load_kn", "y": low, "y2": high, "style": "band", "label": label})
    work.profile("curve", _("Load and settlement"), *columns)
    work.plot(_("Load and settlement"), *series, marks=marks, y_down=True)


def draw_pile(model: PileModel, solution: BarSolution, row: int, title: Text, work: Working) -> None:
    """One row of a batch, with depth."""
    depths_m = model.depths_m
    work.profile(
        "pile",
        title,
        depth_column(depths_m),
        Column("axial_force_kn", _("Axial force"), "kN", solution.axial_force[row]),
        Column("settlement_mm", _("Settlement"), "mm", 1000 * solution.settlement[row]),
        Column("friction_kpa", _("Shaft friction"), "kPa", _friction_at_nodes(model, solution.settlement[row])),
    )
    for key, name in (
        ("axial_force_kn", _("Axial force")),
        ("friction_kpa", _("Shaft friction")),
        ("settlement_mm", _("Settlement")),
    ):
        work.plot(name, {"profile": "pile", "x": key, "y": "depth_m"})


def _friction_at_nodes(model: PileModel, settlement_m: Floats) -> Floats:
    """A node on a boundary takes the spring below it."""
    owners = np.append(model.owners, model.owners[-1])
    return np.asarray(model.shaft_stress.force(settlement_m[:, None])[np.arange(len(owners)), owners])


def draw_springs(model: PileModel, work: Working) -> None:
    """The constants with depth, as steps: two rows for each stretch."""
    springs, stretches = model.shaft_stress, model.stretches
    limits_kpa = [None if math.isinf(limit) else limit for limit in np.repeat(springs.limit, 2).tolist()]
    asymptotes_kpa = [s.curve.limit_kpa if s.curve.carries else 0.0 for s in stretches for _end in range(2)]
    work.profile(
        "springs",
        _("Shaft springs"),
        depth_column([depth_m for s in stretches for depth_m in (s.piece.top_m, s.piece.bottom_m)]),
        Column("stiffness_kn_m3", _("First slope 1/a"), "kN/m³", np.repeat(springs.stiffness, 2)),
        Column("asymptote_kpa", _("Limit 1/b"), "kPa", [None if math.isinf(kpa) else kpa for kpa in asymptotes_kpa]),
        Column("limit_kpa", _("Greatest friction"), "kPa", limits_kpa),
        Column("diameter_m", _("Working diameter"), "m", np.repeat([s.diameter_m for s in stretches], 2)),
        Column("axial_rigidity_kn", _("Axial rigidity"), "kN", np.repeat([s.rigidity_kn for s in stretches], 2)),
    )
    work.plot(_("Stiffness of the shaft springs"), {"profile": "springs", "x": "stiffness_kn_m3", "y": "depth_m"})


def draw_transfer_curves(model: PileModel, end_m: float, work: Working) -> None:
    """Each layer's f-S curve and the tip's q-S curve."""
    movement_m = end_m * np.linspace(0, 1, TRANSFER_POINTS) ** 2
    friction_kpa = model.shaft_stress.force(movement_m[:, None])
    columns: dict[tuple[int, float | None], Column] = {}
    for index, (piece, _diameter, _rigidity, curve) in enumerate(model.stretches):
        if piece.stratum and curve.carries:
            key, label = f"layer_{piece.stratum.number}_kpa", piece.stratum.name
            if (coating_kpa := piece.section.coating_friction_kpa) is not None:
                key = f"layer_{piece.stratum.number}_section_{piece.section_index + 1}_kpa"
                label = _("{layer}, coated", layer=label)
            columns.setdefault((piece.stratum.index, coating_kpa), Column(key, label, "kPa", friction_kpa[:, index]))
    work.profile(
        "transfer",
        _("Load-transfer curves"),
        Column("movement_mm", _("Settlement against the ground"), "mm", 1000 * movement_m),
        Column("tip_kpa", _("Tip stress"), "kPa", model.bar.tip.force(movement_m) / model.tip_area_m2),
        *columns.values(),
    )
    if drawn := list(columns.values())[-MOST_CURVES_DRAWN:]:
        curves = (Series(profile="transfer", x="movement_mm", y=column.key) for column in drawn)
        work.plot(_("Shaft curves"), *curves, y_label=_("Shaft friction"))
    work.plot(_("Tip curve"), {"profile": "transfer", "x": "movement_mm", "y": "tip_kpa"})
