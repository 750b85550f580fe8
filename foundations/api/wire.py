"""How requests are read, and how answers are paged and sent."""

from collections.abc import Iterable, Mapping
from typing import IO, Any

from django.conf import settings
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from foundations.api.errors import TooLarge
from foundations.domain.errors import InputError
from foundations.domain.json_input import read_json
from foundations.domain.text import _
from foundations.models import User


class BoundedJsonParser(BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        limit_bytes = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        refuse_above(parser_context["request"], limit_bytes)
        return read_json(stream.read(limit_bytes))


class JsonUnlessAFile(DefaultContentNegotiation):
    """Errors are JSON whatever the client accepts, and a route that gives a file makes its own response."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


def refuse_above(request: Request, limit_bytes: int) -> None:
    """By the declared length, before anything is read. Django reads no further than that."""
    if request.stream is not None and int(request.META["CONTENT_LENGTH"]) > limit_bytes:
        raise TooLarge(limit_bytes)


def actor(request: Request) -> User:
    assert isinstance(request.user, User)
    return request.user


def body(request: Request) -> dict[str, Any]:
    """The request's JSON object. No body counts as an empty one."""
    if not isinstance(request.data, Mapping):
        raise InputError.at("", _("Must be an object."))
    return dict(request.data)


def wants_csv(request: Request) -> bool:
    """By `?format=`, or else by the Accept header."""
    asked = request.query_params.get("format")
    if asked not in (None, "json", "csv"):
        raise InputError.at("format", _("Must be one of: {expected}.", expected=["json", "csv"]))
    return asked == "csv" if asked else request.get_preferred_type(["application/json", "text/csv"]) == "text/csv"
