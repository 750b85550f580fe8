"""The methods that run on every pile, and their options."""

from functools import cache
from typing import Any, Self

from pydantic import model_validator

from calculations.methods import all_methods
from calculations.methods.core.method import Method
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.schedule import Loads
from foundations.domain.schema import Model, field, flag, number
from foundations.domain.text import _

FAMILIES = ("capacity", "settlement", "downdrag", "bending")
FROM_THE_PILES = (*Loads.model_fields, "neighbours")
_STAND_IN_LOADS = {"head_load_kn": 1.0, "head_shear_kn": 1.0}


@cache
def site_methods() -> dict[str, Method[Any]]:
    """Those that answer for the pile as it is. A study answers for other piles, and a measurement for one."""
    return {name: m for name, m in all_methods().items() if m.family in FAMILIES and m.pile != "unused"}


class SiteSettings(Model):
    uses_layout: bool = flag(
        _("Reduce downdrag for groups, from the piles' positions"),
        default=True,
        hint=_("A pile without X and Y counts as a single pile."),
    )
    neighbour_reach_m: float = number(
        _("Longest span between neighbours"),
        "m",
        default=20.0,
        ge=0.1,
        le=1000,
        hint=_("Settlements are not compared between piles further apart."),
    )


class SiteChoice(SiteSettings):
    methods: dict[str, dict[str, Any]] = field(
        _("Methods"), hint=_("Each method's name with its options. The loads come from the piles.")
    )

    @model_validator(mode="after")
    def _options_fit_their_methods(self) -> Self:
        if not self.methods:
            raise InputError.at("methods", _("Choose at least one method."))
        refuse_if_any(
            problem.under(f"methods.{name}")
            for name, options in self.methods.items()
            for problem in _problems(name, options)
        )
        return self

    def takes_layout(self, name: str) -> bool:
        """A tributary area allows for the group already."""
        has_neighbours = "neighbours" in site_methods()[name].options.model_fields
        return self.uses_layout and has_neighbours and not self.methods[name].get("tributary_area_m2")


def _problems(name: str, options: dict[str, Any]) -> list[Problem]:
    method = site_methods().get(name)
    if method is None:
        return [Problem("", _("Must be one of: {expected}.", expected=list(site_methods())))]
    if given := [key for key in FROM_THE_PILES if key in options]:
        return [Problem(key, _("In a site run this comes from each pile. Leave it out.")) for key in given]
    loads = {key: load for key, load in _STAND_IN_LOADS.items() if key in method.options.model_fields}
    try:
        method.options.parse(options | loads)
    except InputError as error:
        return list(error.problems)
    return []
