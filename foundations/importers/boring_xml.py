"""Japanese boring exchange XML (ボーリング交換用データ), versions 1.10 to 5.00."""

import re

from foundations.domain.boring import STANDARD_PENETRATION_MM
from foundations.domain.errors import InputError
from foundations.domain.spt_notation import REFUSAL, REFUSAL_BLOWS, SELF_SINKING, BlowCount, parse_spt
from foundations.domain.text import Text, _
from foundations.domain.units import parse_number
from foundations.importers.draft import Batch, Draft
from foundations.importers.reading import Source, UnreadableError
from foundations.importers.xml_document import Element

ROOT = "ボーリング情報"
# Each layer element with the endings of its bottom and its name. Files do not always use their own version's.
_LAYERS = {
    "工学的地質区分名現場土質名": ("下端深度", "工学的地質区分名現場土質名"),
    "岩石土区分": ("下端深度", "岩石土名"),
    "土質岩種区分": ("下端深度", "土質岩種区分1"),
    "地質区分": ("深度", "地質名称1"),
}
_SECOND_NAMES = ("土質岩種区分_土質岩種区分2", "地質区分_地質名称2")
_TEST = "標準貫入試験"
_INCREMENT = re.compile(rf"{_TEST}_\d+_(\d+)(打撃回数|貫入量)")
_NO_WATER = re.compile("水位(?:無|な)し|水位無|認められ[ずな]|確認(?:でき|され)[ずな]|未確認")
_NO_WATER_CODE = "91"
_REFUSAL_CODE = 99
_NEWEST_VERSION = 5.0


def read_boring_xml(root: Element, source: Source, batch: Batch) -> None:
    unit_mm, version_warning = _penetration_unit_mm(root)
    draft = batch.new_draft(source, root.text_of("ボーリング名") or source.stem)
    draft.warn(None, version_warning)
    _read_heading(root, draft)
    _read_layers(root, draft)
    for record in root.find_all(_TEST):
        if draft.is_overfull:
            return
        _read_test(record, unit_mm, draft)
    for record in root.find_all("孔内水位"):
        _read_water(record, draft)


def position(element: Element) -> tuple[float, float] | None:
    """Latitude and longitude in degrees, on the world datum."""
    angles = []
    for axis in ("緯度", "経度"):
        degrees, minutes, seconds = (element.number_of(f"{axis}_{part}") for part in "度分秒")
        if not degrees:
            return None
        angles.append(degrees + (minutes or 0) / 60 + (seconds or 0) / 3600)
    north, east = angles
    if element.number_of("測地系") == 0:  # Tokyo datum, some 450 m away; the linear shift is good for a plan
        north, east = (
            north - 1.0695e-4 * north + 1.7464e-5 * east + 4.6017e-3,
            east - 4.6038e-5 * north - 8.3043e-5 * east + 1.0040e-2,
        )
    return round(north, 8), round(east, 8)


def _penetration_unit_mm(root: Element) -> tuple[float, Text | None]:
    version = parse_number(root.attributes.get("DTD_version", ""))
    record = next(root.find_all(_TEST), None)
    # The increments are named after their unit: 0_10 in cm, 0_100 in mm.
    ends = [int(m[1][:4]) for child in (record.children if record else ()) if (m := _INCREMENT.fullmatch(child.tag))]
    named_mm = (1.0 if max(ends) >= 100 else 10.0) if ends else None
    if version is None:
        if record and named_mm is None:
            raise UnreadableError.because(
                _("DTD_version is missing, so the penetrations could be in cm or mm."), root.place
            )
        return named_mm or 1.0, _("DTD_version is missing. The unit of penetration is taken from the element names.")
    unit_mm = 1.0 if version >= 4 else 10.0
    if named_mm not in (None, unit_mm):
        return unit_mm, _("The tests' element names belong to another version. Check the unit of penetration.")
    if version > _NEWEST_VERSION:
        return unit_mm, _("Version {version} is not known, and is read as 4.00.", version=version)
    return unit_mm, None


def _read_heading(root: Element, draft: Draft) -> None:
    elevation_m = root.number_of("孔口標高")
    if elevation_m is None or abs(elevation_m) in (999.99, 9999, 9999.99) or elevation_m == -99.99:
        draft.warn(None, _("The hole has no ground elevation."))
    else:
        draft.values["ground_elevation_m"] = elevation_m
    draft.total_depth_m = root.number_of("総掘進長", "総削孔長")
    for element in root.find_all("経度緯度情報"):
        if found := position(element):
            draft.values["latitude_deg"], draft.values["longitude_deg"] = found
            if element.number_of("測地系") == 0:
                draft.warn(None, _("The position is on the Tokyo datum, and has been shifted approximately to JGD."))
        break
    for element in root.find_all("ボーリング基本情報"):
        if angle := element.number_of("掘進角度", "角度"):
            message = _("The hole is inclined at {angle}°. Its depths are kept as measured along it.", angle=angle)
            draft.warn(None, message)


