"""The spring under the tip: its area A′, its modulus ks and its ultimate pressure qd."""

from dataclasses import dataclass

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.downdrag.options import DowndragOptions
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.text import _
from foundations.domain.units import KGF_PER_CM3, TF_PER_M2

WINDOW_DIAMETERS = 4


@dataclass(frozen=True)
class Tip:
    area_m2: float
    modulus_kn_m3: float
    ultimate_kpa: float

    @property
    def stiffness_kn_m(self) -> float:
        return self.area_m2 * self.modulus_kn_m3

    @property
    def ultimate_kn(self) -> float:
        return self.area_m2 * self.ultimate_kpa

    @property
    def resistance_kn(self) -> float:
        """A tip without stiffness never takes any load."""
        return self.ultimate_kn if self.modulus_kn_m3 else 0.0


def write_tip(options: DowndragOptions, ks_kn_m3: float | None, sections: PileSteps, ground: GroundSteps | None) -> Tip:
    pile, work = sections.pile, sections.work
    work.section(_("Tip"))
    area_m2 = sections.tip_area_m2(pile.tip_section.diameter_m, "A_prime")
    ks_label, qd_label = _("Subgrade modulus under the tip"), _("Ultimate tip pressure")
    if ks_kn_m3 is not None and options.qd_kpa is not None:
        return Tip(
            area_m2, work.step("k_s", ks_label, ks_kn_m3, "kN/m³"), work.step("q_d", qd_label, options.qd_kpa, "kPa")
        )
    if pile.construction != "driven":
        message = _("Give this value: the paper's is for driven piles, and it expects much less of others.")
        given = {"ks_kn_m3": ks_kn_m3, "qd_kpa": options.qd_kpa}
        refuse_if_any(Problem(f"options.{key}", message) for key, value in given.items() if value is None)
    n_value = _write_tip_n(options, sections, ground)
    inputs = {"N_bar": n_value}
    ks = 0.4 * n_value**1.5 * KGF_PER_CM3
    formula, source = "0.4 * N_bar**1.5 * 9806.65", TAKAHASHI.eq("3.42")
    ks = work.step("k_s", ks_label, ks, "kN/m³", formula, inputs, source=source, override=ks_kn_m3)
    qd, formula, source = 30 * n_value * TF_PER_M2, "30 * N_bar * 9.80665", TAKAHASHI.eq("3.43")
    qd = work.step("q_d", qd_label, qd, "kPa", formula, inputs, source=source, override=options.qd_kpa)
    return Tip(area_m2, ks, qd)


def _write_tip_n(options: DowndragOptions, sections: PileSteps, ground: GroundSteps | None) -> float:
    pile, work, label = sections.pile, sections.work, _("Design N at the tip")
    if options.tip_n is not None:
        return work.step("N_bar", label, options.tip_n, origin="overridden" if ground else "given")
    if ground is None:
        raise InputError.at("options.tip_n", _("Without a boring, give the N at the tip, or both ks and qd."))
    tip_m, source = pile.tip_depth_m, TAKAHASHI.eq("3.44")
    at_tip = ground.n_at(tip_m, "N_t", _("N at the tip"), source=source)
    window_m = WINDOW_DIAMETERS * pile.tip_section.diameter_m
    above = ground.mean_n(tip_m - window_m, tip_m, "N_bar_a", _("Mean N over 4D above the tip"), source=source)
    inputs = {"N_t": at_tip, "N_bar_a": above}
    return work.step("N_bar", label, (at_tip + above) / 2, "", "(N_t + N_bar_a) / 2", inputs, source=source)
