"""Saving a pile schedule, all of it or none. A mark that the project has already updates that pile."""

import copy
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from django.db import transaction

from foundations.access import Right, require
from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.hashing import sha256_of
from foundations.domain.nearest import NearestBorings, distance_m
from foundations.domain.schedule import MAX_PILES, ScheduleLine
from foundations.domain.schema import MAX_PROBLEMS
from foundations.domain.text import Text, _
from foundations.editing import StaleEditError
from foundations.importers.schedule import Fault, Line, Schedule, read_schedule
from foundations.models import Boring, Event, Pile, PileType, Project, User

Named = TypeVar("Named", Boring, Pile, PileType)
Change = Literal["new", "changed", "unchanged"]
WRITTEN = (*ScheduleLine.model_fields, "pile_type_id", "boring_id")
WIDEST_SITE_M = 2000.0
NAMES_IN_A_MESSAGE = 5


@dataclass(frozen=True)
class Planned:
    pile: Pile
    change: Change

    @property
    def boring_distance_m(self) -> float | None:
        return distance_m(self.pile.boring, self.pile.x_m, self.pile.y_m) if self.pile.boring else None


@dataclass
class Plan:
    """What saving would do."""

    schedule: Schedule
    rows: list[Planned] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    unlisted: int = 0  # the project's other piles, which stay

    @property
    def counts(self) -> dict[str, int]:
        return {change: sum(row.change == change for row in self.rows) for change in ("new", "changed", "unchanged")}

    @property
    def problems(self) -> list[Problem]:
        return [Problem("schedule", fault.text) for fault in self.faults[:MAX_PROBLEMS]]

    @property
    def sha256(self) -> str:
        return sha256_of([[row.change, row.pile.version, *_written(row.pile)] for row in self.rows])


def plan_import(
    project: Project, data: bytes | str, pile_type: PileType | None = None, boring: Boring | None = None
) -> Plan:
    """`pile_type` and `boring` are for the rows that name none. Stores nothing."""
    try:
        schedule = read_schedule(data)
    except InputError as error:
        raise InputError(Problem("schedule", problem.message) for problem in error.problems) from None
    return _Planner(project, schedule, pile_type, boring).plan()


@transaction.atomic
def import_schedule(
    project: Project,
    actor: User,
    data: bytes | str,
    pile_type: PileType | None = None,
    boring: Boring | None = None,
    *,
    previewed_sha256: str | None = None,
) -> Plan:
    require(actor, project, Right.EDIT)
    project.lock()
    plan = plan_import(project, data, pile_type, boring)
    refuse_if_any(plan.problems)
    if previewed_sha256 not in (None, plan.sha256):
        message = _("The schedule or the project has changed since the preview. Look again, then save.")
        raise StaleEditError([Problem("", message)])
    # As new rows, so that only the mark can conflict. `bulk_update` takes minutes at this size.
    written = [
        Pile(project=project, version=row.pile.version + (row.change == "changed"), **_fields(row.pile))
        for row in plan.rows
        if row.change != "unchanged"
    ]
    if written:
        updated = [*(key for key in WRITTEN if key != "mark"), "version", "updated_at"]
        Pile.objects.bulk_create(
            written, 1000, update_conflicts=True, unique_fields=["project", "mark"], update_fields=updated
        )
        counts = plan.counts
        message = _(
            "Imported a pile schedule: {new} added, {changed} changed.", new=counts["new"], changed=counts["changed"]
        )
        Event.append(project, actor, "piles.imported", message, versions={str(p.pk): p.version for p in written})
    return plan


def exported_lines(project: Project) -> list[dict[str, Any]]:
    rows = project.piles.values(*ScheduleLine.model_fields, "pile_type__name", "boring__name")
    return [{**row, "pile_type": row["pile_type__name"], "boring": row["boring__name"]} for row in rows]


class _Names(Generic[Named]):
    """Finds a record by its name, or else by the same name in another width or case if only one fits."""

    def __init__(self, records: Iterable[Named]) -> None:
        self.exact: dict[str, Named] = {str(record): record for record in records}
        self._alike: dict[str, Named | None] = {}
        for name, record in self.exact.items():
            self._alike[_folded(name)] = None if _folded(name) in self._alike else record

    def find(self, name: str) -> Named | None:
        return self.exact.get(name) or self._alike.get(_folded(name))

    def require(self, name: str, key: str) -> Named:
        if found := self.find(name):
            return found
        message = _(
            "The project has none named “{name}”. It has: {names}.", name=name[:60], names=_some(list(self.exact))
        )
        raise InputError.at(key, message)


