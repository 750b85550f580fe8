"""The reduction α of a tip whose bearing layer lies on clay."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from calculations.methods.capacity.tip import BEARING_SAND_N
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.sources import THIN_LAYER
from calculations.methods.core.working import Working
from foundations.domain.ground import DEPTH_TOLERANCE_M, Stratum
from foundations.domain.pile import Pile
from foundations.domain.schema import Model, choice, number
from foundations.domain.text import _

BulbSystem = Literal["largest", "taip", "tn", "tbs", "fb9", "king"]

ALPHA_LABEL = _("Reduction for a thin layer α")
# At this many diameters, what lies under the bearing layer no longer matters.
REACH = 3.0
TESTED_CONSTRUCTIONS = ("cast-in-place", "inner-excavation", "soil-cement")


class Bulb(NamedTuple):
    widening_m: float
    length_in_diameters: float
    least_length_m: float


# Table 2. KING widens by 0.1 to 0.2 m; the wider bulb is the safe one.
BULBS: dict[BulbSystem, Bulb] = {
    "largest": Bulb(0.2, 1.75, 1.0),
    "taip": Bulb(0.018, 1.0, 0.0),
    "tn": Bulb(0.15, 1.5, 0.0),
    "tbs": Bulb(0.2, 0.0, 1.0),
    "fb9": Bulb(0.2, 1.5, 0.0),
    "king": Bulb(0.2, 1.75, 0.0),
}


class BearingLayerOptions(Model):
    bulb_system: BulbSystem = choice(
        _("Grout bulb of an inner-excavation pile"),
        {
            "largest": _("The largest of all systems"),
            "taip": _("TAIP"),
            "tn": _("TN"),
            "tbs": _("TBS"),
            "fb9": _("FB9"),
            "king": _("KING"),
        },
        default="largest",
        advanced=True,
    )
    bulb_diameter_m: float | None = number(
        _("Diameter of the bulb"),
        "m",
        default=None,
        ge=0.005,
        le=40,
        advanced=True,
        hint=_("Default: the bore at the tip, or the system's bulb for inner excavation."),
    )
    bulb_length_m: float | None = number(
        _("Reach of the bulb below the tip"),
        "m",
        default=None,
        ge=0,
        le=40,
        advanced=True,
        hint=_("Default: none, or the system's bulb for inner excavation."),
    )
    alpha: float | None = number(
        ALPHA_LABEL,
        default=None,
        ge=0,
        le=1,
        advanced=True,
        hint=_("Your own judgement of the ground under the tip, in place of the formula."),
    )


@dataclass(frozen=True)
class BearingLayer:
    alpha: float
    diameter_m: float
    underside_m: float
    """Of the pile or its bulb."""
    bottom_m: float
    """Of the bearing layer, as far as the log shows it."""
    below: Stratum | None
    """The weaker layer under it, if the log shows one."""
    clay_qu_kpa: float | None = None

    @property
    def ratio(self) -> float:
        return (self.bottom_m - self.underside_m) / self.diameter_m

    @property
    def reach_m(self) -> float:
        return self.underside_m + REACH * self.diameter_m

    @property
    def is_thick(self) -> bool:
        return self.bottom_m >= self.reach_m - DEPTH_TOLERANCE_M


def reduction(ratio: float, qu_kpa: float, qd_kpa: float) -> float:
    """α: punching into the clay at H/D = 1, and no loss at H/D = 3 (thin-layer paper, eq. 2)."""
    if 3 * qu_kpa >= qd_kpa:
        return 1.0
    ratio = min(max(ratio, 1.0), REACH)
    return (ratio - 1) / 2 - 3 * qu_kpa / (2 * qd_kpa) * (ratio - 3)


def write_bearing_layer(
    options: BearingLayerOptions, pile: Pile, qd_kpa: float, ground: GroundSteps, work: Working
) -> BearingLayer:
    """For a tip in a sandy layer."""
    work.cite(THIN_LAYER)
    source = THIN_LAYER.section("3")
    diameter_m, underside_m = _write_bulb(options, pile, work)
    bottom_m, below = _bearing_bottom(pile.tip_depth_m, underside_m + REACH * diameter_m, ground)
    layer = BearingLayer(1.0, diameter_m, underside_m, bottom_m, below)
    note = _("Down to {layer}.", layer=below.name) if below else _("At least: as far as the log shows bearing ground.")
    label, inputs = _("Bearing layer under the pile"), {"z_b": bottom_m, "z_u": underside_m}
    thickness_m = work.step("H", label, bottom_m - underside_m, "m", "z_b - z_u", inputs, source=source, note=note)
    inputs = {"H": thickness_m, "D": diameter_m}
    work.step("r", _("Thickness ratio H/D"), layer.ratio, "", "H / D", inputs, source=source)

    qu_kpa = None
    if layer.is_thick:
        note = _("The layer is at least three diameters thick.")
        alpha = work.step("α", ALPHA_LABEL, 1.0, source=source, origin="derived", note=note, override=options.alpha)
    elif below is None:
        alpha = _write_short_log(layer, options.alpha, work)
    elif below.group in ("clayey", "organic") and not below.layer.no_support:
        qu_kpa = ground.qu_kpa(below)
        alpha = _write_on_clay(layer, qu_kpa, qd_kpa, options.alpha, work)
        _warn_of_limits(layer, below, pile, ground, work)
    else:
        alpha = _write_on_loose_ground(layer, below, options.alpha, work)
    return BearingLayer(alpha, diameter_m, underside_m, bottom_m, below, qu_kpa)


def _write_bulb(options: BearingLayerOptions, pile: Pile, work: Working) -> tuple[float, float]:
    """The diameter that presses on the layer, and the depth of its underside."""
    label, given_m = _("Diameter that presses on the layer"), options.bulb_diameter_m
    reach_label, reach_m = _("Reach of the bulb below the tip"), options.bulb_length_m
    if pile.construction == "inner-excavation":
        bulb, pipe_m, source = BULBS[options.bulb_system], pile.tip_section.diameter_m, THIN_LAYER.table("2")
        inputs = {"D_p": pipe_m, "ΔD": bulb.widening_m, "D_b": pile.tip_bore_m}
        width_m = max(pipe_m + bulb.widening_m, pile.tip_bore_m)
        width_m = work.step("D", label, width_m, "m", "max(D_p + ΔD, D_b)", inputs, source=source, override=given_m)
        inputs = {"k": bulb.length_in_diameters, "D_p": pipe_m, "H_min": bulb.least_length_m}
        length_m = max(bulb.length_in_diameters * pipe_m, bulb.least_length_m)
        formula = "max(k * D_p, H_min)"
        reach_m = work.step("H_1", reach_label, length_m, "m", formula, inputs, source=source, override=reach_m)
    else:
        note = _("The bore at the tip.")
        width_m = work.step("D", label, pile.tip_bore_m, "m", origin="derived", note=note, override=given_m)
        if reach_m:
            work.step("H_1", reach_label, reach_m, "m")
    if not reach_m:
        return width_m, pile.tip_depth_m
    label, inputs = _("Depth of the bulb's underside"), {"z_p": pile.tip_depth_m, "H_1": reach_m}
    return width_m, work.step("z_u", label, pile.tip_depth_m + reach_m, "m", "z_p + H_1", inputs)


def _bearing_bottom(tip_m: float, reach_m: float, ground: GroundSteps) -> tuple[float, Stratum | None]:
    """Sandy layers belong to the bearing layer if they have N ≥ 30 or are no looser than the tip's own."""
    bearing = ground.stratum_at(tip_m)
    for stratum in ground.strata[bearing.index + 1 :]:
        has_n = bool(ground.boring.spt) or None not in (stratum.layer.n_value, bearing.layer.n_value)
        if stratum.top_m >= reach_m - DEPTH_TOLERANCE_M and (
            stratum.layer.group is None or (stratum.group == "sandy" and not has_n)
        ):
            return stratum.top_m, None  # out of reach, so nothing need be asked about it
        if stratum.group != "sandy" or stratum.layer.no_support:
            return stratum.top_m, stratum
        n_of = ground.n_value if stratum.top_m < reach_m else ground.layer_n  # the working shows only what counts
        if n_of(stratum) < BEARING_SAND_N and n_of(stratum) < n_of(bearing):
            return stratum.top_m, stratum
    return ground.boring.depth_m, None


