from typing import Literal

import pytest

from foundations.domain.errors import InputError
from foundations.domain.schema import Model, choice, field, flag, number, words
from foundations.domain.text import _


class Round(Model):
    kind: Literal["round"]
    radius_m: float = number(_("Radius"), "m", gt=0, le=5, advanced=True, when={"kind": ["round"]})


class Flat(Model):
    kind: Literal["flat"]


class Form(Model):
    name: str = words(_("Name"), 5, default="")
    side: Literal["a", "b"] = choice(_("Side"), {"a": _("A"), "b": _("B")}, default="a")
    wet: bool = flag(_("Wet"))
    shape: Round | Flat | None = field(_("Shape"), default=None, discriminator="kind")
    rows: tuple[Round, ...] | None = field(_("Rows"), default=None, min_length=1, max_length=2)


def circle(radius_m):
    return {"kind": "round", "radius_m": radius_m}


def problems(data):
    with pytest.raises(InputError) as caught:
        Form.parse(data, "form")
    return {problem.path: problem.message for problem in caught.value.problems}


@pytest.mark.parametrize(
    ("data", "path", "message"),
    [
        ([], "form", "Must be an object."),
        ({"colour": 1}, "form.colour", "This key is not known here."),
        ({"name": "a\x00"}, "form.name", "Must not contain control characters."),
        ({"name": "abcdef"}, "form.name", "Takes at most 5 characters."),
        ({"side": "c"}, "form.side", "Must be one of: 'a', 'b'."),
        ({"wet": 1}, "form.wet", "Must be true or false."),
        ({"shape": {}}, "form.shape.kind", "A value is required."),
        ({"shape": {"kind": "oval"}}, "form.shape.kind", "Must be one of: 'round', 'flat'."),
        ({"shape": circle(0)}, "form.shape.radius_m", "Must be greater than 0."),
        ({"shape": circle("1")}, "form.shape.radius_m", "Must be a number."),
        ({"shape": circle(True)}, "form.shape.radius_m", "Must be a number."),
        ({"shape": circle(float("nan"))}, "form.shape.radius_m", "Must be a finite number."),
        ({"rows": []}, "form.rows", "Needs at least 1 row(s)."),
        ({"rows": [circle(6)]}, "form.rows[0].radius_m", "Must be at most 5."),
        ({"rows": [circle(1)] * 3}, "form.rows", "Takes at most 2 rows."),
    ],
)
def test_a_refusal_names_the_field_and_the_cause(data, path, message):
    assert problems(data) == {path: message}


def test_all_problems_come_at_once():
    assert set(problems({"wet": 1, "side": 1})) == {"form.wet", "form.side"}


def test_the_schema_carries_what_a_form_needs():
    radius = Round.model_json_schema()["properties"]["radius_m"]
    assert [radius[key] for key in ("title", "x-unit", "maximum", "x-advanced")] == ["Radius", "m", 5, True]
    assert radius["x-when"] == {"kind": ["round"]}


def test_json_has_the_defaults_and_no_empty_values():
    assert Form().to_json() == {"name": "", "side": "a", "wet": False}
