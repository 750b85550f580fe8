import json

import plotly.graph_objects as go
import pytest

from calculations.methods import evaluate
from calculations.presentation.comparisons import DowndragAssumptions, compare_downdrag, compare_springs
from calculations.presentation.figures import drawings
from calculations.presentation.reader import Reader
from calculations.presentation.rows import ResultRows, governing_ratio, profile_table
from tests.records import LOG, MAKE
from tests.worked_cases import ENTRIES, worked_case

FIRST_OF_EACH_METHOD = {entry["case"]["method"]: entry["case"] for entry in reversed(ENTRIES)}
IN_TF = Reader(force_unit="tf")


@pytest.mark.parametrize("method", FIRST_OF_EACH_METHOD)
def test_plotly_accepts_every_figure_and_no_plot_is_lost(method):
    case = FIRST_OF_EACH_METHOD[method]
    result = evaluate(case)
    found = drawings(case, result, Reader())
    for drawing in found:
        go.Figure(drawing.figure)
    assert all(any(plot["title"] in drawing.title for drawing in found) for plot in result["layout"]["plots"])


def test_a_plot_by_depth_shares_the_soil_columns_downward_axis():
    case = {"method": "downdrag-takahashi", "boring": LOG, "pile": MAKE, "options": {"surface_settlement_mm": 100}}
    figure = drawings(case, evaluate(case), Reader())[0].figure
    bottom_m, top_m = figure["layout"]["yaxis"]["range"]
    assert top_m <= 0 < 30 <= bottom_m
    assert {trace["yaxis"] for trace in figure["data"]} == {"y"}
    assert sum("fillpattern" in trace for trace in figure["data"]) == len(LOG["layers"])


def test_markup_in_a_soil_name_stays_text():
    log = {**LOG, "layers": [{**layer, "description": "<a href='x'>y</a>"} for layer in LOG["layers"]]}
    case = {"method": "capacity", "boring": log, "pile": MAKE}
    assert "<a " not in json.dumps([drawing.figure for drawing in drawings(case, evaluate(case), Reader())])


def test_in_tf_every_force_reads_as_takahashi_prints_it():
    case = worked_case("downdrag-takahashi")  # Koto cE43: 273 tf at 30.5 m
    result = evaluate(case)
    force, depth, _tip = ResultRows(result, IN_TF).headline
    assert (float(force.value), force.unit) == (pytest.approx(273, rel=0.03), "tf")
    assert (float(depth.value), depth.unit) == (pytest.approx(30.5, abs=0.25), "m")
    heads, *rows = profile_table(result, "pile", IN_TF)
    assert max(row[heads.index("Axial force (tf)")] for row in rows) == pytest.approx(273, rel=0.03)
    [curve] = [t for t in drawings(case, result, IN_TF)[0].figure["data"] if t.get("name") == "Axial force"]
    assert max(curve["x"]) == pytest.approx(273, rel=0.03)


def test_the_total_stress_bound_in_the_comparison_is_perimeter_times_friction():
    clay = {**LOG, "layers": [{**LOG["layers"][1]}, LOG["layers"][2]]}
    given = DowndragAssumptions(surface_settlement_mm=300, settling_bottom_m=18)
    comparison = compare_downdrag({"boring": clay, "pile": MAKE}, 500, given)
    forces_kn = {each.label: each.result["summary"]["max_force_kn"] for each in comparison.contenders}
    bound_kn = 500 + 3.14159 * 0.6 * 18 * 55 / 2
    assert forces_kn["Upper bound: total stress"] == pytest.approx(bound_kn, rel=1e-4)
    assert all(500 < force_kn <= bound_kn for force_kn in list(forces_kn.values())[:3])
    assert len(comparison.picture.result["layout"]["plots"][0]["series"]) == 6


def test_a_spring_method_that_refuses_does_not_stop_the_others():
    shallow = {**LOG, "layers": [*LOG["layers"][:2], {**LOG["layers"][2], "bottom_m": 23.0}]}  # 3D below is missing
    ito, hirayama, *_others = compare_springs({"boring": shallow, "pile": MAKE}, 500).contenders
    assert ito.problems[0].path.startswith("boring")
    assert hirayama.result["summary"]["spring_at_10mm_kn_m"] > 0


def test_the_same_warning_about_several_layers_is_said_once():
    clays = [{"bottom_m": bottom_m, "soil": "clay", "n_value": 4} for bottom_m in (5, 12, 18)]
    result = evaluate({"method": "capacity", "boring": {**LOG, "layers": [*clays, LOG["layers"][2]]}, "pile": MAKE})
    [warning] = [text for text in ResultRows(result, Reader()).warnings if text.startswith("No qu")]
    assert "layer 1 (Clay, 0–5 m), layer 2 (Clay, 5–12 m), layer 3 (Clay, 12–18 m)" in warning


def test_a_failure_without_a_ratio_never_shows_another_checks_low_one():
    low, high, unjudged = {"pass": True, "ratio": 0.5}, {"pass": False, "ratio": 1.2}, {"pass": False, "ratio": None}
    assert [governing_ratio(checks) for checks in ([low], [low, unjudged], [low, unjudged, high])] == [0.5, None, 1.2]
