"""From the blow counts to the pile's springs, written into the working."""

import math

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.working import Working
from calculations.methods.settlement.curves import Line, Lines, window_diameters
from calculations.methods.settlement.options import SpringOptions
from calculations.methods.settlement.pile_model import Curve, PileModel, Stretch
from calculations.methods.settlement.pile_range import warn_of_weak_ground, warn_outside_range
from calculations.methods.settlement.rigidity import Body
from foundations.domain.boring import Boring
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.ground import Stratum
from foundations.domain.pile import Piece, Pile
from foundations.domain.text import Text, _

NO_RESISTANCE = Curve()


def write_pile_model(boring: Boring, pile: Pile, options: SpringOptions, work: Working) -> PileModel:
    return _SpringSteps(boring, pile, options, work).write()


class _SpringSteps:
    def __init__(self, boring: Boring, pile: Pile, options: SpringOptions, work: Working) -> None:
        self.pile, self.options, self.work = pile, options, work
        self.ground, self.curves = GroundSteps(boring, work), options.family
        self.given = {row.layer: row for row in options.layer_curves}

    def write(self) -> PileModel:
        pile, work, count = self.pile, self.work, len(self.ground.strata)
        refuse_if_any(
            Problem(f"options.layer_curves[{index}].layer", _("The log has only {count} layers.", count=count))
            for index, row in enumerate(self.options.layer_curves)
            if row.layer > count
        )
        pieces = pile.pieces(self.ground)
        warn_outside_range(pile, self.options, work)
        work.section(_("Pile"))
        body = Body(PileSteps(pile, work), self.options, self.curves.diameter)
        bodies = [(body.diameter_m(piece), body.rigidity_kn(piece)) for piece in pieces]

        work.section(_("Shaft springs"))
        curves = self._shaft_curves(pieces)
        stretches = tuple(Stretch(p, *made, curve) for p, made, curve in zip(pieces, bodies, curves, strict=True))
        if self.curves.cut_off < 1 and not self.options.linear:
            work.step(
                "R", _("Share of 1/b at which friction stops"), self.curves.cut_off, source=self.curves.shaft_source
            )

        work.section(_("Tip spring"))
        diameter_m = stretches[-1].diameter_m
        area_m2 = body.steps.tip_area_m2(diameter_m)
        unit_m = pile.tip_section.diameter_m if self.options.is_hirayama else diameter_m
        above, below = window_diameters(self.curves.tip_window)
        window_m = (pile.tip_depth_m - above * unit_m, pile.tip_depth_m + below * unit_m)
        model = PileModel(pile, stretches, self.curves.cut_off, self._tip(window_m), diameter_m, area_m2, window_m)
        warn_of_weak_ground(pile, self.ground, work)
        if not model.bar.capacity > 0:
            raise InputError.at(
                "boring.layers", _("Neither the shaft nor the tip finds any resistance in this ground.")
            )
        return model

    def _shaft_curves(self, pieces: list[Piece]) -> list[Curve]:
        by_stratum: dict[Stratum, Curve] = {}
        problems: list[Problem] = []
        for stratum in dict.fromkeys(p.stratum for p in pieces if p.stratum and not p.is_friction_cut):
            try:
                by_stratum[stratum] = self._shaft(stratum)
            except InputError as error:
                problems += error.problems
        refuse_if_any(problems)
        if self.pile.friction_cut_m:
            self.work.step("L_c", _("Length from the head without friction"), self.pile.friction_cut_m, "m")
        return [
            self._coated(p, by_stratum[p.stratum]) if p.stratum and not p.is_friction_cut else NO_RESISTANCE
            for p in pieces
        ]

    def _coated(self, piece: Piece, curve: Curve) -> Curve:
        limit_kpa, number = piece.section.coating_friction_kpa, piece.section_index + 1
        if limit_kpa is None:
            return curve
        if self.options.linear:
            self.work.warn(_("Section {number} is coated, so it is given no linear spring.", number=number))
            return NO_RESISTANCE
        self.work.warn(_("The coating limits friction on section {number} to {f} kPa.", number=number, f=limit_kpa))
        return curve

    def _shaft(self, stratum: Stratum) -> Curve:
        given, name = self.given.get(stratum.number), stratum.name
        if stratum.layer.no_support:
            return self._nothing(name, _("The layer is marked as giving no support."))
        group = stratum.layer.group if given else stratum.group
        lines = self.curves.shaft.get(group) if group else None
        if lines is None and given is None:
            return self._without_curve(stratum, name, "options.layer_curves")
        n_value = self.ground.n_value(stratum) if lines else 0.0
        overrides = (given.stiffness_kn_m3, given.limit_kpa) if given else (None, None)
        return self._curve(str(stratum.number), name, lines, n_value, overrides, self.curves.shaft_source)

    def _tip(self, window_m: tuple[float, float]) -> Curve:
        options, name, source = self.options, _("the tip"), self.curves.tip_source
        n_value = self.ground.mean_n(*window_m, "N_p", _("N at the tip"), source=source, override=options.tip_n)
        stratum, overrides = (
            self.ground.stratum_at(self.pile.tip_depth_m),
            (options.tip_stiffness_kn_m3, options.tip_limit_kpa),
        )
        self.work.finding("", _("Soil under the tip"), stratum.name)
        if stratum.layer.no_support:
            self.work.warn(_("The tip stands in {layer}, which gives no support.", layer=stratum.name))
            return self._nothing(name, _("The layer is marked as giving no support."))._replace(n_value=n_value)
        group = stratum.group if options.tip_stiffness_kn_m3 is None else stratum.layer.group
        lines = self.curves.tip.get(group) if group else None
        if lines is None and options.tip_stiffness_kn_m3 is None:
            self.work.warn(_("The tip stands in {layer}, which gives no support.", layer=stratum.name))
            return self._without_curve(stratum, name, "options.tip_stiffness_kn_m3")._replace(n_value=n_value)
        return self._curve("p", name, lines, n_value, overrides, source)

    def _without_curve(self, stratum: Stratum, name: Text, path: str) -> Curve:
        if stratum.group == "fill":
            return self._nothing(name, _("Fill carries nothing."))
        if self.options.curves == "custom":
            raise InputError.at(path, _("Give the constants for {part}, or a curve for its soil group.", part=name))
        note = _("Hirayama's tests had no thick organic soil, so {layer} carries nothing.", layer=stratum.name)
        self.work.warn(note)
        return self._nothing(name, note)

    def _nothing(self, name: Text, why: Text) -> Curve:
        self.work.finding("", _("Spring of {part}", part=name), _("None"), note=why)
        return NO_RESISTANCE

    def _curve(
        self,
        index: str,
        name: Text,
        lines: Lines | None,
        n_value: float,
        overrides: tuple[float | None, float | None],
        source: Text,
    ) -> Curve:
        def constant(
            symbol: str, label: Text, unit: str, line: Line | None, given: float | None
        ) -> tuple[float, float]:
            """The value, and its change with N."""
            if line is None:
                return (math.inf if given is None else self.work.step(symbol, label, given, unit)), 0.0
            value = self.work.step(
                symbol, label, line.at(n_value), unit, line.formula, {"N": n_value}, source=source, override=given
            )
            return value, line.per_n * line.to_si if given is None else 0.0

        slope_line, limit_line = lines[:2] if lines else (None, None)
        if lines and None in overrides and not lines.tested_n[0] <= round(n_value, 1) <= lines.tested_n[1]:
            message = _(
                "The curve of {part} is used at N = {n:.1f}, beyond the N of its load tests.", part=name, n=n_value
            )
            self.work.warn(message)
        if self.options.linear:
            label = _("Subgrade modulus k of {part}", part=name)
        else:
            label = _("First slope 1/a of {part}", part=name)
        stiffness, stiffness_per_n = constant(f"k_{index}", label, "kN/m³", slope_line, overrides[0])
        symbol = "q_lim" if index == "p" else f"f_lim_{index}"
        limit, limit_per_n = constant(symbol, _("Limit 1/b of {part}", part=name), "kPa", limit_line, overrides[1])
        curve = Curve(stiffness, limit, n_value, stiffness_per_n, limit_per_n)
        if not curve.carries:
            self.work.warn(_("A constant of {part} is at or below zero, so it gives no resistance.", part=name))
        return curve
