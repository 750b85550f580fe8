from calculations.report.selection import ALL_IN_FULL_UP_TO, MOST_IN_FULL, select
from calculations.report.survey import Entry


def entries(*rows):
    """Each row is a method, a boring, a ratio and a verdict."""
    return [
        Entry(position, method, f"P-{position}", "", "", str(position), boring, 1, [], ratio, passed, [])
        for position, (method, boring, ratio, passed) in enumerate(rows, 1)
    ]


def positions(selection):
    return [entry.position for entry in selection.printed]


EASY = [("capacity", 1, 0.1, True)] * ALL_IN_FULL_UP_TO


def test_a_small_submission_is_printed_whole():
    selection = select(entries(*EASY))
    assert (len(selection.printed), selection.is_abridged) == (ALL_IN_FULL_UP_TO, False)


def test_each_method_and_boring_has_its_governing_case_and_no_failure_is_left_out():
    rows = [
        ("capacity", 1, 1.5, False),
        ("capacity", 1, None, False),
        ("capacity", 2, 0.2, True),
        ("capacity", 2, 0.7, True),
        ("lateral", 1, None, None),
        ("lateral", 1, None, None),
    ]
    selection = select(entries(*rows, *EASY))
    assert (positions(selection), selection.cut) == ([1, 2, 4, 5], 0)


def test_beyond_the_bound_the_worst_are_printed_and_the_rest_counted():
    failing = [("capacity", 1, 2 + index, False) for index in range(MOST_IN_FULL + 9)]
    selection = select(entries(("lateral", 1, 0.1, True), *failing))
    assert positions(selection) == [1, *range(12, MOST_IN_FULL + 11)]
    assert selection.cut == 10
