from importlib import import_module

from django.apps import AppConfig


class FoundationsConfig(AppConfig):
    name = "foundations"

    def ready(self) -> None:
        import_module("foundations.config.celery")  # tasks bind to the configured app
