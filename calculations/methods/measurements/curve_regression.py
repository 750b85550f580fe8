"""The hyperbolas of several instrumented tests, regressed on N (Ito et al. 2008, §5)."""

from calculations.methods.core.method import Case, Method
from calculations.methods.core.sources import HIRAYAMA_1, ITO
from calculations.methods.core.working import Working
from calculations.methods.measurements.regression import FittedCurve, Reduction, write_regression
from foundations.domain.errors import InputError
from foundations.domain.schema import Model, field
from foundations.domain.text import _


class FittedCurves(Model):
    curves: tuple[FittedCurve, ...] = field(
        _("Fitted curves"), min_length=1, max_length=2000, hint=_("One row for each section and tip of each test.")
    )


class CurveRegressionOptions(Reduction, FittedCurves):
    pass


def compute(case: Case[CurveRegressionOptions], work: Working) -> None:
    curves = [curve for curve in case.options.curves if not curve.excluded]
    if not curves:
        raise InputError.at("options.curves", _("Every curve is left out."))
    work.report("tests", _("Tests"), len({curve.test for curve in curves}))
    work.report("shaft_curves", _("Shaft curves fitted"), sum(curve.part == "shaft" for curve in curves))
    work.report("tip_curves", _("Tip curves fitted"), sum(curve.part == "tip" for curve in curves))
    write_regression(curves, case.options, work)


METHOD = Method(
    name="curve-regression",
    title=_("Regression of load-transfer curves"),
    purpose=_("The hyperbolas of several instrumented tests as straight lines in N: a curve set of your own."),
    family="measurements",
    sources=(ITO, HIRAYAMA_1),
    options=CurveRegressionOptions,
    compute=compute,
    boring="unused",
    pile="unused",
)
