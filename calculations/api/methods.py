"""`methods/` and `evaluate/`: the calculator, which stores nothing."""

from functools import cache
from typing import Any

from django.http import Http404
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.api.case_types import any_case
from calculations.api.slow_cases import evaluate_slow
from calculations.methods import Result, all_methods, evaluate, get_method
from calculations.methods.core.method import Family, Method, Need
from calculations.methods.core.registry import parse_case
from foundations.api.base import Routes
from foundations.api.typed import gives, json_field, takes
from foundations.api.wire import body
from foundations.domain.schema import Model


class MethodSerializer(serializers.Serializer[Method[Any]]):
    name = serializers.CharField()
    title = serializers.SerializerMethodField()
    purpose = serializers.SerializerMethodField()
    family = json_field(Family)
    sources = serializers.SerializerMethodField()
    boring = json_field(Need)
    pile = json_field(Need)
    slow = serializers.BooleanField(help_text="May take seconds.")
    options_schema = serializers.SerializerMethodField(help_text="The JSON Schema of the case's `options`.")

    def get_title(self, method: Method[Any]) -> str:
        return method.title.translated(gettext)

    def get_purpose(self, method: Method[Any]) -> str:
        return method.purpose.translated(gettext)

    def get_sources(self, method: Method[Any]) -> list[str]:
        return [source.citation for source in method.sources]

    def get_options_schema(self, method: Method[Any]) -> dict[str, Any]:
        return _options_schema(method.name)


@cache
def _options_schema(method_name: str) -> dict[str, Any]:
    options: type[Model] = get_method(method_name).options
    return options.model_json_schema()


class MethodRoutes(Routes):
    """The calculation methods, with their sources and options."""

    serializer_class = MethodSerializer
    filter_backends = ()
    lookup_field = "name"
    lookup_value_converter = "slug"

    def list(self, request: Request) -> Response:
        methods: Any = tuple(all_methods().values())
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(methods), many=True).data)

    def retrieve(self, request: Request, name: str) -> Response:
        if name not in all_methods():
            raise Http404
        return Response(self.get_serializer(all_methods()[name]).data)


class EvaluateRoutes(Routes):
    changes_nothing = True

    @extend_schema(operation_id="evaluate", request=takes(any_case()), responses=gives(Result))
    def create(self, request: Request) -> Response:
        """Compute a case and store nothing. While the server is busy with slow methods, another is answered 429."""
        case = parse_case(body(request))
        return Response(evaluate_slow(case) if get_method(case.method).slow else evaluate(case))


ROUTES = {"methods": MethodRoutes, "evaluate": EvaluateRoutes}
