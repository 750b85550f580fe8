"""Choosing the layers that take a measurement's constants."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _

from calculations.measured.layers import apply_to_layers
from calculations.measured.results import current_result
from calculations.methods.measurements.layer_constants import LAYER_KEYS, fitted_constants
from calculations.models import Calculation
from calculations.presentation.rows import ResultRows
from calculations.views.showing import reader_for
from foundations.access import Right
from foundations.domain.boring import SOIL_LABELS, Layer
from foundations.domain.errors import InputError, Problem
from foundations.forms.spec import spec_of
from foundations.models import Boring
from foundations.views.pile_picture import picture_of
from foundations.views.shortcuts import Request, flash_problems, project_page, record_for, whole_number


def layers_page(request: Request, calculation_id: int) -> HttpResponse:
    calculation = record_for(request, Calculation, calculation_id, Right.EDIT)
    if calculation.method not in LAYER_KEYS:
        raise Http404
    try:
        result = current_result(calculation)
    except InputError as error:
        flash_problems(request, error)
        return redirect(calculation)
    borings, asked = calculation.project.borings, whole_number(request.GET.get("boring"))
    boring = borings.filter(pk=asked).first() if asked else calculation.ground or borings.first()
    if asked and not boring:
        raise Http404
    ticked = [whole_number(typed) or 0 for typed in request.POST.getlist("layer")]
    problems: tuple[Problem, ...] = ()
    if request.method == "POST" and boring:
        revision_id, version = (whole_number(request.POST.get(key)) for key in ("revision", "version"))
        try:
            apply_to_layers(calculation, request.user, boring, ticked, revision_id=revision_id, version=version)
        except InputError as error:
            problems = error.problems
            boring.refresh_from_db()
        else:
            messages.success(
                request, _("The layers now hold the measured values. Run this boring's calculations again.")
            )
            return redirect(boring)
    constants = fitted_constants(result)
    context = {
        "tab": "load-tests",
        "calculation": calculation,
        "constants": [(spec_of(Layer).child(key), value) for key, value in constants.items()],
        "warnings": ResultRows(result, reader_for(request.user)).warnings,
        "borings": borings.only("name", "project"),
        "boring": boring,
        "layers": _layers(boring, list(constants)) if boring else [],
        "figure": picture_of(boring, None)["figure"] if boring else None,
        "ticked": ticked,
        "problems": problems,
    }
    return project_page(request, calculation.project, "load_tests/layers.html", context, refused=bool(problems))


def _layers(boring: Boring, keys: list[str]) -> list[dict[str, Any]]:
    layers = boring.to_domain().layers
    return [
        {"top_m": top_m, "layer": layer, "soil": SOIL_LABELS[layer.soil], "now": [getattr(layer, key) for key in keys]}
        for top_m, layer in zip([0.0, *(layer.bottom_m for layer in layers)], layers, strict=False)
    ]


urlpatterns = [path("calculations/<int:calculation_id>/layers/", layers_page, name="apply-to-layers")]
