"""Making the pile that a search found the project's own."""

from dataclasses import dataclass
from itertools import count
from typing import Any

from django.db import transaction

from calculations.cases import Cases
from calculations.jobs import queue
from calculations.methods.studies import shortest_pile
from calculations.models import Calculation, Job, Revision
from foundations import editing
from foundations.access import Right, require
from foundations.domain.errors import InputError, Problem
from foundations.domain.pile import PileMake
from foundations.domain.text import _
from foundations.models import Pile, PileType, User


@dataclass(frozen=True)
class Found:
    """The shortest passing pile of one design: 0 is the pile's own sections, and the others are rows of `sections`."""

    design: int
    make: PileMake
    is_shortest: bool


def found_piles(revision: Revision) -> list[Found]:
    """The shortest comes first."""
    found = []
    for design in range(len(revision.case["options"]["sections"]) + 1):
        if pile := shortest_pile.pile_to_adopt(revision.case, revision.result, design):
            make = PileMake.parse({key: pile[key] for key in PileMake.model_fields})
            found.append(Found(design, make, design == revision.summary["design"]))
    return sorted(found, key=lambda each: (not each.is_shortest, each.make.length_m))


@transaction.atomic
def adopt(calculation: Calculation, actor: User, design: int | None = None, revision_id: int | None = None) -> Job:
    """Give the pile a type of the sections found, and compute its calculations again. No type is ever changed.

    `revision_id` is the result that the user saw.
    """
    require(actor, calculation.project, Right.EDIT)
    calculation.project.lock()
    calculation.refresh_from_db()
    pile, revision = calculation.pile, calculation.latest
    if calculation.method != shortest_pile.METHOD.name or pile is None:
        raise InputError.at("", _("Only the result of a search for a pile's shortest length can be adopted."))
    if revision is None or not Cases().is_current(calculation) or revision_id not in (None, revision.pk):
        message = _("The inputs have changed since this search. Adopt a result for the present ones.")
        raise editing.StaleEditError([Problem("", message)])
    chosen = next((each for each in found_piles(revision) if design in (None, each.design)), None)
    if chosen is None:
        raise InputError.at("design", _("No pile of this design passed every check."))
    if chosen.make != pile.pile_type.to_domain():
        pile.pile_type = _type_of(chosen.make, pile, actor)
        editing.save(pile, actor)
    return queue.queue(calculation.project, actor, list(pile.calculations.values_list("pk", flat=True)))


def _type_of(make: PileMake, pile: Pile, actor: User) -> PileType:
    """One that the project has already, so that piles of one length go on sharing a type."""
    stored: dict[str, Any] = {each.name: each for each in pile.project.pile_types.all()}
    same: PileType | None = next((each for each in stored.values() if each.to_domain() == make), None)
    if same:
        return same
    # Another section must not go by the old one's name.
    is_lengthened = _without_lengths(make) == _without_lengths(pile.pile_type.to_domain())
    stem = (
        pile.pile_type.name.partition(" L=")[0][:170] if is_lengthened else f"φ{1000 * make.tip_section.diameter_m:g}"
    )
    names = (f"{stem} L={make.length_m:g} m" + f" ({number})" * (number > 1) for number in count(1))
    made = PileType(project=pile.project, name=next(name for name in names if name not in stored), make=make.to_json())
    editing.save(made, actor)
    return made


def _without_lengths(make: PileMake) -> list[dict[str, Any]]:
    return [section.model_dump(exclude={"length_m"}) for section in make.sections]
