"""The pages that lay all downdrag methods, or all head springs, over each other. They store nothing."""

from typing import Any

from django.http import HttpResponse
from django.urls import path

from calculations.presentation import comparisons
from calculations.presentation.figures import drawings
from calculations.presentation.rows import ResultRows
from calculations.views.showing import complaints_about, reader_for
from foundations.domain.errors import InputError
from foundations.forms.controls import SchemaForm
from foundations.forms.spec import spec_of
from foundations.models import Pile
from foundations.views.shortcuts import Request, project_page, record_for

ASSUMPTIONS = spec_of(comparisons.DowndragAssumptions)
FIRST_SETTLEMENT_MM = 200  # only what the form opens with


def downdrag(request: Request, pile_id: int) -> HttpResponse:
    pile = record_for(request, Pile, pile_id)
    form = SchemaForm(ASSUMPTIONS, posted=request.GET)
    context: dict[str, Any] = {"tab": "piles", "pile": pile}
    try:
        if not request.GET and pile.boring:
            bottom_m = comparisons.bottom_of_clay_m(pile.boring.to_domain(), pile.to_domain())
            form = SchemaForm(
                ASSUMPTIONS, {"surface_settlement_mm": FIRST_SETTLEMENT_MM, "settling_bottom_m": bottom_m}
            )
        given = comparisons.DowndragAssumptions.parse(form.data)
        context |= _shown(
            request, pile, comparisons.compare_downdrag(pile.with_its_ground(), pile.head_load_kn or 0.0, given)
        )
    except InputError as error:
        form.refuse(error.problems)
    return project_page(request, pile.project, "calculations/compare_downdrag.html", {**context, "form": form})


def springs(request: Request, pile_id: int) -> HttpResponse:
    pile = record_for(request, Pile, pile_id)
    shown = _shown(request, pile, comparisons.compare_springs(pile.with_its_ground(), pile.head_load_kn))
    return project_page(
        request, pile.project, "calculations/compare_springs.html", {"tab": "piles", "pile": pile, **shown}
    )


def _shown(request: Request, pile: Pile, comparison: comparisons.Comparison) -> dict[str, Any]:
    reader, rows = reader_for(request.user), []
    for contender in comparison.contenders:
        row: dict[str, Any] = {
            "contender": contender,
            "complaints": complaints_about(contender.method, contender.problems),
        }
        if result := contender.result:
            pairs = zip(contender.keys, comparison.columns, strict=True)
            row["cells"] = [reader.show(result["summary"].get(key), column["unit"]) for key, column in pairs]
            row["warnings"] = ResultRows(result, reader).warnings
        rows.append(row)
    return {
        "columns": [(column["label"], reader.unit(column["unit"])) for column in comparison.columns],
        "rows": rows,
        "drawings": drawings(pile.with_its_ground(), comparison.picture.result, reader),
    }


urlpatterns = [
    path("piles/<int:pile_id>/downdrag/", downdrag, name="compare-downdrag"),
    path("piles/<int:pile_id>/springs/", springs, name="compare-springs"),
]
