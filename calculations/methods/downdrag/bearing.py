"""The tip's resistance for the checks.

A strong tip draws the most drag, so the forces take it whole. The checks take only what the ground under it can bear.
"""

from calculations.methods.capacity.bearing_layer import ALPHA_LABEL, BearingLayerOptions, write_bearing_layer
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.working import Working
from calculations.methods.downdrag.shaft import ShaftSteps
from foundations.domain.errors import InputError
from foundations.domain.section import circle_area_m2
from foundations.domain.text import _


def write_bearing_share(shaft: ShaftSteps, tip_kn: float) -> float:
    """The share of `tip_kn` that the checks count. Start a new section afterwards."""
    if not tip_kn:
        return 1.0
    try:
        share = _write_share(shaft, tip_kn)
    except InputError as error:  # the forces stand without it
        message = _(
            "The ground under the tip is not checked for a thin layer. {cause}", cause=error.problems[0].message
        )
        shaft.work.warn(message)
        share = 1.0 if shaft.options.alpha is None else shaft.options.alpha
    if share < 1:
        message = _(
            "The ground under the tip bears only {percent:.0f}% of qd, and the checks count no more. "
            "The forces take the whole qd, which gives more drag and less settlement.",
            percent=100 * share,
        )
        shaft.work.warn(message)
    return share


def warn_of_no_support(shaft: ShaftSteps, neutral_m: float) -> None:
    strata = dict.fromkeys(piece.stratum for piece in shaft.pieces(neutral_m, shaft.pile.tip_depth_m))
    if layers := [stratum.name for stratum in strata if stratum and stratum.layer.no_support]:
        message = _(
            "Below the neutral point lies ground that gives no support: {layers}. The checks leave it out. "
            "The forces and the settlement do not, because that would lower the drag.",
            layers=layers,
        )
        shaft.work.warn(message)


def _write_share(shaft: ShaftSteps, tip_kn: float) -> float:
    options, pile, ground, work = shaft.options, shaft.pile, shaft.ground, shaft.work
    stratum = ground.stratum_at(pile.tip_depth_m) if ground else None
    # The qd of `capacity` is already reduced, though not for ground that gives no support.
    is_reduced = options.tip_constants == "other-methods" and options.qd_kpa is None
    if stratum and stratum.layer.no_support:
        work.warn(_("The tip stands in {layer}, which gives no support.", layer=stratum.name))
        return 0.0
    if options.alpha is not None:
        if is_reduced:
            return 1.0
        work.section(_("Thickness of the bearing layer"))
        return work.step("α", ALPHA_LABEL, options.alpha, origin="overridden")
    if ground is None or stratum is None or stratum.layer.group != "sandy":
        return 1.0
    qd_kpa = tip_kn / (pile.plugging_ratio * circle_area_m2(pile.tip_section.diameter_m))
    trial = GroundSteps(ground.boring, Working(""))
    layer = write_bearing_layer(BearingLayerOptions(), pile, qd_kpa, trial, trial.work)
    if layer.is_thick or (is_reduced and not (layer.below and layer.below.layer.no_support)):
        return 1.0
    work.section(_("Thickness of the bearing layer"))
    return write_bearing_layer(BearingLayerOptions(), pile, qd_kpa, ground, work).alpha
