"""Pasting or importing static load tests. The browser sends the table with each step, so a preview stores nothing."""

from dataclasses import dataclass, field
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse, QueryDict
from django.urls import path
from django.utils.translation import gettext, ngettext

from calculations.cases import Cases
from calculations.measured.load_tests import Candidate, candidates, import_load_tests, read_given
from calculations.methods import evaluate
from calculations.models import Calculation
from calculations.presentation.figures import drawings
from calculations.presentation.reader import Reader
from calculations.presentation.rows import ResultRows, Value, summary_values
from calculations.views.calculation_form import PREVIEW_HEIGHT_PX
from calculations.views.showing import reader_for
from foundations.access import Right
from foundations.domain.errors import InputError
from foundations.domain.text import Text, _
from foundations.importers.limits import MAX_FILE_BYTES
from foundations.models import Project
from foundations.views.shortcuts import Request, project_for, project_page, whole_number

_ANSWER = "answer:"


@dataclass
class Line:
    """A test in the table of those found. `key` ties what was typed to this test, even if the table changes."""

    key: str
    candidate: Candidate
    is_chosen: bool
    mark: str
    error: Text | None = None
    asymptote: list[Value] = field(default_factory=list)


def import_page(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    pile = project.piles.filter(pk=whole_number(request.GET.get("pile")) or 0).first()
    if request.method != "POST":
        page = {"tab": "load-tests", "pile": pile, "piles": project.piles.only("mark", "project")}
        return project_page(request, project, "load_tests/import.html", page | {"max_bytes": MAX_FILE_BYTES})
    posted, reader, is_saving = request.POST, reader_for(request.user), "save" in request.POST
    answers = {key.removeprefix(_ANSWER): str(value) for key, value in posted.items() if key.startswith(_ANSWER)}
    file, text = request.FILES.get("file"), posted.get("text", "")
    context: dict[str, Any] = {}
    try:
        if file or text.strip() or is_saving:
            reading = read_given(file, text, answers)
            lines = _lines(project, candidates(project, reading, pile), posted, reader)
            asked = [(question, answers.get(question.key)) for question in reading.asked]
            context = {"reading": reading, "asked": asked, "lines": lines, **_picture(project, lines, posted, reader)}
            if is_saving and not reading.questions and not any(line.error for line in lines if line.is_chosen):
                chosen = [line.candidate for line in lines if line.is_chosen]
                return _leave(request, import_load_tests(project, request.user, chosen))
    except InputError as error:
        context["problems"] = error.problems
    return project_page(request, project, "load_tests/import_preview.html", context, refused=is_saving)


def _lines(project: Project, found: list[Candidate], posted: QueryDict, reader: Reader) -> list[Line]:
    lines, chosen = [], set(posted.getlist("test"))
    piles = {pile.mark: pile for pile in project.piles.all()} if found else {}
    for index, each in enumerate(found):
        key, result = f"{index}:{each.read.name.encode().hex()}", each.outcome.result
        is_new = f"label:{key}" not in posted
        mark = posted.get(f"pile:{key}", str(each.pile or "")).strip()
        each.label, each.pile = posted.get(f"label:{key}", each.label).strip(), piles.get(mark)
        line = Line(key, each, result is not None and (is_new or key in chosen), mark)
        if mark and not each.pile:
            line.error = _("The project has no pile “{mark}”.", mark=mark)
        if result and not each.outcome.reason:
            line.asymptote = summary_values(result["layout"]["summary"][:1], result["summary"], reader.of(result))
        lines.append(line)
    return lines


def _picture(project: Project, lines: list[Line], posted: QueryDict, reader: Reader) -> dict[str, Any]:
    """One test, over the prediction for its pile."""
    drawable = [line for line in lines if line.candidate.outcome.result]
    if not drawable:
        return {}
    shown = next((line for line in drawable if line.key == posted.get("shown")), drawable[0])
    case = Cases().case(shown.candidate.calculation(project))
    result = evaluate(case)
    drawing = drawings(case, result, reader)[0]
    drawing.figure["layout"]["height"] = PREVIEW_HEIGHT_PX
    return {"shown": shown, "rows": ResultRows(result, reader), "drawing": drawing}


def _leave(request: Request, tests: list[Calculation]) -> HttpResponse:
    message = ngettext("Saved %(count)d load test.", "Saved %(count)d load tests.", len(tests))
    messages.success(request, message % {"count": len(tests)})
    if unfitted := sum(test.options.get("fit") is False for test in tests):
        messages.warning(
            request, gettext("Drawn without a hyperbola, because none fits: %(count)d.") % {"count": unfitted}
        )
    return JsonResponse(
        {"next": (tests[0] if len(tests) == 1 else tests[0].job or tests[0]).get_absolute_url()}, status=201
    )


urlpatterns = [path("projects/<int:project_id>/load-tests/import/", import_page, name="import-load-tests")]
