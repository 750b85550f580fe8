import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from foundations.domain.boring import GROUP_LABELS, SOIL_LABELS, Boring
from foundations.exporters.boring_ags import boring_ags
from foundations.exporters.boring_table import boring_csv, boring_xlsx, template_csv, template_xlsx
from foundations.exporters.spreadsheet import csv_bytes, xlsx_bytes
from tests.boring_files import drives_of, layers_of, only_boring, warned

WRITERS = {"csv": boring_csv, "csv ja": lambda b: boring_csv(b, "ja"), "xlsx": boring_xlsx, "ags": boring_ags}
NAMES = st.sampled_from(
    ["B-1", "=1+1", "-", "@a", "'+x", '砂, "礫"; 1', "N", "Depth", "007", "a: b", "〃", "1,5", "clay"]
)


def decimals(low, high, places=3):
    return st.integers(int(low * 10**places), int(high * 10**places)).map(lambda value: value / 10**places)


def some(**optional):
    return st.fixed_dictionaries({}, optional=optional)


LAYER = some(
    description=NAMES,
    behaves_as=st.sampled_from(list(GROUP_LABELS)),
    n_value=decimals(0, 300),
    qu_kpa=decimals(1, 2000),
    unit_weight_kn_m3=decimals(10, 25),
    mv_m2_kn=decimals(1e-5, 1e-2, 8),
    cv_m2_day=decimals(0.01, 1),
    kh_kn_m3=decimals(0, 1e5),
    friction_kpa=decimals(0, 200),
    drag_friction_kpa=decimals(0, 200),
    no_support=st.booleans(),
)
TEST = st.fixed_dictionaries(
    {"depth_m": decimals(0, 90), "blows": decimals(0, 99, 0), "penetration_mm": decimals(0, 900, 1)}
)
SAMPLE = some(name=NAMES, qu_kpa=decimals(1, 900), void_ratio=decimals(1, 3), bottom_m=decimals(5, 9))
HOLE = some(
    ground_elevation_m=decimals(-50, 900),
    groundwater_depth_m=decimals(-5, 120),
    n_cap=decimals(50, 300, 0),
    x_m=decimals(-1e5, 1e5),
    y_m=decimals(-1e5, 1e5),
    latitude_deg=decimals(-90, 90, 8),
    longitude_deg=decimals(-180, 180, 8),
    water_readings_m=st.lists(decimals(-5, 120), max_size=3),
)


@st.composite
def borings(draw):
    bottoms_m = sorted(draw(st.sets(decimals(0.01, 90), max_size=4)))
    soils = st.sampled_from(list(SOIL_LABELS))
    rows = {
        "layers": [draw(LAYER) | {"bottom_m": bottom_m, "soil": draw(soils)} for bottom_m in bottoms_m],
        "spt": sorted(draw(st.lists(TEST, max_size=4)), key=lambda test: test["depth_m"]),
        "samples": [sample | {"top_m": 1.5} for sample in draw(st.lists(SAMPLE, max_size=2))],
    }
    return Boring.parse(draw(HOLE) | rows | {"name": draw(NAMES)})


@pytest.mark.parametrize("writer", WRITERS)
@given(borings())
def test_an_export_reads_back_the_same(writer, boring):
    assert only_boring(WRITERS[writer](boring)) == boring


def test_ags_readers_that_know_only_the_standard_headings_get_the_log():
    boring = only_boring(template_csv())
    standard = only_boring(boring_ags(boring).replace(b"LOCA_NCAP", b"LOCA_XXXX"))
    assert (layers_of(standard), drives_of(standard)) == (layers_of(boring), drives_of(boring))


@pytest.mark.parametrize("template", [template_csv, template_xlsx])
@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_template_reads_without_a_warning(template, language):
    assert layers_of(only_boring(template(language))) == [(1.8, "fill"), (3.9, "clay"), (5.5, "gravel")]
    assert not warned(template(language))


def test_text_that_looks_like_a_formula_stays_text():
    row = ["=1+1", "+a", "-b", "@c", -1.5]
    assert next(csv.reader(io.StringIO(csv_bytes([row]).decode("utf-8-sig")))) == ["'=1+1", "'+a", "'-b", "'@c", "-1.5"]
    cells = load_workbook(io.BytesIO(xlsx_bytes({"a/b": [row]}))).active[1]
    assert [(cell.value, cell.data_type) for cell in cells] == list(zip(row, "ssssn", strict=True))
