"""File bytes in; borings, warnings, refusals and questions out."""

from collections.abc import Sequence

from foundations.importers.reading import Mappings, Notice, Question, ReadBoring, Reading

__all__ = ["Mappings", "Notice", "Question", "ReadBoring", "Reading", "read_files"]


def read_files(files: Sequence[tuple[str, bytes]], mappings: Mappings | None = None) -> Reading:
    """Read files, given by name and contents, as one delivery. Bad input never raises: it comes back as refusals.

    `mappings` answers the `questions` of earlier readings of the same files: a question's key to one of its choices.
    """
    from foundations.importers.delivery import read_delivery  # those who only read a table need none of the formats

    return read_delivery(files, mappings or {})
