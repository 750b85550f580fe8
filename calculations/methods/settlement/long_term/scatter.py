"""How far the load tests lay from the formula."""

import math
from statistics import NormalDist

from calculations.methods.core.result import Mark
from calculations.methods.core.sources import JSCA
from calculations.methods.core.working import Column, Working
from calculations.methods.settlement.long_term.options import LongTermSpringOptions
from foundations.domain.text import Text, _

# ln(measured / computed spring), section 6.
SCATTER = NormalDist(0.130, 0.400)


def write_scatter(spring: float, work: Working) -> dict[str, float]:
    work.section(_("Where a measured spring would lie"))
    springs = {}
    for key, label, probability in (
        ("spring_50_low_kn_m", _("50% range, lower end"), 0.25),
        ("spring_50_high_kn_m", _("50% range, upper end"), 0.75),
        ("spring_80_low_kn_m", _("80% range, lower end"), 0.10),
        ("spring_80_high_kn_m", _("80% range, upper end"), 0.90),
    ):
        inputs = {"K_ao": spring, "m": SCATTER.mean, "z": NormalDist().inv_cdf(probability), "σ": SCATTER.stdev}
        springs[key] = spring * math.exp(SCATTER.inv_cdf(probability))
        work.step("K", label, springs[key], "kN/m", "K_ao * exp(m + z * σ)", inputs, source=JSCA.section("6"))
        work.report(key, label, springs[key], "kN/m")
    return springs


def draw_ranges(
    options: LongTermSpringOptions, spring: float, ranges: dict[str, float], ultimate_kn: float, work: Working
) -> None:
    top_kn, label = max(ultimate_kn / 3, options.head_load_kn or 0.0), _("Head settlement")

    def line(key: str, label: Text, stiffness: float) -> Column:
        return Column(key, label, "mm", [0.0, 1000 * top_kn / stiffness])

    work.profile(
        "curve",
        _("Load and settlement"),
        Column("load_kn", _("Head load"), "kN", [0.0, top_kn]),
        line("settlement_mm", label, spring),
        line("least_50_mm", _("50% range, lower end"), ranges["spring_50_high_kn_m"]),
        line("most_50_mm", _("50% range, upper end"), ranges["spring_50_low_kn_m"]),
        line("least_80_mm", _("80% range, lower end"), ranges["spring_80_high_kn_m"]),
        line("most_80_mm", _("80% range, upper end"), ranges["spring_80_low_kn_m"]),
    )
    mark = Mark(label=_("A third of the ultimate capacity"), x=ultimate_kn / 3, y=1000 * ultimate_kn / 3 / spring)
    work.plot(
        _("Load and settlement"),
        {"profile": "curve", "x": "load_kn", "y": "settlement_mm"},
        {
            "profile": "curve",
            "x": "load_kn",
            "y": "least_80_mm",
            "y2": "most_80_mm",
            "style": "band",
            "label": _("80% range"),
        },
        {
            "profile": "curve",
            "x": "load_kn",
            "y": "least_50_mm",
            "y2": "most_50_mm",
            "style": "band",
            "label": _("50% range"),
        },
        marks=[mark],
        y_down=True,
    )
