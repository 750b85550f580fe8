import pytest

from tests.boring_files import AGS3, AGS4, drives_of, layers_of, only_boring, read, refused, warned


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("cp1252", "\n"), ("utf-16", "\r")])
def test_ags4_gives_every_hole(encoding, newline):
    text = AGS4.replace("flints", "flints at 45°").replace("\n", newline)
    first, second = (found.boring for found in read(text.encode(encoding)).borings)
    assert (first.name, first.ground_elevation_m, first.groundwater_depth_m) == ("BH1", 4.25, 3.5)
    assert layers_of(first) == [(2, "fill"), (12, "clay")]
    assert first.layers[1].description == 'Stiff grey sandy CLAY with 2" flints at 45°'
    assert drives_of(first) == [(3, 12, 300), (6, 50, 280), (9, 50, 100)]
    assert (first.layers[1].qu_kpa, first.layers[1].unit_weight_kn_m3) == (160, 19.61)
    assert (second.ground_elevation_m, layers_of(second), second.spt) == (None, [(3, "gravel")], ())


def test_ags3_joins_wrapped_and_continued_rows():
    boring = only_boring(AGS3)
    assert boring.ground_elevation_m == 3.048
    assert boring.layers[0].description == "Very stiff grey CLAY"
    assert drives_of(boring) == [(2, 17, 300), (4, 50, 275)]


def one_test(**fields):
    headings, cells = (
        ",".join(f'"{cell}"' for cell in row) for row in ([f"ISPT_{k}" for k in fields], fields.values())
    )
    return f'"GROUP","ISPT"\n"HEADING","LOCA_ID","ISPT_TOP",{headings}\n"DATA","A","1",{cells}\n'


@pytest.mark.parametrize(
    ("fields", "drive"),
    [
        ({"INC3": 19, "INC4": 31, "PEN3": 75, "PEN4": 25}, (50, 100)),
        ({"INC3": 19, "INC4": 31, "PEN4": 25}, (50, 100)),
        ({"NVAL": 150, "MAIN": 50, "PEN3": 75, "PEN4": 25}, (50, 100)),
        ({"INC1": 4, "INC2": 6, "INC3": 8, "PEN1": 150, "PEN2": 150, "PEN3": 150}, (14, 300)),
        ({"NVAL": 20, "NPEN": 300}, (20, 300)),
        ({"NVAL": 50, "NPEN": 35}, (50, 0)),
        ({"SEAT": 25, "MAIN": 0, "PEN1": 40, "PEN3": 0}, (25, 0)),
        ({"NVAL": 0, "NPEN": 450}, (0, 300)),
        ({"REM": "Rods sank"}, (0, 300)),
    ],
)
def test_the_drive_comes_from_whichever_fields_are_filled(fields, drive):
    assert drives_of(only_boring(one_test(**fields))) == [(1, *drive)]


@pytest.mark.parametrize(
    "row", ['"DATA","BH1","x","12","12","450",""', '"DATA","BH1","3.00"', '"DATA","BH1","3.00","12","12","450","N']
)
def test_a_bad_row_is_listed_by_line_and_the_rest_are_read(row):
    text = AGS4.replace('"DATA","BH1","3.00","12","12","450","N=12"', row)
    assert [test.depth_m for test in read(text).borings[0].boring.spt] == [6, 9]
    assert "line 19" in warned(text)


def test_a_gap_between_layers_is_unknown_soil():
    boring = read(AGS4.replace('"2.00","12.00"', '"3.00","12.00"')).borings[0].boring
    assert layers_of(boring) == [(2, "fill"), (3, "unknown"), (12, "clay")]


def test_an_overfull_hole_does_not_lose_the_others():
    rows = "".join(f'"DATA","BH1","{i}","{i + 1}","SAND"\n' for i in range(12, 520))
    reading = read(AGS4.replace('"DATA","BH2","0.00"', rows + '"DATA","BH2","0.00"'))
    assert [found.boring.name for found in reading.borings] == ["BH2"]
    assert str(reading.refusals[0]) == "log, BH1: The hole has more than 500 layers."


def test_an_inclined_hole_is_warned_of():
    assert "inclined at 30°" in warned(AGS4 + '"GROUP","HORN"\n"HEADING","LOCA_ID","HORN_INCL"\n"DATA","BH1","60"\n')


def test_a_file_without_holes_is_refused():
    assert "holds no holes" in refused('"GROUP","PROJ"\n"HEADING","PROJ_ID"\n"DATA","1"\n')
