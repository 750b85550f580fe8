"""A measured load-settlement curve beside the load-transfer prediction (Ito et al. 2008, §6)."""

from typing import Any

import numpy as np

from calculations.methods.core.method import Case
from calculations.methods.core.result import Series
from calculations.methods.core.sources import ITO
from calculations.methods.core.working import Column, Working
from calculations.methods.measurements.prediction import warn_of_no_prediction
from calculations.methods.settlement.options import SpringOptions
from calculations.methods.settlement.pile_model import solver_refusals
from calculations.methods.settlement.scatter import Z_80, Scatter, scatter_of
from calculations.methods.settlement.spring_steps import write_pile_model
from calculations.solvers.arrays import Floats
from calculations.solvers.bar import solve_load, solve_settlement
from foundations.domain.errors import InputError
from foundations.domain.schema import field
from foundations.domain.text import _

# Nearer than this to all that the springs can carry, the computed settlement has no meaning.
CAPACITY_SHARE = 0.999


def prediction_field() -> Any:
    hint = _("Drawn where the test has a boring and a pile. Empty takes the curves of Ito et al.")
    return field(_("Curves of the prediction"), default=None, advanced=True, hint=hint)


def write_comparison(
    case: Case[Any], options: SpringOptions | None, loads_kn: Floats, measured_mm: Floats, work: Working
) -> list[Series]:
    """Compare the points of a loading curve. Returns the series that draw the prediction, if there is one."""
    if not len(loads_kn) or (options is None and not (case.boring and case.pile)):
        return []
    options = options or SpringOptions()
    try:
        site = case.require_boring(), case.require_pile()
        # A spare sheet first, so that a refusal leaves no half-written working.
        bar = write_pile_model(*site, options, Working("")).bar
        carried = loads_kn < CAPACITY_SHARE * bar.capacity
        with solver_refusals():
            computed_mm = 1000 * solve_load(bar, loads_kn[carried]).head_settlement if carried.any() else loads_kn[:0]
            reach_mm = max(measured_mm.max(), min(computed_mm.max(initial=0.0), 3 * measured_mm.max()))
            curve = solve_settlement(bar, reach_mm / 1000 * np.linspace(0, 1, 40) ** 2)
    except InputError as error:
        warn_of_no_prediction(error, work)
        return []
    write_pile_model(*site, options, work)
    scatter = scatter_of(options, long_term=False)
    if not carried.all():
        message = _(
            "Loads of {capacity:.0f} kN or more exceed what the predicted pile can carry, and are not compared.",
            capacity=CAPACITY_SHARE * bar.capacity,
        )
        work.warn(message)
    if carried.any():
        _write_ratios(loads_kn[carried], measured_mm[carried], computed_mm, scatter, work)
    return _draw(curve.head_load, 1000 * curve.head_settlement, scatter, work)


def _write_ratios(
    loads_kn: Floats, measured_mm: Floats, computed_mm: Floats, scatter: Scatter | None, work: Working
) -> None:
    work.section(_("Measured against computed settlement"))
    ratios, source = np.log(measured_mm / computed_mm), ITO.section("6")
    work.profile(
        "comparison",
        _("Measured against computed settlement"),
        Column("load_kn", _("Load"), "kN", loads_kn),
        Column("measured_mm", _("Measured"), "mm", measured_mm),
        Column("computed_mm", _("Predicted"), "mm", computed_mm),
        Column("log_ratio", _("ln(measured / computed)"), "", ratios),
    )
    label, inputs = _("Mean of ln(measured / computed settlement)"), {"S_m": measured_mm, "S_c": computed_mm}
    mean = work.step("m", label, ratios.mean(), "", "mean(ln(S_m / S_c))", inputs, source=source)
    work.report("log_ratio_mean", label, mean)
    label, sigma = _("σ of ln(measured / computed settlement)"), None
    if len(ratios) > 1:
        spread, formula = {"x_i": ratios, "m": mean, "n": len(ratios)}, "sqrt(sum((x_i - m)**2) / (n - 1))"
        sigma = work.step("σ", label, ratios.std(ddof=1), "", formula, spread, source=source)
    work.report("log_ratio_sigma", label, sigma)
    label = _("Settlement at {load:.0f} kN beside the prediction", load=loads_kn[-1])
    work.second_opinion(label, measured_mm[-1], computed_mm[-1], "mm")
    if scatter and mean > scatter.mean + Z_80 * scatter.sigma:
        work.warn(_("The pile settled more than the 80% range of the prediction. Review the design."))


def _draw(loads_kn: Floats, settlements_mm: Floats, scatter: Scatter | None, work: Working) -> list[Series]:
    columns = [
        Column("load_kn", _("Load"), "kN", loads_kn),
        Column("settlement_mm", _("Settlement"), "mm", settlements_mm),
    ]
    series = [Series(profile="prediction", x="load_kn", y="settlement_mm", label=_("Predicted"))]
    if scatter:
        for key, label, deviate in (
            ("low_mm", _("Settlement, low end of the 80% range"), -Z_80),
            ("high_mm", _("Settlement, high end of the 80% range"), Z_80),
        ):
            columns.append(Column(key, label, "mm", settlements_mm * scatter.factor(deviate)))
        label = _("{share}% of the load tests", share=80)
        series.append(Series(profile="prediction", x="load_kn", y="low_mm", y2="high_mm", style="band", label=label))
    work.profile("prediction", _("Predicted load and settlement"), *columns)
    return series
