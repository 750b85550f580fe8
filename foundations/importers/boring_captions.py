"""A hole's own values: in title rows as `孔口標高: 3.2 m`, or in columns that repeat them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from foundations.domain.errors import InputError
from foundations.domain.text import _
from foundations.importers.boring_roles import BY_KEY, ROLES
from foundations.importers.columns import Column, Table, quantity, recognise
from foundations.importers.draft import Draft
from foundations.importers.header_units import METRES
from foundations.importers.sheet import Row, Sheet, is_blank

_DATUM = re.compile(r"^(?:(?P<ground>G\.?L)|T\.?P|E\.?L|H)\.? ?=? ?", re.IGNORECASE)
_DRY = re.compile("dry|no(?:ne| water|t encountered)?|(?:水位)?(?:なし|無し?)", re.IGNORECASE)


class Caption(NamedTuple):
    sheet: Sheet
    row: Row
    column: Column
    cell: str


def captions_above(table: Table) -> Iterator[Caption]:
    for row in table.above:
        cells = [cell for cell in row.cells if cell]
        while cells:
            label, *value = re.split("[:：=＝]", cells.pop(0), maxsplit=1)
            role, unit = recognise(label, ROLES)
            if not role or not role.caption:
                continue
            cell = "".join(value).strip()
            if not cell and cells and (len(cells) == 1 or not recognise(cells[0], ROLES)[0]):
                cell = cells.pop(0)
            if cells and not unit and Column(0, label, role, cells[0]).factor and role.units:
                unit = cells.pop(0)
            role = BY_KEY["ground_elevation_m"] if role.key == "level" else role
            yield Caption(table.sheet, row, Column(0, label, role, unit), cell)


def captions_in_columns(table: Table, rows: Sequence[Row], one_row_a_hole: bool) -> Iterator[Caption]:
    for column in table.columns:
        if column.key == "level" and one_row_a_hole and not table.column("ground_elevation_m"):
            column = Column(column.index, column.header, BY_KEY["ground_elevation_m"], column.unit)
        if column.role and column.role.caption and column.key != "level":
            distinct = {row.cell(column.index): row for row in reversed(rows) if row.cell(column.index)}
            for cell, row in sorted(distinct.items(), key=lambda item: item[1].number):
                yield Caption(table.sheet, row, column, cell)


def read_captions(captions: Sequence[Caption], draft: Draft, in_feet: bool) -> None:
    # Where readings are listed apart, the water level is the engineer's choice among them.
    level_is_chosen = any(caption.column.key == "water_reading_m" for caption in captions)
    for caption in captions:
        key, place = caption.column.key, caption.sheet.place(caption.row)
        if key == "name":
            continue
        try:
            value = _value(_in_feet(caption, draft) if in_feet else caption, draft)
        except InputError as error:
            draft.warn(place, _("A value is left out. {cause}", cause=error.problems[0].message))
            continue
        if key == "groundwater_depth_m" and (level_is_chosen or draft.is_finished_log):
            draft.values[key] = value
        elif value is None:
            continue
        elif key in ("groundwater_depth_m", "water_reading_m"):
            draft.add_water(place, value)
        elif key == "total_depth_m":
            draft.total_depth_m = value
        elif draft.values.setdefault(key, value) != value:
            message = _("“{header}” has more than one value. The first is kept.", header=caption.column.header)
            draft.warn(place, message)


def _in_feet(caption: Caption, draft: Draft) -> Caption:
    """A bare length in a log that is kept in feet."""
    column = caption.column
    if column.unit or not column.role or column.role.units is not METRES or not caption.cell[-1:].isdigit():
        return caption
    message = _("“{header}” has no unit, and is read in {unit}.", header=column.header, unit="ft")
    draft.warn(caption.sheet.place(caption.row), message)
    return caption._replace(column=replace(column, unit="ft"))


def _value(caption: Caption, draft: Draft) -> float | None:
    text = unicodedata.normalize("NFKC", caption.cell).strip()
    if is_blank(text) or _DRY.fullmatch(text):
        return None
    datum = _DATUM.match(text)
    value = quantity(caption.sheet, re.sub(r"^([+\-−]) ", r"\1", _DATUM.sub("", text)).lstrip("±"), caption.column)
    if value is None or caption.column.key not in ("groundwater_depth_m", "water_reading_m"):
        return value
    header = unicodedata.normalize("NFKC", caption.column.header).upper()
    if (datum and not datum["ground"]) or re.search(r"T\.?P|\bE\.?L", header):
        raise InputError.at("", _("The water level “{text}” is an elevation. Give its depth.", text=text[:40]))
    if datum:  # GL-1.5 is below ground, and GL+0.5 above
        return abs(value) if "+" not in text else -value
    if value < 0 and re.search(r"G\.?L", header):
        return -value
    if value < 0 and not draft.is_finished_log:
        message = _("The water level {level} m is read as above ground. Below ground it is positive.", level=value)
        draft.warn(caption.sheet.place(caption.row), message)
    return value
