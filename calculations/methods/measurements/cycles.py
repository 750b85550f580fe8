"""The loading envelope of a test that may unload and reload."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from foundations.domain.schema import flag
from foundations.domain.text import _

MAX_READINGS = 2000
# A jack drifts while it holds a load. A fall of less than this share of the greatest load so far is no unloading.
DRIFT_SHARE = 0.05


def excluded_field() -> Any:
    return flag(_("Leave out of the fit"))


class Reading(NamedTuple):
    load_kn: float
    movement_mm: float
    excluded: bool = False


class Cycle(NamedTuple):
    """The indices of a cycle's greatest load, and of the least load after it if the pile was unloaded."""

    peak: int
    trough: int | None


def envelope(readings: Sequence[Reading]) -> list[int]:
    """The indices of the readings that take the load higher than before or hold it there, less the excluded ones."""
    found, greatest_kn, is_held = [], 0.0, False
    for index in _trusted(readings):
        reading = readings[index]
        is_held = reading.load_kn > greatest_kn or (is_held and reading.load_kn == greatest_kn)
        greatest_kn = max(greatest_kn, reading.load_kn)
        if is_held and not reading.excluded:
            found.append(index)
    return found


def cycles(readings: Sequence[Reading]) -> list[Cycle]:
    """A fall in load under which the pile goes on moving is failure, and ends no cycle."""
    first, *others = _trusted(readings)
    found, peak, trough, greatest_kn = [], first, None, readings[first].load_kn
    furthest_mm = readings[first].movement_mm
    for index in others:
        load_kn, movement_mm, _excluded = readings[index]
        greatest_kn = max(greatest_kn, load_kn)
        if trough is None:
            if load_kn >= readings[peak].load_kn:
                peak = index
            elif load_kn < readings[peak].load_kn - DRIFT_SHARE * greatest_kn and movement_mm <= furthest_mm:
                trough = index
            furthest_mm = max(furthest_mm, movement_mm)
        elif load_kn <= readings[trough].load_kn:
            trough = index
        elif load_kn > readings[trough].load_kn + DRIFT_SHARE * greatest_kn:
            found.append(Cycle(peak, trough))
            peak, trough, furthest_mm = index, None, movement_mm
    return [*found, Cycle(peak, trough)]


def _trusted(readings: Sequence[Reading]) -> list[int]:
    """An excluded reading still marks a peak that the pile rebounds from; otherwise its load may be a misreading."""
    return [
        index
        for index, reading in enumerate(readings)
        if not reading.excluded
        or (index + 1 < len(readings) and readings[index + 1].movement_mm <= reading.movement_mm)
    ]
