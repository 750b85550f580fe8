"""All methods for one question on one pile, computed on the same assumptions and laid over each other."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from calculations.methods import Result, evaluate, get_method
from calculations.methods.core.result import Quantity, Series
from calculations.methods.core.working import Column, Working, depth_column
from calculations.methods.ground_settlement import MAX_SETTLEMENT_MM
from calculations.methods.settlement.options import CURVE_LABELS
from foundations.domain.boring import MAX_DEPTH_M, Boring
from foundations.domain.errors import InputError, Problem
from foundations.domain.pile import Pile
from foundations.domain.schema import Model, number
from foundations.domain.text import Text, _

SPRINGS_DRAWN_TO_MM = 20.0
AXIAL_FORCE, LOAD, SETTLEMENT = _("Axial force"), _("Head load"), _("Head settlement")
FROM_N = _("Empty means from N at the tip.")


class DowndragAssumptions(Model):
    surface_settlement_mm: float = number(_("Settlement of the surface ρs"), "mm", gt=0, le=MAX_SETTLEMENT_MM)
    settling_bottom_m: float = number(
        _("Bottom of the settling ground"),
        "m",
        gt=0,
        le=MAX_DEPTH_M,
        hint=_("The settlement falls on a straight line, from where the pile enters the ground to zero here."),
    )
    beta: float = number(_("Friction ratio β"), default=0.3, ge=0.01, le=2, hint=_("For the effective-stress bound."))
    qd_kpa: float | None = number(_("Ultimate tip pressure qd"), "kPa", default=None, ge=0, le=1e6, hint=FROM_N)
    ks_kn_m3: float | None = number(
        _("Subgrade modulus under the tip ks"), "kN/m³", default=None, ge=0, le=1e10, hint=FROM_N
    )


@dataclass
class Contender:
    """One method's answer: a `result`, or the `problems` that it refused with."""

    label: Text
    method: str
    options: dict[str, Any]
    keys: tuple[str, ...]  # of its summary, one for each of the comparison's columns
    result: Result | None = None
    problems: tuple[Problem, ...] = ()

    def run(self, ground_and_pile: Mapping[str, Any]) -> None:
        try:
            self.result = evaluate({**ground_and_pile, "method": self.method, "options": self.options})
        except InputError as error:
            self.problems = error.problems


@dataclass
class Comparison:
    """`picture` holds only profiles and a plot, and is drawn like any result."""

    columns: list[Quantity]
    contenders: list[Contender]
    picture: Working = field(default_factory=lambda: Working("comparison"))


def bottom_of_clay_m(boring: Boring, pile: Pile) -> float | None:
    """A first guess at the settling ground: down to the last clay or organic soil that the pile passes through."""
    bottoms_m = [layer.bottom_m for layer in boring.layers if layer.group in ("clayey", "organic")]
    return max((depth_m for depth_m in bottoms_m if depth_m <= pile.tip_depth_m), default=None)


def compare_downdrag(case: Mapping[str, Any], head_load_kn: float, given: DowndragAssumptions) -> Comparison:
    columns = [
        Quantity(key="max_force_kn", label=_("Greatest axial force"), unit="kN"),
        Quantity(key="drag_kn", label=_("Drag"), unit="kN"),
        Quantity(key="neutral_depth_m", label=_("Depth of the neutral point"), unit="m"),
    ]
    keys = tuple(column["key"] for column in columns)
    contenders = [
        Contender(label or get_method(method).title, method, {**options, "head_load_kn": head_load_kn}, keys)
        for label, method, options in _downdrag_options(Pile.parse(case["pile"], "pile"), given)
    ]
    comparison, series = Comparison(columns, contenders), []
    for index, contender in enumerate(contenders):
        contender.run(case)
        if contender.result:
            profile, key = contender.result["profiles"]["pile"], f"method_{index}"
            force = Column("axial_force_kn", AXIAL_FORCE, "kN", profile["axial_force_kn"])
            comparison.picture.profile(key, contender.label, depth_column(profile["depth_m"]), force)  # type: ignore[arg-type]
            series.append(Series(profile=key, x="axial_force_kn", y="depth_m", label=contender.label))
    if series:
        comparison.picture.plot(AXIAL_FORCE, *series)
    return comparison


