"""One form for every method, drawn from its options, with a preview that stores nothing."""

from dataclasses import replace
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from calculations.cases import Cases
from calculations.jobs import queue
from calculations.methods import all_methods, evaluate
from calculations.methods.core.registry import parse_case
from calculations.models import Calculation
from calculations.models.calculation import Labelled
from calculations.presentation.figures import Drawing, drawings
from calculations.presentation.inputs import case_spec
from calculations.presentation.reader import Reader
from calculations.presentation.rows import ResultRows
from calculations.site.studies import starting_options
from calculations.views.listing import methods_by_family
from calculations.views.showing import reader_for
from foundations.access import Right
from foundations.domain.errors import InputError
from foundations.domain.text import Text, _
from foundations.forms.controls import SchemaForm, as_typed
from foundations.forms.spec import Spec, spec_of
from foundations.models import Project
from foundations.views.pile_picture import picture_of
from foundations.views.shortcuts import Request, project_for, project_page, record_for, version_to_resend, whole_number

PREVIEW_HEIGHT_PX = 480
USES_LAYOUT = Spec(
    "uses_layout",
    "flag",
    _("Take the neighbours from the site's layout"),
    hint=_("For the group effect. The piles need their X and Y."),
    default=False,
)


def new_calculation(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    if original := project.calculations.filter(pk=whole_number(request.GET.get("copy")) or 0).first():
        copied = {key: getattr(original, key) for key in ("method", "options", "pile", "boring", "uses_layout")}
        return _edit(request, Calculation(project=project, **copied))
    calculation = _from_query(request, project)
    if calculation.method and not _lacks_subject(calculation):
        if calculation.pile:
            calculation.options = starting_options(calculation.method, calculation.pile)
        return _edit(request, calculation)
    context = {
        "tab": "calculations",
        "calculation": calculation,
        "families": methods_by_family(),
        "piles": project.piles.only("mark", "project"),
        "borings": project.borings.only("name", "project"),
    }
    return project_page(request, project, "calculations/choose.html", context)


def edit_calculation(request: Request, calculation_id: int) -> HttpResponse:
    return _edit(request, record_for(request, Calculation, calculation_id, Right.EDIT))


def _from_query(request: Request, project: Project) -> Calculation:
    method = request.GET.get("method", "")
    pile = project.piles.filter(pk=whole_number(request.GET.get("pile")) or 0).first()
    boring = None if pile else project.borings.filter(pk=whole_number(request.GET.get("boring")) or 0).first()
    return Calculation(project=project, method=method if method in all_methods() else "", pile=pile, boring=boring)


def _lacks_subject(calculation: Calculation) -> bool:
    method = calculation.definition
    return not calculation.pile and (
        method.pile == "required" or (method.boring == "required" and not calculation.boring)
    )


def _edit(request: Request, calculation: Calculation) -> HttpResponse:
    version: int | None = calculation.version
    form = _form(calculation, request.POST if request.method == "POST" else None)
    if request.method == "POST":
        try:
            queue.save_and_run(calculation, request.user, version=whole_number(request.POST.get("version")))
        except InputError as error:
            form.refuse(error.problems)
            version = version_to_resend(request, error)
        else:
            return redirect(calculation)
    options, *others = form.root.children
    context = {
        "tab": "calculations",
        "calculation": calculation,
        "options": options,
        "others": others,
        "complaints": form.complaints(_whole_spec(form, calculation)),
        "version": version,
    }
    return project_page(request, calculation.project, "calculations/form.html", context, refused=bool(form.problems))


def _form(calculation: Calculation, posted: Any) -> SchemaForm:
    """With `posted`, this also writes what was typed into `calculation`."""
    options = replace(spec_of(calculation.definition.options, "options"), label=Text(""))
    layout = [USES_LAYOUT] if calculation.pile and options.child("neighbours") else []
    spec = Spec("", "group", Text(""), children=(options, *layout, *spec_of(Labelled).children))
    loads = calculation.pile.loads if calculation.pile else {}
    from_pile = {
        f"options.{key}": _("{load} (the pile's)", load=as_typed(load)).translated(gettext)
        for key, load in loads.items()
    }
    initial = {"options": calculation.options, "label": calculation.label, "uses_layout": calculation.uses_layout}
    form = SchemaForm(spec, initial, posted=posted, placeholders=from_pile)
    if posted is not None:
        calculation.options, calculation.label = form.data["options"], form.data.get("label", "")
        calculation.uses_layout = form.data.get("uses_layout", False)
    return form


def _whole_spec(form: SchemaForm, calculation: Calculation) -> Spec:
    """A refusal may name the pile or the boring, which are not on this form."""
    return replace(form.spec, children=form.spec.children + case_spec(calculation.method).children)


@require_POST
def preview(request: Request, project_id: int) -> HttpResponse:
    calculation = _from_query(request, project_for(request, project_id, Right.EDIT))
    if not calculation.method:
        return HttpResponse(status=400)
    form, reader = _form(calculation, request.POST), reader_for(request.user)
    context: dict[str, Any] = {"calculation": calculation}
    try:
        case = parse_case(Cases().case(calculation))
        if not calculation.definition.slow:
            result = evaluate(case)
            context["rows"] = ResultRows(result, reader)
            for drawing in drawings(case.to_json(), result, reader, abreast=1)[:1]:
                drawing.figure["layout"]["height"] = PREVIEW_HEIGHT_PX
                context["drawing"] = drawing
    except InputError as error:
        form.refuse(error.problems)
        context["faults_the_boring"] = any(problem.path.startswith("boring") for problem in error.problems)
        context["drawing"] = _unfitted_drawing(calculation, reader)
    if not context.get("drawing"):
        context["figure"] = _ground_figure(calculation)
    context["complaints"] = form.complaints(_whole_spec(form, calculation), as_posted=True)
    return render(request, "calculations/preview.html", context)


def _unfitted_drawing(calculation: Calculation, reader: Reader) -> Drawing | None:
    """Readings that give no fit are still drawn, so that the stray one can be seen and clicked out."""
    if "fit" not in calculation.definition.options.model_fields:
        return None
    case = Cases().case(calculation)
    try:
        return drawings(case, evaluate(case | {"options": case["options"] | {"fit": False}}), reader)[0]
    except InputError:
        return None


def _ground_figure(calculation: Calculation) -> Any:
    try:
        return picture_of(calculation.ground, calculation.pile.to_domain() if calculation.pile else None)["figure"]
    except InputError:
        return None


urlpatterns = [
    path("projects/<int:project_id>/calculations/new/", new_calculation, name="new-calculation"),
    path("projects/<int:project_id>/calculations/preview/", preview, name="calculation-preview"),
    path("calculations/<int:calculation_id>/edit/", edit_calculation, name="edit-calculation"),
]
