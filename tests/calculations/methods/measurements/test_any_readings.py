from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.methods import InputError
from tests.strategies import decimals, sites
from tests.worked_cases import refusal, sound

ROWS = st.lists(st.tuples(decimals(0, 3), decimals(-1, 40), decimals(-30, 30)), min_size=3, max_size=9)
DIALS = ["left_upper_mm", "left_hinge_mm", "right_upper_mm", "right_hinge_mm"]
OPTIONS = {
    "load-test-fit": lambda rows: {"points": [{"load_kn": 300 * x, "settlement_mm": y} for x, y, _z in rows]},
    "lateral-test": lambda rows: {"points": [{"load_kn": 30 * x, "deflection_mm": y} for x, y, _z in rows]},
    "settlement-record": lambda rows: {
        "points": [{"days": x, "settlement_mm": y} for x, y, _z in rows],
        "thickness_m": 5,
        "surcharge_kpa": 20,
    },
    "moment-profile": lambda rows: {"points": [{"depth_m": x, "moment_kn_m": z} for x, _y, z in rows], "degree": 2},
    "paired-gauges": lambda rows: {
        "gauges": [{"depth_m": x, "front_microstrain": y, "back_microstrain": z} for x, y, z in rows]
    },
    "dial-gauges": lambda rows: {
        "readings": [{"days": x, **dict(zip(DIALS, (y, z, z, y), strict=True))} for x, y, z in rows]
    },
}


@pytest.mark.parametrize("method", OPTIONS)
@given(site=sites(batter=True), steps=ROWS)
def test_any_readings_give_a_sound_result_or_name_a_field(method, site, steps):
    rows = list(accumulate(steps, lambda row, step: (row[0] + step[0], row[1] + step[1], step[2])))
    case = {"method": method, **site, "options": OPTIONS[method](rows)}
    try:
        sound(case)
    except InputError:
        assert all(path.startswith("options.") for path in refusal(case))
