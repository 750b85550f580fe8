"""How sure a settlement or a drag is, given how uncertain the ground is."""

from statistics import NormalDist
from typing import Self

import numpy as np
from pydantic import model_validator

from calculations.methods.core.method import Case, Method
from calculations.methods.core.result import Mark, Series
from calculations.methods.core.sources import HIRAYAMA_1, HIRAYAMA_2, ITO, TAKAHASHI
from calculations.methods.core.working import Column, Working
from calculations.methods.settlement import figures, scatter
from calculations.methods.studies.outcomes import Outcome, write_chance, write_percentiles, write_ranking
from calculations.methods.studies.parts import refusals_under
from calculations.methods.studies.sampled_piles import (
    DowndragAnalysis,
    SampledPile,
    SettlementAnalysis,
    sample_downdrag,
    sample_settlement,
)
from calculations.methods.studies.uncertainty import KINDS, WITH_DOWNDRAG, UncertainInputs, UncertaintyOptions
from foundations.domain.errors import InputError
from foundations.domain.ground import Ground
from foundations.domain.schema import Model, field, number
from foundations.domain.text import _

PLOTTED_PERCENTILES = range(1, 100)


class _Question(Model):
    analysis: SettlementAnalysis | DowndragAnalysis = field(
        _("Analysis"), default=SettlementAnalysis(kind="load-transfer"), discriminator="kind"
    )
    head_load_kn: float = number(_("Head load"), "kN", ge=0, le=1e6, hint=_("The long-term load on the head."))
    settlement_limit_mm: float | None = number(
        _("Settlement limit"), "mm", default=None, ge=0.01, le=10_000, hint=_("Checked under the head load.")
    )
    force_limit_kn: float | None = number(
        _("Limit of the axial force"),
        "kN",
        default=None,
        ge=0.01,
        le=1e7,
        when=WITH_DOWNDRAG,
        hint=_("Empty means no check."),
    )
    accepted_chance_percent: float | None = number(
        _("Accepted chance of exceeding a limit"),
        "%",
        default=None,
        ge=0.001,
        le=50,
        hint=_("Checked against the chance from the inputs."),
    )


class MonteCarloOptions(UncertaintyOptions, _Question):
    @model_validator(mode="after")
    def _limits_fit_the_analysis(self) -> Self:
        if self.force_limit_kn is not None and self.analysis.kind != "downdrag-layered":
            raise InputError.at("force_limit_kn", _("Without downdrag the greatest force is the head load itself."))
        if self.accepted_chance_percent and self.settlement_limit_mm is None and self.force_limit_kn is None:
            raise InputError.at("settlement_limit_mm", _("An accepted chance needs a limit to exceed."))
        return self


def compute(case: Case[MonteCarloOptions], work: Working) -> None:
    options, pile = case.options, case.require_pile()
    inputs = UncertainInputs(options, Ground(case.require_boring()))
    with refusals_under("analysis"):
        if isinstance(options.analysis, DowndragAnalysis):
            sampled = sample_downdrag(options.analysis, pile, options.head_load_kn, inputs, work)
        else:
            sampled = sample_settlement(options.analysis, pile, options.head_load_kn, inputs, work)
    _write_inputs(inputs, work)
    settlement, force = _solve(sampled, inputs)
    asked = [(settlement, sampled.settlement_mm, options.settlement_limit_mm, "input_chance_over_limit_percent")]
    if sampled.max_force_kn is not None:
        asked.append((force, sampled.max_force_kn, options.force_limit_kn, "input_chance_over_force_limit_percent"))

    for outcome, design, limit, chance_key in asked:
        work.section(_("{quantity}: scatter from the inputs", quantity=outcome.label))
        label = _("{quantity}, on the design inputs", quantity=outcome.label)
        work.step(f"{outcome.symbol}_0", label, design, outcome.unit, origin="solved")
        if limit is not None:
            work.check(outcome.name, label, design, limit, outcome.unit)
            write_chance(outcome, limit, options.accepted_chance_percent, chance_key, work)
        write_percentiles(outcome, (50, 90), work)
        work.report(f"{outcome.name}_{outcome.suffix}", label, design, outcome.unit)
        write_percentiles(outcome, (5, 10, 95), work)
        if median := outcome.percentile(50):
            label = _("{quantity}: the samples' median, beside the design inputs", quantity=outcome.label)
            work.second_opinion(label, median, design, outcome.unit)
        _draw(outcome, design, limit, sampled.model_scatter, work)
        write_ranking(outcome, inputs, work)
    _write_failures(settlement, work)
    _write_model_scatter(sampled, options.settlement_limit_mm, work)
    if sampled.model:
        figures.draw_springs(sampled.model, work)


