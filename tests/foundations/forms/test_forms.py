import pytest
from django.template.loader import render_to_string
from pydantic import TypeAdapter

from calculations.methods import all_methods
from calculations.methods.bending.batter_takahashi import METHOD as BATTER
from foundations.domain.errors import InputError
from foundations.domain.schedule import NamedMake
from foundations.domain.schema import Model, field
from foundations.domain.text import _
from foundations.forms.controls import SchemaForm
from foundations.forms.paths import name_of_path
from foundations.forms.sheet import describe
from foundations.forms.spec import spec_of
from tests.html_forms import sent_by_a_browser
from tests.worked_cases import ENTRIES

MAKE = spec_of(NamedMake)


def rendered(form):
    return render_to_string("forms/form.html", {"form": form})


def refusals(form, model):
    with pytest.raises(InputError) as refusal:
        model.parse(form.data)
    form.refuse(refusal.value.problems)
    return [(str(each.place), str(each.message), each.name) for each in form.complaints(as_posted=True)]


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["name"])
def test_an_untouched_form_sends_back_the_options_that_it_was_given(entry):
    model, options = all_methods()[entry["case"]["method"]].options, entry["case"].get("options", {})
    sent = sent_by_a_browser(rendered(SchemaForm(spec_of(model), options)))
    assert model.parse(SchemaForm(spec_of(model), posted=sent).data) == model.parse(options)


@pytest.mark.parametrize("method", all_methods().values(), ids=lambda method: method.name)
def test_an_empty_form_leaves_every_default_alone(method):
    spec = spec_of(method.options)
    data = SchemaForm(spec, posted=sent_by_a_browser(rendered(SchemaForm(spec)))).data
    for key, value in data.items():
        info = method.options.model_fields[key]
        assert info.is_required() or TypeAdapter(info.annotation).validate_python(value) == spec.child(key).default


def test_full_width_digits_are_numbers_and_blank_rows_are_dropped():
    posted = {
        "name": "A",
        "construction": "driven",
        "sections[0].length_m": "",
        "sections[7].length_m": "１２．５",
        "sections[7].material": "steel",
        "sections[7].diameter_m": "0.6",
    }
    assert SchemaForm(MAKE, posted=posted).data["sections"] == [
        {"length_m": 12.5, "material": "steel", "diameter_m": 0.6}
    ]


def test_a_refusal_names_the_row_as_shown_and_points_at_the_control_that_was_sent():
    posted = {"name": "A", "construction": "driven", "sections[3].length_m": "1,5", "sections[3].material": "steel"}
    form = SchemaForm(MAKE, posted={**posted, "sections[3].diameter_m": "0.6"})
    place = "Sections, from head to tip, row 1, Length"
    assert refusals(form, NamedMake) == [(place, "Must be a number.", "sections[3].length_m")]
    assert sent_by_a_browser(rendered(form))["sections[0].length_m"] == "1,5"


def test_numbers_joined_by_a_bare_comma_are_refused_not_guessed():
    class Depths(Model):
        depths_m: tuple[float, ...] = field(_("Depths"), default=())

    assert SchemaForm(spec_of(Depths), posted={"depths_m": "1, 2.5　3"}).data == {"depths_m": [1, 2.5, 3]}
    assert SchemaForm(spec_of(Depths), posted={"depths_m": "100,200"}).data == {"depths_m": ["100,200"]}


def test_a_path_into_a_union_is_named_in_the_forms_words():
    place = name_of_path(spec_of(BATTER.options), "ground_settlement.points[1].depth_m")
    assert place == "Ground settlement, Settlement by depth, row 2, Depth"


def test_a_sheet_hides_no_stored_key():
    sheet = describe(MAKE, {"construction": "driven", "later_key": 7.5}, str)
    assert [(entry.label, entry.value) for entry in sheet.entries] == [("Construction", "Driven"), ("later_key", "7.5")]
