import pytest
from hypothesis import given
from hypothesis import strategies as st

from foundations.domain.boring import SptRecord
from foundations.domain.errors import InputError
from foundations.domain.spt_notation import doubt_about_unit, format_spt, parse_spt


@pytest.mark.parametrize(
    ("typed", "blows", "penetration_mm"),
    [
        ("12", 12, 300),
        ("１２", 12, 300),
        ("50/12", 50, 120),
        ("５０／１２", 50, 120),
        ("1/45", 1, 450),
        ("N=50/280", 50, 280),
        ("50/0.275", 50, 275),
        ('50/4"', 50, 101.6),
        ("50 (7,12/50 for 100mm)", 50, 100),
        ("N=11 (1,1/2,2,3,4)", 11, 300),
        ("4-6-8", 14, 300),
        ("50以上", 50, 0),
        (">50", 50, 0),
        ("貫入不能", 50, 0),
        ("自沈", 0, 300),
        ("ハンマー自沈", 0, 300),
        ("WOH", 0, 300),
    ],
)
def test_results_are_read_as_engineers_write_them(typed, blows, penetration_mm):
    count = parse_spt(typed)
    assert (count.blows, count.penetration_mm) == (blows, penetration_mm)


@pytest.mark.parametrize("typed", ["", " ", "-", "－"])
def test_an_empty_cell_is_no_test(typed):
    assert parse_spt(typed) is None


@pytest.mark.parametrize("typed", ["abc", "-3", "1 2", "1,5", "50/", "nan"])
def test_other_text_is_refused(typed):
    with pytest.raises(InputError, match="not a blow count"):
        parse_spt(typed)


def test_a_penetration_that_could_be_cm_or_mm_is_refused():
    with pytest.raises(InputError, match="cm or mm"):
        parse_spt("50/75")


@pytest.mark.parametrize("typed", ["Dec-50", "1950-12-01", "1月30日", "1950/12/1", "30-Jan", "12/1/1950"])
def test_a_fraction_that_a_spreadsheet_made_a_date_is_named(typed):
    with pytest.raises(InputError, match="date"):
        parse_spt(typed)


@given(st.integers(0, 200), st.integers(0, 2000))
def test_what_is_written_reads_back(blows, penetration_mm):
    count = parse_spt(format_spt(blows, penetration_mm))
    assert (count.blows, count.penetration_mm) == (blows, penetration_mm)


def test_a_refusal_that_a_spreadsheet_has_divided_is_doubted():
    assert "4.17 blows look like a division" in doubt_about_unit(SptRecord(depth_m=1, blows=50 / 12))
    assert doubt_about_unit(SptRecord(depth_m=1, blows=1.5)) is None
