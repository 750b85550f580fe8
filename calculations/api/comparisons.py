"""`piles/{id}/downdrag/` and `piles/{id}/springs/`: all methods for one question. They store nothing."""

from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from calculations.methods import Result
from calculations.presentation import comparisons
from foundations.api.base import Routes
from foundations.api.errors import Error
from foundations.api.typed import gives, takes
from foundations.api.wire import body
from foundations.models import Pile


class ComparedMethod(TypedDict):
    """`result` is null where the method refused, and `errors` says why."""

    label: str
    method: str
    options: dict[str, object]
    result: Result | None
    errors: list[Error]


class ComparedMethods(TypedDict):
    methods: list[ComparedMethod]


class ComparisonRoutes(Routes):
    changes_nothing = True

    @extend_schema(
        operation_id="piles_downdrag", request=takes(comparisons.DowndragAssumptions), responses=gives(ComparedMethods)
    )
    def downdrag(self, request: Request, pk: int) -> Response:
        """Every downdrag method on the same assumptions. Stores nothing."""
        pile, given = self._pile(pk), comparisons.DowndragAssumptions.parse(body(request))
        return _answer(comparisons.compare_downdrag(pile.with_its_ground(), pile.head_load_kn or 0.0, given))

    @extend_schema(operation_id="piles_springs", responses=gives(ComparedMethods))
    def springs(self, request: Request, pk: int) -> Response:
        """The head spring by every method."""
        pile = self._pile(pk)
        return _answer(comparisons.compare_springs(pile.with_its_ground(), pile.head_load_kn))

    def _pile(self, pk: int) -> Pile:
        pile: Pile = get_object_or_404(Pile.objects.visible_to(self.actor), pk=pk)
        return pile


def _answer(comparison: comparisons.Comparison) -> Response:
    methods = [
        ComparedMethod(
            label=each.label.translated(gettext),
            method=each.method,
            options=each.options,
            result=each.result,
            errors=[{"path": p.path, "message": p.message.translated(gettext)} for p in each.problems],
        )
        for each in comparison.contenders
    ]
    return Response(ComparedMethods(methods=methods))


urlpatterns = [
    path(f"piles/<int:pk>/{action}/", ComparisonRoutes.as_view({verb: action}, detail=True), name=f"piles-{action}")
    for verb, action in (("post", "downdrag"), ("get", "springs"))
]
