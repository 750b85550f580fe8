"""The spring at a nodular pile's head by Hirayama's hand formulas, beside the numerical solution."""

import math
import re

from calculations.methods.core.method import Case, Method
from calculations.methods.core.sources import HIRAYAMA_2, HIRAYAMA_3
from calculations.methods.core.working import Working
from calculations.methods.settlement import figures
from calculations.methods.settlement.custom_curves import MAX_STIFFNESS_KN_M3
from calculations.methods.settlement.hand_spring import HandSpring
from calculations.methods.settlement.options import MAX_LOAD_KN, SpringOptions, axial_rigidity_field, tip_n_field
from calculations.methods.settlement.pile_model import REFERENCE_SETTLEMENT_M, PileModel, solver_refusals
from calculations.methods.settlement.scatter import write_hirayama_range
from calculations.methods.settlement.spring_steps import write_pile_model
from calculations.solvers.bar import solve_settlement
from foundations.domain.boring import MAX_LAYERS
from foundations.domain.schema import Model, field, number
from foundations.domain.text import Text, _

# The corrected formulas gave 0.95 to 1.00 of the numerical spring in the paper; these are those, before rounding.
PAPER_RATIOS = (0.945, 1.005)


class LayerModulus(Model):
    layer: int = number(_("Layer number"), ge=1, le=MAX_LAYERS)
    stiffness_kn_m3: float = number(_("Subgrade modulus k"), "kN/m³", ge=0, le=MAX_STIFFNESS_KN_M3)


class HeadSpringOptions(Model):
    head_load_kn: float | None = number(
        _("Head load"),
        "kN",
        default=None,
        ge=0,
        le=MAX_LOAD_KN,
        hint=_("Where neither this nor the pile gives a load, only the spring is computed."),
    )
    settlement_limit_mm: float | None = number(
        _("Settlement limit"), "mm", default=None, ge=0.01, le=10_000, hint=_("Checked under the head load.")
    )
    tip_n: float | None = tip_n_field()
    tip_stiffness_kn_m3: float | None = number(
        _("Subgrade modulus k at the tip"),
        "kN/m³",
        default=None,
        ge=0,
        le=MAX_STIFFNESS_KN_M3,
        advanced=True,
        hint=_("Replaces the value from N."),
    )
    layer_curves: tuple[LayerModulus, ...] = field(
        _("Shaft constants by layer"),
        default=(),
        max_length=MAX_LAYERS,
        advanced=True,
        hint=_("These replace the values from N."),
    )
    axial_rigidity_kn: float | None = axial_rigidity_field()

    @property
    def springs(self) -> SpringOptions:
        given = self.model_dump(exclude={"head_load_kn", "settlement_limit_mm"})
        return SpringOptions.parse({**given, "curves": "hirayama-design", "linear": True}, "options")


def compute(case: Case[HeadSpringOptions], work: Working) -> None:
    springs = case.options.springs
    model = write_pile_model(case.require_boring(), case.require_pile(), springs, work)
    work.section(_("Springs of the shaft, the tip and the body"))
    hand = _write_parts(model, work)
    work.section(_("Head spring"))
    found = _write_formulas(hand, work)
    with solver_refusals():
        solved = solve_settlement(model.bar, [REFERENCE_SETTLEMENT_M])
    label, numerical = _("Numerical spring KFEM"), float(solved.head_load[0]) / REFERENCE_SETTLEMENT_M
    work.step("K_FEM", label, numerical, "kN/m", origin="solved", source=HIRAYAMA_2.section("2"))

    corrected = {key: found.pop(key) for key in ("k_th_mod_kn_m", "k3_mod_kn_m")}
    for key, (name, value) in (corrected | {"k_fem_kn_m": (label, numerical)} | found).items():
        work.report(key, name, value, "kN/m")
    work.report("tip_n", _("N at the tip"), model.tip.n_value)
    for key, (name, value) in corrected.items():
        _compare(key.replace("_kn_m", "_ratio"), name, value, numerical, work)
    work.second_opinion(_("Largest force out of balance"), float(solved.residual[0]), unit="kN")
    work.section(_("Scatter of the spring"))
    write_hirayama_range(springs, hand.k_th_mod, work)
    _write_settlement(case.options, hand.k_th_mod, work)
    figures.draw_pile(model, solved, 0, _("The pile at a head settlement of 10 mm"), work)
    figures.draw_springs(model, work)


def _write_parts(model: PileModel, work: Working) -> HandSpring:
    def shaft_spring(symbol: str, label: Text, end_m: float, equation: str) -> float:
        rows = [
            (stretch.curve.stiffness_kn_m3, stretch.diameter_m, min(stretch.piece.length_m, end_m - start_m))
            for stretch, start_m in zip(model.stretches, model.edges_m, strict=False)
            if stretch.curve.carries and start_m < end_m
        ]
        inputs = dict(zip(("k_i", "D_i", "l_i"), zip(*rows, strict=True), strict=False))
        value, formula = math.pi * sum(map(math.prod, rows)), "sum(k_i * π * D_i * l_i)" if rows else ""
        return work.step(
            symbol, label, value, "kN/m", formula, inputs, source=HIRAYAMA_3.eq(equation), origin="derived"
        )

    length_m = model.edges_m[-1]
    shaft = shaft_spring("K_f", _("Spring of the shaft"), length_m, "1")
    upper = shaft_spring("K_fu", _("Spring of the shaft's upper half"), length_m / 2, "10")
    inputs = {"k_p": max(model.tip.stiffness_kn_m3, 0.0), "A_p": model.tip_area_m2}
    tip = math.prod(inputs.values())
    work.step("K_b", _("Spring of the tip"), tip, "kN/m", "k_p * A_p", inputs, source=HIRAYAMA_3.eq("2"))
    label, source = _("Spring of the pile's body"), HIRAYAMA_3.eq("3")
    lengths_m, rigidities_kn = zip(*((s.piece.length_m, s.rigidity_kn) for s in model.stretches), strict=True)
    body = 1 / sum(length / rigidity for length, rigidity in zip(lengths_m, rigidities_kn, strict=True))
    if len(set(rigidities_kn)) == 1:
        work.step("K_p", label, body, "kN/m", "EA / L", {"EA": rigidities_kn[0], "L": length_m}, source=source)
    else:
        in_series = {"l_i": lengths_m, "EA_i": rigidities_kn}
        work.step("K_p", label, body, "kN/m", "1 / sum(l_i / EA_i)", in_series, source=source)
    return HandSpring(shaft, upper, tip, body)


