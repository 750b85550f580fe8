"""Readings for tests of the stored measurements, made by the product's own solvers."""

import numpy as np

from calculations.cases import Cases
from calculations.methods import evaluate
from calculations.models import Calculation
from tests import records

SOILS = [("clay", 2), ("sand", 5), ("clay", 5), ("sand", 12), ("clay", 9), ("sand", 20)]
NODULAR = {"length_m": 12, "material": "phc", "diameter_m": 0.4, "wall_m": 0.065, "node_diameter_m": 0.5}
# P = S / (a + bS) with 1/a = 200 kN/mm and 1/b = 2000 kN.
HYPERBOLA = [(0, 0), (400, 2.5), (750, 6), (1000, 10), (1200, 15), (1500, 30), (1600, 40)]
# Terzaghi's table for 8 m of clay that drains both ways: cv = 0.02 m²/day, and mv = 0.0008 m²/kN under 40 kPa.
RECORD = {
    "points": [
        {"days": 800 * factor, "settlement_mm": 256 * degree}
        for degree, factor in [(0.3, 0.0707), (0.5, 0.1967), (0.7, 0.4029), (0.9, 0.8481)]
    ],
    "thickness_m": 8,
    "surcharge_kpa": 40,
}


def as_pasted(rows, header="Load (kN)\tSettlement (mm)"):
    return "\n".join([*filter(None, [header]), *("\t".join(map(str, row)) for row in rows)])


def make_nodular_pile(project, actor, mark="T-1", tip_n=15, **fields):
    layers = [{"bottom_m": 2 * (i + 1), "soil": soil, "n_value": n} for i, (soil, n) in enumerate(SOILS)]
    layers.append({"bottom_m": 30, "soil": "sand", "n_value": tip_n})
    boring = records.make_boring(project, actor, name=f"B {mark}", layers=layers)
    pile_type = records.make_pile_type(project, actor, f"Nodular {mark}", construction="prebored", sections=[NODULAR])
    return records.make_pile(pile_type, boring, actor, mark, **fields)


def computed(pile, method, **options):
    return evaluate(Cases().case(Calculation(project=pile.project, pile=pile, method=method, options=options)))


def gauge_readings(pile, softness=1):
    """The pile as Ito's curves have it. With `softness` 2, it has half their loads at each settlement."""
    ultimate_kn, points, gauges = computed(pile, "load-transfer")["summary"]["ultimate_load_kn"], [], []
    for number, share in enumerate((0.2, 0.4, 0.6, 0.75, 0.9, 1), start=1):
        solved = computed(pile, "load-transfer", head_load_kn=share * ultimate_kn)["profiles"]["pile"]
        load_kn, settlement_mm = share * ultimate_kn / softness, solved["settlement_mm"][0]
        points.append({"load_kn": round(load_kn, 1), "settlement_mm": round(settlement_mm, 3)})
        for depth_m in (2, 4, 6, 8, 10, 12):
            force_kn = np.interp(depth_m, solved["depth_m"], solved["axial_force_kn"]) / softness
            gauges.append({"point": number, "depth_m": depth_m, "force_kn": round(float(force_kn), 2)})
    return {"points": points, "gauges": gauges}


def make_instrumented_test(project, actor, mark="T-1", tip_n=15, **options):
    pile = make_nodular_pile(project, actor, mark, tip_n)
    return records.make_calculation(pile, actor, "instrumented-test", **gauge_readings(pile), **options)
