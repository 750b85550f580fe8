"""A settlement record's mv and cv, or a lateral test's kh, into the layers of a stored boring."""

from collections.abc import Sequence

from django.db import transaction

from calculations.measured.results import current_result
from calculations.methods.measurements.layer_constants import fitted_constants, with_fitted_constants
from calculations.models import Calculation
from foundations import editing
from foundations.access import Right, require
from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.models import Boring, Event, User


@transaction.atomic
def apply_to_layers(
    calculation: Calculation,
    actor: User,
    boring: Boring,
    layer_numbers: Sequence[int],
    *,
    revision_id: int | None = None,
    version: int | None = None,
) -> None:
    """`revision_id` and the boring's `version` are those that the user saw. The history names the measurement."""
    require(actor, calculation.project, Right.EDIT)
    if boring.project_id != calculation.project_id:
        raise InputError.at("boring", _("This is not part of the project."))
    if not (numbers := sorted(set(layer_numbers))):
        raise InputError.at("layers", _("Choose at least one layer."))
    calculation.project.lock()
    calculation.refresh_from_db()
    result = current_result(calculation, revision_id)
    boring.log = with_fitted_constants(boring.to_domain(), result, numbers).to_json()
    editing.save(boring, actor, version=version)
    message = _(
        "The constants of “{revision}” were written into the boring “{name}”, layers {numbers}.",
        revision=str(calculation.latest),
        name=boring.name,
        numbers=numbers,
    )
    details = {"id": boring.pk, "revision": calculation.latest_id, "layers": numbers, **fitted_constants(result)}
    Event.append(calculation.project, actor, "boring.measured", message, **details)
