"""Plotly's fill patterns as small SVG tiles. Matplotlib's own would be most of a report's bytes."""

import math
import re
from typing import Any

_STROKES = {
    "-": "M0 .5H1",
    "|": "M.5 0V1",
    "+": "M0 .5H1M.5 0V1",
    "/": "M0 1L1 0",
    "x": "M0 0L1 1M0 1L1 0",
}
_STAND_IN = re.compile(r'(<path [^<>]*style="fill: )#fe00([0-9a-f]{2})')


class Hatching:
    """A shape is drawn in a stand-in colour, which `applied` replaces with its tile."""

    def __init__(self, pt_per_px: float) -> None:
        self.pt_per_px = pt_per_px
        self.patterns: list[dict[str, Any]] = []

    def stand_in(self, pattern: dict[str, Any]) -> str:
        if pattern not in self.patterns:
            self.patterns.append(pattern)
        return f"#fe00{self.patterns.index(pattern):02x}"

    def applied(self, svg: str) -> str:
        tiles = "".join(self._tile(index, pattern) for index, pattern in enumerate(self.patterns))
        return _STAND_IN.sub(r"\1url(#tile\2)", svg).replace("</svg>", f"<defs>{tiles}</defs></svg>")

    def _tile(self, index: int, pattern: dict[str, Any]) -> str:
        size_pt, colour, solidity = pattern["size"] * self.pt_per_px, pattern["fgcolor"], pattern["solidity"]
        if pattern["shape"] == ".":
            mark = f'<circle cx=".5" cy=".5" r="{math.sqrt(solidity / math.pi) * 0.7:.3f}" fill="{colour}"/>'
        else:
            mark = f'<path d="{_STROKES[pattern["shape"]]}" stroke="{colour}" stroke-width="{solidity / 2}"/>'
        return (
            f'<pattern id="tile{index:02x}" patternUnits="userSpaceOnUse" width="{size_pt}" height="{size_pt}">'
            f'<g transform="scale({size_pt})">{mark}</g></pattern>'
        )
