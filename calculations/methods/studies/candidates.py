"""The piles that the search for the shortest one tries."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from pydantic import model_validator

from foundations.domain.boring import MAX_DEPTH_M
from foundations.domain.errors import InputError
from foundations.domain.ground import DEPTH_TOLERANCE_M
from foundations.domain.pile import Pile
from foundations.domain.schema import Model, field, flag, number
from foundations.domain.section import MATERIAL_LABELS, Section
from foundations.domain.text import Text, _

MAX_CANDIDATES = 20_000
SHORTEST_EMBEDMENT_M = 3.0


class CrossSection(Section):
    """A section whose length the search chooses."""

    length_m: ClassVar[None] = None  # type: ignore[misc]


class SweepOptions(Model):
    from_depth_m: float | None = number(
        _("Shallowest tip"), "m", default=None, ge=0.01, le=MAX_DEPTH_M, hint=_("Default: 3 m of pile in the ground.")
    )
    to_depth_m: float | None = number(
        _("Deepest tip"), "m", default=None, ge=0.01, le=MAX_DEPTH_M, hint=_("Default: as deep as the log allows.")
    )
    step_m: float = number(_("Step in length"), "m", default=0.5, ge=0.01, le=20)
    sections: tuple[CrossSection, ...] = field(
        _("Other sections to try"),
        default=(),
        max_length=20,
        hint=_(
            "Each is tried over the whole length. Of equally short piles the first wins, so put the cheapest first."
        ),
    )
    try_own_sections: bool = flag(_("Try the pile's own sections first"), default=True)
    varied_section: int | None = number(
        _("Own section that changes in length"),
        default=None,
        ge=1,
        le=30,
        advanced=True,
        hint=_("Counted from the head. Default: the longest. The others keep their lengths."),
    )

    @model_validator(mode="after")
    def _has_something_to_try(self) -> Self:
        if self.from_depth_m and self.to_depth_m and self.to_depth_m < self.from_depth_m:
            raise InputError.at(
                "to_depth_m", _("Must be below the shallowest tip, {depth} m.", depth=self.from_depth_m)
            )
        if not (self.sections or self.try_own_sections):
            raise InputError.at("sections", _("Give a section to try, or try the pile's own."))
        return self


@dataclass(frozen=True)
class Design:
    """A pile whose section `varied` takes up the change in length."""

    number: int
    name: Text
    pile: dict[str, Any]
    varied: int

    def of_length(self, length_m: float) -> Pile:
        """Raises `InputError` if no such pile can be made."""
        sections = list(self.pile["sections"])
        fixed_m = math.fsum(section["length_m"] for index, section in enumerate(sections) if index != self.varied)
        sections[self.varied] = sections[self.varied] | {"length_m": round(length_m - fixed_m, 6)}
        return Pile.parse(self.pile | {"sections": sections}, "pile")


def designs(pile: Pile, options: SweepOptions) -> list[Design]:
    """Design 0 is the pile's own, and the others have the number of their row."""
    given, lengths_m = pile.to_json(), [section.length_m for section in pile.sections]
    if (options.varied_section or 0) > len(lengths_m):
        raise InputError.at("options.varied_section", _("The pile has only {count} section(s).", count=len(lengths_m)))
    varied = options.varied_section - 1 if options.varied_section else lengths_m.index(max(lengths_m))
    own = [Design(0, _("The pile's own sections"), given, varied)] if options.try_own_sections else []
    return own + [
        Design(number, _name(number, section), given | {"sections": [section.to_json()]}, 0)
        for number, section in enumerate(options.sections, start=1)
    ]


def _name(number: int, section: Section) -> Text:
    size = f"{1000 * section.widest_m:g}-" * section.is_nodular + f"{1000 * section.diameter_m:g}"
    size += f" × {1000 * section.wall_m:g}" if section.wall_m else ""
    return _("{number}: {material} φ{size}", number=number, material=MATERIAL_LABELS[section.material], size=size)


def lengths_m(pile: Pile, options: SweepOptions, log_depth_m: float) -> list[float]:
    """Whole steps of length, unless the user names the first depth."""
    step_m = options.step_m
    first_m = math.ceil((pile.length_m - pile.embedded_length_m + SHORTEST_EMBEDMENT_M) / step_m - 1e-9) * step_m
    if options.from_depth_m is not None:
        first_m = (options.from_depth_m - pile.head_depth_m) / pile.cos_batter
    last_m = (min(options.to_depth_m or log_depth_m, log_depth_m) - pile.head_depth_m) / pile.cos_batter
    count = math.floor((last_m - first_m + DEPTH_TOLERANCE_M) / step_m) + 1
    if count < 1:
        message = _("No tip lies in this range. The log ends at {depth} m.", depth=log_depth_m)
        raise InputError.at("options.to_depth_m" if options.from_depth_m is None else "options.from_depth_m", message)
    if (total := count * (len(options.sections) + options.try_own_sections)) > MAX_CANDIDATES:
        message = _("This would try {count} piles, and one run takes at most 20,000. Take a longer step.", count=total)
        raise InputError.at("options.step_m", message)
    return [round(first_m + index * step_m, 6) for index in range(count)]


def possible_piles(design: Design, lengths: list[float]) -> Iterator[Pile]:
    """Leaves out lengths that the fixed sections, the enlargement or the friction cut do not fit into."""
    for length_m in lengths:
        try:
            yield design.of_length(length_m)
        except InputError:
            continue
