"""Deflection, shear and soil reaction from measured moments (Takahashi 1985, §10.3a)."""

from typing import Self

import numpy as np
from numpy.polynomial import Polynomial
from pydantic import model_validator

from calculations.methods.bending.outcome import beam_columns
from calculations.methods.core.method import Case, Method
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.result import Series
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working, depth_column
from calculations.methods.measurements.gauges import (
    MAX_GAUGES,
    as_built,
    gauge_depth_field,
    out_of_order,
    require_on_pile,
    section_at,
)
from calculations.solvers.arrays import Floats
from calculations.solvers.mesh import make_mesh, midpoints, peak
from foundations.domain.errors import InputError, refuse_if_any
from foundations.domain.pile import Pile
from foundations.domain.schema import Model, field, number
from foundations.domain.text import _

SOURCE = TAKAHASHI.section("10.3a")
# Shares of the greatest measured moment: a miss that makes a poor fit, and a peak that the gauges do not support.
POOR_FIT_SHARE = 0.05
OVERSHOOT_SHARE = 1.2


class MomentPoint(Model):
    depth_m: float = gauge_depth_field()
    moment_kn_m: float = number(_("Bending moment"), "kN·m", ge=-1e7, le=1e7)


class MomentProfileOptions(Model):
    points: tuple[MomentPoint, ...] = field(
        _("Moments, from the top down"),
        min_length=3,
        max_length=MAX_GAUGES,
        hint=_("M = EI·y″. Add a row of zero at a hinged or free end: nothing is computed beyond the rows."),
    )
    top_deflection_mm: float = number(_("Deflection at the first row"), "mm", default=0.0, ge=-5000, le=5000)
    top_slope_rad: float | None = number(
        _("Slope at the first row"),
        "rad",
        default=None,
        ge=-1,
        le=1,
        hint=_("Positive where the deflection grows downward. Empty takes no deflection at the last row instead."),
    )
    degree: int = number(_("Degree of the polynomial"), default=8, ge=2, le=12, advanced=True)

    @model_validator(mode="after")
    def _points_fix_the_polynomial(self) -> Self:
        refuse_if_any(out_of_order({row: point.depth_m for row, point in enumerate(self.points)}, "points"))
        # The straight line above the ground adds one condition, however many rows lie on it.
        count = sum(point.depth_m >= 0 for point in self.points) + (self.points[0].depth_m < 0)
        if count <= self.degree:
            message = _(
                "Too few points: a polynomial of degree {degree} needs {least} in the ground. "
                "Add rows or lower the degree.",
                degree=self.degree,
                least=self.degree + 1,
            )
            raise InputError.at("points", message)
        return self


