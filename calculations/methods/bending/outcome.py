"""What every bending method reports: peaks, stresses, profiles and plots."""

import numpy as np

from calculations.methods.bending.pile_beam import PileBeam
from calculations.methods.core.result import Mark, Series
from calculations.methods.core.sources import TAKAHASHI
from calculations.methods.core.working import Column, Working, depth_column
from calculations.solvers.arrays import Floats
from calculations.solvers.beam import BeamSolution, element_ends
from calculations.solvers.mesh import Peak, peak
from foundations.domain.text import _

# Beyond this share of the diameter, ground is known to be softer than linear springs.
LINEAR_SHARE = 0.1


def write_outcome(beam: PileBeam, solution: BeamSolution, *extra: Column) -> Peak:
    """Write the results, with `extra` columns in the profile `pile`. Returns the greatest moment."""
    work = beam.work
    work.section(_("Bending"))
    moment = _greatest_moment(beam, solution, slice(None))
    deflection_mm = 1000 * peak(beam.depths_m, np.abs(solution.deflection)).value
    shear_kn = float(np.abs(solution.shear).max())
    for key, symbol, label, value, unit in (
        ("max_moment_kn_m", "M_max", _("Greatest bending moment"), moment.value, "kN·m"),
        ("max_moment_depth_m", "z_M", _("Depth of the greatest moment"), moment.position, "m"),
        ("max_deflection_mm", "y_max", _("Greatest deflection"), deflection_mm, "mm"),
        ("max_shear_kn", "Q_max", _("Greatest shear"), shear_kn, "kN"),
        ("head_deflection_mm", "y_0", _("Deflection of the head"), 1000 * solution.deflection[0], "mm"),
        ("head_moment_kn_m", "M_0", _("Moment at the head"), solution.moment[0], "kN·m"),
        ("head_shear_kn", "Q_0", _("Shear at the head"), solution.shear[0], "kN"),
    ):
        work.report(
            key, label, work.step(symbol, label, value, unit, source=TAKAHASHI.eq("9.1"), origin="solved"), unit
        )
    _check_stresses(beam, solution)
    if beam.options.deflection_limit_mm is not None:
        work.check("deflection", _("Greatest deflection"), deflection_mm, beam.options.deflection_limit_mm, "mm")
    work.second_opinion(_("Equilibrium residual"), solution.residual, unit="kN")
    _write_profiles(beam, solution, extra)
    _plot(work, solution, moment, beam.depths_m)
    return moment


def warn_of_large_movement(beam: PileBeam, relative_m: Floats) -> None:
    """`relative_m` is the pile's movement against the ground, at the nodes."""
    shares = np.abs(element_ends(relative_m)).max(axis=1) / beam.width_m
    share = float(shares.max(where=beam.kh_kn_m3 > 0, initial=0.0))
    if share > LINEAR_SHARE:
        beam.work.warn(
            _(
                "The pile moves against the ground by {percent:.0f}% of its diameter. "
                "The springs are linear, but real ground softens and yields at such a movement.",
                percent=100 * share,
            )
        )


def _greatest_moment(beam: PileBeam, solution: BeamSolution, nodes: slice) -> Peak:
    """At a node, or where the shear passes zero. A parabola through nodes would miss a peak beside a load's end."""
    depths_m, moment, shear = beam.depths_m[nodes], solution.moment[nodes], solution.shear[nodes]
    upper = np.flatnonzero(shear[:-1] * shear[1:] < 0)
    lower, lengths_m = upper + 1, np.diff(beam.nodes_m[nodes])[upper]
    t = shear[upper] / (shear[upper] - shear[lower])
    # The cubic that has the moment and its slope, the shear, at both ends of the element.
    between = moment[upper] + (moment[lower] - moment[upper]) * t**2 * (3 - 2 * t)
    between += lengths_m * t * (1 - t) * (shear[upper] * (1 - t) - shear[lower] * t)
    places_m = np.append(depths_m, depths_m[upper] + t * (depths_m[lower] - depths_m[upper]))
    sizes = np.abs(np.append(moment, between))
    top = int((sizes >= sizes.max() * (1 - 1e-12)).argmax())
    return Peak(float(places_m[top]), float(sizes[top]))


