import pytest
from hypothesis import given

from foundations.domain.boring import Boring
from foundations.domain.errors import InputError
from foundations.domain.ground import Ground
from foundations.domain.pile import Pile
from tests.plain_cases import layer, pile
from tests.strategies import sites

NODULAR = {"diameter_m": 0.4, "node_diameter_m": 0.5}


@pytest.mark.parametrize(
    ("given_pile", "bore_m"),
    [
        (pile("driven", section=NODULAR), 0.5),
        (pile("prebored", section=NODULAR), 0.55),
        (pile("soil-cement", section={"bore_diameter_m": 1.2}), 1.2),
        (pile("prebored", section=NODULAR, enlargement_ratio=2, enlarged_length_m=2), 1.1),
    ],
)
def test_the_bore_at_the_tip(given_pile, bore_m):
    assert Pile.parse(given_pile).tip_bore_m == pytest.approx(bore_m)


def test_lengths_run_along_the_axis_and_depths_are_vertical():
    leaning = Pile.parse(pile(batter_deg=60, head_depth_m=-1))
    assert (leaning.tip_depth_m, leaning.embedded_length_m) == pytest.approx((4, 8))


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"enlargement_ratio": 1.2, "enlarged_length_m": 1.9}, "enlarged_length_m"),
        ({"enlarged_length_m": 11}, "enlarged_length_m"),
        ({"friction_cut_m": 11}, "friction_cut_m"),
        ({"head_depth_m": -10}, "head_depth_m"),
        ({"sections": []}, "sections"),
    ],
)
def test_an_impossible_pile_names_its_field(changes, path):
    with pytest.raises(InputError) as caught:
        Pile.parse(pile() | changes)
    assert [problem.path for problem in caught.value.problems] == [path]


def test_pieces_end_wherever_anything_changes():
    ground = Ground(Boring.parse({"layers": [layer(4, "clay"), layer(20, "sand")]}))
    cut = Pile.parse(pile("prebored", head_depth_m=-1, friction_cut_m=2, enlargement_ratio=2, enlarged_length_m=3))
    assert [(p.bottom_m, p.stratum and p.stratum.number, p.is_friction_cut, p.bore_m) for p in cut.pieces(ground)] == [
        (0, None, True, 1.05),
        (1, 1, True, 1.05),
        (4, 1, False, 1.05),
        (6, 2, False, 1.05),
        (9, 2, False, 2.1),
    ]


def test_a_pile_longer_than_the_log_is_refused():
    with pytest.raises(InputError, match="longer than the log"):
        Pile.parse(pile()).require_within(9.9)


@given(sites(batter=True))
def test_the_pieces_add_up_to_each_section(site):
    whole = Pile.parse(site["pile"])
    pieces = whole.pieces(Ground(Boring.parse(site["boring"])))
    for index, section in enumerate(whole.sections):
        length_m = sum(piece.length_m for piece in pieces if piece.section_index == index)
        assert length_m == pytest.approx(section.length_m, abs=1e-4)
