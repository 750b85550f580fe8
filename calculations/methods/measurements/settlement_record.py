"""The final settlement, cv and mv from a record of settlement against time (Takahashi 1985, §10.2a)."""

import math
from itertools import pairwise
from typing import Literal, Self

import numpy as np
from pydantic import model_validator
from scipy.optimize import minimize_scalar

from calculations.methods.core.method import Case, Method
from calculations.methods.core.result import Mark, Series
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working
from calculations.methods.measurements.cycles import MAX_READINGS, excluded_field
from calculations.solvers.arrays import Floats
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.schema import Model, choice, field, number
from foundations.domain.text import _

SOURCE = TAKAHASHI.section("10.2a")
HALF_TIME_FACTOR = 0.19673
LEAST_POINTS = 4
# Up to the first degree the curve is √t, which fits any final settlement. Below the second, the end is a forecast.
LEAST_DEGREE, SETTLED_DEGREE = 0.6, 0.8
# A record that starts beyond this degree does not show how fast the clay settled.
LATEST_START_DEGREE = 0.95
POOR_FIT_SHARE = 0.05


class RecordPoint(Model):
    days: float = number(_("Time since loading"), "days", ge=0, le=1e6)
    settlement_mm: float = number(_("Settlement"), "mm", ge=-100, le=20_000)
    excluded: bool = excluded_field()


class SettlementRecordOptions(Model):
    points: tuple[RecordPoint, ...] = field(
        _("Readings"), min_length=1, max_length=MAX_READINGS, hint=_("Both counted from the placing of the load.")
    )
    thickness_m: float = number(
        _("Thickness of the clay"), "m", ge=0.01, le=300, hint=_("All the clay that settles under the gauge.")
    )
    surcharge_kpa: float = number(
        _("Surcharge"), "kPa", ge=0.01, le=5000, hint=_("A wide load, placed at once. 1 m of fill is 18 kPa.")
    )
    drainage: Literal["both", "top"] = choice(
        _("Drainage"), {"both": _("Top and bottom"), "top": _("Top only")}, default="both"
    )
    final_mm: float | None = number(
        _("Final settlement"), "mm", default=None, ge=0.01, le=20_000, advanced=True, hint=_("Empty means fitted.")
    )

    @model_validator(mode="after")
    def _time_runs_on(self) -> Self:
        refuse_if_any(
            Problem(f"points[{row}].days", _("Must be later than the row above, {days} days.", days=before.days))
            for row, (before, point) in enumerate(pairwise(self.points), start=1)
            if point.days <= before.days
        )
        return self


def degrees(time_factors: Floats) -> Floats:
    """Terzaghi's curve, exact to five digits."""
    decay = np.exp(-(math.pi**2) * time_factors / 4)
    late = 1 - 8 / math.pi**2 * (decay + decay**9 / 9)
    return np.where(time_factors < 0.1, np.sqrt(4 * time_factors / math.pi), late)


def fit_curve(days: Floats, settlement_mm: Floats, final_mm: float | None) -> tuple[float, float]:
    """The final settlement and the time to half of it, by least squares."""

    def fitted(log_half_days: float) -> tuple[float, float]:
        shape = degrees(HALF_TIME_FACTOR * days / math.exp(log_half_days))
        scale_mm = final_mm or float(shape @ settlement_mm / (shape @ shape))
        return scale_mm, float(np.sum((scale_mm * shape - settlement_mm) ** 2))

    # The misfit is level where the whole record lies on √t, so a grid finds the valley first.
    grid = np.linspace(math.log(days[0] / 100), math.log(days[-1] * 1e4), 80)
    best = int(np.argmin([fitted(trial)[1] for trial in grid]))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    found = minimize_scalar(lambda trial: fitted(trial)[1], bounds=bounds, method="bounded", options={"xatol": 1e-8})
    return fitted(found.x)[0], math.exp(found.x)


