"""A method: its typed options, one function from case to working, and its sources."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

from pydantic import Field, create_model

from calculations.methods.core.sources import Source
from calculations.methods.core.working import Working
from foundations.domain.boring import Boring
from foundations.domain.errors import InputError
from foundations.domain.pile import Pile
from foundations.domain.schema import Model
from foundations.domain.text import Text, _

Options = TypeVar("Options", bound=Model)
Need = Literal["required", "optional", "unused"]
Family = Literal["capacity", "settlement", "downdrag", "bending", "studies", "measurements"]

FAMILY_LABELS: dict[Family, Text] = {
    "capacity": _("Capacity"),
    "settlement": _("Settlement and head springs"),
    "downdrag": _("Negative skin friction"),
    "bending": _("Bending"),
    "studies": _("Design studies"),
    "measurements": _("Measurements"),
}


class Case(Model, Generic[Options]):
    method: str
    boring: Boring | None = None
    pile: Pile | None = None
    options: Options

    def require_boring(self) -> Boring:
        if self.boring is None:
            raise InputError.at("boring", _("This calculation needs a boring."))
        return self.boring

    def require_pile(self) -> Pile:
        if self.pile is None:
            raise InputError.at("pile", _("This calculation needs a pile."))
        return self.pile


@dataclass(frozen=True)
class Method(Generic[Options]):
    """A module under `calculations.methods` that sets `METHOD` to one of these is found by the registry."""

    name: str
    title: Text
    purpose: Text
    family: Family
    sources: tuple[Source, ...]
    options: type[Options]
    compute: Callable[[Case[Options], Working], None]
    boring: Need = "required"
    pile: Need = "required"
    slow: bool = False  # may take seconds: run it as a job, never as a preview inside a request

    @cached_property
    def case_type(self) -> type[Case[Options]]:
        fields: dict[str, Any] = {"method": (Literal[self.name], ...)}
        if not any(option.is_required() for option in self.options.model_fields.values()):
            fields["options"] = (self.options, Field(default_factory=self.options))
        if self.boring == "required":
            fields["boring"] = (Boring, ...)
        if self.pile == "required":
            fields["pile"] = (Pile, ...)
        base: type[Case[Options]] = Case.__class_getitem__(self.options)  # type: ignore[assignment]
        return create_model(f"{self.name.title().replace('-', '')}Case", __base__=base, **fields)

    def parse(self, case: Mapping[str, Any]) -> Case[Options]:
        # With no options at all, the refusal still names each one that is missing.
        return self.case_type.parse({"options": {}, **case})
