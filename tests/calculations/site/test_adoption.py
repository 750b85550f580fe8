import pytest

from calculations.cases import Cases
from calculations.jobs import runner
from calculations.site.adoption import adopt
from foundations import editing
from foundations.domain.errors import InputError
from tests import records
from tests.sites import METHODS

WIDER = {"material": "steel", "diameter_m": 0.8, "wall_m": 0.012}
SEARCH = {"capacity": METHODS["capacity"], "step_m": 1, "from_depth_m": 15}


def search(pile, actor, **options):
    return records.make_calculation(pile, actor, "shortest-pile", **SEARCH | options)


def test_the_adopted_pile_passes_and_its_former_type_is_untouched(project, engineer, pile, pile_type, boring):
    other = records.make_pile(pile_type, boring, engineer, "P-2", head_load_kn=900)
    capacity, others = (records.make_calculation(p, engineer, "capacity", **METHODS["capacity"]) for p in (pile, other))
    found = search(pile, engineer)
    length_m = found.latest.summary["length_m"]
    runner.run(adopt(found, engineer).pk)
    for record in (pile, pile_type, capacity, others):
        record.refresh_from_db()
    assert pile.to_domain().length_m == length_m < 22 == pile_type.to_domain().length_m
    assert pile.pile_type.name == f"SP600 L={length_m:g} m"
    assert (capacity.latest.number, capacity.latest.passed) == (2, True)
    assert others.latest.number == 1
    assert Cases().is_current(others)

    adopt(search(other, engineer), engineer)
    assert project.pile_types.count() == 2
    assert project.piles.filter(pile_type=pile.pile_type).count() == 2


def test_another_section_gets_a_name_of_its_own(engineer, pile):
    adopt(search(pile, engineer, sections=[WIDER]), engineer, design=1)
    pile.refresh_from_db()
    assert pile.to_domain().tip_section.diameter_m == 0.8
    assert pile.pile_type.name.startswith("φ800 L=")


def test_a_result_that_is_out_of_date_or_found_nothing_is_not_adopted(project, engineer, pile, calculation):
    found = search(pile, engineer)
    with pytest.raises(InputError, match="have changed"):
        adopt(found, engineer, revision_id=found.latest.pk + 1)
    pile.head_load_kn = 90_000
    editing.save(pile, engineer)
    with pytest.raises(InputError, match="have changed"):
        adopt(found, engineer)
    with pytest.raises(InputError, match="No pile of this design"):
        adopt(search(pile, engineer), engineer)
    with pytest.raises(InputError, match="Only the result of a search"):
        adopt(calculation, engineer)
    assert project.pile_types.count() == 1


def test_the_page_offers_the_pile_to_an_engineer_only(client, engineer, checker, pile):
    found = search(pile, engineer)
    address = f"{found.get_absolute_url()}adopt/"
    client.force_login(checker)
    assert "Adopt this pile" not in client.get(found.get_absolute_url()).text
    assert client.post(address).status_code == 403
    client.force_login(engineer)
    assert "Adopt this pile" in client.get(found.get_absolute_url()).text
    assert "No other pile has changed" in client.post(address, {"design": "0"}, follow=True).text
