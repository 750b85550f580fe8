"""A static load test: its cycles, its hyperbola, and the prediction beside it."""

from itertools import pairwise

import numpy as np

from calculations.methods.core.method import Case, Method
from calculations.methods.core.result import Mark, Series
from calculations.methods.core.sources import HIRAYAMA_1, ITO
from calculations.methods.core.working import Column, Working
from calculations.methods.measurements.comparison import prediction_field, write_comparison
from calculations.methods.measurements.cycles import MAX_READINGS, Reading, cycles, envelope, excluded_field
from calculations.methods.measurements.hyperbola import (
    REFERENCE_M,
    Hyperbola,
    NoFitError,
    fit_hyperbola,
    write_hyperbola,
)
from calculations.methods.settlement.options import SpringOptions
from calculations.solvers.arrays import Floats
from foundations.domain.errors import InputError
from foundations.domain.schema import Model, field, flag, number
from foundations.domain.text import _

# A fit is poor where it misses the loads by more than this share of the greatest, as a root mean square.
POOR_FIT_SHARE = 0.1


class HeadReading(Model):
    load_kn: float = number(_("Load"), "kN", ge=0, le=1e6)
    settlement_mm: float = number(_("Settlement"), "mm", ge=-100, le=5000)


class LoadPoint(HeadReading):
    excluded: bool = excluded_field()

    @property
    def reading(self) -> Reading:
        return Reading(self.load_kn, self.settlement_mm, self.excluded)


class LoadTestOptions(Model):
    points: tuple[LoadPoint, ...] = field(
        _("Readings"),
        min_length=1,
        max_length=MAX_READINGS,
        hint=_("In the order in which they were taken, with any unloading and reloading."),
    )
    fit: bool = flag(
        _("Fit the hyperbola"),
        default=True,
        hint=_("Turn this off to draw a curve that has no asymptote, and compare it with the prediction."),
    )
    prediction: SpringOptions | None = prediction_field()


def compute(case: Case[LoadTestOptions], work: Working) -> None:
    readings = [point.reading for point in case.options.points]
    used = [index for index in envelope(readings) if readings[index].movement_mm > 0]
    loads_kn = np.array([readings[index].load_kn for index in used])
    settlements_mm = np.array([readings[index].movement_mm for index in used])
    curve = _write_fit(settlements_mm / 1000, loads_kn, work) if case.options.fit else None
    _write_cycles(readings, used, work)
    series = _write_points(readings, used, work)
    marks: list[Mark] = []
    if curve:
        series.append(_write_curve(curve, settlements_mm.max(), work))
        marks = [] if curve.is_extrapolated else [Mark(label=_("Asymptote 1/b"), x=curve.asymptote)]
    series += write_comparison(case, case.options.prediction, loads_kn, settlements_mm, work)
    work.plot(_("Load and settlement"), *series, marks=marks, y_down=True)
    if curve:
        work.plot(
            _("The fitted line"),
            Series(profile="points", x="settlement_mm", y="flexibility_mm_kn", label=_("Measured"), style="points"),
            Series(profile="fit", x="settlement_mm", y="flexibility_mm_kn", label=_("Hyperbola")),
        )


def _write_fit(settlements_m: Floats, loads_kn: Floats, work: Working) -> Hyperbola:
    try:
        curve = fit_hyperbola(settlements_m, loads_kn)
    except NoFitError as error:
        raise InputError.at("options.points", error.reason) from None
    work.section(_("Hyperbola"))
    secant_kn_m = write_hyperbola(work, curve, "kN", "kN/m")
    inputs = {"R_u": curve.asymptote, "P_max": curve.greatest}
    label = _("Asymptote over the greatest load in the fit")
    ratio = work.step("ρ", label, curve.asymptote / curve.greatest, "", "R_u / P_max", inputs)
    miss_kn = float(np.sqrt(np.mean((curve.at(settlements_m) - loads_kn) ** 2)))
    # Lists show this value without the warnings, so its label carries the doubt.
    headline = _("Asymptote 1/b, extrapolated") if curve.is_extrapolated else _("Asymptote 1/b")
    work.report("asymptote_kn", headline, curve.asymptote, "kN")
    work.report("initial_stiffness_kn_m", _("Initial stiffness 1/a"), curve.first_slope, "kN/m")
    work.report("r_squared", _("r² of the fitted line"), (curve.line.correlation or 0.0) ** 2)
    work.report("rms_error_kn", _("Root mean square miss in load"), miss_kn, "kN")
    work.report("asymptote_ratio", label, ratio)
    work.report("extrapolated", _("The asymptote is an extrapolation"), curve.is_extrapolated)
    reached = settlements_m.max() >= REFERENCE_M
    work.report("spring_at_10mm_kn_m", _("Secant spring at 10 mm"), secant_kn_m if reached else None, "kN/m")
    label, fitted_kn = _("The hyperbola beside the last point of the fit"), curve.at(settlements_m)[-1]
    work.second_opinion(label, fitted_kn, loads_kn[-1], "kN")

    work.warn(
        _("The asymptote is reached only at endless settlement. It is neither an ultimate nor an allowable load.")
    )
    if curve.is_extrapolated:
        message = _(
            "The asymptote is an extrapolation: it is {ratio:.1f} times the greatest load in the fit. "
            "The test proves no more than the load that it reached.",
            ratio=ratio,
        )
        work.warn(message)
    if miss_kn > POOR_FIT_SHARE * curve.greatest or ratio < 1:
        work.warn(_("The hyperbola fits poorly. Leave out the points that stray from the fitted line."))
    return curve