def _downdrag_options(pile: Pile, given: DowndragAssumptions) -> list[tuple[Text | None, str, dict[str, Any]]]:
    top_m = max(pile.head_depth_m, 0.0)
    if given.settling_bottom_m <= top_m:
        raise InputError.at("settling_bottom_m", _("Must be below the top, {depth} m.", depth=top_m))
    bottom_m = min(given.settling_bottom_m, pile.tip_depth_m)
    tip = {"tip_constants": "paper" if pile.construction == "driven" else "other-methods", "qd_kpa": given.qd_kpa}
    springs = {**tip, "ks_kn_m3": given.ks_kn_m3}
    one_layer = {
        **springs,
        # Relative to the ground at the tip, which matters for a friction pile.
        "surface_settlement_mm": given.surface_settlement_mm * (bottom_m - top_m) / (given.settling_bottom_m - top_m),
        "settling_length_m": (bottom_m - top_m) / pile.cos_batter,
    }
    points = [
        {"depth_m": top_m, "settlement_mm": given.surface_settlement_mm},
        {"depth_m": given.settling_bottom_m, "settlement_mm": 0},
    ]
    bounds = {**tip, "settling_bottom_m": bottom_m}
    return [
        (None, "downdrag-layered", {**springs, "ground_settlement": {"kind": "table", "points": points}}),
        (None, "downdrag-takahashi", one_layer),
        (None, "downdrag-sawaguchi", one_layer),
        (_("Upper bound: total stress"), "downdrag-upper-bounds", {**bounds, "checked_bound": "total_stress"}),
        (
            _("Upper bound: effective stress"),
            "downdrag-upper-bounds",
            {**bounds, "checked_bound": "effective_stress", "beta": given.beta},
        ),
        (_("Upper bound: Zeevaert"), "downdrag-upper-bounds", {**bounds, "checked_bound": "zeevaert"}),
    ]


def compare_springs(case: Mapping[str, Any], head_load_kn: float | None) -> Comparison:
    columns = [
        Quantity(key="spring", label=_("Head spring"), unit="kN/m"),
        Quantity(key="head_settlement_mm", label=_("Settlement under the long-term load"), unit="mm"),
    ]
    load = {"head_load_kn": head_load_kn} if head_load_kn else {}
    contenders = [
        Contender(
            _("{curves}: secant at 10 mm", curves=label),
            "load-transfer",
            {**load, "curves": curves},
            ("spring_at_10mm_kn_m", "head_settlement_mm"),
        )
        for curves, label in CURVE_LABELS.items()
        if curves != "custom"
    ] + [
        Contender(get_method(method).title, method, load, (key, "head_settlement_mm"))
        for method, key in (("head-spring-simple", "k_th_mod_kn_m"), ("head-spring-long-term", "spring_kn_m"))
    ]
    comparison, series = Comparison(columns, contenders), []
    for index, contender in enumerate(contenders):
        contender.run(case)
        if contender.result:
            loads_kn, settlements_mm = zip(*_load_curve(contender.result, contender.keys[0]), strict=True)
            key, load_column = f"method_{index}", Column("load_kn", LOAD, "kN", loads_kn)
            settlement_column = Column("settlement_mm", SETTLEMENT, "mm", settlements_mm)
            comparison.picture.profile(key, contender.label, load_column, settlement_column)
            series.append(Series(profile=key, x="load_kn", y="settlement_mm", label=contender.label))
    if series:
        comparison.picture.plot(_("Load and settlement"), *series, y_down=True)
    return comparison


def _load_curve(result: Result, spring_key: str) -> list[tuple[Any, Any]]:
    """The computed curve where there is one, else the spring's straight line as far as 10 mm."""
    if result["method"] != "load-transfer":
        spring_kn_m: Any = result["summary"][spring_key]
        return [(0.0, 0.0), (spring_kn_m * 0.010, 10.0)]
    curve: Mapping[str, list[Any]] = result["profiles"][result["layout"]["plots"][0]["series"][0]["profile"]]
    return [
        point for point in zip(curve["load_kn"], curve["settlement_mm"], strict=True) if point[1] <= SPRINGS_DRAWN_TO_MM
    ]
