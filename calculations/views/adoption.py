"""Adopting the shortest pile with one click."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculations.models import Calculation
from calculations.site import adoption
from foundations.access import Right
from foundations.domain.errors import InputError
from foundations.domain.section import MATERIAL_LABELS
from foundations.views.shortcuts import Request, flash_problems, record_for, whole_number


def offers(calculation: Calculation) -> dict[str, Any]:
    """For `site/adopt.html`."""
    assert calculation.latest
    assert calculation.pile
    present = calculation.pile.pile_type.to_domain()
    rows = [
        {
            "found": found,
            "material": MATERIAL_LABELS[found.make.tip_section.material],
            "is_present": found.make == present,
        }
        for found in adoption.found_piles(calculation.latest)
    ]
    return {"offers": rows, "present_length_m": present.length_m}


@require_POST
def adopt(request: Request, calculation_id: int) -> HttpResponse:
    calculation = record_for(request, Calculation, calculation_id, Right.EDIT)
    design, revision_id = (whole_number(request.POST.get(key)) for key in ("design", "revision"))
    try:
        adoption.adopt(calculation, request.user, design, revision_id)
    except InputError as error:
        flash_problems(request, error)
        return redirect(calculation)
    pile = calculation.pile
    assert pile
    message = _("%(mark)s now has the type “%(name)s”. No other pile has changed.")
    messages.success(request, message % {"mark": pile.mark, "name": pile.pile_type.name})
    return redirect(pile)


urlpatterns = [path("calculations/<int:calculation_id>/adopt/", adopt, name="adopt-pile")]
