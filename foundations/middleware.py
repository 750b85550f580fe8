"""Shows each page in its reader's language and time zone."""

from collections.abc import Callable
from functools import cache
from urllib.parse import unquote
from zoneinfo import available_timezones

from django.http import HttpRequest, HttpResponse
from django.utils import timezone, translation

# Set by the pages' script, since no request header tells the browser's zone.
TIME_ZONE_COOKIE = "time_zone"

time_zone_names = cache(available_timezones)


class PreferencesMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if language := getattr(request.user, "language", ""):
            translation.activate(language)
        zone = getattr(request.user, "time_zone", "") or unquote(request.COOKIES.get(TIME_ZONE_COOKIE, ""))
        with timezone.override(zone if zone in time_zone_names() else None):
            return self.get_response(request)
