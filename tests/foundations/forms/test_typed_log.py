import pytest
from hypothesis import given
from hypothesis import strategies as st

from foundations.domain.boring import Boring
from foundations.forms.typed_log import HOLE, TABLES, TypedLog, typed_log_of
from foundations.forms.typed_reading import TypedReading
from foundations.importers import read_files


def read(stored=None, **log):
    return TypedReading(TypedLog(**{"hole": {"name": "B-1"}} | log), str, stored)


def remarks(reading, level):
    return [(note.table, note.row, note.key) for note in reading.notes if note.level == level]


@pytest.mark.parametrize(
    ("result", "penetration", "blows", "penetration_mm", "n"),
    [
        ("１２", "", 12, 300, "12"),
        ("50/12", "", 50, 120, "60"),
        ("５０・２８", "", 50, 280, "53.6"),
        ("自沈", "", 0, 300, "0"),
        ("自沈", "45", 0, 450, "0"),
        ("5", "30", 5, 300, "5"),
        ("5", "300", 5, 300, "5"),
        ("3", "45 cm", 3, 450, "2"),
    ],
)
def test_a_result_shows_the_n_made_of_it(result, penetration, blows, penetration_mm, n):
    reading = read(spt=[{"depth_m": "１。１５", "blows": result, "penetration_mm": penetration}])
    assert [tuple(dict(test).values()) for test in reading.boring.spt] == [(1.15, blows, penetration_mm)]
    assert (reading.made["spt", 0]["n"], reading.errors) == (n, [])


@pytest.mark.parametrize(
    ("cells", "soil", "group"),
    [
        ({"description": "砂混じりシルト"}, "silt", "clayey"),
        ({"description": "砂", "soil": "cl"}, "clay", "clayey"),
        ({"soil": "砂礫"}, "gravel", "sandy"),
        ({"soil": "Rock", "behaves_as": "粘性土"}, "rock", "clayey"),
    ],
)
def test_the_class_follows_from_the_name_unless_it_is_typed(cells, soil, group):
    [layer] = read(layers=[{"bottom_m": "2,5", **cells}]).boring.layers
    assert (layer.bottom_m, layer.soil, layer.group) == (2.5, soil, group)


@pytest.mark.parametrize(
    ("table", "cells", "key"),
    [
        ("layers", {"description": "Clay"}, "bottom_m"),
        ("layers", {"bottom_m": "deep"}, "bottom_m"),
        ("layers", {"bottom_m": "3", "soil": "s"}, "soil"),
        ("layers", {"bottom_m": "3", "qu_kpa": "-4"}, "qu_kpa"),
        ("layers", {"bottom_m": "3", "qu_kpa": "1,200"}, "qu_kpa"),
        ("layers", {"bottom_m": "3", "no_support": "maybe"}, "no_support"),
        ("spt", {"blows": "5"}, "depth_m"),
        ("spt", {"depth_m": "1", "blows": "Dec-50"}, "blows"),
        ("spt", {"depth_m": "1", "blows": "50/12", "penetration_mm": "30"}, "penetration_mm"),
        ("spt", {"depth_m": "1", "blows": "50", "penetration_mm": "70"}, "penetration_mm"),
        ("samples", {"top_m": "3", "bottom_m": "2"}, "bottom_m"),
    ],
)
def test_an_error_stands_at_its_cell_counting_blank_rows(table, cells, key):
    assert remarks(read(**{table: [{}, cells]}), "error") == [(table, 1, key)]


@pytest.mark.parametrize(("full_drive", "short_mm"), [("300", 20), ("30", 200)])
def test_the_full_drives_of_a_column_show_its_unit(full_drive, short_mm):
    rows = [("1", "8", full_drive), ("2", "50", "20")]
    reading = read(spt=[dict(zip(("depth_m", "blows", "penetration_mm"), row, strict=True)) for row in rows])
    assert [test.penetration_mm for test in reading.boring.spt] == [300, short_mm]


@pytest.mark.parametrize(
    ("result", "is_doubted"), [("50/40", True), ("5/30mm", True), ("50/31", False), ("1/45", False)]
)
def test_a_drive_that_suggests_the_wrong_unit_is_pointed_out(result, is_doubted):
    assert bool(remarks(read(spt=[{"depth_m": "1", "blows": result}]), "warning")) == is_doubted


def test_a_depth_without_a_result_is_pointed_out_and_not_saved_as_zero():
    reading = read(spt=[{"depth_m": "1.15", "blows": "3"}, {"depth_m": "2.15"}])
    assert (len(reading.boring.spt), reading.last_test_m) == (1, 2.15)
    assert remarks(reading, "warning") == [("spt", 1, "blows")]


def test_only_clayey_and_organic_layers_below_n_2_without_qu_are_soft():
    layers = [
        {"description": "Clay"},
        {"description": "Sand"},
        {"description": "Peat"},
        {"description": "Clay", "qu_kpa": "30"},
        {"description": "Clay", "n_value": "2"},
    ]
    reading = read(
        layers=[{"bottom_m": str(depth + 1), **cells} for depth, cells in enumerate(layers)],
        spt=[{"depth_m": str(depth), "blows": "1"} for depth in range(5)],
    )
    assert remarks(reading, "soft") == [("layers", 0, "qu_kpa"), ("layers", 2, "qu_kpa")]


def test_more_than_500_layers_are_refused():
    reading = read(layers=[{"bottom_m": str(depth), "soil": "sand"} for depth in range(1, 502)])
    assert [note.message for note in reading.errors] == ["Takes at most 500 rows."]


def test_an_edit_leaves_the_other_rows_as_they_were_to_the_last_digit():
    layers = [{"bottom_m": 1 / 3, "description": " 砂\n", "soil": "clay"}, {"bottom_m": 9, "soil": "sand"}]
    tests = [{"depth_m": 0.1 + 0.2, "blows": 1 / 3, "penetration_mm": 1e-9}]
    stored = Boring.parse({"name": " B ", "x_m": 1.234, "layers": layers, "spt": tests})
    typed = typed_log_of(stored).to_json()
    typed["layers"][1]["bottom_m"] = "10"
    expected = stored.to_json()
    expected["layers"][1]["bottom_m"] = 10
    assert read(stored, **typed).boring.to_json() == expected


def test_every_real_log_reads_back_from_its_cells(shared):
    files = [(path.name, path.read_bytes()) for path in sorted((shared / "boreholes").glob("*/*"))]
    borings = [each.boring for each in read_files(files).borings]
    assert len(borings) > 20
    for boring in borings:
        reading = read(**typed_log_of(boring).to_json())
        assert (reading.errors, reading.boring) == ([], boring)


def cells_of(columns):
    text = (
        st.sampled_from(["1", "2.5", "0", "-1", "1e999", "1,234", "50/0", "自沈", "粘土", "rock", " ", "-"]) | st.text()
    )
    return st.dictionaries(st.sampled_from([column.key for column in columns]), text)


@given(st.fixed_dictionaries({"hole": cells_of(HOLE)} | {k: st.lists(cells_of(s.children)) for k, s in TABLES.items()}))
def test_whatever_is_typed_each_layer_is_read_or_has_an_error(log):
    reading = read(**log)
    typed = {row for row, cells in enumerate(log["layers"]) if any(text.strip() for text in cells.values())}
    faulty = {note.row for note in reading.errors if note.table == "layers" and note.key == "bottom_m"}
    assert len(reading.boring.layers) == len(typed - faulty)
