"""The load-settlement curve of an elastic pile on hyperbolic springs."""

import math

import numpy as np

from calculations.methods.core.method import Case, Method
from calculations.methods.core.result import Mark
from calculations.methods.core.sources import HIRAYAMA_1, HIRAYAMA_2, HIRAYAMA_3, ITO
from calculations.methods.core.working import Working
from calculations.methods.settlement import figures
from calculations.methods.settlement.options import MAX_LOAD_KN, SpringOptions
from calculations.methods.settlement.pile_model import REFERENCE_SETTLEMENT_M, PileModel, solver_refusals
from calculations.methods.settlement.scatter import (
    NEGLIGIBLE_MM,
    Z_80,
    Scatter,
    scatter_of,
    write_chance,
    write_hirayama_range,
    write_settlement_range,
)
from calculations.methods.settlement.solution_steps import check_stresses, secant_hand_spring, write_balance
from calculations.methods.settlement.spring_steps import write_pile_model
from calculations.solvers.arrays import Floats
from calculations.solvers.bar import BarSolution, solve_load, solve_settlement
from foundations.domain.schema import number
from foundations.domain.text import _

ULTIMATE_SHARE_OF_DIAMETER = 0.1
STEPS = 50
CURVE_TOLERANCE = 2e-4
# The curve's points crowd toward zero, where the working loads lie.
CURVE_SHARES = np.linspace(0, 1, STEPS) ** 2
ULTIMATE_ROW, REFERENCE_ROW = STEPS - 1, STEPS


class LoadTransferOptions(SpringOptions):
    head_load_kn: float | None = number(
        _("Head load"),
        "kN",
        default=None,
        ge=0,
        le=MAX_LOAD_KN,
        hint=_("Where neither this nor the pile gives a load, only the curve is computed."),
    )
    settlement_limit_mm: float | None = number(
        _("Settlement limit"), "mm", default=None, ge=0.01, le=10_000, hint=_("Checked under the head load.")
    )


def compute(case: Case[LoadTransferOptions], work: Working) -> None:
    options, load_kn = case.options, case.options.head_load_kn
    model = write_pile_model(case.require_boring(), case.require_pile(), options, work)
    end_m, overall = ULTIMATE_SHARE_OF_DIAMETER * model.tip_diameter_m, scatter_of(options, long_term=False)
    # A pile that settles e^ε times as much as computed reaches 10 mm where the computed curve is at 10/e^ε.
    scattered_m = [REFERENCE_SETTLEMENT_M / overall.factor(z) for z in (Z_80, -Z_80)] if overall else []
    settlements_m = np.append(end_m * CURVE_SHARES, [REFERENCE_SETTLEMENT_M, *scattered_m])
    with solver_refusals():
        curve = solve_settlement(model.bar, settlements_m, tolerance=CURVE_TOLERANCE)
        ultimate_kn = float(curve.head_load[ULTIMATE_ROW]) if math.isfinite(model.bar.capacity) else None
        loads_kn = [ultimate_kn / 3, 2 * ultimate_kn / 3] if ultimate_kn else []
        loads_kn += [] if load_kn is None else [load_kn]
        loaded = solve_load(model.bar, loads_kn, start=_shapes_near(loads_kn, curve)) if loads_kn else curve

    if load_kn is not None:
        work.report("head_settlement_mm", _("Head settlement"), 1000 * float(loaded.head_settlement[-1]), "mm")
    spring_kn_m = _write_spring(model, curve, work)
    marks = _write_ultimate(model, ultimate_kn, loaded, work)
    work.report("tip_n", _("N at the tip"), model.tip.n_value)
    _write_spring_range(options, overall, curve, spring_kn_m, work)
    if load_kn is not None:
        _write_under_load(options, model, loaded, load_kn, ultimate_kn, work)
        marks.append({"label": _("Head load"), "x": load_kn, "y": 1000 * float(loaded.head_settlement[-1])})
    elif options.settlement_limit_mm is not None:
        work.warn(_("No head load is given, so the settlement limit is not checked."))
    residual_kn = float(max(curve.residual.max(), loaded.residual.max()))
    work.second_opinion(_("Largest force out of balance"), residual_kn, unit="kN")

    if options.settlement_limit_mm is not None:
        marks.append({"label": _("Settlement limit"), "y": options.settlement_limit_mm})
    scatters = []
    if overall and (early := scatter_of(options, long_term=True)):
        count = int(np.searchsorted(curve.head_load[:STEPS], (ultimate_kn or 0.0) / 3, "right"))
        scatters = [early] * count + [overall] * (STEPS - count)
    figures.draw_load_settlement(curve, STEPS, scatters, marks, work)
    if load_kn is not None:
        figures.draw_pile(model, loaded, -1, _("The pile under the head load"), work)
    else:
        figures.draw_pile(model, curve, REFERENCE_ROW, _("The pile at a head settlement of 10 mm"), work)
    figures.draw_springs(model, work)
    figures.draw_transfer_curves(model, end_m, work)


