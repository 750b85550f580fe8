"""Borings side by side, each a soil column with its N-values, on one axis of elevation."""

from collections.abc import Sequence
from typing import Any

from foundations.domain.boring import SOIL_LABELS, Boring, Soil
from foundations.domain.text import Gettext, _
from foundations.domain.units import format_number
from foundations.plots.soil_column import SOIL_STYLES
from foundations.plots.style import GRID, INK, MUTED, WATER, Figure, Trace, axis, layout, plain, titled

# Across one boring's slot, which is 1 wide.
COLUMN_LEFT, COLUMN_RIGHT, N_ZERO, N_WIDTH = 0.1, 0.36, 0.41, 0.5
LEAST_SLOTS = 3
LONGEST_NAME = 16


def section_figure(borings: Sequence[Boring], gettext: Gettext, height_px: int = 560) -> Figure:
    """By elevation if every boring has one, and else by depth."""
    by_elevation = all(boring.ground_elevation_m is not None for boring in borings)
    full_n = max([50.0, *(test.n_value(boring.n_cap) for boring in borings for test in boring.spt)])
    title = _("Elevation") if by_elevation else _("Depth")
    y_axis = axis(titled(title.translated(gettext), "m"), autorange=True if by_elevation else "reversed")
    x_axis = axis(_("N-value").translated(gettext), range=[0, max(len(borings), LEAST_SLOTS)], showgrid=False)
    ticks = [(slot + N_ZERO + N_WIDTH * n / full_n, str(n)) for slot in range(len(borings)) for n in (0, 50)]
    x_axis |= {"tickvals": [x for x, _label in ticks], "ticktext": [label for _x, label in ticks], "tickangle": 0}
    x_axis |= {"zeroline": False, "showgrid": True, "gridcolor": GRID}
    figure: Figure = {"data": [], "layout": layout(height_px, xaxis=x_axis, yaxis=y_axis)}
    outlines: dict[Soil, Trace] = {}
    for slot, boring in enumerate(borings):
        column = _Column(boring, slot, by_elevation)
        column.outline_layers(outlines, gettext)
        figure["data"] += [column.layer_notes(gettext), column.n_values(full_n), column.water()]
        figure["layout"]["annotations"].append(column.heading())
    figure["data"][:0] = [outlines[soil] for soil in SOIL_LABELS if soil in outlines]
    figure["layout"]["margin"] |= {"t": 44, "b": 84}
    return figure


class _Column:
    def __init__(self, boring: Boring, slot: int, by_elevation: bool) -> None:
        self.boring, self.slot, self.by_elevation = boring, slot, by_elevation
        self.tops_m = [0.0, *(layer.bottom_m for layer in boring.layers)]

    def y(self, depth_m: float) -> float:
        return round((self.boring.ground_elevation_m or 0) - depth_m, 6) if self.by_elevation else depth_m

    def outline_layers(self, outlines: dict[Soil, Trace], gettext: Gettext) -> None:
        """One trace holds all the layers of a class, so that it is one entry of the legend."""
        left, right = self.slot + COLUMN_LEFT, self.slot + COLUMN_RIGHT
        for top_m, layer in zip(self.tops_m, self.boring.layers, strict=False):
            trace = outlines.setdefault(layer.soil, _soil_trace(layer.soil, gettext))
            top, bottom = self.y(top_m), self.y(layer.bottom_m)
            trace["x"] += [left, right, right, left, left, None]
            trace["y"] += [top, top, bottom, bottom, top, None]

    def layer_notes(self, gettext: Gettext) -> Trace:
        spans = list(zip(self.tops_m, self.boring.layers, strict=False))
        notes = [
            f"{plain(layer.description[:60] or SOIL_LABELS[layer.soil].translated(gettext))}"
            f"<br>{top_m:g}–{layer.bottom_m:g} m"
            for top_m, layer in spans
        ]
        ys = [self.y((top_m + layer.bottom_m) / 2) for top_m, layer in spans]
        xs = [self.slot + (COLUMN_LEFT + COLUMN_RIGHT) / 2] * len(ys)
        return _points(xs, ys, notes, mode="markers", marker={"opacity": 0, "color": MUTED})

    def n_values(self, full_n: float) -> Trace:
        tests = sorted(self.boring.spt, key=lambda test: test.depth_m)
        values = [test.n_value(self.boring.n_cap) for test in tests]
        return _points(
            [self.slot + N_ZERO + N_WIDTH * value / full_n for value in values],
            [self.y(test.middle_m) for test in tests],
            [f"N {format_number(value, 3)}<br>{test.depth_m:g} m" for test, value in zip(tests, values, strict=True)],
            mode="lines+markers",
            line={"color": INK, "width": 1},
            marker={"size": 3},
        )

    def water(self) -> Trace:
        levels_m = [] if self.boring.groundwater_depth_m is None else [self.boring.groundwater_depth_m]
        return _points(
            [self.slot + COLUMN_LEFT / 2 for _level in levels_m],
            [self.y(level_m) for level_m in levels_m],
            [f"▽ {level_m:g} m" for level_m in levels_m],
            mode="markers",
            marker={"symbol": "triangle-down", "size": 9, "color": WATER},
        )

    def heading(self) -> dict[str, Any]:
        name, elevation_m = self.boring.name, self.boring.ground_elevation_m
        text = f"<b>{plain(name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + '…')}</b>"
        text += "" if elevation_m is None else f"<br>{elevation_m:+.2f} m"
        place = {"x": self.slot + COLUMN_LEFT, "xanchor": "left", "y": 1, "yref": "paper", "yanchor": "bottom"}
        return {"text": text, "showarrow": False, "align": "left", "font": {"size": 11}, **place}


def _soil_trace(soil: Soil, gettext: Gettext) -> Trace:
    colour, pattern = SOIL_STYLES[soil]
    return {
        "type": "scatter",
        "x": [],
        "y": [],
        "name": plain(SOIL_LABELS[soil].translated(gettext)),
        "mode": "lines",
        "fill": "toself",
        "fillcolor": colour,
        "fillpattern": {**pattern, "bgcolor": colour, "fgcolor": MUTED},
        "line": {"color": INK, "width": 0.7},
        "hoverinfo": "skip",
    }


def _points(xs: list[float], ys: list[float], notes: list[str], **style: Any) -> Trace:
    return {"type": "scatter", "x": xs, "y": ys, "text": notes, "hoverinfo": "text", "showlegend": False, **style}
