"""Japanese soil-test lists (土質試験結果一覧表データ), and finding the hole that each belongs to."""

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import islice
from statistics import fmean

from foundations.domain.boring import MAX_TESTS
from foundations.domain.text import _
from foundations.domain.units import WATER_KN_M3, parse_number
from foundations.importers.boring_xml import position
from foundations.importers.draft import Batch, Draft, SampleList, hole_key
from foundations.importers.reading import Notice, Source, UnreadableError
from foundations.importers.xml_document import Element

ROOT = "SOILTESTLIST"
_RESULTS = {
    "qu_kpa": ("一軸圧縮強さ", 1.0),
    "unit_weight_kn_m3": ("湿潤密度", WATER_KN_M3),
    "void_ratio": ("間隙比", 1.0),
    "compression_index": ("圧縮指数", 1.0),
    "yield_stress_kpa": ("圧密降伏応力", 1.0),
}
_DEEPEST_FOLDER = 30
_KG_PER_M3_ABOVE = 100  # no soil has such a density in g/cm³
_SAME_PLACE_DEG = 0.01  # about a kilometre: more than a wrong datum moves a hole


def read_soil_test_xml(root: Element, source: Source, batch: Batch) -> None:
    lists: dict[str, SampleList] = {}
    site = root
    # The hole is named once in the heading (3.00 on) or again in every sample (2.10).
    for element in root.find_all("位置情報", "試験情報"):
        site = element if element.tag == "位置情報" else next(element.find_all("位置情報"), site)
        if element.tag == "位置情報":
            continue
        hole = site.text_of("地点名") if site is not root else ""
        if hole not in lists:
            lists[hole] = SampleList(source, hole, position(site) if site is not root else None)
        if (top_m := element.number_of("上端深度")) is None:
            batch.warn(source, element.place, _("A sample without a depth is left out."))
            continue
        bottom_m = element.number_of("下端深度")
        values = {"name": element.text_of("試料番号"), "top_m": top_m}
        values["bottom_m"] = bottom_m if bottom_m is not None and bottom_m >= top_m else None
        values |= {key: _mean(element, tag, scale) for key, (tag, scale) in _RESULTS.items()}
        lists[hole].samples.append((element.place, values))
        if len(lists[hole].samples) > MAX_TESTS:
            raise UnreadableError.because(_("The list has more than {limit} samples of one hole.", limit=MAX_TESTS))
    if not lists:
        batch.warn(source, None, _("The soil-test list holds no samples."))
    batch.sample_lists += lists.values()


def _mean(sample: Element, tag: str, scale: float) -> float | None:
    """The mean of the specimens. -1 stands for no value."""
    values = [value for element in sample.find_all(tag) if (value := parse_number(element.text)) and 0 < value < 1e9]
    if tag == "湿潤密度":
        values = [value / 1000 if value > _KG_PER_M3_ABOVE else value for value in values]
    return round(fmean(values) * scale, 4) if values else None


def attach_samples(batch: Batch) -> None:
    holes: dict[tuple[str, str], list[Draft]] = defaultdict(list)
    for draft in batch.drafts:
        for folder in _folders(draft.source):
            holes[hole_key(draft.name), folder].append(draft)
    for found in batch.sample_lists:
        matches = _nearest(found, holes)
        if len(matches) != 1:
            message = (
                _("Several holes are named “{name}”. Read the soil-test list with its own hole only.", name=found.hole)
                if matches
                else _(
                    "This soil-test list is for the hole “{name}”. Read it together with that hole.", name=found.hole
                )
            )
            (batch.warnings if batch.drafts else batch.refusals).append(Notice(found.source.name, None, message))
            continue
        for place, values in found.samples:
            matches[0].add_sample(_("{file}, {line}", file=found.source.name, line=place), **values)


def _folders(source: Source) -> list[str]:
    """Those that hold the file, innermost first."""
    parts = source.name.split("/")[:-1][:_DEEPEST_FOLDER]
    return ["/".join(parts[:count]) for count in range(len(parts), -1, -1)]


def _nearest(found: SampleList, holes: Mapping[tuple[str, str], list[Draft]]) -> list[Draft]:
    """Every survey has a B-1, so a hole far away is another hole, and the nearest folder decides between the rest."""
    for folder in _folders(found.source):
        named = holes.get((hole_key(found.hole), folder), [])
        if near := list(islice((draft for draft in named if _distance_deg(found, draft) < _SAME_PLACE_DEG), 2)):
            return near
    return []


def _distance_deg(found: SampleList, draft: Draft) -> float:
    north, east = draft.values.get("latitude_deg"), draft.values.get("longitude_deg")
    return 0.0 if found.position is None or north is None or east is None else math.dist(found.position, (north, east))
