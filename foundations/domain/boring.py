"""A borehole log as it stands in a case: layers, penetration tests and samples."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from foundations.domain.errors import Problem, refuse_if_any
from foundations.domain.schema import Model, choice, field, flag, number, words
from foundations.domain.text import Text, _

MAX_LAYERS = 500
MAX_TESTS = 2000
MAX_DEPTH_M = 2000
STANDARD_PENETRATION_MM = 300.0

Soil = Literal["fill", "sand", "gravel", "silt", "clay", "organic", "rock", "unknown"]
SoilGroup = Literal["sandy", "clayey", "organic", "fill"]

SOIL_LABELS: dict[Soil, Text] = {
    "fill": _("Fill"),
    "sand": _("Sand"),
    "gravel": _("Gravel"),
    "silt": _("Silt"),
    "clay": _("Clay"),
    "organic": _("Organic soil"),
    "rock": _("Rock"),
    "unknown": _("Unknown"),
}
GROUP_LABELS: dict[SoilGroup, Text] = {
    "sandy": _("Sandy"),
    "clayey": _("Clayey"),
    "organic": _("Organic soil"),
    "fill": _("Fill"),
}
_GROUPS: dict[Soil, SoilGroup] = {
    "fill": "fill",
    "sand": "sandy",
    "gravel": "sandy",
    "silt": "clayey",
    "clay": "clayey",
    "organic": "organic",
}


class Layer(Model):
    bottom_m: float = number(_("Bottom depth"), "m", gt=0, le=MAX_DEPTH_M)
    description: str = words(_("Soil name"), 4000, default="")
    soil: Soil = choice(_("Soil class"), SOIL_LABELS)
    behaves_as: SoilGroup | None = choice(
        _("Behaves as"), GROUP_LABELS, default=None, hint=_("Needed for rock and for an unknown soil.")
    )
    n_value: float | None = number(
        _("Design N"), default=None, ge=0, le=1000, hint=_("Replaces the mean of the layer's tests.")
    )
    qu_kpa: float | None = number(_("Unconfined strength qu"), "kPa", default=None, ge=0.1, le=500_000)
    unit_weight_kn_m3: float | None = number(_("Total unit weight γ"), "kN/m³", default=None, ge=5, le=35)
    mv_m2_kn: float | None = number(_("Compressibility mv"), "m²/kN", default=None, ge=1e-9, le=1)
    cv_m2_day: float | None = number(_("Consolidation coefficient cv"), "m²/day", default=None, ge=1e-7, le=1e4)
    kh_kn_m3: float | None = number(_("Lateral subgrade modulus kh"), "kN/m³", default=None, ge=0, le=1e8)
    friction_kpa: float | None = number(_("Limiting friction for capacity"), "kPa", default=None, ge=0, le=5000)
    drag_friction_kpa: float | None = number(_("Limiting friction for drag fm"), "kPa", default=None, ge=0, le=5000)
    no_support: bool = flag(_("Gives no support"), hint=_("For a liquefiable layer. It never reduces drag."))

    @property
    def group(self) -> SoilGroup | None:
        """None for rock and unknown soil until `behaves_as` says."""
        return self.behaves_as or _GROUPS.get(self.soil)


class SptRecord(Model):
    """One standard penetration test."""

    depth_m: float = number(_("Start depth"), "m", ge=0, le=MAX_DEPTH_M)
    blows: float = number(_("Blows"), ge=0, le=1000)
    penetration_mm: float = number(_("Penetration"), "mm", default=STANDARD_PENETRATION_MM, ge=0, le=20_000)

    @property
    def middle_m(self) -> float:
        # Rounded, so that 1.15 + 0.15 lies on a boundary at 1.3 and not just above it.
        return round(self.depth_m + 0.15, 6)

    def n_value(self, cap: float) -> float:
        if self.blows == 0:
            return 0.0
        if self.penetration_mm == 0:
            return cap
        return min(self.blows * STANDARD_PENETRATION_MM / self.penetration_mm, cap)


class Sample(Model):
    """Laboratory results. Methods read the layers; samples are the evidence for what the layers hold."""

    name: str = words(_("Sample"), 200, default="")
    top_m: float = number(_("Top depth"), "m", ge=0, le=MAX_DEPTH_M)
    bottom_m: float | None = number(_("Bottom depth"), "m", default=None, ge=0, le=MAX_DEPTH_M)
    qu_kpa: float | None = number(_("Unconfined strength qu"), "kPa", default=None, ge=0.1, le=500_000)
    unit_weight_kn_m3: float | None = number(_("Total unit weight γ"), "kN/m³", default=None, ge=5, le=35)
    void_ratio: float | None = number(_("Void ratio e"), default=None, gt=0, le=50)
    compression_index: float | None = number(_("Compression index Cc"), default=None, gt=0, le=50)
    yield_stress_kpa: float | None = number(_("Consolidation yield stress pc"), "kPa", default=None, gt=0, le=1e5)


class Boring(Model):
    name: str = words(_("Name"), 200, default="")
    ground_elevation_m: float | None = number(_("Ground elevation"), "m", default=None, ge=-11_000, le=9000)
    groundwater_depth_m: float | None = number(
        _("Water level below ground"),
        "m",
        default=None,
        ge=-200,
        le=MAX_DEPTH_M,
        hint=_("Negative above ground. Leave empty for dry ground."),
    )
    n_cap: float = number(_("Highest N"), default=60.0, ge=1, le=1000, hint=_("Refusals count as this N."))
    x_m: float | None = number(_("X (east)"), "m", default=None, ge=-1e8, le=1e8)
    y_m: float | None = number(_("Y (north)"), "m", default=None, ge=-1e8, le=1e8)
    latitude_deg: float | None = number(_("Latitude"), "°", default=None, ge=-90, le=90, advanced=True)
    longitude_deg: float | None = number(_("Longitude"), "°", default=None, ge=-180, le=180, advanced=True)
    water_readings_m: tuple[Annotated[float, Field(strict=True, ge=-200, le=MAX_DEPTH_M)], ...] = field(
        _("All water readings"), default=(), max_length=MAX_TESTS, advanced=True, extra={"x-unit": "m"}
    )
    layers: tuple[Layer, ...] = field(_("Layers"), max_length=MAX_LAYERS)
    spt: tuple[SptRecord, ...] = field(_("Penetration tests"), default=(), max_length=MAX_TESTS)
    samples: tuple[Sample, ...] = field(_("Samples"), default=(), max_length=MAX_TESTS, advanced=True)

    @model_validator(mode="after")
    def _layers_go_down(self) -> Self:
        refuse_if_any(
            Problem(
                f"layers[{index}].bottom_m",
                _(
                    "Layer {number} ends at {bottom} m, which is not below the layer above it ({above} m).",
                    number=index + 1,
                    bottom=layer.bottom_m,
                    above=above.bottom_m,
                ),
            )
            for index, (above, layer) in enumerate(zip(self.layers, self.layers[1:], strict=False), start=1)
            if layer.bottom_m <= above.bottom_m
        )
        return self

    @property
    def depth_m(self) -> float:
        return self.layers[-1].bottom_m if self.layers else 0.0
