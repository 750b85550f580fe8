"""The routes under a submission that a checker reads: its items, what needs attention, changes, and recomputing."""

from typing import Annotated, Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from calculations import comments, standing
from calculations.api.comments import CommentInput, ThreadSerializer
from calculations.methods.core.result import Scalar
from calculations.models import Revision, Submission, SubmittedRevision
from calculations.presentation.differences import Difference, differences
from calculations.presentation.input_changes import input_pairs
from calculations.recompute import recompute
from calculations.review import MOST_CALCULATIONS
from foundations import __version__
from foundations.access import Right, require
from foundations.api.base import Routes
from foundations.api.errors import Error
from foundations.api.typed import gives, takes
from foundations.api.wire import body
from foundations.domain.schema import Model
from foundations.domain.text import Text

Position = Annotated[int, Field(strict=True, ge=1, le=MOST_CALCULATIONS)]


class RecomputeInput(Model):
    first: Position = 1
    last: Position | None = None


class ValueChange(TypedDict):
    path: str
    label: str
    unit: str
    old: Scalar
    new: Scalar


class ItemChanges(TypedDict):
    """Empty where the calculation is submitted for the first time. Inputs are given as they read on a page."""

    earlier_revision: int | None
    revision: int
    inputs: list[ValueChange]
    results: list[ValueChange]


class RecomputedItem(TypedDict):
    position: int
    revision: int
    agrees: bool
    differences: list[ValueChange]
    errors: list[Error]


class Recomputed(TypedDict):
    """While `next` is not null, ask again with it as `first`."""

    engine_version: str
    items: list[RecomputedItem]
    next: int | None


class AttentionPoint(TypedDict):
    """`kind` is failed, warning, overridden, assumed or confirm. `varies`: the text has other values in some items."""

    kind: str
    text: str
    varies: bool
    value: float | None
    unit: str
    positions: list[int]


class SubmittedItemSerializer(serializers.ModelSerializer[SubmittedRevision]):
    earlier_revision = serializers.IntegerField(source="earlier_revision_id", read_only=True, allow_null=True)
    sha256 = serializers.CharField(source="revision.sha256", read_only=True)
    passed = serializers.BooleanField(source="revision.passed", read_only=True, allow_null=True)
    ratio = serializers.FloatField(source="revision.ratio", read_only=True, allow_null=True)

    class Meta:
        model = SubmittedRevision
        fields = read_only_fields = (
            "position",
            "calculation",
            "revision",
            "earlier_revision",
            "sha256",
            "passed",
            "ratio",
        )


class SubmittedWorkRoutes(Routes):
    changes_nothing = False

    def permitted(self, right: Right) -> Submission:
        """The role is checked before the body is read."""
        submission: Submission = self.get_object()
        require(self.actor, submission.project, right)
        return submission

    @extend_schema(responses=SubmittedItemSerializer(many=True), filters=False)
    @action(["GET"], detail=True)
    def items(self, request: Request, pk: int) -> Response:
        """Its calculations, in order."""
        page = self.paginate_queryset(standing.items_of(self.get_object()))
        return self.get_paginated_response(SubmittedItemSerializer(page, many=True).data)

    @extend_schema(responses=gives(list[AttentionPoint]))
    @action(["GET"], detail=True)
    def attention(self, request: Request, pk: int) -> Response:
        """Failed checks, warnings, and overridden, assumed and unconfirmed values, with the items that have each."""
        return Response(
            [
                {key: group[key] for key in AttentionPoint.__annotations__}
                | {"text": _said(Text.from_data(group["text"]))}
                for group in self.get_object().content["attention"]
            ]
        )

    @extend_schema(operation_id="submissions_item_changes", responses=gives(ItemChanges))
    @action(["GET"], detail=True, url_path="items/<int:position>/changes")
    def changes(self, request: Request, pk: int, position: int) -> Response:
        """What has changed in one calculation since it was last submitted."""
        item: Any = get_object_or_404(standing.items_of(self.get_object()), position=position)
        new = item.revision
        old = Revision.objects.filter(pk=item.earlier_revision_id).first() or new
        inputs = [
            ValueChange(path=pair.path, label=pair.label, unit=pair.unit, old=pair.old or None, new=pair.new or None)
            for pair in input_pairs(old.case, new.case, gettext)
            if pair.is_change
        ]
        results = _value_changes(differences(old.result, new.result))
        return Response(
            ItemChanges(earlier_revision=item.earlier_revision_id, revision=new.pk, inputs=inputs, results=results)
        )

    @extend_schema(request=takes(RecomputeInput), responses=gives(Recomputed))
    @action(["POST"], detail=True, changes_nothing=True)
    def recompute(self, request: Request, pk: int) -> Response:
        """Run the stored cases again, as many as fit into one request, and report any difference. Stores nothing."""
        submission, given = self.permitted(Right.COMMENT), RecomputeInput.parse(body(request))
        batch = recompute(submission, self.actor, given.first, given.last)
        items = [
            RecomputedItem(
                position=outcome.item.position,
                revision=outcome.item.revision_id,
                agrees=outcome.agrees,
                differences=_value_changes(outcome.differences),
                errors=[Error(path=each.path, message=_said(each.message)) for each in outcome.refusal],
            )
            for outcome in batch.outcomes
        ]
        return Response(Recomputed(engine_version=__version__, items=items, next=batch.next_position))

    @extend_schema(responses=ThreadSerializer(many=True), filters=False)
    @action(["GET"], detail=True, url_path="comments", url_name="comments")
    def threads(self, request: Request, pk: int) -> Response:
        """Its comments, with those left open on an earlier attempt."""
        page = self.paginate_queryset(standing.threads(self.get_object()).prefetch_related("replies"))
        return self.get_paginated_response(ThreadSerializer(page, many=True).data)

    @extend_schema(request=takes(CommentInput), responses={201: ThreadSerializer})
    @threads.mapping.post
    def comment(self, request: Request, pk: int) -> Response:
        """Comment on the submission, on one of its revisions, or on a line of that revision's working."""
        submission, given = self.permitted(Right.COMMENT), CommentInput.parse(body(request))
        thread = comments.add(submission, self.actor, given.text, revision_id=given.revision, step=given.step)
        return Response(ThreadSerializer(thread).data, 201)


def _value_changes(found: list[Difference]) -> list[ValueChange]:
    return [
        ValueChange(path=each.path, label=_said(each.label), unit=each.unit, old=_said(each.old), new=_said(each.new))
        for each in found
    ]


def _said(value: Any) -> Any:
    return value.translated(gettext) if isinstance(value, Text) else value
