"""A bitumen coating that lets the settling ground slip past the pile (Takahashi 1985, appendix A)."""

import math
from itertools import accumulate
from typing import Self

from pydantic import model_validator

from calculations.methods.core.method import Case, Method
from calculations.methods.core.result import Origin
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working, depth_column
from calculations.methods.downdrag.one_layer import LENGTH_SLACK_M
from calculations.methods.downdrag.shaft import pieces_without_log
from calculations.methods.downdrag.sheet import Sheet
from calculations.methods.ground_settlement import MAX_SETTLEMENT_MM
from foundations.domain.errors import InputError
from foundations.domain.pile import Pile
from foundations.domain.schema import Model, number
from foundations.domain.text import Text, _
from foundations.domain.units import TF_PER_M3

SOURCE = _("{paper}, appendix A", paper=TAKAHASHI.short)
# About the friction of very soft clay: a coating that passes on more may reduce nothing.
SOFT_CLAY_FRICTION_KPA = 10.0


class SlipLayerOptions(Model):
    settlement_mm: float = number(
        _("Settlement past the pile d"),
        "mm",
        ge=0,
        le=MAX_SETTLEMENT_MM,
        hint=_("The greatest, over the service life."),
    )
    thickness_mm: float = number(
        _("Working thickness h"), "mm", default=6.0, ge=0.1, le=100, hint=_("Without the margin that is added to it.")
    )
    stiffness_kpa: float | None = number(
        _("Stiffness in the ground S"),
        "kPa",
        default=None,
        ge=1e-9,
        le=1e7,
        hint=_("From the maker, for the ground's temperature and the time that the settlement takes."),
    )
    viscosity_kpa_s: float | None = number(
        _("Viscosity η"),
        "kPa·s",
        default=None,
        ge=1e-3,
        le=1e15,
        advanced=True,
        hint=_("With the time, in place of S."),
    )
    days: float | None = number(
        _("Time that the settlement takes"), "days", default=None, ge=1, le=1e6, advanced=True, hint=_("Used with η.")
    )
    target_friction_kpa: float = number(
        _("Target friction"), "kPa", default=2.0, ge=0.001, le=500, hint=_("The most that the coating may pass on.")
    )
    coated_length_m: float | None = number(
        _("Coated length"),
        "m",
        default=None,
        ge=0.01,
        le=9000,
        hint=_("From where the pile enters the ground. Default: all of its embedded length."),
    )
    storage_thinning_mm: float = number(
        _("Thinning allowed in storage Δh"), "mm", default=1.0, ge=0.01, le=100, hint=_("As the bitumen flows down.")
    )
    storage_stiffness_kpa: float | None = number(
        _("Stiffness in storage"),
        "kPa",
        default=None,
        ge=1e-9,
        le=1e7,
        hint=_("From the maker, for the yard's temperature and the time in storage."),
    )
    margin_mm: float = number(_("Margin on the thickness"), "mm", default=2.0, ge=0, le=50, advanced=True)
    unit_weight_kn_m3: float = number(
        _("Unit weight of the bitumen γb"), "kN/m³", default=TF_PER_M3, ge=5, le=25, advanced=True
    )

    @model_validator(mode="after")
    def _values_fit(self) -> Self:
        if self.stiffness_kpa is None and self.viscosity_kpa_s is None:
            raise InputError.at("stiffness_kpa", _("Give the maker's stiffness, or the viscosity and the time."))
        if self.viscosity_kpa_s is not None and self.days is None:
            raise InputError.at("days", _("A viscosity needs the time that the settlement takes."))
        if self.storage_thinning_mm >= self.thickness_mm + self.margin_mm:
            raise InputError.at("storage_thinning_mm", _("The coating would flow away altogether."))
        return self


def compute(case: Case[SlipLayerOptions], work: Working) -> None:
    options, pile = case.options, case.require_pile()
    work.section(_("In the ground"))
    sheet = Sheet(work, {})
    for symbol, key, unit in (
        ("d", "settlement_mm", "mm"),
        ("h", "thickness_mm", "mm"),
        ("τ_a", "target_friction_kpa", "kPa"),
        ("h_m", "margin_mm", "mm"),
    ):
        _write_option(symbol, key, unit, options, sheet)
    _write_stiffness(options, sheet)
    label = _("Friction through the coating")
    friction_kpa = sheet.derive("τ", label, "kPa", "S * d / (3 * h)", SOURCE)
    work.report("friction_kpa", label, friction_kpa, "kPa")
    work.check("friction", label, friction_kpa, options.target_friction_kpa, "kPa", source=SOURCE)
    radius_m = _write_drag(options, pile, friction_kpa, sheet)
    label = _("Thickness to apply for the target")
    work.report(
        "required_thickness_mm", label, sheet.derive("h_r", label, "mm", "S * d / (3 * τ_a) + h_m", SOURCE), "mm"
    )
    label = _("Highest stiffness in the ground for the target")
    highest_kpa = sheet.derive("S_max", label, "kPa", "3 * h * τ_a / d", SOURCE) if options.settlement_mm else None
    work.report("highest_stiffness_kpa", label, highest_kpa, "kPa")
    _write_storage(options, radius_m, sheet)
    work.warn(_("A coating does not reduce the bending of a batter pile (§11.7)."))
    if friction_kpa > SOFT_CLAY_FRICTION_KPA:
        work.warn(_("The coating passes on as much as soft clay would. Compare it with the soil's own friction."))


