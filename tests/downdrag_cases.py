"""Small downdrag cases: a 40 m steel pipe in one clay."""

import math

LENGTH_M, DIAMETER_M = 40.0, 0.6
PERIMETER_M, TIP_AREA_M2 = math.pi * DIAMETER_M, math.pi * DIAMETER_M**2 / 4
PIPE_AREA_M2 = math.pi * (DIAMETER_M - 0.01) * 0.01


def pipe(**section):
    made = {"length_m": LENGTH_M, "material": "steel", "diameter_m": DIAMETER_M, "wall_m": 0.01}
    return {"construction": "driven", "sections": [made | section]}


def clay(**layer):
    """fm is 40 kPa, and the effective unit weight 6 kN/m³."""
    made = {"bottom_m": 60, "soil": "clay", "qu_kpa": 80, "n_value": 20, "unit_weight_kn_m3": 15.80665}
    return {"groundwater_depth_m": 0, "layers": [{k: v for k, v in (made | layer).items() if v is not None}]}


def linear_settlement(surface_mm, bottom_m=LENGTH_M):
    points = [{"depth_m": 0, "settlement_mm": surface_mm}, {"depth_m": bottom_m, "settlement_mm": 0}]
    return {"kind": "table", "points": points}


def downdrag(method, pile=None, boring=None, **options):
    return {"method": f"downdrag-{method}", "boring": boring or clay(), "pile": pile or pipe(), "options": options}


def settling(method, surface_mm=100, bottom_m=LENGTH_M, **rest):
    """The same settlement in the words of any of the four methods."""
    if method == "layered":
        return downdrag(method, ground_settlement=linear_settlement(surface_mm, bottom_m), **rest)
    if method == "upper-bounds":
        return downdrag(method, settling_bottom_m=bottom_m, **rest)
    return downdrag(method, surface_settlement_mm=surface_mm, **rest)
