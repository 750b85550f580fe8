"""A static load test is a calculation of the method `load-test-fit`, so it is reviewed and reported like any other."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from calculations.jobs import queue
from calculations.methods import Result, evaluate
from calculations.models import Calculation
from foundations import editing
from foundations.access import Right, require
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.text import Text, _
from foundations.importers import Mappings
from foundations.importers.archive import refuse_if_large
from foundations.importers.load_tests import LoadTestReading, ReadLoadTest, read_load_tests
from foundations.models import Pile, Project, User

METHOD = "load-test-fit"


@dataclass(frozen=True)
class Outcome:
    """With a `result`, `reason` says why there is no hyperbola. Without one, why the test cannot be stored."""

    options: dict[str, Any]
    result: Result | None
    reason: Text | None = None


@dataclass
class Candidate:
    """A test that has been read, and the label and pile that it is to be stored with."""

    read: ReadLoadTest
    label: str
    pile: Pile | None = None

    @cached_property
    def outcome(self) -> Outcome:
        """A curve that has no fit is still evidence, so it is kept with the fit turned off."""
        reason = None
        for options in (self.read.options, self.read.options | {"fit": False}):
            try:
                return Outcome(options, evaluate({"method": METHOD, "options": options}), reason)
            except InputError as error:
                reason = self._placed(error.problems[0])
        return Outcome(self.read.options, None, reason)

    def calculation(self, project: Project) -> Calculation:
        options = self.outcome.options
        return Calculation(project=project, method=METHOD, options=options, label=self.label, pile=self.pile)

    def _placed(self, problem: Problem) -> Text:
        """By the line of the file, which the user can find."""
        row, _bracket, key = problem.path.removeprefix("options.points[").partition("].")
        if not row.isdigit():
            return problem.message
        where = [self.read.points[int(row)].place, _("Load") if key == "load_kn" else _("Settlement")]
        return _("{where}: {message}", where=where, message=problem.message)


def read_given(file: "UploadedFile[bytes] | None", text: str, mappings: Mappings) -> LoadTestReading:
    if file is None:
        return read_load_tests(text, "", mappings)
    refuse_if_large(file.size or 0)
    return read_load_tests(file.read(), file.name or "", mappings)


def candidates(project: Project, reading: LoadTestReading, pile: Pile | None = None) -> list[Candidate]:
    """A test goes to `pile`, or else to the pile whose mark is its name."""
    named = {each.mark: each for each in project.piles.filter(mark__in=[test.name for test in reading.tests])}
    return [
        Candidate(test, "" if not pile and test.name in named else test.name, pile or named.get(test.name))
        for test in reading.tests
    ]


def import_load_tests(project: Project, actor: User, chosen: Sequence[Candidate]) -> list[Calculation]:
    """All of them or none. They run as one job."""
    require(actor, project, Right.EDIT)
    if not chosen:
        raise InputError.at("", _("Choose at least one test."))
    refuse_if_any(
        Problem("", _("{where}: {message}", where=each.read.name, message=reason) if each.read.name else reason)
        for each in chosen
        if each.outcome.result is None and (reason := each.outcome.reason)
    )
    calculations = [each.calculation(project) for each in chosen]
    with transaction.atomic():
        for calculation in calculations:
            editing.save(calculation, actor)
        job = queue.queue(project, actor, [calculation.pk for calculation in calculations])
    for calculation in calculations:
        calculation.job = job
    return calculations
