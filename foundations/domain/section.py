"""A length of pile with one cross-section."""

import math
from typing import Literal, Self

from pydantic import model_validator

from foundations.domain.errors import Problem, refuse_if_any
from foundations.domain.schema import Model, choice, number
from foundations.domain.text import Text, _

Material = Literal["steel", "phc", "concrete"]

MATERIAL_LABELS: dict[Material, Text] = {"steel": _("Steel"), "phc": _("PHC"), "concrete": _("Concrete")}
USUAL_MODULUS_KPA: dict[Material, float] = {"steel": 2.05e8, "phc": 4.0e7, "concrete": 2.5e7}
MAX_DIAMETER_M = 12


def circle_area_m2(diameter_m: float) -> float:
    return math.pi * diameter_m**2 / 4


class Section(Model):
    length_m: float = number(_("Length"), "m", ge=0.01, le=300, hint=_("Along the pile's axis."))
    material: Material = choice(_("Material"), MATERIAL_LABELS)
    diameter_m: float = number(_("Outer diameter"), "m", ge=0.005, le=MAX_DIAMETER_M)
    wall_m: float | None = number(_("Wall"), "m", default=None, ge=0.0002, le=6, hint=_("Empty means solid."))
    node_diameter_m: float | None = number(_("Node diameter"), "m", default=None, ge=0.005, le=MAX_DIAMETER_M)
    strength_kpa: float | None = number(
        _("Stress limit"),
        "kPa",
        default=None,
        ge=100,
        le=2e6,
        hint=_("The stress checks compare with this. 1 N/mm² is 1000 kPa."),
    )
    bore_diameter_m: float | None = number(
        _("Bore diameter"),
        "m",
        default=None,
        ge=0.005,
        le=MAX_DIAMETER_M,
        advanced=True,
        hint=_("Default: the node diameter, plus 0.05 m if prebored."),
    )
    modulus_kpa: float | None = number(
        _("Young's modulus"),
        "kPa",
        default=None,
        ge=1e5,
        le=1e16,
        advanced=True,
        hint=_("Default: 2.05e8 (steel), 4.0e7 (PHC) or 2.5e7 (concrete)."),
    )
    flexural_rigidity_kn_m2: float | None = number(
        _("Flexural rigidity EI"), "kN·m²", default=None, ge=1e-4, le=1e14, advanced=True
    )
    corrosion_mm: float = number(
        _("Corrosion allowance"), "mm", default=0.0, ge=0, le=50, advanced=True, hint=_("Taken off the outer face.")
    )
    coating_friction_kpa: float | None = number(
        _("Friction through a slip coating"),
        "kPa",
        default=None,
        ge=0,
        le=500,
        advanced=True,
        hint=_("Empty means not coated. The coating limits friction both ways."),
    )

    @model_validator(mode="after")
    def _sizes_fit(self) -> Self:
        problems = []
        if self.wall_m is not None and self.wall_m > self.diameter_m / 2:
            message = _("The wall is thicker than the radius, {radius} m.", radius=self.diameter_m / 2)
            problems.append(Problem("wall_m", message))
        if self.corrosion_mm / 1000 >= (self.wall_m or self.diameter_m / 2):
            problems.append(Problem("corrosion_mm", _("The corrosion allowance takes the whole wall.")))
        if self.widest_m < self.diameter_m:
            message = _("The node is narrower than the shaft, {diameter} m.", diameter=self.diameter_m)
            problems.append(Problem("node_diameter_m", message))
        if self.bore_diameter_m is not None and self.bore_diameter_m < self.widest_m:
            message = _("The bore is narrower than the pile, {diameter} m.", diameter=self.widest_m)
            problems.append(Problem("bore_diameter_m", message))
        refuse_if_any(problems)
        return self

    @property
    def widest_m(self) -> float:
        """Do: the node diameter, else the outer diameter."""
        return self.node_diameter_m or self.diameter_m

    @property
    def is_nodular(self) -> bool:
        return self.widest_m > self.diameter_m

    @property
    def inner_diameter_m(self) -> float:
        return self.diameter_m - 2 * self.wall_m if self.wall_m else 0.0

    @property
    def corroded_diameter_m(self) -> float:
        return self.diameter_m - 2 * self.corrosion_mm / 1000

    @property
    def young_modulus_kpa(self) -> float:
        return self.modulus_kpa or USUAL_MODULUS_KPA[self.material]

    @property
    def area_m2(self) -> float:
        """The material's area, after corrosion."""
        return circle_area_m2(self.corroded_diameter_m) - circle_area_m2(self.inner_diameter_m)

    @property
    def second_moment_m4(self) -> float:
        return math.pi * (self.corroded_diameter_m**4 - self.inner_diameter_m**4) / 64

    @property
    def section_modulus_m3(self) -> float:
        return 2 * self.second_moment_m4 / self.corroded_diameter_m