def _shapes_near(loads_kn: list[float], curve: BarSolution) -> Floats:
    """The pile's settlements under each load, interpolated on the curve."""
    places = np.interp(loads_kn, curve.head_load[:STEPS], np.arange(STEPS))
    below = np.minimum(places.astype(int), STEPS - 2)
    lower, upper = curve.settlement[below], curve.settlement[below + 1]
    return np.asarray(lower + (places - below)[:, None] * (upper - lower))


def scatter_under(options: SpringOptions, load_kn: float, ultimate_kn: float | None) -> Scatter | None:
    return scatter_of(options, long_term=ultimate_kn is not None and load_kn <= ultimate_kn / 3)


def _write_spring(model: PileModel, curve: BarSolution, work: Working) -> float:
    work.section(_("Head spring"))
    load_kn = work.step(
        "P_10", _("Load at a head settlement of 10 mm"), float(curve.head_load[REFERENCE_ROW]), "kN", origin="solved"
    )
    label, spring_kn_m = _("Secant spring at 10 mm"), load_kn / REFERENCE_SETTLEMENT_M
    work.step("K", label, spring_kn_m, "kN/m", "P_10 / 0.01", {"P_10": load_kn}, source=HIRAYAMA_2.section("3"))
    work.report("spring_at_10mm_kn_m", label, spring_kn_m, "kN/m")
    hand = secant_hand_spring(model, curve, REFERENCE_ROW)
    work.second_opinion(
        _("Spring at 10 mm, beside Hirayama's hand formula"),
        spring_kn_m,
        hand.k_th_mod,
        "kN/m",
        source=HIRAYAMA_3.eq("13"),
        note=_(
            "With each spring's secant at its own movement: Kf = {shaft:.0f}, Kfu = {upper:.0f}, Kb = {tip:.0f} and "
            "Kp = {body:.0f} kN/m.",
            shaft=hand.shaft,
            upper=hand.upper_shaft,
            tip=hand.tip,
            body=hand.body,
        ),
    )
    return spring_kn_m


def _write_spring_range(
    options: SpringOptions, scatter: Scatter | None, curve: BarSolution, spring_kn_m: float, work: Working
) -> None:
    if options.is_hirayama:
        work.section(_("Scatter of the spring"))
        write_hirayama_range(options, spring_kn_m, work)
    elif scatter:
        work.section(_("Scatter of the spring"))
        for row, key, symbol, label in (
            (REFERENCE_ROW + 1, "spring_low_kn_m", "K_low", _("Spring, low end of the 80% range")),
            (REFERENCE_ROW + 2, "spring_high_kn_m", "K_high", _("Spring, high end of the 80% range")),
        ):
            load_kn, settlement_mm = float(curve.head_load[row]), 1000 * float(curve.head_settlement[row])
            note = _("P is the curve's load at {settlement:.2f} mm, which scatters to 10 mm.", settlement=settlement_mm)
            value = load_kn / REFERENCE_SETTLEMENT_M
            work.step(symbol, label, value, "kN/m", "P / 0.01", {"P": load_kn}, source=scatter.source, note=note)
            work.report(key, label, value, "kN/m")
        if options.tip_window != "0D3D":
            work.warn(_("The paper measured the scatter with the window of 3D below the tip; it is borrowed here."))


