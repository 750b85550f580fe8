"""A pile under a shear and a moment at its head."""

from calculations.methods.bending.chang import equivalent_pile, solve_chang
from calculations.methods.bending.options import BeamOptions, head_field, tip_field
from calculations.methods.bending.outcome import warn_of_large_movement, write_outcome
from calculations.methods.bending.pile_beam import PileBeam
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.method import Case, Method
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Working
from calculations.solvers.beam import HOLDS_DEFLECTION, HOLDS_SLOPE, End
from foundations.domain.errors import InputError
from foundations.domain.schema import Model, number
from foundations.domain.text import _


class HeadActions(Model):
    head_shear_kn: float | None = number(
        _("Head shear"), "kN", default=None, ge=-1e6, le=1e6, hint=_("Across the pile's axis.")
    )
    head_moment_kn_m: float | None = number(
        _("Head moment"),
        "kN·m",
        default=None,
        ge=-1e7,
        le=1e7,
        hint=_("Positive where it moves the head the same way as a positive shear."),
    )


class LateralOptions(BeamOptions, HeadActions):
    head: End = head_field("free", _("A head cast into a cap that can sway has no rotation."))
    tip: End = tip_field("free")


def compute(case: Case[LateralOptions], work: Working) -> None:
    pile, options = case.require_pile(), case.options
    shear_kn, moment_kn_m = _head_actions(options, work)
    if pile.batter_deg:
        work.warn(_("The pile is battered. The shear acts across its axis, and kh is that of a vertical pile."))
    beam = PileBeam(pile, GroundSteps(case.require_boring(), work), options)
    solution = beam.solve(head_shear_kn=shear_kn, head_moment_kn_m=moment_kn_m)
    greatest = write_outcome(beam, solution)
    warn_of_large_movement(beam, solution.deflection)

    if uniform := equivalent_pile(beam):
        sway_m = options.head_displacement_mm / 1000
        chang = solve_chang(work, uniform, options.head, shear_kn=shear_kn, moment_kn_m=moment_kn_m, sway_m=sway_m)
        note = _("Chang's form takes an endless pile in uniform ground.")
        work.second_opinion(
            _("Greatest moment beside Chang's"), greatest.value, chang.max_moment_kn_m, "kN·m", note=note
        )
        if options.head not in HOLDS_DEFLECTION:
            label = _("Head deflection beside Chang's")
            work.second_opinion(label, 1000 * solution.deflection[0], 1000 * chang.head_deflection_m, "mm", note=note)


def _head_actions(options: LateralOptions, work: Working) -> tuple[float, float]:
    """The shear and moment that reach the pile. A restraint takes the action that it restrains."""
    if options.head_shear_kn is None and options.head_moment_kn_m is None and not options.head_displacement_mm:
        raise InputError.at("options.head_shear_kn", _("Give a head shear, a head moment or a head displacement."))
    given_kn, given_kn_m = options.head_shear_kn or 0.0, options.head_moment_kn_m or 0.0
    shear_kn = 0.0 if options.head in HOLDS_DEFLECTION else given_kn
    moment_kn_m = 0.0 if options.head in HOLDS_SLOPE else given_kn_m
    if (given_kn or given_kn_m) and not (shear_kn or moment_kn_m or options.head_displacement_mm):
        message = _(
            "This head's restraint takes the whole load, and the pile would not bend. "
            "For a shear on a head cast into a cap, choose no rotation; for a moment, a head that can turn."
        )
        raise InputError.at("options.head", message)
    if shear_kn != given_kn:
        work.warn(_("The head is held in place, so its restraint takes the head shear and the pile does not."))
    if moment_kn_m != given_kn_m:
        work.warn(_("The head cannot turn, so its restraint takes the head moment and the pile does not."))
    work.section(_("Loads"))
    return work.step("H", _("Head shear"), shear_kn, "kN"), work.step("M_t", _("Head moment"), moment_kn_m, "kN·m")


METHOD = Method(
    name="lateral",
    title=_("Lateral load"),
    purpose=_("Moment and deflection under a shear and a moment at the head, on linear springs in layered ground."),
    family="bending",
    sources=(TAKAHASHI,),
    options=LateralOptions,
    compute=compute,
)
