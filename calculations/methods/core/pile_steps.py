"""Section properties for a method, each written into the working the first time that it is used."""

import math
from collections.abc import Callable

from calculations.methods.core.result import Origin
from calculations.methods.core.working import Working
from foundations.domain.pile import Pile
from foundations.domain.section import circle_area_m2
from foundations.domain.text import Text, _


class PileSteps:
    """Sections are counted from 0 at the head."""

    def __init__(self, pile: Pile, work: Working) -> None:
        self.pile = pile
        self.work = work
        self._written: dict[tuple[str, int], float] = {}

    def modulus_kpa(self, index: int) -> float:
        section = self.pile.sections[index]
        origin: Origin = "given" if section.modulus_kpa else "assumed"
        note = None if section.modulus_kpa else _("The usual value for the material.")
        return self._once(
            "E",
            index,
            _("Young's modulus"),
            lambda s, label: self.work.step(s, label, section.young_modulus_kpa, "kPa", origin=origin, note=note),
        )

    def area_m2(self, index: int) -> float:
        section = self.pile.sections[index]
        return self._ring("A", index, _("Area of the material"), section.area_m2, "m²", "π / 4", 2)

    def second_moment_m4(self, index: int) -> float:
        section = self.pile.sections[index]
        return self._ring("I", index, _("Second moment of area"), section.second_moment_m4, "m⁴", "π / 64", 4)

    def section_modulus_m3(self, index: int) -> float:
        section = self.pile.sections[index]
        inputs = {"I": self.second_moment_m4(index), "D": section.corroded_diameter_m}
        return self._once(
            "Z",
            index,
            _("Section modulus"),
            lambda s, label: self.work.step(s, label, section.section_modulus_m3, "m³", "2 * I / D", inputs),
        )

    def axial_rigidity_kn(self, index: int) -> float:
        inputs = {"E": self.modulus_kpa(index), "A": self.area_m2(index)}
        return self._once(
            "EA",
            index,
            _("Axial rigidity"),
            lambda s, label: self.work.step(s, label, inputs["E"] * inputs["A"], "kN", "E * A", inputs),
        )

    def flexural_rigidity_kn_m2(self, index: int) -> float:
        inputs = {"E": self.modulus_kpa(index), "I": self.second_moment_m4(index)}
        value, given = inputs["E"] * inputs["I"], self.pile.sections[index].flexural_rigidity_kn_m2
        return self._once(
            "EI",
            index,
            _("Flexural rigidity"),
            lambda s, label: self.work.step(s, label, value, "kN·m²", "E * I", inputs, override=given),
        )

    def perimeter_m(self, index: int) -> float:
        """Of the shaft's outer diameter."""
        diameter_m = self.pile.sections[index].diameter_m
        return self._once(
            "ψ",
            index,
            _("Perimeter"),
            lambda s, label: self.work.step(s, label, math.pi * diameter_m, "m", "π * D", {"D": diameter_m}),
        )

    def tip_area_m2(self, diameter_m: float, symbol: str = "A_p") -> float:
        """The closed area on the diameter that the method works with, times the plugging ratio."""
        ratio, area_m2 = self.pile.plugging_ratio, circle_area_m2(diameter_m)
        if ratio == 1:
            return self.work.step(symbol, _("Tip area, closed"), area_m2, "m²", "π * D**2 / 4", {"D": diameter_m})
        inputs = {"η_p": ratio, "D": diameter_m}
        return self.work.step(
            symbol, _("Tip area, partly plugged"), ratio * area_m2, "m²", "η_p * π * D**2 / 4", inputs
        )

    def check_stress(self, index: int, axial_kn: float, moment_kn_m: float | None = None) -> float:
        """Write N/A (+ M/Z), and check it if the section has a stress limit. Returns the stress, kPa."""
        inputs = {"N": abs(axial_kn), "A": self.area_m2(index)}
        stress_kpa, formula = inputs["N"] / inputs["A"], "N / A"
        if moment_kn_m is not None:
            inputs |= {"M": abs(moment_kn_m), "Z": self.section_modulus_m3(index)}
            stress_kpa, formula = stress_kpa + inputs["M"] / inputs["Z"], "N / A + M / Z"
        symbol, label = self._named("σ", index, _("Pile stress"))
        self.work.step(symbol, label, stress_kpa, "kPa", formula, inputs)
        limit_kpa = self.pile.sections[index].strength_kpa
        if limit_kpa is None:
            self.work.warn(_("Section {number} has no stress limit, so its stress is not checked.", number=index + 1))
        else:
            self.work.check(f"stress_section_{index + 1}", label, stress_kpa, limit_kpa, "kPa")
        return stress_kpa

    def _ring(self, symbol: str, index: int, label: Text, value: float, unit: str, factor: str, power: int) -> float:
        section = self.pile.sections[index]
        inputs, outer = {"D": section.diameter_m}, "D"
        if section.corrosion_mm:
            inputs["t_c"], outer = section.corrosion_mm / 1000, "(D - 2 * t_c)"
        formula = f"{factor} * {outer}**{power}"
        if section.wall_m:
            inputs["t"], formula = section.wall_m, f"{factor} * ({outer}**{power} - (D - 2 * t)**{power})"
        return self._once(symbol, index, label, lambda s, named: self.work.step(s, named, value, unit, formula, inputs))

    def _named(self, symbol: str, index: int, label: Text) -> tuple[str, Text]:
        if len(self.pile.sections) == 1:
            return symbol, label
        return f"{symbol}_{index + 1}", _("{quantity}, section {number}", quantity=label, number=index + 1)

    def _once(self, symbol: str, index: int, label: Text, write: Callable[[str, Text], float]) -> float:
        if (symbol, index) not in self._written:
            self._written[symbol, index] = write(*self._named(symbol, index, label))
        return self._written[symbol, index]