def _write_option(symbol: str, key: str, unit: str, options: SlipLayerOptions, sheet: Sheet) -> None:
    field, value = SlipLayerOptions.model_fields[key], getattr(options, key)
    origin: Origin = "assumed" if value == field.default else "given"
    sheet.known[symbol] = sheet.work.step(symbol, Text(str(field.title)), value, unit, origin=origin)


def _write_stiffness(options: SlipLayerOptions, sheet: Sheet) -> None:
    if options.viscosity_kpa_s is None or options.days is None:
        _write_option("S", "stiffness_kpa", "kPa", options, sheet)
        return
    sheet.known |= {"η": options.viscosity_kpa_s, "t": options.days}
    label = _("Stiffness in the ground S")
    sheet.derive("S", label, "kPa", "3 * η / (86400 * t)", SOURCE, override=options.stiffness_kpa)


def _write_drag(options: SlipLayerOptions, pile: Pile, friction_kpa: float, sheet: Sheet) -> float:
    """Returns the smallest coated radius, m, on which the bitumen flows fastest."""
    work, length_m = sheet.work, options.coated_length_m or pile.embedded_length_m
    if length_m > pile.embedded_length_m + LENGTH_SLACK_M:
        message = _("Longer than the pile's length in the ground, {length} m.", length=pile.embedded_length_m)
        raise InputError.at("options.coated_length_m", message)
    top_m = max(pile.head_depth_m, 0.0)
    pieces = [p for p in pieces_without_log(pile, [top_m + length_m * pile.cos_batter]) if p.top_m >= top_m]
    pieces = [p for p in pieces if (p.top_m + p.bottom_m) / 2 < top_m + length_m * pile.cos_batter]
    sheet.known |= {"D_i": [p.section.diameter_m for p in pieces], "l_i": [p.length_m for p in pieces]}
    label, note = _("Drag that remains on the coated length"), _("With the greatest settlement along all of it.")
    work.report("drag_kn", label, sheet.derive("P_NF", label, "kN", "τ * π * sum(D_i * l_i)", note=note), "kN")
    drags_kn = accumulate((friction_kpa * math.pi * p.section.diameter_m * p.length_m for p in pieces), initial=0.0)
    depths = depth_column([top_m, *(piece.bottom_m for piece in pieces)])
    work.profile("pile", _("Along the pile"), depths, Column("axial_force_kn", _("Drag"), "kN", list(drags_kn)))
    work.plot(label, {"profile": "pile", "x": "axial_force_kn", "y": "depth_m"})
    return min(piece.section.diameter_m for piece in pieces) / 2


def _write_storage(options: SlipLayerOptions, radius_m: float, sheet: Sheet) -> None:
    work = sheet.work
    work.section(_("In storage"))
    _write_option("Δh", "storage_thinning_mm", "mm", options, sheet)
    _write_option("γ_b", "unit_weight_kn_m3", "kN/m³", options, sheet)
    sheet.known["R"] = work.step("R", _("Radius of the pile"), radius_m, "m")
    label = _("Thickness as applied")
    work.report("applied_thickness_mm", label, sheet.derive("h_a", label, "mm", "h + h_m", SOURCE), "mm")
    label, note = _("Lowest stiffness in storage"), _("The paper leaves out γb, which is about 1 tf/m³.")
    formula = "γ_b * (h_a / 1000)**3 / (Δh / 1000 * R)"
    lowest_kpa = sheet.derive("S_min", label, "kPa", formula, SOURCE, note=note)
    work.report("lowest_stiffness_kpa", label, lowest_kpa, "kPa")
    if options.storage_stiffness_kpa is not None:
        work.check("storage", label, lowest_kpa, options.storage_stiffness_kpa, "kPa", source=SOURCE)


METHOD = Method(
    name="slip-layer",
    title=_("Bitumen slip layer"),
    purpose=_("The friction that a bitumen coating passes on, and the stiffness and thickness that it needs."),
    family="downdrag",
    sources=(TAKAHASHI,),
    options=SlipLayerOptions,
    compute=compute,
    boring="unused",
)
