"""Public borehole files, against what another script read in them."""

import json
import unicodedata

import pytest

from foundations.importers import read_files


def read(shared, *names):
    reading = read_files([(name, (shared / "boreholes" / name).read_bytes()) for name in names])
    assert not reading.refusals
    assert not reading.questions
    return [found.boring for found in reading.borings]


def expected(shared, kind):
    files = json.loads((shared / "boreholes/expected.json").read_text(encoding="utf-8"))["files"]
    chosen = {name: facts for name, facts in files.items() if facts["kind"] == kind}
    assert chosen
    return chosen.items()


def test_boring_xml(shared):
    for name, facts in expected(shared, "boring"):
        (boring,) = read(shared, name)
        assert boring.name == (facts["hole_name"] or name[4:-4]), name
        assert boring.ground_elevation_m == facts["ground_elevation_m"], name
        assert (len(boring.layers), boring.depth_m) == (facts["n_layers"], facts["last_layer_bottom_m"]), name
        assert boring.groundwater_depth_m == min(facts["groundwater_m"], default=None), name
        assert sum(test.blows for test in boring.spt) == facts["sum_blows"], name
        assert len(boring.spt) == (0 if "emptyspt" in name else facts["n_spt"]), name
        for test, listed in zip(
            boring.spt[:1] + boring.spt[-1:], (facts["first_spt"], facts["last_spt"]), strict=False
        ):
            assert (test.depth_m, test.blows) == (listed["depth_m"], listed["blows"]), name
            assert test.penetration_mm == (listed["penetration_mm"] or (0 if test.blows else 300)), name


@pytest.mark.parametrize(
    ("log", "results"),
    [
        ("fukui_soft51m_v300.xml", "fukui_soft51m_STB_v300.XML"),
        ("fukui_port35m_v210.XML", "fukui_port35m_STLIST_v210.XML"),
    ],
)
def test_soil_test_lists(shared, log, results):
    facts = dict(expected(shared, "soil_test_list"))[f"xml/{results}"]
    (boring,) = read(shared, f"xml/{log}", f"xml/{results}")

    def values(key):
        return [value for sample in boring.samples if (value := getattr(sample, key))]

    assert boring.name == unicodedata.normalize("NFKC", facts["holes"][0])
    assert len(boring.samples) == facts["n_samples"]
    assert (values("yield_stress_kpa"), values("compression_index")) == (facts["pc_raw"], facts["cc_raw"])
    assert values("unit_weight_kn_m3") == pytest.approx([9.80665 * rho for rho in facts["wet_density_raw"]], abs=1e-3)
    assert values("qu_kpa")[0] == pytest.approx(sum(facts["qu_raw"][:2]) / 2)


def test_ags(shared):
    for name, facts in expected(shared, "ags"):
        borings = {boring.name: boring for boring in read(shared, name)}
        assert len(borings) == facts["n_holes"], name
        for hole in facts["holes"]:
            boring, where = borings[hole["hole_name"]], (name, hole["hole_name"])
            assert boring.ground_elevation_m == hole["ground_elevation_m"], where
            assert (len(boring.layers), len(boring.spt)) == (hole["n_layers"], hole["n_spt"]), where
            assert sorted(boring.water_readings_m) == sorted(hole["groundwater_m"]), where
            if not hole["n_spt_nval_blank_or_text"]:
                assert sum(test.blows for test in boring.spt) == hole["sum_blows"], where
            for test, listed in zip(
                boring.spt[:1] + boring.spt[-1:], (hole["first_spt"], hole["last_spt"]), strict=False
            ):
                assert test.depth_m == listed["depth_m"], where
                assert (listed["blows"] or listed["main_blows"]) in (None, test.blows), where
                assert listed["penetration_mm"] in (None, test.penetration_mm), where


def test_joined_tables(shared):
    borings = read(shared, *(f"csv/weka_hills_{table}.csv" for table in ("Geol", "Location", "SPT")))
    rows = (shared / "boreholes/csv/weka_hills_SPT.csv").read_text(encoding="utf-8").splitlines()[1:]
    assert len(borings) == 99
    assert sum(len(boring.spt) for boring in borings) == sum(bool(row.split(",")[3]) for row in rows)
