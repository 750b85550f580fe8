"""The presets, as data. The printed standards were not at hand: a checker must confirm every figure.

The keys are the fields of `Coefficients`. A cap or threshold that a preset leaves out does not apply.
"""

from collections.abc import Mapping
from typing import Literal

from foundations.domain.pile import Construction
from foundations.domain.text import Text, _

Standard = Literal["direct", "notification-1113", "hyper-mega", "highway-2012"]
Figures = Mapping[str, float]

STANDARD_LABELS: dict[Standard, Text] = {
    "notification-1113": _("MLIT Notification 1113 (buildings)"),
    "hyper-mega": _("Hyper-MEGA method"),
    "highway-2012": _("Highway bridges, 2012"),
    "direct": _("Your own qd and friction"),
}

_THIRDS: Figures = {"long_term_factor": 3, "short_term_factor": 1.5}

_COMMON: dict[Standard, Figures] = {
    "direct": _THIRDS,
    "notification-1113": {
        **_THIRDS,
        "diameters_above_tip": 4,
        "diameters_below_tip": 1,
        "highest_tip_n": 60,
        "sandy_per_n": 10 / 3,
        "highest_sandy_n": 30,
        "clayey_per_qu": 0.5,
        "highest_qu_kpa": 200,
    },
    "hyper-mega": {
        **_THIRDS,
        "length_above_tip_m": 2,
        "highest_tip_n": 60,
        "base_friction_per_n": 90,
        "frictionless_base_m": 2,
        "nodular_sandy_kpa": 30,
        "nodular_sandy_per_n": 5.5,
        "nodular_clayey_kpa": 20,
        "nodular_clayey_per_qu": 0.5,
        "sandy_per_n": 5,
        "clayey_per_qu": 0.7,
        "highest_sandy_n": 30,
        "highest_qu_kpa": 200,
        "least_sandy_n": 1,
        "least_qu_kpa": 10,
    },
    "highway-2012": {
        "long_term_factor": 3,
        "short_term_factor": 2,
        "clayey_per_qu": 0.5,
        "clayey_per_n": 10,
        "soft_clay_n": 2,
        "steel_weight_kn_m3": 77,
        "concrete_weight_kn_m3": 24.5,
    },
}

_BY_CONSTRUCTION: dict[Standard, dict[Construction, Figures]] = {
    "notification-1113": {
        "driven": {"tip_per_n": 300},
        "prebored": {"tip_per_n": 200},
        "cast-in-place": {"tip_per_n": 150},
    },
    "highway-2012": {
        "driven": {"sandy_per_n": 2, "highest_sandy_kpa": 100, "highest_clayey_kpa": 150},
        "cast-in-place": {
            "sandy_per_n": 5,
            "highest_sandy_kpa": 200,
            "highest_clayey_kpa": 150,
            "bearing_sand_qd_kpa": 3000,
            "bearing_sand_n": 30,
            "dense_gravel_qd_kpa": 5000,
            "dense_gravel_n": 50,
            "tip_per_qu": 3,
        },
        "inner-excavation": {
            "sandy_per_n": 2,
            "highest_sandy_kpa": 100,
            "clayey_per_qu": 0.4,
            "clayey_per_n": 8,
            "highest_clayey_kpa": 100,
        },
        "prebored": {"sandy_per_n": 5, "highest_sandy_kpa": 150, "highest_clayey_kpa": 100},
        "soil-cement": {"sandy_per_n": 10, "highest_sandy_kpa": 200, "highest_clayey_kpa": 200},
        "rotary": {"sandy_per_n": 3, "highest_sandy_kpa": 150, "highest_clayey_kpa": 100},
    },
}

HYPER_MEGA_SANDY_TIP: Figures = {"tip_per_n": 240, "enlargement_exponent": 1.5, "lower_n_weight": 3}
HYPER_MEGA_CLAYEY_TIP: Figures = {"tip_per_n": 210, "enlargement_exponent": 1.25, "lower_n_weight": 2}

HIGHWAY_GROUTED: tuple[Construction, ...] = ("inner-excavation", "prebored", "soil-cement")
HIGHWAY_GROUTED_SAND_TIP: Figures = {"tip_per_n": 150, "highest_qd_kpa": 7500}
HIGHWAY_GROUTED_GRAVEL_TIP: Figures = {"tip_per_n": 200, "highest_qd_kpa": 10_000}
HIGHWAY_FRICTION_PILE: Figures = {"long_term_factor": 4, "short_term_factor": 3}


def preset(standard: Standard, construction: Construction) -> Figures:
    """All but the figures that depend on the soil at the tip."""
    return {**_COMMON[standard], **_BY_CONSTRUCTION.get(standard, {}).get(construction, {})}


def usual_standard(construction: Construction) -> Standard:
    """The building rule where it covers the construction."""
    return "notification-1113" if construction in _BY_CONSTRUCTION["notification-1113"] else "highway-2012"
