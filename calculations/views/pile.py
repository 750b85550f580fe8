"""One pile: its picture, its calculations, and what else can be computed for it."""

from django.http import HttpResponse
from django.urls import path
from django.utils.translation import gettext

from calculations.cases import with_inputs
from calculations.views.listing import listed, methods_by_family
from calculations.views.showing import reader_for
from foundations.domain.errors import InputError
from foundations.domain.schedule import ScheduleLine
from foundations.forms.sheet import describe
from foundations.forms.spec import spec_of
from foundations.models import Pile
from foundations.views.pile_picture import picture_of
from foundations.views.shortcuts import Request, project_page, record_for


def pile_page(request: Request, pile_id: int) -> HttpResponse:
    pile = record_for(request, Pile, pile_id)
    try:
        picture = picture_of(pile.boring, pile.to_domain())
    except InputError as error:  # its type may have been shortened since
        picture = {**picture_of(pile.boring, None), "misfit": error.problems[0].message}
    context = {
        **picture,
        "tab": "piles",
        "pile": pile,
        "sheet": describe(spec_of(ScheduleLine), {k: v for k, v in pile.line.items() if k != "mark"}, gettext),
        "listed": listed(with_inputs(pile.calculations.all()), reader_for(request.user)),
        "families": methods_by_family(),
    }
    return project_page(request, pile.project, "piles/pile.html", context)


urlpatterns = [path("piles/<int:pile_id>/", pile_page, name="pile")]