def _write_ultimate(model: PileModel, ultimate_kn: float | None, loaded: BarSolution, work: Working) -> list[Mark]:
    label, source = _("Ultimate load (mean estimate)"), ITO.section("6")
    work.report("ultimate_load_kn", label, ultimate_kn, "kN")
    terms = (
        ("long_term", "L", "P_u / 3", _("A third of the ultimate load"), _("Settlement at 1/3 of the ultimate load")),
        ("short_term", "S", "2 * P_u / 3", _("Two thirds of it"), _("Settlement at 2/3 of the ultimate load")),
    )
    if ultimate_kn is None:
        for key, *_names, settlement_label in terms:
            work.report(f"{key}_settlement_mm", settlement_label, None, "mm")
        return []
    work.section(_("Ultimate load"))
    work.warn(
        _(
            "The ultimate load and its thirds are mean estimates from load tests, and can be three times a standard's "
            "capacity. They are not allowable loads."
        )
    )
    end_mm, inputs = 1000 * ULTIMATE_SHARE_OF_DIAMETER * model.tip_diameter_m, {"D": model.tip_diameter_m}
    work.step("S_u", _("Head settlement at the ultimate load"), end_mm, "mm", "1000 * D / 10", inputs, source=source)
    work.step("P_u", label, ultimate_kn, "kN", origin="solved", source=source)
    marks: list[Mark] = [{"label": _("Ultimate"), "x": ultimate_kn, "y": end_mm}]
    for row, (key, index, formula, load_label, settlement_label) in enumerate(terms):
        load_kn, settlement_mm = (row + 1) * ultimate_kn / 3, 1000 * float(loaded.head_settlement[row])
        work.step(f"P_{index}", load_label, load_kn, "kN", formula, {"P_u": ultimate_kn}, source=source)
        work.step(f"S_{index}", settlement_label, settlement_mm, "mm", origin="solved")
        work.report(f"{key}_settlement_mm", settlement_label, settlement_mm, "mm")
        marks.append({"label": f"{row + 1}/3", "x": load_kn, "y": settlement_mm})
    return marks


def _write_under_load(
    options: LoadTransferOptions,
    model: PileModel,
    loaded: BarSolution,
    load_kn: float,
    ultimate_kn: float | None,
    work: Working,
) -> None:
    work.section(_("Under the head load"))
    write_balance(model, loaded, -1, work)
    settlement_mm, limit_mm = 1000 * float(loaded.head_settlement[-1]), options.settlement_limit_mm
    work.report("tip_force_kn", _("Tip force"), float(loaded.tip_force[-1]), "kN")
    work.report("tip_settlement_mm", _("Tip settlement"), 1000 * float(loaded.tip_settlement[-1]), "mm")
    spring_kn_m = 1000 * load_kn / settlement_mm if settlement_mm > NEGLIGIBLE_MM else None
    work.report("spring_at_load_kn_m", _("Secant spring under the head load"), spring_kn_m, "kN/m")
    if limit_mm is not None:
        work.check("settlement", _("Head settlement"), settlement_mm, limit_mm, "mm")
    if ultimate_kn is not None and load_kn > ultimate_kn:
        note = _("The head load is above the ultimate load: the pile has failed by the paper's measure.")
        work.warn(note)
        work.check("ultimate_load", _("Head load against the ultimate load"), load_kn, ultimate_kn, "kN", note=note)
    check_stresses(model, loaded.axial_force[-1], work)
    if scatter := scatter_under(options, load_kn, ultimate_kn):
        work.section(_("Scatter of the settlement"))
        write_settlement_range(scatter, settlement_mm, work)
        if limit_mm is not None:
            write_chance(scatter, settlement_mm, limit_mm, work)
    elif limit_mm is not None:
        work.warn(
            _("No scatter of settlement is known for these curves, so no chance of exceeding the limit is given.")
        )


METHOD = Method(
    name="load-transfer",
    title=_("Load-settlement curve"),
    purpose=_("How far the head settles under load, from the N-values, with the scatter found in load tests."),
    family="settlement",
    sources=(ITO, HIRAYAMA_1, HIRAYAMA_2, HIRAYAMA_3),
    options=LoadTransferOptions,
    compute=compute,
)
