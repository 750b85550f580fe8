import pickle

import pytest

from foundations.domain.errors import InputError, Problem, refuse_if_any
from foundations.domain.text import _

PROBLEM = Problem("depth_m", _("Below {depth} m.", depth=2.5))


@pytest.mark.parametrize(
    ("parent", "path", "joined"), [("a", "b", "a.b"), ("a", "[1].b", "a[1].b"), ("", "b", "b"), ("a", "", "a")]
)
def test_paths_join(parent, path, joined):
    assert Problem(path, PROBLEM.message).under(parent).path == joined


def test_an_error_lists_every_problem_even_in_another_process():
    error = pickle.loads(pickle.dumps(InputError([PROBLEM, Problem("", _("No."))])))
    assert str(error) == "depth_m: Below 2.5 m.; No."
    assert error.to_json()["errors"][0] == {"path": "depth_m", "message": "Below 2.5 m."}


def test_a_stored_problem_is_read_in_another_language():
    assert Problem.from_data(PROBLEM.to_data()).to_json(lambda english: "Unter {depth} m.")["message"] == "Unter 2.5 m."


def test_only_a_problem_refuses():
    refuse_if_any(iter([]))
    with pytest.raises(InputError, match="depth_m"):
        refuse_if_any(iter([PROBLEM]))
