"""Usual pile sizes, to fill in a section with. They are at second hand: the maker's catalogue governs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from foundations.domain.text import Text, _

# Shaft diameter: the standard wall, then the thick one. All sizes here are in mm.
_PHC_WALLS = {
    300: (60,),
    350: (60,),
    400: (65, 80),
    450: (70, 85),
    500: (80, 100),
    600: (90, 110),
    700: (100, 120),
    800: (110, 130),
    900: (120, 140),
    1000: (130, 150),
    1100: (140, 160),
    1200: (150, 170),
}
# Node diameter: shaft diameter. The walls are those of the straight pile.
_NODULAR_SHAFTS = {440: 300, 500: 400, 600: 450, 650: 500, 800: 600, 900: 700, 1000: 800, 1100: 900, 1200: 1000}
# The common sizes of JIS A 5525.
_STEEL_WALLS: dict[float, tuple[float, ...]] = {
    318.5: (6.9, 10.3),
    355.6: (6.4, 7.9, 11.1),
    **dict.fromkeys((400, 406.4), (9, 12)),
    **dict.fromkeys((500, 508), (9, 12, 14)),
    **dict.fromkeys((600, 609.6, 700, 711.2, 800, 812.8), (9, 12, 14, 16)),
    **dict.fromkeys((900, 914.4, 1000, 1016), (12, 14, 16, 19)),
    **dict.fromkeys((1100, 1200, 1300, 1400), (14, 16, 19, 22)),
    **dict.fromkeys((1500, 1600), (16, 19, 22, 25)),
    **dict.fromkeys((1800, 2000), (19, 22, 25)),
}
_CAST_IN_PLACE_DIAMETERS = (*range(800, 2001, 100), 2200, 2400, 2500, 2600, 2800, 3000)


@dataclass(frozen=True)
class CatalogueEntry:
    """`section` holds the fields of a `Section`, all but `length_m`."""

    key: str
    label: Text
    group: Text
    section: Mapping[str, str | float]


def _section(material: str, **sizes_mm: float) -> dict[str, str | float]:
    return {"material": material} | {f"{name}_m": round(size / 1000, 6) for name, size in sizes_mm.items()}


def _entries() -> Iterator[CatalogueEntry]:
    for diameter, walls in _PHC_WALLS.items():
        for wall in walls:
            yield CatalogueEntry(
                f"phc-{diameter}-{wall}",
                _("PHC φ{diameter}, wall {wall} mm", diameter=diameter, wall=wall),
                _("PHC piles"),
                _section("phc", diameter=diameter, wall=wall),
            )
    for node, diameter in _NODULAR_SHAFTS.items():
        for wall in _PHC_WALLS[diameter]:
            yield CatalogueEntry(
                f"nodular-{node}-{diameter}-{wall}",
                _("Nodular φ{node}-{diameter}, wall {wall} mm", node=node, diameter=diameter, wall=wall),
                _("Nodular piles"),
                _section("phc", diameter=diameter, wall=wall, node_diameter=node),
            )
    for pipe, pipe_walls in _STEEL_WALLS.items():
        for pipe_wall in pipe_walls:
            yield CatalogueEntry(
                f"steel-{pipe}-{pipe_wall}",
                _("Steel pipe φ{diameter}, wall {wall} mm", diameter=pipe, wall=pipe_wall),
                _("Steel pipe piles"),
                _section("steel", diameter=pipe, wall=pipe_wall),
            )
    for diameter in _CAST_IN_PLACE_DIAMETERS:
        yield CatalogueEntry(
            f"cast-in-place-{diameter}",
            _("Cast in place φ{diameter}", diameter=diameter),
            _("Cast-in-place piles"),
            _section("concrete", diameter=diameter),
        )


CATALOGUE = tuple(_entries())
