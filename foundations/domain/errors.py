"""Refusals that name the field and the cause."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from foundations.domain.text import Gettext, Text


@dataclass(frozen=True)
class Problem:
    """`path` is such as `boring.layers[2].qu_kpa`, and empty when no one field is at fault."""

    path: str
    message: Text

    def under(self, parent: str) -> "Problem":
        joint = "." if parent and self.path and not self.path.startswith("[") else ""
        return Problem(parent + joint + self.path, self.message)

    def to_json(self, gettext: Gettext = str) -> dict[str, str]:
        return {"path": self.path, "message": self.message.translated(gettext)}

    def to_data(self) -> dict[str, Any]:
        """A stored form, still readable in any language."""
        return {"path": self.path, "message": self.message.to_data()}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Problem":
        return cls(data["path"], Text.from_data(data["message"]))


class InputError(ValueError):
    """Input that cannot be used, with every problem found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "; ".join(f"{p.path}: {p.message}" if p.path else p.message for p in self.problems)

    @classmethod
    def at(cls, path: str, message: Text) -> "InputError":
        return cls([Problem(path, message)])

    def to_json(self, gettext: Gettext = str) -> dict[str, list[dict[str, str]]]:
        return {"errors": [problem.to_json(gettext) for problem in self.problems]}


class ConflictError(InputError):
    """The request is well formed, but the record's present state rules it out."""


def refuse_if_any(problems: Iterable[Problem]) -> None:
    found = tuple(problems)
    if found:
        raise InputError(found)
