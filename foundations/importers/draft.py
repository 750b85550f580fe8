"""A hole while it is being read. Every format fills one, so all are checked alike."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, TypeVar

from foundations.domain.boring import MAX_LAYERS, MAX_TESTS, Boring, Layer, Sample, SptRecord
from foundations.domain.errors import InputError
from foundations.domain.schema import Model
from foundations.domain.soil_names import classify
from foundations.domain.spt_notation import BlowCount, doubt_about_unit
from foundations.domain.text import Text, _
from foundations.importers.laboratory import fill_layers
from foundations.importers.limits import MAX_HOLES, MAX_NOTICES
from foundations.importers.reading import Notice, Question, ReadBoring, Source, UnreadableError

M = TypeVar("M", bound=Model)
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
_SAME_DEPTH_M = 0.011  # depths are logged to the centimetre
_NO_WATER_CODES = {99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 9999.0, 9999.9, 9999.99, 99999.0}
_HIGHEST_ARTESIAN_M = 20.0


def hole_key(name: str) -> str:
    """Names that differ only in width, case or spacing are one hole."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


@dataclass
class _LayerRow:
    place: Text | None
    top_m: float | None
    layer: Layer


class Draft:
    def __init__(self, source: Source, name: str) -> None:
        self.source = source
        self.name = _CONTROL.sub(" ", name)[:200]
        self.values: dict[str, Any] = {}  # the Boring's own fields
        self.total_depth_m: float | None = None
        self.is_finished_log = False  # an exported one: its values are taken as they stand, and none is derived
        self.lost_layer = ""  # the name of a layer that was just left out
        self._layers: list[_LayerRow] = []
        self._tests: list[SptRecord] = []
        self._samples: list[Sample] = []
        self._water: list[tuple[Text | None, float]] = []
        self.warnings: list[Notice] = []
        self._unlisted = 0

    @property
    def is_overfull(self) -> bool:
        """Readers skip the rest of such a hole, which `finish` refuses."""
        longest = max(len(self._tests), len(self._samples), len(self._water))
        return len(self._layers) > MAX_LAYERS or longest > MAX_TESTS

    @property
    def is_empty(self) -> bool:
        return not (self._layers or self._tests or self._samples)

    def warn(self, place: Text | None, message: Text | None) -> None:
        if message and len(self.warnings) < MAX_NOTICES:
            self.warnings.append(Notice(self.source.name, place, message, self.name))
        elif message:
            self._unlisted += 1

    def leave_out(self, place: Text | None, cause: Text) -> None:
        self.warn(place, _("This row is left out. {cause}", cause=cause))

    def add_layer(self, place: Text | None, bottom_m: float, description: str, **values: Any) -> None:
        """`values` are a Layer's other fields, and `top_m` where the file gives it."""
        top_m = values.pop("top_m", None)
        if top_m is not None and bottom_m <= top_m:
            cause = _("The bottom ({bottom} m) is not below the top ({top} m).", bottom=bottom_m, top=top_m)
            self.leave_out(place, cause)
            return
        description = " ".join(filter(None, description[:4000].splitlines()))
        if self.lost_layer not in ("", description) and top_m is None:
            self.warn(place, _("The layer above is left out, so this one's top is not known. Its class is left open."))
            values = {"soil": "unknown"}
        if not values.get("soil"):
            found = classify(description)
            self.warn(place, found.warning)
            values |= {"soil": found.soil, "behaves_as": values.get("behaves_as") or found.behaves_as}
        if layer := self._checked(Layer, place, values | {"bottom_m": bottom_m, "description": description}):
            self._layers.append(_LayerRow(place, top_m, layer))
        self.lost_layer = "" if layer or bottom_m == 0 else description

    def add_test(self, place: Text | None, depth_m: float, count: BlowCount) -> None:
        self.warn(place, count.warning)
        values = {"depth_m": depth_m, "blows": count.blows, "penetration_mm": count.penetration_mm}
        if test := self._checked(SptRecord, place, values, droppable=False):
            self.warn(place, doubt_about_unit(test))
            self._tests.append(test)

    def add_sample(self, place: Text | None, **values: Any) -> None:
        if sample := self._checked(Sample, place, values):
            self._samples.append(sample)

    def add_water(self, place: Text | None, depth_m: float) -> None:
        if abs(depth_m) not in _NO_WATER_CODES or "groundwater_depth_m" in self.values:
            self._water.append((place, depth_m))

    def finish(self) -> ReadBoring:
        self._refuse_if_overfull()
        layers = self._stacked_layers()
        if not self.is_finished_log:
            layers = fill_layers(layers, self._samples, lambda message: self.warn(None, message))
        if not layers:
            self.warn(None, _("The hole has no layers."))
        for depth_m, count in Counter(test.depth_m for test in self._tests).items():
            if count > 1:
                self.warn(None, _("{count} tests start at {depth} m. All are kept.", count=count, depth=depth_m))
        tests = sorted(self._tests, key=lambda test: test.depth_m)
        rows = {"name": self.name, "layers": layers, "spt": tests, "samples": self._samples}
        boring = self._checked(Boring, None, self._water_levels(layers) | self.values | rows)
        if boring is None:
            raise UnreadableError.because(self.warnings[-1].message)
        if self._unlisted:
            more = _("{count} more warnings are not listed.", count=self._unlisted)
            self.warnings.append(Notice(self.source.name, None, more, self.name))
        return ReadBoring(boring, self.source.name, self.source.data, tuple(self.warnings))

    def _refuse_if_overfull(self) -> None:
        if len(self._layers) > MAX_LAYERS:
            raise UnreadableError.because(_("The hole has more than {limit} layers.", limit=MAX_LAYERS))
        if self.is_overfull:
            raise UnreadableError.because(
                _("The hole has more than {limit} tests, samples or water readings.", limit=MAX_TESTS)
            )

    def _checked(self, model: type[M], place: Text | None, values: dict[str, Any], droppable: bool = True) -> M | None:
        """The row without the optional values that are out of range, or None if it cannot do without them."""
        values = {k: _CONTROL.sub(" ", v) if isinstance(v, str) else v for k, v in values.items() if v is not None}
        try:
            return model.parse(values)
        except InputError as error:
            problems = error.problems
        for problem in problems:
            key = problem.path.partition("[")[0]
            spec = model.model_fields[key]
            cause = _(
                "{field} is {value}. {cause}", field=spec.title, value=_shown(values.get(key)), cause=problem.message
            )
            if spec.is_required() or not droppable:
                self.leave_out(place, cause)
                return None
            self.warn(place, _("A value is left out. {cause}", cause=cause))
            values.pop(key, None)
        return model.parse(values)

    def _stacked_layers(self) -> list[Layer]:
        rows = sorted(self._layers, key=lambda row: row.layer.bottom_m if row.top_m is None else row.top_m)
        if any(row is not written and row.top_m is None for row, written in zip(rows, self._layers, strict=True)):
            self.warn(None, _("The layers were not in order of depth and have been sorted. Check their depths."))
        layers: list[Layer] = []
        for row in rows:
            above_m = layers[-1].bottom_m if layers else 0.0
            top_m = above_m if row.top_m is None else row.top_m
            if row.layer.bottom_m <= above_m:
                self.leave_out(row.place, _("Another layer already reaches {depth} m.", depth=above_m))
                continue
            if above_m + _SAME_DEPTH_M < top_m < row.layer.bottom_m:
                gap = _("Nothing is logged from {top} to {bottom} m. The soil is unknown.", top=above_m, bottom=top_m)
                self.warn(row.place, gap)
                layers.append(Layer.parse({"bottom_m": top_m, "soil": "unknown"}))
            elif top_m < above_m - _SAME_DEPTH_M:
                overlap = _("The layer overlaps the one above, and is taken to start at {depth} m.", depth=above_m)
                self.warn(row.place, overlap)
            layers.append(row.layer)
        if len(layers) > MAX_LAYERS:
            raise UnreadableError.because(_("The hole has more than {limit} layers.", limit=MAX_LAYERS))
        return layers

    def _water_levels(self, layers: list[Layer]) -> dict[str, Any]:
        if "groundwater_depth_m" in self.values:  # the file says which reading governs
            return {"water_readings_m": [depth_m for _place, depth_m in self._water]}
        depths = [self.total_depth_m or 0.0, *(row.bottom_m for row in layers), *(t.depth_m for t in self._tests)]
        deepest_m = max(depths) or float("inf")
        readings = []
        for place, depth_m in self._water:
            if -_HIGHEST_ARTESIAN_M <= depth_m <= deepest_m:
                readings.append(depth_m)
            else:
                message = _(
                    "The water level {level} m lies outside the hole and may be an elevation. It is not used.",
                    level=depth_m,
                )
                self.warn(place, message)
        if len(set(readings)) > 1:
            self.warn(None, _("The water was read at {levels} m. The shallowest is taken.", levels=readings[:30]))
        return {"groundwater_depth_m": min(readings, default=None), "water_readings_m": readings}


