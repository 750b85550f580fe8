from math import pi

import pytest

from foundations.domain.errors import InputError
from foundations.domain.section import Section

PIPE = {"length_m": 10, "material": "steel", "diameter_m": 0.6, "wall_m": 0.012}


def test_a_solid_circle():
    solid = Section(length_m=1, material="concrete", diameter_m=2)
    assert (solid.area_m2, solid.second_moment_m4, solid.section_modulus_m3) == pytest.approx((pi, pi / 4, pi / 4))


def test_a_corroded_pipe_agrees_with_the_thin_ring():
    pipe, radius_m, wall_m = Section(**PIPE, corrosion_mm=2), 0.293, 0.010
    assert pipe.area_m2 == pytest.approx(2 * pi * radius_m * wall_m)
    assert pipe.second_moment_m4 == pytest.approx(pi * radius_m**3 * wall_m, rel=1e-3)
    assert pipe.section_modulus_m3 == pytest.approx(pipe.second_moment_m4 / 0.298)


@pytest.mark.parametrize(("material", "modulus_kpa"), [("steel", 2.05e8), ("phc", 4e7), ("concrete", 2.5e7)])
def test_the_usual_modulus_holds_unless_one_is_given(material, modulus_kpa):
    assert Section.parse(PIPE | {"material": material}).young_modulus_kpa == modulus_kpa
    assert Section.parse(PIPE | {"material": material, "modulus_kpa": 1e7}).young_modulus_kpa == 1e7


@pytest.mark.parametrize(
    ("key", "value"), [("wall_m", 0.31), ("corrosion_mm", 12), ("node_diameter_m", 0.5), ("bore_diameter_m", 0.59)]
)
def test_a_size_that_does_not_fit_is_named(key, value):
    with pytest.raises(InputError) as caught:
        Section.parse(PIPE | {key: value})
    assert [problem.path for problem in caught.value.problems] == [key]
