"""A boring as AGS 4. Values that the standard has no heading for are declared in the DICT group."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal

from foundations import __version__
from foundations.domain.boring import STANDARD_PENETRATION_MM, Boring, Layer, Sample, SptRecord
from foundations.domain.schema import Model
from foundations.importers import ags_extension
from foundations.importers.ags_spt import SEATING_MM

AGS_TYPE = "text/plain; charset=utf-8"
_TYPES = {"ID": "Unique identifier", "X": "Text", "U": "Value with a variable format", "DT": "Date", "YN": "Yes or no"}
_TYPES |= {
    "DMS": "Degrees:minutes:seconds",
    "PA": "Text listed in ABBR",
    "PT": "Text listed in TYPE",
    "PU": "Text listed in UNIT",
}


@dataclass
class _Column:
    heading: str
    cells: Sequence[object]
    unit: str = ""
    type: str = "X"
    meaning: str = ""  # only of a heading that the standard lacks


_Groups = dict[str, list[_Column]]


def boring_ags(boring: Boring, project: str = "", day: date | None = None) -> bytes:
    """UTF-8, which is plain ASCII unless a name needs more. A line break in a name becomes a space."""
    data = {name: columns for name, columns in _data_groups(boring).items() if columns[0].cells}
    groups = _transmission(project or boring.name or "1", day or datetime.now(UTC).date()) | _dictionary(data) | data
    groups |= _definitions(groups)
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_ALL)
    for name, columns in groups.items():
        writer.writerow(["GROUP", name])
        writer.writerow(["HEADING", *(column.heading for column in columns)])
        writer.writerow(["UNIT", *(column.unit for column in columns)])
        writer.writerow(["TYPE", *(column.type for column in columns)])
        writer.writerows(["DATA", *map(_text, row)] for row in zip(*(column.cells for column in columns), strict=True))
        writer.writerow([])
    return out.getvalue().encode()


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "Y" if value else "N"
    if isinstance(value, float):
        return format(Decimal(repr(value)).normalize(), "f")
    return "" if value is None else " ".join(str(value).splitlines())


def _numbers(heading: str, values: Sequence[float | None], unit: str = "m", places: int = 2) -> _Column:
    """With the standard's decimal places, or as many more as the values have."""
    places = max([places, *(len(_text(value).partition(".")[2]) for value in values)])
    cells = [None if value is None else f"{Decimal(repr(value)):.{places}f}" for value in values]
    return _Column(heading, cells, unit, f"{places}DP")


def _extension(model: type[Model], records: Sequence[Model], headings: Mapping[str, str]) -> Iterator[_Column]:
    properties = model.model_json_schema()["properties"]
    for heading, key in headings.items():
        unit = properties[key].get("x-unit", "").replace("²", "2").replace("³", "3")
        kind = "X" if key in ags_extension.WORDS else "YN" if key in ags_extension.FLAGS else "U"
        meaning = properties[key]["title"].encode("ascii", "ignore").decode().strip()
        yield _Column(heading, [getattr(record, key) for record in records], unit, kind, meaning)


def _angle(degrees: float | None) -> str | None:
    if degrees is None:
        return None
    minutes, seconds = divmod(round(Decimal(repr(abs(degrees))) * 3600, 8), 60)
    return f"{'-' if degrees < 0 else ''}{int(minutes) // 60}:{int(minutes) % 60:02}:{seconds:011.8f}"


