"""A boring as CSV or xlsx, in the layout that the importer reads back unchanged."""

from collections.abc import Sequence
from typing import Literal

from foundations.domain.boring import Boring, Layer
from foundations.domain.schema import Model
from foundations.exporters.spreadsheet import csv_bytes, xlsx_bytes

Language = Literal["en", "ja"]
_Rows = list[list[object]]

# These belong to the file format: a header that a translator changed would no longer be read.
_HEADERS = {
    "name": ("Hole name", "ボーリング名"),
    "ground_elevation_m": ("Ground elevation (m)", "孔口標高 (m)"),
    "groundwater_depth_m": ("Water level below ground (m)", "地下水位 (m)"),
    "n_cap": ("Highest N", "N値の上限"),
    "x_m": ("X east (m)", "X 東 (m)"),
    "y_m": ("Y north (m)", "Y 北 (m)"),
    "latitude_deg": ("Latitude (deg)", "緯度 (度)"),
    "longitude_deg": ("Longitude (deg)", "経度 (度)"),
    "water_reading_m": ("Water reading (m)", "水位測定値 (m)"),
    "bottom_m": ("Bottom depth (m)", "下端深度 (m)"),
    "description": ("Soil name", "土質名"),
    "soil": ("Soil class", "土質区分"),
    "behaves_as": ("Behaves as", "計算上の区分"),
    "n_value": ("Design N", "設計N値"),
    "qu_kpa": ("qu (kN/m²)", "qu (kN/m²)"),
    "unit_weight_kn_m3": ("Unit weight (kN/m³)", "単位体積重量 (kN/m³)"),
    "mv_m2_kn": ("mv (m²/kN)", "mv (m²/kN)"),
    "cv_m2_day": ("cv (m²/day)", "cv (m²/day)"),
    "kh_kn_m3": ("kh (kN/m³)", "kh (kN/m³)"),
    "friction_kpa": ("Friction for capacity (kN/m²)", "極限周面摩擦力度 (kN/m²)"),
    "drag_friction_kpa": ("Friction for drag (kN/m²)", "負の摩擦力度 (kN/m²)"),
    "no_support": ("Gives no support", "支持力を見込まない"),
    "depth_m": ("Test depth (m)", "試験深度 (m)"),
    "blows": ("Blows", "打撃回数"),
    "penetration_mm": ("Penetration (mm)", "貫入量 (mm)"),
    "sample": ("Sample", "試料番号"),
    "top_m": ("Top depth (m)", "上端深度 (m)"),
    "void_ratio": ("Void ratio", "間隙比"),
    "compression_index": ("Compression index", "圧縮指数"),
    "yield_stress_kpa": ("Yield stress (kN/m²)", "圧密降伏応力 (kN/m²)"),
}
_TITLES = {"layers": ("Layers", "地層"), "spt": ("Tests", "標準貫入試験"), "samples": ("Samples", "土質試験")}


def boring_csv(boring: Boring, language: Language = "en") -> bytes:
    """The hole's values and then its tables, one under the other."""
    return _stacked(_sheets(boring, language))


def boring_xlsx(boring: Boring, language: Language = "en") -> bytes:
    return xlsx_bytes(_sheets(boring, language))


def template_csv(language: Language = "en") -> bytes:
    """A short example to type over."""
    return _stacked(_template(language))


def template_xlsx(language: Language = "en") -> bytes:
    return xlsx_bytes(_template(language))


def _stacked(sheets: dict[str, _Rows]) -> bytes:
    return csv_bytes([row for rows in sheets.values() for row in (*rows, [])][:-1])


def _sheets(boring: Boring, language: Language) -> dict[str, _Rows]:
    side = int(language == "ja")
    captions: _Rows = [
        [_HEADERS[key][side], value]
        for key, value in boring
        if key in _HEADERS and (value is not None or "water" in key)
    ]
    captions += [[_HEADERS["water_reading_m"][side], depth_m] for depth_m in boring.water_readings_m]
    sheets = {_TITLES[key][side]: _table(getattr(boring, key), side) for key in _TITLES}
    first = _TITLES["layers"][side]
    sheets[first] = [*captions, [], *(sheets[first] or [[_HEADERS[key][side] for key in Layer.model_fields]])]
    return {title: rows for title, rows in sheets.items() if rows}


def _table(records: Sequence[Model], side: int) -> _Rows:
    if not records:
        return []
    header: list[object] = [_HEADERS["sample" if key == "name" else key][side] for key, _value in records[0]]
    return [header, *([_cell(value) for _key, value in record] for record in records)]


def _cell(value: object) -> object:
    return ("yes" if value else None) if isinstance(value, bool) else value


def _template(language: Language) -> dict[str, _Rows]:
    side = int(language == "ja")
    fill, clay, gravel = (("Fill", "Silty clay", "Sandy gravel"), ("盛土", "シルト質粘土", "砂礫"))[side]

    def headers(*keys: str) -> list[object]:
        return [_HEADERS[key][side] for key in keys]

    return {
        _TITLES["layers"][side]: [
            [*headers("name"), "B-1"],
            [*headers("ground_elevation_m"), 2.5],
            [*headers("groundwater_depth_m"), 1.2],
            [],
            headers("bottom_m", "description", "qu_kpa", "unit_weight_kn_m3"),
            [1.8, fill, None, 18],
            [3.9, clay, 45, 15.5],
            [5.5, gravel, None, 20],
        ],
        # Blows and penetration have a column each, because a spreadsheet turns 50/12 into a date.
        _TITLES["spt"][side]: [
            headers("depth_m", "blows", "penetration_mm"),
            [1.15, 4, 300],
            [2.15, 0, 450],
            [3.15, 2, 300],
            [4.15, 38, 300],
            [5.15, 50, 120],
        ],
    }
