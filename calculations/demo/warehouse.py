"""An invented warehouse on the bay shore: 30 nodular piles under the building, and two batter piles under its dock."""

from itertools import product
from typing import Any

from calculations.demo.ground import logs
from calculations.jobs import queue
from calculations.models import Calculation
from calculations.site.run import run_site
from foundations import editing
from foundations.models import Boring, Pile, PileType, Project, User

COLUMNS, ROWS, SPAN_X_M, SPAN_Y_M = "ABCDEF", 5, 9.0, 8.0
LOADS_KN = (1800.0, 1250.0, 850.0)  # inside, on an edge, at a corner
CRANE_PILE, CRANE_LOAD_KN = "E-3", 2300.0  # too much for the section in the short term
SHORT_TERM_FACTOR = 1.6

_PHC = {"material": "phc", "diameter_m": 0.6, "wall_m": 0.09, "strength_kpa": 24_000}
NODULAR = {
    "construction": "prebored",
    "enlargement_ratio": 1.2,
    "enlarged_length_m": 2,
    "sections": [{**_PHC, "length_m": 21}, {**_PHC, "length_m": 10, "node_diameter_m": 0.8}],
}
_PIPE = {"material": "steel", "diameter_m": 0.7, "wall_m": 0.019, "strength_kpa": 235_000, "corrosion_mm": 1}
STEEL_PIPE = {"construction": "driven", "sections": [{**_PIPE, "length_m": 34}]}

FIFTY_YEARS_UNDER_FILL = {"kind": "consolidation", "surcharge_kpa": 20, "days": 18_250}
SITE_METHODS: dict[str, dict[str, Any]] = {
    "capacity": {"standard": "hyper-mega"},
    "load-transfer": {"settlement_limit_mm": 15},
    "downdrag-layered": {
        "ground_settlement": FIFTY_YEARS_UNDER_FILL,
        "tip_constants": "other-methods",
        "capacity_standard": "hyper-mega",
    },
}
# The site's options suit prebored piles, so the driven ones have their own.
DOCK_METHODS: dict[str, dict[str, Any]] = {
    "capacity": {},
    "downdrag-layered": {"ground_settlement": FIFTY_YEARS_UNDER_FILL},
    "downdrag-takahashi": {"surface_settlement_mm": 190, "settling_length_m": 27},
    "batter-takahashi": {"ground_settlement": FIFTY_YEARS_UNDER_FILL, "load_layer_m": 2.5, "drag_force_kn": 1600},
}


def add_warehouse(project: Project, engineer: User) -> None:
    borings = [Boring(project=project, log=log) for log in logs()]
    nodular = PileType(project=project, name="Nodular φ800-600", make=NODULAR)
    pipe = PileType(project=project, name="Steel pipe φ700", make=STEEL_PIPE)
    for record in (*borings, nodular, pipe):
        editing.save(record, engineer)
    dock = _dock_piles(pipe)
    for pile in (*_building_piles(nodular), *dock):
        pile.project = project
        editing.save(pile, engineer)  # each takes its nearest boring
    run_site(project, engineer, {"methods": SITE_METHODS})
    for pile, (method, options) in product(dock, DOCK_METHODS.items()):
        calculation = pile.calculations.filter(method=method).first() or Calculation(project=project, pile=pile)
        calculation.method, calculation.options = method, options
        queue.save_and_run(calculation, engineer)


def _building_piles(pile_type: PileType) -> list[Pile]:
    piles = []
    for (column, letter), row in product(enumerate(COLUMNS), range(ROWS)):
        mark, edges = f"{letter}-{row + 1}", (column in (0, len(COLUMNS) - 1)) + (row in (0, ROWS - 1))
        load_kn = CRANE_LOAD_KN if mark == CRANE_PILE else LOADS_KN[edges]
        loads = {"head_load_kn": load_kn, "short_term_load_kn": SHORT_TERM_FACTOR * load_kn}
        place = {"x_m": column * SPAN_X_M, "y_m": row * SPAN_Y_M, "head_depth_m": 1.5}
        piles.append(Pile(mark=mark, pile_type=pile_type, **place, **loads))
    return piles


def _dock_piles(pile_type: PileType) -> list[Pile]:
    return [
        Pile(mark=f"Dock-{number}", pile_type=pile_type, x_m=53.0, y_m=y_m, batter_deg=15, head_load_kn=600)
        for number, y_m in ((1, 8.0), (2, 24.0))
    ]
