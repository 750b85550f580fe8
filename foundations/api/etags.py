"""ETags. A record's is `"version-digest"`: If-None-Match compares all of it, and If-Match only the version.

So a finished job, which changes what a calculation shows but not what was typed, does not make an edit stale.
"""

import hashlib
import re

from django.http import HttpResponse, HttpResponseBase, HttpResponseNotModified
from django.utils.cache import patch_cache_control, patch_vary_headers
from django.utils.http import parse_etags
from rest_framework.request import Request
from rest_framework.response import Response

from foundations.domain.errors import Problem
from foundations.domain.text import _
from foundations.editing import StaleEditError

DIGEST_LENGTH = 20
_VERSIONED = re.compile(r'(?:W/)?"?([0-9]{1,9})(?:-[0-9a-f]+(?:-[a-z]+)?)?"?')  # a proxy may add `-gzip`


def version_to_match(request: Request, stored: int) -> int:
    """The version that the client started from, for `foundations.editing` to compare."""
    header = request.headers.get("If-Match", "*").strip()
    if header == "*":
        return stored
    versions = [int(found[1]) for tag in header.split(",") if (found := _VERSIONED.fullmatch(tag.strip()))]
    if not versions:
        raise StaleEditError([Problem("", _("If-Match must hold the ETag that came with the record."))])
    return stored if stored in versions else versions[0]


def with_etag(request: Request, response: HttpResponseBase) -> HttpResponseBase:
    if not isinstance(response, HttpResponse) or response.status_code not in (200, 201):
        return response
    version = None
    if isinstance(response, Response):
        response.render()
        version = response.data.get("version") if isinstance(response.data, dict) else None
    reads = request.method in ("GET", "HEAD")
    if not reads and version is None:
        return response
    digest = hashlib.sha256(response.content).hexdigest()[:DIGEST_LENGTH]
    etag = f'"{version}-{digest}"' if version else f'"{digest}"'
    held = {tag.removeprefix("W/") for tag in parse_etags(request.headers.get("If-None-Match", ""))}
    if reads and held & {etag, "*"}:
        response = HttpResponseNotModified()
    response["ETag"] = etag
    patch_cache_control(response, private=True, no_cache=True)
    patch_vary_headers(response, ["Accept", "Authorization"])
    return response
