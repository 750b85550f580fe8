import json

from foundations.cli import main
from foundations.domain.boring import Boring
from tests.boring_files import AGS4


def run(capsys, *arguments):
    status = main(["read-boring", *map(str, arguments)])
    return status, json.loads(capsys.readouterr().out)


def test_borings_are_printed_in_the_case_format(tmp_path, capsys):
    (tmp_path / "site.ags").write_text(AGS4)
    status, printed = run(capsys, tmp_path / "site.ags")
    assert (status, list(printed)) == (0, ["borings", "warnings"])
    assert [Boring.parse(boring).name for boring in printed["borings"]] == ["BH1", "BH2"]


def test_a_missing_file_does_not_lose_the_others(tmp_path, capsys):
    (tmp_path / "site.ags").write_text(AGS4)
    status, printed = run(capsys, tmp_path / "gone.xml", tmp_path / "site.ags")
    assert (status, len(printed["borings"])) == (2, 2)
    assert "gone.xml" in printed["errors"][0]["message"]


def test_a_question_is_answered_in_a_second_call(tmp_path, capsys):
    (path := tmp_path / "log.csv").write_text("Depth,Soil,N\n2,sand,5\n")
    status, printed = run(capsys, path)
    assert (status, printed["borings"]) == (2, [])
    status, printed = run(capsys, path, "--answer", printed["questions"][0]["key"] + "=bottom_m")
    assert (status, printed["borings"][0]["layers"][0]["n_value"]) == (0, 5)
