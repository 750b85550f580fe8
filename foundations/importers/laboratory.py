"""Laboratory results, averaged into the layers that the samples came from."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import fmean

from foundations.domain.boring import Layer, Sample
from foundations.domain.text import Text, _

_FILLED = ("qu_kpa", "unit_weight_kn_m3")
_WIDE_SCATTER = 3.0


def fill_layers(layers: Sequence[Layer], samples: Sequence[Sample], warn: Callable[[Text], None]) -> list[Layer]:
    """Give each layer that lacks them the mean qu and unit weight of the samples whose middle lies in it."""
    bottoms_m = [layer.bottom_m for layer in layers]
    found: dict[tuple[int, str], list[float]] = defaultdict(list)
    for sample in samples:
        middle_m = (sample.top_m + (sample.bottom_m or sample.top_m)) / 2
        index = bisect_right(bottoms_m, round(middle_m, 6))
        for key in _FILLED:
            if (value := getattr(sample, key)) is not None and index < len(layers):
                found[index, key].append(value)
    filled = list(layers)
    for (index, key), values in found.items():
        if getattr(layers[index], key) is not None:
            continue
        filled[index] = filled[index].model_copy(update={key: round(fmean(values), 2)})
        if key == "qu_kpa" and max(values) > _WIDE_SCATTER * min(values):
            warn(
                _(
                    "The samples of layer {number} give qu from {low} to {high} kPa. Their mean is taken.",
                    number=index + 1,
                    low=min(values),
                    high=max(values),
                )
            )
    return filled
