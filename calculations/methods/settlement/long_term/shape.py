"""The lengths, areas and rigidities of a pile in its grout."""

from dataclasses import dataclass
from statistics import fmean, harmonic_mean

from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.sources import JSCA
from calculations.methods.core.working import Working
from calculations.methods.settlement.long_term.options import LongTermSpringOptions
from foundations.domain.errors import InputError
from foundations.domain.pile import BORE_CLEARANCE_M, Pile
from foundations.domain.section import circle_area_m2
from foundations.domain.text import Text, _

BASE_LENGTH_M = 2.0
SOURCE = JSCA.section("5")


@dataclass(frozen=True)
class Shape:
    shaft_length_m: float
    base_diameter_m: float
    base_area_m2: float
    shaft_rigidity_kn: float
    base_rigidity_kn: float


def write_shape(options: LongTermSpringOptions, pile: Pile, work: Working) -> Shape:
    def step(symbol: str, label: Text, value: float, unit: str, formula: str, **inputs: float) -> float:
        return work.step(symbol, label, value, unit, formula, inputs, source=SOURCE)

    length, cut, enlarged, ratio = pile.length_m, pile.friction_cut_m, pile.enlarged_length_m, pile.enlargement_ratio
    node_m = pile.tip_section.widest_m
    shaft_m = max(length - cut - BASE_LENGTH_M, 0.0)
    step("L_s", _("Length that carries friction"), shaft_m, "m", "L - L_c - L_p", L=length, L_c=cut, L_p=BASE_LENGTH_M)
    label = _("Diameter of the grouted base")
    base_m = step("D_p", label, pile.enlarged_bore_m, "m", "ω * (D_o + 0.05)", ω=ratio, D_o=node_m)
    plain_m2 = circle_area_m2(node_m + BORE_CLEARANCE_M)
    step("A_n", _("Area of the plain bore"), plain_m2, "m²", "π * (D_o + 0.05)**2 / 4", D_o=node_m)
    base_m2 = step("A_p", _("Area of the grouted base"), ratio**2 * plain_m2, "m²", "ω**2 * A_n", ω=ratio, A_n=plain_m2)
    bore_m2 = ((length - enlarged) * plain_m2 + (enlarged - BASE_LENGTH_M) * base_m2) / (length - BASE_LENGTH_M)
    formula = "((L - L_e) * A_n + (L_e - L_p) * A_p) / (L - L_p)"
    lengths = {"L": length, "L_e": enlarged, "L_p": BASE_LENGTH_M}
    step("A_s", _("Mean area of the bore above the base"), bore_m2, "m²", formula, **lengths, A_n=plain_m2, A_p=base_m2)
    area_m2, body_kn = _write_body(pile, work)

    def rigidity(part: str, label: Text, gross_m2: float, grout_kpa: float, given: float | None) -> float:
        value = 1.07 * 1.1 * body_kn + (gross_m2 - 1.07 * area_m2) * grout_kpa
        if value <= 0 and given is None:
            raise InputError.at("pile.sections", _("The pile's body does not fit in the bore of its lowest section."))
        formula = f"1.07 * 1.1 * EA + (A_{part} - 1.07 * A) * E_{part}"
        inputs = {"EA": body_kn, "A": area_m2, f"A_{part}": gross_m2, f"E_{part}": grout_kpa}
        return work.step(f"C_{part}", label, value, "kN", formula, inputs, source=SOURCE, override=given)

    label = _("Axial rigidity of the shaft Cs")
    shaft_kn = rigidity("s", label, bore_m2, options.shaft_grout_modulus_kpa, options.shaft_rigidity_kn)
    label = _("Axial rigidity of the base Cp")
    base_kn = rigidity("p", label, base_m2, options.base_grout_modulus_kpa, options.base_rigidity_kn)
    return Shape(shaft_m, base_m, base_m2, shaft_kn, base_kn)


def _write_body(pile: Pile, work: Working) -> tuple[float, float]:
    """A and EA of the pile without its grout."""
    steps, lengths_m = PileSteps(pile, work), [section.length_m for section in pile.sections]
    rigidities_kn = [steps.axial_rigidity_kn(index) for index in range(len(lengths_m))]
    areas_m2 = [steps.area_m2(index) for index in range(len(lengths_m))]
    if len(lengths_m) == 1:
        return areas_m2[0], rigidities_kn[0]
    inputs = {"A_i": areas_m2, "l_i": lengths_m}
    area_m2 = work.step(
        "A", _("Mean area of the body"), fmean(areas_m2, lengths_m), "m²", "sum(A_i * l_i) / sum(l_i)", inputs
    )
    label, inputs = _("Mean axial rigidity of the body"), {"EA_i": rigidities_kn, "l_i": lengths_m}
    mean_kn = harmonic_mean(rigidities_kn, lengths_m)
    return area_m2, work.step("EA", label, mean_kn, "kN", "sum(l_i) / sum(l_i / EA_i)", inputs)
