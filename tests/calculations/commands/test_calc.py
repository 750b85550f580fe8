import json
import subprocess
import sys
from pathlib import Path

import pytest

from foundations.cli import main
from tests.worked_cases import worked_case

BRIDGE_SHAFT_KN = 8882


@pytest.fixture
def calc(tmp_path, capsys):
    def run(content):
        path = tmp_path / "case.json"
        path.write_text(content if isinstance(content, str) else json.dumps(content), "utf-8")
        return main(["calc", str(path)]), json.loads(capsys.readouterr().out)

    return run


def test_a_case_gives_its_result(calc):
    status, result = calc(worked_case("capacity"))
    assert (status, round(result["summary"]["ultimate_kn"])) == (0, BRIDGE_SHAFT_KN)


def test_a_refused_case_keeps_its_place_in_an_array(calc):
    status, [first, second] = calc([worked_case("capacity", qd_kpa=-1), worked_case("capacity")])
    assert (status, second["method"]) == (2, "capacity")
    assert first == {"errors": [{"path": "options.qd_kpa", "message": "Must be at least 0."}]}


def test_an_empty_array_gives_an_empty_array(calc):
    assert calc([]) == (0, [])


@pytest.mark.parametrize("content", ["", "boring log", "null", "NaN", '{"method": "capacity", "\\ud800": 1}'])
def test_a_file_that_is_no_case_is_refused_in_json(calc, content):
    status, result = calc(content)
    assert (status, list(result)) == (2, ["errors"])


def test_a_missing_file_is_named(tmp_path, capsys):
    assert main(["calc", str(tmp_path / "none.json")]) == 2
    assert "none.json cannot be read" in capsys.readouterr().out


def test_standard_input_is_computed_without_django():
    program = "import sys; sys.modules['django'] = None; from foundations.cli import main; main(['calc', '-'])"
    done = subprocess.run(
        [sys.executable, "-c", program],
        input=json.dumps(worked_case("capacity")).encode(),
        capture_output=True,
        check=True,
        cwd=Path(__file__).parents[3],
    )
    assert round(json.loads(done.stdout)["summary"]["ultimate_kn"]) == BRIDGE_SHAFT_KN
