"""Ask for everything that is missing in one refusal."""

from collections.abc import Iterator
from contextlib import contextmanager

from foundations.domain.errors import InputError, Problem


@contextmanager
def collecting(problems: list[Problem]) -> Iterator[None]:
    """Add a refusal's new problems to the list, and go on after the block."""
    try:
        yield
    except InputError as error:
        problems += [problem for problem in error.problems if problem not in problems]
