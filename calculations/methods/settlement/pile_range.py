"""Warnings for piles unlike those that the curves were fitted to."""

from calculations.methods.capacity.bearing_layer import REACH
from calculations.methods.core.sources import HIRAYAMA_1, ITO
from calculations.methods.core.working import Working
from calculations.methods.settlement.options import SpringOptions
from calculations.methods.settlement.rigidity import HIRAYAMA_MODULI, size_mm
from foundations.domain.ground import DEPTH_TOLERANCE_M, Ground
from foundations.domain.pile import Pile
from foundations.domain.text import _

ITO_LENGTHS_M = (4, 43)
ITO_NODES_MM = (440, 800)
ITO_WIDEST_BORE_MM = 1050
HIRAYAMA_LENGTHS_M = (6, 24)


def warn_outside_range(pile: Pile, options: SpringOptions, work: Working) -> None:
    if pile.batter_deg:
        work.warn(_("The pile is raked: loads and settlements are along its axis, and bending is left out."))
    if options.curves == "custom":
        return
    paper, (shortest, longest) = (HIRAYAMA_1, HIRAYAMA_LENGTHS_M) if options.is_hirayama else (ITO, ITO_LENGTHS_M)
    if pile.construction != "prebored" or not pile.tip_section.is_nodular:
        work.warn(
            _("These curves come from prebored nodular piles ({paper}); this pile is not one.", paper=paper.short)
        )
    if not shortest <= round(pile.length_m, 6) <= longest:
        work.warn(
            _(
                "The tested piles were {shortest} to {longest} m long; this one is {length} m.",
                shortest=shortest,
                longest=longest,
                length=pile.length_m,
            )
        )
    if options.is_hirayama:
        if any(size_mm(section) not in HIRAYAMA_MODULI for section in pile.sections):
            work.warn(_("The tested piles were of the sizes 500-400 and 440-300 only."))
        if pile.enlargement_ratio > 1:
            work.warn(_("These curves work on the node diameter, so the enlarged bore adds nothing."))
        return
    node_mm, bore_mm = size_mm(pile.tip_section)[0], round(1000 * pile.tip_bore_m)
    if not ITO_NODES_MM[0] <= node_mm <= ITO_NODES_MM[1] or bore_mm > ITO_WIDEST_BORE_MM:
        work.warn(
            _(
                "The tested piles had nodes of 440 to 800 mm in bores of up to 1050 mm; "
                "this one is {node} mm wide in a bore of {bore} mm.",
                node=node_mm,
                bore=bore_mm,
            )
        )


def warn_of_weak_ground(pile: Pile, ground: Ground, work: Working) -> None:
    """The tip's curve follows the soil that the tip stands in, and its window may end above what lies beneath."""
    bearing = ground.stratum_at(pile.tip_depth_m)
    reach_m = pile.tip_depth_m + REACH * pile.tip_bore_m - DEPTH_TOLERANCE_M
    weaker = ("clayey", "organic") if bearing.layer.group == "sandy" else ()
    below = [stratum for stratum in ground.strata[bearing.index + 1 :] if stratum.top_m < reach_m]
    if layers := [stratum.name for stratum in below if stratum.layer.no_support or stratum.layer.group in weaker]:
        message = _(
            "Weaker ground lies within three diameters under the tip: {layers}. "
            "The curves allow neither for punching into it nor for its consolidation.",
            layers=layers,
        )
        work.warn(message)
