"""Hypothesis strategies for valid borings and piles in the case format, awkward ones included.

@given(sites())
def test_...(site):
    sound({"method": "capacity", **site, "options": {}})
"""

import copy
import math
from itertools import accumulate

from hypothesis import strategies as st

SOILS = ["fill", "sand", "gravel", "silt", "clay", "organic"]
CONSTRUCTIONS = ["prebored", "driven", "inner-excavation", "soil-cement", "cast-in-place", "rotary"]
SHAPES = [
    {"material": "phc", "diameter_m": 0.4, "wall_m": 0.065, "node_diameter_m": 0.5},
    {"material": "phc", "diameter_m": 0.5, "wall_m": 0.08, "node_diameter_m": 0.65},
    {"material": "phc", "diameter_m": 0.6, "wall_m": 0.09},
    {"material": "steel", "diameter_m": 0.8128, "wall_m": 0.012},
    {"material": "steel", "diameter_m": 0.1, "wall_m": 0.004},
    {"material": "concrete", "diameter_m": 2.0},
]
# Deep enough under the tip for every window of N, on the widest enlarged bore.
LOG_BELOW_TIP_M = 20.0


def decimals(low, high):
    """Numbers with two decimals, as in a log."""
    return st.integers(round(low * 100), round(high * 100)).map(lambda hundredths: hundredths / 100)


@st.composite
def borings(draw, depth_m=60.0, *, tests=True, soils=SOILS):
    """A log at least `depth_m` deep. Clays have qu. With `tests=False` every layer has its own `n_value`."""
    thicknesses = draw(st.lists(decimals(0.5, 15) | st.just(0.01), min_size=1, max_size=6))
    bottoms = [round(bottom, 2) for bottom in accumulate(thicknesses)]
    if bottoms[-1] < depth_m:
        bottoms.append(float(math.ceil(depth_m)))
    n_values = draw(st.sampled_from([st.integers(1, 60), st.integers(0, 60), st.integers(0, 8), st.just(0)]))
    has_tests = tests and draw(st.booleans())
    layers = []
    for bottom in bottoms:
        layer = {"bottom_m": bottom, "soil": draw(st.sampled_from(soils))}
        if not has_tests:
            layer["n_value"] = draw(n_values)
        if layer["soil"] in ("silt", "clay", "organic"):
            layer["qu_kpa"] = draw(st.integers(5, 400))
        layers.append(layer)
    boring = {"layers": layers}
    if has_tests:
        blows = draw(st.lists(n_values, min_size=1, max_size=7))
        boring["spt"] = [{"depth_m": i + 1.15, "blows": blows[i % len(blows)]} for i in range(int(bottoms[-1]) - 1)]
    if (water := draw(st.none() | decimals(-3, 10))) is not None:
        boring["groundwater_depth_m"] = water
    return boring


@st.composite
def piles(draw, *, constructions=CONSTRUCTIONS, batter=False, max_sections=3):
    """A pile of 3 to 120 m whose head may stand above the ground. Only with `batter` may it lean."""
    count = draw(st.integers(1, max_sections))
    lengths = draw(st.lists(decimals(3, 20) | st.just(120 / count), min_size=count, max_size=count))
    pile = {
        "construction": draw(st.sampled_from(constructions)),
        "head_depth_m": draw(st.just(0.0) | decimals(-2, 4)),
        "sections": [{"length_m": length, **draw(st.sampled_from(SHAPES))} for length in lengths],
    }
    if batter:
        pile["batter_deg"] = draw(st.sampled_from([0, 5, 15, 30]))
    if draw(st.integers(0, 3)) == 3:
        pile["friction_cut_m"] = draw(decimals(0.5, 3))
    if pile["construction"] == "prebored" and draw(st.integers(0, 3)) == 3:
        pile |= {"enlargement_ratio": draw(decimals(1, 2)), "enlarged_length_m": draw(decimals(2, 3))}
    return pile


def tip_depth_m(pile):
    length = sum(section["length_m"] for section in pile["sections"])
    return pile.get("head_depth_m", 0) + length * math.cos(math.radians(pile.get("batter_deg", 0)))


@st.composite
def sites(draw, *, tests=True, soils=SOILS, **pile_options):
    """`{"boring": ..., "pile": ...}`, with the log well below the tip, and now and then a boundary at the tip."""
    pile = draw(piles(**pile_options))
    tip_m = round(tip_depth_m(pile), 9)
    boring = draw(borings(tip_m + LOG_BELOW_TIP_M, tests=tests, soils=soils))
    if draw(st.integers(0, 3)) == 3:
        boring = split_layer(boring, tip_m)
    return {"boring": boring, "pile": pile}


def split_layer(boring, depth_m):
    """A copy with the layer at `depth_m` cut in two there. A boundary or a depth outside the log changes nothing.

    The ground stays the same only where the layer has its own `n_value`: draw the log with `tests=False`.
    """
    split = copy.deepcopy(boring)
    top_m = 0.0
    for index, layer in enumerate(split["layers"]):
        if top_m + 1e-3 < depth_m < layer["bottom_m"] - 1e-3:
            split["layers"].insert(index, layer | {"bottom_m": depth_m})
            break
        top_m = layer["bottom_m"]
    return split
