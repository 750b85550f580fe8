import json
import re
from pathlib import Path

import pytest

from foundations.domain.boring import Boring, Layer, SptRecord
from foundations.domain.pile import Pile
from foundations.domain.section import Section
from tests.worked_cases import refusal, sound

PAGE = (Path(__file__).parents[1] / "docs" / "cases.md").read_text("utf-8")


def test_the_examples_are_what_the_product_gives():
    case, refused = map(json.loads, re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL))
    result = sound(case)
    assert [check["pass"] for check in result["checks"]] == [True, True]
    assert [key for key in result if f"`{key}`" not in PAGE] == []
    case["boring"]["layers"][1]["qu_kpa"] = "soft"
    assert refusal(case) == {error["path"]: error["message"] for error in refused["errors"]}


@pytest.mark.parametrize("model", [Boring, Layer, SptRecord, Pile, Section])
def test_every_key_is_described(model):
    assert [key for key in model.model_fields if f"`{key}`" not in PAGE] == []
