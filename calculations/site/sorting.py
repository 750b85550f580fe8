"""The orders of the site's table."""

import re
from collections.abc import Callable
from typing import Any

from calculations.site.table import STATE_ORDER, Row


def _naturally(name: str) -> list[Any]:
    """P-2 before P-10."""
    return [int(part) if index % 2 else part.casefold() for index, part in enumerate(re.split(r"(\d+)", name))]


KEYS: dict[str, Callable[[Row], Any]] = {
    "state": lambda row: (STATE_ORDER[row.state], -(row.ratio or 0.0)),
    "mark": lambda row: _naturally(row.pile.mark),
    "type": lambda row: _naturally(row.pile.pile_type.name),
    "boring": lambda row: row.pile.boring and _naturally(row.pile.boring.name),
    "load": lambda row: row.pile.head_load_kn,
    "ratio": lambda row: row.ratio,
    "settlement": lambda row: row.settlement_mm,
    "differential": lambda row: row.differential_mm,
    "distortion": lambda row: row.distortion,
}
ORDERS = [sign + key for key in KEYS for sign in ("", "-")]


def sorted_rows(rows: list[Row], order: str) -> list[Row]:
    """`order` is one of `ORDERS`. Rows without the value come last either way."""
    key = KEYS[order.removeprefix("-")]
    known = sorted((row for row in rows if key(row) is not None), key=key, reverse=order.startswith("-"))
    return known + [row for row in rows if key(row) is None]
