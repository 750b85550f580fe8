"""A penetration test's result as engineers write it: `12`, `50/12`, `>50`, `自沈`, `50 (7,12/50 for 100mm)`."""

import re
import unicodedata
from dataclasses import dataclass

from foundations.domain.boring import STANDARD_PENETRATION_MM, SptRecord
from foundations.domain.errors import InputError
from foundations.domain.text import Text, _

REFUSAL_BLOWS = 50.0
_LONGEST_NOTATION = 200
_UNITS_MM = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, '"': 25.4, "''": 25.4, "ft": 304.8}

_NUMBER = r"\d{1,6}(?:\.\d{1,20})?|\.\d{1,6}"
_DRIVE = rf"(?P<length>{_NUMBER})(?P<unit>mm|cm|m|in|\"|''|ft)?"
_PLAIN = re.compile(rf"({_NUMBER})(?:回|blows?)?", re.ASCII)
_FRACTION = re.compile(rf"(?P<blows>{_NUMBER})(?:回|blows?)?(?:/|for){_DRIVE}", re.ASCII)
_AT_LEAST = re.compile(rf"(?:>=?|≧|≥|over)({_NUMBER})|({_NUMBER})回?(?:以上|超え?|\+|<=?|≦|≤)", re.ASCII)
# British logs add the increments: the seating drive, a slash, then the test drive.
_REPORT = re.compile(r"(?P<total>[^()]*)\((?P<seating>[^()/]*)/(?P<drive>[^()]*)\)")
_INCREMENTS = re.compile(r"(\d{1,3})([-,/])(\d{1,3})\2(\d{1,3})", re.ASCII)
SELF_SINKING = re.compile(r"自沈|自重|\bw\.?o\.?[hr]\b|\bsank\b|\bsunk\b|self[- ]?weight|weight of", re.IGNORECASE)
REFUSAL = re.compile(r"貫入不能|貫入不可|反発|リバウンド|\brefus|^ref\.?$|^r$|no penetration|bouncing", re.IGNORECASE)
_DATE = re.compile(r"\d{4}[-/年]\d\d?[-/月].*|\d\d?/\d\d?/\d{4}|\d+月\d+日|[a-z]{3}-\d\d|\d\d?-[a-z]{3}")
_BLANKS = {"", "-", "--", "―", "—", "–", "−", "ー", "‐", "n/a", "na"}


@dataclass(frozen=True)
class BlowCount:
    """The fields of an `SptRecord` but its depth. `warning` says what had to be assumed."""

    blows: float
    penetration_mm: float = STANDARD_PENETRATION_MM
    warning: Text | None = None


def parse_spt(typed: str, unit_mm: float | None = None) -> BlowCount | None:
    """Read a result, or None for an empty one. Raises `InputError` where it is no result or could be two.

    `unit_mm` is the unit of a penetration written without one. Left out, `50/12` is in cm and `50/120` in mm.
    """
    spaced = unicodedata.normalize("NFKC", typed[: _LONGEST_NOTATION + 1]).strip().lower()
    text = re.sub(r"^n値?(?:[=:]|(?=[>≧≥\d]))", "", re.sub(r"(?<!\d)\s+|\s+(?![\d\s])", "", spaced))
    if text in _BLANKS:
        return None
    count = _read(text, unit_mm) or _read_words(spaced) if len(spaced) <= _LONGEST_NOTATION else None
    if count is None and _DATE.fullmatch(text):
        message = _("“{text}” is a date, which a spreadsheet makes of 50/12. Format the cell as text.", text=typed[:40])
        raise InputError.at("", message)
    if count is None:
        raise InputError.at("", _("“{text}” is not a blow count. Write it as 12, 50/12, >50 or 自沈.", text=typed[:40]))
    return count


def format_spt(blows: float, penetration_mm: float) -> str:
    """The notation that `parse_spt` reads back as the same test."""
    if penetration_mm == STANDARD_PENETRATION_MM:
        return f"{blows:.10g}"
    if 10 <= penetration_mm <= 450 and penetration_mm % 10 == 0:
        return f"{blows:.10g}/{penetration_mm / 10:.10g}"
    return f"{blows:.10g}/{penetration_mm:.10g}mm"


def doubt_about_unit(test: SptRecord) -> Text | None:
    """A drive stops short only in hard ground, and runs far on only in soft. With cm for mm, N is tenfold off."""
    if round(test.blows, 3) != test.blows:
        message = _("{blows:.2f} blows look like a division. If a refusal such as 50/12 was meant, write it as text.")
        return Text(message, {"blows": test.blows})
    stops_short = 0 < test.blows < 10 and test.penetration_mm < STANDARD_PENETRATION_MM / 3
    runs_on = test.blows >= REFUSAL_BLOWS and test.penetration_mm > STANDARD_PENETRATION_MM + 30
    if not (stops_short or runs_on or (test.blows > 2 and test.penetration_mm >= 1000)):
        return None
    return _("{blows} blows for {length} mm is unusual. Check the unit.", blows=test.blows, length=test.penetration_mm)


def _read(text: str, unit_mm: float | None) -> BlowCount | None:
    if match := _PLAIN.fullmatch(text):
        return BlowCount(float(match[1]))
    if match := _FRACTION.fullmatch(text):
        blows, length = float(match["blows"]), float(match["length"])
        scale = _UNITS_MM[match["unit"]] if match["unit"] else _implied_unit_mm(blows, length, unit_mm)
        return BlowCount(blows, round(length * scale, 6))
    if match := _AT_LEAST.fullmatch(text):
        blows = float(match[1] or match[2])
        if blows < REFUSAL_BLOWS:
            return BlowCount(blows, warning=_("“{text}” is only a lower bound, and is taken as N.", text=text))
        return BlowCount(blows, 0.0, _("“{text}” is taken as a refusal, and counts as the highest N.", text=text))
    if match := _REPORT.fullmatch(text):
        return _read_report(match["total"], match["drive"])
    if (match := _INCREMENTS.fullmatch(text)) and match[2] != "/":
        warning = _("“{text}” is taken as three 150 mm increments, of which the last two give N.", text=text)
        return BlowCount(float(match[3]) + float(match[4]), warning=warning)
    return None


def _read_report(total: str, drive: str) -> BlowCount | None:
    increments, short, length = drive.partition("for")
    blows = increments.split(",")
    if not all(_PLAIN.fullmatch(count) and count[-1].isdigit() for count in blows):
        return _read(total, 1.0)
    summed = f"{sum(map(float, blows)):g}"
    if short and len(blows) == 1:
        return _read(f"{summed}/{length}", 1.0)
    return _read(total, 1.0) if total or short else _read(summed, 1.0)


def _read_words(text: str) -> BlowCount | None:
    if SELF_SINKING.search(text) and not re.match(r"0*[1-9]", text):
        return BlowCount(0.0)
    if REFUSAL.search(text) and not re.search(r"\d", text):
        return BlowCount(REFUSAL_BLOWS, 0.0)
    return None


def _implied_unit_mm(blows: float, length: float, unit_mm: float | None) -> float:
    if 0 < length <= 0.3:
        return 1000.0
    if unit_mm is not None:
        return unit_mm
    # Only a few blows overshoot 30 cm by far, and only a hard layer stops the drive short.
    if length <= 45 or (blows < 10 and length <= 100) or (blows == 0 and length < 300):
        return 10.0
    if length >= 300 or (length >= 100 and blows >= 10):
        return 1.0
    raise InputError.at(
        "",
        _(
            "The penetration {length} could be in cm or mm. Write {blows}/{length}cm or {blows}/{length}mm.",
            blows=blows,
            length=length,
        ),
    )
