"""One plot of a result as Plotly traces, axes and marks."""

import math
from collections.abc import Sequence
from typing import Any

from calculations.methods.core.result import Mark, Plot, Quantity, Result, Series
from calculations.presentation.reader import Reader
from foundations.plots.style import COLOURS, DASHES, INK, SYMBOLS, Trace, axis, plain, titled

BAND_COLOURS = ("rgba(11,95,165,0.10)", "rgba(11,95,165,0.20)")  # the wider band comes first


class PlotParts:
    def __init__(self, result: Result, plot: Plot, reader: Reader) -> None:
        self.result, self.plot, self.reader = result, plot, reader.of(result)
        first = plot["series"][0]
        self.x, self.y = self._quantity(first, first["x"]), self._quantity(first, first["y"])
        self.x = self.x | {"label": plot.get("x_label", self.x["label"])}
        self.y = self.y | {"label": plot.get("y_label", self.y["label"])}

    @property
    def title(self) -> str:
        return self.reader.say(self.plot["title"])

    @property
    def is_by_depth(self) -> bool:
        return self.y["key"] == "depth_m"

    @property
    def depths_m(self) -> list[float]:
        return [z for series in self.plot["series"] for z in self._values(series, series["y"]) if z is not None]

    @property
    def xs(self) -> list[float]:
        """All that the x axis must show."""
        keys = [(series, key) for series in self.plot["series"] for key in (series["x"], series.get("x2")) if key]
        marked = [self._mark_at(mark, "x", self.x) for mark in self.plot["marks"]]
        return [x for x in (*marked, *(x for pair in keys for x in self._values(*pair))) if x is not None]

    def x_axis(self, others: Sequence["PlotParts"] = ()) -> dict[str, Any]:
        scale = (
            {"type": "log", "dtick": 1}
            if self.plot["log_x"]
            else {"range": _padded([x for parts in (self, *others) for x in parts.xs])}
        )
        return axis(self._axis_title(self.x), **scale)

    def y_axis(self) -> dict[str, Any]:
        return axis(self._axis_title(self.y), rangemode="tozero", autorange="reversed" if self.plot["y_down"] else True)

    def traces(self, first_look: int = 0) -> list[Trace]:
        """Bands first, so that they lie behind. Looks are numbered, so that plots side by side can differ."""
        bands = [series for series in self.plot["series"] if series.get("style") == "band"]
        lines = [series for series in self.plot["series"] if series not in bands]
        return [
            *(self._band(series, index) for index, series in enumerate(bands)),
            *(
                self.line(series, first_look + index, dash=index) | {"showlegend": len(self.plot["series"]) > 1}
                for index, series in enumerate(lines)
            ),
        ]

    def line(self, series: Series, look: int, *, dash: int, name: str | None = None) -> Trace:
        style, colour = series.get("style", "line"), COLOURS[look % len(COLOURS)]
        x_unit, y_unit = (plain(self.reader.unit(quantity["unit"])) for quantity in (self.x, self.y))
        return {
            "type": "scatter",
            "x": self._values(series, series["x"]),
            "y": self._values(series, series["y"]),
            "name": plain(self._name(series) if name is None else name),
            "mode": "markers" if style == "points" else "lines",
            "line": {"color": colour, "width": 2, "dash": DASHES[max(dash, style == "dashed") % len(DASHES)]},
            "marker": {"color": colour, "size": 7, "symbol": SYMBOLS[dash % len(SYMBOLS)]},
            "hovertemplate": f"%{{x:,.4~r}} {x_unit}<br>%{{y:,.4~r}} {y_unit}",
            "meta": {"profile": series["profile"]},
        }

    def marks(self) -> tuple[list[Trace], list[dict[str, Any]], list[dict[str, Any]]]:
        """Points, lines across the plot, and the labels of both."""
        points, shapes, labels = [], [], []
        for mark in self.plot["marks"]:
            x, y = (self._mark_at(mark, "x", self.x), self._mark_at(mark, "y", self.y))
            label: dict[str, Any] = {
                "text": plain(self.reader.say(mark["label"])),
                "showarrow": False,
                "font": {"size": 11},
            }
            label["bgcolor"] = "rgba(255,255,255,0.8)"
            label_x = math.log10(x) if x and x > 0 and self.plot["log_x"] else x  # as Plotly wants it
            rule = {"type": "line", "line": {"color": INK, "width": 1, "dash": "dot"}}
            if x is not None and y is not None:
                dot = {"marker": {"color": "white", "size": 8, "line": {"color": INK, "width": 2}}, "mode": "markers"}
                points.append({"type": "scatter", "x": [x], "y": [y], "showlegend": False, "hoverinfo": "skip", **dot})
                side: dict[str, Any] = (
                    {"xanchor": "right", "xshift": -9} if self._is_far_right(x) else {"xanchor": "left", "xshift": 9}
                )
                shift_px = 0 if self.is_by_depth else -11 if self.plot["y_down"] else 11
                labels.append({**label, "xref": "x", "yref": "y", "x": label_x, "y": y, "yshift": shift_px, **side})
            elif y is not None:
                shapes.append({**rule, "xref": "x domain", "yref": "y", "x0": 0, "x1": 1, "y0": y, "y1": y})
                side = {"x": 0.01, "xanchor": "left"} if self.is_by_depth else {"x": 0.99, "xanchor": "right"}
                labels.append({**label, "xref": "x domain", "yref": "y", "y": y, "yanchor": "bottom", **side})
            elif x is not None:
                shapes.append({**rule, "xref": "x", "yref": "y domain", "x0": x, "x1": x, "y0": 0, "y1": 1})
                place = {"xref": "x", "yref": "y domain", "x": label_x, "y": 0.01, "xanchor": "right"}
                labels.append(label | place | {"yanchor": "bottom", "textangle": -90})
        return points, shapes, labels

    def _is_far_right(self, x: float) -> bool:
        least, most = _padded(self.xs)
        return x - least > 0.55 * (most - least)

    def _mark_at(self, mark: Mark, key: str, quantity: Quantity) -> float | None:
        value: Any = mark.get(key)
        return None if value is None else self.reader.convert(value, quantity["unit"])

    def _band(self, series: Series, index: int) -> Trace:
        sides = [
            [
                point
                for point in zip(self._values(series, x_key), self._values(series, y_key), strict=True)
                if None not in point
            ]
            for x_key, y_key in (
                (series["x"], series["y"]),
                (series.get("x2", series["x"]), series.get("y2", series["y"])),
            )
        ]
        outline = sides[0] + sides[1][::-1]
        return {
            "type": "scatter",
            "x": [x for x, _y in outline],
            "y": [y for _x, y in outline],
            "name": plain(self._name(series)),
            "mode": "lines",
            "line": {"width": 0},
            "fill": "toself",
            "fillcolor": BAND_COLOURS[index % len(BAND_COLOURS)],
            "hoverinfo": "skip",
        }

    def _name(self, series: Series) -> str:
        shares_x = all(other["x"] == series["x"] for other in self.plot["series"]) and not self.is_by_depth
        return self.reader.say(series.get("label") or self._quantity(series, series["y" if shares_x else "x"])["label"])

    def _axis_title(self, quantity: Quantity) -> str:
        return titled(self.reader.say(quantity["label"]), self.reader.unit(quantity["unit"]))

    def _quantity(self, series: Series, key: str) -> Quantity:
        layouts = (profile for profile in self.result["layout"]["profiles"] if profile["key"] == series["profile"])
        return next(column for column in next(layouts)["columns"] if column["key"] == key)

    def _values(self, series: Series, key: str) -> list[float | None]:
        unit, values = self._quantity(series, key)["unit"], self.result["profiles"][series["profile"]][key]
        return [None if value is None else self.reader.convert(value, unit) for value in values]


def _padded(values: Sequence[float]) -> list[float]:
    """From zero, with room beyond the peak, which Plotly would put on the plot's very edge."""
    least, most = min([0.0, *values]), max([0.0, *values])
    margin = 0.06 * (most - least or 1.0)
    return [least - (margin if least < 0 else 0.2 * margin), most + margin]
