"""The reference pages, which follow from the registry."""

import json
from collections.abc import Iterator

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import path

from calculations.methods import all_methods
from calculations.views.listing import methods_by_family
from foundations.forms.controls import Control
from foundations.forms.spec import Spec, spec_of
from foundations.views.shortcuts import Request


def method_list(request: Request) -> HttpResponse:
    return render(request, "methods/list.html", {"families": methods_by_family()})


def method_page(request: Request, name: str) -> HttpResponse:
    if name not in all_methods():
        raise Http404
    method = all_methods()[name]
    return render(request, "methods/method.html", {"method": method, "options": _options(spec_of(method.options), 0)})


def _options(spec: Spec, level: int) -> Iterator[tuple[int, Spec, str]]:
    """Each option with its depth in the tree and its default."""
    for child in spec.children:
        default = "" if child.children else Control(child, "", child.default).text
        yield level, child, json.dumps(child.default) if child.kind == "flag" else default
        yield from _options(child, level + 1)


urlpatterns = [
    path("methods/", method_list, name="methods"),
    path("methods/<slug:name>/", method_page, name="method"),
]
