"""Where the borings stand, seen from above."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from foundations.domain.text import Gettext, _
from foundations.plots.style import COLOURS, Figure, axis, layout, plain, titled

WGS84_RADIUS_M = 6_378_137.0
WGS84_ECCENTRICITY_SQUARED = 0.00669437999014
MOST_LABELS = 60
LEAST_SPAN_M = 20.0

Point = tuple[str, float, float]


class Spot(NamedTuple):
    name: str
    x_m: float | None = None
    y_m: float | None = None
    latitude_deg: float | None = None
    longitude_deg: float | None = None


def plan_figure(spots: Sequence[Spot], gettext: Gettext, height_px: int = 560) -> tuple[Figure | None, int]:
    """The plan, and how many borings it lacks. A site's grid and latitudes cannot be mixed: the commoner is drawn."""
    on_grid = [(spot.name, spot.x_m, spot.y_m) for spot in spots if spot.x_m is not None and spot.y_m is not None]
    on_globe = _east_and_north(spots)
    points, titles = on_grid, (_("X (east)"), _("Y (north)"))
    if len(on_globe) > len(on_grid):
        origin = on_globe[0][0][:30]
        points, titles = on_globe, (_("East of {name}", name=origin), _("North of {name}", name=origin))
    if not points:
        return None, len(spots)
    names, xs, ys = zip(*points, strict=True)
    reach_m = 0.7 * max(max(xs) - min(xs), max(ys) - min(ys), LEAST_SPAN_M)
    x_axis, y_axis = (
        axis(titled(title.translated(gettext), "m"), range=[middle - reach_m, middle + reach_m], zeroline=False)
        for title, middle in zip(titles, ((max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2), strict=True)
    )
    trace = {
        "type": "scatter",
        "x": list(xs),
        "y": list(ys),
        "text": [plain(name) for name in names],
        "mode": "markers+text" if len(points) <= MOST_LABELS else "markers",
        "textposition": "top center",
        "hovertemplate": "%{text}<br>%{x:,.1f}, %{y:,.1f}<extra></extra>",
        "marker": {"symbol": "circle-open-dot", "size": 12, "color": COLOURS[0], "line": {"width": 2}},
        "cliponaxis": False,
    }
    frame = layout(height_px, xaxis=x_axis, yaxis=y_axis | {"scaleanchor": "x", "automargin": True}, showlegend=False)
    frame["margin"] |= {"t": 28}
    return {"data": [trace], "layout": frame}, len(spots) - len(points)


def _east_and_north(spots: Sequence[Spot]) -> list[Point]:
    """Metres from the first, on the plane that touches the ellipsoid there."""
    known = [(name, north, east) for name, _x, _y, north, east in spots if north is not None and east is not None]
    if not known:
        return []
    _name, north_0, east_0 = known[0]
    w_squared = 1 - WGS84_ECCENTRICITY_SQUARED * math.sin(math.radians(north_0)) ** 2
    parallel_m = WGS84_RADIUS_M / math.sqrt(w_squared) * math.cos(math.radians(north_0))
    meridian_m = WGS84_RADIUS_M * (1 - WGS84_ECCENTRICITY_SQUARED) / w_squared**1.5
    return [
        (name, parallel_m * math.radians((east - east_0 + 180) % 360 - 180), meridian_m * math.radians(north - north_0))
        for name, north, east in known
    ]
