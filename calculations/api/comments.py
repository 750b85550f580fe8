"""`comments/`: answering and resolving. A comment is made under its submission."""

from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import comments
from calculations.models import Comment
from calculations.review import LONGEST_TEXT
from foundations.access import Right, require
from foundations.api.base import Id, RecordRoutes
from foundations.api.filters import FlagFilter, IdFilter, RecordFilters
from foundations.api.typed import takes
from foundations.api.wire import body
from foundations.domain.schema import Model, words
from foundations.domain.text import _


class ReplyInput(Model):
    text: str = words(_("Comment"), LONGEST_TEXT, min_length=1)


class CommentInput(ReplyInput):
    revision: Id | None = None
    step: int | None = Field(None, strict=True, ge=0, description="An index, from 0, into the result's `steps`.")


class ReplySerializer(serializers.ModelSerializer[Comment]):
    class Meta:
        model = Comment
        fields = read_only_fields = ("id", "text", "author_name", "created_at")


class ThreadSerializer(serializers.ModelSerializer[Comment]):
    is_open = serializers.BooleanField(read_only=True)
    replies = ReplySerializer(many=True, read_only=True)

    class Meta:
        model = Comment
        fields = read_only_fields = (
            *("id", "project", "submission", "revision", "step", "text", "author_name", "created_at"),
            *("is_open", "resolved_at", "resolver_name", "replies"),
        )


class CommentFilters(RecordFilters):
    submission = IdFilter("submission_id")
    is_open = FlagFilter("resolved_at", "isnull")


class CommentRoutes(RecordRoutes):
    """Comments with their replies. An open one blocks approval."""

    queryset = Comment.objects.filter(parent=None).prefetch_related("replies")
    serializer_class = ThreadSerializer
    filterset_class = CommentFilters

    @extend_schema(request=takes(ReplyInput), responses={201: ThreadSerializer})
    @action(["POST"], detail=True)
    def reply(self, request: Request, pk: int) -> Response:
        """Answer it."""
        thread = self.get_object()
        require(self.actor, thread.project, Right.COMMENT)
        comments.reply(thread, self.actor, ReplyInput.parse(body(request)).text)
        return self.show(pk, status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def resolve(self, request: Request, pk: int) -> Response:
        """Its writer may, and so may any checker who could approve the submission."""
        comments.resolve(self.get_object(), self.actor)
        return self.show(pk)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def reopen(self, request: Request, pk: int) -> Response:
        """Open it again."""
        comments.resolve(self.get_object(), self.actor, resolved=False)
        return self.show(pk)


ROUTES = {"comments": CommentRoutes}