def _shown(value: object) -> object:
    return value if isinstance(value, float | int) else str(value)[:40]


@dataclass
class SampleList:
    """Laboratory results that came in a file of their own, waiting for their hole."""

    source: Source
    hole: str
    position: tuple[float, float] | None
    samples: list[tuple[Text, dict[str, Any]]] = field(default_factory=list)


@dataclass
class Batch:
    """Everything that the readers have found so far."""

    drafts: list[Draft] = field(default_factory=list)
    sample_lists: list[SampleList] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    refusals: list[Notice] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    _warned: Counter[str] = field(default_factory=Counter)

    def new_draft(self, source: Source, name: str) -> Draft:
        if len(self.drafts) >= MAX_HOLES:
            raise UnreadableError.because(_("No more than {limit} holes are read at once.", limit=MAX_HOLES))
        self.drafts.append(Draft(source, name))
        return self.drafts[-1]

    def warn(self, source: Source, place: Text | None, message: Text | None) -> None:
        if not message:
            return
        self._warned[source.name] += 1
        if self._warned[source.name] <= MAX_NOTICES:
            self.warnings.append(Notice(source.name, place, message))
        elif self._warned[source.name] == MAX_NOTICES + 1:
            self.warnings.append(Notice(source.name, None, _("Further warnings are not listed.")))

    def refuse(self, file: str, error: InputError, hole: str = "") -> None:
        place = error.place if isinstance(error, UnreadableError) else None
        self.refusals += [Notice(file, place, problem.message, hole) for problem in error.problems]
