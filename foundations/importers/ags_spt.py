"""The test drive of an ISPT row, from whichever of its many fields the producer filled."""

from collections.abc import Sequence
from contextlib import suppress

from foundations.domain.boring import STANDARD_PENETRATION_MM
from foundations.domain.errors import InputError
from foundations.domain.spt_notation import REFUSAL, REFUSAL_BLOWS, SELF_SINKING, BlowCount, parse_spt
from foundations.domain.text import _
from foundations.domain.units import parse_number
from foundations.importers.ags_syntax import Record
from foundations.importers.header_units import MILLIMETRES

SEATING_MM = 150.0
_INCREMENT_MM = 75.0
_SEATING_REFUSAL_BLOWS = 25


def seating_included_mm(tests: Sequence[Record]) -> float:
    """ISPT_NPEN should include the seating drive. A file whose complete tests show 300 mm leaves it out."""
    lengths = [_total_mm(test) for test in tests if (parse_number(test.text("ISPT_NVAL")) or 99) < REFUSAL_BLOWS]
    return 0.0 if lengths.count(STANDARD_PENETRATION_MM) > lengths.count(450) else SEATING_MM


def blow_count(test: Record, seating_mm: float) -> BlowCount:
    """Raises `InputError` where the row holds no result."""
    n_value = parse_number(test.text("ISPT_NVAL"))
    summed, drive_mm = _increments(test)
    counted = _first(parse_number(test.text("ISPT_MAIN")), summed)
    reported = _reported(test)
    if n_value is None and not counted and (seating_blows := _seating_refusal(test)):
        return BlowCount(seating_blows, 0.0, _("The test stopped in the seating drive, and counts as a refusal."))
    if not drive_mm:
        if reported and reported.penetration_mm != STANDARD_PENETRATION_MM:
            return reported
        drive_mm = _drive_from_total_mm(test, n_value, seating_mm)
    if drive_mm not in (None, STANDARD_PENETRATION_MM):
        # Beside a short drive ISPT_NVAL may be extrapolated, so the counted blows come first.
        blows = _first(counted, reported.blows if reported else None, n_value)
    else:
        blows = _first(n_value, counted, reported.blows if reported else None)
    if blows is None:
        return _from_remark(test)
    warning = None
    if others := [other for other in (counted, summed) if other and other != blows]:
        warning = _("The row gives both {taken} and {other} blows. {taken} is taken.", taken=blows, other=others[0])
    return BlowCount(blows, STANDARD_PENETRATION_MM if drive_mm is None else drive_mm, warning)


def _first(*values: float | None) -> float | None:
    return next((value for value in values if value is not None), None)


def _length_mm(test: Record, heading: str) -> float | None:
    return None if parse_number(test.text(heading)) is None else test.number(heading, MILLIMETRES)


def _total_mm(test: Record) -> float | None:
    with suppress(InputError):
        length = _length_mm(test, "ISPT_NPEN")
        return round(length * 1000, 6) if length and length < 1 else length  # older files give metres
    return None


def _increments(test: Record) -> tuple[float | None, float | None]:
    """The blows and the length of the test drive. Where increments are 150 mm, only the first is the seating."""
    first = 2 if _length_mm(test, "ISPT_PEN1") == SEATING_MM and _length_mm(test, "ISPT_PEN2") else 3
    steps = [(parse_number(test.text(f"ISPT_INC{i}")), _length_mm(test, f"ISPT_PEN{i}")) for i in range(first, 7)]
    blows = [count for count, _length in steps if count is not None]
    if all(length is None for _count, length in steps):
        return (sum(blows) if len(blows) == len(steps) or sum(blows) >= REFUSAL_BLOWS else None), None
    drive_mm = sum(_INCREMENT_MM if length is None and count else length or 0.0 for count, length in steps)
    return (sum(blows) if blows else None), round(drive_mm, 6)


def _drive_from_total_mm(test: Record, n_value: float | None, seating_mm: float) -> float | None:
    total_mm = _total_mm(test)
    if total_mm is None or (n_value is not None and n_value < REFUSAL_BLOWS):  # such an N is a complete test
        return None
    if total_mm == 0 and n_value is not None:  # written for "not recorded"
        return None
    return max(0.0, round(total_mm - seating_mm, 6))


def _seating_refusal(test: Record) -> float | None:
    increments = sum(parse_number(test.text(f"ISPT_INC{i}")) or 0 for i in (1, 2))
    blows = parse_number(test.text("ISPT_SEAT")) or increments
    seated_mm = sum(_length_mm(test, f"ISPT_PEN{i}") or 0 for i in (1, 2)) or _total_mm(test) or 0
    return blows if blows >= _SEATING_REFUSAL_BLOWS and seated_mm <= SEATING_MM and not _driven(test) else None


def _driven(test: Record) -> bool:
    reported = _reported(test)
    return bool(reported and reported.blows and "(" in test.text("ISPT_REP") and reported.penetration_mm)


def _reported(test: Record) -> BlowCount | None:
    for heading in ("ISPT_NVAL", "ISPT_REP"):
        text = test.text(heading)
        with suppress(InputError):
            if (heading == "ISPT_REP" or parse_number(text) is None) and (count := parse_spt(text, 1.0)):
                return count
    return None


def _from_remark(test: Record) -> BlowCount:
    remark = test.text("ISPT_REM")
    if SELF_SINKING.search(remark):
        return BlowCount(0.0, warning=_("The test has no blow count. From “{remark}”, N is 0.", remark=remark[:60]))
    if REFUSAL.search(remark):
        message = _("The test has no blow count. From “{remark}”, it is a refusal.", remark=remark[:60])
        return BlowCount(REFUSAL_BLOWS, 0.0, message)
    if written := test.text("ISPT_NVAL", "ISPT_REP", "ISPT_MAIN"):
        raise InputError.at("", _("“{text}” is not a blow count.", text=written[:40]))
    raise InputError.at("", _("The test has no blow count."))
