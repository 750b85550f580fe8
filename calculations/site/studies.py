"""A new study starts from the options that the site run checks its pile by, so that the two agree."""

from typing import Any

from calculations.methods.settlement.options import SpringOptions
from calculations.methods.studies.parts import CapacityPart, DowndragPart
from calculations.site.choice import SiteChoice
from calculations.site.run import last_run, site_calculations
from foundations.domain.schema import Model
from foundations.models import Pile


def starting_options(method: str, pile: Pile) -> dict[str, Any]:
    if method not in ("shortest-pile", "monte-carlo") or not (last := last_run(pile.project)):
        return {}
    stored = site_calculations(pile.project, SiteChoice.model_construct(**last.choice)).filter(pile=pile)
    by_method: dict[str, dict[str, Any]] = dict(stored.values_list("method", "options"))
    settling = by_method.get("load-transfer", {})
    options = {"settlement_limit_mm": settling.get("settlement_limit_mm")}
    if method == "monte-carlo":
        options["analysis"] = {"kind": "load-transfer", **_part(SpringOptions, settling)}
    else:
        options["capacity"] = _part(CapacityPart, by_method.get("capacity", {}))
        options["settlement"] = _part(SpringOptions, settling)
        options["downdrag"] = _part(DowndragPart, by_method.get("downdrag-layered", {}))
    return {key: value for key, value in options.items() if value}


def _part(model: type[Model], options: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in options.items() if key in model.model_fields}