def _check_stresses(beam: PileBeam, solution: BeamSolution) -> None:
    work, options = beam.work, beam.options
    work.section(_("Pile stress"))
    if options.head_load_kn is None and not options.drag_force_kn:
        work.warn(_("No axial force is given, so the stress is that of bending alone."))
    inputs = {"W": options.head_load_kn or 0.0, "P_n": options.drag_force_kn}
    # Drag is absent at the head, so it must not relieve a pile in tension.
    axial_kn = max(abs(inputs["W"]), inputs["W"] + inputs["P_n"])
    note = _("Taken as acting along the whole pile.")
    work.step("N", _("Axial force"), axial_kn, "kN", "max(abs(W), W + P_n)", inputs, note=note)
    stresses_kpa = []
    for index in np.unique(beam.section).tolist():
        elements = np.flatnonzero(beam.section == index)
        nodes = slice(elements[0], elements[-1] + 2)
        moment_kn_m = _greatest_moment(beam, solution, nodes).value
        stresses_kpa.append(beam.steps.check_stress(index, axial_kn, moment_kn_m))
    work.report("max_stress_kpa", _("Greatest pile stress"), max(stresses_kpa), "kPa")


def beam_columns(deflection_m: Floats, slope: Floats, moment: Floats, shear: Floats, reaction: Floats) -> list[Column]:
    return [
        Column("deflection_mm", _("Deflection"), "mm", 1000 * deflection_m),
        Column("slope_rad", _("Slope"), "rad", slope),
        Column("moment_kn_m", _("Bending moment"), "kN·m", moment),
        Column("shear_kn", _("Shear"), "kN", shear),
        Column("reaction_kn_m", _("Soil reaction"), "kN/m", reaction),
    ]


def _write_profiles(beam: PileBeam, solution: BeamSolution, extra: tuple[Column, ...]) -> None:
    # A node on a boundary takes the reaction of the layer below.
    reaction_kn_m = np.append(solution.reaction[:, 0], solution.reaction[-1, 1])
    beam.work.profile(
        "pile",
        _("Along the pile"),
        depth_column(beam.depths_m),
        Column("along_m", _("Distance from the head"), "m", beam.nodes_m),
        *beam_columns(solution.deflection, solution.slope, solution.moment, solution.shear, reaction_kn_m),
        *extra,
    )
    properties = np.array([beam.kh_kn_m3, beam.spring_kn_m2, beam.rigidity_kn_m2])
    starts = np.flatnonzero(np.diff(properties, prepend=-1.0).any(axis=0))
    kh_kn_m3, spring_kn_m2, rigidity_kn_m2 = properties[:, starts].repeat(2, axis=1)
    beam.work.profile(
        "springs",
        _("Springs used"),
        depth_column(element_ends(beam.depths_m[np.append(starts, -1)]).ravel()),
        Column("kh_kn_m3", _("Lateral subgrade modulus kh"), "kN/m³", kh_kn_m3),
        Column("spring_kn_m2", _("Spring per metre of pile B·kh"), "kN/m²", spring_kn_m2),
        Column("flexural_rigidity_kn_m2", _("Flexural rigidity EI"), "kN·m²", rigidity_kn_m2),
    )


def _plot(work: Working, solution: BeamSolution, moment: Peak, depths_m: Floats) -> None:
    def along(key: str) -> Series:
        return Series(profile="pile", x=key, y="depth_m")

    signed_kn_m = np.copysign(moment.value, np.interp(moment.position, depths_m, solution.moment))
    mark = Mark(label=_("Greatest bending moment"), x=signed_kn_m, y=moment.position)
    work.plot(_("Bending moment"), along("moment_kn_m"), marks=[mark])
    deflections = [along("deflection_mm")]
    if "ground_displacement_mm" in work.result["profiles"]["pile"]:
        deflections[0]["label"] = _("Pile")
        deflections.append({**along("ground_displacement_mm"), "label": _("Ground"), "style": "dashed"})
    work.plot(_("Deflection"), *deflections)
    work.plot(_("Shear"), along("shear_kn"))
    work.plot(_("Soil reaction"), along("reaction_kn_m"))
    work.plot(_("Slope"), along("slope_rad"))
    work.plot(_("Springs used"), Series(profile="springs", x="kh_kn_m3", y="depth_m"))
