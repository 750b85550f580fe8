"""A pile: its make, and how it stands in the ground."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Literal, Self

from pydantic import model_validator

from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.ground import DEPTH_TOLERANCE_M, Ground, Stratum
from foundations.domain.schema import Model, choice, field, number
from foundations.domain.section import Section
from foundations.domain.text import Text, _

Construction = Literal["driven", "prebored", "inner-excavation", "soil-cement", "cast-in-place", "rotary"]

CONSTRUCTION_LABELS: dict[Construction, Text] = {
    "driven": _("Driven"),
    "prebored": _("Prebored"),
    "inner-excavation": _("Inner excavation"),
    "soil-cement": _("Steel pipe soil cement"),
    "cast-in-place": _("Cast in place"),
    "rotary": _("Rotary"),
}
BORE_CLEARANCE_M = 0.05
LEAST_ENLARGED_LENGTH_M = 2.0


class PileMake(Model):
    """What all piles of one type share."""

    construction: Construction = choice(_("Construction"), CONSTRUCTION_LABELS)
    sections: tuple[Section, ...] = field(_("Sections, from head to tip"), min_length=1, max_length=30)
    enlargement_ratio: float = number(_("Enlargement ratio ω"), default=1.0, ge=1, le=3, advanced=True)
    enlarged_length_m: float = number(_("Enlarged length above the tip"), "m", default=0.0, ge=0, le=300, advanced=True)
    plugging_ratio: float = number(
        _("Plugging ratio"),
        default=1.0,
        ge=0.01,
        le=1,
        advanced=True,
        hint=_("The share of the closed tip area that bears. Below 1 for an open pipe."),
    )

    @model_validator(mode="after")
    def _enlargement_fits(self) -> Self:
        if self.enlargement_ratio > 1 and self.enlarged_length_m < LEAST_ENLARGED_LENGTH_M:
            raise InputError.at("enlarged_length_m", _("An enlargement ratio above 1 needs at least 2 m."))
        if self.enlarged_length_m > self.length_m + DEPTH_TOLERANCE_M:
            raise InputError.at("enlarged_length_m", _("Longer than the pile, {length} m.", length=self.length_m))
        return self

    @property
    def length_m(self) -> float:
        return math.fsum(section.length_m for section in self.sections)

    @property
    def tip_section(self) -> Section:
        return self.sections[-1]

    @property
    def enlarged_bore_m(self) -> float:
        """Dp = ω(Do + 0.05)."""
        return self.enlargement_ratio * (self.tip_section.widest_m + BORE_CLEARANCE_M)

    @property
    def tip_bore_m(self) -> float:
        return self.enlarged_bore_m if self.enlarged_length_m else self.plain_bore_m(self.tip_section)

    def plain_bore_m(self, section: Section) -> float:
        clearance_m = BORE_CLEARANCE_M if self.construction == "prebored" else 0.0
        return section.bore_diameter_m or section.widest_m + clearance_m


class Placement(Model):
    """What differs between piles of one type."""

    head_depth_m: float = number(
        _("Head depth"), "m", default=0.0, ge=-100, le=200, hint=_("Below the ground surface; negative above it.")
    )
    batter_deg: float = number(_("Batter"), "°", default=0.0, ge=0, le=60, hint=_("From the vertical."))
    friction_cut_m: float = number(
        _("Friction cut"), "m", default=0.0, ge=0, le=300, hint=_("The length from the head that gives no support.")
    )


@dataclass(frozen=True)
class Piece:
    """A stretch of pile with one section and one bore, in one layer (`stratum` is None above the ground)."""

    top_m: float
    bottom_m: float
    length_m: float  # along the axis
    section_index: int
    section: Section
    stratum: Stratum | None
    bore_m: float
    is_enlarged: bool
    is_friction_cut: bool


class Pile(Placement, PileMake):
    @model_validator(mode="after")
    def _stands_in_the_ground(self) -> Self:
        problems = []
        if self.tip_depth_m < 0.01:
            problems.append(Problem("head_depth_m", _("The pile does not reach into the ground.")))
        if self.friction_cut_m > self.length_m + DEPTH_TOLERANCE_M:
            problems.append(Problem("friction_cut_m", _("Longer than the pile, {length} m.", length=self.length_m)))
        refuse_if_any(problems)
        return self

    @property
    def cos_batter(self) -> float:
        return math.cos(math.radians(self.batter_deg))

    @property
    def tip_depth_m(self) -> float:
        return self.depth_at(self.length_m)

    @property
    def embedded_length_m(self) -> float:
        return self.length_m + min(self.head_depth_m, 0.0) / self.cos_batter

    @property
    def section_depths_m(self) -> list[float]:
        """The depths of the head, the joints and the tip."""
        return [self.depth_at(along) for along in accumulate((s.length_m for s in self.sections), initial=0.0)]

    def depth_at(self, along_m: float) -> float:
        """The vertical depth of the point `along_m` from the head."""
        return round(self.head_depth_m + along_m * self.cos_batter, 9)

    def require_within(self, log_depth_m: float) -> None:
        if self.tip_depth_m > log_depth_m + DEPTH_TOLERANCE_M:
            message = _(
                "The pile is longer than the log: its tip is at {tip} m, and the log ends at {bottom} m.",
                tip=self.tip_depth_m,
                bottom=log_depth_m,
            )
            raise InputError.at("pile.sections", message)

    def pieces(self, ground: Ground, cuts_m: Iterable[float] = ()) -> list[Piece]:
        """The pile cut at the surface, the layers, the joints, the friction cut, the enlargement and `cuts_m`."""
        self.require_within(ground.boring.depth_m)
        joints_m = self.section_depths_m
        cut_m = self.depth_at(self.friction_cut_m)
        enlarged_m = self.depth_at(self.length_m - self.enlarged_length_m)
        edges_m, tip_m = [self.head_depth_m], self.tip_depth_m
        for depth_m in sorted({0.0, cut_m, enlarged_m, *joints_m, *cuts_m, *(s.bottom_m for s in ground.strata)}):
            if edges_m[-1] + 10 * DEPTH_TOLERANCE_M < depth_m < tip_m - 10 * DEPTH_TOLERANCE_M:
                edges_m.append(depth_m)
        pieces = []
        for top_m, bottom_m in pairwise([*edges_m, tip_m]):
            middle_m = (top_m + bottom_m) / 2
            index = sum(joint_m < middle_m for joint_m in joints_m[1:-1])
            section, is_enlarged = self.sections[index], middle_m > enlarged_m
            pieces.append(
                Piece(
                    top_m=top_m,
                    bottom_m=bottom_m,
                    length_m=(bottom_m - top_m) / self.cos_batter,
                    section_index=index,
                    section=section,
                    stratum=ground.stratum_at(middle_m) if middle_m > 0 else None,
                    bore_m=self.enlarged_bore_m if is_enlarged else self.plain_bore_m(section),
                    is_enlarged=is_enlarged,
                    is_friction_cut=middle_m < cut_m,
                )
            )
        return pieces
