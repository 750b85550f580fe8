"""The rows of a table whose columns are settled, read into one hole."""

import unicodedata
from collections.abc import Callable, Sequence

from foundations.domain.boring import GROUP_LABELS, SOIL_LABELS, STANDARD_PENETRATION_MM, SptRecord
from foundations.domain.errors import InputError
from foundations.domain.soil_names import classify
from foundations.domain.text import _
from foundations.importers.boring_cells import CellReader
from foundations.importers.boring_columns import COUNT, LABORATORY, LAYER_DEPTH, SOIL
from foundations.importers.boring_roles import LAYER_VALUES, SAMPLE_VALUES
from foundations.importers.columns import Table
from foundations.importers.draft import Draft
from foundations.importers.sheet import Row

_DITTO = {"〃", "同上", "々", '"', "″", "ditto"}
_YES = {"yes", "y", "true", "1", "x", "○", "〇", "はい"}
_NO = {"no", "n", "false", "0", "×", "いいえ"}
_REFUSAL_N = 60.0
_SAME_DEPTH_M = 0.02


def kinds_in(table: Table) -> set[str]:
    """Which of layers, tests and samples the table holds."""
    keys = {column.key for column in table.columns}
    kinds = {"tests"} if "test_depth_m" in keys and keys.intersection(COUNT) else set()
    if keys.intersection(SOIL) and "sample" not in keys and keys.intersection((*LAYER_DEPTH, "test_depth_m")):
        return kinds | {"layers"}
    if keys.intersection(LABORATORY) and keys.intersection(("top_m", "test_depth_m")):
        return kinds | {"samples"}
    return kinds