def _write_cycles(readings: list[Reading], used: list[int], work: Working) -> None:
    kept = [reading for reading in readings if not reading.excluded]
    if not kept:
        raise InputError.at("options.points", _("Every reading is left out."))
    found = cycles(readings)
    work.report("max_load_kn", _("Greatest test load"), max(reading.load_kn for reading in kept), "kN")
    work.report("max_settlement_mm", _("Greatest settlement"), max(reading.movement_mm for reading in kept), "mm")
    work.report("points_used", _("Points on the loading curve"), len(used))
    work.report("cycles", _("Loading cycles"), len(found))
    peaks = [readings[cycle.peak] for cycle in found]
    ends = [None if cycle.trough is None else readings[cycle.trough] for cycle in found]
    work.profile(
        "cycles",
        _("Loading cycles"),
        Column("load_kn", _("Greatest load"), "kN", [peak.load_kn for peak in peaks]),
        Column("settlement_mm", _("Settlement"), "mm", [peak.movement_mm for peak in peaks]),
        Column("unloaded_kn", _("Load after unloading"), "kN", [end.load_kn if end else None for end in ends]),
        Column(
            "residual_mm", _("Settlement after unloading"), "mm", [end.movement_mm if end else None for end in ends]
        ),
    )
    if rows := [b + 1 for a, b in pairwise(used) if readings[b].movement_mm < readings[a].movement_mm]:
        work.warn(_("The settlement falls while the load rises. Check these rows: {rows}.", rows=rows[:10]))


def _write_points(readings: list[Reading], used: list[int], work: Working) -> list[Series]:
    """Row i of the profile is row i of the readings, so that a click on the plot names its reading."""
    chosen = set(used)
    in_fit = [reading if index in chosen else None for index, reading in enumerate(readings)]
    work.profile(
        "points",
        _("Readings"),
        Column("load_kn", _("Load"), "kN", [reading.load_kn for reading in readings]),
        Column("settlement_mm", _("Settlement"), "mm", [reading.movement_mm for reading in readings]),
        Column("used_mm", _("On the loading curve"), "mm", [r.movement_mm if r else None for r in in_fit]),
        Column("excluded_mm", _("Left out"), "mm", [r.movement_mm if r.excluded else None for r in readings]),
        Column("flexibility_mm_kn", _("S/P"), "mm/kN", [r.movement_mm / r.load_kn if r else None for r in in_fit]),
    )
    series = [
        Series(profile="points", x="load_kn", y="settlement_mm", label=_("Measured"), style="dashed"),
        Series(profile="points", x="load_kn", y="used_mm", label=_("On the loading curve"), style="points"),
    ]
    if any(reading.excluded for reading in readings):
        series.append(Series(profile="points", x="load_kn", y="excluded_mm", label=_("Left out"), style="points"))
    return series


def _write_curve(curve: Hyperbola, greatest_mm: float, work: Working) -> Series:
    settlements_m = greatest_mm / 1000 * np.linspace(0, 1.1, 60) ** 2
    flexibility_mm_kn = 1000 * (curve.line.intercept + curve.line.slope * settlements_m)
    work.profile(
        "fit",
        _("Hyperbola"),
        Column("load_kn", _("Load"), "kN", curve.at(settlements_m)),
        Column("settlement_mm", _("Settlement"), "mm", 1000 * settlements_m),
        Column("flexibility_mm_kn", _("S/P"), "mm/kN", flexibility_mm_kn),
    )
    return Series(profile="fit", x="load_kn", y="settlement_mm", label=_("Hyperbola"))


METHOD = Method(
    name="load-test-fit",
    title=_("Static load test"),
    purpose=_("Fits a hyperbola to a load test, and lays the test over the prediction for its pile."),
    family="measurements",
    sources=(HIRAYAMA_1, ITO),
    options=LoadTestOptions,
    compute=compute,
    boring="optional",
    pile="optional",
)
