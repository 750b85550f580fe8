import copy
import json

import pytest

from calculations import attention
from calculations.methods import evaluate
from calculations.methods.core.working import Working
from calculations.presentation.differences import differences
from calculations.presentation.input_changes import input_pairs
from foundations.domain.hashing import canonical_json
from foundations.domain.text import _
from tests.records import LOG, MAKE

CASE = {"method": "load-transfer", "boring": LOG, "pile": MAKE, "options": {"head_load_kn": 900}}


def changed_inputs(old, new):
    return {pair.path: (pair.old, pair.new) for pair in input_pairs(old, new, str) if pair.is_change}


def test_changed_added_and_removed_inputs_all_show():
    new = copy.deepcopy(CASE)
    new["boring"]["layers"][1]["qu_kpa"] = 60
    new["boring"]["layers"].append({"bottom_m": 35})
    new["options"] = {"unknown_today": [1, 2]}
    assert changed_inputs(CASE, new) == {
        "options.head_load_kn": ("900", ""),
        "options.unknown_today": ("", "1, 2"),
        "boring.layers[1].qu_kpa": ("55", "60"),
        "boring.layers[3].bottom_m": ("", "35"),
    }


def test_a_stored_result_does_not_differ_from_itself_in_the_last_digits():
    result = evaluate(CASE)
    stored = json.loads(canonical_json(result), parse_float=lambda text: float(text) * (1 + 1e-9))
    assert differences(stored, result) == []


@pytest.mark.parametrize("part", ["profiles", "steps", "warnings"])
def test_a_difference_is_found_below_the_summary(part):
    old, new = evaluate(CASE), evaluate(CASE)
    if part == "profiles":
        new["profiles"]["pile"]["depth_m"][3] += 0.01
    elif part == "steps":
        new["steps"][0]["value"] *= 1.0001
    else:
        new["warnings"].pop()
    [found] = differences(old, new)
    assert found.path.startswith(part)


def sheet(demand, layer, weight=18.0):
    work = Working("any")
    work.step("g", _("Unit weight"), weight, "kN/m³", origin="assumed")
    work.warn(_("Layer {number} is soft.", number=layer))
    work.check("load", _("Load"), demand, 100)
    return work.result


def test_attention_groups_equal_points_with_the_gravest_first():
    groups = attention.gather([sheet(50, 1), sheet(120, 2), sheet(150, 1)])
    assert [(group["kind"], group["positions"], group["value"]) for group in groups] == [
        ("failed", [2, 3], 1.5),
        ("warning", [1, 3], None),
        ("warning", [2], None),
        ("assumed", [1, 2, 3], 18),
    ]


def test_attention_folds_many_wordings_and_shows_no_value_that_differs():
    warning, assumed = attention.gather(sheet(50, layer, weight=layer) for layer in range(1, 21))
    assert (warning["varies"], len(warning["positions"]), assumed["value"]) == (True, 20, None)