def _write_on_clay(layer: BearingLayer, qu_kpa: float, qd_kpa: float, given: float | None, work: Working) -> float:
    alpha, source = reduction(layer.ratio, qu_kpa, qd_kpa), THIN_LAYER.eq("2")
    if 3 * qu_kpa >= qd_kpa:
        note = _("The clay alone bears 3qu = {punching} kPa, which is no less than qd.", punching=3.0 * qu_kpa)
        return work.step("α", ALPHA_LABEL, alpha, source=source, origin="derived", note=note, override=given)
    formula = "(r - 1) / 2 - 3 * q_u / (2 * q_d) * (r - 3)"
    inputs = {"r": max(layer.ratio, 1.0), "q_u": qu_kpa, "q_d": qd_kpa}
    return work.step("α", ALPHA_LABEL, alpha, "", formula, inputs, source=source, override=given)


def _warn_of_limits(layer: BearingLayer, clay: Stratum, pile: Pile, ground: GroundSteps, work: Working) -> None:
    if layer.ratio < 1 - DEPTH_TOLERANCE_M:
        work.warn(_("H/D is {ratio:.2f}, below the method's range. α is computed with H/D = 1.", ratio=layer.ratio))
    if layer.ratio < 0:
        work.warn(_("The bulb reaches through the bearing layer into {layer}.", layer=clay.name))
    if pile.construction not in TESTED_CONSTRUCTIONS:
        work.warn(
            _("The thin-layer reduction was tested only on cast-in-place, inner-excavation and soil-cement piles.")
        )
    deeper = [s.name for s in ground.strata[clay.index + 1 :] if s.top_m < layer.reach_m and _may_be_weaker(s, clay)]
    if deeper:
        work.warn(
            _("α uses the first clay only. Weaker ground may lie within reach under it: {layers}.", layers=deeper)
        )


