from django.http import HttpResponsePermanentRedirect
from django.middleware.common import CommonMiddleware


class RedirectThatKeepsTheMethod(HttpResponsePermanentRedirect):
    status_code = 308


class AppendSlashMiddleware(CommonMiddleware):
    """After Django's own 301, a client repeats a POST as a GET, and takes the list for its success."""

    response_redirect_class = RedirectThatKeepsTheMethod
