"""What every route starts from. Nobody sees a project that they are not in, and writes go through `editing`."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Annotated, Any, ClassVar, TypeVar, overload

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from pydantic import Field
from rest_framework import mixins, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from foundations import editing
from foundations.access import Right, require
from foundations.api.etags import version_to_match, with_etag
from foundations.api.filters import MAX_ID, EditableFilters, RecordFilters
from foundations.api.wire import actor, body
from foundations.domain.errors import InputError
from foundations.domain.schema import Model
from foundations.domain.text import _
from foundations.models import Project, ProjectRecord, User

Record = TypeVar("Record", bound=ProjectRecord)
Id = Annotated[int, Field(strict=True, ge=1, le=MAX_ID)]


class InProject(Model):
    project: Id


class Routes(GenericViewSet[Any]):
    """Answers carry an ETag. Filters apply to the list alone."""

    lookup_value_converter = "int"

    @property
    def actor(self) -> User:
        return actor(self.request)

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset if self.detail else super().filter_queryset(queryset)

    def finalize_response(self, request: Request, response: Response, *args: Any, **options: Any) -> Any:
        return with_etag(request, super().finalize_response(request, response, *args, **options))

    def project_named(self, project_id: int, right: Right) -> Project:
        """The project that a request's body names."""
        project = Project.objects.visible_to(self.actor).filter(pk=project_id).first()
        if project is None:
            raise InputError.at("project", _("There is no such project, or you are not in it."))
        require(self.actor, project, right)
        return project


class RecordRoutes(mixins.ListModelMixin, mixins.RetrieveModelMixin, Routes):
    """Lists and shows the part of `queryset` that the user may see."""

    filterset_class: Any = RecordFilters

    def get_queryset(self) -> QuerySet[Any]:
        records: Any = super().get_queryset()
        visible: QuerySet[Any] = (
            records.visible_to(self.actor) if self.request.user.is_authenticated else records.none()
        )
        return visible

    def show(self, pk: int, code: int = status.HTTP_200_OK) -> Response:
        """The record as it is stored now."""
        return Response(self.get_serializer(self.get_queryset().get(pk=pk)).data, code)

    def sent_for(self, input_type: type[Model], stored: Mapping[str, Any]) -> dict[str, Any]:
        """A PUT's body, or a PATCH's merged into `stored`. Keys that are only shown may be sent back, to no effect."""
        shown: Any = self.get_serializer()
        only_shown = set(shown.fields) - set(input_type.model_fields)
        sent = {key: value for key, value in body(self.request).items() if key not in only_shown}
        if self.request.method != "PATCH":
            return sent
        return merge_patch({key: stored[key] for key in input_type.model_fields if key in stored}, sent)


class ProjectPartRoutes(Routes):
    """Routes under `projects/<int:project_id>/`."""

    right_to_see = Right.VIEW

    @cached_property
    def project(self) -> Project:
        project = get_object_or_404(Project.objects.visible_to(self.actor), pk=self.kwargs["project_id"])
        require(self.actor, project, self.right_to_see)
        return project

    def get_queryset(self) -> QuerySet[Any]:
        records = super().get_queryset()
        return records.filter(project=self.project) if self.request.user.is_authenticated else records.none()


class EditableRoutes(RecordRoutes):
    """Adds POST, PUT, PATCH and DELETE. A subclass gives `input_type` and `fill`."""

    filterset_class: Any = EditableFilters
    input_type: ClassVar[type[InProject]]

    def fill(self, record: Any, given: Any) -> None:
        """Copy `given`, an `input_type`, into the record."""
        raise NotImplementedError

    def store(self, record: Any, version: int | None) -> None:
        editing.save(record, self.actor, version=version)

    def create(self, request: Request) -> Response:
        given = self.input_type.parse(self.sent_for(self.input_type, {}))
        record = self.get_queryset().model(project=self.project_named(given.project, Right.EDIT))
        self.fill(record, given)
        self.store(record, None)
        return self.show(record.pk, status.HTTP_201_CREATED)

    def update(self, request: Request, pk: int) -> Response:
        with self.locked() as record:
            version = version_to_match(request, record.version)
            sent = self.sent_for(self.input_type, self.get_serializer(record).data)
            given = self.input_type.parse({"project": record.project_id, **sent})
            if given.project != record.project_id:
                raise InputError.at("project", _("A record cannot move to another project."))
            self.fill(record, given)
            self.store(record, version)
            return self.show(pk)

    def partial_update(self, request: Request, pk: int) -> Response:
        return self.update(request, pk)

    def destroy(self, request: Request, pk: int) -> Response:
        with self.locked() as record:
            editing.delete(record, self.actor, version=version_to_match(request, record.version))
        return Response(status=status.HTTP_204_NO_CONTENT)

    @contextmanager
    def locked(self) -> Iterator[Any]:
        """The record, read under its project's lock, so that two PATCHes of different keys both hold."""
        project = self.get_object().project
        require(self.actor, project, Right.EDIT)
        body(self.request)  # a slow upload must not hold the lock
        with transaction.atomic():
            project.lock()
            yield self.get_object()


@overload
def related(records: type[Record], project: Project, record_id: int, path: str) -> Record: ...
@overload
def related(records: type[Record], project: Project, record_id: None, path: str) -> None: ...
def related(records: type[Record], project: Project, record_id: int | None, path: str) -> Record | None:
    """The record that the key `path` of a request names."""
    if record_id is None:
        return None
    record: Record | None = records.objects.filter(project=project, pk=record_id).first()
    if record is None:
        raise InputError.at(path, _("This is not part of the project."))
    return record


def merge_patch(stored: Any, patch: Mapping[str, Any]) -> dict[str, Any]:
    """RFC 7396: objects merge key by key, null removes a key, and anything else replaces."""
    merged = dict(stored) if isinstance(stored, Mapping) else {}
    for key, value in patch.items():
        if value is None:
            merged.pop(key, None)
        else:
            merged[key] = merge_patch(merged.get(key), value) if isinstance(value, Mapping) else value
    return merged