class _Planner:
    def __init__(self, project: Project, schedule: Schedule, pile_type: PileType | None, boring: Boring | None) -> None:
        self.project, self.schedule, self.default_type, self.default_boring = project, schedule, pile_type, boring
        self.types = _Names(project.pile_types.all())
        self.borings = _Names(project.borings.defer("log", "import_warnings"))
        self.piles = _Names(project.piles.all())
        self.type_by_id = {each.pk: each for each in self.types.exact.values()}
        self.boring_by_id: dict[int | None, Boring] = {each.pk: each for each in self.borings.exact.values()}
        self.nearest = NearestBorings(self.borings.exact.values())
        self.marks_by_note: dict[Text, list[str]] = {}

    def plan(self) -> Plan:
        plan = Plan(self.schedule, faults=list(self.schedule.faults), warnings=list(self.schedule.warnings))
        places: dict[str, Text] = {}
        for line in self.schedule.lines:
            mark = line.values["mark"] or ""
            stored = self.piles.find(mark)
            key = stored.mark if stored else _folded(mark)
            if mark and places.setdefault(key, line.place) is not line.place:
                plan.faults.append(line.fault("mark", _("This mark is also at {place}.", place=places[key])))
                continue
            try:
                plan.rows.append(self._planned(line, stored))
            except InputError as error:
                plan.faults += [line.fault(problem.path, problem.message) for problem in error.problems]
        plan.faults.sort(key=lambda fault: fault.order)
        others = [pile for mark, pile in self.piles.exact.items() if mark not in places]
        plan.unlisted = len(others)
        if (count := len(places) + len(others)) > MAX_PILES:
            message = _(
                "The project would have {count:,} piles, and takes at most {most:,}.", count=count, most=MAX_PILES
            )
            raise InputError.at("schedule", message)
        for note, marks in self.marks_by_note.items():
            plan.warnings.append(_("{where}: {message}", where=_some(marks), message=note))
        plan.warnings += _doubts([row.pile for row in plan.rows], others)
        return plan

    def _planned(self, line: Line, stored: Pile | None) -> Planned:
        """A column that the table lacks keeps the stored value. An empty cell clears it."""
        pile = copy.copy(stored) if stored else Pile(project=self.project)
        values = (stored.line if stored else {}) | line.values | ({"mark": stored.mark} if stored else {})
        type_name, boring_name = values.pop("pile_type", None), values.pop("boring", None)
        pile.set_line({key: value for key, value in values.items() if value is not None})
        pile.pile_type = self.types.require(type_name, "pile_type") if type_name else self._unnamed_type(stored)
        pile.boring = (
            self.borings.require(boring_name, "boring") if boring_name else self._unnamed_boring(pile, stored, line)
        )
        pile.require_fit()
        return Planned(pile, "new" if not stored else "unchanged" if _written(pile) == _written(stored) else "changed")

    def _unnamed_type(self, stored: Pile | None) -> PileType:
        if found := self.default_type or (stored and self.type_by_id[stored.pile_type_id]):
            return found
        if len(self.type_by_id) != 1:
            raise InputError.at("pile_type", _("Name the pile's type, or choose one for the rows that name none."))
        return next(iter(self.type_by_id.values()))

    def _unnamed_boring(self, pile: Pile, stored: Pile | None, line: Line) -> Boring | None:
        if self.default_boring:
            return self.default_boring
        kept = self.boring_by_id.get(stored.boring_id) if stored and "boring" not in line.values else None
        if stored and kept:
            has_moved = (stored.x_m, stored.y_m) != (pile.x_m, pile.y_m)
            if not has_moved or self.nearest.choose(stored.x_m, stored.y_m)[0] != kept:  # then someone chose it
                return kept
        boring, note = self.nearest.choose(pile.x_m, pile.y_m)
        if note:
            self.marks_by_note.setdefault(note, []).append(pile.mark)
        return boring


def _doubts(piles: list[Pile], others: list[Pile]) -> list[Text]:
    doubts = []
    if unloaded := [pile.mark for pile in piles if pile.head_load_kn is None]:
        doubts.append(_("These have no long-term load, so they cannot pass: {marks}.", marks=_some(unloaded)))
    spots: dict[tuple[float, float], list[str]] = {}
    for pile in piles + others:
        if pile.x_m is not None and pile.y_m is not None:
            spots.setdefault((pile.x_m, pile.y_m), []).append(pile.mark)
    if shared := [mark for marks in spots.values() if len(marks) > 1 for mark in marks]:
        doubts.append(_("These stand at the same X and Y as another pile: {marks}.", marks=_some(shared)))
    width_m = max((max(axis) - min(axis) for axis in zip(*spots, strict=True)), default=0.0)
    if width_m > WIDEST_SITE_M:
        doubts.append(_("The piles spread over {width} m. If X and Y are in mm, say so in the header.", width=width_m))
    return doubts


def _fields(pile: Pile) -> dict[str, Any]:
    return {key: getattr(pile, key) for key in WRITTEN}


def _written(pile: Pile) -> list[Any]:
    return list(_fields(pile).values())


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().replace("−", "-")


def _some(names: list[str]) -> list[str]:
    rest = len(names) - NAMES_IN_A_MESSAGE
    return [*names[:NAMES_IN_A_MESSAGE], _("{count} more", count=rest)] if rest > 0 else names or ["–"]
