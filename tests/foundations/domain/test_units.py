import pytest

from foundations.domain.units import KGF_PER_CM2, KGF_PER_CM3, TF, format_number, parse_number


def test_the_conversions_follow_from_standard_gravity():
    kgf_kn = 9.80665e-3
    assert pytest.approx([1000 * kgf_kn, kgf_kn / 0.01**2, kgf_kn / 0.01**3]) == [TF, KGF_PER_CM2, KGF_PER_CM3]


@pytest.mark.parametrize(
    ("value", "text"),
    [(-0.0, "0"), (2.50, "2.5"), (-0.0123456, "-0.01235"), (123456.7, "123457"), (999.96, "1000"), (2.5e-7, "2.5e-07")],
)
def test_numbers_keep_four_digits_and_all_before_the_point(value, text):
    assert format_number(value) == text


def test_thousands_can_be_grouped():
    assert format_number(1200000, grouped=True) == "1,200,000"


@pytest.mark.parametrize(
    ("typed", "value"), [("１２．５", 12.5), (" −3 ", -3), ("1,234.5", 1234.5), (".5", 0.5), ("2.05e8", 2.05e8)]
)
def test_typed_numbers_are_read(typed, value):
    assert parse_number(typed) == value


@pytest.mark.parametrize("typed", ["", "1,5", "0,500", "nan", "inf", "1e999", "1_000", "1 2", "3 m", "10²", "2⁵", "1①"])
def test_anything_doubtful_is_no_number(typed):
    assert parse_number(typed) is None
