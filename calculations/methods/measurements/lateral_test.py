"""kh from a lateral load test, through Chang's closed form (Takahashi 1985, §11.2e)."""

from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import brentq

from calculations.methods.bending.chang import LEAST_BETA_L
from calculations.methods.bending.lateral import LateralOptions
from calculations.methods.bending.options import END_LABELS
from calculations.methods.core.method import Case, Method
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.result import Series
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working
from calculations.methods.measurements.cycles import MAX_READINGS, Reading, envelope, excluded_field
from calculations.methods.measurements.gauges import as_built, section_at
from calculations.methods.measurements.prediction import predict
from foundations.domain.errors import InputError
from foundations.domain.schema import Model, choice, field, number
from foundations.domain.text import _

SOURCE = TAKAHASHI.section("11.2e")
BETA_RANGE_PER_M = (1e-5, 1e3)
Head = Literal["free", "no-rotation"]
# The head moves by H((1 + βh)³ + c)/(n·EI·β³), and the pile at the surface by H(1 + βh)/(m·EI·β³): c, n and m.
CHANG: dict[Head, tuple[float, int, int]] = {"free": (0.5, 3, 2), "no-rotation": (2, 12, 4)}


class LateralPoint(Model):
    load_kn: float = number(_("Lateral load"), "kN", ge=0, le=1e6)
    deflection_mm: float = number(_("Deflection of the head"), "mm", ge=-100, le=5000)
    excluded: bool = excluded_field()

    @property
    def reading(self) -> Reading:
        return Reading(self.load_kn, self.deflection_mm, self.excluded)


class LateralTestOptions(Model):
    points: tuple[LateralPoint, ...] = field(
        _("Readings"),
        min_length=1,
        max_length=MAX_READINGS,
        hint=_("In the order in which they were taken, in one direction. The load acts at the pile's head."),
    )
    head: Head = choice(_("Head condition"), {key: END_LABELS[key] for key in CHANG}, default="free")
    reference_mm: float = number(
        _("Deflection at the ground for kh"),
        "mm",
        default=10.0,
        ge=0.01,
        le=1000,
        hint=_("kh falls as the pile moves. Choose the deflection that the design expects."),
    )


class Stage(NamedTuple):
    load_kn: float
    head_mm: float
    ground_mm: float
    beta: float
    kh_kn_m3: float


class UniformPile(NamedTuple):
    head: Head
    rigidity_kn_m2: float
    width_m: float
    free_length_m: float

    def head_mm(self, load_kn: float, beta: float) -> float:
        c, n, _m = CHANG[self.head]
        return 1000 * load_kn * ((1 + beta * self.free_length_m) ** 3 + c) / (n * self.rigidity_kn_m2 * beta**3)

    def stage(self, load_kn: float, head_mm: float) -> Stage | None:
        """None where no ground, however stiff or soft, gives this deflection."""
        softest, stiffest = BETA_RANGE_PER_M
        if not self.head_mm(load_kn, stiffest) < head_mm < self.head_mm(load_kn, softest):
            return None
        beta = brentq(lambda trial: self.head_mm(load_kn, trial) - head_mm, softest, stiffest, maxiter=300)
        ground_mm = (
            1000 * load_kn * (1 + beta * self.free_length_m) / (CHANG[self.head][2] * self.rigidity_kn_m2 * beta**3)
        )
        return Stage(load_kn, head_mm, ground_mm, beta, 4 * self.rigidity_kn_m2 * beta**4 / self.width_m)


def compute(case: Case[LateralTestOptions], work: Working) -> None:
    pile, options = as_built(case.require_pile()), case.options
    work.section(_("Pile"))
    index = section_at(pile, 0.0)
    free_m = work.step("h", _("Length above the ground"), pile.length_m - pile.embedded_length_m, "m")
    rigidity = PileSteps(pile, work).flexural_rigidity_kn_m2(index)
    uniform = UniformPile(options.head, rigidity, pile.sections[index].diameter_m, free_m)
    stages = _stages(uniform, options, work)
    chosen = _write_reference(uniform, stages, options.reference_mm, work)

    if (beta_l := chosen.beta * pile.embedded_length_m) < LEAST_BETA_L:
        work.warn(
            _("βL is {value:.2f}, below 3: the tip condition matters, and Chang's form is only a guide.", value=beta_l)
        )
    if len(pile.sections) > 1:
        work.warn(_("The whole pile is taken to have the rigidity of section {number}.", number=index + 1))
    if pile.batter_deg:
        work.warn(_("The pile is battered, and is treated as vertical."))
    work.warn(
        _(
            "This kh is a mean over the top {depth:.1f} m of ground, and says little of what lies below.",
            depth=1 / chosen.beta,
        )
    )
    if case.boring:
        loaded = LateralOptions(head=options.head, head_shear_kn=chosen.load_kn)
        if predicted := predict(case, "lateral", loaded, work):
            reference_mm = predicted["profiles"]["pile"]["deflection_mm"][0]
            work.second_opinion(_("Head deflection beside that from the log's kh"), chosen.head_mm, reference_mm, "mm")
    _draw(options, stages, work)


