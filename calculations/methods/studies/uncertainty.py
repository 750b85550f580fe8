"""The inputs that the user marks as uncertain, and seeded samples of them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import field_validator, model_validator

from calculations.solvers.arrays import Floats
from foundations.domain.boring import MAX_LAYERS
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.ground import Ground, Stratum
from foundations.domain.schema import Model, field, number
from foundations.domain.text import Text, _

Kind = Literal["n", "qu", "ground_settlement"]
KINDS: tuple[Kind, ...] = ("n", "qu", "ground_settlement")

WITH_DOWNDRAG = {"analysis": ["downdrag-layered"]}
MAX_SAMPLES = 1_000_000
# Samples are drawn and solved this many at a time, which bounds the memory.
BATCH = 2000
# The column of factors that is always 1.
CERTAIN = 0


def _cov(label: Text, **options: Any) -> Any:
    return number(label, ge=0, le=2, **options)


class LayerUncertainty(Model):
    layer: int = number(_("Layer number"), ge=1, le=MAX_LAYERS)
    n_cov: float | None = _cov(_("Variation of N"), default=None)
    qu_cov: float | None = _cov(_("Variation of qu"), default=None)


class UncertaintyOptions(Model):
    n_cov: float = _cov(
        _("Variation of N"),
        default=0.3,
        hint=_("The standard deviation of each layer's N over its value. 0 means that it is certain."),
    )
    qu_cov: float = _cov(_("Variation of qu"), default=0.0, hint=_("Likewise for each clay."), when=WITH_DOWNDRAG)
    ground_settlement_cov: float = _cov(
        _("Variation of the ground's settlement"), default=0.0, hint=_("One factor on all depths."), when=WITH_DOWNDRAG
    )
    layers: tuple[LayerUncertainty, ...] = field(
        _("Variation by layer"),
        default=(),
        max_length=MAX_LAYERS,
        advanced=True,
        hint=_("These replace the values for all layers."),
    )
    layer_correlation: float = number(
        _("Correlation between layers"),
        default=0.0,
        ge=0,
        le=0.95,
        hint=_("At 0 the layers' errors partly cancel. Raise it for an error that they share, such as the hammer's."),
    )
    samples: int = number(_("Number of samples"), default=10_000, ge=100, le=MAX_SAMPLES)
    seed: int = number(
        _("Seed"), default=1, ge=0, le=2**32 - 1, advanced=True, hint=_("The same seed gives the same result.")
    )

    @field_validator("samples", mode="before")
    @classmethod
    def _job_is_not_too_large(cls, samples: object) -> object:
        if isinstance(samples, int | float) and samples > MAX_SAMPLES:
            raise InputError.at("", _("One run takes at most 1,000,000 samples. Ask for fewer."))
        return samples

    @model_validator(mode="after")
    def _each_layer_once(self) -> Self:
        numbers = [row.layer for row in self.layers]
        refuse_if_any(
            Problem(f"layers[{index}].layer", _("An earlier row already gives this layer."))
            for index, layer in enumerate(numbers)
            if layer in numbers[:index]
        )
        return self


class Variable(NamedTuple):
    """A lognormal factor, of mean 1, on one input."""

    kind: Kind
    stratum: Stratum | None
    label: Text
    cov: float

    @property
    def sigma(self) -> float:
        return math.sqrt(math.log1p(self.cov**2))


@dataclass(frozen=True)
class SampledN:
    """N-values that each follow a column of factors, up to the log's highest N."""

    columns: list[int]
    design: list[float]
    cap: float

    def values(self, factors: Floats) -> Floats:
        return np.asarray(np.minimum(factors[:, self.columns] * self.design, np.maximum(self.design, self.cap)))


@dataclass(frozen=True)
class MeanN:
    parts: SampledN
    weights: list[float]

    def values(self, factors: Floats) -> Floats:
        return np.asarray(self.parts.values(factors) @ self.weights / sum(self.weights))

    @property
    def design(self) -> float:
        return float(np.average(self.parts.design, weights=self.weights))


class UncertainInputs:
    """Hands out a column of factors for each uncertain input that a model turns out to use."""

    def __init__(self, options: UncertaintyOptions, ground: Ground) -> None:
        self.options, self.ground = options, ground
        self.variables: list[Variable] = []
        self._by_layer = {row.layer: row for row in options.layers}
        refuse_if_any(
            Problem(f"options.layers[{index}].layer", _("The log has only {count} layers.", count=len(ground.strata)))
            for index, row in enumerate(options.layers)
            if row.layer > len(ground.strata)
        )

    def n_of(self, stratum: Stratum) -> int:
        return self.column("n", _("N of {layer}", layer=stratum.name), stratum)

    def column(self, kind: Kind, label: Text, stratum: Stratum | None = None) -> int:
        cov = getattr(self._by_layer.get(stratum.number) if stratum else None, f"{kind}_cov", None)
        variable = Variable(kind, stratum, label, getattr(self.options, f"{kind}_cov") if cov is None else cov)
        if not variable.cov:
            return CERTAIN
        if variable not in self.variables:
            self.variables.append(variable)
        return 1 + self.variables.index(variable)

    def sampled_n(self, columns: list[int], design: list[float]) -> SampledN:
        return SampledN(columns, design, self.ground.boring.n_cap)

    def tip_n(self, window_m: tuple[float, float], given: float | None, *, half_at_m: float | None = None) -> MeanN:
        """The mean over a window, or the average of that and the N at one depth. A given N has its own factor."""
        if given is not None:
            return MeanN(self.sampled_n([self.column("n", _("N at the tip"))], [given]), [1.0])
        steps = self.ground.n_steps(*window_m)
        weights = [step.bottom_m - step.top_m for step in steps]
        if half_at_m is not None:
            steps, weights = [*steps, self.ground.n_step_at(half_at_m)], [*weights, sum(weights)]
        columns = [self.n_of(step.stratum) if step.n_value else CERTAIN for step in steps]
        return MeanN(self.sampled_n(columns, [step.n_value for step in steps]), weights)

    def deviates(self) -> Iterator[Floats]:
        """Batches of standard normal deviates, a column a variable. Every pass gives the same ones."""
        generator, shared = np.random.default_rng(self.options.seed), self.options.layer_correlation
        kinds = [KINDS.index(variable.kind) for variable in self.variables]
        for start in range(0, self.options.samples, BATCH):
            drawn = generator.standard_normal((min(BATCH, self.options.samples - start), len(KINDS) + len(kinds)))
            yield math.sqrt(shared) * drawn[:, kinds] + math.sqrt(1 - shared) * drawn[:, len(KINDS) :]

    def factors(self) -> Iterator[Floats]:
        sigmas = np.array([variable.sigma for variable in self.variables])
        for deviates in self.deviates():
            yield np.insert(np.exp(sigmas * deviates - sigmas**2 / 2), CERTAIN, 1.0, axis=1)
