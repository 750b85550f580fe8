from datetime import date

import pytest

from foundations.exporters.spreadsheet import xlsx_bytes
from foundations.importers import read_files
from tests.boring_files import TABLE, as_text, drives_of, layers_of, only_boring, read, refused, warned

LAYERS = [(1.8, "fill"), (3.9, "clay"), (5.5, "gravel")]
DRIVES = [(1.15, 4, 300), (2.15, 0, 300), (3.15, 2, 300), (5.15, 50, 120)]
BODY = TABLE[1:]
LAYOUTS = {
    "plain": TABLE,
    "titles and blanks": [["柱状図, その1"], [], ["調査年", 2024], TABLE[0], [], *BODY, [], [None] * 5],
    "English capitals": [["BOTTOM DEPTH [M]", "SOIL", "QU_KPA", "TEST DEPTH", "SPT N"], *BODY],
    "two plain depths": [["深度", "土質名", "qu", "深度", "Ｎ値"], *BODY],
    "units below": [["下端深度", "土質名", "qu", "試験深度", "N値"], ["m", None, "(kN/m2)", "m", "回"], *BODY],
    "merged headers": [["下端深度", "土質名", "qu", "標準貫入試験", None], [None, None, None, "深度", "N値"], *BODY],
    "indented": [[None, *row] for row in TABLE],
    "stacked": [*(row[:3] for row in TABLE), [], ["標準貫入試験結果"], *(row[3:] for row in TABLE)],
    "thickness": [
        ["層厚(cm)", *TABLE[0][1:]],
        *([t, *row[1:]] for t, row in zip((180, 210, 160, None), BODY, strict=True)),
    ],
}


def assert_same(data):
    boring = only_boring(data)
    assert (layers_of(boring), drives_of(boring), boring.layers[1].qu_kpa) == (LAYERS, DRIVES, 45.5)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("separator", "decimal"), [(",", "."), (";", ","), (";", "."), ("\t", "."), ("\t", ","), (",", ",")]
)
def test_every_layout_and_separator_gives_the_same_boring(layout, separator, decimal):
    assert_same(as_text(LAYOUTS[layout], separator, decimal))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_in_a_workbook_gives_the_same_boring(layout):
    assert_same(xlsx_bytes({"Notes": [["Nothing here"]], "Log": LAYOUTS[layout]}))


