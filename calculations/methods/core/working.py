"""The calculation sheet that a method writes on, line by line."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from calculations.methods.core.result import Mark, Origin, Plot, Result, Scalar, Series, Step
from calculations.methods.core.sources import Source
from foundations.domain.errors import InputError
from foundations.domain.text import Text, _

PROFILE_DIGITS = 9


class Column(NamedTuple):
    """One array of a profile. The key carries the unit, as in `axial_force_kn`. None in a list is a gap."""

    key: str
    label: Text
    unit: str
    values: ArrayLike | Sequence[float | None]


def depth_column(depths_m: ArrayLike) -> Column:
    return Column("depth_m", _("Depth"), "m", depths_m)


class Working:
    """Collects steps, checks, profiles and warnings. Anything not finite is refused as it is written."""

    def __init__(self, method: str, sources: Iterable[Source] = ()) -> None:
        self.result = Result(
            method=method,
            summary={},
            profiles={},
            steps=[],
            checks=[],
            second_opinions=[],
            warnings=[],
            layout={"summary": [], "profiles": [], "plots": []},
            sources=[],
            messages={},
        )
        self._section = ""
        for source in sources:
            self.cite(source)

    def cite(self, source: Source) -> None:
        if source.citation not in self.result["sources"]:
            self.result["sources"].append(self._keep(source.citation))

    def section(self, title: Text) -> None:
        """Start a heading; the steps that follow stand under it."""
        self._section = self._keep(title)

    def step(
        self,
        symbol: str,
        label: Text,
        value: float,
        unit: str = "",
        formula: str = "",
        inputs: Mapping[str, Any] | None = None,
        *,
        source: Text | None = None,
        origin: Origin | None = None,
        note: Text | None = None,
        override: float | None = None,
    ) -> float:
        """Write one value and return the one to go on with, which is `override` if the user gave one.

        `formula` with `inputs` must give `value` (see `formula.py`); the tests compute every step again.
        Without a formula the origin defaults to `given`.
        """
        value = _finite(value, label)
        used = value if override is None else _finite(override, label)
        step = self._add(symbol, label, used, unit, source, origin or ("derived" if formula else "given"), note)
        step["formula"] = formula
        step["inputs"] = {name: _numbers(given, label) for name, given in (inputs or {}).items()}
        if override is not None:
            step["origin"], step["replaced"] = "overridden", value
        return used

    def finding(
        self, symbol: str, label: Text, value: str | None, *, source: Text | None = None, note: Text | None = None
    ) -> None:
        """Write a step whose outcome is a word, or nothing at all. The symbol may be empty."""
        self._add(symbol, label, None if value is None else self._keep(value), "", source, "derived", note)

    def report(self, key: str, label: Text, value: Scalar, unit: str = "") -> None:
        """Add to the summary. Pages show the values in this order, the first three as the headline."""
        if isinstance(value, str):
            value = self._keep(value)
        elif value is not None and not isinstance(value, bool):
            value = value if isinstance(value, int) else _finite(value, label)
        self.result["summary"][key] = value
        self.result["layout"]["summary"].append({"key": key, "label": self._keep(label), "unit": unit})

    def check(
        self,
        key: str,
        label: Text,
        demand: float | None,
        limit: float | None,
        unit: str = "",
        *,
        source: Text | None = None,
        note: Text | None = None,
    ) -> None:
        """Passes when demand ≤ limit. Without numbers it fails, and the note says what the engineer must judge."""
        demand, limit = (None if value is None else _finite(value, label) for value in (demand, limit))
        self.result["checks"].append(
            {
                "key": key,
                "label": self._keep(label),
                "demand": demand,
                "limit": limit,
                "unit": unit,
                "ratio": _finite(demand / limit, label) if demand is not None and limit and limit > 0 else None,
                "pass": demand is not None and limit is not None and demand <= limit,
                "source": self._keep(source),
                "note": self._keep(note),
            }
        )

    def second_opinion(
        self,
        label: Text,
        value: float,
        reference: float | None = None,
        unit: str = "",
        *,
        source: Text | None = None,
        note: Text | None = None,
    ) -> None:
        """A numerical value beside an independent closed form, or alone, as a residual is."""
        self.result["second_opinions"].append(
            {
                "label": self._keep(label),
                "value": _finite(value, label),
                "reference": None if reference is None else _finite(reference, label),
                "ratio": _finite(value / reference, label) if reference else None,
                "unit": unit,
                "source": self._keep(source),
                "note": self._keep(note),
            }
        )

    def warn(self, message: Text) -> None:
        if message not in self.result["warnings"]:
            self.result["warnings"].append(self._keep(message))

    def profile(self, key: str, title: Text, *columns: Column) -> None:
        """Add a table of equally long arrays, for plots and export. The main one along the pile is named `pile`."""
        self.result["profiles"][key] = _arrays(columns)
        self.result["layout"]["profiles"].append(
            {
                "key": key,
                "title": self._keep(title),
                "columns": [{"key": c.key, "label": self._keep(c.label), "unit": c.unit} for c in columns],
            }
        )

    def plot(
        self,
        title: Text,
        *series: Series,
        marks: Sequence[Mark] = (),
        y_down: bool = False,
        log_x: bool = False,
        x_label: Text | None = None,
        y_label: Text | None = None,
    ) -> None:
        """Add a plot of profiles; the first is the method's main one. Depth always runs downward."""
        for line in series:
            if "label" in line:
                line["label"] = self._keep(line["label"])
        kept = [Mark(label=self._keep(mark["label"])) for mark in marks]
        for mark, copy in zip(marks, kept, strict=True):
            for axis in ("x", "y"):
                if axis in mark:
                    copy[axis] = _finite(mark[axis], title)
        plot = Plot(title=self._keep(title), series=list(series), marks=kept, y_down=y_down, log_x=log_x)
        if x_label:
            plot["x_label"] = self._keep(x_label)
        if y_label:
            plot["y_label"] = self._keep(y_label)
        self.result["layout"]["plots"].append(plot)

    def _add(
        self,
        symbol: str,
        label: Text,
        value: float | str | None,
        unit: str,
        source: Text | None,
        origin: Origin,
        note: Text | None,
    ) -> Step:
        step: Step = {
            "section": self._section,
            "symbol": symbol,
            "label": self._keep(label),
            "formula": "",
            "inputs": {},
            "value": value,
            "unit": unit,
            "source": self._keep(source),
            "origin": origin,
        }
        if note:
            step["note"] = self._keep(note)
        self.result["steps"].append(step)
        return step

    def _keep(self, text: str | None) -> str:
        """The English string, with its template filed for other languages."""
        if not text:
            return ""
        english = str(text)
        if isinstance(text, Text) and text.values and english not in self.result["messages"]:
            self.result["messages"][english] = text.to_data()
        return english


