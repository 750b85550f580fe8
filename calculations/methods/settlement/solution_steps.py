"""A solved pile, written so that a checker can confirm it by hand."""

import math

import numpy as np

from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.working import Working
from calculations.methods.settlement.hand_spring import HandSpring
from calculations.methods.settlement.pile_model import PileModel
from calculations.solvers.arrays import Floats
from calculations.solvers.bar import BarSolution
from calculations.solvers.mesh import midpoints
from foundations.domain.text import _


def write_balance(model: PileModel, solution: BarSolution, row: int, work: Working) -> None:
    """From the tip's settlement up to the head's load and settlement."""
    force_kn, tip = solution.axial_force[row], model.tip
    tip_m = float(solution.tip_settlement[row])
    work.step("S_p", _("Tip settlement"), 1000 * tip_m, "mm", origin="solved")
    inputs = {"A_p": model.tip_area_m2, "S_p": tip_m, "k_p": tip.stiffness_kn_m3}
    formula = "A_p * k_p * S_p"
    if not tip.carries:
        formula, inputs = "", {}
    elif math.isfinite(tip.limit_kpa):
        formula, inputs["q_lim"] = "A_p * S_p / (1 / k_p + S_p / q_lim)", tip.limit_kpa
    tip_kn = work.step("P_p", _("Tip force"), float(force_kn[-1]), "kN", formula, inputs, origin="derived")

    def by_stretch(per_length: Floats) -> Floats:
        """The mean over each stretch."""
        totals = np.bincount(model.owners, per_length * np.diff(model.nodes_m), len(lengths_m))
        return np.asarray(totals / lengths_m)

    lengths_m = np.diff(model.edges_m)
    friction_kpa = by_stretch(solution.friction[row]) / model.perimeters_m
    diameters_m, rigidities_kn = zip(*((s.diameter_m, s.rigidity_kn) for s in model.stretches), strict=True)
    shaft_kn = work.step(
        "P_f",
        _("Shaft resistance"),
        float(friction_kpa * model.perimeters_m @ lengths_m),
        "kN",
        "sum(π * D_i * l_i * f_i)",
        {"D_i": diameters_m, "l_i": lengths_m.tolist(), "f_i": friction_kpa.tolist()},
        note=_("f is the mean friction that the solver found on each stretch, from head to tip."),
    )
    work.step("P_0", _("Head load"), tip_kn + shaft_kn, "kN", "P_p + P_f", {"P_p": tip_kn, "P_f": shaft_kn})
    means_kn = by_stretch(midpoints(force_kn))
    work.step(
        "S_0",
        _("Head settlement"),
        1000 * (tip_m + float(means_kn / rigidities_kn @ lengths_m)),
        "mm",
        "S_p + 1000 * sum(P_i * l_i / EA_i)",
        {"S_p": 1000 * tip_m, "P_i": means_kn.tolist(), "l_i": lengths_m.tolist(), "EA_i": rigidities_kn},
        note=_("P is the mean axial force on each stretch."),
    )


def check_stresses(model: PileModel, force_kn: Floats, work: Working) -> None:
    """At the top of each section that has a stress limit, with the pile's material carrying the whole force."""
    steps, along_m = PileSteps(model.pile, work), 0.0
    for index, section in enumerate(model.pile.sections):
        if section.strength_kpa is not None:
            steps.check_stress(index, float(np.interp(along_m, model.nodes_m, force_kn)))
        along_m += section.length_m


def secant_hand_spring(model: PileModel, solution: BarSolution, row: int) -> HandSpring:
    """The hand formula's inputs, with each spring's secant at the movement that the solver found."""
    bar, lengths_m = model.bar, np.diff(model.nodes_m)
    movement_m, tip_m = np.abs(midpoints(solution.settlement[row])), abs(float(solution.tip_settlement[row]))
    secants = np.where(movement_m > 0, np.abs(solution.friction[row]) / movement_m, bar.shaft.stiffness)
    running_kn_m = np.append(0.0, np.cumsum(secants * lengths_m))
    return HandSpring(
        shaft=float(running_kn_m[-1]),
        upper_shaft=float(np.interp(model.nodes_m[-1] / 2, model.nodes_m, running_kn_m)),
        tip=float(bar.tip.stiffness / (1 + bar.tip.softening * tip_m)),
        body=1 / float((lengths_m / np.asarray(bar.axial_rigidity)).sum()),
    )
