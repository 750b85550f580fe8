import re

import pytest

from tests.validation import PAGE, rewritten, shown_difference


def test_the_committed_page_is_what_the_methods_give_today():
    page = PAGE.read_text("utf-8")
    assert page == rewritten(page), "run `python -m tests.validation`"


def test_every_linked_page_exists():
    links = set(re.findall(r"\]\(([^)#]+)", PAGE.read_text("utf-8")))
    assert links
    assert sorted(link for link in links if not (PAGE.parent / link).exists()) == []


@pytest.mark.parametrize(
    ("key", "computed", "published", "text"),
    [
        ("force_kn", 98, 100, "-2.0%"),
        ("force_kn", 99.999, 100, "+0.0%"),
        ("neutral_depth_m", 30.6, 30.5, "+0.10 m"),
        ("case", "IA", "IA", "same"),
        ("neutral_depth_m", None, 30.5, "**differs**"),
    ],
)
def test_a_difference_is_computed_less_published(key, computed, published, text):
    assert shown_difference(key, computed, published) == text
