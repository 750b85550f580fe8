import pytest
from django.core.exceptions import PermissionDenied

from foundations import editing, schedule_import
from foundations.domain.errors import InputError
from foundations.exporters.schedule import schedule_rows, table_file, template_lines
from foundations.schedule_import import exported_lines, import_schedule, plan_import
from tests import records

HEADER = "Mark,X,Y,Type,Load\n"


@pytest.fixture
def borings(project, engineer, pile_type):
    return [records.make_boring(project, engineer, name=name, x_m=x, y_m=0) for name, x in (("West", 0), ("East", 40))]


def by_mark(project, key):
    return dict(project.piles.values_list("mark", key))


def faults(plan):
    return [(fault.place, fault.column) for fault in plan.faults]


def test_each_pile_takes_its_nearest_boring_unless_the_row_names_one(project, engineer, borings):
    text = "Mark,X,Y,Boring,Load\nA,19,5,,900\nB,21,5,,900\nC,39,0,west,900\n"
    assert import_schedule(project, engineer, text).warnings == []
    assert by_mark(project, "boring__name") == {"A": "West", "B": "East", "C": "West"}


def test_japanese_headers_and_their_units_are_read(project, engineer, borings):
    text = "杭リスト\nNo.\t杭番号\t杭符号\tX座標(mm)\tY座標(mm)\t軸力(長期)(tf)\t軸力(短期)\t備考\n"
    text += "1\tＰ１\tＳＰ６００\t6000\t1500\t100\t1800\t隅\n"
    plan = import_schedule(project, engineer, text.encode("cp932"))
    pile = project.piles.get()
    assert (pile.mark, pile.x_m, pile.y_m, pile.head_load_kn, pile.short_term_load_kn) == (
        "Ｐ１",
        6,
        1.5,
        980.665,
        1800,
    )
    assert [column.header for column in plan.schedule.columns if not column.role] == ["No.", "備考"]


def test_a_symbol_that_repeats_is_the_type_and_a_northing_is_y(project, engineer, borings):
    records.make_pile_type(project, engineer, "P1")
    import_schedule(project, engineer, "No,符号,X (north),Y (east)\n1,P1,3,7\n2,P1,3,9\n")
    assert list(project.piles.values_list("mark", "pile_type__name", "x_m", "y_m")) == [
        ("1", "P1", 7, 3),
        ("2", "P1", 9, 3),
    ]


def test_errors_name_their_row_and_column_and_nothing_is_saved(project, engineer, borings):
    records.make_pile_type(project, engineer, "Long", sections=[records.MAKE["sections"][0] | {"length_m": 40}])
    rows = ["A,0,0,SP600,900", "B,six,0,SP600,900", "C,0,,SP600,900", "D,1,1,XX,900", "a,2,2,SP600,900"]
    rows += ["F,3,3,SP600,-1", "G,4,4,Long,900", ",5,5,SP600,900", "I,6,6,SP600,1,200", "J,7,7,,900"]
    text = HEADER + "\n".join(rows)
    expected = {3: "X", 4: "Y", 5: "Type", 6: "Mark", 7: "Load", 8: "Type", 9: "Mark", 10: "", 11: "Type"}
    assert faults(plan_import(project, text)) == [(f"line {line}", column) for line, column in expected.items()]
    with pytest.raises(InputError, match="line 3, X: “six” is not a number"):
        import_schedule(project, engineer, text)
    assert not project.piles.exists()


@pytest.mark.parametrize(("header", "column"), [("Mark,Load (lb),X", "Load (lb)"), ("Mark,Load,荷重", "Load")])
def test_an_unknown_unit_or_a_doubled_column_is_told_at_the_header(project, borings, header, column):
    assert faults(plan_import(project, f"{header}\nA,1,2\nB,3,4"))[0] == ("line 1", column)


@pytest.mark.parametrize(("text", "told"), [("A,1,2\nB,3,4", "header row"), (HEADER, "no piles"), ("", "empty")])
def test_what_is_no_schedule_is_refused(project, text, told):
    with pytest.raises(InputError, match=told):
        plan_import(project, text)


def test_a_second_import_updates_by_mark_and_keeps_what_it_does_not_give(project, engineer, borings):
    import_schedule(project, engineer, "Mark,X,Y,Load,Shear\nA,0,0,900,50\nB,6,0,900,50\nC,12,0,900,50")
    before = by_mark(project, "pk")
    plan = import_schedule(project, engineer, "Mark,Load,Shear\nＡ,1000,\nB,900,50\nD,700,")
    assert (plan.counts, plan.unlisted) == ({"new": 1, "changed": 1, "unchanged": 1}, 1)
    assert by_mark(project, "pk").items() >= before.items()
    assert by_mark(project, "version") == {"A": 2, "B": 1, "C": 1, "D": 1}
    pile = project.piles.get(mark="A")
    assert (pile.head_load_kn, pile.head_shear_kn, pile.x_m, pile.boring.name) == (1000, None, 0, "West")


