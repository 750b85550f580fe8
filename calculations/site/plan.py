"""The site from above. A pile's symbol tells its result, and its size repeats what its colour tells."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from calculations.site.table import STATE_LABELS, Row, SiteTable, State
from foundations.domain.nearest import FURTHEST_BORING_M
from foundations.domain.text import Gettext, Text, _
from foundations.plots.style import INK, MUTED, Figure, Trace, axis, layout, plain, titled

MOST_LABELS = 200
ROOM_FOR_A_LABEL_PX = 36
USUAL_PLOT_PX = (1000, 400)
HEIGHT_PX = 520
RED = "#b3261e"
BLUES = [[0, "#d6e7f5"], [0.5, "#5b9bd0"], [1, "#08356b"]]
SYMBOLS: dict[State, str] = {
    "fails": "x",
    "refused": "triangle-up",
    "out-of-date": "diamond",
    "not-run": "square",
    "running": "hourglass",
    "no-load": "triangle-down",
    "unchecked": "hexagon",
    "passes": "circle",
}


class Shown(NamedTuple):
    label: Text
    unit: str
    value: Callable[[Row], float | None]
    text: Callable[[float], str]


def one_in(distortion: float | None) -> str:
    """As engineers write it. The denominator is rounded down, which is the safe side."""
    if distortion is None:
        return "–"
    if distortion < 1e-5:
        return "< 1/100,000" if distortion else "0"
    return f"1/{int(1 / distortion + 1e-9):,}" if distortion < 0.1 else f"{distortion:.2f}"


SHOWN = {
    "ratio": Shown(_("Governing ratio"), "", lambda row: row.ratio, lambda v: f"{max(v, 1.01) if v > 1 else v:.2f}"),
    "settlement": Shown(_("Settlement"), "mm", lambda row: row.settlement_mm, "{:.1f}".format),
    "differential": Shown(_("Differential settlement"), "mm", lambda row: row.differential_mm, "{:.1f}".format),
    "distortion": Shown(_("Angular distortion"), "rad", lambda row: row.distortion, one_in),
}


def plan_figure(table: SiteTable, shown: Shown, gettext: Gettext) -> Figure | None:
    placed = [row for row in table.rows if row.pile.x_m is not None]
    if not placed:
        return None
    values = [value for row in placed if (value := shown.value(row)) is not None]
    low, high = min([0.0, *values]), max(values, default=0.0) or 1.0
    room_px = _room_px(placed)
    has_labels = room_px >= ROOM_FOR_A_LABEL_PX and len(placed) <= MOST_LABELS
    traces = [*_borings(table, placed, gettext), *_steepest_span(placed, gettext)]
    for state, label in STATE_LABELS.items():
        rows = [row for row in placed if row.state == state]
        name = label.translated(gettext)
        for has_value in (True, False):
            if some := [row for row in rows if (shown.value(row) is not None) == has_value]:
                trace = _piles(some, shown, name, max(high, -low), room_px, has_labels)
                traces.append(trace | {"legendgroup": state, "showlegend": False})
        if rows:  # a key that no one pile's size or colour stands for
            marker = {"symbol": SYMBOLS[state], "size": 11, "color": "white", "line": _outline(state)}
            traces.append(
                {
                    "x": [None],
                    "y": [None],
                    "mode": "markers",
                    "name": plain(name),
                    "legendgroup": state,
                    "marker": marker,
                }
            )
    bar = {
        "title": {"text": plain(titled(shown.label.translated(gettext), shown.unit)), "side": "right"},
        "thickness": 12,
    }
    frame = layout(
        HEIGHT_PX,
        xaxis=axis(titled(_("X (east)").translated(gettext), "m"), zeroline=False),
        yaxis=axis(titled(_("Y (north)").translated(gettext), "m"), zeroline=False, scaleanchor="x", automargin=True),
        coloraxis={"colorscale": BLUES, "cmin": low, "cmax": high, "colorbar": bar | {"exponentformat": "none"}},
        showlegend=True,
    )
    frame["margin"] |= {"t": 28, "b": 76}
    return {"data": traces, "layout": frame}


def _room_px(placed: list[Row]) -> float:
    """About how far apart the closer piles are drawn, so that those of one cap do not hide each other."""
    points_m = np.array([(row.pile.x_m, row.pile.y_m) for row in placed], dtype=float)
    px_per_m = (np.array(USUAL_PLOT_PX) / np.ptp(points_m, axis=0).clip(min=1.0)).min()
    gaps_m = np.sort(KDTree(points_m).query(points_m, k=[2])[0], axis=None)
    return float(px_per_m * gaps_m[len(gaps_m) // 4])


def _outline(state: State) -> dict[str, Any]:
    return {"color": RED, "width": 2} if state in ("fails", "refused") else {"color": INK, "width": 1}


def _piles(rows: list[Row], shown: Shown, name: str, greatest: float, room_px: float, has_labels: bool) -> Trace:
    values = [value for row in rows if (value := shown.value(row)) is not None]
    texts = [plain(row.pile.mark) for row in rows]
    full_px = max(6.0, min(20.0, 0.9 * room_px))
    marker: dict[str, Any] = {"symbol": SYMBOLS[rows[0].state], "line": _outline(rows[0].state)}
    if values:
        texts = [f"{text}<br>{plain(shown.text(value))}" for text, value in zip(texts, values, strict=True)]
        sizes = [round(full_px * (0.5 + 0.5 * abs(value) / greatest), 1) for value in values]
        marker |= {"color": values, "coloraxis": "coloraxis", "size": sizes}
    else:
        marker |= {"color": "white", "size": 0.7 * full_px}
    return {
        "x": [row.pile.x_m for row in rows],
        "y": [row.pile.y_m for row in rows],
        "customdata": [row.pile.pk for row in rows],
        "text": texts,
        "name": plain(name),
        "mode": "markers+text" if has_labels else "markers",
        "textposition": "middle right",
        "textfont": {"size": 10},
        "hovertemplate": "%{text}<br>%{fullData.name}<extra></extra>",
        "marker": marker | {"opacity": 1},
        "cliponaxis": False,
    }


def _borings(table: SiteTable, placed: list[Row], gettext: Gettext) -> list[Trace]:
    """One in another coordinate system would shrink the site to a dot."""
    xs_m, ys_m = [row.pile.x_m or 0.0 for row in placed], [row.pile.y_m or 0.0 for row in placed]
    west_m, east_m = min(xs_m) - FURTHEST_BORING_M, max(xs_m) + FURTHEST_BORING_M
    south_m, north_m = min(ys_m) - FURTHEST_BORING_M, max(ys_m) + FURTHEST_BORING_M
    used = {row.pile.boring_id for row in placed}
    near = [
        boring
        for boring in table.borings.values()
        if boring.pk in used and boring.x_m is not None and boring.y_m is not None
        if west_m <= boring.x_m <= east_m and south_m <= boring.y_m <= north_m
    ]
    trace = {
        "x": [boring.x_m for boring in near],
        "y": [boring.y_m for boring in near],
        "text": [plain(boring.name) for boring in near],
        "name": plain(_("Boring").translated(gettext)),
        "mode": "markers+text",
        "textposition": "top center",
        "textfont": {"color": MUTED},
        "hovertemplate": "%{text}<extra></extra>",
        "marker": {"symbol": "circle-cross-open", "size": 14, "color": MUTED},
        "cliponaxis": False,
    }
    return [trace] if near else []


def _steepest_span(placed: list[Row], gettext: Gettext) -> list[Trace]:
    row = max(placed, key=lambda each: each.distortion or 0.0)
    if not (row.distortion and row.neighbour):
        return []
    name = _("Greatest angular distortion, {value}", value=one_in(row.distortion))
    ends = {"x": [row.pile.x_m, row.neighbour.x_m], "y": [row.pile.y_m, row.neighbour.y_m]}
    line = {"color": "#c4510a", "width": 3, "dash": "dot"}
    return [{**ends, "name": plain(name.translated(gettext)), "mode": "lines", "line": line, "hoverinfo": "name"}]
