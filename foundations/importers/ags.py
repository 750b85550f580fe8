"""AGS 4 and AGS 3: holes, layers, penetration tests, water strikes and laboratory results."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from statistics import fmean
from typing import Any

from foundations.domain.errors import InputError
from foundations.domain.spt_notation import BlowCount
from foundations.domain.text import _
from foundations.importers import ags_extension
from foundations.importers.ags_spt import SEATING_MM, blow_count, seating_included_mm
from foundations.importers.ags_syntax import Record, read_records
from foundations.importers.draft import Batch, Draft
from foundations.importers.header_units import KILOPASCALS, METRES, UNIT_WEIGHTS, Units
from foundations.importers.reading import Source, UnreadableError

# By group: the sample's field, the headings that can give it with the factor of each, their units and the usual one.
_Result = tuple[str, Mapping[str, float], Units | None, str]


def _density(heading: str) -> _Result:
    return "unit_weight_kn_m3", {heading: 1}, UNIT_WEIGHTS, "Mg/m3"


_LABORATORY: dict[str, tuple[_Result, ...]] = {
    "TRIT": (("qu_kpa", {"TRIT_CU": 2, "TRIT_DEVF": 1}, KILOPASCALS, "kPa"), _density("TRIT_BDEN")),
    "TRIX": (("qu_kpa", {"TRIX_CU": 2}, KILOPASCALS, "kPa"), _density("TRIX_BDEN")),
    "TRIG": (("qu_kpa", {"TRIG_CU": 2}, KILOPASCALS, "kPa"),),
    "LUCT": (("qu_kpa", {"LUCT_UCS": 1}, KILOPASCALS, "kPa"), _density("LUCT_BDEN")),
    "RUCS": (("qu_kpa", {"RUCS_UCS": 1}, KILOPASCALS, "MPa"),),
    "LDEN": (_density("LDEN_BDEN"),),
    "CLSS": (_density("CLSS_BDEN"),),
    "CONG": (("void_ratio", {"CONG_IVR": 1}, None, ""), _density("CONG_BDEN")),
}
_GROUPS = {"LOCA", "HOLE", "HORN", "GEOL", "ISPT", "WSTG", "WSTK", "SAMP", *_LABORATORY}
_ANGLE = re.compile(r"(-?)(\d{1,3}):(\d{1,2}):(\d{1,2}(?:\.\d{1,12})?)", re.ASCII)


def read_ags(text: str, source: Source, batch: Batch) -> None:
    groups = read_records(text, _GROUPS, lambda place, message: batch.warn(source, place, message))
    holes = _Holes(source, batch, groups["LOCA"] + groups["HOLE"])
    seating_mm = seating_included_mm(groups["ISPT"])
    if not seating_mm:
        batch.warn(source, None, _("ISPT_NPEN is 300 mm for complete tests, so it is read without the seating drive."))
    holes.each(groups["HORN"], _read_inclination)
    holes.each(groups["GEOL"], _read_layer)
    holes.each(groups["ISPT"], lambda record, draft: _read_test(record, draft, seating_mm))
    holes.each(groups["WSTG"] + groups["WSTK"], _read_water)
    holes.each([record for record in groups["SAMP"] if "SAMP_QU" in record.cells], _read_exported_sample)
    samples = _Samples()
    holes.each([record for name in _LABORATORY for record in groups[name]], samples.collect)
    samples.add_to_holes()
    if not holes.drafts:
        raise UnreadableError.because(_("The AGS file holds no holes: it has no LOCA, HOLE, GEOL or ISPT rows."))


class _Holes:
    def __init__(self, source: Source, batch: Batch, listed: Sequence[Record]) -> None:
        self.source, self.batch = source, batch
        self.drafts: dict[str, Draft] = {}
        for record in listed:
            name = _hole_name(record)
            if name in self.drafts:
                self.drafts[name].warn(record.place, _("The hole is listed again. Its first row is kept."))
            elif name:
                self.drafts[name] = batch.new_draft(source, name)
                _read_heading(record, self.drafts[name])
            else:
                batch.warn(source, record.place, _("The row names no hole, and is left out."))

    def each(self, records: Sequence[Record], read: Callable[[Record, Draft], None]) -> None:
        for record in records:
            if not (name := _hole_name(record)):
                self.batch.warn(self.source, record.place, _("The row names no hole, and is left out."))
                continue
            if name not in self.drafts:
                self.drafts[name] = self.batch.new_draft(self.source, name)
                self.drafts[name].warn(record.place, _("The hole is missing from the file's list of holes."))
            try:
                if not self.drafts[name].is_overfull:
                    read(record, self.drafts[name])
            except InputError as error:
                self.drafts[name].leave_out(record.place, error.problems[0].message)


def _hole_name(record: Record) -> str:
    return (record.cells.get("LOCA_ID") or record.cells.get("HOLE_ID") or "").strip()


def _optional(record: Record, draft: Draft, heading: str, units: Units | None = None, usual: str = "") -> float | None:
    try:
        return record.number(heading, units, usual)
    except InputError as error:
        draft.warn(record.place, _("A value is left out. {cause}", cause=error.problems[0].message))
        return None


def _required_m(record: Record, heading: str) -> float:
    if (depth_m := record.number(heading, METRES)) is None:
        raise InputError.at("", _("{heading} is empty.", heading=heading))
    return depth_m


def _read_heading(record: Record, draft: Draft) -> None:
    group = record.group.name

    def metres(ending: str) -> float | None:
        return _optional(record, draft, f"{group}_{ending}", METRES)

    draft.total_depth_m = metres("FDEP")
    draft.values["ground_elevation_m"] = metres("GL")
    east, north = metres("NATE"), metres("NATN")
    if east is None and north is None:
        east, north = metres("LOCX"), metres("LOCY")
    draft.values |= {"x_m": east, "y_m": north}
    for key, heading in (("latitude_deg", "LOCA_LAT"), ("longitude_deg", "LOCA_LON")):
        if angle := _ANGLE.fullmatch(record.text(heading)):
            degrees = round(int(angle[2]) + int(angle[3]) / 60 + float(angle[4]) / 3600, 10)
            draft.values[key] = -degrees if angle[1] else degrees
        else:
            draft.values[key] = _optional(record, draft, heading)
    if draft.values["ground_elevation_m"] is None:
        draft.warn(None, _("The hole has no ground elevation."))
    _read_inclination(record, draft)
    if all(heading in record.cells for heading in ags_extension.LOCA):
        draft.values |= _extension(record, draft, ags_extension.LOCA)
        draft.is_finished_log = True


def _read_inclination(record: Record, draft: Draft) -> None:
    if (dip := _optional(record, draft, f"{record.group.name}_INCL")) and abs(dip) != 90:
        message = _("The hole is inclined at {angle}°. Its depths are kept as measured along it.", angle=90 - abs(dip))
        draft.warn(None, message)


def _extension(record: Record, draft: Draft, headings: Mapping[str, str]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for heading, key in headings.items():
        if key in ags_extension.WORDS:
            values[key] = record.text(heading) or None
        elif key in ags_extension.FLAGS:
            values[key] = record.text(heading).upper() == "Y"
        else:
            values[key] = _optional(record, draft, heading)
    return values


def _read_layer(record: Record, draft: Draft) -> None:
    values = _extension(record, draft, ags_extension.GEOL) if draft.is_finished_log else {}
    top_m, bottom_m = record.number("GEOL_TOP", METRES), _required_m(record, "GEOL_BASE")
    draft.add_layer(record.place, bottom_m, record.cells.get("GEOL_DESC", "").strip(), top_m=top_m, **values)


def _read_test(record: Record, draft: Draft, seating_mm: float) -> None:
    depth_m = _required_m(record, "ISPT_TOP")
    if draft.is_finished_log and (blows := record.number("ISPT_MAIN")) is not None:
        count = BlowCount(blows, round((record.number("ISPT_NPEN") or 0) - SEATING_MM, 6))
    else:
        count = blow_count(record, seating_mm)
    draft.add_test(record.place, depth_m, count)


def _read_water(record: Record, draft: Draft) -> None:
    depth_m = record.number("WSTG_DPTH" if record.group.name == "WSTG" else "WSTK_DEP", METRES)
    remark = record.text("WSTG_REM", "WSTK_FLOW").lower()
    says_dry = re.search(r"\bdry\b|\bno (?:ground ?)?water|not encountered", remark)
    if depth_m is not None and not (depth_m == 0 and says_dry):
        draft.add_water(record.place, depth_m)


def _read_exported_sample(record: Record, draft: Draft) -> None:
    if draft.is_finished_log:
        depths = {"top_m": _required_m(record, "SAMP_TOP"), "bottom_m": record.number("SAMP_BASE", METRES)}
        values = _extension(record, draft, ags_extension.SAMP)
        draft.add_sample(record.place, name=record.cells.get("SAMP_REF", ""), **depths, **values)


class _Samples:
    """The specimens and stages of one sample are averaged, so that each sample counts once in its layer."""

    def __init__(self) -> None:
        self._found: dict[tuple[Draft, float, str], tuple[Record, dict[str, list[float]]]] = {}

    def collect(self, record: Record, draft: Draft) -> None:
        for key, headings, units, usual in _LABORATORY[record.group.name]:
            for heading, factor in headings.items():
                if value := _optional(record, draft, heading, units, usual):
                    top_m = _required_m(record, "SAMP_TOP" if record.text("SAMP_TOP") else "SPEC_DPTH")
                    sample = draft, top_m, record.text("SAMP_TYPE") + record.text("SAMP_REF")
                    self._found.setdefault(sample, (record, defaultdict(list)))[1][key].append(value * factor)
                    break

    def add_to_holes(self) -> None:
        for (draft, top_m, name), (record, results) in sorted(self._found.items(), key=lambda item: item[0][1]):
            means = {key: round(fmean(values), 4) for key, values in results.items()}
            if not draft.is_overfull:
                draft.add_sample(record.place, name=name, top_m=top_m, **means)
