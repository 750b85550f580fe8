import json
import math

import pytest
from hypothesis import given, settings

from calculations.methods import InputError, evaluate
from calculations.methods.studies.shortest_pile import pile_to_adopt
from calculations.presentation.reader import Reader
from tests.strategies import sites
from tests.worked_cases import refusal, sound

PHC = {"material": "phc", "diameter_m": 0.5, "wall_m": 0.08}
CLAY = {"soil": "clay", "n_value": 4, "qu_kpa": 60}
DENSE = {"soil": "sand", "n_value": 50}
DEEP_CLAY = [CLAY | {"bottom_m": 40}]
# A dense lens from 10 to 15 m, and the bearing layer from 25 m.
LENS = [CLAY | {"bottom_m": 10}, DENSE | {"bottom_m": 15}, CLAY | {"bottom_m": 25}, DENSE | {"bottom_m": 35}]
SETTLING = {"ground_settlement": {"kind": "cubic", "top_m": 0, "bottom_m": 25, "final_mm": 200}}


def case(layers=DEEP_CLAY, pile=None, **options):
    return {
        "method": "shortest-pile",
        "boring": {"layers": layers},
        "pile": {"construction": "driven", "sections": [PHC | {"length_m": 12}]} | (pile or {}),
        "options": {"head_load_kn": 400, "step_m": 1} | options,
    }


def needed_m(diameter_m, load_kn=400):
    """In the deep clay, by Notification 1113: 3P = 300N·A + (qu/2)·πD·L."""
    return (3 * load_kn - 300 * 4 * math.pi * diameter_m**2 / 4) / (30 * math.pi * diameter_m)


def warns(result, words):
    return any(words in warning for warning in result["warnings"])


def test_finds_the_length_of_the_closed_form():
    result = sound(case(step_m=0.25))
    assert result["summary"]["length_m"] == math.ceil(4 * needed_m(0.5)) / 4
    assert all(check["pass"] for check in result["checks"])


def test_tries_each_section_and_names_the_shortest():
    given_case = case(sections=[PHC | {"diameter_m": 0.8}, PHC | {"diameter_m": 0.2}])
    result = sound(given_case)
    lengths_m = [result["summary"][f"design_{number}_length_m"] for number in range(3)]
    assert lengths_m == [math.ceil(needed_m(0.5)), math.ceil(needed_m(0.8)), None]
    stored = json.loads(json.dumps(result))
    (section,) = pile_to_adopt(given_case, stored)["sections"]
    assert (section["diameter_m"], section["length_m"]) == (0.8, lengths_m[1])
    assert pile_to_adopt(given_case, stored, 0)["sections"][0]["length_m"] == lengths_m[0]
    assert pile_to_adopt(given_case, stored, 2) is None


def test_finds_a_thin_layer_that_bisection_would_miss():
    result = sound(case(LENS, head_load_kn=1000))
    sweep = result["profiles"]["design_0"]
    passes = dict(zip(sweep["depth_m"], sweep["passes"], strict=True))
    assert result["summary"]["tip_depth_m"] == 12
    assert [passes[depth_m] for depth_m in (11, 12, 19, 27)] == [0, 1, 0, 1]


def test_warns_where_a_slightly_deeper_tip_fails():
    assert warns(sound(case(LENS, head_load_kn=1280)), "must not go deeper")


def test_downdrag_sends_the_pile_through_the_lens():
    given_case = case(LENS, head_load_kn=1000, settlement_limit_mm=30, downdrag=SETTLING)
    result = sound(given_case)
    assert result["summary"]["tip_depth_m"] >= 25
    assert {"capacity_long_term_capacity", "downdrag_settlement"} <= {check["key"] for check in result["checks"]}
    adopted = {"method": "downdrag-layered", "pile": pile_to_adopt(given_case, result)}
    alone = evaluate(given_case | adopted | {"options": SETTLING | {"head_load_kn": 1000}})
    assert alone["summary"]["head_settlement_mm"] <= 30
    assert all(check["pass"] for check in alone["checks"])


def test_the_settlement_limit_can_govern():
    given_case = case(head_load_kn=200, settlement_limit_mm=0.55)
    result = sound(given_case)
    assert result["summary"]["length_m"] > needed_m(0.5, 200) + 1
    assert "Head settlement" in result["summary"]["governing_check"]


def test_only_the_varied_section_changes_and_the_placement_stays():
    sections = [PHC | {"length_m": 9}, PHC | {"length_m": 5, "node_diameter_m": 0.65}]
    given_case = case(pile={"sections": sections, "head_depth_m": 1.3, "batter_deg": 10})
    pile = pile_to_adopt(given_case, sound(given_case))
    assert [section["length_m"] for section in pile["sections"]] == [math.ceil(needed_m(0.5)) - 5, 5]
    assert (pile["head_depth_m"], pile["batter_deg"]) == (1.3, 10)


def test_says_so_when_no_pile_passes():
    given_case = case(head_load_kn=2000)
    result = sound(given_case)
    (check,) = result["checks"]
    assert not check["pass"]
    assert "39 m" in check["note"]
    assert result["summary"]["length_m"] is None
    assert pile_to_adopt(given_case, result) is None


def test_depths_that_could_not_be_checked_never_pass():
    result = sound(case([CLAY | {"bottom_m": 10}, {"bottom_m": 40, "soil": "rock", "n_value": 60}]))
    assert result["summary"]["length_m"] is None
    assert warns(result, "could not be checked")


def test_a_tip_constant_given_for_all_depths_is_warned_of():
    assert warns(evaluate(case(capacity={"qd_kpa": 6000})), "at every depth")


def test_the_found_piles_working_can_be_translated():
    result = evaluate(case())
    step = next(step for step in result["steps"] if step["label"].startswith("qu of layer"))
    assert (
        Reader(lambda english: english.replace("layer {", "層 {")).of(result).say(step["label"]).startswith("qu of 層")
    )


@pytest.mark.parametrize(
    ("options", "path"),
    [
        ({"step_m": 0.01, "sections": [PHC] * 6}, "options.step_m"),
        ({"from_depth_m": 50}, "options.from_depth_m"),
        ({"from_depth_m": 20, "to_depth_m": 10}, "options.to_depth_m"),
        ({"try_own_sections": False}, "options.sections"),
        ({"varied_section": 2}, "options.varied_section"),
        ({"sections": [PHC | {"wall_m": 0.3}]}, "options.sections[0].wall_m"),
        ({"capacity": {"standard": "direct"}}, "options.capacity.qd_kpa"),
    ],
)
def test_refuses_with_the_field(options, path):
    assert path in refusal(case(**options))


@settings(max_examples=15)
@given(sites(batter=True))
def test_on_any_site_the_adopted_pile_passes_on_its_own(site):
    given_case = {"method": "shortest-pile", **site, "options": {"head_load_kn": 100, "step_m": 10}}
    try:
        result = sound(given_case)
    except InputError as error:
        if not all(problem.path for problem in error.problems):
            raise
        return
    if pile := pile_to_adopt(given_case, result):
        alone = evaluate(site | {"method": "capacity", "pile": pile, "options": {"head_load_kn": 100}})
        assert all(check["pass"] for check in alone["checks"])
    else:
        assert not result["checks"][0]["pass"]
