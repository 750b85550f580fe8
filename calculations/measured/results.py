from calculations.cases import Cases
from calculations.methods import Result
from calculations.models import Calculation
from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.editing import StaleEditError


def current_result(calculation: Calculation, revision_id: int | None = None) -> Result:
    """Only a result that answers the readings as they are now may enter a design. `revision_id` is the one seen."""
    if calculation.latest is None or not Cases().is_current(calculation):
        raise InputError.at("", _("“{name}” is out of date. Run it again first.", name=calculation.title))
    if revision_id not in (None, calculation.latest_id):
        raise StaleEditError.at("", _("The result has changed since you opened it. Look at it again."))
    return calculation.latest.result
