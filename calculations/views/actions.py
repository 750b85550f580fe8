"""What a method's result offers to do next, above it on the calculation's page."""

from collections.abc import Callable
from typing import Any, NamedTuple

from calculations.models import Calculation
from calculations.views import adoption


class Actions(NamedTuple):
    """`template` sees the page's own context (`calculation`, `revision`, `may`), and what `context` adds."""

    template: str
    context: Callable[[Calculation], dict[str, Any]] = lambda _calculation: {}


ACTIONS = {
    "shortest-pile": Actions("site/adopt.html", adoption.offers),
    "load-test-fit": Actions("load_tests/offer_points.html"),
    "instrumented-test": Actions("load_tests/offer_curves.html"),
    "curve-regression": Actions("load_tests/offer_curves.html"),
    "settlement-record": Actions("load_tests/offer_layers.html"),
    "lateral-test": Actions("load_tests/offer_layers.html"),
}


def actions_context(calculation: Calculation) -> dict[str, Any]:
    """Only for a calculation whose result is current."""
    actions = ACTIONS.get(calculation.method)
    return {"actions_template": actions.template, **actions.context(calculation)} if actions else {}
