"""Every error under /api/ has one shape: {"errors": [{"path", "message"}]}."""

from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views import defaults
from rest_framework import exceptions, status
from rest_framework.response import Response
from typing_extensions import TypedDict

from foundations.domain.errors import ConflictError, InputError
from foundations.editing import StaleEditError

API_PREFIX = "/api/"


class Error(TypedDict):
    """`path` names the field, such as `boring.layers[2].qu_kpa`. It is empty when no one field is at fault."""

    path: str
    message: str


class Errors(TypedDict):
    errors: list[Error]


class TooLarge(exceptions.APIException):
    status_code = status.HTTP_413_REQUEST_ENTITY_TOO_LARGE

    def __init__(self, limit_bytes: int) -> None:
        super().__init__(_("The request is larger than %(limit)d MB.") % {"limit": limit_bytes // 2**20})


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """Anything else is a fault, which Django logs and `faults.server_error` answers."""
    if isinstance(error, InputError):
        codes = {StaleEditError: status.HTTP_412_PRECONDITION_FAILED, ConflictError: status.HTTP_409_CONFLICT}
        code = next((code for kind, code in codes.items() if isinstance(error, kind)), status.HTTP_400_BAD_REQUEST)
        return Response(_errors((p.path, p.message.translated(_)) for p in error.problems), code)
    if isinstance(error, Http404):
        error = exceptions.NotFound(_not_found_message())
    elif isinstance(error, PermissionDenied):
        error = exceptions.PermissionDenied(str(error) or None)
    elif isinstance(error, RequestDataTooBig):
        return Response(_errors([("", _("The request is too large."))]), status.HTTP_413_REQUEST_ENTITY_TOO_LARGE)
    elif isinstance(error, SuspiciousOperation):
        error = exceptions.ParseError()
    if not isinstance(error, exceptions.APIException):
        return None
    response = Response(_errors(_flatten(error.detail, "")), error.status_code)
    if challenge := getattr(error, "auth_header", None):
        response["WWW-Authenticate"] = challenge
    if wait_s := getattr(error, "wait", None):
        response["Retry-After"] = str(wait_s)
    return response


def only_get(view: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """For a view under /api/ that is not DRF's."""

    @wraps(view)
    def guarded(request: HttpRequest) -> HttpResponse:
        if request.method in ("GET", "HEAD"):
            return view(request)
        message = str(exceptions.MethodNotAllowed(str(request.method)))
        return JsonResponse(_errors([("", message)]), status=405, headers={"Allow": "GET, HEAD"})

    return guarded


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _outside_a_view(request, 404, _not_found_message()) or defaults.page_not_found(request, exception)


def _not_found_message() -> str:
    return _("There is no such thing, or it belongs to a project that you are not in.")


def _outside_a_view(request: HttpRequest, code: int, message: str) -> HttpResponse | None:
    return JsonResponse(_errors([("", message)]), status=code) if request.path_info.startswith(API_PREFIX) else None


def _errors(problems: Iterable[tuple[str, str]]) -> Errors:
    return {"errors": [{"path": _encodable(path), "message": _encodable(message)} for path, message in problems]}


def _encodable(text: str) -> str:
    """An error may quote input that is not valid Unicode."""
    return text.encode(errors="replace").decode()


def _flatten(detail: Any, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _flatten(inner, f"{path}.{key}" if path else str(key))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _flatten(inner, path)
    else:
        yield path, str(detail)
