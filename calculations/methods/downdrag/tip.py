"""The spring under the tip: its area A′, its modulus ks and its ultimate pressure qd."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from calculations.methods.capacity import resistance
from calculations.methods.capacity.resistance import ResistanceOptions
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.result import Origin
from calculations.methods.core.sources import ITO, TAKAHASHI, THIN_LAYER
from calculations.methods.core.working import Working
from calculations.methods.downdrag.options import OTHER_METHODS_LABEL, DowndragOptions
from calculations.methods.downdrag.refusals import collecting
from calculations.methods.downdrag.sheet import Sheet
from calculations.methods.settlement.curves import ito_curves, window_diameters
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.text import _

WINDOW_DIAMETERS = 4
KS_LABEL, QD_LABEL = _("Subgrade modulus under the tip"), _("Ultimate tip pressure")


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
    steps, problems = TipSteps(options, sections, ground), list[Problem]()
    with collecting(problems):
        modulus_kn_m3 = steps.modulus_kn_m3(ks_kn_m3)
    with collecting(problems):
        ultimate_kpa = steps.ultimate_kpa()
    refuse_if_any(problems)
    return Tip(steps.area_m2, modulus_kn_m3, ultimate_kpa)


class TipSteps:
    """Values from the other methods are scaled from their tip's area to A′, so that the forces stay the same."""

    def __init__(self, options: DowndragOptions, sections: PileSteps, ground: GroundSteps | None) -> None:
        self.options, self.ground, self.pile, self.work = options, ground, sections.pile, sections.work
        self.work.section(_("Tip"))
        self.area_m2 = sections.tip_area_m2(self.pile.tip_section.diameter_m, "A_prime")

    def modulus_kn_m3(self, given: float | None) -> float:
        if given is not None:
            return self.work.step("k_s", KS_LABEL, given, "kN/m³", origin=self._origin_of_given)
        if self.options.tip_constants == "other-methods":
            return self._from_load_transfer(self._require_ground())
        self._require_driven("options.ks_kn_m3", self._from_load_transfer, "kN/m³")
        sheet = Sheet(self.work, {"N_bar": self._n_value})
        return sheet.derive("k_s", KS_LABEL, "kN/m³", "0.4 * N_bar**1.5 * 9806.65", TAKAHASHI.eq("3.42"))

    def ultimate_kpa(self) -> float:
        if self.options.qd_kpa is not None:
            return self.work.step("q_d", QD_LABEL, self.options.qd_kpa, "kPa", origin=self._origin_of_given)
        if self.options.tip_constants == "other-methods":
            return self._from_capacity(self._require_ground())
        self._require_driven("options.qd_kpa", self._from_capacity, "kPa")
        sheet = Sheet(self.work, {"N_bar": self._n_value})
        return sheet.derive("q_d", QD_LABEL, "kPa", "30 * N_bar * 9.80665", TAKAHASHI.eq("3.43"))

    @property
    def _origin_of_given(self) -> Origin:
        return "overridden" if self.pile.construction == "driven" else "given"

    @cached_property
    def _n_value(self) -> float:
        ground, label = self.ground, _("Design N at the tip")
        if self.options.tip_n is not None:
            return self.work.step("N_bar", label, self.options.tip_n, origin="overridden" if ground else "given")
        if ground is None:
            raise InputError.at("options.tip_n", _("Without a boring, give the N at the tip, or both ks and qd."))
        tip_m, source = self.pile.tip_depth_m, TAKAHASHI.eq("3.44")
        at_tip = ground.n_at(tip_m, "N_t", _("N at the tip"), source=source)
        top_m = tip_m - WINDOW_DIAMETERS * self.pile.tip_section.diameter_m
        above = ground.mean_n(top_m, tip_m, "N_bar_a", _("Mean N over 4D above the tip"), source=source)
        sheet = Sheet(self.work, {"N_t": at_tip, "N_bar_a": above})
        return sheet.derive("N_bar", label, "", "(N_t + N_bar_a) / 2", source)

    def _from_capacity(self, ground: GroundSteps) -> float:
        given, ground = self.options, _with_all_support(ground)
        options = ResistanceOptions(standard=given.capacity_standard, tip_n=given.tip_n, alpha=given.alpha)
        ground.work.cite(THIN_LAYER)
        tip, _rules = resistance.write_tip(options, self.pile, ground, ground.work)
        sheet = Sheet(ground.work, {"R_p": tip.resistance_kn, "A_prime": self.area_m2})
        return sheet.derive("q_d", _("Ultimate tip pressure on the shaft's area"), "kPa", "R_p / A_prime")

    def _from_load_transfer(self, ground: GroundSteps) -> float:
        """The first slope of the tip's curve by Ito et al., which is on the bore."""
        work, pile, curves = ground.work, self.pile, ito_curves("0D3D")
        tip_m, stratum, source = pile.tip_depth_m, ground.stratum_at(pile.tip_depth_m), curves.tip_source
        if stratum.group not in curves.tip:
            message = _("The load-transfer curves have no tip spring in {layer}. Give ks.", layer=stratum.name)
            raise InputError.at("options.ks_kn_m3", message)
        work.cite(ITO)
        if pile.construction != "prebored":
            work.warn(_("ks comes from load tests on prebored nodular piles, and is a rough guide for this pile."))
        bottom_m, label = tip_m + window_diameters(curves.tip_window)[1] * pile.tip_bore_m, _("N below the tip")
        n_value = ground.mean_n(tip_m, bottom_m, "N_p", label, source=source, override=self.options.tip_n)
        bore_m2 = PileSteps(pile, work).tip_area_m2(pile.tip_bore_m)
        sheet = Sheet(work, {"N": n_value, "A_p": bore_m2, "A_prime": self.area_m2})
        slope = curves.tip[stratum.group].stiffness.formula
        sheet.derive("k_p", _("First slope 1/a of the tip's curve"), "kN/m³", slope, source)
        note = _("A first slope is stiff: it errs toward more drag and less settlement.")
        return sheet.derive("k_s", KS_LABEL, "kN/m³", "k_p * A_p / A_prime", note=note)

    def _require_driven(self, path: str, other_method: Callable[[GroundSteps], float], unit: str) -> None:
        if self.pile.construction == "driven":
            return
        message = _("Give this value: the paper's is for driven piles, and it expects much less of others.")
        if self.ground:
            with suppress(InputError):  # then there is nothing to offer
                message = _(
                    "Give this value: the paper's is for driven piles, and it expects much less of others. "
                    "Or choose “{choice}”, which gives {value:.0f} {unit}.",
                    choice=OTHER_METHODS_LABEL,
                    value=other_method(GroundSteps(self.ground.boring, Working(""))),
                    unit=unit,
                )
        raise InputError.at(path, message)

    def _require_ground(self) -> GroundSteps:
        if self.ground is None:
            raise InputError.at("boring", _("This calculation needs a boring."))
        return self.ground


def _with_all_support(ground: GroundSteps) -> GroundSteps:
    """A weaker tip draws less drag, and a layer's flag must never lower that."""
    if not any(layer.no_support for layer in ground.boring.layers):
        return ground
    layers = tuple(layer.model_copy(update={"no_support": False}) for layer in ground.boring.layers)
    return GroundSteps(ground.boring.model_copy(update={"layers": layers}), ground.work)
