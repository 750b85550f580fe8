"""Panels side by side on one depth axis: the soil column, the N-values, the pile, and whatever is drawn beside them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from foundations.domain.boring import SOIL_LABELS, Boring, Soil
from foundations.domain.ground import Ground
from foundations.domain.pile import Pile
from foundations.domain.text import Gettext, _
from foundations.domain.units import format_number
from foundations.plots.style import COLOURS, INK, MUTED, WATER, Figure, Trace, axis, layout, plain, titled

# The fill and the hatching, after the usual symbols of Japanese logs.
SOIL_STYLES: dict[Soil, tuple[str, dict[str, Any]]] = {
    "fill": ("#ddd6cb", {"shape": "x", "size": 9, "solidity": 0.12}),
    "sand": ("#f7ecb5", {"shape": ".", "size": 5, "solidity": 0.1}),
    "gravel": ("#f0c992", {"shape": ".", "size": 11, "solidity": 0.3}),
    "silt": ("#d3e8dc", {"shape": "-", "size": 9, "solidity": 0.09}),
    "clay": ("#c6dcef", {"shape": "-", "size": 4, "solidity": 0.2}),
    "organic": ("#cdbfd6", {"shape": "|", "size": 6, "solidity": 0.18}),
    "rock": ("#d6b8b0", {"shape": "+", "size": 9, "solidity": 0.15}),
    "unknown": ("#ffffff", {"shape": "/", "size": 12, "solidity": 0.06}),
}
PILE_COLOURS = {"steel": "#6d7f92", "phc": "#b4b9bf", "concrete": "#cfccc4"}
GAP = 0.025  # between panels, as a share of the figure's width
LEAST_LABELLED_SHARE = 0.028  # a thinner layer has no room for its name


@dataclass
class Panel:
    """In `shapes` and `annotations`, `xref` is "x" (the default) or "x domain"; the figure numbers them."""

    x_axis: dict[str, Any]
    weight: float
    traces: list[Trace] = field(default_factory=list)
    shapes: list[dict[str, Any]] = field(default_factory=list)
    annotations: list[dict[str, Any]] = field(default_factory=list)


def depth_figure(
    panels: Sequence[Panel], top_m: float, bottom_m: float, gettext: Gettext, height_px: int = 600
) -> Figure:
    depth_axis = axis(titled(_("Depth").translated(gettext), "m"), range=[bottom_m, top_m])
    figure: Figure = {"data": [], "layout": layout(height_px, yaxis=depth_axis)}
    scale, left = (1 - GAP * (len(panels) - 1)) / sum(panel.weight for panel in panels), 0.0
    for number, panel in enumerate(panels, start=1):
        suffix, right = str(number) if number > 1 else "", left + panel.weight * scale
        figure["layout"][f"xaxis{suffix}"] = {
            **panel.x_axis,
            "side": "top",
            "anchor": "y",
            "domain": [left, min(right, 1)],
        }
        figure["data"] += [{"type": "scatter", **trace, "xaxis": f"x{suffix}", "yaxis": "y"} for trace in panel.traces]
        for key, items in (("shapes", panel.shapes), ("annotations", panel.annotations)):
            figure["layout"][key] += [
                {"yref": "y", **item, "xref": item.get("xref", "x").replace("x", f"x{suffix}", 1)} for item in items
            ]
        left = right + GAP
    return figure


def depth_range_m(boring: Boring | None, pile: Pile | None, depths_m: Sequence[float] = ()) -> tuple[float, float]:
    """From just above the ground or the head to the end of the log, but not far below a short pile."""
    shown_m = [0.0, *depths_m, *(pile.section_depths_m if pile else [])]
    log_m = max([boring.depth_m, *(test.middle_m for test in boring.spt)]) if boring else 0.0
    bottom_m = max(*shown_m, min(log_m, 1.5 * max(shown_m) + 5) if pile else log_m, 1.0)
    top_m = min(*shown_m, (boring and boring.groundwater_depth_m) or 0.0)
    margin_m = 0.015 * (bottom_m - top_m)
    return top_m - margin_m, bottom_m + margin_m


def ground_panels(boring: Boring | None, pile: Pile | None, bottom_m: float, gettext: Gettext) -> list[Panel]:
    panels = [soil_panel(boring, bottom_m, gettext), n_panel(boring, gettext)] if boring else []
    return [*panels, pile_panel(pile, gettext)] if pile else panels


def ground_figure(boring: Boring | None, pile: Pile | None, gettext: Gettext, height_px: int = 600) -> Figure:
    top_m, bottom_m = depth_range_m(boring, pile)
    return depth_figure(ground_panels(boring, pile, bottom_m, gettext), top_m, bottom_m, gettext, height_px)


def soil_panel(boring: Boring, shown_to_m: float, gettext: Gettext) -> Panel:
    panel = Panel(_picture_axis(_("Soil").translated(gettext), [0, 1]), weight=1.0)
    if not boring.layers:  # Plotly draws no axis that has no trace
        panel.traces.append({"x": [], "y": [], "showlegend": False})
    top_m = 0.0
    for number, layer in enumerate(boring.layers, start=1):
        colour, pattern = SOIL_STYLES[layer.soil]
        soil = SOIL_LABELS[layer.soil].translated(gettext)
        lines = [f"{number}. {soil}", layer.description[:60], f"{top_m:g}–{layer.bottom_m:g} m"]
        lines += [f"qu {format_number(layer.qu_kpa)} kPa"] if layer.qu_kpa else []
        box = _polygon([0, 1, 1, 0], [top_m, top_m, layer.bottom_m, layer.bottom_m], colour, lines)
        panel.traces.append({**box, "fillpattern": {**pattern, "bgcolor": colour, "fgcolor": MUTED}})
        seen_to_m = min(layer.bottom_m, shown_to_m)
        if seen_to_m - top_m > LEAST_LABELLED_SHARE * shown_to_m:
            label = {"text": plain(f"{number} {soil}"), "bgcolor": "white", "font": {"size": 10}}
            panel.annotations.append({"x": 0.5, "y": (top_m + seen_to_m) / 2, "showarrow": False, **label})
        top_m = layer.bottom_m
    return panel


def n_panel(boring: Boring, gettext: Gettext) -> Panel:
    tests = sorted(boring.spt, key=lambda test: test.depth_m)
    values = [test.n_value(boring.n_cap) for test in tests]
    highest = max([min(boring.n_cap, 60), *values, *(layer.n_value or 0 for layer in boring.layers)])
    panel = Panel(axis(_("N-value").translated(gettext), range=[-0.04 * highest, 1.06 * highest], tickangle=0), 1.3)
    panel.traces.append(
        {
            "x": values or [None],  # Plotly misplaces the axis of an empty trace when the legend moves the margins
            "y": [test.middle_m for test in tests] or [None],
            "text": [
                f"N {format_number(value, 3)} ({test.blows:g} / {test.penetration_mm:g} mm)<br>{test.depth_m:g} m"
                for test, value in zip(tests, values, strict=True)
            ],
            "hoverinfo": "text",
            "mode": "lines+markers",
            "line": {"color": INK, "width": 1},
            "marker": {"size": 4},
            "showlegend": False,
        }
    )
    for stratum in Ground(boring).strata if boring.layers else []:
        if (design_n := stratum.layer.n_value) is not None:
            line = {"type": "line", "line": {"color": COLOURS[1], "width": 2}}
            panel.shapes.append({**line, "x0": design_n, "x1": design_n, "y0": stratum.top_m, "y1": stratum.bottom_m})
    if (water_m := boring.groundwater_depth_m) is not None:
        line = {"type": "line", "line": {"color": WATER, "width": 1.2, "dash": "dash"}}
        panel.shapes.append({**line, "xref": "x domain", "x0": 0, "x1": 1, "y0": water_m, "y1": water_m})
        label = {"text": f"▽ {water_m:g} m", "font": {"color": WATER, "size": 10}, "showarrow": False}
        panel.annotations.append({**label, "xref": "x domain", "x": 1, "xanchor": "right", "y": water_m, "yshift": 7})
    return panel


def pile_panel(pile: Pile, gettext: Gettext) -> Panel:
    """Depths are to scale, and so are the widths among themselves. A batter is only hinted at, and written out."""
    widest_m = max(pile.tip_bore_m, *(pile.plain_bore_m(section) for section in pile.sections))
    lean_m = widest_m if pile.batter_deg else 0.0
    title = _("Pile").translated(gettext) + (f" {pile.batter_deg:g}°" if pile.batter_deg else "")
    panel = Panel(_picture_axis(title, [-1.4 * widest_m, 1.4 * widest_m + lean_m]), weight=0.6)

    def strip(top_m: float, bottom_m: float, width_m: float, colour: str, lines: list[str]) -> None:
        top, bottom = (
            (z - pile.head_depth_m) / (pile.tip_depth_m - pile.head_depth_m) * lean_m for z in (top_m, bottom_m)
        )
        xs = [top - width_m / 2, top + width_m / 2, bottom + width_m / 2, bottom - width_m / 2]
        panel.traces.append(_polygon(xs, [top_m, top_m, bottom_m, bottom_m], colour, lines))

    if pile.enlarged_length_m:
        top_m = pile.depth_at(pile.length_m - pile.enlarged_length_m)
        strip(top_m, pile.tip_depth_m, pile.tip_bore_m, "#efece4", [f"φ{pile.tip_bore_m * 1000:.0f} mm"])
    joints_m = pile.section_depths_m
    for section, top_m, bottom_m in zip(pile.sections, joints_m, joints_m[1:], strict=False):
        lines = [f"φ{section.diameter_m * 1000:g} mm × {section.length_m:g} m", f"{top_m:.2f}–{bottom_m:.2f} m"]
        colour = INK if section.coating_friction_kpa is not None else PILE_COLOURS[section.material]
        for metre in range(math.floor(bottom_m - top_m) if section.is_nodular else 0):
            strip(bottom_m - metre - 0.6, bottom_m - metre - 0.4, section.widest_m, colour, lines)
        strip(top_m, bottom_m, section.diameter_m, colour, lines)
    return panel


def _picture_axis(title: str, span: list[float]) -> dict[str, Any]:
    bare = dict.fromkeys(("showgrid", "zeroline", "showticklabels", "showline"), False)
    return axis(title, range=span, ticks="", fixedrange=True, **bare)


def _polygon(xs: Sequence[float], ys: Sequence[float], colour: str, lines: list[str]) -> Trace:
    return {
        "x": [*xs, xs[0]],
        "y": [*ys, ys[0]],
        "mode": "lines",
        "fill": "toself",
        "fillcolor": colour,
        "line": {"color": INK, "width": 0.7},
        "text": "<br>".join(plain(line) for line in lines if line),
        "hoverinfo": "text",
        "hoveron": "fills",
        "showlegend": False,
    }
