"""One boring's page."""

from django.http import HttpResponse
from django.urls import path
from django.utils.translation import gettext

from foundations.domain.text import Text
from foundations.models import Boring
from foundations.plots.soil_column import ground_figure
from foundations.views.shortcuts import Request, project_page, record_for


def boring_page(request: Request, boring_id: int) -> HttpResponse:
    boring = record_for(request, Boring.objects.select_related("source_file").defer("source_file__content"), boring_id)
    context = {
        "tab": "borings",
        "boring": boring,
        "import_warnings": [Text.from_data(warning) for warning in boring.import_warnings],
        "figure": ground_figure(boring.to_domain(), None, gettext),
    }
    return project_page(request, boring.project, "borings/log.html", context)


urlpatterns = [path("borings/<int:boring_id>/", boring_page, name="boring")]
