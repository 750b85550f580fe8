"""Measured constants written into the layers of a log, where the design methods read them."""

from collections.abc import Iterable
from typing import Any

from calculations.methods.core.result import Result
from foundations.domain.boring import Boring
from foundations.domain.errors import InputError
from foundations.domain.text import _

# By method: the keys that its summary and a layer have in common.
LAYER_KEYS = {"settlement-record": ("mv_m2_kn", "cv_m2_day"), "lateral-test": ("kh_kn_m3",)}


def fitted_constants(result: Result) -> dict[str, float]:
    """To the four digits that the result shows."""
    if result["method"] not in LAYER_KEYS:
        raise InputError.at("", _("Only a settlement record or a lateral load test gives constants for a boring."))
    return {key: float(f"{result['summary'][key]:.4g}") for key in LAYER_KEYS[result["method"]]}


def with_fitted_constants(boring: Boring, result: Result, layer_numbers: Iterable[int]) -> Boring:
    """Layers are counted from 1."""
    data: dict[str, Any] = boring.to_json()
    constants = fitted_constants(result)
    for layer_number in layer_numbers:
        if not 1 <= layer_number <= len(boring.layers):
            raise InputError.at("layers", _("The log has no layer {number}.", number=layer_number))
        data["layers"][layer_number - 1] |= constants
    return Boring.parse(data)