class RowReader(CellReader):
    def __init__(self, table: Table, rows: Sequence[Row], draft: Draft) -> None:
        super().__init__(table, rows, draft)
        self.kinds = kinds_in(table)
        self._above_m: float | None = 0.0
        self._above_name = ""
        self._last_layer: tuple[str, ...] = ()

    def read(self) -> None:
        if "layers" in self.kinds:
            if "bottom_m" in self.columns or "thickness_m" in self.columns:
                self._each(self._layer)
            else:
                self._layers_without_bottoms()
        if "tests" in self.kinds:
            self._each(self._test)
        if "samples" in self.kinds:
            self._each(self._sample)

    def _each(self, read: Callable[[Row], None]) -> None:
        for row in self.rows:
            if self.draft.is_overfull:
                return
            try:
                self.table.refuse_if_split(row)
                read(row)
            except InputError as error:
                self.draft.leave_out(self.table.sheet.place(row), error.problems[0].message)
                if read == self._layer:
                    self._above_m = None
                    self.draft.lost_layer = self._text(row, *SOIL) or self.draft.lost_layer

    def _layer(self, row: Row) -> None:
        written = tuple(self._text(row, key) for key in ("bottom_m", "thickness_m", *SOIL))
        if not any(written) and ("tests" in self.kinds or not self._text(row, *COUNT, "n_value")):
            return
        if "tests" in self.kinds and self._repeats_layer(written):
            return
        self._last_layer = written
        top_m = self._span_m(row, "top_m")[0]
        start_m, bottom_m = self._span_m(row, "bottom_m")
        top_m = start_m if start_m != bottom_m else top_m
        above_m = self._above_m if top_m is None else top_m
        if bottom_m is None:
            bottom_m = self._bottom_from_thickness_m(row, above_m)
        elif above_m is not None:
            self._check_thickness(row, bottom_m - above_m)
        self._above_m = bottom_m
        self._add_layer(row, bottom_m, top_m)

    def _repeats_layer(self, written: tuple[str, ...]) -> bool:
        """With a row for each test, a layer is often written again beside each of its tests."""
        same = all(cell in ("", last) or cell in _DITTO for cell, last in zip(written, self._last_layer, strict=False))
        return bool(self._last_layer) and same and bool(written[0] or not written[1])

    def _bottom_from_thickness_m(self, row: Row, above_m: float | None) -> float:
        thickness_m = self.table.number(row, self.columns.get("thickness_m"))
        if thickness_m is None or thickness_m <= 0:
            raise InputError.at("", _("The layer needs a bottom depth, or a thickness above zero."))
        if above_m is None:
            raise InputError.at("", _("Its depth is unknown, because a thickness above it could not be read."))
        return round(above_m + thickness_m, 6)

    def _check_thickness(self, row: Row, between_m: float) -> None:
        thickness_m = self._values(row, ["thickness_m"]).get("thickness_m")
        if thickness_m is not None and abs(thickness_m - between_m) > _SAME_DEPTH_M:
            message = _(
                "The thickness is {written} m, but the depths give {between} m. The depths are kept.",
                written=thickness_m,
                between=between_m,
            )
            self.draft.warn(self.table.sheet.place(row), message)

    def _layers_without_bottoms(self) -> None:
        """Each layer ends where the next begins. A soil named at each test changes halfway between two tests."""
        key = "top_m" if "top_m" in self.columns else "test_depth_m"
        named: list[tuple[Row, float, float]] = []

        def collect(row: Row) -> None:
            start_m, end_m = self._span_m(row, key)
            if start_m is not None and end_m is not None:
                named.append((row, start_m, end_m))
            elif key == "top_m" and self._text(row, *SOIL):
                raise InputError.at("", _("The row has no depth."))

        self._each(collect)
        named.sort(key=lambda item: item[1])
        if key == "test_depth_m":
            self._layers_between_tests([(row, depth_m + 0.15) for row, depth_m, _end in named])
            return
        for index, (row, top_m, end_m) in enumerate(named):
            bottom_m = end_m if end_m > top_m else named[index + 1][1] if index + 1 < len(named) else None
            if (bottom_m := bottom_m or self.draft.total_depth_m) is None and self._text(row, *SOIL):
                self.draft.leave_out(self.table.sheet.place(row), _("The last layer has no bottom depth."))
            elif bottom_m and not self.draft.is_overfull:
                self._add_layer(row, bottom_m, top_m)

    def _layers_between_tests(self, tests: Sequence[tuple[Row, float]]) -> None:
        self.draft.warn(None, _("The table gives no layer depths. Each boundary is put halfway between two tests."))
        runs: list[tuple[Row, float]] = []
        for index, (row, middle_m) in enumerate(tests):
            bottom_m = round((middle_m + tests[index + 1][1]) / 2 if index + 1 < len(tests) else middle_m + 0.15, 3)
            name = self._text(row, *SOIL)
            continues = runs and (name in ("", self._text(runs[-1][0], *SOIL)) or name in _DITTO)
            runs.append((runs.pop()[0] if continues else row, bottom_m))
        for row, bottom_m in runs:
            if not self.draft.is_overfull:
                self._add_layer(row, bottom_m, None)

    def _add_layer(self, row: Row, bottom_m: float, top_m: float | None) -> None:
        name = self._written(row, "description")
        written_class = self._text(row, "soil")
        values = self._values(row, LAYER_VALUES)
        if written_class.lower() in SOIL_LABELS:
            values["soil"] = written_class.lower()
        elif name and written_class and (found := classify(written_class)).soil != "unknown":
            values |= {"soil": found.soil, "behaves_as": found.behaves_as}
        if "description" not in self.columns or not (name or "soil" in values):
            name = written_class
        self._above_name = name = self._above_name if name in _DITTO and not self.draft.is_finished_log else name
        if group := self._text(row, "behaves_as").lower():
            named = {"砂質土": "sandy", "粘性土": "clayey"} | {
                str(label).lower(): k for k, label in GROUP_LABELS.items()
            }
            values["behaves_as"] = named.get(group, group)
        if flag := unicodedata.normalize("NFKC", self._text(row, "no_support")).lower():
            values["no_support"] = True if flag in _YES else False if flag in _NO else flag
        values["n_value"] = self._design_n(row)
        self.draft.add_layer(self.table.sheet.place(row), bottom_m, name, top_m=top_m, **values)

    def _design_n(self, row: Row) -> float | None:
        try:
            count = self._count(row, ("n_value",) if "tests" in self.kinds else ("n_value", *COUNT))
        except InputError as error:
            self._drop(row, error)
            return None
        if count is None:
            return None
        self.draft.warn(self.table.sheet.place(row), count.warning)
        if count.penetration_mm == STANDARD_PENETRATION_MM:
            return count.blows
        test = SptRecord.model_construct(depth_m=0, blows=count.blows, penetration_mm=count.penetration_mm)
        return round(test.n_value(self.draft.values.get("n_cap") or _REFUSAL_N), 2)

    def _test(self, row: Row) -> None:
        count = self._count(row, ("blows", "n"))
        if count is None:
            return
        if (start_m := self._span_m(row, "test_depth_m")[0]) is None:
            raise InputError.at("", _("The test has no depth."))
        self.draft.add_test(self.table.sheet.place(row), start_m, count)

    def _sample(self, row: Row) -> None:
        values, name = self._values(row, SAMPLE_VALUES), self._written(row, "sample")
        if not name and all(value is None for value in values.values()) and "tests" in self.kinds:
            return
        top_m, end_m = self._span_m(row, "top_m" if "top_m" in self.columns else "test_depth_m")
        if top_m is None:
            raise InputError.at("", _("The row has no depth."))
        bottom_m = self._span_m(row, "bottom_m")[1] if end_m == top_m else end_m
        self.draft.add_sample(self.table.sheet.place(row), name=name, top_m=top_m, bottom_m=bottom_m, **values)
