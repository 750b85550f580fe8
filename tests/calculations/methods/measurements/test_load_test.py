import csv
from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.methods import InputError
from tests.worked_cases import refusal, sound


def load_test(pairs, excluded=(), **options):
    points = [{"load_kn": p, "settlement_mm": s, "excluded": i in excluded} for i, (p, s) in enumerate(pairs)]
    return {"method": "load-test-fit", "options": {"points": points, **options}}


def on_curve(*loads_kn):
    """1/a = 200 kN/mm and 1/b = 2000 kN."""
    return [(load, load / 200 / (1 - load / 2000)) for load in loads_kn]


def assert_recovers(case):
    result = sound(case)
    assert result["summary"]["initial_stiffness_kn_m"] == pytest.approx(200_000)
    assert result["summary"]["asymptote_kn"] == pytest.approx(2000)
    return result


CYCLED = [*on_curve(0, 400, 800), (400, 5), (0, 2), (400, 4), (800, 7.5), *on_curve(1200, 1600), (800, 37), (0, 31)]


def test_an_exact_hyperbola_gives_back_its_constants():
    summary = assert_recovers(load_test(on_curve(0, 400, 800, 1200, 1600)))["summary"]
    assert summary["r_squared"] == pytest.approx(1)
    assert summary["spring_at_10mm_kn_m"] == pytest.approx(100_000)
    assert (summary["points_used"], summary["cycles"], summary["extrapolated"]) == (4, 1, False)


def test_unloading_and_reloading_stay_out_of_the_fit():
    cycles = assert_recovers(load_test(CYCLED))["profiles"]["cycles"]
    assert (cycles["load_kn"], cycles["residual_mm"]) == ([800, 1600], [2, 31])


def test_leaving_out_the_peak_of_a_cycle_does_not_let_its_unloading_in():
    assert assert_recovers(load_test(CYCLED, excluded=[2]))["summary"]["points_used"] == 3


def test_a_misread_load_that_is_left_out_hides_no_later_point():
    result = assert_recovers(load_test([*on_curve(400), (8000, 6.7), *on_curve(1200, 1600)], excluded=[1]))
    assert result["summary"]["max_load_kn"] == 1600
    assert result["profiles"]["points"]["excluded_mm"] == [None, 6.7, None, None]


def test_softening_after_the_peak_is_neither_fitted_nor_a_cycle():
    result = assert_recovers(load_test([*on_curve(400, 800, 1600), (1400, 60), (1300, 90)]))
    assert result["profiles"]["cycles"]["residual_mm"] == [None]


def test_a_distant_asymptote_is_flagged():
    result = assert_recovers(load_test(on_curve(100, 200, 400)))
    assert result["summary"]["extrapolated"] is True
    assert any("5.0 times" in warning for warning in result["warnings"])


@pytest.mark.parametrize(
    ("pairs", "reason"),
    [
        (on_curve(0, 400, 800), "Too few points"),
        ([(100, 1), (200, 1), (300, 1)], "Too few points"),
        ([(100, 0.3), (200, 0.6), (300, 0.9)], "no asymptote"),
        ([(100, 2), (200, 3), (300, 3.5)], "no asymptote"),
        ([(100, 1), (100, 2), (100, 3)], "no initial stiffness"),
    ],
)
def test_a_curve_without_a_fit_is_refused_with_the_reason_but_can_be_drawn(pairs, reason):
    assert reason in refusal(load_test(pairs))["options.points"]
    assert "asymptote_kn" not in sound(load_test(pairs, fit=False))["summary"]


@given(
    st.lists(st.tuples(st.integers(0, 5000), st.integers(-1, 90)), min_size=1, max_size=12), st.sets(st.integers(0, 11))
)
def test_any_readings_give_positive_constants_or_a_reason(pairs, excluded):
    try:
        summary = sound(load_test(pairs, excluded))["summary"]
    except InputError as error:
        summary = {"refused": [problem.path for problem in error.problems]}
    assert (
        summary == {"refused": ["options.points"]}
        or min(summary["asymptote_kn"], summary["initial_stiffness_kn_m"]) > 0
    )


def real_curves(folder):
    curves = defaultdict(list)
    for row in csv.DictReader((folder / "nejad_jaksa_curves.csv").read_text().splitlines()):
        curves[row["pile"]].append((float(row["load_kn"]), float(row["settlement_mm"])))
    for row in csv.DictReader((folder / "olson_ltn93_hpile.csv").read_text().splitlines()):
        curves["olson"].append((4.44822 * float(row["load_kip"]), 25.4 * float(row["settlement_in"])))
    return curves


def test_every_real_curve_gives_the_fit_of_numpy_or_a_named_reason(shared):
    curves = real_curves(shared / "load-tests")
    assert len(curves) == 57
    for name, pairs in curves.items():
        loads, settlements = np.array(pairs).T
        rising = (loads == np.maximum.accumulate(loads)) & (settlements > 0)
        b, a = np.polyfit(settlements[rising] / 1000, settlements[rising] / 1000 / loads[rising], 1)
        if b <= 0:
            assert "no asymptote" in refusal(load_test(pairs))["options.points"], name
        else:
            summary = sound(load_test(pairs))["summary"]
            assert (summary["initial_stiffness_kn_m"], summary["asymptote_kn"]) == pytest.approx((1 / a, 1 / b)), name