def _stages(uniform: UniformPile, options: LateralTestOptions, work: Working) -> list[Stage]:
    readings = [point.reading for point in options.points]
    found = {row: uniform.stage(*readings[row][:2]) for row in envelope(readings)}
    if not found:
        raise InputError.at("options.points", _("Too few points: at least one reading must carry a load."))
    if stiff := [row + 1 for row, stage in found.items() if stage is None]:
        message = _(
            "These rows give no kh, because the head moves less than it would in rigid ground: {rows}.", rows=stiff[:10]
        )
        if len(stiff) == len(found):
            raise InputError.at("options.points", message)
        work.warn(message)
    return [stage for stage in found.values() if stage]


def _write_reference(uniform: UniformPile, stages: list[Stage], reference_mm: float, work: Working) -> Stage:
    after = next((index for index, stage in enumerate(stages) if stage.ground_mm >= reference_mm), None)
    chosen = stages[-1 if after is None else after]
    if after:
        pair = np.array(stages[after - 1 : after + 1]).T
        between = (float(np.interp(reference_mm, pair[2], values)) for values in pair[:2])
        chosen = uniform.stage(*between) or chosen
    elif not np.isclose(chosen.ground_mm, reference_mm):
        message = _(
            "No two readings lie either side of {reference} mm at the ground, so kh is given at {nearest:.1f} mm. "
            "It is lower at a greater deflection.",
            reference=reference_mm,
            nearest=chosen.ground_mm,
        )
        work.warn(message)
    work.section(_("Chang's closed form"))
    c, n, m = CHANG[uniform.head]
    note = _("Between the two readings either side of the chosen deflection.") if after else None
    work.step("H", _("Lateral load"), chosen.load_kn, "kN", note=note)
    note = _("The value at which the next line gives the measured deflection.")
    work.step("β", _("Characteristic value"), chosen.beta, "1/m", source=SOURCE, origin="solved", note=note)
    inputs = {"H": chosen.load_kn, "β": chosen.beta, "h": uniform.free_length_m, "EI": uniform.rigidity_kn_m2}
    formula = f"1000 * H * ((1 + β * h)**3 + {c}) / ({n} * EI * β**3)"
    work.step("y_t", _("Deflection of the head"), chosen.head_mm, "mm", formula, inputs)
    formula = f"1000 * H * (1 + β * h) / ({m} * EI * β**3)"
    work.step("y_0", _("Deflection at the ground"), chosen.ground_mm, "mm", formula, inputs)
    label, inputs = (
        _("Lateral subgrade modulus kh"),
        {"EI": uniform.rigidity_kn_m2, "β": chosen.beta, "B": uniform.width_m},
    )
    work.step("k_h", label, chosen.kh_kn_m3, "kN/m³", "4 * EI * β**4 / B", inputs, source=TAKAHASHI.eq("9.2"))
    work.report("kh_kn_m3", label, chosen.kh_kn_m3, "kN/m³")
    work.report("ground_deflection_mm", _("Deflection at the ground"), chosen.ground_mm, "mm")
    work.report("load_kn", _("Lateral load"), chosen.load_kn, "kN")
    work.report("beta_per_m", _("Characteristic value"), chosen.beta, "1/m")
    return chosen


def _draw(options: LateralTestOptions, stages: list[Stage], work: Working) -> None:
    load_kn, head_mm, ground_mm, beta, kh_kn_m3 = np.array(stages).T
    work.profile(
        "stages",
        _("kh at each load"),
        Column("load_kn", _("Lateral load"), "kN", load_kn),
        Column("deflection_mm", _("Deflection of the head"), "mm", head_mm),
        Column("ground_deflection_mm", _("Deflection at the ground"), "mm", ground_mm),
        Column("beta_per_m", _("Characteristic value"), "1/m", beta),
        Column("kh_kn_m3", _("Lateral subgrade modulus kh"), "kN/m³", kh_kn_m3),
    )
    points = options.points
    used = set(envelope([point.reading for point in points]))
    work.profile(
        "points",
        _("Readings"),
        Column("load_kn", _("Lateral load"), "kN", [point.load_kn for point in points]),
        Column("deflection_mm", _("Deflection of the head"), "mm", [point.deflection_mm for point in points]),
        Column(
            "used_kn", _("On the loading curve"), "kN", [p.load_kn if i in used else None for i, p in enumerate(points)]
        ),
        Column("excluded_kn", _("Left out"), "kN", [point.load_kn if point.excluded else None for point in points]),
    )
    series = [
        Series(profile="points", x="deflection_mm", y="load_kn", label=_("Measured"), style="dashed"),
        Series(profile="points", x="deflection_mm", y="used_kn", label=_("On the loading curve"), style="points"),
    ]
    if any(point.excluded for point in points):
        series.append(Series(profile="points", x="deflection_mm", y="excluded_kn", label=_("Left out"), style="points"))
    work.plot(_("Load and deflection"), *series)
    work.plot(_("kh at each load"), Series(profile="stages", x="ground_deflection_mm", y="kh_kn_m3", style="points"))


METHOD = Method(
    name="lateral-test",
    title=_("Lateral load test"),
    purpose=_("The lateral subgrade modulus kh at each stage of a lateral load test."),
    family="measurements",
    sources=(TAKAHASHI,),
    options=LateralTestOptions,
    compute=compute,
    boring="optional",
)
