"""Sets up a site with PILES piles, none computed, and prints its engineer's token: `python -m ... PILES`.

Half way down the list stand a calculation that ends a batch and one that waits at the gate.
"""

import sys

from foundations.config import start_django


def main(pile_count):
    start_django()
    from django.db import transaction

    from calculations.models import Calculation
    from foundations import editing
    from foundations.models import ApiToken
    from foundations.operations.database import upgrade
    from tests import records

    upgrade()
    with transaction.atomic():
        engineer = records.make_user("engineer")
        project = editing.create_project(engineer, {"name": "Warehouse"})
        boring, pile_type = records.make_boring(project, engineer), records.make_pile_type(project, engineer)
        for number in range(pile_count):
            pile = records.make_pile(pile_type, boring, engineer, f"P-{number}", head_load_kn=500 + number)
            editing.save(Calculation(project=project, pile=pile, method="load-transfer"), engineer)
            for manner in ("pause", "gate") if number == pile_count // 2 else ():
                editing.save(Calculation(project=project, method="held", options={"manner": manner}), engineer)
    print(ApiToken.issue(engineer))


if __name__ == "__main__":
    main(int(sys.argv[1]))
