"""What the templates in `templates/results/` need."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.translation import gettext

from calculations.methods import Result, all_methods
from calculations.models import Calculation, Revision
from calculations.presentation.figures import drawings, ground_of
from calculations.presentation.inputs import case_spec, input_sheets
from calculations.presentation.reader import Reader
from calculations.presentation.rows import ResultRows, Value, summary_values
from foundations.domain.errors import Problem
from foundations.forms.controls import Complaint
from foundations.forms.paths import name_of_path
from foundations.models import User
from foundations.plots.soil_column import ground_figure

LEAD_HEIGHT_PX = 520


def reader_for(user: User) -> Reader:
    return Reader(gettext, user.force_unit)


def method_title(name: str) -> str:
    method = all_methods().get(name)
    return method.title.translated(gettext) if method else name


def headline_of(revision: Revision, reader: Reader) -> list[Value]:
    """Needs no document, so it suits lists."""
    return summary_values(revision.headline["quantities"], revision.summary, reader.of(revision.headline))


def result_context(case: Mapping[str, Any], result: Result, reader: Reader) -> dict[str, Any]:
    """For `results/whole.html`, or any of its parts."""
    figures = drawings(case, result, reader)
    context: dict[str, Any] = {"rows": ResultRows(result, reader), "sheets": input_sheets(case, gettext)}
    if figures and not figures[0].is_by_depth and case.get("boring"):
        # A main plot that is not by depth still stands beside the soil column.
        context["lead"] = figures.pop(0)
        context["lead"].figure["layout"]["height"] = LEAD_HEIGHT_PX
        context["ground_figure"] = ground_figure(*ground_of(case), gettext, LEAD_HEIGHT_PX)
    context["depth_drawings"] = [drawing for drawing in figures if drawing.is_by_depth]
    context["flat_drawings"] = [drawing for drawing in figures if not drawing.is_by_depth]
    return context


def complaints_about(method_name: str, problems: Iterable[Problem]) -> list[Complaint]:
    spec = case_spec(method_name)
    return [Complaint(name_of_path(spec, problem.path), problem.message) for problem in problems]


def refusal_complaints(calculation: Calculation) -> list[Complaint]:
    """Why the last run gave no revision."""
    return complaints_about(calculation.method, calculation.problems)
