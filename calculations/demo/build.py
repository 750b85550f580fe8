"""Adds the demo through the same functions that the pages use."""

import secrets

from django.db import transaction

from calculations import review
from calculations.demo.papers import add_worked_cases
from calculations.demo.warehouse import add_warehouse
from calculations.jobs import runner
from foundations import editing
from foundations.models import Member, Project, Role, User

USERNAMES = ("engineer", "checker")
WAREHOUSE = {
    "name": "Demo: bayside warehouse",
    "description": "An invented site on soft clay under new fill. One pile fails a check.\n"
    "新しい盛土の下に軟弱な粘土がある架空の敷地です。1本の杭が照査でNGになります。",
}
PAPERS = {
    "name": "Demo: worked cases of Takahashi (1985)",
    "description": "Each label gives the figure that the paper prints. Switch to tf under your name to compare.\n"
    "各ラベルは論文に記載の値です。右上のユーザー名から表示単位をtfに切り替えると比較できます。",
}


@transaction.atomic
def ensure_demo() -> dict[str, str]:
    """Returns each new user's password, or nothing if one of the names is taken: the demo is added only once."""
    if User.objects.filter(username__in=USERNAMES).exists():
        return {}
    passwords = {username: secrets.token_urlsafe(9) for username in USERNAMES}
    # On an empty site someone must be able to manage accounts. On a site in use, a demo gains no such right.
    is_first = not User.objects.exists()
    engineer = User.objects.create_user("engineer", password=passwords["engineer"], is_superuser=is_first)
    checker = User.objects.create_user("checker", password=passwords["checker"])
    warehouse, papers = (editing.create_project(engineer, settings) for settings in (WAREHOUSE, PAPERS))
    add_warehouse(warehouse, engineer)
    add_worked_cases(papers, engineer)
    for project in (warehouse, papers):
        Member.objects.create(project=project, user=checker, role=Role.CHECKER)
        for job in project.jobs.order_by("pk"):
            runner.run(job.pk)
    _review(warehouse, engineer, checker)
    return passwords


def _review(project: Project, engineer: User, checker: User) -> None:
    def ids(prefix: str) -> list[int]:
        return list(project.calculations.filter(pile__mark__startswith=prefix).values_list("pk", flat=True))

    review.approve(review.submit(project, engineer, ids("Dock"), title="Loading dock"), checker)
    review.submit(project, engineer, ids("A-"), title="Grid line A", note="The piles to be built first.")
