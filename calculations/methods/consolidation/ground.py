"""A log's compressible layers under a wide load."""

from dataclasses import dataclass
from itertools import groupby
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Working
from calculations.solvers.arrays import Floats
from calculations.solvers.consolidation import consolidate
from calculations.solvers.mesh import midpoints
from foundations.domain.errors import InputError
from foundations.domain.ground import Stratum
from foundations.domain.schema import Model, choice, number
from foundations.domain.text import _
from foundations.domain.units import WATER_KN_M3

# Depths closer than this share a node: a shorter element would cost the solver digits.
NODE_GAP_M = 1e-4


class ConsolidationOptions(Model):
    surcharge_kpa: float = number(
        _("Surcharge"), "kPa", default=0.0, ge=0, le=5000, hint=_("A wide load, placed at once. 1 m of fill is 18 kPa.")
    )
    water_lowering_m: float = number(
        _("Lowering of the water table"),
        "m",
        default=0.0,
        ge=0,
        le=200,
        hint=_("From the log's water level. The head falls by as much in every draining layer."),
    )
    days: float | None = number(
        _("Time since loading"), "days", default=None, ge=0, le=1e7, hint=_("Empty means the end of consolidation.")
    )
    drainage: Literal["both", "top"] = choice(
        _("Drainage"),
        {"both": _("Top and bottom"), "top": _("Top only")},
        default="both",
        hint=_("Top only seals the underside of the lowest compressible layer."),
    )
    solution: Literal["exact", "equivalent-thickness"] = choice(
        _("Solution for touching layers"),
        {"exact": _("Exact"), "equivalent-thickness": _("Equivalent thickness (approximate)")},
        default="exact",
        advanced=True,
    )

    @model_validator(mode="after")
    def _has_a_load(self) -> Self:
        if not self.water_lowering_m and "surcharge_kpa" not in self.model_fields_set:
            raise InputError.at("surcharge_kpa", _("Give a surcharge or a lowering of the water table."))
        return self

    @property
    def elapsed_days(self) -> float:
        return np.inf if self.days is None else self.days


@dataclass(frozen=True)
class GroundState:
    """Values by depth, with one more axis in front if there were several times."""

    settlement_m: Floats
    excess_pressure_kpa: Floats


@dataclass(frozen=True)
class ConsolidatingGround:
    options: ConsolidationOptions
    strata: tuple[Stratum, ...]
    """The compressible ones."""
    water_before_m: float
    water_after_m: float

    @property
    def systems(self) -> list[list[Stratum]]:
        """The runs of touching layers."""
        runs = groupby(enumerate(self.strata), key=lambda pair: pair[1].index - pair[0])
        return [[stratum for _place, stratum in run] for _gap, run in runs]

    @property
    def corners_m(self) -> Floats:
        """The depths at which the soil or the slope of the load changes."""
        edges_m = np.unique([(stratum.top_m, stratum.bottom_m) for stratum in self.strata])
        return _with_depths(edges_m, np.array([self.water_before_m, self.water_after_m]))

    def load_kpa(self, depths_m: ArrayLike) -> Floats:
        """The final rise in effective stress."""
        drop_m = np.clip(np.asarray(depths_m, float), self.water_before_m, self.water_after_m) - self.water_before_m
        return np.asarray(self.options.surcharge_kpa + WATER_KN_M3 * drop_m)

    def mean_load_kpa(self, stratum: Stratum) -> float:
        depths_m = np.clip(self.corners_m, stratum.top_m, stratum.bottom_m)
        return float(midpoints(self.load_kpa(depths_m)) @ np.diff(depths_m) / stratum.thickness_m)

    def state(self, depths_m: ArrayLike, days: ArrayLike | None = None) -> GroundState:
        """The ground at a list of depths, at `days` or else at the time in the options."""
        depths_m = np.atleast_1d(np.asarray(depths_m, float))
        nodes_m = _with_depths(self.corners_m, depths_m)
        middles_m = midpoints(nodes_m)
        mv, cv = np.zeros_like(middles_m), np.ones_like(middles_m)
        for stratum in self.strata:
            inside = (stratum.top_m <= middles_m) & (middles_m < stratum.bottom_m)
            mv[inside], cv[inside] = stratum.layer.mv_m2_kn, stratum.layer.cv_m2_day
        # Layers that share one mv·√cv drain exactly as one layer whose parts are stretched by 1/√cv.
        draining_mv = mv if self.options.solution == "exact" else (mv > 0) / np.sqrt(cv)
        times = self.options.elapsed_days if days is None else days
        both = self.options.drainage == "both"
        solved = consolidate(nodes_m, draining_mv, cv, self.load_kpa(nodes_m), times, bottom_drained=both)
        compression_m = np.maximum(-np.diff(solved.settlement), 0.0) * mv / np.where(mv > 0, draining_mv, 1.0)
        settlement_m = np.zeros_like(solved.settlement)
        settlement_m[..., :-1] = compression_m[..., ::-1].cumsum(axis=-1)[..., ::-1]
        return GroundState(
            np.apply_along_axis(lambda row: np.interp(depths_m, nodes_m, row), -1, settlement_m),
            np.apply_along_axis(lambda row: np.interp(depths_m, nodes_m, row, right=0.0), -1, solved.pressure),
        )

    def final_compression_mm(self, stratum: Stratum) -> float:
        return 1000 * (stratum.layer.mv_m2_kn or 0.0) * self.mean_load_kpa(stratum) * stratum.thickness_m

    def draining_faces(self, system: list[Stratum]) -> int:
        return 1 if self.options.drainage == "top" and system[-1] is self.strata[-1] else 2

    def drainage_path_m(self, system: list[Stratum]) -> float:
        """The longest way out of a system, in thickness of its first layer's soil."""
        thickness_m = sum(s.thickness_m * (cv_of(system[0]) / cv_of(s)) ** 0.5 for s in system)
        return float(thickness_m / self.draining_faces(system))

    def days_for_curves(self, count: int) -> Floats:
        """Times in even ratios, from early in the quickest system to the end of the slowest, and the chosen time."""
        spans = [self.drainage_path_m(system) ** 2 / cv_of(system[0]) for system in self.systems]
        chosen = [self.options.days] if self.options.days else []
        return np.unique([*np.geomspace(min(spans) / 1000, max(spans) * 5, count), *chosen])


