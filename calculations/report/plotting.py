"""Draws the pages' Plotly figures as SVG, so that page and report show the same thing.

It knows the part of Plotly that `foundations.plots` and `calculations.presentation` use.
"""

import io
import math
import re
import threading
from functools import cache
from html import unescape
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager, ticker, transforms
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D

from calculations.report.glyphs import FAMILIES, REGULAR
from calculations.report.hatching import Hatching
from foundations.domain.units import format_number
from foundations.plots.style import GRID, INK, MUTED, Figure, Trace

MM_PER_INCH = 25.4
PT_PER_PX = 0.56
TEXT_PT = 6.8
LINE_MM = 3.2
LEFT_MM, RIGHT_MM, BARE_MM, AXIS_MM = 12.5, 2.5, 1.5, 9.0
DASHES: dict[str, Any] = {
    "solid": "-",
    "dash": (0, (4, 2)),
    "dashdot": (0, (4, 1.5, 1, 1.5)),
    "dot": (0, (1, 1.6)),
    "longdash": (0, (8, 2.5)),
    "longdashdot": (0, (8, 2, 1, 2)),
}
MARKERS = {"circle": "o", "square": "s", "diamond": "D", "triangle-up": "^", "x": "X", "cross": "P"}
STYLE: dict[Any, Any] = {
    "font.family": FAMILIES,
    "font.size": TEXT_PT,
    "text.parse_math": False,  # a $ in a name is a dollar sign
    "text.color": INK,
    "svg.fonttype": "none",  # text stays text, and Typst sets it
    "svg.hashsalt": "report",
    "figure.facecolor": "none",
    "axes.facecolor": "none",
    "axes.linewidth": 0.5,
    "axes.edgecolor": MUTED,
    "axes.axisbelow": True,
    "axes.labelcolor": INK,
    "axes.labelpad": 2.5,
}
_ONE_AT_A_TIME = threading.Lock()  # matplotlib's settings belong to the whole process


def svg(figure: Figure, width_mm: float, height_mm: float) -> str:
    """`height_mm` is that of the axes with their titles. A legend adds to it."""
    with _ONE_AT_A_TIME, mpl.rc_context():
        mpl.rcdefaults()
        _add_fonts()
        mpl.rcParams.update(STYLE)
        out, hatching = io.StringIO(), Hatching(PT_PER_PX)
        canvas = _draw(figure, width_mm, height_mm, hatching)
        FigureCanvasSVG(canvas).print_svg(out, metadata={"Date": None})  # type: ignore[no-untyped-call]
    return hatching.applied(out.getvalue())


@cache
def _add_fonts() -> None:
    font_manager.fontManager.addfont(REGULAR[0])


