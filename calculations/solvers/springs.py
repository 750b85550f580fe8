"""Nonlinear springs without memory. One law covers hyperbolic, elastic-plastic and linear ones."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from calculations.solvers.arrays import Floats


@dataclass(frozen=True)
class Springs:
    """Springs with force = stiffness·s / (1 + softening·|s|), cut off at ±limit, for a movement s.

    Build them with `hyperbolic`, `elastic_plastic` or `linear`. The arguments broadcast against each other.
    A spring whose stiffness or limit is at or below zero carries nothing.
    """

    stiffness: Floats
    softening: Floats
    limit: Floats

    @classmethod
    def hyperbolic(cls, stiffness: ArrayLike, asymptote: ArrayLike, cut_off: ArrayLike = 1.0) -> Self:
        """f = s/(a + b·s), with `stiffness` 1/a and `asymptote` 1/b, and at most `cut_off` × the asymptote."""
        stiffness, asymptote = np.asarray(stiffness, float), np.asarray(asymptote, float)
        absent = (stiffness <= 0) | (asymptote <= 0)
        stiffness = np.where(absent, 0.0, stiffness)
        softening = stiffness / np.where(absent, 1.0, asymptote)
        return cls(stiffness, softening, np.where(absent, 0.0, asymptote * np.asarray(cut_off, float)))

    @classmethod
    def elastic_plastic(cls, stiffness: ArrayLike, limit: ArrayLike) -> Self:
        """f = k·s, up to ±`limit`."""
        stiffness, limit = np.asarray(stiffness, float), np.asarray(limit, float)
        absent = np.minimum(stiffness, limit) <= 0
        return cls(np.where(absent, 0.0, stiffness), np.zeros(()), np.where(absent, 0.0, limit))

    @classmethod
    def linear(cls, stiffness: ArrayLike) -> Self:
        """f = k·s, without limit."""
        return cls.elastic_plastic(stiffness, np.inf)

    def scaled(self, factor: ArrayLike) -> Self:
        """The same curves with every force multiplied, as from a stress to a force by a perimeter or an area."""
        factor = np.asarray(factor, float)
        return type(self)(self.stiffness * factor, self.softening, np.where(factor == 0, 0.0, self.limit) * factor)

    def force(self, movement: ArrayLike) -> Floats:
        """The force at a movement."""
        movement = np.asarray(movement, float)
        unlimited = self.stiffness * movement / (1 + self.softening * np.abs(movement))
        return np.asarray(np.clip(unlimited, -self.limit, self.limit))
