"""An instrumented load test: f-S by section, q-S at the tip, and their hyperbolas (Ito et al. 2008, §4 and §5)."""

from statistics import fmean

import numpy as np

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.method import Case, Method
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.result import Series
from calculations.methods.core.sources import HIRAYAMA_1, ITO
from calculations.methods.core.working import Column, Working, depth_column
from calculations.methods.measurements.comparison import write_comparison
from calculations.methods.measurements.cycles import envelope
from calculations.methods.measurements.gauges import END_GAP_M, as_built, require_on_pile
from calculations.methods.measurements.hyperbola import LEAST_POINTS
from calculations.methods.measurements.instrumented_options import InstrumentedOptions, Stage
from calculations.methods.measurements.regression import FittedCurve, write_regression
from calculations.methods.measurements.shaft_sections import GaugedShaft, Transfer
from calculations.methods.measurements.transfer_curve import MeasuredCurve, write_curve
from calculations.methods.settlement.curves import window_diameters
from calculations.methods.settlement.options import SpringOptions
from calculations.methods.settlement.rigidity import Body
from calculations.solvers.arrays import Floats
from foundations.domain.errors import InputError
from foundations.domain.pile import Pile
from foundations.domain.text import _

SOURCE = ITO.section("4")
# A section is of one soil while the other groups take less than this share of its length.
MIXED_SHARE = 0.2
MOST_STAGES_DRAWN = 10


def compute(case: Case[InstrumentedOptions], work: Working) -> None:
    pile, options, ground = as_built(case.require_pile()), case.options, GroundSteps(case.require_boring(), work)
    stages, levels_m, forces_kn = _loading_stages(pile, options, work)
    work.section(_("Pile"))
    body = Body(PileSteps(pile, work), SpringOptions(axial_rigidity_kn=options.axial_rigidity_kn), options.diameter)
    shaft = GaugedShaft.of(pile, pile.pieces(ground, levels_m.tolist()), body, levels_m)
    transfers = [
        shaft.transfer(
            forces, s.settlement_mm / 1000, None if s.tip_settlement_mm is None else s.tip_settlement_mm / 1000
        )
        for forces, s in zip(forces_kn, stages, strict=True)
    ]
    if any(transfer.tip_settlement_m < 0 for transfer in transfers):
        work.warn(_("The shortening exceeds the head's settlement. Check the axial rigidity and the gauges."))
    _draw_forces(stages, levels_m, forces_kn, work)

    sections = np.flatnonzero(shaft.areas_m2 > 0).tolist()
    shaft_curves = [c for index in sections if (c := _fit_section(shaft, index, forces_kn[-1], transfers, ground))]
    tip_curve = _fit_tip(shaft, body, transfers, ground, options)
    if not shaft_curves and not tip_curve:
        message = _("No section gives a hyperbola: each has too few points that rise, or no asymptote.")
        raise InputError.at("options.gauges", message)
    work.report("shaft_curves", _("Shaft curves fitted"), len(shaft_curves))
    is_extrapolated = tip_curve is not None and tip_curve.extrapolated
    label = _("Limit 1/b at the tip, extrapolated") if is_extrapolated else _("Limit 1/b at the tip")
    work.report("tip_limit_kpa", label, tip_curve.limit_kpa if tip_curve else None, "kPa")
    work.report(
        "tip_share", _("Share of the greatest load on the tip"), transfers[-1].tip_force_kn / stages[-1].load_kn
    )

    loads_kn, measured_mm = np.array([(stage.load_kn, stage.settlement_mm) for stage in stages]).T
    measured = Column("settlement_mm", _("Settlement"), "mm", measured_mm)
    work.profile("head", _("Load and settlement"), Column("load_kn", _("Load"), "kN", loads_kn), measured)
    write_regression([*shaft_curves, *filter(None, [tip_curve])], options, work)
    work.plot(
        _("Load and settlement"),
        Series(profile="head", x="load_kn", y="settlement_mm", label=_("Measured"), style="points"),
        *write_comparison(case, options.prediction, loads_kn, measured_mm, work),
        y_down=True,
    )


def _loading_stages(pile: Pile, options: InstrumentedOptions, work: Working) -> tuple[list[Stage], Floats, Floats]:
    """The readings on the envelope, the levels from the head down, and the forces with a row for each reading."""
    require_on_pile(pile, [gauge.depth_m for gauge in options.gauges], "options.gauges")
    forces_kn, points = options.forces_kn, options.points
    rows = [row for row in envelope([p.reading for p in points]) if points[row].settlement_mm > 0]
    if ungauged := [row + 1 for row in rows if row not in forces_kn]:
        work.warn(_("These readings have no gauge forces, and are left out: {rows}.", rows=ungauged[:10]))
    rows = [row for row in rows if row in forces_kn]
    if len(rows) < LEAST_POINTS:
        message = _("Too few points: {least} readings on the loading curve must have gauge forces.", least=LEAST_POINTS)
        raise InputError.at("options.points", message)
    depths_m = [depth_m for depth_m in forces_kn[rows[0]] if depth_m > pile.head_depth_m + END_GAP_M]
    if not depths_m:
        raise InputError.at("options.gauges", _("At least one gauge must stand below the head."))
    table_kn = np.array([[points[row].load_kn, *(forces_kn[row][depth_m] for depth_m in depths_m)] for row in rows])
    return [points[row] for row in rows], np.array([pile.head_depth_m, *depths_m]), table_kn


