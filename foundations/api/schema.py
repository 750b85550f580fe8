"""`schema/` and `docs/`. They tell nothing of any project, so they need no token."""

import hashlib
import json
from functools import cache

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import translation
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import etag
from drf_spectacular.generators import SchemaGenerator

from foundations.api.errors import only_get


@cache
def openapi_text() -> str:
    with translation.override("en"):
        document = SchemaGenerator().get_schema(request=None, public=True)  # type: ignore[no-untyped-call]
        return json.dumps(document, indent=1, ensure_ascii=False, default=str) + "\n"


@login_not_required
@csrf_exempt
@only_get
@etag(lambda request: hashlib.sha256(openapi_text().encode()).hexdigest())
def schema(request: HttpRequest) -> HttpResponse:
    return HttpResponse(openapi_text(), "application/json")


@login_not_required
@csrf_exempt
@only_get
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")


urlpatterns = [path("schema/", schema, name="schema"), path("docs/", docs, name="docs")]
