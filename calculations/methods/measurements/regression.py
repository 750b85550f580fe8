"""Hyperbola constants as straight lines in N, by soil group (Ito et al. 2008, §5), and the curve set they make."""

from collections.abc import Sequence
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from calculations.methods.core.result import Result, Series
from calculations.methods.core.sources import HIRAYAMA_1, ITO
from calculations.methods.core.working import Column, Working
from calculations.methods.measurements.prediction import column_of
from calculations.methods.measurements.straight_line import Line, Term, write_line
from calculations.methods.settlement.custom_curves import (
    DIAMETER_LABELS,
    MAX_LIMIT_KPA,
    MAX_STIFFNESS_KN_M3,
    PART_LABELS,
    TIP_WINDOW_LABELS,
    CurveSet,
    Diameter,
    Part,
    TipWindow,
)
from calculations.solvers.arrays import Floats
from foundations.domain.boring import GROUP_LABELS, SoilGroup
from foundations.domain.errors import InputError
from foundations.domain.schema import Model, choice, flag, number, words
from foundations.domain.text import Text, _

# With fewer curves, or N closer together, a slope would be noise: the mean is taken.
LEAST_CURVES, LEAST_N_SPREAD = 3, 1.0
GROUPS: list[tuple[Part, SoilGroup]] = [(part, soil) for part in PART_LABELS for soil in GROUP_LABELS]


class Reduction(Model):
    diameter: Diameter = choice(_("Diameter that the stresses act on"), DIAMETER_LABELS, default="bore")
    tip_window: TipWindow = choice(_("Window of N at the tip"), TIP_WINDOW_LABELS, default="0D3D")


class FittedCurve(Model):
    test: str = words(_("Test"), 200, default="")
    part: Part = choice(_("Part of the pile"), PART_LABELS)
    soil: SoilGroup = choice(_("Soil group"), GROUP_LABELS)
    n_value: float = number(_("N"), ge=0, le=1000)
    stiffness_kn_m3: float = number(_("First slope 1/a"), "kN/m³", gt=0, le=MAX_STIFFNESS_KN_M3)
    limit_kpa: float = number(_("Limit 1/b"), "kPa", gt=0, le=MAX_LIMIT_KPA)
    peak_ratio: float | None = number(
        _("Peak over 1/b, R"), default=None, gt=0, le=100, hint=_("Only where the friction passed a peak.")
    )
    extrapolated: bool = flag(_("1/b is an extrapolation"))
    excluded: bool = flag(_("Leave out of the fit"))


class Constant(NamedTuple):
    name: str
    suffix: str
    label: Text
    unit: str

    @property
    def key(self) -> str:
        return f"{self.name}_{self.suffix}"

    @property
    def slope_key(self) -> str:
        return f"{self.name}_per_n_{self.suffix}"


CONSTANTS = (
    Constant("stiffness", "kn_m3", _("First slope 1/a"), "kN/m³"),
    Constant("limit", "kpa", _("Limit 1/b"), "kPa"),
)


def write_regression(curves: Sequence[FittedCurve], reduction: Reduction, work: Working) -> None:
    """Each group's curves go into the profile `<part>_<soil>`, and its lines into the summary under that prefix."""
    work.report("diameter", _("Diameter that the stresses act on"), reduction.diameter)
    work.report("tip_window", _("Window of N at the tip"), reduction.tip_window)
    for part, soil in GROUPS:
        if group := sorted((c for c in curves if (c.part, c.soil) == (part, soil)), key=lambda curve: curve.n_value):
            title = _("{part}, {soil}", part=PART_LABELS[part], soil=GROUP_LABELS[soil])
            _write_group(f"{part}_{soil}", title, group, work)
    if ratios := [curve.peak_ratio for curve in curves if curve.part == "shaft" and curve.peak_ratio]:
        work.section(_("Peak friction"))
        label, value = _("Shaft friction stops at this share of 1/b"), min(max(fmean(ratios), 0.1), 1.0)
        formula = "min(max(mean(R_i), 0.1), 1)"
        work.report(
            "cut_off", label, work.step("R", label, value, "", formula, {"R_i": ratios}, source=HIRAYAMA_1.eq("1"))
        )


