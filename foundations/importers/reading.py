"""What comes of reading files: borings, warnings, refusals and questions."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from foundations.domain.boring import Boring
from foundations.domain.errors import InputError
from foundations.domain.text import Gettext, Text, _

Mappings = Mapping[str, str]


@dataclass(frozen=True)
class Source:
    """A file. One from a zip is named `delivery.zip/DATA/BED0001.XML`."""

    name: str
    data: bytes = field(repr=False)

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name.replace("\\", "/")).stem


@dataclass(frozen=True)
class Notice:
    """A warning or a refusal. `place` is such as "line 12", and None where the whole file or hole is meant."""

    file: str
    place: Text | None
    message: Text
    hole: str = ""

    @property
    def placed(self) -> Text:
        """The place and the message, for showing beside the boring."""
        return _("{where}: {message}", where=self.place, message=self.message) if self.place else self.message

    @property
    def text(self) -> Text:
        """The file, the hole, the place and the message."""
        where = [part for part in (self.file, self.hole, self.place) if part]
        return _("{where}: {message}", where=where, message=self.message)

    def __str__(self) -> str:
        return str(self.text)


class UnreadableError(InputError):
    """A file that cannot be read, with the place at fault if there is one."""

    place: Text | None = None

    @classmethod
    def because(cls, message: Text, place: Text | None = None) -> "UnreadableError":
        error = cls(InputError.at("", message).problems)
        error.place = place
        return error


@dataclass(frozen=True)
class Question:
    """Something that a table leaves open. Read the files again with `mappings={key: one of choices}`."""

    key: str
    file: str
    place: Text | None
    message: Text
    choices: Mapping[str, Text]
    examples: tuple[str, ...] = ()
    column: int = 0  # the one asked about, as an index into `headers` and each of `rows`
    headers: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()

    @property
    def text(self) -> Text:
        return Notice(self.file, self.place, self.message).text

    def to_json(self, gettext: Gettext = str) -> dict[str, Any]:
        return {
            "key": self.key,
            "message": self.text.translated(gettext),
            "choices": {value: label.translated(gettext) for value, label in self.choices.items()},
            "examples": list(self.examples),
            "column": self.column,
            "headers": list(self.headers),
            "rows": [list(row) for row in self.rows],
        }


@dataclass(frozen=True)
class ReadBoring:
    """A boring, the file it came from, and its own warnings, which include the rows that were left out."""

    boring: Boring
    file_name: str
    file_bytes: bytes = field(repr=False)
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class Reading:
    """`warnings` belong to no one boring. `refusals` are files and holes that were not read."""

    borings: tuple[ReadBoring, ...] = ()
    warnings: tuple[Notice, ...] = ()
    refusals: tuple[Notice, ...] = ()
    questions: tuple[Question, ...] = ()

    @property
    def all_warnings(self) -> tuple[Notice, ...]:
        return self.warnings + tuple(warning for read in self.borings for warning in read.warnings)


def at_line(number: int) -> Text:
    return _("line {number}", number=number)
