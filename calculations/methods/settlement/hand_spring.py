"""The spring at a pile's head by hand (Hirayama et al. 1997, part 3)."""

import math
from typing import NamedTuple


class HandSpring(NamedTuple):
    """All springs are in kN/m."""

    shaft: float  # Kf
    upper_shaft: float  # Kfu
    tip: float  # Kb
    body: float  # Kp = EA/L

    @property
    def a(self) -> float:
        return (self.tip + self.shaft) / self.body

    @property
    def lam(self) -> float:
        return math.sqrt(self.shaft / self.body)

    @property
    def gamma(self) -> float:
        return self.tip / self.body

    @property
    def r(self) -> float:
        return (self.tip + self.shaft / 2) / (self.tip + self.shaft)

    @property
    def r_mod(self) -> float:
        return (self.tip + self.shaft - self.upper_shaft) / (self.tip + self.shaft)

    @property
    def reduction(self) -> float:
        """R, for friction that grows with depth (eq. 12)."""
        return min(1.0, (1 + self.r * self.a) / (1 + self.r_mod * self.a))

    @property
    def k_th(self) -> float:
        """The exact spring in uniform ground (eq. 4). With no friction, its limit: body and tip in series."""
        lam, gamma = self.lam, self.gamma
        if lam == 0:
            return self.body * gamma / (1 + gamma)
        return lam * self.body * (lam * math.tanh(lam) + gamma) / (gamma * math.tanh(lam) + lam)

    @property
    def k_th_mod(self) -> float:
        return self.reduction * self.k_th