def _write_formulas(hand: HandSpring, work: Working) -> dict[str, tuple[Text, float]]:
    """The springs by their key in the summary."""
    known = {"K_f": hand.shaft, "K_fu": hand.upper_shaft, "K_b": hand.tip, "K_p": hand.body}
    springs: dict[str, tuple[Text, float]] = {}

    def write(symbol: str, label: Text, value: float, formula: str, equation: str, key: str = "") -> float:
        inputs = {name: known[name] for name in re.findall(r"\w+", formula) if name in known}
        unit, source = "kN/m" if key else "", HIRAYAMA_3.eq(equation)
        known[symbol] = work.step(symbol, label, value, unit, formula, inputs, source=source)
        if key:
            springs[key] = label, value
        return value

    a = write("a", _("Stiffness of the ground over the body's"), hand.a, "(K_b + K_f) / K_p", "9")
    write("λ", _("Shaft ratio"), hand.lam, "sqrt(K_f / K_p)", "4")
    write("γ", _("Tip ratio"), hand.gamma, "K_b / K_p", "4")
    write("r", _("Share of the force at mid-length, in uniform ground"), hand.r, "(K_b + K_f / 2) / (K_b + K_f)", "5")
    write("r_mod", _("Share of the force at mid-length"), hand.r_mod, "(K_b + K_f - K_fu) / (K_b + K_f)", "10")
    k1 = write("K_1", _("K1, a rigid pile"), a * hand.body, "a * K_p", "6", "k1_kn_m")
    write("K_2", _("K2, the whole load on the whole body"), k1 / (1 + a), "a * K_p / (1 + a)", "7", "k2_kn_m")
    k3 = k1 / (1 + hand.r * a)
    write("K_3", _("K3, the mean force on the body"), k3, "a * K_p / (1 + r * a)", "8", "k3_kn_m")
    formula = "λ * K_p * (λ * tanh(λ) + γ) / (γ * tanh(λ) + λ)" if hand.lam else "K_p * γ / (1 + γ)"
    write("K_TH", _("KTH, exact in uniform ground"), hand.k_th, formula, "4", "k_th_kn_m")
    write("R", _("Reduction for uneven ground"), hand.reduction, "min(1, (1 + r * a) / (1 + r_mod * a))", "12")
    k3_r = write("K_3r", _("K3r, reduced for uneven ground"), hand.reduction * k3, "R * K_3", "11", "k3_r_kn_m")
    write("K_TH_mod", _("Corrected spring KTHmod"), hand.k_th_mod, "R * K_TH", "13", "k_th_mod_kn_m")
    write("K_3_mod", _("Corrected spring K3mod"), (1 + 0.15 * a) * k3_r, "(1 + 0.15 * a) * K_3r", "15", "k3_mod_kn_m")
    return springs


def _compare(key: str, name: Text, by_hand: float, numerical: float, work: Working) -> None:
    ratio, label = by_hand / numerical, _("{spring}, beside the numerical spring", spring=name)
    work.report(key, _("{spring} over the numerical spring", spring=name), ratio)
    note = _("The paper finds 0.95 to 1.00.")
    work.second_opinion(label, by_hand, numerical, "kN/m", source=HIRAYAMA_3.section("4.2"), note=note)
    if not PAPER_RATIOS[0] <= ratio <= PAPER_RATIOS[1]:
        work.warn(
            _(
                "{spring} is {ratio:.3f} of the numerical spring, outside the paper's 0.95 to 1.00. "
                "Long piles and a top without friction give too stiff a value. Use the numerical spring.",
                spring=name,
                ratio=ratio,
            )
        )


def _write_settlement(options: HeadSpringOptions, spring_kn_m: float, work: Working) -> None:
    if options.head_load_kn is None:
        if options.settlement_limit_mm is not None:
            work.warn(_("No head load is given, so the settlement limit is not checked."))
        return
    work.section(_("Under the head load"))
    label, inputs = _("Head settlement"), {"P_0": options.head_load_kn, "K_TH_mod": spring_kn_m}
    value = work.step("S_0", label, 1000 * options.head_load_kn / spring_kn_m, "mm", "1000 * P_0 / K_TH_mod", inputs)
    work.report("head_settlement_mm", label, value, "mm")
    if options.settlement_limit_mm is not None:
        work.check("settlement", label, value, options.settlement_limit_mm, "mm")
    if value > 1000 * REFERENCE_SETTLEMENT_M:
        work.warn(_("The spring is a secant at 10 mm, so beyond that it understates the settlement."))


METHOD = Method(
    name="head-spring-simple",
    title=_("Head spring by hand"),
    purpose=_("A nodular pile's vertical spring at 10 mm, by formulas that need only a calculator."),
    family="settlement",
    sources=(HIRAYAMA_3, HIRAYAMA_2),
    options=HeadSpringOptions,
    compute=compute,
)
