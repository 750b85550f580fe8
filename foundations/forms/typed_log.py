"""A boring as the editor holds it: the text of its cells, and the columns that they stand in."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from foundations.domain.boring import MAX_TESTS, Boring, Layer, Sample, SptRecord
from foundations.domain.schema import Model
from foundations.domain.soil_names import classify
from foundations.domain.spt_notation import format_spt
from foundations.domain.text import Gettext, Text, _, say_unit
from foundations.forms.controls import as_typed
from foundations.forms.spec import Spec, spec_of

Cells = dict[str, str]  # by column, without the empty ones
MOST_ROWS = 2 * MAX_TESTS  # blank rows count
YES = "yes"

_Rows = Annotated[list[Cells], Field(max_length=MOST_ROWS)]


class TypedLog(Model):
    hole: Cells = {}
    layers: _Rows = []
    spt: _Rows = []
    samples: _Rows = []

    def rows(self, table: str) -> list[Cells]:
        rows: list[Cells] = getattr(self, table)
        return rows


def _folded(spec: Spec, *shown: str) -> tuple[Spec, ...]:
    return tuple(replace(child, advanced=child.key not in shown) for child in spec.children)


_BORING = spec_of(Boring)
HOLE = _folded(_BORING.without("layers", "spt", "samples"), "name", "ground_elevation_m", "groundwater_depth_m")
_LAYER = _folded(
    spec_of(Layer), "bottom_m", "description", "soil", "behaves_as", "n_value", "qu_kpa", "unit_weight_kn_m3"
)
_TEST = (
    spec_of(SptRecord).children[0],
    Spec("blows", "text", _("Result"), hint=_("Such as 12, 50/12, >50 or 自沈.")),
    Spec("penetration_mm", "text", _("Penetration"), hint=_("In cm or mm. Leave empty if the result says it.")),
    Spec("n", "number", _("N-value")),
)
TABLES = {
    "layers": Spec("layers", "rows", _("Layers"), children=_LAYER),
    "spt": Spec("spt", "rows", _("Penetration tests"), children=_TEST),
    "samples": Spec("samples", "rows", _("Samples"), children=spec_of(Sample).children),
}
COMPUTED = {"n"}


def choices_of(column: Spec) -> dict[str, Text]:
    return {YES: _("Yes")} if column.kind == "flag" else dict(column.choices)


def columns_json(table: str, gettext: Gettext) -> list[dict[str, Any]]:
    return [
        {
            "key": column.key,
            "label": column.label.translated(gettext),
            "unit": say_unit(column.unit, gettext),
            "hint": column.hint.translated(gettext) if column.hint else "",
            "choices": {value: label.translated(gettext) for value, label in choices_of(column).items()} or None,
            "isNumber": column.kind == "number" or table == "spt",
            "isComputed": column.key in COMPUTED,
            "showsMade": column.key == "penetration_mm",  # its unit may have been inferred
            "isAdvanced": column.advanced,
        }
        for column in TABLES[table].children
    ]


def typed_log_of(boring: Boring) -> TypedLog:
    hole = {field.key: value for field in HOLE if (value := getattr(boring, field.key)) != field.default}
    return TypedLog(
        hole=_cells(hole),
        layers=[_layer_cells(layer) for layer in boring.layers],
        spt=[_cells({"depth_m": t.depth_m, "blows": format_spt(t.blows, t.penetration_mm)}) for t in boring.spt],
        samples=[_cells(dict(sample)) for sample in boring.samples],
    )


def _layer_cells(layer: Layer) -> Cells:
    """A class that follows from the name is left empty, so that it follows a new name too."""
    values = dict(layer) | {"no_support": YES if layer.no_support else None}
    named = classify(layer.description)
    if named.soil == layer.soil and not named.warning and (layer.behaves_as or not named.behaves_as):
        values["soil"] = None
        values["behaves_as"] = None if layer.behaves_as == named.behaves_as else layer.behaves_as
    return _cells(values)


def _cells(values: dict[str, Any]) -> Cells:
    texts = {k: " ".join(map(as_typed, v)) if isinstance(v, tuple) else as_typed(v) for k, v in values.items()}
    return {key: text for key, text in texts.items() if text}
