"""The lateral subgrade modulus of each layer."""

from collections.abc import Iterable

from calculations.methods.core.ground_steps import GroundSteps
from calculations.methods.core.sources import TAKAHASHI
from foundations.domain.ground import Stratum
from foundations.domain.text import _
from foundations.domain.units import KGF_PER_CM2, KGF_PER_CM3


def modulus_from_strength(qu_kpa: float) -> float:
    """kh, kN/m³ (Takahashi 1985, eq. 11.1)."""
    return 1.2 * qu_kpa / KGF_PER_CM2 * KGF_PER_CM3


def modulus_from_n(n_value: float) -> float:
    """kh, kN/m³ (Takahashi 1985, eq. 11.2)."""
    return 0.15 * n_value * KGF_PER_CM3


def subgrade_moduli(
    ground: GroundSteps, strata: Iterable[Stratum], override_kn_m3: float | None, *, springs_only_support: bool
) -> dict[Stratum, float]:
    """kh by layer. A layer that gives no support loses its springs, unless they also carry the ground's push."""
    work, moduli = ground.work, dict.fromkeys(strata, 0.0)
    left_out = {stratum for stratum in moduli if stratum.layer.no_support and springs_only_support}
    if override_kn_m3 is None:
        ground.require_qu((s for s in moduli if s.layer.kh_kn_m3 is None and s not in left_out), _("kh"))
    for stratum in moduli:
        symbol, label = f"k_h_{stratum.number}", _("kh of {layer}", layer=stratum.name)
        if stratum in left_out:
            work.step(symbol, label, 0.0, "kN/m³", note=_("The layer gives no support."))
            continue
        if stratum.layer.no_support:
            work.warn(
                _(
                    "The springs of {layer} are kept although it gives no support, "
                    "because settling ground bends the pile through them.",
                    layer=stratum.name,
                )
            )
        if override_kn_m3 is not None:
            moduli[stratum] = work.step(symbol, label, override_kn_m3, "kN/m³", origin="overridden")
        elif stratum.layer.kh_kn_m3 is not None:
            moduli[stratum] = work.step(symbol, label, stratum.layer.kh_kn_m3, "kN/m³")
        elif stratum.group in ("clayey", "organic") or (stratum.group == "fill" and stratum.layer.qu_kpa is not None):
            # With qu = N/8 this is eq. 11.2, and the checker sees that the strength was assumed.
            qu_kpa, formula = ground.qu_kpa(stratum), "1.2 * q_u / 98.0665 * 9806.65"
            moduli[stratum] = work.step(
                symbol,
                label,
                modulus_from_strength(qu_kpa),
                "kN/m³",
                formula,
                {"q_u": qu_kpa},
                source=TAKAHASHI.eq("11.1"),
            )
        else:
            n_value, formula = ground.n_value(stratum), "0.15 * N * 9806.65"
            moduli[stratum] = work.step(
                symbol, label, modulus_from_n(n_value), "kN/m³", formula, {"N": n_value}, source=TAKAHASHI.eq("11.2")
            )
            if not n_value:
                work.warn(_("The N of {layer} is 0, so it has no lateral springs.", layer=stratum.name))
    return moduli
