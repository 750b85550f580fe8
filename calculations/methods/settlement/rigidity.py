"""The diameter that a family of curves works on, and the axial rigidity that goes with it."""

from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.sources import HIRAYAMA_2, ITO
from calculations.methods.settlement.custom_curves import DIAMETER_LABELS, Diameter
from calculations.methods.settlement.options import SpringOptions
from foundations.domain.pile import BORE_CLEARANCE_M, Piece
from foundations.domain.section import USUAL_MODULUS_KPA, Section, circle_area_m2
from foundations.domain.text import Text, _
from foundations.domain.units import KGF_PER_CM2

# Young's modulus over the node's circle, kgf/cm², by node and shaft diameter in mm (Hirayama et al. 1997, part 2).
HIRAYAMA_MODULI = {(500, 400): 1.6e5, (440, 300): 1.3e5}


def size_mm(section: Section) -> tuple[int, int]:
    return round(1000 * section.widest_m), round(1000 * section.diameter_m)


class Body:
    """Writes each value once, however many pieces share it."""

    def __init__(self, steps: PileSteps, options: SpringOptions, diameter: Diameter) -> None:
        self.steps, self.work, self.options, self.diameter = steps, steps.work, options, diameter
        self._diameters_m: dict[tuple[int, bool], float] = {}
        self._rigidities_kn: dict[tuple[int, bool] | None, float] = {}

    def diameter_m(self, piece: Piece) -> float:
        key = self._key(piece)
        if key not in self._diameters_m:
            self._diameters_m[key] = self._write_diameter(piece)
        return self._diameters_m[key]

    def rigidity_kn(self, piece: Piece) -> float:
        if piece.stratum is None and self.diameter == "bore" and self.options.axial_rigidity_kn is None:
            if self.options.bare_above_ground:
                return self.steps.axial_rigidity_kn(piece.section_index)
            self.work.warn(
                _(
                    "The length above the ground is given the rigidity of the grouted bore. "
                    "If it is bare, tick “No grout above the ground”."
                )
            )
        key = self._key(piece) if self.options.axial_rigidity_kn is None else None
        if key not in self._rigidities_kn:
            self._rigidities_kn[key] = self._write_rigidity(piece)
        return self._rigidities_kn[key]

    def _key(self, piece: Piece) -> tuple[int, bool]:
        return piece.section_index, piece.is_enlarged and self.diameter == "bore"

    def _named(self, label: Text, piece: Piece) -> Text:
        if len(self.steps.pile.sections) > 1:
            label = _("{quantity}, section {number}", quantity=label, number=piece.section_index + 1)
        return _("{quantity}, enlarged", quantity=label) if self._key(piece)[1] else label

    def _write_diameter(self, piece: Piece) -> float:
        pile, section, label = self.steps.pile, piece.section, self._named(DIAMETER_LABELS[self.diameter], piece)
        if self.diameter != "bore":
            return self.work.step("D", label, section.widest_m if self.diameter == "node" else section.diameter_m, "m")
        if piece.is_enlarged:
            inputs = {"ω": pile.enlargement_ratio, "D_o": pile.tip_section.widest_m}
            return self.work.step("D", label, piece.bore_m, "m", f"ω * (D_o + {BORE_CLEARANCE_M})", inputs)
        if section.bore_diameter_m or pile.construction != "prebored":
            return self.work.step("D", label, piece.bore_m, "m")
        return self.work.step("D", label, piece.bore_m, "m", f"D_o + {BORE_CLEARANCE_M}", {"D_o": section.widest_m})

    def _write_rigidity(self, piece: Piece) -> float:
        if self.options.axial_rigidity_kn is not None:
            return self.work.step("EA", _("Axial rigidity"), self.options.axial_rigidity_kn, "kN", origin="overridden")
        index, diameter_m, label = piece.section_index, self.diameter_m(piece), self._named(_("Axial rigidity"), piece)
        if self.diameter == "bore":
            modulus_kpa, area_m2 = self.steps.modulus_kpa(index), self.steps.area_m2(index)
            grout_kpa = self.options.grout_modulus_kpa
            value = modulus_kpa * area_m2 + grout_kpa * (circle_area_m2(diameter_m) - area_m2)
            inputs = {"E_c": modulus_kpa, "A_c": area_m2, "E_m": grout_kpa, "D": diameter_m}
            formula = "E_c * A_c + E_m * (π * D**2 / 4 - A_c)"
            return self.work.step("EA", label, value, "kN", formula, inputs, source=ITO.eq("3"))
        modulus = HIRAYAMA_MODULI.get(size_mm(piece.section)) if self.options.is_hirayama else None
        if modulus is None:
            return self.steps.axial_rigidity_kn(index)
        if piece.section.young_modulus_kpa != USUAL_MODULUS_KPA["phc"]:
            self.work.warn(
                _(
                    "Section {number} takes Hirayama's rigidity for a PHC pile of its size, not its own modulus. "
                    "To use another, enter the axial rigidity.",
                    number=index + 1,
                )
            )
        value, inputs = modulus * KGF_PER_CM2 * circle_area_m2(diameter_m), {"E": modulus, "D": diameter_m}
        note = _("E is the paper's equivalent modulus over the node's circle, in kgf/cm².")
        formula, source = f"E * {KGF_PER_CM2} * π * D**2 / 4", HIRAYAMA_2.section("2")
        return self.work.step("EA", label, value, "kN", formula, inputs, source=source, note=note)