def _data_groups(boring: Boring) -> _Groups:
    def hole(rows: Sequence[object]) -> _Column:
        return _Column("LOCA_ID", [boring.name or "1"] * len(rows), type="ID")

    layers, tests, samples = boring.layers, boring.spt, boring.samples
    bottoms_m = [layer.bottom_m for layer in layers]
    return {
        "LOCA": [
            hole([boring]),
            _numbers("LOCA_NATE", [boring.x_m]),
            _numbers("LOCA_NATN", [boring.y_m]),
            _numbers("LOCA_GL", [boring.ground_elevation_m]),
            _numbers("LOCA_FDEP", [boring.depth_m or None]),
            _Column("LOCA_LAT", [_angle(boring.latitude_deg)], type="DMS"),
            _Column("LOCA_LON", [_angle(boring.longitude_deg)], type="DMS"),
            *_extension(Boring, [boring], ags_extension.LOCA),
        ],
        "GEOL": [
            hole(layers),
            _numbers("GEOL_TOP", [0.0, *bottoms_m][:-1]),
            _numbers("GEOL_BASE", bottoms_m),
            _Column("GEOL_DESC", [layer.description for layer in layers]),
            *_extension(Layer, layers, ags_extension.GEOL),
        ],
        "ISPT": [
            hole(tests),
            _numbers("ISPT_TOP", [test.depth_m for test in tests]),
            _numbers("ISPT_MAIN", [test.blows for test in tests], "", 0),
            _numbers("ISPT_NPEN", [round(test.penetration_mm + SEATING_MM, 6) for test in tests], "mm", 0),
            _numbers("ISPT_NVAL", [test.blows if _is_complete(test) else None for test in tests], "", 0),
            _Column("ISPT_REP", [_report(test) for test in tests]),
        ],
        "WSTG": [hole(boring.water_readings_m), _numbers("WSTG_DPTH", boring.water_readings_m)],
        "SAMP": [
            hole(samples),
            _numbers("SAMP_TOP", [sample.top_m for sample in samples]),
            _Column("SAMP_REF", [sample.name for sample in samples]),
            _Column("SAMP_TYPE", [None] * len(samples), type="PA"),
            _Column("SAMP_ID", range(1, len(samples) + 1), type="ID"),
            _numbers("SAMP_BASE", [sample.bottom_m for sample in samples]),
            *_extension(Sample, samples, ags_extension.SAMP),
        ],
    }


def _is_complete(test: SptRecord) -> bool:
    return test.penetration_mm == STANDARD_PENETRATION_MM


def _report(test: SptRecord) -> str:
    return f"N={test.blows:g}" if _is_complete(test) else f"{test.blows:g}/{test.penetration_mm:g}mm"


def _transmission(project: str, day: date) -> _Groups:
    sent = {
        "PROD": f"Foundations {__version__}",
        "STAT": "Draft",
        "AGS": "4.1",
        "RECV": "Not stated",
        "DLIM": "|",
        "RCON": "+",
    }
    return {
        "PROJ": [_Column("PROJ_ID", [project], type="ID")],
        "TRAN": [
            _Column("TRAN_ISNO", ["1"]),
            _Column("TRAN_DATE", [day.isoformat()], "yyyy-mm-dd", "DT"),
            *(_Column(f"TRAN_{ending}", [value]) for ending, value in sent.items()),
        ],
    }


def _dictionary(groups: _Groups) -> _Groups:
    added = [(name, column) for name, columns in groups.items() for column in columns if column.meaning]
    return {
        "ABBR": [
            _Column("ABBR_HDNG", ["DICT_TYPE", "DICT_STAT"]),
            _Column("ABBR_CODE", ["HEADING", "OTHER"]),
            _Column("ABBR_DESC", ["Flag to indicate definition is a HEADING", "Other field"]),
        ],
        "DICT": [
            _Column("DICT_TYPE", ["HEADING"] * len(added), type="PA"),
            _Column("DICT_GRP", [name for name, _column in added]),
            _Column("DICT_HDNG", [column.heading for _name, column in added]),
            _Column("DICT_STAT", ["OTHER"] * len(added), type="PA"),
            _Column("DICT_DTYP", [column.type for _name, column in added], type="PT"),
            _Column("DICT_DESC", [column.meaning for _name, column in added]),
            _Column("DICT_UNIT", [column.unit for _name, column in added], type="PU"),
        ],
    }


def _definitions(groups: _Groups) -> _Groups:
    columns = [column for group in groups.values() for column in group]
    units = sorted({column.unit for column in columns} - {""})
    types = sorted({column.type for column in columns})
    meanings = [_TYPES.get(kind) or f"Value with {kind[:-2]} decimal places" for kind in types]
    return {
        "UNIT": [_Column("UNIT_UNIT", units), _Column("UNIT_DESC", units)],
        "TYPE": [_Column("TYPE_TYPE", types), _Column("TYPE_DESC", meanings)],
    }
