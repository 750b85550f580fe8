"""The other methods' options as parts of a study, which gives the loads once for all of them."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, ClassVar, TypeVar

from calculations.methods.capacity.method import CapacityOptions
from calculations.methods.downdrag.layered import LayeredOptions
from foundations.domain.errors import InputError, Problem
from foundations.domain.schema import Model

Whole = TypeVar("Whole", bound=Model)
LOAD_PATH = "options.head_load_kn"


# Declaring an inherited field as a class variable takes it out of the model.
class CapacityPart(CapacityOptions):
    head_load_kn: ClassVar[None] = None  # type: ignore[misc]
    short_term_load_kn: ClassVar[None] = None  # type: ignore[misc]


class DowndragPart(LayeredOptions):
    head_load_kn: ClassVar[float] = 0.0  # type: ignore[misc]
    against_time: ClassVar[bool] = False  # type: ignore[misc]


def completed(whole: type[Whole], part: Model, **rest: Any) -> Whole:
    """A method's own options, from a study's part of them."""
    return whole.parse({key: value for key, value in part if key in whole.model_fields} | rest, "options")


@contextmanager
def refusals_under(key: str) -> Iterator[None]:
    """Point a method's refusals at the study's option `key`, which holds that method's options."""
    try:
        yield
    except InputError as error:
        raise InputError(_moved(problem, key) for problem in error.problems) from error


def _moved(problem: Problem, key: str) -> Problem:
    if problem.path == LOAD_PATH or not problem.path.startswith("options."):
        return problem
    return Problem(problem.path.replace("options.", f"options.{key}.", 1), problem.message)
