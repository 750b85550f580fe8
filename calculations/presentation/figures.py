"""The figures of a result. Plots by depth stand side by side, on the soil column's axis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calculations.methods.core.result import Result
from calculations.presentation.reader import Reader
from calculations.presentation.traces import PlotParts
from foundations.domain.boring import Boring
from foundations.domain.pile import Pile
from foundations.plots.soil_column import Panel, depth_figure, depth_range_m, ground_panels
from foundations.plots.style import Figure, layout

DEPTH_HEIGHT_PX = 600
FLAT_HEIGHT_PX = 400
PANEL_WEIGHT = 2.6


@dataclass(frozen=True)
class Drawing:
    title: str
    figure: Figure
    is_by_depth: bool


def drawings(case: Mapping[str, Any], result: Result, reader: Reader, *, abreast: int = 3) -> list[Drawing]:
    """Every plot, the method's main one first. A figure by depth holds up to `abreast` plots."""
    groups: list[list[PlotParts]] = []
    for plot in result["layout"]["plots"]:
        parts = PlotParts(result, plot, reader)
        with_room = [group for group in groups if group[0].is_by_depth and len(group) < abreast]
        if parts.is_by_depth and with_room:
            with_room[0].append(parts)
        else:
            groups.append([parts])
    return [_by_depth(case, group, reader) if group[0].is_by_depth else _flat(group[0]) for group in groups]


def overlay(case: Mapping[str, Any], named: Sequence[tuple[str, PlotParts]], reader: Reader) -> Drawing:
    """The first series of each plot in one figure, under the given names. `case` gives the soil column and the pile."""
    first, *others = (parts for _name, parts in named)
    traces = [
        parts.line(parts.plot["series"][0], look, dash=look, name=name) | {"showlegend": True}
        for look, (name, parts) in enumerate(named)
    ]
    if first.is_by_depth:
        depths_m = [depth_m for _name, parts in named for depth_m in parts.depths_m]
        figure = _beside_the_ground(case, [Panel(first.x_axis(others), 2 * PANEL_WEIGHT, traces)], depths_m, reader)
    else:
        figure = {"data": traces, "layout": _flat_layout(first, others)}
    return Drawing(first.title, figure, first.is_by_depth)


def overlays(case: Mapping[str, Any], named: Sequence[tuple[str, Result]], reader: Reader) -> list[Drawing]:
    """Results of one method laid over each other: a figure for each plot that all of them have."""
    plots = [{plot["title"]: PlotParts(r, plot, reader) for plot in r["layout"]["plots"]} for _name, r in named]
    return [
        overlay(case, [(name, each[title]) for (name, _result), each in zip(named, plots, strict=True)], reader)
        for title in plots[0]
        if all(title in each for each in plots)
    ]


def ground_of(case: Mapping[str, Any]) -> tuple[Boring | None, Pile | None]:
    boring, pile = case.get("boring"), case.get("pile")
    return Boring.parse(boring) if boring else None, Pile.parse(pile) if pile else None


def _by_depth(case: Mapping[str, Any], group: Sequence[PlotParts], reader: Reader) -> Drawing:
    panels, look = [], 0
    for parts in group:
        points, shapes, labels = parts.marks()
        # One legend serves all panels, so each named line needs a colour of its own.
        named = len(parts.plot["series"]) if len(parts.plot["series"]) > 1 else 0
        traces = parts.traces(look if named else 0)
        look += named
        weight = PANEL_WEIGHT * (1.5 if len(group) == 1 else 1)
        panels.append(Panel(parts.x_axis(), weight, [*traces, *points], shapes, labels))
    figure = _beside_the_ground(case, panels, [z for parts in group for z in parts.depths_m], reader)
    return Drawing(" · ".join(parts.title for parts in group), figure, is_by_depth=True)


def _beside_the_ground(case: Mapping[str, Any], panels: list[Panel], depths_m: list[float], reader: Reader) -> Figure:
    boring, pile = ground_of(case)
    top_m, bottom_m = depth_range_m(boring, pile, depths_m)
    panels = [*ground_panels(boring, pile, bottom_m, reader.gettext), *panels]
    return depth_figure(panels, top_m, bottom_m, reader.gettext, DEPTH_HEIGHT_PX)


def _flat(parts: PlotParts) -> Drawing:
    points, shapes, labels = parts.marks()
    figure = {"data": [*parts.traces(), *points], "layout": _flat_layout(parts, shapes=shapes, annotations=labels)}
    return Drawing(parts.title, figure, is_by_depth=False)


def _flat_layout(parts: PlotParts, others: Sequence[PlotParts] = (), **settings: Any) -> dict[str, Any]:
    x_axis = parts.x_axis(others) | ({"side": "top"} if parts.plot["y_down"] else {})
    if not parts.plot["y_down"]:  # the axis and the legend share the bottom margin
        settings["margin"] = {"l": 76, "r": 16, "t": 28, "b": 76}
        x_axis["automargin"] = True
    return layout(FLAT_HEIGHT_PX, xaxis=x_axis, yaxis=parts.y_axis(), **settings)
