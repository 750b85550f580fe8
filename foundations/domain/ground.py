"""What follows from a log: where each layer lies, its N, and the step profile of N with depth."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import fmean

from foundations.domain.boring import SOIL_LABELS, Boring, Layer, Soil, SoilGroup, SptRecord
from foundations.domain.errors import InputError
from foundations.domain.text import Text, _

# Depths closer than this are the same depth: sums of lengths carry rounding noise.
DEPTH_TOLERANCE_M = 1e-6
# Below this N, a strength taken from N gives almost no drag and no bending.
LEAST_N_FOR_STRENGTH = 2.0
# Even peat is stronger, so a smaller qu was probably meant in kgf/cm², tf/m² or MPa.
LEAST_LIKELY_QU_KPA = 5.0

USUAL_UNIT_WEIGHT_KN_M3: dict[Soil, float] = {
    "fill": 18.0,
    "sand": 18.0,
    "gravel": 20.0,
    "silt": 17.0,
    "clay": 16.0,
    "organic": 12.0,
    "rock": 21.0,
}


@dataclass(frozen=True, eq=False)
class Stratum:
    """A layer in its place in the log, with the tests that stand in it."""

    index: int
    top_m: float
    layer: Layer
    tests: tuple[SptRecord, ...]

    @property
    def number(self) -> int:
        return self.index + 1

    @property
    def bottom_m(self) -> float:
        return self.layer.bottom_m

    @property
    def thickness_m(self) -> float:
        return self.bottom_m - self.top_m

    @cached_property
    def name(self) -> Text:
        soil = SOIL_LABELS[self.layer.soil]
        return _(
            "layer {number} ({soil}, {top}–{bottom} m)",
            number=self.number,
            soil=soil,
            top=self.top_m,
            bottom=self.bottom_m,
        )

    @property
    def group(self) -> SoilGroup:
        if self.layer.group is None:
            message = _("Say whether {layer} behaves as sandy, clayey, organic or fill.", layer=self.name)
            raise InputError.at(self.path("behaves_as"), message)
        return self.layer.group

    @property
    def doubt_about_qu(self) -> Text | None:
        if self.layer.qu_kpa is None or self.layer.qu_kpa >= LEAST_LIKELY_QU_KPA:
            return None
        message = _("A qu of {qu} kPa for {layer} is unusually low. Check the unit: 1 kgf/cm² is 98 kPa.")
        return Text(message, {"qu": self.layer.qu_kpa, "layer": self.name})

    def path(self, key: str) -> str:
        return f"boring.layers[{self.index}].{key}"


@dataclass(frozen=True)
class NStep:
    """A stretch of depth over which the step profile holds one N."""

    top_m: float
    bottom_m: float
    n_value: float
    stratum: Stratum
    tests: tuple[SptRecord, ...] = ()  # empty where the layer's own N holds


class Ground:
    def __init__(self, boring: Boring) -> None:
        if not boring.layers:
            raise InputError.at("boring.layers", _("The log has no layers."))
        self.boring = boring
        self._bottoms_m = [layer.bottom_m for layer in boring.layers]
        tests: defaultdict[int, list[SptRecord]] = defaultdict(list)
        for test in sorted(boring.spt, key=lambda test: test.depth_m):
            tests[bisect_right(self._bottoms_m, test.middle_m)].append(test)
        tops_m = [0.0, *self._bottoms_m]
        self.strata = tuple(Stratum(i, tops_m[i], layer, tuple(tests[i])) for i, layer in enumerate(boring.layers))

    def require_depth(self, depth_m: float) -> None:
        if depth_m > self.boring.depth_m + DEPTH_TOLERANCE_M:
            message = _(
                "The log ends at {bottom} m, but this calculation needs it down to {needed} m. "
                "Extend the log or shorten the pile.",
                bottom=self.boring.depth_m,
                needed=depth_m,
            )
            raise InputError.at("boring.layers", message)

    def stratum_at(self, depth_m: float) -> Stratum:
        """A point on a boundary belongs to the layer below."""
        index = bisect_right(self._bottoms_m, depth_m + DEPTH_TOLERANCE_M)
        if index == len(self.strata):
            message = _(
                "The log ends at {bottom} m, so it does not show the soil under {depth} m. "
                "Extend the log or shorten the pile.",
                bottom=self.boring.depth_m,
                depth=depth_m,
            )
            raise InputError.at("boring.layers", message)
        return self.strata[index]

    def strata_between(self, top_m: float, bottom_m: float) -> list[Stratum]:
        self.require_depth(bottom_m)
        return [s for s in self.strata if min(s.bottom_m, bottom_m) - max(s.top_m, top_m) > DEPTH_TOLERANCE_M]

    def test_n(self, test: SptRecord) -> float:
        return test.n_value(self.boring.n_cap)

    def layer_n(self, stratum: Stratum) -> float:
        """The layer's `n_value`, else the mean of its tests, else a borrowed test."""
        if stratum.layer.n_value is not None:
            return stratum.layer.n_value
        return fmean(self.test_n(test) for test in stratum.tests or [self.borrowed_test(stratum)])

    def borrowed_test(self, stratum: Stratum) -> SptRecord:
        """The test nearest the layer's middle, from a layer of the same group if there is one."""
        group = stratum.layer.group
        alike = [test for other in self.strata if group and other.layer.group == group for test in other.tests]
        candidates = alike or self.boring.spt
        if not candidates:
            message = _("The log has no penetration test. Give the N of {layer}.", layer=stratum.name)
            raise InputError.at(stratum.path("n_value"), message)
        middle_m = (stratum.top_m + stratum.bottom_m) / 2
        return min(candidates, key=lambda test: (round(abs(test.middle_m - middle_m), 6), test.depth_m))

    def n_steps(self, top_m: float, bottom_m: float) -> list[NStep]:
        """The step profile cut to a window. A window that starts above the ground starts at the surface."""
        return [
            self._step(max(upper_m, top_m), min(lower_m, bottom_m), stratum, tests)
            for stratum in self.strata_between(top_m, bottom_m)
            for upper_m, lower_m, tests in _reaches(stratum)
            if min(lower_m, bottom_m) - max(upper_m, top_m) > DEPTH_TOLERANCE_M
        ]

    def n_step_at(self, depth_m: float) -> NStep:
        stratum = self.stratum_at(depth_m)
        reaches = _reaches(stratum)
        top_m, bottom_m, tests = next((each for each in reaches if each[1] > depth_m + DEPTH_TOLERANCE_M), reaches[-1])
        return self._step(top_m, bottom_m, stratum, tests)

    def _step(self, top_m: float, bottom_m: float, stratum: Stratum, tests: list[SptRecord]) -> NStep:
        n_value = fmean([self.test_n(test) for test in tests]) if tests else self.layer_n(stratum)
        return NStep(top_m, bottom_m, n_value, stratum, tuple(tests))


def _reaches(stratum: Stratum) -> list[tuple[float, float, list[SptRecord]]]:
    """The top and bottom of each step, and the tests that govern it: none where the layer's own N holds."""
    if stratum.layer.n_value is not None or not stratum.tests:
        return [(stratum.top_m, stratum.bottom_m, [])]
    by_depth: defaultdict[float, list[SptRecord]] = defaultdict(list)
    for test in stratum.tests:
        by_depth[test.middle_m].append(test)
    edges_m = [stratum.top_m, *((upper + lower) / 2 for upper, lower in pairwise(by_depth)), stratum.bottom_m]
    return list(zip(edges_m, edges_m[1:], by_depth.values(), strict=False))
