"""The movement of the hinge that couples two batter piles, from four dial gauges (Takahashi 1985, appendix B)."""

import math
from itertools import pairwise
from typing import Any, NamedTuple, Self

from pydantic import model_validator

from calculations.methods.core.method import Case, Method
from calculations.methods.core.result import Series
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.schema import Model, field, number
from foundations.domain.text import Text, _

SOURCE = TAKAHASHI.section("B")
LEAST_OPENING_RAD = math.radians(1)


def _dial(label: Text) -> Any:
    return number(label, "mm", ge=-1000, le=1000)


class DialReading(Model):
    days: float = number(_("Time"), "days", ge=0, le=1e6)
    left_upper_mm: float = _dial(_("Left pile, upper gauge"))
    left_hinge_mm: float = _dial(_("Left pile, gauge at the hinge"))
    right_upper_mm: float = _dial(_("Right pile, upper gauge"))
    right_hinge_mm: float = _dial(_("Right pile, gauge at the hinge"))


class DialGaugeOptions(Model):
    readings: tuple[DialReading, ...] = field(
        _("Readings"),
        min_length=1,
        max_length=1000,
        hint=_("Changes from the start. Each gauge stands square to its pile's outer face, and outward is positive."),
    )
    batter_deg: float | None = number(
        _("Batter of each pile"), "°", default=None, ge=1, le=60, hint=_("Empty takes the pile's batter.")
    )
    gauge_spacing_m: float = number(
        _("Distance between a pile's gauges"), "m", default=0.2, ge=0.01, le=10, hint=_("Along the pile's axis.")
    )
    face_offset_m: float = number(_("Distance from the hinge to the gauged face"), "m", default=0.0, ge=0, le=6)

    @model_validator(mode="after")
    def _time_runs_on(self) -> Self:
        refuse_if_any(
            Problem(f"readings[{row}].days", _("Must be later than the row above, {days} days.", days=before.days))
            for row, (before, reading) in enumerate(pairwise(self.readings), start=1)
            if reading.days <= before.days
        )
        return self


class Leg(NamedTuple):
    """One pile after the movement: its turn toward the vertical, its batter, and the hinge's shift square to it."""

    turn_rad: float
    batter_rad: float
    shift_mm: float


class Movement(NamedTuple):
    settlement_mm: float
    sway_mm: float
    opening_deg: float
    rotation_deg: float


def _leg(upper_mm: float, hinge_mm: float, batter_deg: float, options: DialGaugeOptions) -> Leg:
    turn_rad, offset_mm = (
        math.atan((upper_mm - hinge_mm) / (1000 * options.gauge_spacing_m)),
        1000 * options.face_offset_m,
    )
    return Leg(turn_rad, math.radians(batter_deg) - turn_rad, (offset_mm + hinge_mm) * math.cos(turn_rad) - offset_mm)


def _movement(left: Leg, right: Leg, row: int) -> Movement:
    """The hinge lies on both piles' axes."""
    opening_rad = left.batter_rad + right.batter_rad
    if not LEAST_OPENING_RAD <= opening_rad <= math.pi - LEAST_OPENING_RAD:
        message = _("These readings would make the piles parallel or crossed. Check their signs and the gauge spacing.")
        raise InputError.at(f"options.readings[{row}]", message)
    down_mm = -(left.shift_mm * math.cos(right.batter_rad) + right.shift_mm * math.cos(left.batter_rad))
    leftward_mm = left.shift_mm * math.sin(right.batter_rad) - right.shift_mm * math.sin(left.batter_rad)
    rotation_deg, sine = math.degrees(left.batter_rad - right.batter_rad) / 2, math.sin(opening_rad)
    return Movement(down_mm / sine, leftward_mm / sine, math.degrees(opening_rad), rotation_deg)


def compute(case: Case[DialGaugeOptions], work: Working) -> None:
    options, last = case.options, case.options.readings[-1]
    batter_deg = options.batter_deg or (case.pile.batter_deg if case.pile else 0.0)
    if not batter_deg:
        raise InputError.at("options.batter_deg", _("Give the batter of the two piles."))
    movements = [
        _movement(
            _leg(reading.left_upper_mm, reading.left_hinge_mm, batter_deg, options),
            _leg(reading.right_upper_mm, reading.right_hinge_mm, batter_deg, options),
            row,
        )
        for row, reading in enumerate(options.readings)
    ]
    known: dict[str, float] = {}
    for side, title, upper_mm, hinge_mm in (
        ("L", _("Left pile at the last reading"), last.left_upper_mm, last.left_hinge_mm),
        ("R", _("Right pile at the last reading"), last.right_upper_mm, last.right_hinge_mm),
    ):
        work.section(title)
        leg = _write_leg(side, upper_mm, hinge_mm, batter_deg, options, work)
        known |= {f"θ_{side}": leg.batter_rad, f"u_{side}": leg.shift_mm}

    work.section(_("The hinge at the last reading"))
    columns = []
    outputs = (
        (
            "settlement_mm",
            "X",
            _("Settlement of the hinge"),
            "mm",
            "-(u_L * cos(θ_R) + u_R * cos(θ_L)) / sin(θ_L + θ_R)",
        ),
        ("sway_mm", "Y", _("Movement to the left"), "mm", "(u_L * sin(θ_R) - u_R * sin(θ_L)) / sin(θ_L + θ_R)"),
        ("rotation_deg", "β", _("Rotation of the pair"), "°", "(θ_L - θ_R) / 2 * 180 / π"),
        ("opening_deg", "α_2", _("Angle between the piles"), "°", "(θ_L + θ_R) * 180 / π"),
    )
    for key, symbol, label, unit, formula in outputs:
        values = [getattr(movement, key) for movement in movements]
        inputs = {name: value for name, value in known.items() if name in formula}
        work.report(key, label, work.step(symbol, label, values[-1], unit, formula, inputs, source=SOURCE), unit)
        columns.append(Column(key, label, unit, values))
    days = Column("days", _("Time"), "days", [reading.days for reading in options.readings])
    work.profile("time", _("The hinge against time"), days, *columns)
    for column in columns:
        series = Series(profile="time", x="days", y=column.key, style="line" if len(movements) > 1 else "points")
        work.plot(column.label, series, y_down=column.key == "settlement_mm")


def _write_leg(
    side: str, upper_mm: float, hinge_mm: float, batter_deg: float, options: DialGaugeOptions, work: Working
) -> Leg:
    leg = _leg(upper_mm, hinge_mm, batter_deg, options)
    inputs = {"a": upper_mm, "b": hinge_mm, "l": 1000 * options.gauge_spacing_m}
    work.step(
        f"φ_{side}", _("Turn toward the vertical"), leg.turn_rad, "rad", "atan((a - b) / l)", inputs, source=SOURCE
    )
    inputs = {"θ": batter_deg, "φ": leg.turn_rad}
    work.step(f"θ_{side}", _("Batter after the movement"), leg.batter_rad, "rad", "deg(θ) - φ", inputs)
    inputs = {"r": 1000 * options.face_offset_m, "b": hinge_mm, "φ": leg.turn_rad}
    work.step(
        f"u_{side}", _("Shift of the hinge, square to the pile"), leg.shift_mm, "mm", "(r + b) * cos(φ) - r", inputs
    )
    return leg


METHOD = Method(
    name="dial-gauges",
    title=_("Dial gauges on a coupled head"),
    purpose=_("Settlement, sway and rotation of the hinge that couples two batter piles, from four dial gauges."),
    family="measurements",
    sources=(TAKAHASHI,),
    options=DialGaugeOptions,
    compute=compute,
    boring="unused",
    pile="optional",
)