def _write_inputs(inputs: UncertainInputs, work: Working) -> None:
    options, used = inputs.options, {variable.kind for variable in inputs.variables}
    if not used:
        message = _("Nothing that this analysis depends on is uncertain. Give a variation above 0.")
        raise InputError.at("options.n_cov", message)
    work.section(_("Uncertain inputs"))
    work.step("n", _("Number of samples"), options.samples)
    work.finding("", _("Seed"), str(options.seed))
    work.step("ρ", _("Correlation between layers"), options.layer_correlation)
    for variable in inputs.variables:
        label = _("σ of the logarithm: {quantity}", quantity=variable.label)
        work.step("σ", label, variable.sigma, "", "sqrt(ln(1 + V**2))", {"V": variable.cov})
    for kind, name in zip(KINDS, (_("N"), _("qu"), _("Ground settlement")), strict=True):
        if kind not in used and any(getattr(row, f"{kind}_cov", None) for row in (options, *options.layers)):
            work.warn(_("This analysis does not depend on {quantity}, so its variation is not used.", quantity=name))


def _solve(sampled: SampledPile, inputs: UncertainInputs) -> tuple[Outcome, Outcome]:
    solved = np.concatenate([sampled.solve(factors) for factors in inputs.factors()], axis=1)
    settlements_m, forces_kn = np.where(np.isnan(solved), np.inf, solved)
    return (
        Outcome("settlement", "mm", "S", _("Head settlement"), "mm", 1000 * settlements_m),
        Outcome("max_force", "kn", "P", _("Greatest axial force"), "kN", forces_kn),
    )


def _write_failures(settlement: Outcome, work: Working) -> None:
    failed, count = int(np.isinf(settlement.values).sum()), len(settlement.values)
    work.report("failed_percent", _("Samples that cannot carry the load"), 100 * failed / count, "%")
    work.report("samples", _("Number of samples"), count)
    if failed:
        work.warn(
            _(
                "{failed} of {count} samples cannot carry the load at all. They count as exceeding every limit.",
                failed=failed,
                count=count,
            )
        )


def _write_model_scatter(sampled: SampledPile, limit_mm: float | None, work: Working) -> None:
    if sampled.model_scatter is None:
        work.warn(_("The method's own scatter is not known, so these chances hold the inputs' scatter only."))
        return
    work.section(_("The method's own scatter, on the design inputs"))
    scatter.write_settlement_range(sampled.model_scatter, sampled.settlement_mm, work)
    if limit_mm is not None:
        scatter.write_chance(sampled.model_scatter, sampled.settlement_mm, limit_mm, work)
    work.warn(
        _(
            "The load tests' scatter already holds the errors of their own N-values. Read it beside the scatter from "
            "the inputs, and do not add the two."
        )
    )


def _draw(outcome: Outcome, design: float, limit: float | None, model: scatter.Scatter | None, work: Working) -> None:
    key, own_key, models_key = outcome.name, f"inputs_{outcome.suffix}", f"model_{outcome.suffix}"
    columns = [
        Column("percentile", _("Chance of staying below"), "%", list(PLOTTED_PERCENTILES)),
        Column(own_key, outcome.label, outcome.unit, [outcome.percentile(p) for p in PLOTTED_PERCENTILES]),
    ]
    series = [Series(profile=key, x=own_key, y="percentile", label=_("From the inputs"))]
    if model:
        values = [design * model.factor(NormalDist().inv_cdf(percent / 100)) for percent in PLOTTED_PERCENTILES]
        columns.append(Column(models_key, _("The method's own scatter"), outcome.unit, values))
        series.append(Series(profile=key, x=models_key, y="percentile", style="dashed"))
    marks = [Mark(label=_("Design inputs"), x=design), *([] if limit is None else [Mark(label=_("Limit"), x=limit)])]
    title = _("{quantity}: distribution", quantity=outcome.label)
    work.profile(key, title, *columns)
    work.plot(title, *series, marks=marks)


METHOD = Method(
    name="monte-carlo",
    title=_("How sure: Monte Carlo"),
    purpose=_("The spread of settlement or drag when N, qu and the ground's settlement are uncertain."),
    family="studies",
    sources=(ITO, HIRAYAMA_1, HIRAYAMA_2, TAKAHASHI),
    options=MonteCarloOptions,
    compute=compute,
    slow=True,
)
