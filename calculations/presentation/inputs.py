"""The inputs of a stored case, for reading."""

from collections.abc import Mapping
from typing import Any

from calculations.methods import all_methods
from foundations.domain.boring import Boring
from foundations.domain.pile import Pile
from foundations.domain.schema import Model
from foundations.domain.text import Gettext, Text, _
from foundations.forms.sheet import Sheet, describe
from foundations.forms.spec import Spec, spec_of


def case_spec(method_name: str) -> Spec:
    method = all_methods().get(method_name)
    parts = (("options", _("Options"), method.options if method else Model), ("pile", _("Pile"), Pile))
    groups = [
        Spec(key, "group", label, children=spec_of(model).children)
        for key, label, model in (*parts, ("boring", _("Boring"), Boring))
    ]
    return Spec("", "group", Text(""), children=tuple(groups))


def input_sheets(case: Mapping[str, Any], gettext: Gettext) -> list[Sheet]:
    """The options, the pile and the boring, as far as the case has them. Inputs read as typed, in SI units."""
    parts = case_spec(case["method"]).children
    return [describe(part, case[part.key], gettext) for part in parts if case.get(part.key)]