def _fit_section(
    shaft: GaugedShaft, index: int, last_kn: Floats, transfers: list[Transfer], ground: GroundSteps
) -> FittedCurve | None:
    work, lengths_m = ground.work, shaft.lengths_by_layer_m(index)
    if not lengths_m:
        return None
    name = _("Shaft, {top}–{bottom} m", top=shaft.levels_m[index], bottom=shaft.levels_m[index + 1])
    work.section(name)
    by_group = {s.group: sum(m for other, m in lengths_m.items() if other.group == s.group) for s in lengths_m}
    soil = max(by_group, key=lambda group: by_group[group])
    if by_group[soil] < (1 - MIXED_SHARE) * sum(by_group.values()):
        work.warn(_("{curve} crosses different soils, and is counted with the thickest.", curve=name))
    means = {"N_i": [ground.n_value(stratum) for stratum in lengths_m], "l_i": list(lengths_m.values())}
    n_value = work.step("N", _("N of the section"), fmean(*means.values()), "", "sum(N_i * l_i) / sum(l_i)", means)
    friction_kpa = np.array([transfer.friction_kpa[index] for transfer in transfers])
    settlement_m = np.array([transfer.settlement_m[index] for transfer in transfers])
    inputs = {"P_1": last_kn[index], "P_2": last_kn[index + 1], "A_s": shaft.areas_m2[index]}
    work.step(
        "f", _("Friction at the greatest load"), friction_kpa[-1], "kPa", "(P_1 - P_2) / A_s", inputs, source=SOURCE
    )
    label, note = (
        _("Settlement at the greatest load"),
        _("The head's, less the shortening down to the section's middle."),
    )
    work.step("S", label, 1000 * settlement_m[-1], "mm", source=SOURCE, origin="solved", note=note)
    if friction_kpa[-1] < 0:
        work.warn(_("{curve}: the force grows with depth. A gauge is faulty, or two are out of order.", curve=name))
    measured = MeasuredCurve(f"section_{index + 1}", name, "shaft", soil, n_value, settlement_m, friction_kpa)
    fitted = write_curve(measured, work)
    if any(p.section.coating_friction_kpa is not None for p in shaft.pieces_of(index)):
        work.warn(_("{curve} is coated, so it says nothing of the soil and stays out of the regression.", curve=name))
        return None
    return fitted


def _fit_tip(
    shaft: GaugedShaft, body: Body, transfers: list[Transfer], ground: GroundSteps, options: InstrumentedOptions
) -> FittedCurve | None:
    work, tip_m, name = ground.work, body.steps.pile.tip_depth_m, _("Tip")
    work.section(name)
    diameter_m = body.diameter_m(shaft.pieces[-1])
    if (gap_m := tip_m - shaft.levels_m[-1]) > diameter_m:
        message = _(
            "The lowest gauge is {gap:.1f} m above the tip, so the friction above it is taken to go on to the tip.",
            gap=gap_m,
        )
        work.warn(message)
    above, below = window_diameters(options.tip_window)
    window_m = tip_m - above * diameter_m, tip_m + below * diameter_m
    n_value = ground.mean_n(*window_m, "N_p", _("N at the tip"), override=options.tip_n)
    area_m2 = body.steps.tip_area_m2(diameter_m)
    stress_kpa = np.array([transfer.tip_force_kn for transfer in transfers]) / area_m2
    inputs = {"P_p": transfers[-1].tip_force_kn, "A_p": area_m2}
    work.step("q", _("Tip stress at the greatest load"), stress_kpa[-1], "kPa", "P_p / A_p", inputs, source=SOURCE)
    settlement_m, soil = np.array([transfer.tip_settlement_m for transfer in transfers]), ground.stratum_at(tip_m).group
    return write_curve(MeasuredCurve("tip", name, "tip", soil, n_value, settlement_m, stress_kpa), work)


def _draw_forces(stages: list[Stage], levels_m: Floats, forces_kn: Floats, work: Working) -> None:
    columns = [
        Column(
            f"force_{index + 1}_kn", _("Axial force under {load:.0f} kN", load=stage.load_kn), "kN", forces_kn[index]
        )
        for index, stage in enumerate(stages)
    ]
    work.profile("forces", _("Forces at the gauges"), depth_column(levels_m), *columns)
    greatest = Column("axial_force_kn", _("Axial force"), "kN", forces_kn[-1])
    work.profile("pile", _("Axial force under the greatest load"), depth_column(levels_m), greatest)
    top, *others = columns[:: -(1 + (len(columns) - 1) // MOST_STAGES_DRAWN)]
    work.plot(
        _("Axial force"),
        Series(profile="pile", x=greatest.key, y="depth_m", label=top.label),  # the first series names the axis
        *(Series(profile="forces", x=column.key, y="depth_m") for column in others),
    )


METHOD = Method(
    name="instrumented-test",
    title=_("Instrumented load test"),
    purpose=_("Shaft and tip curves from the gauges of a test pile, with their hyperbolas: a curve set of your own."),
    family="measurements",
    sources=(ITO, HIRAYAMA_1),
    options=InstrumentedOptions,
    compute=compute,
)