def compute(case: Case[MomentProfileOptions], work: Working) -> None:
    pile, options = as_built(case.require_pile()), case.options
    gauges_m, measured = np.array([(point.depth_m, point.moment_kn_m) for point in options.points]).T
    require_on_pile(pile, gauges_m.tolist(), "options.points")
    work.section(_("Pile"))
    steps = PileSteps(pile, work)
    rigidities = [steps.flexural_rigidity_kn_m2(index) for index in range(len(pile.sections))]

    top_m, bottom_m = max(float(gauges_m[0]), 0.0), float(gauges_m[-1])
    depths_m = make_mesh(gauges_m[0], bottom_m, [0.0, *pile.section_depths_m], elements=300)
    at_gauges, at_nodes = (2 * (z - top_m) / (bottom_m - top_m) - 1 for z in (gauges_m, depths_m))
    basis = np.column_stack([_straight_above(Polynomial.basis(n), at_gauges) for n in range(options.degree + 1)])
    polynomial = Polynomial(np.linalg.lstsq(basis, measured)[0])
    work.section(_("Polynomial"))
    note = _("M = Σ cₙ·ξⁿ, where ξ runs from −1 at {top} m to 1 at {bottom} m.", top=top_m, bottom=bottom_m)
    for power, value in enumerate(np.asarray(polynomial.coef, float).tolist()):
        label = _("Coefficient of power {power}", power=power)
        work.step(f"c_{power}", label, value, "kN·m", source=SOURCE, origin="solved", note=None if power else note)

    half_m = (bottom_m - top_m) / 2 / pile.cos_batter
    moment = _straight_above(polynomial, at_nodes)
    shear = polynomial.deriv()(np.maximum(at_nodes, -1)) / half_m
    reaction = np.where(at_nodes < -1, 0.0, polynomial.deriv(2)(at_nodes) / half_m**2)
    rigidity = np.array([rigidities[section_at(pile, depth_m)] for depth_m in midpoints(depths_m)])
    deflection, slope = _integrate(pile, depths_m, midpoints(moment) / rigidity, options)
    columns = beam_columns(deflection, slope, moment, shear, reaction)
    work.profile("pile", _("Along the pile"), depth_column(depths_m), *columns)
    work.profile("gauges", _("Gauges"), depth_column(gauges_m), Column("moment_kn_m", _("Measured"), "kN·m", measured))

    greatest = peak(depths_m, np.abs(moment))
    miss = float(np.sqrt(np.mean((_straight_above(polynomial, at_gauges) - measured) ** 2)))
    work.report("max_deflection_mm", _("Greatest deflection"), 1000 * np.abs(deflection).max(), "mm")
    work.report("max_moment_kn_m", _("Greatest bending moment"), greatest.value, "kN·m")
    work.report("max_shear_kn", _("Greatest shear"), np.abs(shear).max(), "kN")
    work.report("max_moment_depth_m", _("Depth of the greatest moment"), greatest.position, "m")
    work.report("bottom_deflection_mm", _("Deflection at the last row"), 1000 * deflection[-1], "mm")
    work.report("rms_error_kn_m", _("Root mean square miss in moment"), miss, "kN·m")
    largest = np.abs(measured).max()
    work.second_opinion(_("Greatest moment beside the greatest reading"), greatest.value, largest, "kN·m")
    work.warn(_("The soil reaction is a second derivative of the fit, and is unreliable, above all near the ends."))
    if miss > POOR_FIT_SHARE * largest or greatest.value > OVERSHOOT_SHARE * largest:
        work.warn(_("The polynomial strays from the readings. Change its degree, or keep to the length that bends."))
    _plot(work, columns)


def _straight_above(polynomial: Polynomial, position: Floats) -> Floats:
    """No ground loads the free length, so its moment is the tangent at the surface, position −1."""
    buried = np.maximum(position, -1.0)
    return np.asarray(polynomial(buried) + polynomial.deriv()(-1.0) * (position - buried))


def _integrate(pile: Pile, depths_m: Floats, curvature: Floats, options: MomentProfileOptions) -> tuple[Floats, Floats]:
    along_m = (depths_m - depths_m[0]) / pile.cos_batter
    slope = np.append(0.0, np.cumsum(curvature * np.diff(along_m)))
    deflection = options.top_deflection_mm / 1000 + np.append(0.0, np.cumsum(midpoints(slope) * np.diff(along_m)))
    top_slope = -deflection[-1] / along_m[-1] if options.top_slope_rad is None else options.top_slope_rad
    return deflection + top_slope * along_m, slope + top_slope


def _plot(work: Working, columns: list[Column]) -> None:
    work.plot(
        _("Bending moment"),
        Series(profile="pile", x="moment_kn_m", y="depth_m", label=_("Polynomial")),
        Series(profile="gauges", x="moment_kn_m", y="depth_m", label=_("Measured"), style="points"),
    )
    for column in columns:
        if column.key != "moment_kn_m":
            work.plot(column.label, Series(profile="pile", x=column.key, y="depth_m"))


METHOD = Method(
    name="moment-profile",
    title=_("Measured moment profile"),
    purpose=_("Deflection, shear and soil reaction from the moments measured along a pile."),
    family="measurements",
    sources=(TAKAHASHI,),
    options=MomentProfileOptions,
    compute=compute,
    boring="unused",
)
