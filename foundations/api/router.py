from collections.abc import Iterable
from importlib import import_module
from typing import Any

from django.urls import URLPattern, URLResolver
from rest_framework.routers import Route, SimpleRouter


class Router(SimpleRouter):
    def _get_dynamic_route(self, route: Any, action: Any) -> Route:
        """A route that names a file, such as `report.pdf`, has no trailing slash."""
        found: Route = super()._get_dynamic_route(route, action)
        return found._replace(url=found.url.replace("{trailing_slash}", "")) if "." in action.url_path else found


def api_urls(module_names: Iterable[str]) -> list[URLPattern | URLResolver]:
    """From each module's `ROUTES` (prefix to viewset) and `urlpatterns`. Names are such as `api:piles-detail`."""
    router = Router(use_regex_path=False)
    plain: list[URLPattern] = []
    for module in map(import_module, module_names):
        for prefix, routes in getattr(module, "ROUTES", {}).items():
            router.register(prefix, routes, basename=prefix.rsplit("/", 1)[-1])
        plain += getattr(module, "urlpatterns", [])
    return [*plain, *router.urls]
