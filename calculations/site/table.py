"""The site's results, a row for each pile. Only a result for the present inputs is ever given as a number."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from calculations.cases import Cases
from calculations.methods.core.method import Method
from calculations.models import Calculation, Job
from calculations.site.choice import SiteChoice, site_methods
from calculations.site.neighbours import spreads
from calculations.site.run import last_run, site_calculations
from foundations.domain.errors import InputError, Problem
from foundations.domain.nearest import distance_m
from foundations.domain.text import Text, _
from foundations.models import Pile, Project

State = Literal["fails", "refused", "out-of-date", "not-run", "running", "no-load", "unchecked", "passes"]
# The most pressing first.
STATE_LABELS: dict[State, Text] = {
    "fails": _("Fails"),
    "refused": _("Refused"),
    "out-of-date": _("Out of date"),
    "not-run": _("Not computed"),
    "running": _("Running"),
    "no-load": _("No load"),
    "unchecked": _("Nothing checked"),
    "passes": _("Passes"),
}
STATE_ORDER = {state: index for index, state in enumerate(STATE_LABELS)}
# Those that give `head_settlement_mm`, the fullest answer first. One method serves all piles, so that they compare.
SETTLEMENT_METHODS = (
    "downdrag-layered",
    "load-transfer",
    "head-spring-long-term",
    "head-spring-simple",
    "downdrag-sawaguchi",
)
_INPUTS = ("id", "pile_id", "method", "options", "label", "uses_layout")
_OUTCOME = ("latest_id", "latest__ratio", "latest__passed", "latest__summary", "latest__warning_count")


@dataclass(frozen=True)
class Cell:
    """One method on one pile. What follows `problems` is empty unless the result is current."""

    method: Method[Any]
    state: State
    calculation_id: int | None = None
    is_adjusted: bool = False
    problems: tuple[Problem, ...] = ()
    revision_id: int | None = None
    ratio: float | None = None
    summary: dict[str, Any] = field(default_factory=dict)
    warning_count: int = 0


@dataclass
class Row:
    pile: Pile
    cells: dict[str, Cell]
    settlement_mm: float | None = None
    differential_mm: float | None = None
    distortion: float | None = None
    neighbour: Pile | None = None  # the one that gives the distortion
    span_m: float | None = None
    lacks_a_neighbour: bool = False  # one has no current settlement, so the true spread may be greater

    @cached_property
    def state(self) -> State:
        states = {cell.state for cell in self.cells.values()}
        if "passes" in states:  # a method that only gives a spring takes nothing from another's verdict
            states.discard("unchecked")
        return min(states, key=STATE_ORDER.__getitem__, default="not-run")

    @property
    def is_complete(self) -> bool:
        return all(cell.state in ("fails", "unchecked", "passes") for cell in self.cells.values())

    @cached_property
    def governing(self) -> Cell | None:
        """None while a result is missing that could turn a pass into a failure."""
        cells = list(self.cells.values())
        candidates = [c for c in cells if c.state == "fails"] or [c for c in cells if c.state == self.state == "passes"]
        return max(candidates, key=lambda cell: cell.ratio or 0.0, default=None)

    @property
    def ratio(self) -> float | None:
        """None also where what fails is a check without a ratio."""
        cell = self.governing
        return cell.ratio if cell and cell.ratio is not None and (cell.state == "passes" or cell.ratio > 1) else None

    @property
    def warning_count(self) -> int:
        return sum(cell.warning_count for cell in self.cells.values())

    @property
    def boring_distance_m(self) -> float | None:
        return distance_m(self.pile.boring, self.pile.x_m, self.pile.y_m) if self.pile.boring else None


class SiteTable:
    """Takes the same few queries for any number of piles."""

    def __init__(self, project: Project, settlement_method: str | None = None) -> None:
        self.project, self.run = project, last_run(project)
        self.choice = SiteChoice.model_construct(**self.run.choice if self.run else {"methods": {}})
        self.methods = [method for name, method in site_methods().items() if name in self.choice.methods]
        self.settlement_methods = [site_methods()[name] for name in SETTLEMENT_METHODS if name in self.choice.methods]
        names = [method.name for method in self.settlement_methods]
        if settlement_method and settlement_method not in names:
            raise InputError.at("settlement", _("The site run has no settlement by this method."))
        self.settlement_method = settlement_method or next(iter(names), None)
        self.borings = project.borings.defer("log", "import_warnings").in_bulk()
        self.rows = self._rows()
        self._compare_neighbours()

    def _rows(self) -> list[Row]:
        piles = {pile.pk: pile for pile in self.project.piles.all()}
        types, cases = self.project.pile_types.in_bulk(), Cases()
        for pile in piles.values():  # shared records, which a join would load once for each row
            pile.pile_type = types.get(pile.pile_type_id) or pile.pile_type
            pile.boring = self.borings.get(pile.boring_id or 0)
        missing = {method.name: Cell(method, "not-run") for method in self.methods}
        rows = {pk: Row(pile, dict(missing)) for pk, pile in piles.items()}
        columns = (*_INPUTS, *_OUTCOME, "origin", "refusal", "job__state", "latest__inputs_sha256")
        for stored in site_calculations(self.project, self.choice).values(*columns):
            if row := rows.get(stored["pile_id"]):
                row.cells[stored["method"]] = _cell(row.pile, stored, cases)
        return list(rows.values())

    def _compare_neighbours(self) -> None:
        if not self.settlement_method:
            return
        for row in self.rows:
            cell = row.cells[self.settlement_method]
            row.settlement_mm = None if cell.state == "no-load" else cell.summary.get("head_settlement_mm")
        placed = [row for row in self.rows if row.pile.x_m is not None]
        points_m = np.array([(row.pile.x_m, row.pile.y_m) for row in placed], dtype=float).reshape(-1, 2)
        for index, spread in spreads(
            points_m, [r.settlement_mm for r in placed], self.choice.neighbour_reach_m
        ).items():
            row = placed[index]
            row.differential_mm, row.distortion, row.span_m = spread.differential_mm, spread.distortion, spread.span_m
            row.neighbour, row.lacks_a_neighbour = placed[spread.other].pile, spread.is_partial


def _cell(pile: Pile, stored: dict[str, Any], cases: Cases) -> Cell:
    calculation = Calculation(**{key: stored[key] for key in _INPUTS})
    calculation.pile = pile
    method, is_adjusted = calculation.definition, stored["origin"] == Calculation.Origin.ADJUSTED
    if stored["latest_id"] is None or stored["latest__inputs_sha256"] != cases.inputs_sha256(calculation):
        if stored["job__state"] in Job.OPEN_STATES:
            return Cell(method, "running", calculation.pk, is_adjusted)
        problems = tuple(Problem.from_data(data) for data in stored["refusal"])
        lacking: State = "refused" if problems else "out-of-date" if stored["latest_id"] else "not-run"
        return Cell(method, lacking, calculation.pk, is_adjusted, problems)
    revision_id, ratio, passed, summary, warning_count = (stored[key] for key in _OUTCOME)
    # Downdrag takes a missing load as zero, and would pass on it.
    needs_load = method.family != "bending" and "head_load_kn" in method.options.model_fields
    lacks_load = needs_load and pile.head_load_kn is None and calculation.options.get("head_load_kn") is None
    state: State = "fails" if passed is False else "no-load" if lacks_load else "passes" if passed else "unchecked"
    return Cell(method, state, calculation.pk, is_adjusted, (), revision_id, ratio, summary, warning_count)
