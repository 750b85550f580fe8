"""The worked cases of the papers, as a project."""

from calculations.jobs import queue
from calculations.models import Calculation
from foundations import editing
from foundations.models import Boring, Pile, PileType, Project, User

# Takahashi (1985): place and section, length in m, diameter in m, qu in kPa, N at the tip, settlement in mm, and the
# greatest force that he prints, in tf.
FIELD_PILES = (
    ("Koto cE43 (§6.1a)", 43, 0.6096, 98.066, 20, 123.5, 273),
    ("Koto cF31 (§6.1b)", 31, 0.6096, 78.453, 2, 101, 110.9),
    ("Shimizu (§6.2)", 37, 0.7112, 98.066, 35, 62, 313),
    ("Ogishima (§6.3)", 60, 0.7112, 58.84, 45, 136, 358),
    ("Ogishima, strength gain (§6.3)", 60, 0.7112, 111.796, 45, 136, 618),
    ("Joban SP-1 (§6.4a)", 55, 0.8, 78.453, 35, 34, 328),
    ("Joban SP-2, N 30 (§6.4b)", 54, 0.8, 78.453, 30, 858, 492),
    ("Joban SP-2, N 20 (§6.4b)", 54, 0.8, 78.453, 20, 858, 417),
    ("Joban SP-3 (§6.4c)", 53, 0.8, 78.453, 20, 858, 412),
    ("Daikoku (§6.5)", 60, 0.9144, 137.293, 50, 800, 1088),
    ("Onahama, N 10 (table 5.3)", 36.24, 0.508, 78.453, 10, 23, 63),
    ("Onahama, N 20 (table 5.3)", 36.24, 0.508, 78.453, 20, 23, 83),
    ("Onahama, N 50 (table 5.3)", 36.24, 0.508, 78.453, 50, 23, 123),
)
WALL_M = 0.0095  # the method takes the pile as rigid, so the wall changes no force
MODEL_TANK = {
    "name": "Model tank (§10.2a)",
    "layers": [{"bottom_m": 1.13, "soil": "clay", "mv_m2_kn": 0.015296, "cv_m2_day": 0.00398}],
}


def add_worked_cases(project: Project, engineer: User) -> None:
    types: dict[str, PileType] = {}
    calculations = []
    for mark, length_m, diameter_m, qu_kpa, tip_n, settlement_mm, printed_tf in FIELD_PILES:
        name = f"φ{diameter_m * 1000:g} × {length_m:g} m"
        if name not in types:
            section = {"length_m": length_m, "material": "steel", "diameter_m": diameter_m, "wall_m": WALL_M}
            types[name] = PileType(project=project, name=name, make={"construction": "driven", "sections": [section]})
            editing.save(types[name], engineer)
        pile = Pile(project=project, mark=mark, pile_type=types[name])
        editing.save(pile, engineer)
        options = {"qu_kpa": qu_kpa, "tip_n": tip_n, "surface_settlement_mm": settlement_mm, "design_rule": "none"}
        label = f"printed: {printed_tf:g} tf"
        calculations.append(Calculation(pile=pile, method="downdrag-takahashi", options=options, label=label))
    tank = Boring(project=project, log=MODEL_TANK)
    editing.save(tank, engineer)
    load = {"surcharge_kpa": 9.807, "days": 15.8}
    calculations.append(
        Calculation(boring=tank, method="consolidation", options=load, label="printed: 169 mm in the end")
    )
    for calculation in calculations:
        calculation.project = project
        editing.save(calculation, engineer)
    queue.queue(project, engineer, [calculation.pk for calculation in calculations])
