"""The tab of a project's measurements and curve sets."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _

from calculations.cases import with_inputs
from calculations.measured.curve_sets import MOST_TESTS, save_curve_set
from calculations.methods import all_methods
from calculations.views.listing import listed
from calculations.views.showing import reader_for
from foundations.access import Right
from foundations.domain.errors import InputError
from foundations.views.shortcuts import Request, project_for, project_page, whole_number

TESTS_A_PAGE = 100
FIRST_OFFERED = ("load-test-fit", "instrumented-test")


def load_test_list(request: Request, project_id: int) -> HttpResponse:
    """A POST saves the curves of the ticked tests."""
    is_post = request.method == "POST"
    project = project_for(request, project_id, Right.EDIT if is_post else Right.VIEW)
    ticked, problems = [whole_number(typed) or 0 for typed in request.POST.getlist("test")], []
    if is_post:
        try:
            seen = whole_number(request.POST.get("revision"))
            saved = save_curve_set(project, request.user, request.POST.get("name", ""), ticked, revision_id=seen)
        except InputError as error:
            problems = list(error.problems)
        else:
            messages.success(
                request, _("Saved. Forms now list “%(name)s” among the load-transfer curves.") % {"name": saved}
            )
            return redirect(saved)
    methods = [method for method in all_methods().values() if method.family == "measurements"]
    found, reader = (
        with_inputs(project.calculations.filter(method__in=[m.name for m in methods])),
        reader_for(request.user),
    )
    page = Paginator(found, TESTS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "tab": "load-tests",
        "page": page,
        "listed": listed(page, reader),
        "instrumented": listed(found.filter(method="instrumented-test")[:MOST_TESTS], reader),
        "curve_sets": project.curve_sets.select_related("source__pile", "source__boring").defer("source__options"),
        "methods": sorted(methods, key=lambda method: (method.name not in FIRST_OFFERED, method.pile == "unused")),
        "piles": project.piles.only("mark", "project"),
        "ticked": ticked,
        "problems": problems,
    }
    return project_page(request, project, "load_tests/list.html", context, refused=bool(problems))


urlpatterns = [path("projects/<int:project_id>/load-tests/", load_test_list, name="load-tests")]
