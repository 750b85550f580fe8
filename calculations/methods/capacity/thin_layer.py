"""The tip pressure on a thin bearing layer over clay."""

from typing import Literal

import numpy as np

from calculations.methods.capacity.bearing_layer import (
    ALPHA_LABEL,
    BearingLayer,
    BearingLayerOptions,
    reduction,
    write_bearing_layer,
)
from calculations.methods.capacity.coefficients import Rules
from calculations.methods.capacity.tip import BEARING_SAND_N, QD_LABEL, TipOptions, write_tip_pressure
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.method import Case, Method
from calculations.methods.core.sources import THIN_LAYER
from calculations.methods.core.working import Column, Working
from foundations.domain.errors import InputError
from foundations.domain.ground import Stratum
from foundations.domain.pile import Pile
from foundations.domain.schema import choice
from foundations.domain.text import _
from foundations.domain.units import TF_PER_M2

# Table 1, for cast-in-place piles on N ≥ 30.
GRAVEL_QD_TF_M2 = 500.0
SAND_QD_TF_M2 = 250.0
RATIO_LABEL = _("Thickness ratio H/D")


class ThinLayerOptions(BearingLayerOptions, TipOptions):
    qd_from: Literal["standard", "table-1"] = choice(
        _("Where qd is not given, take it from"),
        {"standard": _("The standard"), "table-1": _("The paper's table 1 (cast in place)")},
        default="standard",
    )


def compute(case: Case[ThinLayerOptions], work: Working) -> None:
    options, pile, ground = case.options, case.require_pile(), GroundSteps(case.require_boring(), work)
    bearing = ground.stratum_at(pile.tip_depth_m)
    if bearing.group != "sandy":
        message = _("This method needs the tip in sand or gravel, but it stands in {layer}.", layer=bearing.name)
        raise InputError.at("pile.sections", message)
    work.section(_("Tip pressure"))
    qd_kpa = _write_qd(options, pile, bearing, ground, work)
    if (bearing.layer.n_value is not None or bearing.tests) and ground.n_value(bearing) < BEARING_SAND_N:
        work.warn(_("The method is for a bearing layer with N of 30 or more; {layer} is looser.", layer=bearing.name))

    work.section(_("Thickness of the bearing layer"))
    layer = write_bearing_layer(options, pile, qd_kpa, ground, work)
    if layer.below is None and options.alpha is None:
        ground.require_depth(layer.reach_m)
    label, inputs = _("Reduced tip pressure"), {"α": layer.alpha, "q_d": qd_kpa}
    reduced_kpa = work.step(
        "q_d_prime", label, layer.alpha * qd_kpa, "kPa", "α * q_d", inputs, source=THIN_LAYER.eq("1")
    )

    work.report("reduced_qd_kpa", label, reduced_kpa, "kPa")
    work.report("alpha", ALPHA_LABEL, layer.alpha)
    work.report("thickness_ratio", RATIO_LABEL if layer.below else _("Thickness ratio H/D, at least"), layer.ratio)
    work.report("qd_kpa", QD_LABEL, qd_kpa, "kPa")
    work.report("thickness_m", _("Bearing layer under the pile"), layer.bottom_m - layer.underside_m, "m")
    if layer.clay_qu_kpa is not None:
        _draw(layer, layer.clay_qu_kpa, qd_kpa, work)


def _write_qd(options: ThinLayerOptions, pile: Pile, bearing: Stratum, ground: GroundSteps, work: Working) -> float:
    if options.qd_kpa is not None and not bearing.layer.no_support:
        return work.step("q_d", QD_LABEL, options.qd_kpa, "kPa")
    if options.qd_from == "standard" or bearing.layer.no_support:
        rules = Rules(options.standard, pile.construction, options.coefficients, work)
        qd_kpa = write_tip_pressure(options, pile, ground, rules)
        rules.warn_of_unused()
        return qd_kpa
    if ground.n_value(bearing) < BEARING_SAND_N:
        message = _("Table 1 is for N of 30 or more, and {layer} is looser. Enter qd.", layer=bearing.name)
        raise InputError.at("options.qd_from", message)
    if pile.construction != "cast-in-place":
        work.warn(_("The qd of table 1 is for cast-in-place piles."))
    qd_tf_m2 = GRAVEL_QD_TF_M2 if bearing.layer.soil == "gravel" else SAND_QD_TF_M2
    source = THIN_LAYER.table("1")
    return work.step("q_d", QD_LABEL, qd_tf_m2 * TF_PER_M2, "kPa", "q * 9.80665", {"q": qd_tf_m2}, source=source)


def _draw(layer: BearingLayer, qu_kpa: float, qd_kpa: float, work: Working) -> None:
    ratios = np.arange(0.0, 4.5, 0.5)
    alphas = np.array([reduction(ratio, qu_kpa, qd_kpa) for ratio in ratios])
    title = _("Reduction against thickness")
    work.profile(
        "reduction",
        title,
        Column("thickness_ratio", RATIO_LABEL, "", ratios),
        Column("alpha", ALPHA_LABEL, "", alphas),
        Column("reduced_qd_kpa", _("Reduced tip pressure"), "kPa", alphas * qd_kpa),
    )
    work.plot(
        title,
        {"profile": "reduction", "x": "thickness_ratio", "y": "alpha"},
        marks=[{"label": _("This pile"), "x": layer.ratio, "y": layer.alpha}],
    )


METHOD = Method(
    name="thin-layer",
    title=_("Thin bearing layer"),
    purpose=_("How much of the tip pressure remains where the bearing layer lies on clay."),
    family="capacity",
    sources=(THIN_LAYER,),
    options=ThinLayerOptions,
    compute=compute,
)
