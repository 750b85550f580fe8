"""The log: one JSON object a line, each with the id of the request that it belongs to."""

import json
import logging
import re
import time
import uuid
from collections.abc import Callable
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from django.http import HttpRequest, HttpResponse

ID_HEADER = "X-Request-ID"
SECRET_ROUTE_PARTS = ("secret", "token")

logger = logging.getLogger("foundations.requests")
_current_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)
_PLAIN_ID = re.compile(r"[A-Za-z0-9_.-]{8,64}")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": record.getMessage(),
            **getattr(record, "details", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        # Django logs some responses after the last middleware, and then hands over the request itself.
        request = _current_request.get() or getattr(record, "request", None)
        if not isinstance(request, HttpRequest):
            return json.dumps(line)
        text = json.dumps(line | {"request_id": request_id(request)})
        for secret in _secrets_in_path(request):
            text = text.replace(f"/{json.dumps(secret)[1:-1]}/", "/[secret]/")
        return text


class RequestLogMiddleware:
    """Takes a proxy's request id, or makes one, and sends it back with the response."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        offered = request.headers.get(ID_HEADER, "")
        request.META["request_id"] = offered if _PLAIN_ID.fullmatch(offered) else uuid.uuid4().hex
        outer, started_s = _current_request.set(request), time.monotonic()
        try:
            response = self.get_response(request)
            response[ID_HEADER] = request_id(request)
            _log(request, response.status_code, time.monotonic() - started_s)
            return response
        finally:
            _current_request.reset(outer)


def request_id(request: HttpRequest) -> str:
    return str(request.META.get("request_id", ""))


def _log(request: HttpRequest, status: int, duration_s: float) -> None:
    is_routine = request.path_info == "/healthz" or request.path_info.startswith("/static/")
    level = logging.WARNING if status >= 400 else logging.DEBUG if is_routine else logging.INFO
    if not logger.isEnabledFor(level):
        return
    details = {
        "method": request.method,
        "path": request.path,
        "status": status,
        "duration_ms": round(duration_s * 1000),
        "client": request.META.get("REMOTE_ADDR"),
        "user": getattr(_known_user(request), "pk", None),
    }
    logger.log(level, "%s %s %s", request.method, request.path, status, extra={"details": details})


def _known_user(request: HttpRequest) -> object:
    """Without a query: the request may have failed because the database is down."""
    user = vars(request).get("user")
    return getattr(user, "_wrapped", user)


def _secrets_in_path(request: HttpRequest) -> list[str]:
    parts = request.resolver_match.kwargs if request.resolver_match else {}
    return [str(parts[name]) for name in SECRET_ROUTE_PARTS if name in parts]
