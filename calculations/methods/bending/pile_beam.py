"""A pile in its ground as a beam on springs."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from calculations.methods.bending.options import BeamOptions
from calculations.methods.bending.subgrade import subgrade_moduli
from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.pile_steps import PileSteps
from calculations.solvers.arrays import Floats
from calculations.solvers.beam import HOLDS_DEFLECTION, Beam, BeamSolution, solve_beam
from calculations.solvers.errors import MechanismError, SolverError
from calculations.solvers.mesh import make_mesh, midpoints
from foundations.domain.errors import InputError
from foundations.domain.pile import Pile
from foundations.domain.text import _

# The solver is exact on any mesh; this β × length of an element keeps a peak between nodes within 0.1%.
ELEMENT_BETA_H = 0.15
MAX_ELEMENTS = 5000


def characteristic(spring_kn_m2: float, rigidity_kn_m2: float) -> float:
    """β, 1/m, for springs of B·kh (Takahashi 1985, eq. 9.2)."""
    return math.pow(spring_kn_m2 / (4 * rigidity_kn_m2), 0.25)


class PileBeam:
    """The mesh, and the rigidity and springs of its elements. Springs start at the depth `springs_from_m`."""

    def __init__(
        self,
        pile: Pile,
        ground: GroundSteps,
        options: BeamOptions,
        *,
        springs_from_m: float = 0.0,
        cuts_m: Iterable[float] = (),
        springs_only_support: bool = True,
    ) -> None:
        self.pile, self.options, self.work = pile, options, ground.work
        self.steps = PileSteps(pile, self.work)
        self.work.section(_("Pile"))
        rigidities = [self.steps.flexural_rigidity_kn_m2(index) for index in range(len(pile.sections))]

        self.work.section(_("Lateral springs"))
        pieces = pile.pieces(ground, [springs_from_m])
        sprung = [p.stratum if p.top_m + p.bottom_m > 2 * springs_from_m else None for p in pieces]
        moduli = subgrade_moduli(
            ground, filter(None, sprung), options.kh_kn_m3, springs_only_support=springs_only_support
        )
        kh_kn_m3 = np.array([moduli[stratum] if stratum else 0.0 for stratum in sprung])
        width_m = np.array([piece.section.diameter_m for piece in pieces])
        section = np.array([piece.section_index for piece in pieces])
        rigidity_kn_m2 = np.array(rigidities)[section]

        beta = max(map(characteristic, kh_kn_m3 * width_m, rigidity_kn_m2))
        elements = max(options.elements, min(math.ceil(beta * pile.length_m / ELEMENT_BETA_H), MAX_ELEMENTS))
        bottoms_m = [piece.bottom_m for piece in pieces[:-1]]
        self.depths_m = make_mesh(pile.head_depth_m, pile.tip_depth_m, [*bottoms_m, *cuts_m], elements)
        self.nodes_m = (self.depths_m - pile.head_depth_m) / pile.cos_batter
        piece = np.searchsorted(bottoms_m, midpoints(self.depths_m))
        self.kh_kn_m3, self.width_m = kh_kn_m3[piece], width_m[piece]
        self.section, self.rigidity_kn_m2 = section[piece], rigidity_kn_m2[piece]

    @property
    def spring_kn_m2(self) -> Floats:
        return np.asarray(self.kh_kn_m3 * self.width_m)

    def solve(
        self,
        *,
        load_kn_m: ArrayLike = 0.0,
        ground_displacement_m: ArrayLike = 0.0,
        head_shear_kn: float = 0.0,
        head_moment_kn_m: float = 0.0,
    ) -> BeamSolution:
        options = self.options
        if options.head_displacement_mm and options.head not in HOLDS_DEFLECTION:
            message = _("Only a hinged or fixed head can be given a displacement.")
            raise InputError.at("options.head_displacement_mm", message)
        beam = Beam(
            self.nodes_m,
            self.rigidity_kn_m2,
            self.spring_kn_m2,
            load_kn_m,
            ground_displacement_m,
            options.head,
            options.tip,
        )
        displacement_m = options.head_displacement_mm / 1000
        try:
            return solve_beam(
                beam, head_shear=head_shear_kn, head_moment=head_moment_kn_m, head_displacement=displacement_m
            )
        except MechanismError as error:
            message = _("No ground holds the pile sideways, and neither do its ends. Give kh, or hold the ends.")
            raise InputError.at("options.tip", message) from error
        except SolverError as error:
            message = _("The pile is too flexible for springs this stiff. Check its flexural rigidity and kh.")
            raise InputError.at("pile.sections", message) from error
