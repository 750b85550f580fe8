import pytest

from foundations.importers import read_files
from tests.boring_files import SOIL_TESTS, boring_xml, drives_of, layers_of, only_boring, read, refused, warned


@pytest.mark.parametrize(
    ("version", "penetration_mm"), [("1.10", 300), ("2.10", 300), ("3.00", 300), ("4.00", 30), ("5.00", 30)]
)
def test_the_version_gives_the_unit_of_penetration(version, penetration_mm):
    boring = only_boring(boring_xml(version, tests=[(1.15, 50, 30, "")]))
    assert drives_of(boring) == [(1.15, 50, penetration_mm)]
    assert layers_of(boring) == [(2, "fill"), (9, "silt")]
    assert boring.ground_elevation_m == 3.2


def test_layers_of_another_version_are_found():
    assert len(only_boring(boring_xml("1.10").replace('"1.10"', '"2.10"')).layers) == 2


@pytest.mark.parametrize("encoding", ["cp932", "utf-8", "utf-8-sig", "utf-16"])
def test_the_bytes_and_not_the_declaration_give_the_encoding(encoding):
    assert only_boring(boring_xml(name="№ⅰ㈱").encode(encoding)).name == "№ⅰ㈱"


@pytest.mark.parametrize(
    ("blows", "penetration", "remark", "n_value"),
    [("00", 65, "", 0), (0, "", "ハンマー自沈", 0), (3, 45, "", 2), (50, 0, "", 60), (99, "", "貫入不能", 60)],
)
def test_sinking_and_refusal(blows, penetration, remark, n_value):
    (test,) = only_boring(boring_xml(tests=[(1.15, blows, penetration, remark)])).spt
    assert test.n_value(60) == n_value


def test_a_bad_record_costs_only_itself():
    text = boring_xml(tests=[("", "", "", ""), ("x", 3, 30, ""), (20, 5, 30, ""), (20, 6, 30, "")])
    assert drives_of(only_boring(text)) == [(20, 5, 300), (20, 6, 300)]
    assert "line 8: This row is left out. The depth “x”" in warned(text)
    assert "2 tests start at 20 m" in warned(text)


def test_a_total_that_differs_from_the_increments_is_kept_with_a_warning():
    increment = "<標準貫入試験_0_10打撃回数>5</標準貫入試験_0_10打撃回数></標準貫入試験>"
    text = boring_xml().replace("</標準貫入試験>", increment)
    assert only_boring(text).spt[0].blows == 3
    assert "At 1.15 m the increments add up to 5" in warned(text)


@pytest.mark.parametrize(
    ("water", "depth_m"),
    [
        ([(5.2, ""), (1.4, ""), (-99.99, "")], 1.4),
        ([(-0.8, "")], -0.8),
        ([("0.00", "水位無し")], None),
        ([(999.99, ""), ("-", ""), (-9999, "")], None),
        ([(428.5, "")], None),
    ],
)
def test_the_shallowest_valid_water_level_is_taken(water, depth_m):
    assert only_boring(boring_xml(water=water)).groundwater_depth_m == depth_m


def test_a_hole_without_a_name_takes_the_files():
    assert read(boring_xml(name=""), name="DATA/BED0007.XML").borings[0].boring.name == "BED0007"


def test_a_soil_test_list_fills_the_layer_of_its_samples():
    reading = read_files([("STB0001.XML", SOIL_TESTS.encode("cp932")), ("BED0001.XML", boring_xml().encode("cp932"))])
    (found,) = reading.borings
    fill, silt = found.boring.layers
    assert (fill.qu_kpa, silt.qu_kpa, silt.unit_weight_kn_m3) == (None, 45, 15.69)
    assert found.boring.samples[0].void_ratio is None
    assert found.file_name == "BED0001.XML"


def test_a_soil_test_list_alone_asks_for_its_hole():
    assert "Read it together with that hole" in refused(SOIL_TESTS)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "entity"),
        ("<a>" * 100 + "</a>" * 100, "nested"),
        (boring_xml()[:-30], "line 7: The XML is damaged"),
        ("<html></html>", "neither a boring log"),
        (boring_xml(layers=[(1 + i / 10, "砂") for i in range(501)]), "more than 500 layers"),
        (boring_xml(tests=[(i / 10, 1, 30, "") for i in range(2001)]), "more than 2000 tests"),
    ],
    ids=["entity", "nesting", "cut short", "other XML", "layers", "tests"],
)
def test_refusals_name_the_cause(text, cause):
    assert cause in refused(text)


@pytest.mark.parametrize(("version", "penetration"), [("4.00", 30), ("3.00", 300)])
def test_a_penetration_in_the_other_versions_unit_is_warned_of(version, penetration):
    text = boring_xml(version, tests=[(1.15, 5, penetration, ""), (2.15, 50, 30, "")])
    assert warned(text).count("is unusual. Check the unit") == 1
