"""A pile drawn in its ground, with where its tip lands."""

from typing import Any

from django.utils.translation import gettext

from foundations.domain.errors import InputError
from foundations.domain.ground import Ground
from foundations.domain.pile import Pile
from foundations.domain.text import Text, _
from foundations.models import Boring
from foundations.plots.soil_column import ground_figure

HEIGHT_PX = 560


def picture_of(boring: Boring | None, pile: Pile | None) -> dict[str, Any]:
    """For `piles/preview.html`."""
    log = boring.to_domain() if boring else None
    context: dict[str, Any] = {"figure": ground_figure(log, pile, gettext, HEIGHT_PX) if log or pile else None}
    if log and log.layers and pile:
        try:
            pile.require_within(log.depth_m)
            context["tip"] = _where_the_tip_is(Ground(log), pile)
        except InputError as error:
            context["misfit"] = error.problems[0].message
    return context


def _where_the_tip_is(ground: Ground, pile: Pile) -> Text:
    stratum = ground.stratum_at(pile.tip_depth_m)
    return _(
        "The tip is at {depth} m, {embedment} m into {layer}.",
        depth=round(pile.tip_depth_m, 2),
        embedment=round(pile.tip_depth_m - stratum.top_m, 2),
        layer=stratum.name,
    )