def _write_group(key: str, title: Text, curves: list[FittedCurve], work: Working) -> None:
    work.section(title)
    n_values = np.array([curve.n_value for curve in curves])
    has_slope = len(curves) >= LEAST_CURVES and np.ptp(n_values) >= LEAST_N_SPREAD
    reach = {"group": title, "low": n_values[0], "high": n_values[-1]}
    if has_slope:
        work.warn(_("{group}: the lines hold for N from {low:.1f} to {high:.1f}.", **reach))
    elif np.ptp(n_values) < 0.05:
        work.warn(
            _("{group}: too few curves for a line in N. The mean holds at N = {low:.1f}.", group=title, low=n_values[0])
        )
    else:
        work.warn(
            _("{group}: too few curves for a line in N. The mean holds for N from {low:.1f} to {high:.1f}.", **reach)
        )
    if any(curve.extrapolated for curve in curves):
        work.warn(_("{group}: a limit 1/b is an extrapolation, far beyond what its test reached.", group=title))
    columns = [
        Column("n_value", _("N"), "", n_values),
        Column("peak_ratio", _("Peak over 1/b, R"), "", [curve.peak_ratio for curve in curves]),
        Column("extrapolated", _("1/b is an extrapolation"), "", [float(curve.extrapolated) for curve in curves]),
    ]
    for constant in CONSTANTS:
        values = np.array([getattr(curve, constant.key) for curve in curves])
        name = _("{group}: {constant}", group=title, constant=constant.label)
        fitted = _write_constant(key, name, constant, n_values if has_slope else None, values, work)
        columns.append(Column(constant.key, constant.label, constant.unit, values))
        columns.append(Column(f"line_{constant.key}", _("Regression line"), constant.unit, fitted))
        work.plot(
            name,
            Series(profile=key, x="n_value", y=constant.key, label=_("Measured"), style="points"),
            Series(profile=key, x="n_value", y=f"line_{constant.key}", label=_("Regression line")),
        )
    work.profile(key, title, *columns)


def _write_constant(
    key: str, name: Text, constant: Constant, n_values: Floats | None, values: Floats, work: Working
) -> Floats:
    """Returns the line at each curve's N. Without `n_values` the line is level."""
    slope = Term("m", _("{constant}, factor on N", constant=name), constant.unit)
    intercept = Term("c", _("{constant}, at N = 0", constant=name), constant.unit)
    if n_values is None:
        mean = work.step("c", name, fmean(values), constant.unit, "mean(y_i)", {"y_i": values})
        work.report(f"{key}_{constant.key}", name, mean, constant.unit)
        return np.full_like(values, mean)
    line = Line.through(n_values, values)
    write_line(work, line, slope, intercept, _("x is N, and y is the constant."), ITO.section("5"))
    work.report(f"{key}_{constant.slope_key}", slope.label, line.slope, constant.unit)
    work.report(f"{key}_{constant.key}", intercept.label, line.intercept, constant.unit)
    sigma_key, label = f"{key}_{constant.name}_sigma_{constant.suffix}", _("{constant}, σ", constant=name)
    work.report(sigma_key, label, line.sigma, constant.unit)
    work.report(f"{key}_{constant.name}_r", _("{constant}, correlation r", constant=name), line.correlation)
    if line.slope < 0:
        work.warn(_("{constant} falls as N rises, which is scatter rather than a trend.", constant=name))
    return line.intercept + line.slope * n_values


def curve_set(result: Result, name: str = "") -> CurveSet:
    """The curve set for `load-transfer` in a result of `instrumented-test` or `curve-regression`."""
    summary = result["summary"]
    keys = [key for constant in CONSTANTS for key in (constant.key, constant.slope_key)]
    groups = [
        {"part": part, "soil": soil, **{key: _rounded(summary.get(f"{part}_{soil}_{key}", 0.0)) for key in keys}}
        | {"lowest_n": round(min(n_values), 1), "highest_n": round(max(n_values), 1)}
        for part, soil in GROUPS
        if (
            n_values := column_of(result, f"{part}_{soil}", "n_value") if f"{part}_{soil}" in result["profiles"] else []
        )
    ]
    if not groups:
        raise InputError.at("", _("This result holds no fitted curves."))
    settings: dict[str, Any] = {key: summary[key] for key in ("diameter", "tip_window", "cut_off") if key in summary}
    settings["cut_off"] = _rounded(settings.get("cut_off", 1.0))
    return CurveSet.parse({"name": name, "groups": groups, **settings})


def _rounded(value: Any) -> float:
    """To the digits that a form can show and a checker can compare."""
    return float(f"{value:.5g}")


def regression_case(tests: Sequence[tuple[str, Result]]) -> dict[str, Any]:
    """The `curve-regression` case over several named results of `instrumented-test`."""
    if not tests or not all("tip_window" in result["summary"] for _name, result in tests):
        raise InputError.at("", _("Choose at least one instrumented load test, and no other calculation."))
    (diameter, window), *others = {(r["summary"]["diameter"], r["summary"]["tip_window"]) for _name, r in tests}
    if others:
        raise InputError.at("", _("These tests were reduced with different diameters or windows of N."))
    keys = ["n_value", "peak_ratio", *(constant.key for constant in CONSTANTS)]
    curves = [
        {"test": name, "part": part, "soil": soil, "extrapolated": bool(extrapolated)}
        | {key: _rounded(columns[key][row]) for key in keys if columns[key][row] is not None}
        for name, result in tests
        for part, soil in GROUPS
        if (columns := result["profiles"].get(f"{part}_{soil}"))
        for row, extrapolated in enumerate(columns["extrapolated"])
    ]
    return {"method": "curve-regression", "options": {"curves": curves, "diameter": diameter, "tip_window": window}}
