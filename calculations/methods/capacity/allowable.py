"""From the ultimate resistance to the allowable loads."""

from calculations.methods.capacity.coefficients import symbol_of
from calculations.methods.capacity.resistance import Resistance
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.pile_steps import PileSteps
from foundations.domain.section import circle_area_m2
from foundations.domain.text import _
from foundations.domain.units import WATER_KN_M3

LONG_TERM_LABEL = _("Allowable load, long term")
SHORT_TERM_LABEL = _("Allowable load, short term")


def write_allowable(resistance: Resistance, pile: PileSteps, ground: GroundSteps) -> tuple[float, float]:
    """Long and short term, kN."""
    rules, ultimate_kn = resistance.rules, resistance.ultimate_kn
    weights = _write_weights(resistance, pile, ground) if rules.standard == "highway-2012" else {}
    soil_kn, pile_kn = weights.get("W_s", 0.0), weights.get("W", 0.0)
    loads_kn = []
    for symbol, label, key in (
        ("R_a_l", LONG_TERM_LABEL, "long_term_factor"),
        ("R_a_s", SHORT_TERM_LABEL, "short_term_factor"),
    ):
        factor = symbol_of(key)
        load_kn = max((ultimate_kn - soil_kn) / rules[key] + soil_kn - pile_kn, 0.0)
        formula = f"max((R_u - W_s) / {factor} + W_s - W, 0)" if weights else f"R_u / {factor}"
        inputs = {"R_u": ultimate_kn, factor: rules[key], **weights}
        loads_kn.append(rules.work.step(symbol, label, load_kn, "kN", formula, inputs, source=rules.source))
    return loads_kn[0], loads_kn[1]


def _write_weights(resistance: Resistance, pile: PileSteps, ground: GroundSteps) -> dict[str, float]:
    """Whatever fills the pile, and a column around it, weighs as the soil that it replaces."""
    rules, work, water_m = resistance.rules, ground.work, ground.water_depth_m()
    rows: list[dict[str, float]] = []
    for stretch in resistance.stretches:
        piece = stretch.piece
        wet_m = 0.0 if water_m is None else max(piece.bottom_m - max(piece.top_m, water_m), 0.0) / pile.pile.cos_batter
        soil_kpa = 0.0
        if piece.stratum:
            soil_kpa = max(ground.unit_weight_kn_m3(piece.stratum) * piece.length_m - WATER_KN_M3 * wet_m, 0.0)
            work.step(
                "w_i",
                _("Effective weight of the soil, {top}–{bottom} m", top=piece.top_m, bottom=piece.bottom_m),
                soil_kpa,
                "kPa",
                "max(γ * l - 9.80665 * l_w, 0)",
                {"γ": ground.unit_weight_kn_m3(piece.stratum), "l": piece.length_m, "l_w": wet_m},
            )
        rows.append(
            {
                "A_o_i": circle_area_m2(stretch.diameter_m),
                "A_i": pile.area_m2(piece.section_index),
                "γ_i": rules["steel_weight_kn_m3" if piece.section.material == "steel" else "concrete_weight_kn_m3"],
                "l_i": piece.length_m,
                "l_w_i": wet_m,
                "w_i": soil_kpa,
            }
        )
    inputs = {name: [row[name] for row in rows] for name in rows[0]}
    soil_kn = work.step(
        "W_s",
        _("Effective weight of the displaced soil"),
        sum(row["A_o_i"] * row["w_i"] for row in rows),
        "kN",
        "sum(A_o_i * w_i)",
        {name: inputs[name] for name in ("A_o_i", "w_i")},
        source=rules.source,
    )
    pile_kn = work.step(
        "W",
        _("Effective weight of the pile and what fills it"),
        sum(
            r["A_i"] * (r["γ_i"] * r["l_i"] - WATER_KN_M3 * r["l_w_i"]) + (r["A_o_i"] - r["A_i"]) * r["w_i"]
            for r in rows
        ),
        "kN",
        "sum(A_i * (γ_i * l_i - 9.80665 * l_w_i) + (A_o_i - A_i) * w_i)",
        inputs,
        source=rules.source,
        note=_("Ao is the closed area, A the material's, and lw the length under water."),
    )
    return {"W_s": soil_kn, "W": pile_kn}
