"""From the editor's cells to a boring, with what was made of each cell and what is wrong with it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from foundations.domain.boring import (
    GROUP_LABELS,
    SOIL_LABELS,
    Boring,
    Layer,
    Sample,
    SptRecord,
)
from foundations.domain.errors import InputError
from foundations.domain.ground import LEAST_N_FOR_STRENGTH, USUAL_UNIT_WEIGHT_KN_M3, Ground
from foundations.domain.schema import Model
from foundations.domain.soil_names import classify
from foundations.domain.spt_notation import doubt_about_unit
from foundations.domain.text import Gettext, Text, _
from foundations.domain.units import format_number
from foundations.forms.spec import Spec
from foundations.forms.typed_cells import CellReader, blow_count, penetration_unit_mm
from foundations.forms.typed_log import HOLE, TABLES, Cells, TypedLog, typed_log_of

M = TypeVar("M", bound=Model)
Level = Literal["error", "warning", "soft"]
Place = tuple[str, int]  # a table or "hole", and a row of it as typed


@dataclass(frozen=True)
class Note:
    """A remark on a cell. "soft" marks the qu that a soft layer lacks. Only an error stops a save."""

    table: str
    row: int
    key: str
    level: Level
    message: Text


class TypedReading:
    """`boring` holds whatever could be read, to be drawn. It is the whole log only while there are no `errors`.

    Rows that still read as they did in `stored` keep its values, to the last digit.
    """

    def __init__(self, typed: TypedLog, gettext: Gettext, stored: Boring | None = None) -> None:
        self.notes: list[Note] = []
        self.made: dict[Place, dict[str, Text | str]] = {}
        self.last_test_m: float | None = None  # even if it has no result yet
        self._typed, self._stored = typed, stored or Boring(layers=())
        self._untouched = typed_log_of(self._stored)
        self._cells = CellReader(_numeric_cells(typed), gettext)
        self._unit_mm = penetration_unit_mm(cells.get("penetration_mm", "") for cells in typed.spt)
        layers = self._stacked({row: self._layer(row, cells, kept) for row, cells, kept in self._rows("layers")})
        tests = {row: test for row, cells, kept in self._rows("spt") if (test := kept or self._test(row, cells))}
        samples = [kept or self._sample(row, cells) for row, cells, kept in self._rows("samples")]
        self.boring = self._whole(list(layers.values()), list(tests.values()), [each for each in samples if each])
        if self.boring.layers:
            self._review_layers(list(layers))
        self._review_tests(tests)

    @property
    def errors(self) -> list[Note]:
        return [note for note in self.notes if note.level == "error"]

    def _note(self, place: Place, key: str, level: Level, message: Text | None) -> None:
        if message:
            self.notes.append(Note(*place, key, level, message))

    def _rows(self, table: str) -> Iterator[tuple[int, Cells, Any]]:
        stored = zip(self._untouched.rows(table), getattr(self._stored, table), strict=True)
        untouched = {frozenset(cells.items()): record for cells, record in stored}
        for row, cells in enumerate(self._typed.rows(table)):
            if any(text.strip() for text in cells.values()):
                yield row, cells, untouched.get(frozenset(cells.items()))

    def _values(self, place: Place, columns: Sequence[Spec], cells: Cells) -> tuple[dict[str, Any], set[str]]:
        """The values of the cells that can be read, and the keys of those that cannot."""
        values: dict[str, Any] = {}
        refused = set()
        for column in columns:
            try:
                value = self._cells.value(column, cells[column.key]) if column.key in cells else None
            except InputError as error:
                self._note(place, column.key, "error", error.problems[0].message)
                refused.add(column.key)
            else:
                values |= {} if value is None else {column.key: value}
        return values, refused

    def _record(self, model: type[M], place: Place, values: dict[str, Any], refused: set[str]) -> M | None:
        """The record without its faulty values, or None if it cannot do without them."""
        try:
            return model.parse(values)
        except InputError as error:
            faults = {problem.path.partition("[")[0]: problem.message for problem in error.problems}
        for key, message in faults.items():
            self._note(place, key, "error", None if key in refused else message)
        try:
            return model.parse({key: value for key, value in values.items() if key not in faults})
        except InputError:
            return None

    def _layer(self, row: int, cells: Cells, kept: Layer | None) -> Layer | None:
        place = ("layers", row)
        values, refused = self._values(place, TABLES["layers"].children, cells)
        if "soil" in refused:
            values["soil"] = "unknown"
        elif "soil" not in values:
            named = classify(values.get("description", ""))
            values = {"soil": named.soil, "behaves_as": named.behaves_as} | values
            self._note(place, "soil", "warning", named.warning)
        group = values.get("behaves_as")
        made = {"soil": SOIL_LABELS[values["soil"]], "behaves_as": GROUP_LABELS[group] if group else None}
        made["no_support"] = _("Yes") if values.get("no_support") else None
        self.made[place] = {key: label for key, label in made.items() if label and key not in refused}
        return kept or self._record(Layer, place, values, refused)

    def _stacked(self, layers: dict[int, Layer | None]) -> dict[int, Layer]:
        stacked, above_m = {}, 0.0
        for row, layer in layers.items():
            if layer and layer.bottom_m > above_m:
                stacked[row], above_m = layer, layer.bottom_m
            elif layer:
                message = _("Must be deeper than the layer above, which ends at {depth} m.", depth=above_m)
                self._note(("layers", row), "bottom_m", "error", message)
        return stacked

    def _test(self, row: int, cells: Cells) -> SptRecord | None:
        place = ("spt", row)
        values, refused = self._values(place, TABLES["spt"].children[:1], cells)
        self._reach(values.get("depth_m"))
        try:
            count = blow_count(cells.get("blows", ""), cells.get("penetration_mm", ""), self._unit_mm)
        except InputError as error:
            self._note(place, error.problems[0].path or "blows", "error", error.problems[0].message)
            return None
        if count is None:
            self._note(place, "blows", "warning", _("A test without a result is not saved."))
            return None
        self._note(place, "blows", "warning", count.warning)
        values |= {"blows": count.blows, "penetration_mm": count.penetration_mm}
        test = self._record(SptRecord, place, values, refused)
        return test if test and test.penetration_mm == count.penetration_mm else None

    def _reach(self, depth_m: float | None) -> None:
        if depth_m is not None:
            self.last_test_m = max(depth_m, self.last_test_m or 0)

    def _sample(self, row: int, cells: Cells) -> Sample | None:
        place = ("samples", row)
        sample = self._record(Sample, place, *self._values(place, TABLES["samples"].children, cells))
        if sample and sample.bottom_m is not None and sample.bottom_m < sample.top_m:
            self._note(place, "bottom_m", "error", _("Must be at least {ge}.", ge=sample.top_m))
        return sample

    def _whole(self, layers: list[Layer], tests: list[SptRecord], samples: list[Sample]) -> Boring:
        place, typed = ("hole", 0), self._typed.hole
        kept = {field.key for field in HOLE if typed.get(field.key) == self._untouched.hole.get(field.key)}
        values, refused = self._values(place, [field for field in HOLE if field.key not in kept], typed)
        values |= {key: getattr(self._stored, key) for key in kept}
        if not values.get("name"):
            self._note(place, "name", "error", _("A value is required."))
        values |= {"layers": layers, "spt": tests, "samples": samples}
        return self._record(Boring, place, values, refused) or Boring(layers=())

    def _review_layers(self, rows: list[int]) -> None:
        ground = Ground(self.boring)
        for row, stratum in zip(rows, ground.strata, strict=True):
            place, layer, made = ("layers", row), stratum.layer, self.made["layers", row]
            if layer.group and "soil" in made:
                made.setdefault("behaves_as", GROUP_LABELS[layer.group])
            elif layer.soil == "rock" or ("soil" in self._typed.layers[row] and "soil" in made):
                message = _("Say whether {layer} behaves as sandy, clayey, organic or fill.", layer=stratum.name)
                self._note(place, "behaves_as", "warning", message)
            self._note(place, "qu_kpa", "warning", stratum.doubt_about_qu)
            if layer.soil in USUAL_UNIT_WEIGHT_KN_M3:
                made["unit_weight_kn_m3"] = format_number(USUAL_UNIT_WEIGHT_KN_M3[layer.soil])
            if layer.n_value is None and not self.boring.spt:
                continue
            n_value = ground.layer_n(stratum)
            made["n_value"] = format_number(n_value, 3) if stratum.tests else f"({format_number(n_value, 3)})"
            if layer.group in ("clayey", "organic") and layer.qu_kpa is None and n_value < LEAST_N_FOR_STRENGTH:
                message = _("N is {n:.1f}, too low to estimate a strength from. Enter qu.", n=n_value)
                self._note(place, "qu_kpa", "soft", message)

    def _review_tests(self, tests: dict[int, SptRecord]) -> None:
        depths = Counter(test.depth_m for test in tests.values())
        for row, test in tests.items():
            place = ("spt", row)
            self._reach(test.depth_m)
            self.made[place] = {
                "penetration_mm": f"{test.penetration_mm:g} mm",
                "n": format_number(test.n_value(self.boring.n_cap), 3),
            }
            self._note(place, "blows", "warning", doubt_about_unit(test))
            if depths[test.depth_m] > 1:
                count = depths[test.depth_m]
                message = _("{count} tests start at {depth} m. All are kept.", count=count, depth=test.depth_m)
                self._note(place, "depth_m", "warning", message)
            elif self.boring.layers and test.middle_m >= self.boring.depth_m:
                self._note(place, "depth_m", "warning", _("This test lies below the last layer."))


def _numeric_cells(typed: TypedLog) -> Iterator[str]:
    yield from (typed.hole.get(field.key, "") for field in HOLE if field.kind == "number")
    for table, spec in TABLES.items():
        keys = [column.key for column in spec.children if column.kind == "number"]
        yield from (cells[key] for cells in typed.rows(table) for key in keys if key in cells)