def cv_of(stratum: Stratum) -> float:
    return stratum.layer.cv_m2_day or 0.0


def _with_depths(nodes_m: Floats, depths_m: Floats) -> Floats:
    """The nodes, and those depths between the first and the last that are not next to one."""
    extra_m = np.unique(np.round(depths_m / NODE_GAP_M)) * NODE_GAP_M
    extra_m = extra_m[(extra_m > nodes_m[0]) & (extra_m < nodes_m[-1])]
    below = np.searchsorted(nodes_m, extra_m)
    clear = np.minimum(nodes_m[below] - extra_m, extra_m - nodes_m[below - 1]) > NODE_GAP_M / 2
    return np.union1d(nodes_m, extra_m[clear])


def write_consolidation(
    options: ConsolidationOptions, ground: GroundSteps, work: Working, path: str
) -> ConsolidatingGround:
    """Write the load, each layer's final compression and the settlement reached. `path` leads to the options."""
    strata = _compressible(ground, work)
    before_m = after_m = 0.0
    work.step("q", _("Surcharge"), options.surcharge_kpa, "kPa")
    if options.water_lowering_m:
        if ground.boring.groundwater_depth_m is None:
            raise InputError.at(f"{path}.water_lowering_m", _("The log has no water level to lower."))
        level_m = ground.water_depth_m() or 0.0
        work.step("Δh", _("Lowering of the water table"), options.water_lowering_m, "m")
        before_m, after_m = max(level_m, 0.0), max(level_m + options.water_lowering_m, 0.0)
    clay = ConsolidatingGround(options, strata, before_m, after_m)

    finals_mm = [_write_final_compression(clay, stratum, work) for stratum in strata]
    final_mm = work.step("S_f", _("Final settlement"), sum(finals_mm), "mm", "sum(S_i)", {"S_i": finals_mm})
    if options.days is None:
        work.finding("t", _("Time since loading"), _("The end of consolidation"))
        return clay
    work.step("t", _("Time since loading"), options.days, "days")
    surface_mm = 1000 * float(clay.state([0.0]).settlement_m[0])
    source, note = None, _("Terzaghi's equation, with pressure and flow continuous between touching layers.")
    if options.solution == "equivalent-thickness":
        work.cite(TAKAHASHI)
        source, note = TAKAHASHI.section("11.3b"), _("Terzaghi's equation, on thicknesses scaled by 1/√cv.")
    work.step("S_0", _("Settlement of the surface"), surface_mm, "mm", origin="solved", source=source, note=note)
    if final_mm:
        inputs = {"S_0": surface_mm, "S_f": final_mm}
        work.step("U", _("Degree of consolidation"), surface_mm / final_mm, "", "S_0 / S_f", inputs)
    return clay


def _compressible(ground: GroundSteps, work: Working) -> tuple[Stratum, ...]:
    strata = tuple(s for s in ground.strata if s.layer.mv_m2_kn and s.layer.cv_m2_day)
    if not strata:
        raise InputError.at("boring.layers", _("No layer has both mv and cv. Enter them for the layers that settle."))
    doubtful = [
        s.name
        for s in ground.strata
        if s not in strata and (s.layer.mv_m2_kn or s.layer.cv_m2_day or s.layer.group in ("clayey", "organic"))
    ]
    if doubtful:
        work.warn(_("Without both mv and cv, these drain freely and do not compress: {layers}.", layers=doubtful))
    return strata


def _write_final_compression(clay: ConsolidatingGround, stratum: Stratum, work: Working) -> float:
    load_kpa, mv = clay.mean_load_kpa(stratum), stratum.layer.mv_m2_kn or 0.0
    if clay.options.water_lowering_m:
        inputs = {"q": clay.options.surcharge_kpa, "Δh_bar": (load_kpa - clay.options.surcharge_kpa) / WATER_KN_M3}
        label = _("Rise in effective stress in {layer}", layer=stratum.name)
        note = _("With the mean fall of the pressure head over the layer.")
        work.step(f"Δp_{stratum.number}", label, load_kpa, "kPa", "q + 9.80665 * Δh_bar", inputs, note=note)
    return work.step(
        f"S_{stratum.number}",
        _("Final compression of {layer}", layer=stratum.name),
        clay.final_compression_mm(stratum),
        "mm",
        "1000 * m_v * Δp * H",
        {"m_v": mv, "Δp": load_kpa, "H": stratum.thickness_m},
    )