def _draw(figure: Figure, width_mm: float, height_mm: float, hatching: Hatching) -> Canvas:
    layout = figure["layout"]
    named = [trace for trace in figure["data"] if trace.get("showlegend", True) and trace.get("name")]
    names = [_wrapped(unescape(trace["name"]), width_mm - 16) for trace in named]
    columns = max(1, min(len(names), int((width_mm - 4) // (max(map(_width_mm, names), default=0) + 12))))
    legend_mm = 2 + LINE_MM * (math.ceil(len(names) / columns) + "".join(names).count("\n")) if names else 0
    whole_mm = height_mm + legend_mm
    canvas = Canvas(figsize=(width_mm / MM_PER_INCH, whole_mm / MM_PER_INCH))
    x_axes = {key.replace("axis", ""): axis for key, axis in layout.items() if key.startswith("xaxis")}
    inner_mm = width_mm - LEFT_MM - RIGHT_MM
    titles = {key: _title(axis, inner_mm * _share(axis) + 3) for key, axis in x_axes.items()}
    axis_mm = AXIS_MM + LINE_MM * max(title.count("\n") for title in titles.values())
    bottom_mm = legend_mm + (BARE_MM if layout["xaxis"].get("side") == "top" else axis_mm)
    plot_mm, handles = height_mm - axis_mm - BARE_MM, {}
    panels: dict[str, Axes] = {}
    for key, axis in x_axes.items():
        left_mm = LEFT_MM + inner_mm * axis.get("domain", [0])[0]
        place = (left_mm / width_mm, bottom_mm / whole_mm, inner_mm * _share(axis) / width_mm, plot_mm / whole_mm)
        panels[key] = canvas.add_axes(place)
    for trace in figure["data"]:
        handles[id(trace)] = _trace(panels[trace.get("xaxis", "x")], trace, hatching)
    for shape in layout["shapes"]:
        _rule(panels[shape["xref"].split()[0]], shape)
    for key, axes in panels.items():
        _x_axis(axes, x_axes[key], titles[key], inner_mm * _share(x_axes[key]))
        _y_axis(axes, layout["yaxis"], plot_mm, is_first=key == "x", has_grid=x_axes[key].get("showgrid", True))
    for note in layout["annotations"]:
        _note(panels[note["xref"].split()[0]], note)
    if named:
        look: dict[str, Any] = {"frameon": False, "borderaxespad": 0, "labelspacing": 0.25, "handlelength": 2.8}
        canvas.legend([handles[id(trace)] for trace in named], names, loc="lower center", ncols=columns, **look)
    return canvas


def _trace(axes: Axes, trace: Trace, hatching: Hatching) -> Any:
    xs, ys = ([math.nan if value is None else value for value in trace[key]] for key in "xy")
    line, marker, mode = trace.get("line", {}), trace.get("marker", {}), trace.get("mode", "lines")
    if trace.get("fill"):
        outline = {"edgecolor": line.get("color", "none"), "linewidth": line.get("width", 0) * PT_PER_PX}
        if pattern := trace.get("fillpattern"):
            axes.fill(xs, ys, facecolor=hatching.stand_in(pattern), linewidth=0, zorder=1.1)
        return next(iter(axes.fill(xs, ys, facecolor=_colour(trace["fillcolor"]), **outline)), Line2D([], []))
    colour = line.get("color", INK)
    return axes.plot(
        xs,
        ys,
        **_stroke(line if "lines" in mode else {**line, "width": 0}),
        marker=MARKERS[marker.get("symbol", "circle")] if "markers" in mode else "",
        markersize=marker.get("size", 6) * PT_PER_PX,
        markerfacecolor=marker.get("color", colour),
        markeredgecolor=marker.get("line", {}).get("color", colour),
        markeredgewidth=marker.get("line", {}).get("width", 0) * PT_PER_PX * 0.8,
    )[0]


def _stroke(line: dict[str, Any]) -> dict[str, Any]:
    width_pt = line.get("width", 2) * PT_PER_PX
    return {"color": line.get("color", INK), "linewidth": width_pt, "linestyle": DASHES[line.get("dash", "solid")]}


def _rule(axes: Axes, shape: dict[str, Any]) -> None:
    if "domain" in shape["xref"]:
        axes.axhline(shape["y0"], shape["x0"], shape["x1"], **_stroke(shape["line"]))
    elif "domain" in shape["yref"]:
        axes.axvline(shape["x0"], shape["y0"], shape["y1"], **_stroke(shape["line"]))
    else:
        axes.plot([shape["x0"], shape["x1"]], [shape["y0"], shape["y1"]], **_stroke(shape["line"]))


def _note(axes: Axes, note: dict[str, Any]) -> None:
    x_place, y_place = (axes.transAxes if "domain" in note[key] else axes.transData for key in ("xref", "yref"))
    is_log = axes.get_xscale() == "log" and "domain" not in note["xref"]
    background = {"facecolor": _colour(note["bgcolor"]), "linewidth": 0, "pad": 0.6} if "bgcolor" in note else None
    axes.annotate(
        unescape(note["text"].replace("<br>", "\n")),
        (10 ** note["x"] if is_log else note["x"], note["y"]),
        (note.get("xshift", 0) * PT_PER_PX, note.get("yshift", 0) * PT_PER_PX),
        xycoords=transforms.blended_transform_factory(x_place, y_place),
        textcoords="offset points",
        horizontalalignment=note.get("xanchor", "center"),
        verticalalignment=note.get("yanchor", "center"),
        rotation=-note.get("textangle", 0),
        fontsize=note.get("font", {}).get("size", 12) * PT_PER_PX,
        color=note.get("font", {}).get("color", INK),
        bbox=background,
    )


def _x_axis(axes: Axes, axis: dict[str, Any], title: str, width_mm: float) -> None:
    side: Any = axis.get("side", "bottom")
    axes.xaxis.set_ticks_position(side)
    axes.xaxis.set_label_position(side)
    axes.set_xlabel(title)
    if axis.get("type") == "log":
        axes.set_xscale("log")
        axes.xaxis.set_minor_locator(ticker.NullLocator())
    else:
        axes.set_xlim(_span(axis, axes.get_xlim(), axes.dataLim.intervalx))
        longest = max(len(_tick(float(f"{end:.2g}"))) for end in axes.get_xlim())
        count = max(2, min(8, int(width_mm / (3.5 + 1.3 * longest))))
        axes.xaxis.set_major_locator(ticker.MaxNLocator(count, steps=[1, 2, 2.5, 5, 10]))
    axes.xaxis.set_major_formatter(_tick)
    is_picture = not axis.get("showticklabels", True)
    if is_picture:
        axes.set_xticks([])
        axes.set_xlim(axis["range"][0] - 0.01, axis["range"][1] + 0.01)  # so that outlines are whole
    for name, spine in axes.spines.items():
        spine.set_visible(name == side and not is_picture)
    axes.tick_params(length=2, width=0.5, pad=1.5, color=MUTED, labelcolor=INK, labelsize=TEXT_PT - 0.5)
    axes.grid(not is_picture, axis="x")
    axes.tick_params(grid_color=GRID, grid_linewidth=0.5)
    if axis.get("type") != "log" and not is_picture and axes.get_xlim()[0] < 0:
        axes.axvline(0, color=axis["zerolinecolor"], linewidth=0.5, zorder=0.9)


def _y_axis(axes: Axes, axis: dict[str, Any], height_mm: float, *, is_first: bool, has_grid: bool) -> None:
    span = _span(axis, axes.get_ylim(), axes.dataLim.intervaly)
    axes.set_ylim(span[::-1] if axis.get("autorange") == "reversed" else span)
    axes.yaxis.set_major_locator(ticker.MaxNLocator(max(3, int(height_mm / 10)), steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(_tick)
    axes.grid(has_grid, axis="y")
    axes.tick_params(left=is_first, labelleft=is_first)
    axes.spines["left"].set_visible(is_first)
    if is_first:
        axes.set_ylabel(_title(axis, height_mm + AXIS_MM))


def _span(axis: dict[str, Any], padded: tuple[float, float], data: Any) -> tuple[float, float]:
    """The given range, or the data's taken to zero."""
    if "range" in axis:
        return axis["range"][0], axis["range"][1]
    low, high = (0 if data[0] >= 0 else padded[0]), (0 if data[1] <= 0 else padded[1])
    return (low, max(high, low + 1.04 * (data[1] - low))) if low < high else (0, 1)


def _tick(value: float, _position: float = 0) -> str:
    return format_number(value, 6, grouped=True).replace("-", "−")


def _share(axis: dict[str, Any]) -> float:
    start, end = axis.get("domain", (0, 1))
    return float(end - start)


def _title(axis: dict[str, Any], room_mm: float) -> str:
    return _wrapped(unescape(axis["title"]["text"]), room_mm)


def _wrapped(text: str, room_mm: float) -> str:
    """Lines break at spaces, and between any two Japanese characters."""
    lines = [""]
    for word in re.findall(r"\s*(?:[^\s\u3000-\uffff]{1,30}|\S)", text):
        if lines[-1] and _width_mm(lines[-1] + word) > room_mm:
            lines.append(word.lstrip())
        else:
            lines[-1] += word
    return "\n".join(lines)


def _width_mm(text: str) -> float:
    ems = max(sum(1 if letter >= "\u3000" else 0.53 for letter in line) for line in text.split("\n"))
    return ems * TEXT_PT * MM_PER_INCH / 72


def _colour(colour: str) -> Any:
    if not colour.startswith("rgba("):
        return colour
    *channels, alpha = map(float, colour[5:-1].split(","))
    return (*(channel / 255 for channel in channels), alpha)
