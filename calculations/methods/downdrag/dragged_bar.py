"""The layered downdrag problem as a bar on springs."""

from dataclasses import dataclass

import numpy as np

from calculations.methods.downdrag.forces import AxialForce, plunging
from calculations.methods.downdrag.stretches import Elements, Stretch, edges_m, slip_modulus_kn_m3
from calculations.methods.downdrag.tip import Tip
from calculations.methods.ground_settlement import SettlingGround
from calculations.solvers.arrays import Floats
from calculations.solvers.bar import Bar, BarSolution, solve_load
from calculations.solvers.errors import ConvergenceError, OverloadError
from calculations.solvers.mesh import make_mesh, midpoints
from calculations.solvers.springs import Springs
from foundations.domain.errors import InputError
from foundations.domain.pile import Pile
from foundations.domain.text import _

ELEMENTS = 120
# Extra nodes about the neutral point, in lengths of an element.
FINE_NODES = np.linspace(-1.5, 1.5, 25)


@dataclass(frozen=True)
class Equilibrium:
    """The springs are by element."""

    force: AxialForce
    solution: BarSolution
    perimeter_m: Floats
    limit_kpa: Floats
    modulus_kn_m3: Floats


@dataclass(frozen=True)
class DraggedBar:
    pile: Pile
    stretches: list[Stretch]
    rigidities_kn: list[float]
    tip: Tip
    settling: SettlingGround
    given_modulus_kn_m3: float | None
    strength_gain_ratio: float

    @property
    def gains_strength(self) -> bool:
        return bool(self.strength_gain_ratio or any(stretch.beta for stretch in self.stretches))

    def gain_ratio(self, depths_m: Floats, beta: Floats) -> Floats:
        """The rise of fm over that of the effective stress."""
        consolidating = np.zeros(len(depths_m), bool)
        for stratum in self.settling.clay.strata if self.settling.clay else ():
            consolidating |= (stratum.top_m <= depths_m) & (depths_m < stratum.bottom_m)
        return np.where(beta > 0, beta, self.strength_gain_ratio * consolidating)

    def solve(self, load_kn: float, elements: int = ELEMENTS) -> Equilibrium:
        """Under a large settlement the friction turns within one element, so a second pass refines that place."""
        head_m, tip_m = self.pile.head_depth_m, self.pile.tip_depth_m
        corners_m = [*edges_m(self.stretches), *self.pile.section_depths_m, *self.settling.kinks_m]
        coarse = self._solve_on(make_mesh(head_m, tip_m, corners_m, elements), load_kn)
        if coarse.force.neutral_m is None:
            return coarse
        step_m = (tip_m - head_m) / elements
        fine_m = coarse.force.neutral_m + step_m * FINE_NODES
        clear = np.abs(fine_m[:, None] - np.array(corners_m)).min(axis=1) > step_m / 50
        return self._solve_on(make_mesh(head_m, tip_m, [*corners_m, *fine_m[clear]], elements), load_kn)

    def solve_at(self, days: Floats, nodes_m: Floats, load_kn: float) -> BarSolution:
        """A batch, one for each time."""
        return solve_load(self._bar(nodes_m, days)[0], load_kn, strict=False)

    def varied(self, nodes_m: Floats, strength_factors: Floats) -> Bar:
        """A batch of bars, with the soil's fm multiplied by a row of factors, one for each element."""
        return self._bar(nodes_m, None, strength_factors)[0]

    def _solve_on(self, nodes_m: Floats, load_kn: float) -> Equilibrium:
        bar, *springs = self._bar(nodes_m, None)
        try:
            solution = solve_load(bar, load_kn)
        except OverloadError as error:
            raise plunging(error.capacity) from error
        except ConvergenceError as error:
            message = _("No equilibrium was found. The load may be too close to what the pile can carry.")
            raise InputError.at("options.head_load_kn", message) from error
        force_kn = solution.axial_force.copy()
        force_kn[0] = load_kn  # exactly: the solver's is off by its residual
        return Equilibrium(AxialForce.of(nodes_m, force_kn), solution, *springs)

    def _bar(
        self, nodes_m: Floats, days: Floats | None, strength_factors: Floats | float = 1.0
    ) -> tuple[Bar, Floats, Floats, Floats]:
        """The bar, with its perimeters, limiting frictions and slip moduli."""
        elements, middles_m, clay = Elements.of(self.stretches, nodes_m), midpoints(nodes_m), self.settling.clay
        soil_kpa = elements.soil_kpa * strength_factors
        ground_m = clay.state(nodes_m, days).settlement_m if clay else self.settling.settlement_m(nodes_m)
        if clay and self.gains_strength:
            rise_kpa = np.maximum(clay.load_kpa(middles_m) - clay.state(middles_m, days).excess_pressure_kpa, 0.0)
            soil_kpa = soil_kpa + self.gain_ratio(middles_m, elements.beta) * rise_kpa
        limit_kpa, modulus = np.minimum(soil_kpa, elements.coating_kpa), slip_modulus_kn_m3(soil_kpa)
        if self.given_modulus_kn_m3:
            modulus = np.where(elements.perimeter_m > 0, self.given_modulus_kn_m3, 0.0)
        sections = np.searchsorted(self.pile.section_depths_m[1:-1], middles_m)
        bar = Bar(
            nodes_m / self.pile.cos_batter,
            np.array(self.rigidities_kn)[sections],
            Springs.elastic_plastic(modulus, limit_kpa).scaled(elements.perimeter_m),
            Springs.elastic_plastic(self.tip.stiffness_kn_m, self.tip.resistance_kn),
            ground_settlement=ground_m,
        )
        return bar, elements.perimeter_m, limit_kpa, modulus
