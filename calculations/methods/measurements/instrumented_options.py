"""The readings of an instrumented load test."""

from typing import Self

from pydantic import model_validator

from calculations.methods.measurements.comparison import prediction_field
from calculations.methods.measurements.cycles import MAX_READINGS
from calculations.methods.measurements.gauges import gauge_depth_field, out_of_order
from calculations.methods.measurements.load_test import HeadReading, LoadPoint
from calculations.methods.measurements.regression import Reduction
from calculations.methods.settlement.options import SpringOptions, axial_rigidity_field, tip_n_field
from foundations.domain.errors import InputError, refuse_if_any
from foundations.domain.schema import Model, field, number
from foundations.domain.text import _


class TipReading(HeadReading):
    tip_settlement_mm: float | None = number(_("Tip settlement"), "mm", default=None, ge=-100, le=5000)


class Stage(LoadPoint, TipReading):
    """The three numbers come before the tick, so that three pasted columns land in them."""


class GaugeForce(Model):
    point: int = number(_("Row of the readings"), ge=1, le=MAX_READINGS)
    depth_m: float = gauge_depth_field()
    force_kn: float = number(_("Axial force"), "kN", ge=-1e6, le=1e6)


class GaugeReadings(Model):
    points: tuple[Stage, ...] = field(
        _("Readings"),
        min_length=1,
        max_length=200,
        hint=_("In the order in which they were taken, with any unloading and reloading."),
    )
    gauges: tuple[GaugeForce, ...] = field(
        _("Forces at the gauges"),
        min_length=1,
        max_length=MAX_READINGS,
        hint=_("For each row of the readings, the same gauges from the top down. Compression is positive."),
    )


class InstrumentedOptions(Reduction, GaugeReadings):
    axial_rigidity_kn: float | None = axial_rigidity_field()
    tip_n: float | None = tip_n_field()
    prediction: SpringOptions | None = prediction_field()

    @model_validator(mode="after")
    def _each_reading_has_the_same_gauges(self) -> Self:
        depths_m: dict[int, dict[int, float]] = {}
        for row, gauge in enumerate(self.gauges):
            if gauge.point > len(self.points):
                raise InputError.at(f"gauges[{row}].point", _("Must be at most {le}.", le=len(self.points)))
            depths_m.setdefault(gauge.point, {})[row] = gauge.depth_m
        for by_row in depths_m.values():
            refuse_if_any(out_of_order(by_row, "gauges"))
        every_m = {gauge.depth_m for gauge in self.gauges}
        for point, by_row in depths_m.items():
            if missing_m := sorted(every_m - set(by_row.values())):
                message = _("Reading {point} has no force at {depths} m.", point=point, depths=missing_m[:10])
                raise InputError.at(f"gauges[{min(by_row)}].depth_m", message)
        return self

    @property
    def forces_kn(self) -> dict[int, dict[float, float]]:
        """By the index of the reading, and then by depth."""
        found: dict[int, dict[float, float]] = {}
        for gauge in self.gauges:
            found.setdefault(gauge.point - 1, {})[gauge.depth_m] = gauge.force_kn
        return found
