"""What the methods that read gauges along a pile share."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from foundations.domain.errors import Problem, refuse_if_any
from foundations.domain.pile import Pile
from foundations.domain.schema import number
from foundations.domain.text import _

MAX_GAUGES = 200
# Depths are typed to the centimetre, so a gauge this close to an end of the pile stands at that end.
END_GAP_M = 0.01


def gauge_depth_field() -> Any:
    return number(_("Depth"), "m", ge=-100, le=300, hint=_("Vertical, below the ground surface."))


def require_on_pile(pile: Pile, depths_m: Sequence[float], path: str) -> None:
    message = _("Not on the pile, which runs from {head} m to {tip} m.", head=pile.head_depth_m, tip=pile.tip_depth_m)
    refuse_if_any(
        Problem(f"{path}[{index}].depth_m", message)
        for index, depth_m in enumerate(depths_m)
        if not pile.head_depth_m - END_GAP_M <= depth_m <= pile.tip_depth_m + END_GAP_M
    )


def out_of_order(depths_m: dict[int, float], path: str) -> Iterator[Problem]:
    """`depths_m` is by row."""
    for (_above, upper_m), (row, lower_m) in pairwise(depths_m.items()):
        if lower_m < upper_m + END_GAP_M / 10:
            message = _(
                "The gauges are out of order: this one must be below the one before, at {depth} m.", depth=upper_m
            )
            yield Problem(f"{path}[{row}].depth_m", message)


def section_at(pile: Pile, depth_m: float) -> int:
    """A gauge on a joint belongs to the section below."""
    return sum(joint_m <= depth_m for joint_m in pile.section_depths_m[1:-1])


def as_built(pile: Pile) -> Pile:
    """A corrosion allowance is a margin for design. The pile that was measured has its whole wall."""
    sections = tuple(section.model_copy(update={"corrosion_mm": 0.0}) for section in pile.sections)
    return pile.model_copy(update={"sections": sections})
