"""Settings, routes and entry points: the only place that knows both apps."""

import os

from foundations.commands import CommandError


def use_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "foundations.config.settings")


def start_django() -> None:
    """For commands, which import models only after this."""
    import django
    from django.core.exceptions import ImproperlyConfigured

    use_settings()
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise CommandError(error) from None
