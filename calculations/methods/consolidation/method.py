"""Settlement of layered ground with depth and time."""

import math

import numpy as np

from calculations.methods.consolidation.ground import (
    ConsolidatingGround,
    ConsolidationOptions,
    cv_of,
    write_consolidation,
)
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.method import Case, Method
from calculations.methods.core.result import Mark
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working, depth_column
from calculations.solvers.mesh import make_mesh
from foundations.domain.ground import Stratum
from foundations.domain.text import _

# Each of the two forms of Terzaghi's curve is exact to five digits on its side of this time factor.
EARLY_TIME_FACTOR = 0.1


def terzaghi_degree(time_factor: float) -> tuple[float, str]:
    """The degree of consolidation of one layer under a uniform load, and its formula."""
    if time_factor < EARLY_TIME_FACTOR:
        return math.sqrt(4 * time_factor / math.pi), "sqrt(4 * T_v / π)"
    decay = math.exp(-(math.pi**2) * time_factor / 4)
    return 1 - 8 / math.pi**2 * (decay + decay**9 / 9), (
        "1 - 8 / π**2 * (exp(-π**2 * T_v / 4) + exp(-9 * π**2 * T_v / 4) / 9)"
    )


def compute(case: Case[ConsolidationOptions], work: Working) -> None:
    work.section(_("Ground settlement"))
    clay = write_consolidation(case.options, GroundSteps(case.require_boring(), work), work, "options")
    surface_mm, final_mm = 1000 * clay.state([0.0], [case.options.elapsed_days, np.inf]).settlement_m[:, 0]
    work.report("surface_settlement_mm", _("Settlement of the surface"), surface_mm, "mm")
    work.report("final_settlement_mm", _("Final settlement"), final_mm, "mm")
    work.report("degree", _("Degree of consolidation"), surface_mm / final_mm if final_mm else 1.0)
    work.report("remaining_settlement_mm", _("Settlement still to come"), max(final_mm - surface_mm, 0.0), "mm")
    if case.options.days is not None:
        work.section(_("By hand, with Terzaghi's curve"))
        work.second_opinion(
            _("Settlement of the surface, beside Terzaghi's curve"),
            surface_mm,
            sum(_write_by_hand(clay, system, case.options.days, work) for system in clay.systems),
            "mm",
            note=_("The curve is exact for one layer under a surcharge, and an approximation otherwise."),
        )
    _draw(clay, surface_mm, work)


def _write_by_hand(clay: ConsolidatingGround, system: list[Stratum], days: float, work: Working) -> float:
    """One system's compression, mm."""
    top, bottom, cv = system[0].top_m, system[-1].bottom_m, cv_of(system[0])
    path_m, thicknesses_m = clay.drainage_path_m(system), [stratum.thickness_m for stratum in system]
    work.step(
        "H_d",
        _("Drainage path, {top}–{bottom} m", top=top, bottom=bottom),
        path_m,
        "m",
        "sum(H_i * sqrt(c_v / c_v_i)) / n",
        {"H_i": thicknesses_m, "c_v": cv, "c_v_i": [cv_of(s) for s in system], "n": clay.draining_faces(system)},
        source=TAKAHASHI.section("11.3b"),
        note=_("n is the number of faces that drain."),
    )
    inputs = {"c_v": cv, "t": days, "H_d": path_m}
    time_factor = work.step("T_v", _("Time factor"), cv * days / path_m**2, "", "c_v * t / H_d**2", inputs)
    degree, formula = terzaghi_degree(time_factor)
    work.step("U", _("Degree of consolidation"), degree, "", formula, {"T_v": time_factor})
    finals_mm = [clay.final_compression_mm(stratum) for stratum in system]
    label = _("Compression, {top}–{bottom} m", top=top, bottom=bottom)
    return work.step("S", label, degree * sum(finals_mm), "mm", "U * sum(S_i)", {"U": degree, "S_i": finals_mm})


def _draw(clay: ConsolidatingGround, surface_mm: float, work: Working) -> None:
    depths_m = make_mesh(0.0, clay.strata[-1].bottom_m, clay.corners_m, elements=80)
    state = clay.state(depths_m, [clay.options.elapsed_days, np.inf])
    work.profile(
        "ground",
        _("The ground by depth"),
        depth_column(depths_m),
        Column("settlement_mm", _("Settlement"), "mm", 1000 * state.settlement_m[0]),
        Column("final_settlement_mm", _("Final settlement"), "mm", 1000 * state.settlement_m[1]),
        Column("excess_pressure_kpa", _("Excess pore pressure"), "kPa", state.excess_pressure_kpa[0]),
        Column("load_kpa", _("Final rise in effective stress"), "kPa", clay.load_kpa(depths_m)),
    )
    days = clay.days_for_curves(50)
    work.profile(
        "time",
        _("The surface against time"),
        Column("days", _("Time since loading"), "days", days),
        Column(
            "settlement_mm", _("Settlement of the surface"), "mm", 1000 * clay.state([0.0], days).settlement_m[:, 0]
        ),
    )
    work.plot(
        _("Ground settlement"),
        {"profile": "ground", "x": "settlement_mm", "y": "depth_m"},
        {"profile": "ground", "x": "final_settlement_mm", "y": "depth_m", "style": "dashed"},
    )
    now: list[Mark] = []
    if clay.options.days:
        now = [{"label": _("{days} days", days=clay.options.days), "x": clay.options.days, "y": surface_mm}]
    work.plot(
        _("The surface against time"),
        {"profile": "time", "x": "days", "y": "settlement_mm"},
        marks=now,
        y_down=True,
        log_x=True,
    )
    work.plot(
        _("Excess pore pressure"),
        {"profile": "ground", "x": "excess_pressure_kpa", "y": "depth_m"},
        {"profile": "ground", "x": "load_kpa", "y": "depth_m", "style": "dashed"},
    )


METHOD = Method(
    name="consolidation",
    title=_("Consolidation"),
    purpose=_("How far and how fast layered ground settles under a wide fill or a lowered water table."),
    family="settlement",
    sources=(TAKAHASHI,),
    options=ConsolidationOptions,
    compute=compute,
    pile="unused",
)
