import json

import pytest

from calculations.methods import evaluate
from calculations.methods.core.registry import all_methods, parse_case
from foundations.forms.spec import spec_of
from tests.plain_cases import case, layer, pile
from tests.worked_cases import ENTRIES, refusal, worked_case

WORKED_METHODS = sorted({entry["case"]["method"] for entry in ENTRIES} & set(all_methods()))


@pytest.mark.parametrize("name", [None, "piles", ["capacity"]])
def test_an_unknown_method_lists_the_known_ones(name):
    assert "capacity, " in refusal({"method": name})["method"]


def test_a_case_must_be_an_object():
    assert "is an object" in refusal("capacity")[""]


def test_whatever_is_missing_or_unknown_is_named_at_once():
    assert set(refusal({"method": "capacity", "option": {}})) == {"boring", "pile", "option"}


def test_a_pile_longer_than_the_log_is_refused():
    assert "longer than the log" in refusal(case("capacity", [layer(5, "sand", 9)], pile()))["pile.sections"]


@pytest.mark.parametrize("name", WORKED_METHODS)
def test_a_stored_case_gives_the_same_result(name):
    stored = json.loads(json.dumps(parse_case(worked_case(name)).to_json()))
    assert evaluate(stored) == evaluate(worked_case(name))


@pytest.mark.parametrize("name", all_methods())
def test_every_option_has_a_label(name):
    assert [key for key, about in all_methods()[name].options.model_fields.items() if not about.title] == []


def unexplained(spec, path=""):
    """A table's cells are explained by the table, and a group or a required choice of groups by its fields."""
    for child in spec.children:
        is_only_a_frame = child.kind in ("group", "union") and not child.nullable
        if not (child.hint or child.default is not None or is_only_a_frame):
            yield path + child.key
        if not child.is_table:
            yield from unexplained(child, f"{path}{child.key}.")


@pytest.mark.parametrize("name", all_methods())
def test_every_option_has_a_default_or_a_line_of_help(name):
    assert list(unexplained(spec_of(all_methods()[name].options))) == []
