"""From instrumented load tests to a curve set of the project's own."""

from collections.abc import Sequence

from django.db import transaction

from calculations.cases import Cases
from calculations.jobs import queue
from calculations.measured.results import current_result
from calculations.methods import evaluate
from calculations.methods.measurements.regression import curve_set, regression_case
from calculations.models import Calculation, ProjectCurveSet
from foundations import editing
from foundations.access import Right, require
from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.models import Project, User

SOURCE_METHODS = ("instrumented-test", "curve-regression")
MOST_TESTS = 200
_FITTED_KEYS = ("groups", "diameter", "tip_window", "cut_off")


@transaction.atomic
def save_curve_set(
    project: Project, actor: User, name: str, calculation_ids: Sequence[int], *, revision_id: int | None = None
) -> ProjectCurveSet:
    """From one test or regression. Several tests first make a regression, which is stored so that it can be checked."""
    require(actor, project, Right.EDIT)
    project.lock()
    sources = _sources(project, calculation_ids)
    if len(sources) == 1:
        source = sources[0]
        curves = curve_set(current_result(source, revision_id), name)
    else:
        case = regression_case(list(zip(_names(sources), map(current_result, sources), strict=True)))
        curves = curve_set(evaluate(case), name)
        source = Calculation(project=project, method=case["method"], options=case["options"], label=name.strip())
        queue.save_and_run(source, actor)
    record = ProjectCurveSet(project=project, constants=curves.to_json(), source=source)
    editing.save(record, actor)
    return record


def differs_from_source(record: ProjectCurveSet) -> bool:
    """Whether the set has been edited, or its test has changed, since it was saved."""
    source = record.source
    if source is None or source.latest is None:
        return False
    try:
        fitted = curve_set(source.latest.result).to_json()
    except InputError:
        return True
    return not Cases().is_current(source) or any(fitted[key] != record.constants[key] for key in _FITTED_KEYS)


def _sources(project: Project, calculation_ids: Sequence[int]) -> list[Calculation]:
    wanted = set(calculation_ids)
    if len(wanted) > MOST_TESTS:
        raise InputError.at("calculations", _("Choose at most {limit} tests.", limit=MOST_TESTS))
    methods = SOURCE_METHODS if len(wanted) == 1 else SOURCE_METHODS[:1]
    sources = list(project.calculations.filter(pk__in=wanted, method__in=methods))
    if not sources or len(sources) < len(wanted):
        raise InputError.at("calculations", _("Choose at least one instrumented load test, and no other calculation."))
    return sources


def _names(tests: Sequence[Calculation]) -> list[str]:
    """The regression tells tests apart by name."""
    names = [" · ".join(filter(None, (test.subject_name, test.label)))[:180] for test in tests]
    return [name if names.count(name) == 1 else f"{name} #{test.pk}" for name, test in zip(names, tests, strict=True)]