def _not_finite(label: Text) -> InputError:
    return InputError.at("", _("These inputs give no finite value for: {quantity}.", quantity=label))


def _finite(value: float, label: Text) -> float:
    if not math.isfinite(value):
        raise _not_finite(label)
    return float(value) + 0.0


def _numbers(given: Any, label: Text) -> float | list[float]:
    if isinstance(given, float):
        return _finite(given, label)
    if isinstance(given, list | tuple) or (isinstance(given, np.ndarray) and given.ndim):
        return [_finite(item, label) for item in given]
    return _finite(float(given), label)


def _arrays(columns: Sequence[Column]) -> dict[str, list[float | None]]:
    """The columns without gaps are rounded together, which is several times as quick as one by one."""
    whole = [column for column in columns if not (isinstance(column.values, list) and None in column.values)]
    values = np.array([column.values for column in whole], dtype=float)
    if not np.isfinite(values).all():
        raise _not_finite(whole[int(np.isfinite(values).all(axis=1).argmin())].label)
    # Digits beyond the solvers' accuracy would double what is stored.
    exponents = np.floor(np.log10(np.maximum(np.abs(values), 1e-12)))
    scale = np.power(10.0, PROFILE_DIGITS - 1 - exponents)
    rounded = dict(zip((column.key for column in whole), (np.rint(values * scale) / scale + 0.0).tolist(), strict=True))
    return {column.key: rounded[column.key] if column.key in rounded else _with_gaps(column) for column in columns}


def _with_gaps(column: Column) -> list[float | None]:
    values = cast("list[float | None]", column.values)
    return [None if value is None else _finite(value, column.label) for value in values]
