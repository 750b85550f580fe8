"""The pile schedule as a table that `read_schedule` reads back."""

from collections.abc import Iterable, Mapping
from typing import Any

from foundations.exporters.spreadsheet import CSV_TYPE, XLSX_TYPE, csv_bytes, xlsx_bytes

MEDIA_TYPES = {"csv": CSV_TYPE, "xlsx": XLSX_TYPE}
# Not through gettext: the reader must know every header, whatever a translator makes of it.
HEADERS = {
    "mark": ("Mark", "杭番号"),
    "x_m": ("X east (m)", "X 東 (m)"),
    "y_m": ("Y north (m)", "Y 北 (m)"),
    "pile_type": ("Pile type", "杭種"),
    "boring": ("Boring", "ボーリング"),
    "head_load_kn": ("Long-term load (kN)", "長期軸力 (kN)"),
    "short_term_load_kn": ("Short-term load (kN)", "短期軸力 (kN)"),
    "head_shear_kn": ("Head shear (kN)", "杭頭水平力 (kN)"),
    "head_moment_kn_m": ("Head moment (kN·m)", "杭頭モーメント (kN·m)"),
    "head_depth_m": ("Head depth (m)", "杭頭深さ (m)"),
    "batter_deg": ("Batter (deg)", "傾斜角 (度)"),
    "friction_cut_m": ("Friction cut (m)", "フリクションカット (m)"),
}


def schedule_rows(lines: Iterable[Mapping[str, Any]], language: str | None) -> list[list[Any]]:
    header = [japanese if language == "ja" else english for english, japanese in HEADERS.values()]
    return [header, *([line.get(key) for key in HEADERS] for line in lines)]


def template_lines(pile_type: str) -> list[dict[str, Any]]:
    return [{"mark": f"P-{n + 1}", "x_m": 6 * n, "y_m": 0, "pile_type": pile_type, "head_load_kn": 900} for n in (0, 1)]


def table_file(rows: list[list[Any]], kind: str, title: str) -> bytes:
    """`kind` is a key of `MEDIA_TYPES`."""
    return csv_bytes(rows) if kind == "csv" else xlsx_bytes({title: rows})