@pytest.mark.parametrize("encoding", ["cp932", "euc_jp", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\r\n", "\n", "\r"])
def test_every_encoding_gives_the_same_boring(encoding, newline):
    assert_same(as_text(TABLE, newline=newline).encode(encoding))


def test_units_in_headers_are_converted():
    (layer,) = only_boring("Bottom (ft),Soil,qu (kgf/cm²),γ (t/m3)\n10,clay,0.5,1.6\n").layers
    assert (layer.bottom_m, layer.qu_kpa, layer.unit_weight_kn_m3) == pytest.approx((3.048, 49.03325, 15.69064))


def test_title_rows_give_the_holes_own_values():
    boring = only_boring("孔名,B-7,孔口標高,T.P.+3.2m\n地下水位：GL-1.5m\n" + as_text(TABLE))
    assert (boring.name, boring.ground_elevation_m, boring.groundwater_depth_m) == ("B-7", 3.2, 1.5)


def test_an_n_beside_a_layer_is_its_design_n():
    boring = only_boring("下端深度,土質名,N値\n2,砂,12\n5,砂礫,50/28\n")
    assert ([layer.n_value for layer in boring.layers], boring.spt) == ([12, 53.57], ())


def test_a_depth_that_could_be_a_layers_or_a_tests_is_asked_about():
    text = "深度,土質名,N値\n1.15,砂,5\n2.15,砂,7\n3.15,粘土,2\n"
    reading = read(text)
    (question,) = reading.questions
    assert not reading.borings
    assert (question.headers, question.rows[0], question.column) == (("深度", "土質名", "N値"), ("1.15", "砂", "5"), 0)
    assert layers_of(only_boring(text, {question.key: "bottom_m"}))[-1] == (3.15, "clay")
    by_test = only_boring(text, {question.key: "test_depth_m"})
    assert (layers_of(by_test), len(by_test.spt)) == ([(2.8, "sand"), (3.45, "clay")], 3)


@pytest.mark.parametrize("header", ["Tiefe;Boden\n", ""])
def test_unknown_columns_are_asked_about(header):
    text = header + "1,5;sand\n4,0;clay\n"
    depth, name = read(text).questions
    boring = only_boring(text, {depth.key: "bottom_m", name.key: "description"})
    assert layers_of(boring) == [(1.5, "sand"), (4, "clay")]


@pytest.mark.parametrize(
    "text",
    ["深度,打撃回数,貫入量\n1,50,12\n", "Bottom (yd),Soil\n3,sand\n", "Bottom,Soil,qu\n3,clay,0.6\n"],
)
def test_a_unit_that_the_values_leave_open_is_asked_about(text):
    (question,) = read(text).questions
    assert "unit" in question.message
    assert read(text, {question.key: next(iter(question.choices))}).borings


def test_a_number_that_could_be_two_is_never_guessed():
    assert "“1,250” could be a decimal or thousands" in warned('Bottom,Soil,qu (kPa)\n3,clay,"1,250"\n')
    assert only_boring('Bottom,Soil,qu (kPa)\n3.5,clay,"1,250"\n').layers[0].qu_kpa == 1250
    assert only_boring("Bottom;Soil;qu (kPa)\n3,5;clay;1,250\n").layers[0].qu_kpa == 1.25


def test_a_decimal_comma_that_splits_a_row_is_not_read_as_two_cells():
    text = "Depth,N\n1,12\n2,5,14\n3,16\n"
    assert drives_of(only_boring(text)) == [(1, 12, 300), (3, 16, 300)]
    assert "line 3" in warned(text)


def test_layers_below_an_unreadable_thickness_are_not_shifted_up():
    text = "層厚,土質名\n2,砂\n?,粘土\n3,砂礫\n"
    assert layers_of(only_boring(text)) == [(2, "sand")]
    assert "line 4: This row is left out. Its depth is unknown" in warned(text)


def test_a_layer_with_an_unreadable_depth_is_not_given_to_the_one_below():
    assert layers_of(only_boring("下端深度,土質名\n2,砂\n?,粘土\n9,砂礫\n12,砂\n")) == [
        (2, "sand"),
        (9, "unknown"),
        (12, "sand"),
    ]


def test_a_bad_cell_is_named_by_sheet_and_row():
    data = xlsx_bytes({"SPT": [["Depth", "N"], [1, 5], [2, str(date(1950, 12, 1))], [3, 9]]})
    assert len(only_boring(data).spt) == 2
    assert "sheet SPT, row 3" in warned(data)


def test_tables_in_several_files_are_joined_by_hole():
    files = {
        "holes.csv": "LocationID,Easting,Northing,GroundLevel\nA,10,20,3.5\nB,11,21,4\n",
        "spt.csv": "LocationID,from,to,SPT\nA,0,1,11\nA,1,2,\nB,0,1,7\n",
        "layers.csv": "LocationID,from,to,Description\nA,0,6,SAND\nB,0,4,CLAY\n",
    }
    first, second = read_files([(name, text.encode()) for name, text in files.items()]).borings
    assert (first.file_name, first.boring.x_m, drives_of(first.boring)) == ("layers.csv", 10, [(0, 11, 300)])
    assert (second.boring.ground_elevation_m, layers_of(second.boring)) == (4, [(4, "clay")])


@pytest.mark.parametrize("footer", ["合計,,5", "Total,,5", "Logged in June"])
def test_a_footer_is_neither_a_layer_nor_a_hole(footer):
    assert layers_of(only_boring(f"Hole,Soil,Thickness\nA,sand,2\nA,clay,3\n{footer}\n")) == [(2, "sand"), (5, "clay")]


def test_two_units_for_one_column_are_asked_about():
    (question,) = read("Bottom (m),Soil\nmm,\n1.5,sand\n").questions
    assert "unit" in question.message


def test_one_damaged_byte_does_not_change_the_encoding():
    data = "Bottom,Soil\n2,Lößböden sand à côté\n3,clay".encode() + b"\xff"
    assert only_boring(data).layers[0].description == "Lößböden sand à côté"
    assert "damaged" in warned(data)


@pytest.mark.parametrize("header", ["Depth (ft),N", "Depth (ft),N (blows/ft)", "Depth (ft),Blows/ft"])
def test_in_a_log_in_feet_a_short_drive_is_in_inches(header):
    assert drives_of(only_boring(f"{header}\n10,50/4\n")) == [(3.048, 50, 101.6)]


def test_soil_beside_a_description_is_the_class():
    (layer,) = only_boring("bottom_m,soil,description\n2,clay,Alluvium\n").layers
    assert (layer.soil, layer.description) == ("clay", "Alluvium")


def test_titled_tables_one_under_another_are_different_holes():
    reading = read("B-1\n深度,N値\n1.15,3\n\nB-2\n深度,N値\n1.15,13\n")
    assert [(found.boring.name, found.boring.spt[0].blows) for found in reading.borings] == [("B-1", 3), ("B-2", 13)]


def test_a_sheet_for_each_hole():
    assert [found.boring.name for found in read(xlsx_bytes({"B-1": TABLE, "B-2": TABLE})).borings] == ["B-1", "B-2"]


def test_two_logs_with_one_name_stay_two():
    data = ("孔名,B-1\n" + as_text(TABLE)).encode()
    assert [len(found.boring.spt) for found in read_files([("a.csv", data), ("b.csv", data)]).borings] == [4, 4]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0", "Save it as xlsx"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\0\0\0\rIHDR\0\0", "not a text"),
        (b"hello", "No table"),
    ],
)
def test_other_files_are_refused_by_cause(data, cause):
    assert cause in refused(data)


