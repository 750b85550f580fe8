import csv

from foundations.domain.catalogue import CATALOGUE
from foundations.domain.section import Section

BY_KEY = {entry.key: entry for entry in CATALOGUE}


def test_keys_and_labels_are_unique():
    assert len(BY_KEY) == len({entry.label for entry in CATALOGUE}) == len(CATALOGUE)


def test_every_entry_is_a_valid_section_once_it_has_a_length():
    for entry in CATALOGUE:
        assert Section.parse({**entry.section, "length_m": 10}).area_m2 > 0


def test_sizes_are_in_metres():
    pipe = BY_KEY["steel-609.6-12"]
    assert pipe.section == {"material": "steel", "diameter_m": 0.6096, "wall_m": 0.012}
    assert pipe.label == "Steel pipe φ609.6, wall 12 mm"
    assert BY_KEY["nodular-650-500-80"].section["node_diameter_m"] == 0.65


def test_the_precast_sizes_are_those_of_the_source_table(shared):
    with (shared / "pile_sections.csv").open(encoding="utf-8") as file:
        expected = {
            "-".join(filter(None, [row["type"].lower(), row["node_dia_mm"], row["shaft_dia_mm"], wall]))
            for row in csv.DictReader(file)
            for wall in (row["t_standard_mm"], row["t_thick_mm"])
            if wall
        }
    assert {key for key, entry in BY_KEY.items() if entry.section["material"] == "phc"} == expected
