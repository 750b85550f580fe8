import copy
import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import stats

from calculations.methods import InputError, evaluate
from calculations.methods.core.registry import parse_case
from calculations.methods.core.working import Working
from calculations.methods.studies.sampled_piles import sample_downdrag, sample_settlement
from calculations.methods.studies.uncertainty import UncertainInputs
from foundations.domain.ground import Ground
from tests.strategies import sites
from tests.worked_cases import refusal, sound

NODULAR = {"length_m": 12, "material": "phc", "diameter_m": 0.4, "wall_m": 0.065, "node_diameter_m": 0.5}
STEEL = {"length_m": 12, "material": "steel", "diameter_m": 0.6, "wall_m": 0.012}
SAND = [{"bottom_m": 40, "soil": "sand", "n_value": 15}]
LAYERS = [
    {"bottom_m": 3, "soil": "sand", "n_value": 8},
    {"bottom_m": 7, "soil": "clay", "n_value": 3, "qu_kpa": 50},
    {"bottom_m": 11, "soil": "silt", "n_value": 4},
    {"bottom_m": 13, "soil": "sand", "n_value": 25},
    {"bottom_m": 40, "soil": "gravel", "n_value": 35},
]
SETTLING = {"kind": "cubic", "top_m": 3, "bottom_m": 11, "final_mm": 60}
DOWNDRAG = {"kind": "downdrag-layered", "ground_settlement": SETTLING}


def case(ground=SAND, section=NODULAR, **options):
    return {
        "method": "monte-carlo",
        "boring": {"layers": copy.deepcopy(ground)},
        "pile": {"construction": "driven" if section is STEEL else "prebored", "sections": [section]},
        "options": {"head_load_kn": 1000, "samples": 4000} | options,
    }


def settlement_mm(n_value):
    plain = case([SAND[0] | {"n_value": n_value}]) | {"method": "load-transfer", "options": {"head_load_kn": 1000}}
    return evaluate(plain)["summary"]["head_settlement_mm"]


def factor(cov):
    """Lognormal, with a mean of 1."""
    return stats.lognorm(math.sqrt(math.log(1 + cov**2)), scale=(1 + cov**2) ** -0.5)


def test_with_one_input_the_percentiles_are_those_of_that_input():
    low_n = 15 * factor(0.3).ppf(0.1)
    summary = sound(case(samples=20_000, settlement_limit_mm=settlement_mm(low_n)))["summary"]
    assert summary["settlement_mm"] == pytest.approx(settlement_mm(15))
    assert summary["settlement_p90_mm"] == pytest.approx(settlement_mm(low_n), rel=0.01)
    assert summary["settlement_p5_mm"] == pytest.approx(settlement_mm(15 * factor(0.3).ppf(0.95)), rel=0.01)
    assert summary["input_chance_over_limit_percent"] == pytest.approx(10, abs=0.7)


def test_the_seed_alone_decides_the_samples():
    first, again, other = (evaluate(case(LAYERS, seed=seed)) for seed in (5, 5, 6))
    assert first == again
    assert first["summary"]["settlement_p90_mm"] != other["summary"]["settlement_p90_mm"]


def test_the_methods_scatter_does_not_depend_on_the_inputs_scatter():
    narrow, wide = (sound(case(n_cov=cov, settlement_limit_mm=5))["summary"] for cov in (0.01, 0.5))
    model = stats.lognorm(0.315, scale=settlement_mm(15) * math.exp(0.108))
    assert narrow["chance_over_limit_percent"] == wide["chance_over_limit_percent"] == pytest.approx(100 * model.sf(5))
    assert narrow["input_chance_over_limit_percent"] == 0 < wide["input_chance_over_limit_percent"]


def sample(given_case, sampler):
    parsed = parse_case(given_case)
    inputs = UncertainInputs(parsed.options, Ground(parsed.boring))
    return inputs, sampler(parsed.options.analysis, parsed.pile, 1000, inputs, Working(""))


@pytest.mark.parametrize(
    ("section", "analysis"),
    [
        (NODULAR, {"kind": "load-transfer"}),
        (NODULAR, {"kind": "load-transfer", "curves": "hirayama-regression"}),
        (STEEL, DOWNDRAG),
        (NODULAR, DOWNDRAG | {"tip_constants": "other-methods", "qd_kpa": 9000}),
    ],
)
def test_a_sample_is_the_method_itself_on_the_changed_ground(section, analysis):
    varied = case(LAYERS, section, analysis=analysis, ground_settlement_cov=0.3, layers=[{"layer": 2, "qu_cov": 0.3}])
    options = copy.deepcopy(analysis) | {"head_load_kn": 1000}
    inputs, sampled = sample(varied, sample_downdrag if "ground_settlement" in options else sample_settlement)
    factors = next(inputs.factors())[:1]
    for variable, drawn in zip(inputs.variables, factors[0, 1:].tolist(), strict=True):
        if variable.stratum:
            varied["boring"]["layers"][variable.stratum.index][{"n": "n_value", "qu": "qu_kpa"}[variable.kind]] *= drawn
        else:
            options["ground_settlement"]["final_mm"] *= drawn
    assert len(inputs.variables) >= 4
    expected = evaluate(varied | {"method": options.pop("kind"), "options": options})["summary"]
    (settlement_m,), (force_kn,) = sampled.solve(factors)
    assert 1000 * settlement_m == pytest.approx(expected["head_settlement_mm"], rel=1e-3)
    assert force_kn == pytest.approx(expected.get("max_force_kn", 1000), rel=2e-3)


