"""What the samples of one result show: percentiles, the chance of exceeding a limit, and what drives the spread."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from calculations.methods.core.working import Column, Working, depth_column
from calculations.methods.studies.uncertainty import UncertainInputs, Variable
from calculations.solvers.arrays import Floats
from foundations.domain.text import Text, _

# With no case among n samples, the chance is below 3/n at 95% confidence.
RULE_OF_THREE = 3
SMALLEST_SHARE = 0.005


@dataclass(frozen=True)
class Outcome:
    """A sample that cannot carry its load has an infinite value, so that it exceeds every limit."""

    name: str
    suffix: str
    symbol: str
    label: Text
    unit: str
    values: Floats

    @cached_property
    def _ordered(self) -> Floats:
        return np.sort(self.values)

    def percentile(self, percent: int) -> float | None:
        value = float(self._ordered[math.ceil(len(self.values) * percent / 100) - 1])
        return value if math.isfinite(value) else None

    def shares(self, inputs: UncertainInputs) -> list[tuple[Variable, float]]:
        """Each input's share of the spread, greatest first: Pratt's measure, on the normal scores of the ranks."""
        ordered, count = self._ordered, len(self.values)
        if math.isclose(ordered[0], ordered[-1], rel_tol=1e-6):  # the ranks would be those of rounding errors
            return []
        ranks = (ordered.searchsorted(self.values, "left") + ordered.searchsorted(self.values, "right")) / 2
        scores = ndtri(ranks / count)
        scores -= scores.mean()
        size, start = len(inputs.variables), 0
        products, sums, with_scores = np.zeros((size, size)), np.zeros(size), np.zeros(size)
        for deviates in inputs.deviates():
            products += deviates.T @ deviates
            sums += deviates.sum(axis=0)
            with_scores += scores[start : start + len(deviates)] @ deviates
            start += len(deviates)
        slopes = np.linalg.lstsq(products - np.outer(sums, sums) / count, with_scores)[0]
        shares = np.maximum(slopes * with_scores / (scores @ scores), 0.0).tolist()
        return sorted(zip(inputs.variables, shares, strict=True), key=lambda pair: -pair[1])


def write_percentiles(outcome: Outcome, percents: tuple[int, ...], work: Working) -> None:
    for percent in percents:
        label = _("{quantity}, percentile {percentile} from the inputs", quantity=outcome.label, percentile=percent)
        value, symbol = outcome.percentile(percent), f"{outcome.symbol}_{percent}"
        work.report(f"{outcome.name}_p{percent}_{outcome.suffix}", label, value, outcome.unit)
        if value is None:
            work.finding(symbol, label, None, note=_("This sample cannot carry the load."))
        else:
            work.step(symbol, label, value, outcome.unit, origin="solved")


def write_chance(outcome: Outcome, limit: float, accepted_percent: float | None, key: str, work: Working) -> None:
    count, over = len(outcome.values), int((outcome.values > limit).sum())
    label = _("{quantity}: chance of exceeding the limit, from the inputs", quantity=outcome.label)
    note = None if over else _("No sample did: the chance is below {bound} %.", bound=100 * RULE_OF_THREE / count)
    percent = work.step("p", label, 100 * over / count, "%", "100 * n_x / n", {"n_x": over, "n": count}, note=note)
    work.report(key, label, percent, "%")
    error = math.sqrt(percent * (100 - percent) / count)
    work.step(
        "s_p", _("Standard error of that chance"), error, "%", "sqrt(p * (100 - p) / n)", {"p": percent, "n": count}
    )
    if accepted_percent is not None:
        # Too few samples must not pass for a small chance.
        demand = percent if over else 100 * RULE_OF_THREE / count
        work.check(f"{outcome.name}_chance", label, demand, accepted_percent, "%", note=note)


def write_ranking(outcome: Outcome, inputs: UncertainInputs, work: Working) -> None:
    ranked, key = outcome.shares(inputs), f"{outcome.name}_ranking"
    label = _("{quantity}: the input that matters most", quantity=outcome.label)
    work.report(f"{outcome.name}_governed_by", label, ranked[0][0].label if ranked else None)
    if not ranked:
        return
    title = _("{quantity}: share of the spread", quantity=outcome.label)
    work.section(title)
    for variable, share in ranked:
        if share >= SMALLEST_SHARE:
            work.step("s", variable.label, 100 * share, "%", origin="solved")
    rest = max(1 - sum(share for _variable, share in ranked if share >= SMALLEST_SHARE), 0.0)
    work.step("s", _("Lesser inputs, and inputs acting together"), 100 * rest, "%", origin="solved")

    by_layer = dict.fromkeys(inputs.ground.strata, 0.0)
    for variable, share in ranked:
        if variable.stratum:
            by_layer[variable.stratum] += 100 * share
    if any(by_layer.values()):
        work.profile(
            key,
            title,
            depth_column([depth_m for stratum in by_layer for depth_m in (stratum.top_m, stratum.bottom_m)]),
            Column("share_percent", _("Share of the spread"), "%", np.repeat(list(by_layer.values()), 2)),
        )
        work.plot(title, {"profile": key, "x": "share_percent", "y": "depth_m"})
