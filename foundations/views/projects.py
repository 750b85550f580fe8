"""The list of projects, their settings and their history."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _

from foundations import editing
from foundations.access import Right
from foundations.domain.errors import InputError
from foundations.forms.controls import SchemaForm
from foundations.forms.spec import spec_of
from foundations.views.shortcuts import REFUSED, Request, project_for, project_page, version_to_resend, whole_number

SETTINGS = spec_of(editing.ProjectSettings)
EVENTS_A_PAGE = 100


def project_list(request: Request) -> HttpResponse:
    memberships = request.user.memberships.select_related("project").order_by("project__is_archived", "project__name")
    return render(request, "projects/list.html", {"memberships": memberships})


def new_project(request: Request) -> HttpResponse:
    form = SchemaForm(SETTINGS.without("is_archived"), posted=request.POST if request.method == "POST" else None)
    if request.method == "POST":
        try:
            return redirect(editing.create_project(request.user, form.data))
        except InputError as error:
            form.refuse(error.problems)
    return render(request, "projects/new.html", {"form": form}, status=REFUSED if form.problems else 200)


def project_settings(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id, Right.MANAGE)
    version: int | None = project.version
    form = SchemaForm(SETTINGS, {child.key: getattr(project, child.key) for child in SETTINGS.children})
    if request.method == "POST":
        form = SchemaForm(SETTINGS, posted=request.POST)
        try:
            editing.change_project(project, request.user, form.data, version=whole_number(request.POST.get("version")))
        except InputError as error:
            form.refuse(error.problems)
            version = version_to_resend(request, error)
        else:
            messages.success(request, _("Saved."))
            return redirect(project)
    context = {"tab": "settings", "form": form, "version": version}
    return project_page(request, project, "projects/settings.html", context, refused=bool(form.problems))


def history(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    page = Paginator(project.events.defer("data").order_by("-sequence"), EVENTS_A_PAGE).get_page(
        request.GET.get("page")
    )
    return project_page(request, project, "projects/history.html", {"tab": "history", "page": page})


urlpatterns = [
    path("", project_list, name="projects"),
    path("projects/new/", new_project, name="new-project"),
    path("projects/<int:project_id>/settings/", project_settings, name="project-settings"),
    path("projects/<int:project_id>/history/", history, name="history"),
]
