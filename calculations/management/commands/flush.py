from typing import Any

from django.core.management.commands import flush

from calculations.integrity import triggers


class Command(flush.Command):
    """Django's `flush`, which the triggers that guard history would otherwise refuse."""

    def handle(self, **options: Any) -> None:
        with triggers.lifted(options["database"]):
            super().handle(**options)
