"""How far measured settlements and springs lay from the computed ones in the papers' load tests."""

import math
from statistics import NormalDist
from typing import NamedTuple

from calculations.methods.core.sources import HIRAYAMA_2, ITO
from calculations.methods.core.working import Working
from calculations.methods.settlement.options import SpringOptions
from foundations.domain.text import Text, _

# Standard normal deviates that enclose the middle 50% and 80%.
Z_50, Z_80 = 0.6745, 1.2816
HIRAYAMA_SPREAD = 0.2
# Less than this is the solver's rounding, and no ratio may be taken with it.
NEGLIGIBLE_MM = 1e-9


class Scatter(NamedTuple):
    """The mean and standard deviation of ln(measured / computed settlement)."""

    mean: float
    sigma: float
    source: Text

    def factor(self, deviate: float) -> float:
        return math.exp(self.mean + deviate * self.sigma)


ITO_LONG_TERM = Scatter(0.108, 0.315, ITO.section("6"))
ITO_ALL_LOADS = Scatter(0.145, 0.332, ITO.section("6"))


def scatter_of(options: SpringOptions, *, long_term: bool) -> Scatter | None:
    """Up to the long-term load, or beyond it. Hirayama gives a scatter for the spring only."""
    if options.curves == "ito-2008":
        return ITO_LONG_TERM if long_term else ITO_ALL_LOADS
    own = options.curve_set
    if options.curves == "custom" and own and own.scatter_sigma:
        return Scatter(own.scatter_mean, own.scatter_sigma, options.family.shaft_source)
    return None


def write_settlement_range(scatter: Scatter, settlement_mm: float, work: Working) -> None:
    inputs = {"S_0": settlement_mm, "m": scatter.mean, "σ": scatter.sigma}
    note = _("m and σ are the mean and standard deviation of ln(measured / computed settlement).")
    for key, symbol, label, deviate, formula in (
        ("p10", "S_10", _("Settlement, percentile 10 of the load tests"), -Z_80, f"S_0 * exp(m - {Z_80} * σ)"),
        ("p50", "S_50", _("Settlement, median of the load tests"), 0.0, "S_0 * exp(m)"),
        ("p90", "S_90", _("Settlement, percentile 90 of the load tests"), Z_80, f"S_0 * exp(m + {Z_80} * σ)"),
    ):
        value, used = settlement_mm * scatter.factor(deviate), {k: v for k, v in inputs.items() if k in formula}
        work.step(symbol, label, value, "mm", formula, used, source=scatter.source, note=None if deviate else note)
        work.report(f"head_settlement_{key}_mm", label, value, "mm")


def write_chance(scatter: Scatter, settlement_mm: float, limit_mm: float, work: Working) -> None:
    """The chance that the real settlement is greater than the limit."""
    label, percent = _("Chance of exceeding the settlement limit, by the load tests' scatter"), 0.0
    if settlement_mm > NEGLIGIBLE_MM:
        deviate = work.step(
            "z",
            _("The limit as a standard normal deviate"),
            (math.log(limit_mm / settlement_mm) - scatter.mean) / scatter.sigma,
            "",
            "(ln(S_a / S_0) - m) / σ",
            {"S_a": limit_mm, "S_0": settlement_mm, "m": scatter.mean, "σ": scatter.sigma},
            source=scatter.source,
        )
        note = _("1 − Φ(z), from a table of the normal distribution. It holds the method's scatter only.")
        percent = work.step("p", label, 100 * NormalDist().cdf(-deviate), "%", origin="derived", note=note)
    work.report("chance_over_limit_percent", label, percent, "%")


def write_hirayama_range(options: SpringOptions, spring_kn_m: float, work: Working) -> None:
    """The paper found computed / measured springs within ±0.2 of a ratio that depends on the set."""
    design = options.curves == "hirayama-design"
    ratio = 0.8 if design else 0.9 if options.linear else 1.1
    for key, symbol, label, divisor in (
        ("spring_low_kn_m", "K_low", _("Spring, low end of the load tests"), ratio + HIRAYAMA_SPREAD),
        ("spring_high_kn_m", "K_high", _("Spring, high end of the load tests"), ratio - HIRAYAMA_SPREAD),
    ):
        value, source = spring_kn_m / divisor, HIRAYAMA_2.section("4" if design else "3")
        work.step(symbol, label, value, "kN/m", f"K / {divisor:.1f}", {"K": spring_kn_m}, source=source)
        work.report(key, label, value, "kN/m")