def test_factors_have_the_variation_and_correlation_asked_for():
    inputs, _sampled = sample(case(LAYERS, samples=50_000, n_cov=0.4, layer_correlation=0.6), sample_settlement)
    factors = np.concatenate(list(inputs.factors()))[:, 1:]
    assert factors.mean(axis=0) == pytest.approx(1, abs=0.01)
    assert factors.std(axis=0) == pytest.approx(0.4, abs=0.01)
    assert np.corrcoef(np.log(factors).T)[0, 1:] == pytest.approx(0.6, abs=0.02)


def test_the_ranking_follows_the_variance_of_a_sum():
    """On a rigid pile with linear springs the stiffness is a sum, so the shares go as the squared thicknesses."""
    layers = [SAND[0] | {"bottom_m": 3}, SAND[0]]
    rigid = {"curves": "hirayama-design", "linear": True, "axial_rigidity_kn": 1e14, "tip_stiffness_kn_m3": 0}
    result = sound(case(layers, n_cov=0.05, samples=20_000, analysis={"kind": "load-transfer", **rigid}))
    assert "layer 2" in result["summary"]["settlement_governed_by"]
    assert result["profiles"]["settlement_ranking"]["share_percent"] == pytest.approx([10, 10, 90, 90], abs=1)


def test_samples_that_cannot_carry_the_load_exceed_every_limit():
    shaft_m2, tip_m2 = math.pi * 0.55 * 12, math.pi * 0.55**2 / 4
    least_n = (3800 - 67.1 * shaft_m2 + 49.4 * tip_m2) / (7.03 * shaft_m2 + 243 * tip_m2)
    result = sound(case(head_load_kn=3800, settlement_limit_mm=10_000, samples=10_000))
    summary = result["summary"]
    assert summary["failed_percent"] == pytest.approx(100 * factor(0.3).cdf(least_n / 15), abs=1.5)
    assert summary["input_chance_over_limit_percent"] >= summary["failed_percent"]
    assert summary["settlement_p90_mm"] is None
    assert any("cannot carry" in warning for warning in result["warnings"])


def test_too_few_samples_do_not_prove_a_small_chance():
    few, many = (sound(case(samples=n, settlement_limit_mm=99, accepted_chance_percent=1)) for n in (100, 1000))
    assert [result["checks"][-1]["pass"] for result in (few, many)] == [False, True]


def test_downdrag_gives_the_force_as_well():
    options = {"analysis": DOWNDRAG, "n_cov": 0, "qu_cov": 0.3, "force_limit_kn": 1400}
    summary = sound(case(LAYERS, STEEL, **options))["summary"]
    assert summary["max_force_p10_kn"] < summary["max_force_kn"] < summary["max_force_p90_kn"]
    assert summary["max_force_governed_by"].startswith("qu of")
    assert 0 < summary["input_chance_over_force_limit_percent"] < 100


def test_a_variation_that_has_no_effect_is_warned_of():
    assert any("does not depend on qu" in warning for warning in evaluate(case(qu_cov=0.3))["warnings"])


@pytest.mark.parametrize(
    ("options", "path", "words"),
    [
        ({"samples": 1_000_001}, "options.samples", "at most 1,000,000"),
        ({"n_cov": 0}, "options.n_cov", "Nothing"),
        ({"layers": [{"layer": 2, "n_cov": 0.1}]}, "options.layers[0].layer", "only 1"),
        ({"head_load_kn": 9000}, "options.head_load_kn", "9000 kN"),
        ({"force_limit_kn": 2000}, "options.force_limit_kn", "Without downdrag"),
        ({"analysis": DOWNDRAG}, "options.analysis.ks_kn_m3", "driven"),
        ({"analysis": DOWNDRAG | {"head_load_kn": 5}}, "options.analysis.head_load_kn", "not known"),
    ],
)
def test_refuses_with_the_field(options, path, words):
    assert words in refusal(case(**options))[path]


def test_memory_does_not_grow_with_the_piles_solved():
    def peak_bytes(samples):
        tracemalloc.start()
        evaluate(case(samples=samples))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    # One pile's nodes alone take 1000 bytes.
    assert peak_bytes(16_000) - peak_bytes(4000) < 100 * 12_000


@settings(max_examples=15)
@given(sites(batter=True))
def test_any_site_gives_ordered_percentiles_or_a_named_error(site):
    for analysis in ({"kind": "load-transfer"}, DOWNDRAG | {"tip_constants": "other-methods"}):
        options = {"head_load_kn": 50, "samples": 100, "qu_cov": 0.5, "analysis": analysis}
        try:
            summary = sound({"method": "monte-carlo", **site, "options": options})["summary"]
        except InputError as error:
            if not all(problem.path for problem in error.problems):
                raise
            continue
        percentiles = [mm for p in (5, 10, 50, 90, 95) if (mm := summary[f"settlement_p{p}_mm"]) is not None]
        assert percentiles == sorted(percentiles)
