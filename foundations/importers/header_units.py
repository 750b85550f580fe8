"""Units as headers spell them. Each set gives the factor to its first unit."""

import unicodedata
from collections.abc import Mapping

from foundations.domain.units import KGF_PER_CM2, TF, WATER_KN_M3

Units = Mapping[str, float]
_POUND_KN, _FOOT_M = 0.0044482216152605, 0.3048
_PSF = _POUND_KN / _FOOT_M**2

METRES: Units = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": _FOOT_M, "in": 0.0254}
MILLIMETRES: Units = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "ft": 304.8}
KILONEWTONS: Units = {"kN": 1, "MN": 1000, "N": 0.001, "tf": TF, "kgf": TF / 1000, "kip": 1000 * _POUND_KN}
KILOPASCALS: Units = {
    "kPa": 1,
    "MPa": 1000,
    "Pa": 0.001,
    "kgf/cm²": KGF_PER_CM2,
    "tf/m²": TF,
    "psf": _PSF,
    "ksf": 1000 * _PSF,
    "tsf": 2000 * _PSF,
    "psi": 144 * _PSF,
}
UNIT_WEIGHTS: Units = {"kN/m³": 1, "g/cm³": WATER_KN_M3, "kg/m³": WATER_KN_M3 / 1000, "pcf": _PSF / _FOOT_M}
SUBGRADE_MODULI: Units = {"kN/m³": 1, "MN/m³": 1000, "kgf/cm³": 100 * KGF_PER_CM2, "tf/m³": TF}
COMPRESSIBILITIES: Units = {"m²/kN": 1, "m²/MN": 0.001, "cm²/kgf": 1 / KGF_PER_CM2}
CONSOLIDATION_RATES: Units = {"m²/day": 1, "cm²/day": 1e-4, "m²/year": 1 / 365.25, "cm²/s": 8.64, "cm²/min": 0.144}
DEGREES: Units = {"deg": 1}

_ALSO_WRITTEN = {
    "m": "metre metres meter meters メートル glm mgl mbgl mbgs tpm mtp elm",
    "ft": "feet foot ftbgs ftbgl",
    "in": "inch inches",
    "tf": "t tonf tonne",
    "kip": "kips",
    "kPa": "knm2",
    "MPa": "mnm2 nmm2",
    "kgf/cm²": "kgcm2",
    "tf/m²": "tm2",
    "g/cm³": "mgm3 tm3 tfm3 gfcm3 gcc",
    "pcf": "lbft3",
    "kgf/cm³": "kgcm3",
    "m²/kN": "1kpa",
    "m²/MN": "1mpa",
    "m²/day": "m2d m2日",
    "cm²/day": "cm2d cm2日",
    "m²/year": "m2yr m2y",
    "deg": "度 degrees",
}


def compact(text: str) -> str:
    """Only the letters and digits, in one width and case: `ｋＮ／ｍ²` and `kn_m2` are both `knm2`."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def spellings(units: Units) -> dict[str, float]:
    return {
        spelling: factor
        for unit, factor in units.items()
        for spelling in (compact(unit), *_ALSO_WRITTEN.get(unit, "").split())
    }


def unit_factor(written: str, units: Units) -> float | None:
    return spellings(units).get(compact(written))
