"""Four invented logs of a reclaimed bay shore: soft clay over a dense sand that dips towards the east."""

import random
from typing import Any

# Name, x and y in m, ground elevation in m, and the bottoms of the layers below.
HOLES = (
    ("No. 1", -3.0, -3.0, 3.2, (2.4, 6.1, 19.5, 24.8, 28.6, 37.5, 45.0)),
    ("No. 2", 48.0, -6.0, 3.0, (2.8, 5.6, 21.2, 27.0, 30.4, 38.8, 45.0)),
    ("No. 3", -2.0, 35.0, 3.3, (2.1, 6.6, 19.0, 24.1, 28.2, 37.0, 45.0)),
    ("No. 4", 47.0, 36.0, 3.1, (2.6, 5.9, 20.6, 26.5, 29.9, 38.2, 45.0)),
)
# What each layer is, and its blow count at the top and at the bottom.
LAYERS: tuple[tuple[dict[str, Any], float, float], ...] = (
    ({"description": "埋土", "soil": "fill", "unit_weight_kn_m3": 18.0}, 5, 4),
    ({"description": "シルト混り細砂", "soil": "sand", "unit_weight_kn_m3": 18.0}, 7, 10),
    (
        {
            "description": "シルト質粘土",
            "soil": "clay",
            "unit_weight_kn_m3": 15.4,
            "qu_kpa": 52,
            "mv_m2_kn": 6.0e-4,
            "cv_m2_day": 0.015,
        },
        0.3,
        2,
    ),
    (
        {
            "description": "砂質シルト",
            "soil": "silt",
            "unit_weight_kn_m3": 17.0,
            "qu_kpa": 110,
            "mv_m2_kn": 1.5e-4,
            "cv_m2_day": 0.06,
        },
        4,
        8,
    ),
    ({"description": "細砂", "soil": "sand", "unit_weight_kn_m3": 18.5}, 17, 27),
    ({"description": "礫混り中砂", "soil": "sand", "unit_weight_kn_m3": 19.5}, 46, 58),
    ({"description": "砂礫", "soil": "gravel", "unit_weight_kn_m3": 20.5}, 62, 85),
)
MOST_BLOWS = 50  # the test stops here, and the penetration is noted


def logs() -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "x_m": x_m,
            "y_m": y_m,
            "ground_elevation_m": elevation_m,
            "groundwater_depth_m": round(elevation_m - 1.4, 1),
            "layers": [{**layer[0], "bottom_m": bottom_m} for layer, bottom_m in zip(LAYERS, bottoms_m, strict=True)],
            "spt": _tests(bottoms_m, random.Random(name)),
        }
        for name, x_m, y_m, elevation_m, bottoms_m in HOLES
    ]


def _tests(bottoms_m: tuple[float, ...], scatter: random.Random) -> list[dict[str, float]]:
    tests = []
    for metre in range(1, int(bottoms_m[-1])):
        index = sum(bottom_m <= metre + 0.3 for bottom_m in bottoms_m)
        top_m, (_layer, top_n, bottom_n) = (0.0, *bottoms_m)[index], LAYERS[index]
        trend = top_n + (bottom_n - top_n) * (metre + 0.3 - top_m) / (bottoms_m[index] - top_m)
        n_value = round(trend * scatter.uniform(0.88, 1.12))
        penetration_mm = round(300 * MOST_BLOWS / n_value, -1) if n_value > MOST_BLOWS else 300
        tests.append({"depth_m": metre + 0.15, "blows": min(n_value, MOST_BLOWS), "penetration_mm": penetration_mm})
    return tests
