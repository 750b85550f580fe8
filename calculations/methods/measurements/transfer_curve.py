"""One measured f-S or q-S curve, and its hyperbola (Ito et al. 2008, §4; Hirayama et al. 1997, part 1, §2)."""

from typing import NamedTuple

import numpy as np

from calculations.methods.core.result import Series
from calculations.methods.core.sources import HIRAYAMA_1
from calculations.methods.core.working import Column, Working
from calculations.methods.measurements.hyperbola import NoFitError, fit_hyperbola, write_hyperbola
from calculations.methods.measurements.regression import FittedCurve
from calculations.methods.settlement.custom_curves import MAX_LIMIT_KPA, MAX_STIFFNESS_KN_M3, Part
from calculations.solvers.arrays import Floats
from foundations.domain.boring import SoilGroup
from foundations.domain.text import Text, _

# Friction has passed a peak once it ends below this share of its greatest value; a smaller dip is noise.
PEAK_SHARE = 0.98


class MeasuredCurve(NamedTuple):
    key: str
    name: Text
    part: Part
    soil: SoilGroup
    n_value: float
    settlement_m: Floats
    stress_kpa: Floats


def write_curve(measured: MeasuredCurve, work: Working) -> FittedCurve | None:
    """Fit the curve up to its peak, and plot it. One that cannot be fitted is a warning with the reason."""
    settlement_m, stress_kpa, top = measured.settlement_m, measured.stress_kpa, int(np.argmax(measured.stress_kpa))
    settlement, label = Column("settlement_mm", _("Settlement"), "mm", 1000 * settlement_m), _("Stress")
    work.profile(measured.key, measured.name, settlement, Column("stress_kpa", label, "kPa", stress_kpa))
    points = Series(profile=measured.key, x="settlement_mm", y="stress_kpa", label=_("Measured"), style="points")
    used = (np.arange(len(stress_kpa)) <= top) & (settlement_m > 0) & (stress_kpa > 0)
    try:
        curve = fit_hyperbola(settlement_m[used], stress_kpa[used])
        if curve.first_slope > MAX_STIFFNESS_KN_M3 or curve.asymptote > MAX_LIMIT_KPA:
            raise NoFitError(_("Its constants are beyond those of any ground."))
    except NoFitError as error:
        work.warn(_("{curve} has no hyperbola. {reason}", curve=measured.name, reason=error.reason))
        work.plot(measured.name, points)
        return None
    write_hyperbola(work, curve, "kPa", "kN/m³")
    ratio = None
    if measured.part == "shaft" and stress_kpa[-1] < PEAK_SHARE * curve.greatest:
        inputs, ratio = {"f_0": curve.greatest, "R_u": curve.asymptote}, curve.greatest / curve.asymptote
        work.step("R", _("Peak over 1/b, R"), ratio, "", "f_0 / R_u", inputs, source=HIRAYAMA_1.eq("1"))
    if curve.is_extrapolated:
        message = _(
            "{curve}: the limit 1/b is an extrapolation, {ratio:.1f} times the greatest stress that was measured.",
            curve=measured.name,
            ratio=curve.asymptote / curve.greatest,
        )
        work.warn(message)
    drawn_m, key = settlement_m.max() * np.linspace(0, 1, 30) ** 2, f"{measured.key}_fit"
    fitted = Column("stress_kpa", label, "kPa", curve.at(drawn_m))
    work.profile(key, _("{curve}, hyperbola", curve=measured.name), settlement._replace(values=1000 * drawn_m), fitted)
    work.plot(measured.name, points, Series(profile=key, x="settlement_mm", y="stress_kpa", label=_("Hyperbola")))
    return FittedCurve(
        part=measured.part,
        soil=measured.soil,
        n_value=measured.n_value,
        stiffness_kn_m3=curve.first_slope,
        limit_kpa=curve.asymptote,
        peak_ratio=ratio,
        extrapolated=curve.is_extrapolated,
    )
