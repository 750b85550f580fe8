import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from foundations.domain.errors import InputError
from foundations.importers.load_tests import read_load_tests


def curves(data, name="", **answers):
    reading = read_load_tests(data, name, answers)
    assert reading.questions == ()
    return {test.name: [point[:2] for point in test.points] for test in reading.tests}


def asked(data, **answers):
    reading = read_load_tests(data, "", answers)
    assert reading.tests == ()
    return {question.key: list(question.choices) for question in reading.questions}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Load (kN)\tSettlement (mm)\n100\t2", (100, 2)),
        ("load_kip,settlement_in\n100,2", (444.822, 50.8)),
        ("杭頭荷重（ｔｆ）,杭頭沈下量（ｃｍ）\n１００,２", (980.665, 20)),
        ("段階,荷重,変位量\n,MN,mm\n1,1.5,2", (1500, 2)),
        ("S [mm];P [kN]\n2,5;100", (100, 2.5)),
        ("Time (min),Load (kN),Tip settlement (mm),Head settlement (mm)\n30,100,1,2", (100, 2)),
    ],
)
def test_units_come_from_the_headers(text, expected):
    assert curves(text)[""] == [pytest.approx(expected, rel=1e-5)]


def test_a_japanese_file_from_windows_takes_its_name_from_the_caption():
    data = "杭番号,試験杭A\r\n荷重(kN),沈下量(mm)\r\n0,0\r\n500,1.2\r\n".encode("cp932")
    assert curves(data, "data.csv") == {"試験杭A": [(0, 0), (500, 1.2)]}


def test_bare_numbers_are_asked_about_and_never_guessed():
    text = "0\t0\n1.5\t50\n"
    assert asked(text) == {"load_column": ["1", "2"], "settlement_column": ["1", "2"]}
    columns = {"load_column": "2", "settlement_column": "1"}
    assert list(asked(text, **columns)) == ["load_unit_2", "settlement_unit_1"]
    assert curves(text, **columns, load_unit_2="tf", settlement_unit_1="cm") == {"": [(0, 0), (490.3325, 15)]}


def test_one_column_cannot_be_both():
    units = {"load_unit_1": "kN", "settlement_unit_1": "mm"}
    assert asked("0\t0\n1\t5", load_column="1", settlement_column="1", **units) == {"settlement_column": ["2"]}


@pytest.mark.parametrize("header", ["Load", "Load (tons)", "Load (kPa)"])
def test_a_missing_or_doubtful_unit_is_asked_for(header):
    text = f"{header},Settlement (mm)\n100,2"
    assert list(asked(text)) == list(asked(text, load_unit_1="stone")) == ["load_unit_1"]
    assert curves(text, load_unit_1="short ton")[""] == [pytest.approx((889.644, 2), rel=1e-5)]


def test_a_column_of_names_parts_the_tests_even_with_merged_cells():
    text = "Pile,Load (kN),Settlement (mm)\nA,0,0\n,100,1\nB,0,0\nB,200,3"
    assert curves(text) == {"A": [(0, 0), (100, 1)], "B": [(0, 0), (200, 3)]}


def test_each_sheet_is_a_test_and_a_cover_sheet_is_left_out():
    book, file = Workbook(), io.BytesIO()
    book.active.append(["Report on two load tests"])
    for title, load in (("T-1", 100), ("T-2", 200)):
        sheet = book.create_sheet(title)
        sheet.append(["Load (kN)", "Settlement (mm)"])
        sheet.append([load, 1.25])
    book.save(file)
    assert curves(file.getvalue()) == {"T-1": [(100, 1.25)], "T-2": [(200, 1.25)]}
    assert "“Sheet”" in read_load_tests(file.getvalue()).warnings[0]


def test_several_gauges_give_their_mean_or_one_of_them():
    text = "Load (kN),Dial 1 (mm),Dial 2 (cm)\n100,1,0.2"
    assert asked(text) == {"settlement_column": ["2", "3", "mean"]}
    assert curves(text, settlement_column="mean") == {"": [(100, 1.5)]}
    assert curves(text, settlement_column="3") == {"": [(100, 2)]}


def test_tests_may_stand_side_by_side():
    text = "P (kN),S (mm),P (kN),S (mm)\n100,1,200,2\n150,3,,"
    assert curves(text, "site.csv", load_column="pairs") == {"site 1": [(100, 1), (150, 3)], "site 2": [(200, 2)]}


def test_a_repeated_header_is_asked_about():
    text = "P (kN),S (mm)\n100,1\nP (kN),S (mm)\n200,2"
    assert list(asked(text)) == ["repeat"]
    assert curves(text, repeat="same") == {"": [(100, 1), (200, 2)]}
    assert len(read_load_tests(text, "", {"repeat": "new"}).tests) == 2


def test_negative_settlements_are_turned_only_on_request():
    text = "P (kN),S (mm)\n0,0\n100,-1"
    assert list(asked(text)) == ["settlement_sign"]
    assert curves(text, settlement_sign="up") == {"": [(0, 0), (100, 1)]}


def test_a_row_of_totals_is_no_reading():
    text = "段階,P (kN),S (mm)\n1,100,1\n2,200,3\n合計,300,4"
    assert curves(text) == {"": [(100, 1), (200, 3)]}
    assert "line 4" in read_load_tests(text).warnings[0]


def test_rows_that_are_left_out_and_a_second_start_are_named():
    reading = read_load_tests("P (kN),S (mm)\n0,0\n100,1\n200,\n0,0\n100,2\nEnd of test")
    assert len(reading.tests[0].points) == 4
    assert [("line 4" in a, "line 7" in b, "line 5" in c) for a, b, c in [reading.warnings]] == [(True, True, True)]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("P (kN),S (mm)\n100,1\n2O0,2", "line 3: “2O0” is not a number"),
        ("P (kN)\tS (mm)\n1,200\t2", "line 2: “1,200” could be a decimal or thousands"),
        ("P (kN),S (mm)\n100,1,5", "line 2: The row has more cells"),
        ("P (kN),S (mm)\n", "No row holds"),
        ("100\n200", "two columns"),
        (" ", "empty"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_line(text, reason):
    with pytest.raises(InputError, match=reason):
        read_load_tests(text)


CELLS = st.sampled_from(["", "P (kN)", "S (mm)", "Load", "Pile", "mm", "A", "0", "-1", "2.5", "1e308", "1,200", '"'])


@given(st.lists(st.lists(CELLS, max_size=5), max_size=8), st.randoms())
def test_any_table_ends_in_tests_or_a_refusal_once_its_questions_are_answered(rows, random):
    text, answers = "\n".join("\t".join(row) for row in rows), {}
    try:
        for _round in range(20):
            reading = read_load_tests(text, "", answers)
            answers |= {question.key: random.choice(list(question.choices)) for question in reading.questions}
    except InputError as error:
        assert str(error)  # noqa: PT017
    else:
        assert reading.tests
        assert all(test.points for test in reading.tests)


def test_the_real_files_give_57_tests(shared):
    many, one = (
        read_load_tests(file.read_bytes(), file.name) for file in sorted((shared / "load-tests").glob("*.csv"))
    )
    assert (len(many.tests), sum(len(test.points) for test in many.tests)) == (56, 499)
    assert one.tests[0].points[1][:2] == pytest.approx((62.0902875 * 4.4482216, 0.025446481 * 25.4))
    assert many.warnings == one.warnings == ()
