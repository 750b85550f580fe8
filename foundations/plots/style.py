"""The look that all figures share."""

from html import escape
from typing import Any

Figure = dict[str, Any]
Trace = dict[str, Any]

INK = "#1d2733"
MUTED = "#586574"
GRID = "#e4e8ec"
WATER = "#1f6fb2"
# Okabe and Ito's colours, darkened where a thin line needs it. Dashes and symbols repeat the distinction.
COLOURS = ("#0b5fa5", "#c4510a", "#00795a", "#a8447f", "#8a6d00", "#3b8fc4", "#444444")
DASHES = ("solid", "dash", "dashdot", "dot", "longdash", "longdashdot")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "cross")


def plain(text: str) -> str:
    """Plotly reads a little HTML in every label, so all text goes through this."""
    return escape(text, quote=False)


def titled(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def axis(title: str = "", **settings: Any) -> dict[str, Any]:
    return {
        "title": {"text": plain(title), "standoff": 6},
        "gridcolor": GRID,
        "zerolinecolor": "#9aa5b1",
        "linecolor": MUTED,
        "showline": True,
        "ticks": "outside",
        "ticklen": 3,
        "exponentformat": "none",
        "separatethousands": True,
        **settings,
    }


def layout(height_px: int, **settings: Any) -> dict[str, Any]:
    return {
        "height": height_px,
        "margin": {"l": 60, "r": 16, "t": 56, "b": 48},
        "font": {"family": 'system-ui, "Noto Sans CJK JP", sans-serif', "size": 12, "color": INK},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "hovermode": "closest",
        "legend": {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0},
        "shapes": [],
        "annotations": [],
        **settings,
    }
