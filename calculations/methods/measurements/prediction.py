"""A design method run on the measured pile, to be drawn beside the measurement."""

from typing import Any

from calculations.methods.core.method import Case
from calculations.methods.core.registry import evaluate
from calculations.methods.core.result import Result
from calculations.methods.core.working import Working
from foundations.domain.errors import InputError
from foundations.domain.schema import Model
from foundations.domain.text import Text, _


def predict(case: Case[Any], method: str, options: Model, work: Working) -> Result | None:
    """A prediction that cannot be made is a warning, because the measurement stands without it."""
    try:
        site = {"boring": case.require_boring(), "pile": case.require_pile()}
        given = options.model_dump(mode="json", exclude_unset=True)
        result = evaluate({"method": method, **site, "options": given})
    except InputError as error:
        warn_of_no_prediction(error, work)
        return None
    for warning in result["warnings"]:
        data = result["messages"].get(warning)
        work.warn(_("In the prediction: {warning}", warning=Text.from_data(data) if data else Text(warning)))
    return result


def warn_of_no_prediction(error: InputError, work: Working) -> None:
    for problem in error.problems:
        work.warn(_("No prediction is drawn. {cause}", cause=problem.message))


def column_of(result: Result, profile: str, key: str) -> list[float]:
    """A column that has no gaps."""
    return [value for value in result["profiles"][profile][key] if value is not None]
