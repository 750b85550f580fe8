"""The two analyses of the Monte Carlo study, each as a batch of bars that follows the sampled factors."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from pydantic import ConfigDict

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.working import Working
from calculations.methods.downdrag.layered import LayeredOptions, write_model
from calculations.methods.downdrag.shaft import ShaftSteps
from calculations.methods.downdrag.stretches import Stretch
from calculations.methods.downdrag.tip import WINDOW_DIAMETERS, Tip
from calculations.methods.settlement.curves import ito_curves, window_diameters
from calculations.methods.settlement.load_transfer import ULTIMATE_SHARE_OF_DIAMETER, scatter_under
from calculations.methods.settlement.options import SpringOptions
from calculations.methods.settlement.pile_model import PileModel, solver_refusals
from calculations.methods.settlement.scatter import Scatter
from calculations.methods.settlement.spring_steps import write_pile_model
from calculations.methods.studies.parts import DowndragPart, completed
from calculations.methods.studies.uncertainty import CERTAIN, MeanN, UncertainInputs
from calculations.solvers.arrays import Floats
from calculations.solvers.bar import Bar, solve_load, solve_settlement
from calculations.solvers.mesh import midpoints
from calculations.solvers.springs import Springs
from foundations.domain.pile import Pile
from foundations.domain.schema import choice
from foundations.domain.text import _

# The neutral point moves from sample to sample, so the whole mesh is fine.
DOWNDRAG_ELEMENTS = 240


class SettlementAnalysis(SpringOptions):
    model_config = ConfigDict(title=_("Settlement under load"))

    kind: Literal["load-transfer"] = choice(_("Kind"), {"load-transfer": _("Settlement under load")})


class DowndragAnalysis(DowndragPart):
    model_config = ConfigDict(title=_("Downdrag in layered ground"))

    kind: Literal["downdrag-layered"] = choice(_("Kind"), {"downdrag-layered": _("Downdrag in layered ground")})


@dataclass(frozen=True)
class SampledPile:
    solve: Callable[[Floats], tuple[Floats, Floats]]
    """The head settlement, m, and the greatest force for each row of factors. NaN where the pile fails."""
    bars: Callable[[Floats], Bar]
    """The same piles, for any other solver."""
    settlement_mm: float
    """On the design inputs."""
    max_force_kn: float | None = None
    model_scatter: Scatter | None = None
    model: PileModel | None = None


def sample_settlement(
    analysis: SettlementAnalysis, pile: Pile, load_kn: float, inputs: UncertainInputs, work: Working
) -> SampledPile:
    model = write_pile_model(inputs.ground.boring, pile, analysis, work)
    strata, columns = inputs.ground.strata, []
    for piece, _diameter, _rigidity, curve in model.stretches:
        stratum = strata[piece.stratum.index] if piece.stratum and curve.follows_n else None
        columns.append(inputs.n_of(stratum) if stratum else CERTAIN)
    shaft_n = inputs.sampled_n(columns, [stretch.curve.n_value for stretch in model.stretches])
    tip_n = MeanN(inputs.sampled_n([CERTAIN], [model.tip.n_value]), [1.0])
    if model.tip.follows_n:
        tip_n = inputs.tip_n(model.tip_window_m, analysis.tip_n)

    def solve(factors: Floats) -> tuple[Floats, Floats]:
        settlements_m = model.head_settlements_m(shaft_n.values(factors), tip_n.values(factors), load_kn)
        return settlements_m, np.where(np.isnan(settlements_m), np.nan, load_kn)

    with solver_refusals():
        settlement_mm = 1000 * float(solve_load(model.bar, load_kn).head_settlement)
        end_kn = float(solve_settlement(model.bar, ULTIMATE_SHARE_OF_DIAMETER * model.tip_diameter_m).head_load)
    return SampledPile(
        solve,
        lambda factors: model.bar_with(shaft_n.values(factors), tip_n.values(factors)),
        settlement_mm,
        model_scatter=scatter_under(analysis, load_kn, end_kn if math.isfinite(model.bar.capacity) else None),
        model=model,
    )


def sample_downdrag(
    analysis: DowndragAnalysis, pile: Pile, load_kn: float, inputs: UncertainInputs, work: Working
) -> SampledPile:
    options, ground = completed(LayeredOptions, analysis, head_load_kn=load_kn), GroundSteps(inputs.ground.boring, work)
    dragged = write_model(options, ShaftSteps(options, PileSteps(pile, work), ground), ground)
    design = dragged.solve(load_kn, DOWNDRAG_ELEMENTS)
    nodes_m = design.force.depths_m
    columns, greatest = zip(*(_strength_factor(stretch, options, inputs) for stretch in dragged.stretches), strict=True)
    owners = np.searchsorted([stretch.piece.bottom_m for stretch in dragged.stretches[:-1]], midpoints(nodes_m))
    tip = _sampled_tip(dragged.tip, options, pile, inputs, work)
    settling = inputs.column("ground_settlement", _("Ground settlement"))

    def bars(factors: Floats) -> Bar:
        bar = dragged.varied(nodes_m, np.minimum(factors[:, columns], greatest).take(owners, axis=1))
        return replace(
            bar, tip=tip(factors), ground_settlement=factors[:, [settling]] * np.asarray(bar.ground_settlement)
        )

    def solve(factors: Floats) -> tuple[Floats, Floats]:
        solution = solve_load(bars(factors), load_kn, strict=False)
        return solution.head_settlement.copy(), solution.axial_force.max(axis=1)

    return SampledPile(solve, bars, 1000 * float(design.solution.head_settlement), design.force.max_kn)


def _strength_factor(stretch: Stretch, options: LayeredOptions, inputs: UncertainInputs) -> tuple[int, float]:
    """The column that a stretch's fm follows, and the greatest factor. An fm that is given or from β is certain."""
    if options.fm_kpa is not None or stretch.piece.stratum is None:
        return CERTAIN, 1.0
    if options.qu_kpa is not None:
        return inputs.column("qu", _("Mean qu of the shaft")), math.inf
    stratum = inputs.ground.strata[stretch.piece.stratum.index]
    if stretch.beta or stratum.layer.drag_friction_kpa is not None:
        return CERTAIN, 1.0
    if stratum.group in ("clayey", "organic"):
        # A qu that comes from N follows N only while it has no variation of its own, so that it counts once.
        column = inputs.column("qu", _("qu of {layer}", layer=stratum.name), stratum)
        if column != CERTAIN or stratum.layer.qu_kpa is not None:
            return column, math.inf
    n_value = inputs.ground.layer_n(stratum)
    return (inputs.n_of(stratum), max(inputs.ground.boring.n_cap / n_value, 1.0)) if n_value else (CERTAIN, 1.0)


