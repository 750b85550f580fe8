"""The option `ground_settlement`: how far the ground around a pile settles, by depth.

class Options(Model):
    ground_settlement: GroundSettlement = ground_settlement_field()

settling = write_ground_settlement(options.ground_settlement, ground, work)
nodes_m = make_mesh(top_m, tip_m, [*boundaries_m, *settling.kinks_m])
settlement_m = settling.settlement_m(nodes_m)
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ConfigDict, model_validator

from calculations.methods.consolidation.ground import ConsolidatingGround, ConsolidationOptions, write_consolidation
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working
from calculations.solvers.arrays import Floats
from foundations.domain.boring import MAX_DEPTH_M
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.schema import Model, choice, field, number
from foundations.domain.text import _

MAX_SETTLEMENT_MM = 20_000


class SettlementPoint(Model):
    depth_m: float = number(_("Depth"), "m", ge=0, le=MAX_DEPTH_M)
    settlement_mm: float = number(_("Settlement"), "mm", ge=-MAX_SETTLEMENT_MM, le=MAX_SETTLEMENT_MM)


class TableSettlement(Model):
    model_config = ConfigDict(title=_("Table by depth"))

    kind: Literal["table"] = choice(_("Kind"), {"table": _("Table by depth")})
    points: tuple[SettlementPoint, ...] = field(
        _("Settlement by depth"),
        min_length=1,
        max_length=200,
        hint=_("Linear between the rows, and constant above the first and below the last."),
    )

    @model_validator(mode="after")
    def _points_go_down(self) -> Self:
        refuse_if_any(
            Problem(f"points[{index}].depth_m", _("Must be below the row above, {depth} m.", depth=above.depth_m))
            for index, (above, point) in enumerate(pairwise(self.points), start=1)
            if point.depth_m <= above.depth_m
        )
        return self


class CubicSettlement(Model):
    model_config = ConfigDict(title=_("Cubic over one clay"))

    kind: Literal["cubic"] = choice(_("Kind"), {"cubic": _("Cubic over one clay")})
    top_m: float = number(
        _("Top of the settling clay"), "m", ge=0, le=MAX_DEPTH_M, hint=_("The ground above moves with it.")
    )
    bottom_m: float = number(
        _("Bottom of the settling clay"), "m", gt=0, le=MAX_DEPTH_M, hint=_("The ground below stays still.")
    )
    final_mm: float = number(
        _("Final settlement"), "mm", ge=0, le=MAX_SETTLEMENT_MM, hint=_("Of the surface, when consolidation has ended.")
    )
    degree: float = number(
        _("Degree of consolidation"), default=1.0, ge=0, le=1, hint=_("From 1/3 to 1. At 1 the profile is a line.")
    )

    @model_validator(mode="after")
    def _describes_a_clay(self) -> Self:
        if self.bottom_m <= self.top_m:
            raise InputError.at("bottom_m", _("Must be below the top, {depth} m.", depth=self.top_m))
        if self.degree < 1 / 3:
            message = _("Below 1/3 the cubic would make the clay swell. Use a table or the consolidation instead.")
            raise InputError.at("degree", message)
        return self


class ConsolidationSettlement(ConsolidationOptions):
    model_config = ConfigDict(title=_("Consolidation of the log's layers"))

    kind: Literal["consolidation"] = choice(_("Kind"), {"consolidation": _("Consolidation of the log's layers")})


GroundSettlement = TableSettlement | CubicSettlement | ConsolidationSettlement


def ground_settlement_field(**options: Any) -> Any:
    hint = _("What the ground settles after the pile is in place.")
    return field(_("Ground settlement"), discriminator="kind", hint=hint, **options)


@dataclass(frozen=True)
class SettlingGround:
    settlement_m: Callable[[ArrayLike], Floats]
    """At a list of depths. Above the ground it is the surface's."""
    kinks_m: tuple[float, ...]
    """Where the slope jumps: a mesh needs nodes there."""
    clay: ConsolidatingGround | None = None
    """The same ground at other times, if the settlement comes from consolidation."""

    def column(self, depths_m: ArrayLike) -> Column:
        return Column("ground_settlement_mm", _("Ground settlement"), "mm", 1000 * self.settlement_m(depths_m))


def cubic_share(height: Floats, degree: float) -> Floats:
    """Settlement over the final one, at a height above the clay's bottom over its thickness (Takahashi 1985, 9.10)."""
    return height - (1 - degree) * height**2 * (3 - 2 * height)


def write_ground_settlement(
    option: GroundSettlement, ground: GroundSteps, work: Working, path: str = "options.ground_settlement"
) -> SettlingGround:
    """Write a section on the ground's settlement. Start a new section afterwards."""
    work.section(_("Ground settlement"))
    if isinstance(option, TableSettlement):
        return _write_table(option, work)
    if isinstance(option, CubicSettlement):
        return _write_cubic(option, work)
    clay = write_consolidation(option, ground, work, path)
    return SettlingGround(lambda depths_m: clay.state(depths_m).settlement_m, tuple(clay.corners_m.tolist()), clay)


def _write_table(table: TableSettlement, work: Working) -> SettlingGround:
    for point in table.points:
        work.step("S", _("Ground settlement at {depth} m", depth=point.depth_m), point.settlement_mm, "mm")
    if any(lower.settlement_mm > upper.settlement_mm for upper, lower in pairwise(table.points)):
        work.warn(_("The ground's settlement grows with depth somewhere, which means swelling. Check the table."))
    known_m = tuple(point.depth_m for point in table.points)
    settlements_m = [point.settlement_mm / 1000 for point in table.points]
    return SettlingGround(lambda depths_m: np.interp(np.asarray(depths_m, float), known_m, settlements_m), known_m)


def _write_cubic(cubic: CubicSettlement, work: Working) -> SettlingGround:
    def settlement_m(depths_m: ArrayLike) -> Floats:
        height = np.clip((cubic.bottom_m - np.asarray(depths_m, float)) / (cubic.bottom_m - cubic.top_m), 0.0, 1.0)
        return cubic.final_mm / 1000 * cubic_share(height, cubic.degree)

    work.cite(TAKAHASHI)
    for height in (1.0, 0.75, 0.5, 0.25, 0.0):
        depth_m = cubic.bottom_m - height * (cubic.bottom_m - cubic.top_m)
        work.step(
            "S",
            _("Ground settlement at {depth} m", depth=depth_m),
            1000 * float(settlement_m(depth_m)),
            "mm",
            "S_f * (x - (1 - U) * x**2 * (3 - 2 * x))",
            {"S_f": cubic.final_mm, "U": cubic.degree, "x": height},
            source=TAKAHASHI.eq("9.10"),
        )
    return SettlingGround(settlement_m, (cubic.top_m, cubic.bottom_m))
