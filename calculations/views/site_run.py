"""Choosing the site's methods, running them, and sending the site to the checker."""

from dataclasses import replace
from functools import cache
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.http import require_POST

from calculations import review
from calculations.jobs import queue
from calculations.site.choice import FROM_THE_PILES, SiteSettings, site_methods
from calculations.site.run import last_run, run_site
from calculations.site.submitting import submit_site
from foundations.access import Right
from foundations.domain.errors import InputError
from foundations.domain.text import Text
from foundations.forms.controls import SchemaForm
from foundations.forms.spec import Spec, spec_of
from foundations.views.shortcuts import Request, flash_problems, project_for, project_page

FIRST_CHOICE: dict[str, Any] = {"methods": {"capacity": {}, "load-transfer": {}}}


@cache
def _choice_spec() -> Spec:
    """Each method is a group that can be switched on."""
    methods = tuple(
        replace(
            spec_of(method.options, name), label=method.title, hint=method.purpose, required=False, nullable=True
        ).without(*FROM_THE_PILES)
        for name, method in site_methods().items()
    )
    settings = spec_of(SiteSettings)
    return replace(
        settings, children=(Spec("methods", "group", Text(""), required=True, children=methods), *settings.children)
    )


def run_page(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    last = last_run(project)
    form = SchemaForm(_choice_spec(), last.choice if last else FIRST_CHOICE)
    if request.method == "POST":
        form = SchemaForm(_choice_spec(), posted=request.POST)
        try:
            run_site(project, request.user, form.data)
        except InputError as error:
            form.refuse(error.problems)
        else:
            return redirect("site", project.pk)
    methods, *settings = form.root.children
    context = {
        "tab": "site",
        "form": form,
        "methods": methods,
        "settings": settings,
        "pile_count": project.piles.count(),
    }
    return project_page(request, project, "site/run.html", context, refused=bool(form.problems))


@require_POST
def run_again(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    try:
        run_site(project, request.user)
    except InputError as error:
        flash_problems(request, error)
    return redirect("site", project.pk)


@require_POST
def cancel(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    if (last := last_run(project)) and last.job:
        queue.cancel(last.job, request.user)
    return redirect("site", project.pk)


def submit_page(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.EDIT)
    form = SchemaForm(spec_of(review.Cover), posted=request.POST if request.method == "POST" else None)
    if request.method == "POST":
        try:
            return redirect(submit_site(project, request.user, **form.data))
        except InputError as error:
            form.refuse(
                replace(problem, path="") if problem.path == "calculations" else problem for problem in error.problems
            )
    context = {"tab": "site", "form": form, "pile_count": project.piles.count()}
    return project_page(request, project, "site/submit.html", context, refused=bool(form.problems))


urlpatterns = [
    path("projects/<int:project_id>/site/methods/", run_page, name="site-methods"),
    path("projects/<int:project_id>/site/run/", run_again, name="run-site"),
    path("projects/<int:project_id>/site/cancel/", cancel, name="cancel-site-run"),
    path("projects/<int:project_id>/site/submit/", submit_page, name="submit-site"),
]
