from math import pi

import pytest

from calculations.methods.core.formula import compute
from calculations.methods.core.pile_steps import PileSteps
from calculations.methods.core.working import Working
from foundations.domain.pile import Pile
from tests.plain_cases import checks, pile, warns


def sections(**section):
    return PileSteps(Pile.parse(pile(section=section)), Working("test"))


def test_stress_adds_the_magnitudes_of_force_and_bending():
    solid = sections(strength_kpa=1000)
    assert solid.check_stress(0, -100 * pi, -25 * pi) == pytest.approx(400 + 800)
    assert checks(solid.work.result)["stress_section_1"]["ratio"] == pytest.approx(1.2)


def test_without_a_limit_the_stress_is_not_passed_silently():
    solid = sections()
    solid.check_stress(0, 100)
    assert solid.work.result["checks"] == []
    assert warns(solid.work.result, "not checked")


def test_a_given_flexural_rigidity_replaces_ei():
    assert sections().flexural_rigidity_kn_m2(0) == pytest.approx(2.5e7 * pi / 64)
    assert sections(flexural_rigidity_kn_m2=123).flexural_rigidity_kn_m2(0) == 123


def test_the_formulas_of_a_corroded_pipe_give_its_values():
    pipe = sections(wall_m=0.012, corrosion_mm=1)
    pipe.axial_rigidity_kn(0)
    pipe.section_modulus_m3(0)
    derived = [step for step in pipe.work.result["steps"] if step["formula"]]
    assert [step["symbol"] for step in derived] == ["A", "EA", "I", "Z"]
    assert [compute(s["formula"], s["inputs"]) for s in derived] == pytest.approx([s["value"] for s in derived])
