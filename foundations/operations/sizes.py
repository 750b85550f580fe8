"""How large a request may be. It is judged by its declared length, before any of it is read."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from foundations.importers.limits import MEGABYTE
from foundations.views.faults import fault_response

TOO_LARGE = 413


def limit_bytes(content_type: str) -> int:
    has_files = content_type.lower().startswith("multipart/form-data")
    return int(settings.MAX_UPLOAD_BYTES if has_files else settings.DATA_UPLOAD_MAX_MEMORY_SIZE)


class SizeLimitMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        declared, limit = str(request.META.get("CONTENT_LENGTH", "")), limit_bytes(request.content_type or "")
        if declared.isdecimal() and int(declared) > limit:
            message = _("The request is larger than %(limit)d MB.") % {"limit": limit // MEGABYTE}
            return fault_response(request, TOO_LARGE, _("Too large"), message)
        return self.get_response(request)
