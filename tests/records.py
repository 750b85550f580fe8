"""Small stored records for tests, made the way that the product makes them."""

from calculations.jobs import queue, runner
from calculations.models import Calculation
from foundations import editing
from foundations.models import Boring, Member, Pile, PileType, User

PASSWORD = "a long test password"

LOG = {
    "name": "B-1",
    "ground_elevation_m": 2.0,
    "groundwater_depth_m": 1.5,
    "layers": [
        {"bottom_m": 2.0, "soil": "fill", "n_value": 4, "unit_weight_kn_m3": 18},
        {"bottom_m": 18.0, "soil": "clay", "n_value": 3, "qu_kpa": 55, "unit_weight_kn_m3": 16},
        {"bottom_m": 30.0, "soil": "sand", "n_value": 45, "unit_weight_kn_m3": 19},
    ],
}
MAKE = {
    "construction": "driven",
    "sections": [{"length_m": 22, "material": "steel", "diameter_m": 0.6, "wall_m": 0.012}],
}


def make_user(username, project=None, role=None):
    user = User.objects.create_user(username, f"{username}@example.org", PASSWORD)
    if project:
        Member.objects.create(project=project, user=user, role=role or username)
    return user


def saved(record, actor):
    editing.save(record, actor)
    return record


def make_boring(project, actor, **changes):
    return saved(Boring(project=project, log={**LOG, **changes}), actor)


def make_pile_type(project, actor, name="SP600", **changes):
    return saved(PileType(project=project, name=name, make={**MAKE, **changes}), actor)


def make_pile(pile_type, boring, actor, mark="P-1", **fields):
    return saved(Pile(project=pile_type.project, pile_type=pile_type, boring=boring, mark=mark, **fields), actor)


def run(calculation, actor):
    """Save and compute. A test's transaction never commits, so the bell would not ring."""
    runner.run(queue.save_and_run(calculation, actor).pk)
    return Calculation.objects.get(pk=calculation.pk)


def make_calculation(pile, actor, method="load-transfer", **options):
    return run(Calculation(project=pile.project, pile=pile, method=method, options=options), actor)


def make_grid(pile_type, boring, count, spacing_m=6.0, columns=10, first=0, **fields):
    """Piles P-1, P-2 and so on in rows, written at once."""
    fields = {"project": pile_type.project, "pile_type": pile_type, "boring": boring, "head_load_kn": 900} | fields
    return Pile.objects.bulk_create(
        Pile(mark=f"P-{index + 1}", x_m=spacing_m * (index % columns), y_m=spacing_m * (index // columns), **fields)
        for index in range(first, first + count)
    )
