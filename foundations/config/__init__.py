"""Settings, routes and entry points: the only place that knows both apps."""

import os


def use_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "foundations.config.settings")


def start_django() -> None:
    """For commands, which import models only after this."""
    import django

    use_settings()
    django.setup()
