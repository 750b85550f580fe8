"""From a stored calculation to its case, and whether its last revision still answers that case.

Being out of date is never stored. It is a comparison of hashes, so no way of editing can forget to set it.
"""

from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet

from calculations.layout import Layout
from calculations.models import Calculation, Revision
from foundations.domain.hashing import sha256_of
from foundations.models import Boring


def with_inputs(calculations: QuerySet[Calculation]) -> QuerySet[Calculation]:
    """Join what `Cases` needs, so that any number of calculations takes one query. Logs and documents stay behind."""
    return calculations.select_related("pile__pile_type", "pile__boring", "boring", "latest", "job").defer(
        "pile__boring__log",
        "pile__boring__import_warnings",
        "boring__log",
        "boring__import_warnings",
        "latest__document",
        "job__calculation_ids",
    )


class Cases:
    """Lives for one request or one batch of a job, and loads each log and each layout once."""

    def __init__(self) -> None:
        self._borings: dict[int, Boring] = {}
        self._layouts: dict[int, Layout] = {}

    def case(self, calculation: Calculation) -> dict[str, Any]:
        case = self._without_boring(calculation)
        if boring := _boring_of(calculation):
            if boring.pk not in self._borings:
                self._borings[boring.pk] = Boring.objects.filter(pk=boring.pk).first() or boring
            case["boring"] = self._borings[boring.pk].log
        return case

    def inputs_sha256(self, calculation: Calculation) -> str:
        """After `case`, this is the hash of the log that went into it, even if someone has saved another since."""
        boring = _boring_of(calculation)
        boring_sha256 = self._borings.get(boring.pk, boring).sha256 if boring else None
        names = {"subject": str(calculation.pile or calculation.boring or ""), "label": calculation.label}
        return sha256_of(_as_floats({**self._without_boring(calculation), **names, "boring": boring_sha256}))

    def is_current(self, calculation: Calculation, revision: Revision | None = None) -> bool:
        """Whether `revision`, by default the latest, was computed from the inputs as they are now."""
        revision = revision or calculation.latest
        return revision is not None and revision.inputs_sha256 == self.inputs_sha256(calculation)

    def out_of_date(self, calculations: Iterable[Calculation]) -> list[Calculation]:
        return [calculation for calculation in calculations if not self.is_current(calculation)]

    def _without_boring(self, calculation: Calculation) -> dict[str, Any]:
        method, pile = calculation.definition, calculation.pile
        case: dict[str, Any] = {"method": method.name, "options": calculation.options}
        if pile is None or not isinstance(calculation.options, dict):
            return case
        if method.pile != "unused":
            case["pile"] = pile.to_case()
        known = method.options.model_fields
        loads = {key: load for key, load in pile.loads.items() if key in known and case["options"].get(key) is None}
        case["options"] = {**calculation.options, **loads}
        if calculation.uses_layout and "neighbours" in known:
            if pile.project_id not in self._layouts:
                self._layouts[pile.project_id] = Layout(pile.project_id)
            case["options"]["neighbours"] = self._layouts[pile.project_id].neighbours(pile)
        return case


def _boring_of(calculation: Calculation) -> Boring | None:
    return None if calculation.definition.boring == "unused" else calculation.ground


def _as_floats(data: Any) -> Any:
    """A database may give back 1e16 as a whole number, or -0.0 as 0; the hash must not tell."""
    if isinstance(data, dict):
        return {key: _as_floats(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_as_floats(value) for value in data]
    return data + 0.0 if type(data) in (int, float) and abs(data) < 1e300 else data
