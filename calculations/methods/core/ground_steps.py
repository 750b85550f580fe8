"""Soil values for a method, each written into the working the first time that it is used."""

from collections.abc import Callable, Iterable
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Working
from foundations.domain.boring import Boring, Soil, SoilGroup, SptRecord
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.ground import LEAST_N_FOR_STRENGTH, USUAL_UNIT_WEIGHT_KN_M3, Ground, NStep, Stratum
from foundations.domain.text import Text, _
from foundations.domain.units import KGF_PER_CM2, WATER_KN_M3

TYPICAL_SOIL: dict[SoilGroup, Soil] = {"sandy": "sand", "clayey": "clay", "organic": "organic", "fill": "fill"}


def strength_from_n(n_value: float) -> float:
    """Unconfined strength of a clay, kPa (Takahashi 1985, eq. 10.1)."""
    return n_value / 8 * KGF_PER_CM2


class GroundSteps(Ground):
    def __init__(self, boring: Boring, work: Working) -> None:
        super().__init__(boring)
        self.work = work
        self._written: dict[tuple[str, object], float] = {}

    def n_value(self, stratum: Stratum) -> float:
        """The layer's N, for shaft values."""
        return self._once("N", stratum.index, lambda: self._write_n(stratum))

    def n_at(self, depth_m: float, symbol: str, label: Text, *, source: Text | None = None) -> float:
        """The step profile's N at one depth."""
        step = self.n_step_at(depth_m)
        self._write_basis(step)
        note = _("The step profile at {depth} m, in {layer}.", depth=depth_m, layer=step.stratum.name)
        return self.work.step(symbol, label, step.n_value, source=source, origin="derived", note=note)

    def mean_n(
        self,
        top_m: float,
        bottom_m: float,
        symbol: str,
        label: Text,
        *,
        source: Text | None = None,
        override: float | None = None,
    ) -> float:
        """The depth-weighted mean N of a window. With an override, the log need not reach so deep."""
        if override is not None:
            return self.work.step(symbol, label, override, source=source, origin="overridden")
        steps = self.n_steps(top_m, bottom_m)
        if not steps:
            return self.n_at(max(top_m, 0.0), symbol, label, source=source)
        for step in steps:
            self._write_basis(step)
        n_values, lengths_m = [step.n_value for step in steps], [step.bottom_m - step.top_m for step in steps]
        note = _("From {top} m to {bottom} m.", top=steps[0].top_m, bottom=steps[-1].bottom_m)
        formula, inputs = "sum(N_i * h_i) / sum(h_i)", {"N_i": n_values, "h_i": lengths_m}
        return self.work.step(symbol, label, fmean(n_values, lengths_m), "", formula, inputs, source=source, note=note)

    def qu_kpa(self, stratum: Stratum) -> float:
        """The measured qu, else one from N with a warning. Where low is unsafe, call `require_qu` first."""
        return self._once("q_u", stratum.index, lambda: self._write_qu(stratum))

    def require_qu(self, strata: Iterable[Stratum], alternative: Text) -> None:
        """Stop on every clayey or organic layer among `strata` that has N < 2 and no qu, or that has no group."""
        problems: list[Problem] = []
        for stratum in dict.fromkeys(strata):
            try:
                if stratum.group not in ("clayey", "organic") or stratum.layer.qu_kpa is not None:
                    continue
                n_value = self.layer_n(stratum)
            except InputError as error:
                problems += error.problems
                continue
            if n_value < LEAST_N_FOR_STRENGTH:
                message = _(
                    "Enter qu (or {alternative}) for {layer}: its N of {n:.1f} is too low to estimate a strength from, "
                    "and the result would be on the unsafe side.",
                    layer=stratum.name,
                    n=n_value,
                    alternative=alternative,
                )
                problems.append(Problem(stratum.path("qu_kpa"), message))
        refuse_if_any(problems)

    def unit_weight_kn_m3(self, stratum: Stratum) -> float:
        return self._once("γ", stratum.index, lambda: self._write_unit_weight(stratum))

    def water_depth_m(self) -> float | None:
        depth_m = self.boring.groundwater_depth_m
        if depth_m is None:
            self.work.warn(_("The log has no water level, so the ground is taken as dry."))
            return None
        return self._once("z_w", 0, lambda: self.work.step("z_w", _("Water level below ground"), depth_m, "m"))

    def total_stress_kpa(self, depths_m: ArrayLike) -> NDArray[np.float64]:
        """The weight of the soil above each depth. Water standing on the ground is left out."""
        strata = self.strata_between(0.0, float(np.max(depths_m, initial=0.0)))
        weights_kpa = [self.unit_weight_kn_m3(stratum) * stratum.thickness_m for stratum in strata]
        edges_m = [0.0, *(stratum.bottom_m for stratum in strata)]
        return np.asarray(np.interp(np.asarray(depths_m, dtype=float), edges_m, np.cumsum([0.0, *weights_kpa])))

    def effective_stress_kpa(self, depths_m: ArrayLike) -> NDArray[np.float64]:
        """Total stress less hydrostatic pressure. Water above the ground adds equally to both."""
        total_kpa, water_m = self.total_stress_kpa(depths_m), self.water_depth_m()
        if water_m is None:
            return total_kpa
        submerged_m = np.maximum(np.asarray(depths_m, dtype=float) - max(water_m, 0.0), 0.0)
        return np.asarray(np.maximum(total_kpa - WATER_KN_M3 * submerged_m, 0.0))

    def _once(self, symbol: str, key: object, write: Callable[[], float]) -> float:
        if (symbol, key) not in self._written:
            self._written[symbol, key] = write()
        return self._written[symbol, key]

    def _write_basis(self, step: NStep) -> None:
        if step.tests:
            self._write_tests(step.tests)
        else:
            self.n_value(step.stratum)

    def _write_tests(self, tests: Iterable[SptRecord]) -> None:
        """Only where N is not simply the blow count."""
        for test in tests:
            n_value = self.test_n(test)
            if n_value == test.blows or ("test", test) in self._written:
                continue
            label = _("N of the test at {depth} m", depth=test.depth_m)
            inputs = {"n": test.blows, "p": test.penetration_mm, "N_max": self.boring.n_cap}
            if test.penetration_mm:
                self.work.step("N", label, n_value, "", "min(n * 300 / p, N_max)", inputs)
            else:
                note = _("No penetration: a refusal.")
                self.work.step("N", label, n_value, "", "N_max", {"N_max": n_value}, note=note)
            self._written["test", test] = n_value

    def _write_n(self, stratum: Stratum) -> float:
        symbol, label = f"N_{stratum.number}", _("N of {layer}", layer=stratum.name)
        given = stratum.layer.n_value
        if stratum.tests:
            self._write_tests(stratum.tests)
            n_values = [self.test_n(test) for test in stratum.tests]
            return self.work.step(symbol, label, fmean(n_values), "", "mean(N_i)", {"N_i": n_values}, override=given)
        if given is not None:
            return self.work.step(symbol, label, given)
        test = self.borrowed_test(stratum)
        self._write_tests([test])
        note = _("No test stands in {layer}; it borrows the N at {depth} m.", layer=stratum.name, depth=test.depth_m)
        self.work.warn(note)
        return self.work.step(symbol, label, self.test_n(test), origin="assumed", note=note)

    def _write_qu(self, stratum: Stratum) -> float:
        symbol, label = f"q_u_{stratum.number}", _("qu of {layer}", layer=stratum.name)
        if stratum.layer.qu_kpa is not None:
            if doubt := stratum.doubt_about_qu:
                self.work.warn(doubt)
            return self.work.step(symbol, label, stratum.layer.qu_kpa, "kPa")
        n_value = self.n_value(stratum)
        self.work.cite(TAKAHASHI)
        self.work.warn(_("No qu is given for {layer}; it is taken as N/8 kgf/cm².", layer=stratum.name))
        qu_kpa, source = strength_from_n(n_value), TAKAHASHI.eq("10.1")
        formula = "N / 8 * 98.0665"
        return self.work.step(symbol, label, qu_kpa, "kPa", formula, {"N": n_value}, source=source, origin="assumed")

    def _write_unit_weight(self, stratum: Stratum) -> float:
        symbol, label = f"γ_{stratum.number}", _("Unit weight of {layer}", layer=stratum.name)
        if stratum.layer.unit_weight_kn_m3 is not None:
            return self.work.step(symbol, label, stratum.layer.unit_weight_kn_m3, "kN/m³")
        soil = TYPICAL_SOIL[stratum.group] if stratum.layer.soil == "unknown" else stratum.layer.soil
        usual = USUAL_UNIT_WEIGHT_KN_M3[soil]
        self.work.warn(
            _("No unit weight is given for {layer}; {usual} kN/m³ is assumed.", layer=stratum.name, usual=usual)
        )
        return self.work.step(symbol, label, usual, "kN/m³", origin="assumed")
