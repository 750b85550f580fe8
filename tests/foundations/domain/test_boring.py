import pytest

from foundations.domain.boring import Boring, Layer, SptRecord
from foundations.domain.errors import InputError


@pytest.mark.parametrize(
    ("blows", "penetration_mm", "n_value"), [(12, 300, 12), (1, 450, 2 / 3), (50, 100, 60), (0, 0, 0), (50, 0, 60)]
)
def test_n_is_blows_for_300_mm_up_to_the_cap(blows, penetration_mm, n_value):
    assert SptRecord(depth_m=1, blows=blows, penetration_mm=penetration_mm).n_value(60) == pytest.approx(n_value)


@pytest.mark.parametrize(
    ("soil", "behaves_as", "group"),
    [
        ("gravel", None, "sandy"),
        ("silt", None, "clayey"),
        ("silt", "sandy", "sandy"),
        ("rock", None, None),
        ("unknown", "fill", "fill"),
    ],
)
def test_a_layers_group(soil, behaves_as, group):
    assert Layer(bottom_m=1, soil=soil, behaves_as=behaves_as).group == group


def test_every_layer_out_of_order_is_named():
    with pytest.raises(InputError) as caught:
        Boring.parse({"layers": [{"bottom_m": bottom, "soil": "sand"} for bottom in (5, 5, 8, 7)]}, "boring")
    assert [p.path for p in caught.value.problems] == ["boring.layers[1].bottom_m", "boring.layers[3].bottom_m"]


def test_a_log_reads_back_from_its_json():
    layers = [{"bottom_m": 4, "soil": "silt", "description": "シルト", "qu_kpa": 30}]
    boring = Boring.parse({"layers": layers, "spt": [{"depth_m": 1.15, "blows": 2}], "groundwater_depth_m": 0})
    assert Boring.parse(boring.to_json()) == boring