def _read_layers(root: Element, draft: Draft) -> None:
    for tag, (bottom, name) in _LAYERS.items():
        records = [record for record in root.find_all(tag) if any(child.text for child in record.children)]
        for record in records:
            written = record.text_of(f"{tag}_{bottom}", f"{tag}_下端深度")
            if draft.is_overfull:
                return
            soil_name = "・".join(filter(None, (record.text_of(f"{tag}_{name}"), record.text_of(*_SECOND_NAMES))))
            if (bottom_m := parse_number(written)) is None:
                draft.leave_out(record.place, _("The depth “{text}” is not a number.", text=written[:40]))
                draft.lost_layer = soil_name
            else:
                draft.add_layer(record.place, bottom_m, soil_name)
        if records:
            return


def _read_test(record: Element, unit_mm: float, draft: Draft) -> None:
    if not any(child.text for child in record.children):
        return
    written = record.text_of(f"{_TEST}_開始深度")
    if (depth_m := parse_number(written)) is None:
        draft.leave_out(record.place, _("The depth “{text}” is not a number.", text=written[:40]))
        return
    try:
        draft.add_test(record.place, depth_m, _blow_count(record, unit_mm, depth_m))
    except InputError as error:
        draft.leave_out(record.place, error.problems[0].message)


def _increments(record: Element, ending: str) -> float | None:
    cells = [child.text for child in record.children if child.tag.endswith(ending) and _INCREMENT.fullmatch(child.tag)]
    values = [value for cell in cells if (value := parse_number(cell)) is not None and value >= 0]
    return sum(values) if values else None


def _blow_count(record: Element, unit_mm: float, depth_m: float) -> BlowCount:
    remark, written = record.text_of(f"{_TEST}_備考"), record.text_of(f"{_TEST}_合計打撃回数")
    summed = _increments(record, "打撃回数")
    blows = parse_number(written) if written else summed
    written_length = record.text_of(f"{_TEST}_合計貫入量")
    length = parse_number(written_length) if written_length else _increments(record, "貫入量")
    if written_length.strip("-") and length is None:
        raise InputError.at("", _("The penetration “{text}” is not a number.", text=written_length[:40]))
    if blows is None:
        count = parse_spt(written, unit_mm)
        if count is None and (SELF_SINKING.search(remark) or REFUSAL.search(remark)):
            count = BlowCount(0.0) if SELF_SINKING.search(remark) else BlowCount(REFUSAL_BLOWS, 0.0)
        if count is None:
            raise InputError.at("", _("The test at {depth} m has no blow count.", depth=depth_m))
        return count
    if not length:
        return _without_penetration(blows, length, remark, depth_m)
    warning = None
    if summed and summed != blows and blows != _REFUSAL_CODE:
        warning = _(
            "At {depth} m the increments add up to {summed} blows, not {total}. The total is kept.",
            depth=depth_m,
            summed=summed,
            total=blows,
        )
    return BlowCount(blows, round(length * unit_mm, 6), warning)


def _without_penetration(blows: float, length: float | None, remark: str, depth_m: float) -> BlowCount:
    if blows == 0 and REFUSAL.search(remark):
        return BlowCount(REFUSAL_BLOWS, 0.0)
    if blows == 0:
        return BlowCount(0.0, STANDARD_PENETRATION_MM)
    if blows >= REFUSAL_BLOWS or REFUSAL.search(remark):
        return BlowCount(blows, 0.0)
    if length is None:
        return BlowCount(blows, warning=_("The test at {depth} m has no penetration. 300 mm is taken.", depth=depth_m))
    message = _("The test at {depth} m has few blows but no penetration, and counts as a refusal.", depth=depth_m)
    return BlowCount(blows, 0.0, message)


def _read_water(record: Element, draft: Draft) -> None:
    written = record.text_of("孔内水位_孔内水位")
    depth_m = parse_number(written)
    says_dry = any(_NO_WATER.search(child.text) for child in record.children)
    if (
        says_dry
        or not written.strip("-－ー―")
        or (not depth_m and record.text_of("孔内水位_水位種別コード") == _NO_WATER_CODE)
    ):
        return
    if depth_m is None:
        draft.warn(record.place, _("The water level “{text}” is not a number, and is not used.", text=written[:40]))
    else:
        draft.add_water(record.place, depth_m)