def _sampled_tip(
    tip: Tip, options: LayeredOptions, pile: Pile, inputs: UncertainInputs, work: Working
) -> Callable[[Floats], Springs]:
    """Constants that come from N follow it; given ones are certain."""
    design = Springs.elastic_plastic(tip.stiffness_kn_m, tip.resistance_kn)
    if not tip.resistance_kn or (options.ks_kn_m3 is not None and options.qd_kpa is not None):
        return lambda _factors: design
    tip_m, curves, slope = pile.tip_depth_m, ito_curves("0D3D"), None
    if options.tip_constants == "paper":
        window_m = (tip_m - WINDOW_DIAMETERS * pile.tip_section.diameter_m, tip_m)
        n_value = inputs.tip_n(window_m, options.tip_n, half_at_m=tip_m)
    else:
        bottom_m = min(tip_m + window_diameters(curves.tip_window)[1] * pile.tip_bore_m, inputs.ground.boring.depth_m)
        n_value = inputs.tip_n((tip_m, bottom_m), options.tip_n)
        if options.ks_kn_m3 is None:
            slope = curves.tip[inputs.ground.stratum_at(tip_m).group].stiffness
        if options.qd_kpa is None:
            work.warn(
                _("The samples take qd in proportion to the N below the tip, without the standard's steps and caps.")
            )

    def springs(factors: Floats) -> Springs:
        sampled = n_value.values(factors)
        ratio = sampled / n_value.design if n_value.design else np.ones_like(sampled)
        stiffer = 1 + slope.per_n * (sampled - n_value.design) / slope.at(n_value.design) if slope else ratio**1.5
        return Springs.elastic_plastic(
            tip.stiffness_kn_m * (stiffer if options.ks_kn_m3 is None else 1.0),
            tip.resistance_kn * (ratio if options.qd_kpa is None else 1.0),
        )

    return springs
