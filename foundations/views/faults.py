"""Answers to requests that no view could serve. They use no database, which may be what is at fault."""

import sys

from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from foundations.operations.logs import request_id

API_PREFIX = "/api/"


def fault_response(request: HttpRequest, status: int, title: str, message: str) -> HttpResponse:
    if request.path_info.startswith(API_PREFIX):
        return JsonResponse({"errors": [{"path": "", "message": message}]}, status=status)
    context = {"title": title, "message": message, "request_id": request_id(request)}
    return HttpResponse(render_to_string("fault.html", context), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return fault_response(request, 413, _("Too large"), _("The request holds too many fields, files or bytes."))
    if isinstance(exception, DisallowedHost):
        message = _("The site does not answer to this host name. Add it to FOUNDATIONS_ALLOWED_HOSTS on the server.")
        return fault_response(request, 400, _("Bad request"), message)
    return fault_response(request, 400, _("Bad request"), _("The request is malformed."))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _(
        "Nothing was saved, as the form is out of date or the browser blocks cookies. "
        "Go back, copy what you typed, and load the page again."
    )
    return fault_response(request, 403, _("The form has expired"), message)


def server_error(request: HttpRequest) -> HttpResponse:
    if isinstance(sys.exception(), OperationalError):
        message = _("The database is busy or cannot be reached. Try again in a minute.")
        return fault_response(request, 503, _("Not available"), message)
    message = _("The request met a fault in the program. The server's log has the details.")
    return fault_response(request, 500, _("Something went wrong"), message)