def _may_be_weaker(stratum: Stratum, clay: Stratum) -> bool:
    if stratum.layer.group == "sandy":
        return stratum.layer.no_support
    return stratum.layer.qu_kpa is None or clay.layer.qu_kpa is None or stratum.layer.qu_kpa < clay.layer.qu_kpa


def _write_on_loose_ground(layer: BearingLayer, below: Stratum, given: float | None, work: Working) -> float:
    note = _(
        "Within three diameters under the pile lies {layer}, which is neither bearing ground nor a clay that gives "
        "support. The thin-layer method does not cover this. Until you enter your own α, that layer is taken to "
        "have no strength.",
        layer=below.name,
    )
    work.warn(note)
    if given is None:
        work.check("bearing_layer", _("Ground under the tip"), None, None, source=THIN_LAYER.section("3"), note=note)
    ratio = max(layer.ratio, 1.0)
    return work.step(
        "α", ALPHA_LABEL, (ratio - 1) / 2, "", "(r - 1) / 2", {"r": ratio}, origin="assumed", override=given
    )


def _write_short_log(layer: BearingLayer, given: float | None, work: Working) -> float:
    note = _(
        "The log ends at {bottom} m. To rule out a thin bearing layer it must go down to {needed} m. "
        "Extend it, or enter your own α.",
        bottom=layer.bottom_m,
        needed=layer.reach_m,
    )
    work.warn(note)
    if given is None:
        work.check("bearing_layer", _("Ground under the tip"), None, None, source=THIN_LAYER.section("3"), note=note)
    return work.step("α", ALPHA_LABEL, 1.0, origin="assumed", note=note, override=given)
