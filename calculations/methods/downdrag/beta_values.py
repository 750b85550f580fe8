"""Published values of β, the friction over the vertical effective stress."""

from typing import Literal

from calculations.methods.core.sources import TAKAHASHI
from foundations.domain.ground import Stratum
from foundations.domain.text import Text, _

BetaTable = Literal[
    "broms-by-soil",
    "broms-rock-fill",
    "broms-sand",
    "broms-silt",
    "broms-plastic-clay",
    "bjerrum-silty",
    "bjerrum-low-plastic",
    "bjerrum-plastic",
    "bjerrum-highly-plastic",
]

BETA_LABELS: dict[BetaTable, Text] = {
    "broms-by-soil": _("Broms, by layer: 0.35 in sandy soil and fill, else 0.30"),
    "broms-rock-fill": _("Broms: rock fill, 0.40"),
    "broms-sand": _("Broms: sand and gravel, 0.35"),
    "broms-silt": _("Broms: silt, or normally consolidated clay with Ip below 50, 0.30"),
    "broms-plastic-clay": _("Broms: normally consolidated clay with Ip above 50, 0.20"),
    "bjerrum-silty": _("Bjerrum: silty clay, 0.25"),
    "bjerrum-low-plastic": _("Bjerrum: clay of low plasticity, 0.20"),
    "bjerrum-plastic": _("Bjerrum: plastic clay, 0.15"),
    "bjerrum-highly-plastic": _("Bjerrum: highly plastic clay, 0.10"),
}
BETAS: dict[BetaTable, float] = {
    "broms-rock-fill": 0.40,
    "broms-sand": 0.35,
    "broms-silt": 0.30,
    "broms-plastic-clay": 0.20,
    "bjerrum-silty": 0.25,
    "bjerrum-low-plastic": 0.20,
    "bjerrum-plastic": 0.15,
    "bjerrum-highly-plastic": 0.10,
}


def published_beta(row: BetaTable, stratum: Stratum) -> tuple[float, Text]:
    """The value and its source."""
    if row == "broms-by-soil":
        row = "broms-sand" if stratum.group in ("sandy", "fill") else "broms-silt"
    return BETAS[row], TAKAHASHI.table("2.3" if row.startswith("broms") else "2.1")
