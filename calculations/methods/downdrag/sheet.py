"""Steps whose value is their formula, so that what the working shows is what was computed."""

import ast
from collections.abc import Mapping, Sequence
from functools import lru_cache

from calculations.methods.core.formula import compute, parse
from calculations.methods.core.working import Working
from foundations.domain.text import Text

Known = float | Sequence[float]


@lru_cache(maxsize=512)
def _symbols(formula: str) -> tuple[str, ...]:
    names = sorted((n for n in ast.walk(parse(formula)) if isinstance(n, ast.Name)), key=lambda n: n.col_offset)
    return tuple(name.id for name in names)


def used_by(formula: str, known: Mapping[str, Known]) -> dict[str, Known]:
    return {symbol: known[symbol] for symbol in _symbols(formula) if symbol in known}


class Sheet:
    """Remembers each value by its symbol, for the formulas that follow."""

    def __init__(self, work: Working, known: Mapping[str, Known]) -> None:
        self.work, self.known = work, dict(known)

    def derive(
        self,
        symbol: str,
        label: Text,
        unit: str,
        formula: str,
        source: Text | None = None,
        *,
        note: Text | None = None,
        override: float | None = None,
    ) -> float:
        inputs = used_by(formula, self.known)
        value = compute(formula, inputs)
        value = self.work.step(symbol, label, value, unit, formula, inputs, source=source, note=note, override=override)
        self.known[symbol] = value
        return value