def test_a_moved_pile_takes_its_new_nearest_boring_unless_one_was_chosen(project, engineer, borings):
    import_schedule(project, engineer, "Mark,X,Y,Boring\nA,0,0,\nB,1,0,East")
    import_schedule(project, engineer, "Mark,X,Y\nA,38,0\nB,2,0")
    assert by_mark(project, "boring__name") == {"A": "East", "B": "East"}


@pytest.mark.parametrize(
    ("spots", "taken", "told"),
    [
        ([(None, None), (None, None)], None, "No boring has X and Y"),
        ([(None, None)], "B-0", "only boring is taken"),
        ([(None, None), (1000, 20)], "B-1", "cannot be the nearest: B-0"),
        ([(-35_000, 18_000)], None, "different coordinate systems"),
        ([(10, 1000)], None, "X and Y swapped"),
    ],
)
def test_doubts_about_the_nearest_boring_are_told(project, engineer, pile_type, spots, taken, told):
    for index, (x_m, y_m) in enumerate(spots):
        records.make_boring(project, engineer, name=f"B-{index}", x_m=x_m, y_m=y_m)
    [warning] = import_schedule(project, engineer, HEADER + "A,1000,0,,900\nB,1006,0,,900").warnings
    assert warning.startswith("A, B: ")
    assert told in warning
    assert set(by_mark(project, "boring__name").values()) == {taken}


def test_millimetres_without_a_unit_shared_spots_and_missing_loads_are_doubted(project, borings):
    warnings = " ".join(plan_import(project, HEADER + "A,0,0,,900\nB,6000,0,,\nC,0,0,,900", boring=borings[0]).warnings)
    assert all(told in warnings for told in ("in mm", "another pile: A, C", "cannot pass: B"))


def test_a_single_pile_with_a_position_takes_the_nearest_boring(engineer, pile_type, borings):
    assert records.make_pile(pile_type, None, engineer, x_m=30, y_m=9).boring == borings[1]
    assert records.make_pile(pile_type, None, engineer, "Far", x_m=3000, y_m=9).boring is None


@pytest.mark.parametrize(("kind", "language"), [("csv", "en"), ("csv", "ja"), ("xlsx", "ja")])
def test_an_export_and_the_template_read_back(project, engineer, pile_type, borings, kind, language):
    loads = {"head_load_kn": 1.234, "short_term_load_kn": 1800, "head_shear_kn": -5, "head_moment_kn_m": 7.5}
    place = {"x_m": -12.345, "y_m": 3, "head_depth_m": 1.5, "batter_deg": 5, "friction_cut_m": 2}
    records.make_pile(pile_type, borings[1], engineer, "=1+1", **loads, **place)
    plan = plan_import(project, table_file(schedule_rows(exported_lines(project), language), kind, "Piles"))
    assert (plan.counts["unchanged"], plan.faults) == (1, [])
    assert all(column.role for column in plan.schedule.columns)
    assert (
        plan_import(project, table_file(schedule_rows(template_lines("SP600"), language), kind, "")).counts["new"] == 2
    )


def test_the_size_is_limited(project, borings, engineer, monkeypatch):
    with pytest.raises(InputError, match="has 20,001 piles, and a project takes at most 20,000"):
        plan_import(project, "Mark,Load\n" + "".join(f"P{n},900\n" for n in range(20_001)))
    import_schedule(project, engineer, "Mark,Load\nA,1\nB,1")
    monkeypatch.setattr(schedule_import, "MAX_PILES", 2)
    with pytest.raises(InputError, match="would have 3 piles"):
        plan_import(project, "Mark,Load\nC,1")


def test_an_edit_since_the_preview_is_not_overwritten(project, engineer, viewer, pile):
    text = "Mark,Load\nP-1,1000"
    seen = plan_import(project, text).sha256
    editing.save(pile, engineer)
    with pytest.raises(editing.StaleEditError):
        import_schedule(project, engineer, text, previewed_sha256=seen)
    with pytest.raises(PermissionDenied):
        import_schedule(project, viewer, text)
    assert by_mark(project, "head_load_kn") == {"P-1": 900}


def test_a_total_or_a_remark_is_no_pile(project, borings):
    plan = plan_import(project, HEADER + "A,0,0,,900\nEast wing\nB,6,0,,900\n合 計,,,,1800\nTotal,,,,1800")
    assert [row.pile.mark for row in plan.rows] == ["A", "B"]
    assert "not read: line 3, line 5, line 6" in plan.warnings[0]
