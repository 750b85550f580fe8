"""A line of the pile schedule: which pile, where it stands, and what it carries."""

from typing import Self

from pydantic import model_validator

from foundations.domain.errors import InputError
from foundations.domain.pile import PileMake, Placement
from foundations.domain.schema import Model, number, words
from foundations.domain.text import _

MAX_LOAD_KN = 1e6
MAX_NAME_LENGTH = 200
MAX_PILES = 20_000
FOR_LATERAL = _("For the calculation of lateral load.")


class Loads(Model):
    """A calculation takes these for its options of the same names, where it leaves them empty."""

    head_load_kn: float | None = number(
        _("Long-term load"),
        "kN",
        default=None,
        ge=0,
        le=MAX_LOAD_KN,
        hint=_("Every calculation on the pile starts from it."),
    )
    short_term_load_kn: float | None = number(
        _("Short-term load"), "kN", default=None, ge=0, le=MAX_LOAD_KN, hint=_("Empty means no check.")
    )
    head_shear_kn: float | None = number(
        _("Head shear"), "kN", default=None, ge=-MAX_LOAD_KN, le=MAX_LOAD_KN, hint=FOR_LATERAL
    )
    head_moment_kn_m: float | None = number(
        _("Head moment"), "kN·m", default=None, ge=-MAX_LOAD_KN, le=MAX_LOAD_KN, hint=FOR_LATERAL
    )


class Position(Model):
    mark: str = words(_("Mark"), MAX_NAME_LENGTH, min_length=1, hint=_("As on the drawings, such as P-12."))
    x_m: float | None = number(
        _("X (east)"),
        "m",
        default=None,
        ge=-1e8,
        le=1e8,
        hint=_("With Y, for the plan, groups and differential settlement."),
    )
    y_m: float | None = number(_("Y (north)"), "m", default=None, ge=-1e8, le=1e8)

    @model_validator(mode="after")
    def _both_coordinates_or_none(self) -> Self:
        if (self.x_m is None) != (self.y_m is None):
            raise InputError.at("x_m" if self.x_m is None else "y_m", _("Give both X and Y, or neither."))
        return self


class ScheduleLine(Loads, Placement, Position):
    pass


class Named(Model):
    name: str = words(_("Name"), MAX_NAME_LENGTH, min_length=1)


class NamedMake(PileMake, Named):
    pass