def compute(case: Case[SettlementRecordOptions], work: Working) -> None:
    options = case.options
    used = [(point.days, point.settlement_mm) for point in options.points if point.days > 1e-6 and not point.excluded]
    if len(used) < LEAST_POINTS:
        message = _("Too few points: the fit needs {least} readings after the start.", least=LEAST_POINTS)
        raise InputError.at("options.points", message)
    days, measured_mm = np.array(used).T
    final_mm, half_days = fit_curve(days, measured_mm, options.final_mm)
    fitted = degrees(HALF_TIME_FACTOR * days / half_days)
    _require_a_curve(min(final_mm, measured_mm.max()), fitted, options)

    work.section(_("Terzaghi's curve, fitted"))
    label = _("Final settlement")
    work.step("S_f", label, final_mm, "mm", source=SOURCE, origin="overridden" if options.final_mm else "solved")
    headline = _("Final settlement, extrapolated") if fitted[-1] < SETTLED_DEGREE else label
    work.report("final_settlement_mm", headline, final_mm, "mm")
    work.step("t_50", _("Time to half the final settlement"), half_days, "days", source=SOURCE, origin="solved")
    _write_constants(final_mm, half_days, options, work)
    miss_mm = float(np.sqrt(np.mean((final_mm * fitted - measured_mm) ** 2)))
    work.report("half_time_days", _("Time to half the final settlement"), half_days, "days")
    work.report("degree", _("Degree of consolidation at the last reading"), fitted[-1])
    work.report("extrapolated", _("The final settlement is an extrapolation"), bool(fitted[-1] < SETTLED_DEGREE))
    work.report("rms_error_mm", _("Root mean square miss in settlement"), miss_mm, "mm")
    work.second_opinion(_("The curve beside the last reading"), final_mm * fitted[-1], measured_mm[-1], "mm")
    work.warn(_("The fit takes one uniform clay, loaded at once, and leaves out secondary compression."))
    if fitted[-1] < SETTLED_DEGREE:
        message = _(
            "The final settlement is an extrapolation: the record reaches {percent:.0f}% of it.",
            percent=100 * fitted[-1],
        )
        work.warn(message)
    if miss_mm > POOR_FIT_SHARE * measured_mm.max() or final_mm < (1 - POOR_FIT_SHARE) * measured_mm.max():
        work.warn(_("The record does not follow Terzaghi's curve well. Check the time of loading and the readings."))
    _draw(options, final_mm, half_days, work)


def _require_a_curve(settlement_mm: float, fitted: Floats, options: SettlementRecordOptions) -> None:
    if settlement_mm <= 0:
        raise InputError.at("options.points", _("The record shows no settlement. Settlement is positive downward."))
    if fitted[-1] < LEAST_DEGREE and options.final_mm is None:
        message = _(
            "The record has no asymptote yet: it has not begun to level off. Read on, or give the final settlement."
        )
        raise InputError.at("options.points", message)
    if fitted[0] > LATEST_START_DEGREE:
        raise InputError.at("options.points", _("The settlement had ended by the first reading, so it gives no cv."))


def _write_constants(final_mm: float, half_days: float, options: SettlementRecordOptions, work: Working) -> None:
    if final_mm / 1000 >= options.thickness_m:
        raise InputError.at("options.thickness_m", _("The clay is thinner than its final settlement."))
    inputs = {"T_50": HALF_TIME_FACTOR, "H": options.thickness_m, "n": 2 if options.drainage == "both" else 1}
    cv = HALF_TIME_FACTOR * (options.thickness_m / inputs["n"]) ** 2 / half_days
    label, note = _("Consolidation coefficient cv"), _("n is the number of faces that drain.")
    work.step(
        "c_v", label, cv, "m²/day", "T_50 * (H / n)**2 / t_50", inputs | {"t_50": half_days}, source=SOURCE, note=note
    )
    work.report("cv_m2_day", label, cv, "m²/day")
    inputs = {"S_f": final_mm, "H": options.thickness_m, "p": options.surcharge_kpa}
    label, mv = _("Compressibility mv"), final_mm / (1000 * options.thickness_m * options.surcharge_kpa)
    work.step("m_v", label, mv, "m²/kN", "S_f / (1000 * H * p)", inputs, source=SOURCE)
    work.report("mv_m2_kn", label, mv, "m²/kN")


def _draw(options: SettlementRecordOptions, final_mm: float, half_days: float, work: Working) -> None:
    points, time = options.points, _("Time since loading")
    work.profile(
        "points",
        _("Readings"),
        Column("days", time, "days", [point.days for point in points]),
        Column("settlement_mm", _("Settlement"), "mm", [None if p.excluded else p.settlement_mm for p in points]),
        Column("excluded_mm", _("Left out"), "mm", [p.settlement_mm if p.excluded else None for p in points]),
    )
    days = max(points[-1].days, 6 * half_days) * np.linspace(0, 1, 80) ** 2
    fitted = Column("settlement_mm", _("Settlement"), "mm", final_mm * degrees(HALF_TIME_FACTOR * days / half_days))
    work.profile("fit", _("Terzaghi's curve, fitted"), Column("days", time, "days", days), fitted)
    series = [
        Series(profile="points", x="days", y="settlement_mm", label=_("Measured"), style="points"),
        Series(profile="fit", x="days", y="settlement_mm", label=_("Terzaghi's curve, fitted")),
    ]
    if any(point.excluded for point in points):
        series.append(Series(profile="points", x="days", y="excluded_mm", label=_("Left out"), style="points"))
    work.plot(_("Settlement against time"), *series, marks=[Mark(label=_("Final settlement"), y=final_mm)], y_down=True)


METHOD = Method(
    name="settlement-record",
    title=_("Settlement record"),
    purpose=_("The final settlement, cv and mv of a clay, from its settlement against time."),
    family="measurements",
    sources=(TAKAHASHI,),
    options=SettlementRecordOptions,
    compute=compute,
    boring="unused",
    pile="unused",
)
