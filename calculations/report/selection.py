"""Which calculations a report prints in full. A whole site's working would run to many thousand pages."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.report.survey import Entry, gravity

ALL_IN_FULL_UP_TO = 40
MOST_IN_FULL = 120


@dataclass(frozen=True)
class Selection:
    printed: list[Entry]  # in the submission's order
    shown_by: dict[int, Entry]  # for each position that has its working in the report, where that is
    is_abridged: bool
    cut: int  # governing or failing, and yet not printed


def select(entries: Sequence[Entry]) -> Selection:
    """Above the limit: the governing one of each method, pile type and boring, and each that fails.

    Calculations with the very same inputs then share one print of the working.
    """
    if len(entries) <= ALL_IN_FULL_UP_TO:
        return Selection(list(entries), {entry.position: entry for entry in entries}, is_abridged=False, cut=0)
    gravest_first = sorted(entries, key=lambda entry: gravity(entry.passed, entry.ratio), reverse=True)
    governing: dict[tuple[str, int | None, int | None], Entry] = {}
    of_method: dict[str, Entry] = {}
    for entry in gravest_first:
        governing.setdefault((entry.method, entry.pile_type, entry.boring), entry)
        of_method.setdefault(entry.method, entry)
    failing = [entry for entry in gravest_first if entry.passed is False]
    # In the order in which they get the room.
    wanted = [*of_method.values(), *governing.values(), *failing]
    by_case: dict[str, Entry] = {}
    for entry in wanted:
        if len(by_case) < MOST_IN_FULL:
            by_case.setdefault(entry.case_sha256, entry)
    return Selection(
        printed=sorted(by_case.values(), key=lambda entry: entry.position),
        shown_by={entry.position: by_case[entry.case_sha256] for entry in entries if entry.case_sha256 in by_case},
        is_abridged=True,
        cut=len({entry.position for entry in wanted if entry.case_sha256 not in by_case}),
    )
