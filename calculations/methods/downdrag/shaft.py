"""The limiting friction fm along the shaft, stretch by stretch."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.downdrag.beta_values import published_beta
from calculations.methods.downdrag.options import DowndragOptions
from calculations.methods.downdrag.stretches import Stretch, cut_where_coating_governs
from foundations.domain.errors import InputError
from foundations.domain.ground import Stratum
from foundations.domain.pile import Piece, Pile
from foundations.domain.text import _
from foundations.domain.units import TF_PER_M2


class ShaftSteps:
    """Writes each perimeter and each layer's fm into the working, the first time that it is used."""

    def __init__(self, options: DowndragOptions, sections: PileSteps, ground: GroundSteps | None) -> None:
        self.options, self.sections, self.ground = options, sections, ground
        self.pile, self.work = sections.pile, sections.work
        self._written: dict[tuple[str, object], float] = {}
        self._warn_of_the_pile()

    def stretches(self, top_m: float, bottom_m: float) -> list[Stretch]:
        """By the first that is given of fm, qu and β, else by each layer's strength."""
        options = self.options
        if options.has_beta and options.fm_kpa is None and options.qu_kpa is None:
            return self.by_effective_stress(top_m, bottom_m)
        if options.has_beta:
            self.work.warn(_("β is not used, because fm or qu is given for the whole shaft."))
        return self.by_total_stress(top_m, bottom_m)

    def by_total_stress(self, top_m: float, bottom_m: float) -> list[Stretch]:
        pieces, whole_kpa = self.pieces(top_m, bottom_m), self.whole_shaft_kpa()
        if whole_kpa is not None:
            return [self._stretch(piece, whole_kpa, whole_kpa) for piece in pieces]
        ground = self._require_ground()
        strata = [ground.stratum_at((piece.top_m + piece.bottom_m) / 2) for piece in pieces]
        ground.require_qu((s for s in strata if s.layer.drag_friction_kpa is None), _("the drag friction fm"))
        frictions_kpa = [self._layer_kpa(stratum) for stratum in strata]
        return [self._stretch(piece, fm, fm) for piece, fm in zip(pieces, frictions_kpa, strict=True)]

    def by_effective_stress(self, top_m: float, bottom_m: float, *, layers_override: bool = True) -> list[Stretch]:
        ground, stretches = self._require_ground(), []
        for piece in self.pieces(top_m, bottom_m, [ground.water_depth_m() or 0.0]):
            stratum = ground.stratum_at((piece.top_m + piece.bottom_m) / 2)
            if layers_override and stratum.layer.drag_friction_kpa is not None:
                given_kpa = self._layer_kpa(stratum)
                stretches.append(self._stretch(piece, given_kpa, given_kpa))
                continue
            beta = self._beta(stratum)
            upper_kpa, lower_kpa = self.stress_kpa(piece.top_m), self.stress_kpa(piece.bottom_m)
            self.work.step(
                f"f_m_{stratum.number}",
                _("Mean friction by effective stress, {top}–{bottom} m", top=piece.top_m, bottom=piece.bottom_m),
                beta * (upper_kpa + lower_kpa) / 2,
                "kPa",
                "β * (σ_prime_t + σ_prime_b) / 2",
                {"β": beta, "σ_prime_t": upper_kpa, "σ_prime_b": lower_kpa},
                source=TAKAHASHI.eq("2.14"),
            )
            stretches += cut_where_coating_governs(self._stretch(piece, beta * upper_kpa, beta * lower_kpa, beta))
        return stretches

    def strength_kpa(self, stratum: Stratum) -> float:
        """qu/2, or N/5 tf/m² in sandy soil and fill."""
        if ("f", stratum.index) not in self._written:
            self._written["f", stratum.index] = self._write_strength(self._require_ground(), stratum)
        return self._written["f", stratum.index]

    def stress_kpa(self, depth_m: float) -> float:
        """The vertical effective stress before any new load."""
        ground = self._require_ground()
        if ("σ", depth_m) not in self._written:
            stress_kpa, strata = float(ground.effective_stress_kpa(depth_m)), ground.strata_between(0.0, depth_m)
            water_m = ground.water_depth_m()
            inputs = {
                "γ_i": [ground.unit_weight_kn_m3(stratum) for stratum in strata],
                "h_i": [min(stratum.bottom_m, depth_m) - stratum.top_m for stratum in strata],
                "h_w": 0.0 if water_m is None else max(depth_m - max(water_m, 0.0), 0.0),
            }
            if stress_kpa > 0 and strata:
                label = _("Effective stress at {depth} m", depth=depth_m)
                self.work.step("σ_prime", label, stress_kpa, "kPa", "sum(γ_i * h_i) - 9.80665 * h_w", inputs)
            self._written["σ", depth_m] = stress_kpa
        return self._written["σ", depth_m]

    def pieces(self, top_m: float, bottom_m: float, cuts_m: Sequence[float] = ()) -> list[Piece]:
        """Those in the ground between two depths."""
        cuts_m = [top_m, bottom_m, *cuts_m]
        pieces = self.pile.pieces(self.ground, cuts_m) if self.ground else pieces_without_log(self.pile, cuts_m)
        return [piece for piece in pieces if max(top_m, 0.0) < (piece.top_m + piece.bottom_m) / 2 < bottom_m]

    def perimeter_m(self, piece: Piece) -> float:
        if self.options.drag_surface == "shaft":
            return self.sections.perimeter_m(piece.section_index)
        diameter_m = piece.bore_m if self.options.drag_surface == "bore" else piece.section.widest_m
        if ("ψ", diameter_m) not in self._written:
            label = _("Perimeter on a diameter of {diameter} m", diameter=diameter_m)
            inputs = {"D": diameter_m}
            self._written["ψ", diameter_m] = self.work.step("ψ", label, math.pi * diameter_m, "m", "π * D", inputs)
        return self._written["ψ", diameter_m]

    def _stretch(self, piece: Piece, top_kpa: float, bottom_kpa: float, beta: float | None = None) -> Stretch:
        coating_kpa = piece.section.coating_friction_kpa
        if coating_kpa is not None and ("τ", piece.section_index) not in self._written:
            label = _("Friction through the coating of section {number}", number=piece.section_index + 1)
            note = _("It takes the place of fm wherever it is lower.")
            self._written["τ", piece.section_index] = self.work.step("τ_c", label, coating_kpa, "kPa", note=note)
        return Stretch(piece, self.perimeter_m(piece), top_kpa, bottom_kpa, beta)

    def whole_shaft_kpa(self) -> float | None:
        """The fm that the options set for the whole shaft, if they do."""
        qu_kpa, fm_kpa, label = self.options.qu_kpa, self.options.fm_kpa, _("Limiting friction")
        if ("f", None) not in self._written:
            if qu_kpa is not None:
                inputs, source = {"q_u": qu_kpa}, TAKAHASHI.eq("3.41")
                fm_kpa = self.work.step(
                    "f_m", label, qu_kpa / 2, "kPa", "q_u / 2", inputs, source=source, override=fm_kpa
                )
            elif fm_kpa is not None:
                self.work.step("f_m", label, fm_kpa, "kPa", origin="overridden" if self.ground else "given")
            else:
                return None
            self._written["f", None] = fm_kpa
        return self._written["f", None]

    def _layer_kpa(self, stratum: Stratum) -> float:
        given_kpa = stratum.layer.drag_friction_kpa
        if given_kpa is None:
            return self.strength_kpa(stratum)
        if ("given", stratum.index) not in self._written:
            label = _("Limiting friction for drag in {layer}", layer=stratum.name)
            self.work.step(f"f_m_{stratum.number}", label, given_kpa, "kPa", origin="overridden")
            self._written["given", stratum.index] = given_kpa
        return given_kpa

    def _write_strength(self, ground: GroundSteps, stratum: Stratum) -> float:
        symbol, label = f"f_m_{stratum.number}", _("Limiting friction in {layer}", layer=stratum.name)
        if stratum.group in ("sandy", "fill"):
            n_value, source = ground.n_value(stratum), TAKAHASHI.section("5.5")
            friction_kpa = n_value / 5 * TF_PER_M2
            if not n_value:
                self.work.warn(_("The N of {layer} is 0, so it gives no drag. Consider its fm.", layer=stratum.name))
            return self.work.step(symbol, label, friction_kpa, "kPa", "N / 5 * 9.80665", {"N": n_value}, source=source)
        qu_kpa = ground.qu_kpa(stratum)
        return self.work.step(symbol, label, qu_kpa / 2, "kPa", "q_u / 2", {"q_u": qu_kpa}, source=TAKAHASHI.eq("3.41"))

    def _beta(self, stratum: Stratum) -> float:
        row = self.options.beta_table or "broms-by-soil"
        by_layer = self.options.beta is None and row == "broms-by-soil"
        key = ("β", stratum.index if by_layer else None)
        if key not in self._written:
            label = _("β of {layer}", layer=stratum.name) if by_layer else _("Friction ratio β")
            if self.options.beta is not None:
                self._written[key] = self.work.step("β", label, self.options.beta)
            else:
                beta, source = published_beta(row, stratum)
                self._written[key] = self.work.step(
                    "β", label, beta, source=source, origin="given" if self.options.beta_table else "assumed"
                )
        return self._written[key]

    def _require_ground(self) -> GroundSteps:
        if self.ground is None:
            raise InputError.at("options.qu_kpa", _("Without a boring, give qu or fm."))
        return self.ground

    def _warn_of_the_pile(self) -> None:
        pile = self.pile
        if pile.batter_deg:
            self.work.warn(
                _("The pile leans: the whole settlement is taken along its axis, and its bending is not checked here.")
            )
        if self.options.drag_surface == "shaft" and any(pile.plain_bore_m(s) > s.diameter_m for s in pile.sections):
            self.work.warn(
                _(
                    "The drag is taken on the shaft's outer diameter. If the ground slips on the nodes or the grout "
                    "instead, it is larger: choose the node or bore diameter."
                )
            )


def pieces_without_log(pile: Pile, cuts_m: Iterable[float]) -> list[Piece]:
    joints_m, enlarged_m = pile.section_depths_m, pile.depth_at(pile.length_m - pile.enlarged_length_m)
    edges_m = sorted({0.0, enlarged_m, *joints_m, *cuts_m})
    pieces = []
    for top_m, bottom_m in pairwise(edge for edge in edges_m if joints_m[0] <= edge <= joints_m[-1]):
        index, is_enlarged = sum(joint_m <= top_m for joint_m in joints_m[1:-1]), top_m >= enlarged_m
        section, length_m = pile.sections[index], (bottom_m - top_m) / pile.cos_batter
        bore_m = pile.enlarged_bore_m if is_enlarged else pile.plain_bore_m(section)
        pieces.append(Piece(top_m, bottom_m, length_m, index, section, None, bore_m, is_enlarged, False))
    return pieces
