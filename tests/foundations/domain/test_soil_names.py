import csv

import pytest

from foundations.domain.soil_names import classify

NAMES = {
    "silt": ["砂質シルト", "有機質シルト", "礫混じり砂質ｼﾙﾄ", "Soft grey clayey SILT", "ML"],
    "gravel": ["シルト混り砂礫", "玉石まじり砂礫", "砂　礫", "Dense sandy GRAVEL of flint", "sandstone gravel"],
    "sand": ["シルト質細砂", "貝殻混り砂", "礫混り砂（粘土薄層を挟む）", "silty sand with gravel", "SP-SM"],
    "clay": ["ローム", "砂混じり粘土", "粘性土", "Stiff sandy CLAY (THANET SAND)", "boulder clay"],
    "fill": ["盛土（砂礫）", "埋土・粘土", "表土", "MADE GROUND: firm CLAY", "Topsoil"],
    "organic": ["腐植土", "泥炭", "高有機質土", "Spongy PEAT", "Brown fibrous PEATwith roots"],
    "rock": ["風化花崗岩", "砂岩", "シルト岩", "Weak MUDSTONE", "Structureless CHALK"],
    "unknown": ["崖錐堆積物", "", "No recovery"],
}


@pytest.mark.parametrize(("soil", "name"), [(soil, name) for soil, names in NAMES.items() for name in names])
def test_the_main_noun_gives_the_class(soil, name):
    found = classify(name)
    assert found.soil == soil
    assert bool(found.warning) == (soil == "unknown")


@pytest.mark.parametrize("name", ["土丹", "固結シルト"])
def test_hard_clay_is_rock_that_behaves_as_clay(name):
    assert (classify(name).soil, classify(name).behaves_as) == ("rock", "clayey")


@pytest.mark.parametrize("name", ["砂・シルト", "砂シルト互層", "SAND and GRAVEL"])
def test_of_several_soils_the_first_is_taken_with_a_warning(name):
    assert classify(name).soil == "sand"
    assert "several soils" in classify(name).warning


def test_nearly_all_real_layers_get_a_class(shared):
    with (shared / "boreholes/soil_names.tsv").open(encoding="utf-8") as file:
        rows = [(row["soil_name"], int(row["layers"])) for row in csv.DictReader(file, delimiter="\t")]
    classed = sum(count for name, count in rows if classify(name).soil != "unknown")
    assert classed >= 0.95 * sum(count for _name, count in rows)
