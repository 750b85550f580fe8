"""Axial force, moment, friction and shortening from pairs of strain gauges (Takahashi 1985, §11.2d and §11.4)."""

import math
from typing import Self

import numpy as np
from pydantic import model_validator

from calculations.methods.bending.batter_takahashi import BatterTakahashiOptions
from calculations.methods.core.method import Case, Method
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.result import Result, Series
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working, depth_column
from calculations.methods.downdrag.layered import LayeredOptions
from calculations.methods.measurements.gauges import (
    MAX_GAUGES,
    as_built,
    gauge_depth_field,
    out_of_order,
    require_on_pile,
    section_at,
)
from calculations.methods.measurements.prediction import column_of, predict
from calculations.solvers.arrays import Floats
from calculations.solvers.beam import element_ends
from calculations.solvers.mesh import make_mesh, midpoints
from foundations.domain.errors import refuse_if_any
from foundations.domain.pile import Pile
from foundations.domain.schema import Model, field, number
from foundations.domain.text import Text, _

SOURCE = TAKAHASHI.section("11.2d")
MAX_MICROSTRAIN = 20_000


class GaugePair(Model):
    depth_m: float = gauge_depth_field()
    front_microstrain: float = number(_("Strain on the front face"), "µε", ge=-MAX_MICROSTRAIN, le=MAX_MICROSTRAIN)
    back_microstrain: float = number(_("Strain on the back face"), "µε", ge=-MAX_MICROSTRAIN, le=MAX_MICROSTRAIN)


class PairedGaugeOptions(Model):
    gauges: tuple[GaugePair, ...] = field(
        _("Gauges, from the top down"),
        min_length=1,
        max_length=MAX_GAUGES,
        hint=_("Compression is positive. The pile is pushed toward its front face: the underside of a batter pile."),
    )
    head_settlement_mm: float | None = number(
        _("Settlement of the head"), "mm", default=None, ge=-1000, le=5000, hint=_("Vertical. It gives the tip's.")
    )
    extra_area_m2: float = number(
        _("Area of attachments"),
        "m²",
        default=0.0,
        ge=0,
        le=10,
        advanced=True,
        hint=_("Of the pile's material, such as the channels that cover the leads."),
    )
    extra_second_moment_m4: float = number(
        _("Second moment of attachments"),
        "m⁴",
        default=0.0,
        ge=0,
        le=100,
        advanced=True,
        hint=_("About the pile's axis."),
    )
    downdrag: LayeredOptions | None = field(
        _("Compare with the layered downdrag"), default=None, hint=_("Draws its axial force over the measured one.")
    )
    batter: BatterTakahashiOptions | None = field(
        _("Compare with Takahashi's batter pile"),
        default=None,
        hint=_("Draws its bending moment over the measured one."),
    )

    @model_validator(mode="after")
    def _gauges_go_down(self) -> Self:
        refuse_if_any(out_of_order({row: gauge.depth_m for row, gauge in enumerate(self.gauges)}, "gauges"))
        return self


def compute(case: Case[PairedGaugeOptions], work: Working) -> None:
    pile, options = as_built(case.require_pile()), case.options
    depths_m = np.array([gauge.depth_m for gauge in options.gauges])
    require_on_pile(pile, depths_m.tolist(), "options.gauges")
    work.section(_("Pile"))
    rigidities = [_rigidities(PileSteps(pile, work), index, options) for index in range(len(pile.sections))]
    forces_kn, moments = np.array([_write_gauge(pile, gauge, rigidities, work) for gauge in options.gauges]).T

    most_force, most_moment = int(np.argmax(forces_kn)), int(np.argmax(np.abs(moments)))
    work.report("max_force_kn", _("Greatest axial force"), forces_kn[most_force], "kN")
    work.report("max_moment_kn_m", _("Greatest bending moment"), abs(moments[most_moment]), "kN·m")
    _write_shortening(pile, depths_m, forces_kn, [axial for axial, _bending in rigidities], options, work)
    work.report("max_force_depth_m", _("Depth of the greatest axial force"), depths_m[most_force], "m")
    work.report("max_moment_depth_m", _("Depth of the greatest moment"), depths_m[most_moment], "m")
    if forces_kn.max() <= 0 and forces_kn.min() < 0:
        work.warn(_("Every gauge shows tension. Compression must be entered as positive."))
    force = Column("axial_force_kn", _("Axial force"), "kN", forces_kn)
    moment = Column("moment_kn_m", _("Bending moment"), "kN·m", moments)
    work.profile("pile", _("Gauges"), depth_column(depths_m), force, moment)
    dragged = predict(case, "downdrag-layered", options.downdrag, work) if options.downdrag else None
    bent = predict(case, "batter-takahashi", options.batter, work) if options.batter else None
    _draw(force, dragged, "max_force_kn", _("Greatest axial force beside the prediction"), work)
    _draw(moment, bent, "max_moment_kn_m", _("Greatest moment beside the prediction"), work)
    if len(depths_m) > 1:
        _write_friction(pile, depths_m, forces_kn, work)


def _rigidities(steps: PileSteps, index: int, options: PairedGaugeOptions) -> tuple[float, float]:
    """EA and EI of a section, with the attachments."""
    axial, bending, modulus = (
        steps.axial_rigidity_kn(index),
        steps.flexural_rigidity_kn_m2(index),
        steps.modulus_kpa(index),
    )
    if area := options.extra_area_m2:
        label, inputs = _("Axial rigidity with attachments"), {"EA": axial, "E": modulus, "A_c": area}
        axial = steps.work.step("EA", label, axial + modulus * area, "kN", "EA + E * A_c", inputs, source=SOURCE)
    if second := options.extra_second_moment_m4:
        label, inputs = _("Flexural rigidity with attachments"), {"EI": bending, "E": modulus, "I_c": second}
        bending = steps.work.step(
            "EI", label, bending + modulus * second, "kN·m²", "EI + E * I_c", inputs, source=SOURCE
        )
    return axial, bending


