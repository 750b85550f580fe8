"""Conversions to SI, and numbers as an engineer writes them."""

import math
import re
import unicodedata

TF = 9.80665  # kN
TF_PER_M2 = 9.80665  # kPa
TF_PER_M3 = 9.80665  # kN/m³
KGF_PER_CM2 = 98.0665  # kPa
KGF_PER_CM3 = 9806.65  # kN/m³
WATER_KN_M3 = 9.80665

# Each unit on the right is TF times the one on the left.
GRAVITATIONAL_UNITS = {
    "kN": "tf",
    "kN·m": "tf·m",
    "kN·m²": "tf·m²",
    "kN/m": "tf/m",
    "kN/m²": "tf/m²",
    "kN/m³": "tf/m³",
    "kPa": "tf/m²",
}

_NUMBER = re.compile(r"[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,3})?", re.ASCII)


def format_number(value: float, digits: int = 4, *, grouped: bool = False) -> str:
    """Round to significant digits, but never drop a digit before the decimal point."""
    if value == 0 or not math.isfinite(value):
        return f"{value + 0.0:g}"
    exponent = math.floor(math.log10(abs(value)))
    if not -5 <= exponent < 9:
        return f"{value:.{digits}g}"
    text = f"{value:{',' if grouped else ''}.{max(0, digits - 1 - exponent)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def parse_number(typed: str) -> float | None:
    """Read a typed number, full-width or not. A comma only groups thousands, so `1,5` is no number."""
    if any(character.isnumeric() and not character.isdecimal() for character in typed):
        return None  # normalising would read 10² as 102
    text = unicodedata.normalize("NFKC", typed).strip().replace("−", "-").replace("ー", "-")
    if not _NUMBER.fullmatch(text):
        return None
    value = float(text.replace(",", ""))
    return value if math.isfinite(value) else None
