"""A project's first page: where it stands, and what to do next."""

from django.http import HttpResponse
from django.urls import path

from foundations.views.shortcuts import Request, project_for, project_page


def overview(request: Request, project_id: int) -> HttpResponse:
    project = project_for(request, project_id)
    return project_page(request, project, "projects/overview.html", {"tab": "overview"})


urlpatterns = [path("projects/<int:project_id>/", overview, name="project")]