def _write_gauge(
    pile: Pile, gauge: GaugePair, rigidities: list[tuple[float, float]], work: Working
) -> tuple[float, float]:
    work.section(_("Gauges at {depth} m", depth=gauge.depth_m))
    index, front, back = section_at(pile, gauge.depth_m), gauge.front_microstrain, gauge.back_microstrain
    (axial, bending), radius_m = rigidities[index], pile.sections[index].diameter_m / 2
    strains = {"ε_1": front, "ε_2": back}
    force_kn, formula = axial * (front + back) / 2e6, "EA * (ε_1 + ε_2) / 2 / 10**6"
    work.step("N", _("Axial force"), force_kn, "kN", formula, strains | {"EA": axial}, source=SOURCE)
    moment, formula = bending / radius_m * (front - back) / 2e6, "EI / R * (ε_1 - ε_2) / 2 / 10**6"
    work.step(
        "M", _("Bending moment"), moment, "kN·m", formula, strains | {"EI": bending, "R": radius_m}, source=SOURCE
    )
    return force_kn, moment


def _write_shortening(
    pile: Pile, depths_m: Floats, forces_kn: Floats, axial_kn: list[float], options: PairedGaugeOptions, work: Working
) -> None:
    work.section(_("Shortening"))
    nodes_m = make_mesh(pile.head_depth_m, pile.tip_depth_m, [*depths_m, *pile.section_depths_m], elements=1)
    middles_m = midpoints(nodes_m)
    means_kn, lengths_m = np.interp(middles_m, depths_m, forces_kn), np.diff(nodes_m) / pile.cos_batter
    rigidities_kn = np.array([axial_kn[section_at(pile, depth_m)] for depth_m in middles_m])
    label, shortening_mm = _("Elastic shortening"), 1000 * float(np.sum(means_kn * lengths_m / rigidities_kn))
    note = _("The force is linear between the gauges, and constant beyond the first and the last.")
    inputs = {"N_i": means_kn, "l_i": lengths_m, "EA_i": rigidities_kn}
    work.step("δ_e", label, shortening_mm, "mm", "1000 * sum(N_i * l_i / EA_i)", inputs, source=SOURCE, note=note)
    work.report("shortening_mm", label, shortening_mm, "mm")
    if options.head_settlement_mm is not None:
        label, tip_mm = (
            _("Movement of the tip along the axis"),
            options.head_settlement_mm / pile.cos_batter - shortening_mm,
        )
        known = {"δ_t": options.head_settlement_mm, "θ": pile.batter_deg, "δ_e": shortening_mm}
        work.step("δ_p", label, tip_mm, "mm", "δ_t / cos(deg(θ)) - δ_e", known, source=TAKAHASHI.table("11.6"))
        work.report("tip_settlement_mm", label, tip_mm, "mm")


def _write_friction(pile: Pile, depths_m: Floats, forces_kn: Floats, work: Working) -> None:
    work.section(_("Friction, positive where it drags the pile down"))
    joints_m, frictions_kpa = np.array(pile.section_depths_m), []
    perimeters_m = np.array([math.pi * section.diameter_m for section in pile.sections])
    for (top_m, bottom_m), (upper_kn, lower_kn) in zip(element_ends(depths_m), element_ends(forces_kn), strict=True):
        edges_m = np.clip([top_m, *joints_m[1:-1], bottom_m], top_m, bottom_m)
        area_m2 = float(perimeters_m @ np.diff(edges_m)) / pile.cos_batter
        label = _("Friction, {top}–{bottom} m", top=top_m, bottom=bottom_m)
        inputs, value = {"N_1": upper_kn, "N_2": lower_kn, "A_s": area_m2}, (lower_kn - upper_kn) / area_m2
        frictions_kpa.append(
            work.step("f", label, value, "kPa", "(N_2 - N_1) / A_s", inputs, source=TAKAHASHI.section("11.4"))
        )
    title = _("Friction, positive where it drags the pile down")
    drag = Column("drag_kpa", _("Friction"), "kPa", np.repeat(frictions_kpa, 2))
    work.profile("friction", title, depth_column(element_ends(depths_m).ravel()), drag)
    work.plot(title, Series(profile="friction", x="drag_kpa", y="depth_m"))


def _draw(measured: Column, predicted: Result | None, peak_key: str, label: Text, work: Working) -> None:
    series = [Series(profile="pile", x=measured.key, y="depth_m", label=_("Measured"), style="points")]
    if predicted:
        name, computed = (
            f"predicted_{measured.key}",
            measured._replace(values=column_of(predicted, "pile", measured.key)),
        )
        title = _("Predicted: {quantity}", quantity=measured.label)
        work.profile(name, title, depth_column(column_of(predicted, "pile", "depth_m")), computed)
        series.append(Series(profile=name, x=measured.key, y="depth_m", label=_("Predicted")))
        found, reference = (float(result["summary"][peak_key] or 0) for result in (work.result, predicted))
        work.second_opinion(label, found, reference, measured.unit, note=_("The true peak may lie between two gauges."))
    work.plot(measured.label, *series)


METHOD = Method(
    name="paired-gauges",
    title=_("Paired strain gauges"),
    purpose=_(
        "Axial force, moment, friction and shortening from strain gauges, over the downdrag or batter prediction."
    ),
    family="measurements",
    sources=(TAKAHASHI,),
    options=PairedGaugeOptions,
    compute=compute,
    boring="optional",
)
