"""Chang's closed form: an endless pile in uniform ground, with a free length above it."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from calculations.methods.bending.pile_beam import PileBeam, characteristic
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Working
from calculations.solvers.beam import HOLDS_DEFLECTION, HOLDS_SLOPE, End
from foundations.domain.text import _

LEAST_BETA_L = 3.0  # a shorter pile feels its tip


class Chang(NamedTuple):
    beta: float
    rigidity_kn_m2: float
    free_length_m: float

    @property
    def sway_per_shear(self) -> float:
        return ((1 + self.beta * self.free_length_m) ** 3 + 0.5) / (3 * self.rigidity_kn_m2 * self.beta**3)

    @property
    def sway_per_moment(self) -> float:
        """Also the head's tilt under a unit shear."""
        return (1 + self.beta * self.free_length_m) ** 2 / (2 * self.rigidity_kn_m2 * self.beta**2)

    @property
    def tilt_per_moment(self) -> float:
        return (1 + self.beta * self.free_length_m) / (self.rigidity_kn_m2 * self.beta)


class ChangAnswer(NamedTuple):
    max_moment_kn_m: float
    head_deflection_m: float


def equivalent_pile(beam: PileBeam) -> Chang | None:
    """The uniform pile nearest to `beam`, with the mean springs over the depth 1/β. None without springs."""
    springs = beam.spring_kn_m2
    if not springs.any():
        return None
    work, first = beam.work, int(np.argmax(springs > 0))
    below_m = beam.nodes_m[first:] - beam.nodes_m[first]
    sums = np.append(0.0, np.cumsum(springs[first:] * np.diff(below_m)))
    rigidity = float(beam.rigidity_kn_m2[first])

    def mean_spring(length_m: float) -> float:
        return float(np.interp(length_m, below_m, sums)) / length_m

    def excess(length_m: float) -> float:
        return length_m * characteristic(mean_spring(length_m), rigidity) - 1

    reach_m = float(below_m[-1])
    if excess(reach_m) > 0:
        reach_m = brentq(excess, 1e-9, reach_m)
    work.section(_("Chang's closed form"))
    width_m = float(beam.width_m[first])
    note = _("Over the top {length:.2f} m of the springs: 1/β, or all of a shorter pile.", length=reach_m)
    kh = work.step("k_h_bar", _("Mean kh"), mean_spring(reach_m) / width_m, "kN/m³", origin="solved", note=note)
    beta = work.step(
        "β",
        _("Characteristic value"),
        characteristic(width_m * kh, rigidity),
        "1/m",
        "(B * k_h_bar / (4 * EI))**(1 / 4)",
        {"B": width_m, "k_h_bar": kh, "EI": rigidity},
        source=TAKAHASHI.eq("9.2"),
    )
    inputs = {"β": beta, "L": float(below_m[-1])}
    beta_l = work.step("βL", _("Relative length"), beta * inputs["L"], "", "β * L", inputs)
    work.report("beta_per_m", _("Characteristic value"), beta, "1/m")
    if beta_l < LEAST_BETA_L:
        work.warn(
            _("βL is {value:.2f}, below 3: the tip condition matters, and Chang's form is only a guide.", value=beta_l)
        )
    return Chang(beta, rigidity, work.step("h", _("Length above the springs"), float(beam.nodes_m[first]), "m"))


def solve_chang(
    work: Working,
    pile: Chang,
    head: End,
    *,
    shear_kn: float = 0.0,
    moment_kn_m: float = 0.0,
    sway_m: float = 0.0,
    tilt_rad: float = 0.0,
) -> ChangAnswer:
    """A head that is held takes `sway_m` for the shear, and one that cannot turn `tilt_rad` (−y′) for the moment."""
    beta, h = pile.beta, pile.free_length_m
    f_1, f_2, f_3 = pile.sway_per_shear, pile.sway_per_moment, pile.tilt_per_moment
    known = {"β": beta, "h": h, "EI": pile.rigidity_kn_m2}
    work.step("f_1", _("Head sway per unit shear"), f_1, "m/kN", "((1 + β * h)**3 + 0.5) / (3 * EI * β**3)", known)
    work.step("f_2", _("Head sway per unit moment"), f_2, "1/kN", "(1 + β * h)**2 / (2 * EI * β**2)", known)
    if head in HOLDS_SLOPE:
        work.step("f_3", _("Head tilt per unit moment"), f_3, "1/(kN·m)", "(1 + β * h) / (EI * β)", known)
    if head in HOLDS_DEFLECTION:
        inputs = {"f_1": f_1, "f_2": f_2, "δ": sway_m}
        if head == "fixed":
            shear_kn = (f_3 * sway_m - f_2 * tilt_rad) / (f_1 * f_3 - f_2**2)
            formula, inputs = "(f_3 * δ - f_2 * ρ) / (f_1 * f_3 - f_2**2)", inputs | {"f_3": f_3, "ρ": tilt_rad}
        else:
            shear_kn = (sway_m - f_2 * moment_kn_m) / f_1
            formula, inputs = "(δ - f_2 * M_t) / f_1", inputs | {"M_t": moment_kn_m}
        work.step("H", _("Shear at the head"), shear_kn, "kN", formula, inputs)
    if head in HOLDS_SLOPE:
        moment_kn_m = (tilt_rad - f_2 * shear_kn) / f_3
        inputs = {"ρ": tilt_rad, "f_2": f_2, "f_3": f_3, "H": shear_kn}
        work.step("M_t", _("Moment at the head"), moment_kn_m, "kN·m", "(ρ - f_2 * H) / f_3", inputs)
    inputs = {"f_1": f_1, "f_2": f_2, "H": shear_kn, "M_t": moment_kn_m}
    sway_m = f_1 * shear_kn + f_2 * moment_kn_m
    work.step("y_t", _("Deflection of the head"), 1000 * sway_m, "mm", "1000 * (f_1 * H + f_2 * M_t)", inputs)
    return ChangAnswer(_greatest_moment(work, pile, shear_kn, moment_kn_m), sway_m)


def _greatest_moment(work: Working, pile: Chang, shear_kn: float, head_kn_m: float) -> float:
    beta, inputs = pile.beta, {"M_t": head_kn_m, "H": shear_kn, "h": pile.free_length_m}
    top_kn_m = head_kn_m + shear_kn * pile.free_length_m
    work.step("M_g", _("Moment at the top of the springs"), top_kn_m, "kN·m", "M_t + H * h", inputs)
    angle, inputs = 0.0, {"M_g": top_kn_m, "H": shear_kn, "β": beta}
    if shear_kn:
        angle = math.pi / 2 - math.atan(1 + 2 * beta * top_kn_m / shear_kn)
        work.step("φ", _("β × the depth of zero shear"), angle, "rad", "π / 2 - atan(1 + 2 * β * M_g / H)", inputs)
    buried_kn_m = work.step(
        "M_m",
        _("Moment at zero shear"),
        math.exp(-angle) * (top_kn_m * math.cos(angle) + (top_kn_m + shear_kn / beta) * math.sin(angle)),
        "kN·m",
        "exp(-φ) * (M_g * cos(φ) + (M_g + H / β) * sin(φ))",
        inputs | {"φ": angle},
    )
    label, inputs = _("Greatest moment by Chang's form"), {"M_t": head_kn_m, "M_m": buried_kn_m}
    return work.step("M_C", label, max(abs(head_kn_m), abs(buried_kn_m)), "kN·m", "max(abs(M_t), abs(M_m))", inputs)