@pytest.mark.parametrize(
    "header",
    ["γ'(kN/m3)", "γ′ (kN/m3)", "Unit weight (dry) (kN/m3)", "単位体積重量（水中）(kN/m3)", "cu (remoulded) (kPa)"],
)
def test_a_header_that_names_another_quantity_is_not_used(header):
    text = f"Bottom (m),Soil,{header}\n9,clay,7\n"
    (layer,) = only_boring(text).layers
    assert (layer.unit_weight_kn_m3, layer.qu_kpa) == (None, None)
    assert f"not used: {header}" in warned(text)


@pytest.mark.parametrize("header", ["下端(T.P.m)", "下端(標高)(m)", "Bottom (EL. m)"])
def test_elevations_are_not_taken_for_depths(header):
    reading = read(f"{header},Soil\n-2,sand\n-9,clay\n")
    assert not reading.borings
    assert header in reading.questions[0].text


@pytest.mark.parametrize("title", ["All depths in feet", "Units,ft", "単位：ｃｍ"])
def test_a_title_that_names_another_unit_raises_a_question(title):
    text = f"{title}\nBottom,Soil\n10,sand\n40,clay\n"
    (question,) = read(text).questions
    (found,) = read_files([(question.file, text.encode())], {question.key: "ft"}).borings
    assert layers_of(found.boring) == [(3.048, "sand"), (12.192, "clay")]


def test_a_title_with_the_holes_diameter_raises_no_question():
    assert layers_of(only_boring("Drilled at 66 mm\nBottom,Soil\n10,sand\n")) == [(10, "sand")]


def test_a_log_in_feet_has_its_water_level_in_feet():
    text = "Water depth,10\nGround elevation,30 m\nBottom (ft),Soil,Unit Wt (pcf)\n90,clay,100\n"
    boring = only_boring(text)
    assert (boring.groundwater_depth_m, boring.ground_elevation_m) == (3.048, 30)
    assert boring.layers[0].unit_weight_kn_m3 == pytest.approx(15.709, abs=1e-3)
    assert "“Water depth” has no unit, and is read in ft" in warned(text)


def test_top_and_bottom_under_a_merged_elevation_are_no_depths():
    assert not read("標高(m),,土質名\n上端,下端,\n-1,-3,砂\n-3,-9,粘土\n").borings
    both = "標高(m),,深度(m),,土質名\n上端,下端,上端,下端,\n-1,-3,0,2,砂\n-3,-9,2,8,粘土\n"
    assert layers_of(only_boring(both)) == [(2, "sand"), (8, "clay")]
