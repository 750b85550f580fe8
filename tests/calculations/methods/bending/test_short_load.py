"""A loaded length of only a few elements."""

import pytest

from tests.plain_cases import case, layer, pile
from tests.worked_cases import sound


@pytest.mark.parametrize("loaded_depth_m", [2.501, 2.8, 2.9, 3.0, 3.3, 4.0])
def test_a_finer_mesh_does_not_change_the_peak_under_a_short_load(loaded_depth_m):
    pipe = pile("driven", 34, {"material": "steel", "diameter_m": 0.4, "wall_m": 0.012}, head_depth_m=2.5, batter_deg=5)
    usual, fine = (
        sound(case("batter-sato", [layer(40, "sand", 10)], pipe, loaded_depth_m=loaded_depth_m, **mesh))["summary"]
        for mesh in ({}, {"elements": 2000})
    )
    assert usual["max_moment_kn_m"] == pytest.approx(fine["max_moment_kn_m"], rel=0.002)
